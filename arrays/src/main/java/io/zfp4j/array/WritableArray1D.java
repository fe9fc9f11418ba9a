package io.zfp4j.array;

import java.util.Objects;

/** What a solver needs to read and write a 1D array, compressed or {@linkplain #wrap plain}. */
public interface WritableArray1D extends ReadableArray1D {
  /**
   * Sets a value.
   *
   * @throws IndexOutOfBoundsException if an index is outside its axis
   */
  void set(long i, double value);

  /** Adds to a value. */
  default void add(long i, double increment) {
    set(i, get(i) + increment);
  }

  /** Returns a live view of a plain array. */
  static WritableArray1D wrap(double[] values) {
    return new WritableArray1D() {
      @Override
      public long size() {
        return values.length;
      }

      @Override
      public double get(long i) {
        return values[(int) Objects.checkIndex(i, values.length)];
      }

      @Override
      public void set(long i, double value) {
        values[(int) Objects.checkIndex(i, values.length)] = value;
      }
    };
  }
}
