package io.zfp4j.internal.kernel.rows;

import io.zfp4j.internal.format.UncodableValueException;
import io.zfp4j.internal.geometry.Values;

/**
 * Steps 2 to 5 for a batch of floats or doubles: between rows of values and the kernel's rows of
 * coefficients. The values have rows of their own type, because the JIT can vectorize a conversion
 * to integers only from those. One template gives the classes for 32 and for 64 bits.
 */
interface FloatingRows {
  void gather(Values from, int index, int row, int fromLane, int toLane);

  void scatter(Values into, int index, int row, int fromLane, int toLane);

  void put(int lane, long[] block);

  void take(int lane, long[] block);

  /**
   * Sets each lane's exponent and coefficients. The values stay.
   *
   * @throws UncodableValueException if the mode cannot hold one of them
   */
  void toCoefficients(int lanes);

  void toValues(int lanes);

  /** Returns the bits of a lane's largest magnitude, as {@link #toCoefficients} found it. */
  long largest(int lane);

  /** Finds by how much top-aligned integers exceed a row's values, in units of their last bit. */
  void subtract(long[] integers, int row, double[] errors, int lanes);
}
