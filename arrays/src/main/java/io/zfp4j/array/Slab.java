package io.zfp4j.array;

import io.zfp4j.Box;
import java.util.Arrays;

/**
 * A few whole planes of an array as plain doubles, handed to the kernel of a {@linkplain
 * CompressedArray#sweep sweep}. It is valid only during that call.
 *
 * <p>{@link #in} and {@link #out} have the same layout: row-major, with the halo around every axis.
 * Indices are the slab's own, from 0; those of the halo are negative, or the extent and more.
 */
public final class Slab {
  /** Computes a slab. */
  @FunctionalInterface
  public interface Kernel {
    /** Reads {@link Slab#in} and writes {@link Slab#out}. */
    void apply(Slab slab);
  }

  private final Box box;
  private final double[] in;
  private final double[] out;
  private final int[] strides;
  private final int first;

  Slab(Box box, int halo, double[] in, double[] out, int[] strides) {
    this.box = box;
    this.in = in;
    this.out = out;
    this.strides = strides;
    first = halo * Arrays.stream(strides).sum();
  }

  /** Returns the source's values, halo included. */
  public double[] in() {
    return in;
  }

  /** Returns the target's values, which start as copies of the source's. Its halo is ignored. */
  public double[] out() {
    return out;
  }

  /** Returns where the slab lies in the array. It is cut along axis 0 only. */
  public Box box() {
    return box;
  }

  /** Returns the slab's length along an axis, without the halo. */
  public int extent(int axis) {
    return (int) box.shape().extent(axis);
  }

  /** Returns how far apart neighbours along an axis are; 1 for the last axis. */
  public int stride(int axis) {
    return strides[axis];
  }

  /** Returns where a value of a 1D slab is. */
  public int index(int i) {
    requireRank(1);
    return first + i;
  }

  /** Returns where a value of a 2D slab is. */
  public int index(int i, int j) {
    requireRank(2);
    return first + i * strides[0] + j;
  }

  /** Returns where a value of a 3D slab is. */
  public int index(int i, int j, int k) {
    requireRank(3);
    return first + i * strides[0] + j * strides[1] + k;
  }

  /** Returns where a value of a 4D slab is. */
  public int index(int i, int j, int k, int l) {
    requireRank(4);
    return first + i * strides[0] + j * strides[1] + k * strides[2] + l;
  }

  private void requireRank(int indices) {
    if (indices != strides.length) {
      throw new IllegalArgumentException(
          "a " + strides.length + "D slab needs " + strides.length + " indices, not " + indices);
    }
  }
}
