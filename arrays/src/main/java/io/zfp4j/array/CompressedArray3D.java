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
 * A compressed stand-in for {@code double[][][]}: {@code get(i, j, k)} is {@code a[i][j][k]}.
 * {@link CompressedArray} has the contract, and everything that does not depend on the rank.
 */
public final class CompressedArray3D extends CompressedArray implements WritableArray3D {
  private static final long serialVersionUID = 1L;

  private transient long[] shares0;
  private transient long[] shares1;
  private transient long[] shares2;

  CompressedArray3D(View shown) {
    super(shown);
    copyGeometry();
  }

  @Override
  final void copyGeometry() {
    shares0 = shown().shares(0);
    shares1 = shown().shares(1);
    shares2 = shown().shares(2);
  }

  /** Returns a builder of an array with these extents, slowest axis first. */
  public static ArrayBuilder<CompressedArray3D> builder(int n0, int n1, int n2) {
    return shaped(Shape.of(n0, n1, n2));
  }

  /** Returns a builder for loading or mapping a 3D array of any shape. */
  public static ArrayBuilder<CompressedArray3D> builder() {
    return shaped(null);
  }

  private static ArrayBuilder<CompressedArray3D> shaped(@Nullable Shape shape) {
    return new ArrayBuilder<>(CompressedArray3D.class, 3, shape);
  }

  /** Returns an array of doubles at a fixed rate, with the values of a rectangular nested array. */
  public static CompressedArray3D copyOf(double[][][] values, double rate) {
    return shaped(NestedArrays.shapeOf(values, 3)).rate(rate).copyOfNested(values);
  }

  /** Returns an array of floats at a fixed rate, with the values of a rectangular nested array. */
  public static CompressedArray3D copyOf(float[][][] values, double rate) {
    return shaped(NestedArrays.shapeOf(values, 3))
        .rate(rate)
        .scalarType(ScalarType.FLOAT)
        .copyOfNested(values);
  }

  /** Returns an array of doubles at a fixed rate, with these values in row-major order. */
  public static CompressedArray3D copyOf(double[] values, Shape shape, double rate) {
    return shaped(shape).rate(rate).copyOf(values);
  }

  /** Returns an array of floats at a fixed rate, with these values in row-major order. */
  public static CompressedArray3D copyOf(float[] values, Shape shape, double rate) {
    return shaped(shape).rate(rate).copyOf(values);
  }

  /** Loads a 3D array with default settings; see {@link ArrayBuilder#load(Path)}. */
  public static CompressedArray3D load(Path file) throws IOException {
    return builder().load(file);
  }

  @Override
  public int extent(int axis) {
    return (int) shape().extent(axis);
  }

  @Override
  public double get(int i, int j, int k) {
    return read(address(i, j, k));
  }

  @Override
  public void set(int i, int j, int k, double value) {
    write(address(i, j, k), value);
  }

  @Override
  public void add(int i, int j, int k, double increment) {
    increase(address(i, j, k), increment);
  }

  private long address(int i, int j, int k) {
    return base + share(shares0, 0, i) + share(shares1, 1, j) + share(shares2, 2, k);
  }

  /** Sets every value from its index. Indices are visited in no particular order. */
  public void setAll(Generator generator) {
    setRows(
        (index, values, start, length) -> {
          for (int x = 0; x < length; x++) {
            values[start + x] = generator.at((int) index[0], (int) index[1], (int) index[2] + x);
          }
        });
  }

  /** Replaces all values by those of a nested array of the same shape. */
  public void copyFrom(double[][][] values) {
    BulkCalls.writeNested(writable(), values);
  }

  /** Replaces all values by those of a nested array of the same shape. */
  public void copyFrom(float[][][] values) {
    BulkCalls.writeNested(writable(), values);
  }

  /** Returns all values as nested arrays. */
  public double[][][] toNestedArray() {
    return (double[][][]) BulkCalls.readNested(shown());
  }

  /**
   * Returns a live view of the values that have one index along an axis. It shares this array's
   * cache.
   */
  public CompressedArray2D slice(int axis, int index) {
    return (CompressedArray2D) sliceAt(axis, index);
  }

  @Override
  public CompressedArray3D view(Box box) {
    return (CompressedArray3D) super.view(box);
  }

  @Override
  public CompressedArray3D readOnly() {
    return (CompressedArray3D) super.readOnly();
  }

  @Override
  public CompressedArray3D reader() {
    return (CompressedArray3D) super.reader();
  }

  @Override
  public CompressedArray3D copy() {
    return (CompressedArray3D) super.copy();
  }

  @Override
  public ArrayPartition<CompressedArray3D> partition(int parts) {
    return new ArrayPartition<>(CompressedArray3D.class, writable(), parts);
  }

  /** A function of an index. */
  @FunctionalInterface
  public interface Generator {
    /** Returns the value for an index. */
    double at(int i, int j, int k);
  }
}
