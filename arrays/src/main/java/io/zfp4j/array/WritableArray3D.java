package io.zfp4j.array;

import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.NestedArrays;

/** What a solver needs to read and write a 3D array, compressed or {@linkplain #wrap plain}. */
public interface WritableArray3D extends ReadableArray3D {
  /**
   * Sets a value.
   *
   * @throws IndexOutOfBoundsException if an index is outside its axis
   */
  void set(int i, int j, int k, double value);

  /** Adds to a value. */
  default void add(int i, int j, int k, double increment) {
    set(i, j, k, get(i, j, k) + increment);
  }

  /**
   * Returns a live view of a plain array.
   *
   * @throws IllegalArgumentException if it is empty or not rectangular
   */
  static WritableArray3D wrap(double[][][] values) {
    Shape shape = NestedArrays.shapeOf(values, 3);
    return new WritableArray3D() {
      @Override
      public int extent(int axis) {
        return (int) shape.extent(axis);
      }

      @Override
      public double get(int i, int j, int k) {
        return values[i][j][k];
      }

      @Override
      public void set(int i, int j, int k, double value) {
        values[i][j][k] = value;
      }
    };
  }
}
