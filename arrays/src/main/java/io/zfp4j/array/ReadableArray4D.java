package io.zfp4j.array;

/**
 * What a solver needs to read a 4D array, compressed or {@linkplain WritableArray4D#wrap plain}.
 */
public interface ReadableArray4D {
  /** Returns the length of an axis. */
  int extent(int axis);

  /**
   * Returns a value.
   *
   * @throws IndexOutOfBoundsException if an index is outside its axis
   */
  double get(int i, int j, int k, int l);
}
