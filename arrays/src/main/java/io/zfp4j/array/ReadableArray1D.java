package io.zfp4j.array;

/**
 * What a solver needs to read a 1D array, compressed or {@linkplain WritableArray1D#wrap plain}.
 */
public interface ReadableArray1D {
  /** Returns the number of values. */
  long size();

  /**
   * Returns a value.
   *
   * @throws IndexOutOfBoundsException if an index is outside its axis
   */
  double get(long i);
}
