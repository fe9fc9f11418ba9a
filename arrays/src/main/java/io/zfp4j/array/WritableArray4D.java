package io.zfp4j.array;

import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.NestedArrays;

/** What a solver needs to read and write a 4D array, compressed or {@linkplain #wrap plain}. */
public interface WritableArray4D extends ReadableArray4D {
  /**
   * Sets a value.
   *
   * @throws IndexOutOfBoundsException if an index is outside its axis
   */
  void set(int i, int j, int k, int l, double value);

  /** Adds to a value. */
  default void add(int i, int j, int k, int l, double increment) {
    set(i, j, k, l, get(i, j, k, l) + increment);
  }

  /**
   * Returns a live view of a plain array.
   *
   * @throws IllegalArgumentException if it is empty or not rectangular
   */
  static WritableArray4D wrap(double[][][][] values) {
    Shape shape = NestedArrays.shapeOf(values, 4);
    return new WritableArray4D() {
      @Override
      public int extent(int axis) {
        return (int) shape.extent(axis);
      }

      @Override
      public double get(int i, int j, int k, int l) {
        return values[i][j][k][l];
      }

      @Override
      public void set(int i, int j, int k, int l, double value) {
        values[i][j][k][l] = value;
      }
    };
  }
}
