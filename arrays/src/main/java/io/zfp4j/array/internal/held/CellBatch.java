package io.zfp4j.array.internal.held;

import io.zfp4j.ScalarType;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.HeldBlocks;
import io.zfp4j.internal.Workers;
import io.zfp4j.internal.geometry.Region;

/**
 * Reads or adds at many flat indices. A thread decodes just the blocks of a tile that they touch.
 */
public final class CellBatch {
  private static final int POINTS_AT_ONCE = 1024;

  private final BlockAccess array;
  private final PointGroups groups;
  private final long[] flatIndices;
  private final BlockBuffer buffer;
  private final Region region;
  private final double[] decoded;
  private final long[] extents;
  private final long[] index;

  // A few points at a time are fetched in a loop of their own, in which their cache misses overlap.
  private final long[] fetchedIndices = new long[POINTS_AT_ONCE];
  private final double[] fetchedAmounts = new double[POINTS_AT_ONCE];

  private CellBatch(BlockAccess array, HeldBlocks held, PointGroups groups, long[] flatIndices) {
    this.array = array;
    this.groups = groups;
    this.flatIndices = flatIndices;
    buffer = groups.newBuffer(held, 0, 0);
    region = buffer.newRegion(ScalarType.DOUBLE, array.type());
    decoded = (double[]) region.values().array();
    extents = array.shape().extents();
    index = new long[extents.length];
  }

  /** Reads each cell into its entry of the values, or adds that entry to it. */
  public static void run(BlockAccess array, long[] flatIndices, double[] values, boolean adds) {
    try (HeldBlocks held = array.hold(adds)) {
      PointGroups groups = new PointGroups(array, held.field().rank());
      long[] extents = array.shape().extents();
      long[] index = new long[extents.length];
      int[] tiles = new int[flatIndices.length];
      for (int point = 0; point < tiles.length; point++) {
        if (flatIndices[point] < 0 || flatIndices[point] >= array.shape().size()) {
          throw new IndexOutOfBoundsException(
              "the flat index "
                  + flatIndices[point]
                  + " of point "
                  + point
                  + " is outside "
                  + array.shape());
        }
        split(flatIndices[point], extents, index);
        for (int axis = 0; axis < index.length; axis++) {
          tiles[point] += groups.share(axis, index[axis]);
        }
      }
      groups.sort(tiles);
      // The tiles' numbers are no longer needed, so their array takes the cells' positions.
      Workers.run(
          array.parallelism(),
          groups.groups(),
          () -> new CellBatch(array, held, groups, flatIndices),
          (batch, group) -> batch.serve((int) group, tiles, values, adds));
    }
  }

  private static void split(long flatIndex, long[] extents, long[] index) {
    long rest = flatIndex;
    for (int axis = index.length - 1; axis > 0; axis--) {
      index[axis] = rest % extents[axis];
      rest /= extents[axis];
    }
    index[0] = rest;
  }

  private void serve(int group, int[] positions, double[] values, boolean adds) {
    int end = groups.end(group);
    groups.moveTo(group, buffer, 0);
    for (int from = groups.start(group); from < end; from += POINTS_AT_ONCE) {
      locate(from, Math.min(POINTS_AT_ONCE, end - from), positions);
    }
    buffer.decode(region, 0, buffer.chosen.length);
    if (!adds) {
      for (int n = groups.start(group); n < end; n++) {
        values[groups.order[n]] = decoded[positions[n]];
      }
      return;
    }
    for (int from = groups.start(group); from < end; from += POINTS_AT_ONCE) {
      add(from, Math.min(POINTS_AT_ONCE, end - from), positions, values);
    }
    buffer.encode(region, 0, buffer.chosen.length);
  }

  private void locate(int from, int count, int[] positions) {
    for (int n = 0; n < count; n++) {
      fetchedIndices[n] = flatIndices[groups.order[from + n]];
    }
    for (int n = 0; n < count; n++) {
      split(fetchedIndices[n], extents, index);
      positions[from + n] = buffer.position(index);
      buffer.chosen[buffer.block(index)] = true;
    }
  }

  private void add(int from, int count, int[] positions, double[] amounts) {
    groups.fetch(amounts, from, count, fetchedAmounts);
    boolean roundsToFloats = array.type() == ScalarType.FLOAT;
    double limit = array.limit();
    for (int n = 0; n < count; n++) {
      double sum = decoded[positions[from + n]] + fetchedAmounts[n];
      if (!(Math.abs(sum) < limit) && !Double.isNaN(limit)) {
        throw array.refusal(sum, flatIndices[groups.order[from + n]]);
      }
      decoded[positions[from + n]] = roundsToFloats ? (float) sum : sum;
    }
  }
}
