package io.zfp4j.array.internal.held;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.HeldBlocks;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.internal.geometry.Values;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Many points of an array, sorted by the tile that they lie in. Within a tile they keep their
 * order. A tile has up to 65,536 values, so that they stay in the processor's cache while its
 * points are served, and its sides are powers of two, so that finding it takes no division.
 */
final class PointGroups {
  private static final int TILE_BITS = 16;

  final Tiling tiling;

  /** The points' numbers, tile after tile. */
  int[] order = {};

  // For each tile that has points: its number, and where its points end in the order.
  private int[] tiles = {};
  private int[] ends = {};
  private int groups;

  private final Box box;
  private final int[] shifts;
  private final int[] tileStrides;

  PointGroups(BlockAccess array, int storedRank) {
    box = inBlocks(array);
    int rank = box.shape().rank();
    shifts = new int[rank];
    Arrays.fill(shifts, 2);
    // A slice decodes four times its values for each axis that it lacks.
    int bits = TILE_BITS - 2 * Math.max(rank, storedRank);
    for (int turn = 0; bits > 0 && turn < TILE_BITS * rank; turn++) {
      int axis = rank - 1 - turn % rank;
      if (1L << shifts[axis] < Boxes.end(box, axis)) {
        shifts[axis]++;
        bits--;
      }
    }
    tiling =
        new Tiling(box, Shape.of(Arrays.stream(shifts).mapToLong(shift -> 1L << shift).toArray()));
    if (tiling.count() > Values.MAX_LENGTH) {
      throw new IllegalArgumentException(
          "an array of "
              + array.shape()
              + " is too large to look up many points in; use views of it");
    }
    tileStrides = Region.rowMajorStrides(tiling.counts());
  }

  /** Returns an array's cells, in indices that count from the start of its first block. */
  static Box inBlocks(BlockAccess array) {
    return Box.of(array.shape())
        .at(IntStream.range(0, array.shape().rank()).mapToLong(array::skew).toArray());
  }

  /** Returns what an index along one axis adds to the number of a cell's tile. */
  int share(int axis, long index) {
    return (int) ((index + box.origin(axis)) >> shifts[axis]) * tileStrides[axis];
  }

  /** Sorts the points, given the number of each one's tile. */
  void sort(int[] tileOfPoint) {
    int count = tileOfPoint.length;
    order = new int[count];
    tiles = new int[(int) Math.min(count, tiling.count())];
    ends = new int[tiles.length];
    groups = 0;
    if (tiling.count() > 4L * count) {
      sortFew(tileOfPoint);
      return;
    }
    int[] next = new int[(int) tiling.count()];
    for (int tile : tileOfPoint) {
      next[tile]++;
    }
    for (int tile = 0, start = 0; tile < next.length; tile++) {
      int end = start + next[tile];
      if (end > start) {
        tiles[groups] = tile;
        ends[groups++] = end;
      }
      next[tile] = start;
      start = end;
    }
    for (int point = 0; point < count; point++) {
      order[next[tileOfPoint[point]]++] = point;
    }
  }

  /** With far more tiles than points, a count for each tile would cost more than comparing. */
  private void sortFew(int[] tileOfPoint) {
    long[] keys = new long[tileOfPoint.length];
    Arrays.setAll(keys, point -> (long) tileOfPoint[point] << Integer.SIZE | point);
    Arrays.sort(keys);
    for (int n = 0; n < keys.length; n++) {
      order[n] = (int) keys[n];
      groups += groups == 0 || tiles[groups - 1] != tileOfPoint[order[n]] ? 1 : 0;
      tiles[groups - 1] = tileOfPoint[order[n]];
      ends[groups - 1] = n + 1;
    }
  }

  /** Returns the number of tiles that have points. */
  int groups() {
    return groups;
  }

  int start(int group) {
    return group == 0 ? 0 : ends[group - 1];
  }

  int end(int group) {
    return ends[group];
  }

  /** Copies the entries of some points, from a place in the order on. */
  void fetch(double[] byPoint, int from, int count, double[] into) {
    for (int n = 0; n < count; n++) {
      into[n] = byPoint[order[from + n]];
    }
  }

  /** Returns a buffer for a tile and some cells before and after it along each axis. */
  BlockBuffer newBuffer(HeldBlocks held, int before, int after) {
    return new BlockBuffer(
        held,
        Arrays.stream(tiling.tileShape().extents())
            .map(side -> side + 4 * Blocks.count(before) + after)
            .toArray());
  }

  /** Moves a buffer to a group's tile, and chooses no block. */
  void moveTo(int group, BlockBuffer buffer, int before) {
    Box tile = Boxes.relative(tiling.tile(tiles[group]), box);
    for (int axis = 0; axis < shifts.length; axis++) {
      buffer.moveTo(axis, Math.max(0, tile.origin(axis) - before));
    }
    Arrays.fill(buffer.chosen, false);
  }
}
