package io.zfp4j.array;

import io.zfp4j.Box;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.BulkCalls;
import io.zfp4j.array.internal.View;
import io.zfp4j.array.internal.spi.NestedArrays;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A compressed stand-in for {@code double[][][][]}: {@code get(i, j, k, l)} is {@code
 * a[i][j][k][l]}. {@link CompressedArray} has the contract, and everything that does not depend on
 * the rank.
 */
public final class CompressedArray4D extends CompressedArray implements WritableArray4D {
  private static final long serialVersionUID = 1L;

  private transient long[] shares0;
  private transient long[] shares1;
  private transient long[] shares2;
  private transient long[] shares3;

  CompressedArray4D(View shown) {
    super(shown);
    copyGeometry();
  }

  @Override
  final void copyGeometry() {
    shares0 = shown().shares(0);
    shares1 = shown().shares(1);
    shares2 = shown().shares(2);
    shares3 = shown().shares(3);
  }

  /** Returns a builder of an array with these extents, slowest axis first. */
  public static ArrayBuilder<CompressedArray4D> builder(int n0, int n1, int n2, int n3) {
    return shaped(Shape.of(n0, n1, n2, n3));
  }

  /** Returns a builder for loading or mapping a 4D array of any shape. */
  public static ArrayBuilder<CompressedArray4D> builder() {
    return shaped(null);
  }

  private static ArrayBuilder<CompressedArray4D> shaped(@Nullable Shape shape) {
    return new ArrayBuilder<>(CompressedArray4D.class, 4, shape);
  }

  /** Returns an array of doubles at a fixed rate, with the values of a rectangular nested array. */
  public static CompressedArray4D copyOf(double[][][][] values, double rate) {
    return shaped(NestedArrays.shapeOf(values, 4)).rate(rate).copyOfNested(values);
  }

  /** Returns an array of floats at a fixed rate, with the values of a rectangular nested array. */
  public static CompressedArray4D copyOf(float[][][][] values, double rate) {
    return shaped(NestedArrays.shapeOf(values, 4))
        .rate(rate)
        .scalarType(ScalarType.FLOAT)
        .copyOfNested(values);
  }

  /** Returns an array of doubles at a fixed rate, with these values in row-major order. */
  public static CompressedArray4D copyOf(double[] values, Shape shape, double rate) {
    return shaped(shape).rate(rate).copyOf(values);
  }

  /** Returns an array of floats at a fixed rate, with these values in row-major order. */
  public static CompressedArray4D copyOf(float[] values, Shape shape, double rate) {
    return shaped(shape).rate(rate).copyOf(values);
  }

  /** Loads a 4D array with default settings; see {@link ArrayBuilder#load(Path)}. */
  public static CompressedArray4D load(Path file) throws IOException {
    return builder().load(file);
  }

  @Override
  public int extent(int axis) {
    return (int) shape().extent(axis);
  }

  @Override
  public double get(int i, int j, int k, int l) {
    return read(address(i, j, k, l));
  }

  @Override
  public void set(int i, int j, int k, int l, double value) {
    write(address(i, j, k, l), value);
  }

  @Override
  public void add(int i, int j, int k, int l, double increment) {
    increase(address(i, j, k, l), increment);
  }

  private long address(int i, int j, int k, int l) {
    return base
        + share(shares0, 0, i)
        + share(shares1, 1, j)
        + share(shares2, 2, k)
        + share(shares3, 3, l);
  }

  /** Sets every value from its index. Indices are visited in no particular order. */
  public void setAll(Generator generator) {
    setRows(
        (index, values, start, length) -> {
          for (int x = 0; x < length; x++) {
            values[start + x] =
                generator.at((int) index[0], (int) index[1], (int) index[2], (int) index[3] + x);
          }
        });
  }

  /** Replaces all values by those of a nested array of the same shape. */
  public void copyFrom(double[][][][] values) {
    BulkCalls.writeNested(writable(), values);
  }

  /** Replaces all values by those of a nested array of the same shape. */
  public void copyFrom(float[][][][] values) {
    BulkCalls.writeNested(writable(), values);
  }

  /** Returns all values as nested arrays. */
  public double[][][][] toNestedArray() {
    return (double[][][][]) BulkCalls.readNested(shown());
  }

  /**
   * Returns a live view of the values that have one index along an axis. It shares this array's
   * cache.
   */
  public CompressedArray3D slice(int axis, int index) {
    return (CompressedArray3D) sliceAt(axis, index);
  }

  @Override
  public CompressedArray4D view(Box box) {
    return (CompressedArray4D) super.view(box);
  }

  @Override
  public CompressedArray4D readOnly() {
    return (CompressedArray4D) super.readOnly();
  }

  @Override
  public CompressedArray4D reader() {
    return (CompressedArray4D) super.reader();
  }

  @Override
  public CompressedArray4D copy() {
    return (CompressedArray4D) super.copy();
  }

  @Override
  public ArrayPartition<CompressedArray4D> partition(int parts) {
    return new ArrayPartition<>(CompressedArray4D.class, writable(), parts);
  }

  /** A function of an index. */
  @FunctionalInterface
  public interface Generator {
    /** Returns the value for an index. */
    double at(int i, int j, int k, int l);
  }
}
