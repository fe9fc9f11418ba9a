package io.zfp4j.array;

import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.NestedArrays;

/** What a solver needs to read and write a 2D array, compressed or {@linkplain #wrap plain}. */
public interface WritableArray2D extends ReadableArray2D {
  /**
   * Sets a value.
   *
   * @throws IndexOutOfBoundsException if an index is outside its axis
   */
  void set(int i, int j, double value);

  /** Adds to a value. */
  default void add(int i, int j, double increment) {
    set(i, j, get(i, j) + increment);
  }

  /**
   * Returns a live view of a plain array.
   *
   * @throws IllegalArgumentException if it is empty or not rectangular
   */
  static WritableArray2D wrap(double[][] values) {
    Shape shape = NestedArrays.shapeOf(values, 2);
    return new WritableArray2D() {
      @Override
      public int extent(int axis) {
        return (int) shape.extent(axis);
      }

      @Override
      public double get(int i, int j) {
        return values[i][j];
      }

      @Override
      public void set(int i, int j, double value) {
        values[i][j] = value;
      }
    };
  }
}
