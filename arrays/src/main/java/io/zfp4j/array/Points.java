package io.zfp4j.array;

import io.zfp4j.array.internal.held.CellBatch;

/**
 * Reads or adds at many cells in one call, as particles and histograms need. The cells are visited
 * in the order of their blocks, so each block that they touch is decoded once, however they are
 * scattered. For points between cells, see {@link Interpolator#at(double[][], double[])}.
 *
 * <p>Cells are given by their flat indices, which count in row-major order. A call takes 8 bytes a
 * point, and about 1 MiB for each of the array's {@linkplain CompressedArray#setParallelism
 * threads}. An index outside the array is an {@link IndexOutOfBoundsException}, before anything has
 * changed.
 */
public final class Points {
  private Points() {}

  /**
   * Sets {@code into[n]} to {@code array.getFlat(flatIndices[n])}, for each index.
   *
   * @throws IllegalArgumentException if there are fewer values than indices
   */
  public static void read(CompressedArray array, long[] flatIndices, double[] into) {
    requireRoom(flatIndices.length, into);
    CellBatch.run(array.shown(), flatIndices, into, false);
  }

  /**
   * Adds {@code amounts[n]} to the cell at {@code flatIndices[n]}, for each index. Additions to one
   * cell keep their order, and each block that is touched is written back once.
   *
   * @throws IllegalArgumentException if there are not as many amounts as indices; or, with its
   *     index, if a sum cannot be stored, which leaves each block wholly old or wholly new
   * @throws UnsupportedOperationException if the array is read-only
   */
  public static void add(CompressedArray array, long[] flatIndices, double[] amounts) {
    if (amounts.length != flatIndices.length) {
      throw new IllegalArgumentException(
          "there are " + flatIndices.length + " points, but " + amounts.length + " amounts");
    }
    CellBatch.run(array.shown(), flatIndices, amounts, true);
  }

  static void requireRoom(int points, double[] values) {
    if (values.length < points) {
      throw new IllegalArgumentException(
          "there are " + points + " points, but only " + values.length + " values");
    }
  }
}
