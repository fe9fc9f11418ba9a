package io.zfp4j.array.internal.held;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.HeldBlocks;
import io.zfp4j.internal.geometry.Region;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Interpolates at many points, a tile at a time. The blocks around a tile's points are decoded when
 * they are first needed, including those just beyond the tile.
 *
 * <p>A tile's points lie all over the caller's arrays, so each costs several misses of the
 * processor's cache. They are fetched in short loops of their own, in which many misses overlap.
 */
public final class LookUpBatch {
  private static final int POINTS_AT_ONCE = 1 << 14;

  private final Shape shape;
  private final int rank;
  private final boolean cubic;
  private final PointGroups groups;
  private final BlockBuffer buffer;
  private final Region region;
  private final double[] values;
  private final boolean[] decoded;

  /**
   * By axis, the coordinates of the points in hand. A linear look-up keeps just their fractions.
   */
  private final double[][] fractions;

  private final int[] positions;
  private final int[] blocks;

  /**
   * For each point in hand, a bit for each axis along which its upper node is in the next block.
   */
  private final int[] crossings;

  /** By such bits, how far the farthest block is from the first. */
  private final int[] crossed;

  /** For each block, a bit for each kind of crossing that a point in it has. */
  private final int[] seen;

  private final double[] results;

  // For one cubic look-up, by axis.
  private final int[] counts;
  private final int[] firsts;
  private final double[] weights;

  private LookUpBatch(BlockAccess table, HeldBlocks held, boolean cubic, int points) {
    this.cubic = cubic;
    shape = table.shape();
    rank = shape.rank();
    groups = new PointGroups(table, held.field().rank());
    buffer = groups.newBuffer(held, before(), cubic ? 3 : 1);
    region = buffer.newRegion(ScalarType.DOUBLE, table.type());
    values = (double[]) region.values().array();
    decoded = new boolean[buffer.chosen.length];
    int length = Math.min(points, POINTS_AT_ONCE);
    fractions = new double[rank][length];
    positions = new int[length];
    blocks = new int[length];
    crossings = new int[length];
    results = new double[length];
    seen = new int[decoded.length];
    crossed = new int[1 << rank];
    Arrays.setAll(
        crossed,
        bits ->
            IntStream.range(0, rank)
                .map(axis -> (bits >> axis & 1) * buffer.blockStrides[axis])
                .sum());
    counts = new int[rank];
    firsts = new int[rank];
    weights = new double[rank * Nodes.CUBIC];
  }

  /** Returns how many cells before its own a look-up may read. */
  private int before() {
    return cubic ? Nodes.CUBIC - 1 : 0;
  }

  public static void run(BlockAccess table, boolean cubic, double[][] coordinates, double[] into) {
    try (HeldBlocks held = table.hold(false)) {
      new LookUpBatch(table, held, cubic, coordinates[0].length).run(coordinates, into);
    }
  }

  private void run(double[][] coordinates, double[] into) {
    int[] tiles = new int[coordinates[0].length];
    for (int axis = 0; axis < rank; axis++) {
      addShares(axis, coordinates[axis], tiles);
    }
    groups.sort(tiles);
    for (int group = 0; group < groups.groups(); group++) {
      groups.moveTo(group, buffer, before());
      Arrays.fill(decoded, false);
      for (int from = groups.start(group); from < groups.end(group); from += POINTS_AT_ONCE) {
        serve(coordinates, from, Math.min(POINTS_AT_ONCE, groups.end(group) - from), into);
      }
    }
  }

  private void addShares(int axis, double[] indices, int[] tiles) {
    double last = (double) (shape.extent(axis) - 1);
    for (int point = 0; point < tiles.length; point++) {
      tiles[point] += groups.share(axis, Nodes.below(indices[point], last, axis, shape));
    }
  }

  private void serve(double[][] coordinates, int from, int count, double[] into) {
    for (int axis = 0; axis < rank; axis++) {
      groups.fetch(coordinates[axis], from, count, fractions[axis]);
    }
    if (cubic) {
      locateCubics(count);
    } else {
      locateLinears(count);
    }
    chooseMissingBlocks();
    buffer.decode(region, 0, decoded.length);
    if (cubic) {
      for (int point = 0; point < count; point++) {
        results[point] = cubicAt(point);
      }
    } else {
      interpolateLinearly(count);
    }
    int[] order = groups.order;
    for (int point = 0; point < count; point++) {
      into[order[from + point]] = results[point];
    }
  }

  /** Splits the coordinates into positions and fractions, and notes the corners' blocks. */
  private void locateLinears(int count) {
    Arrays.fill(positions, 0, count, buffer.cornerPosition);
    Arrays.fill(blocks, 0, count, 0);
    Arrays.fill(crossings, 0, count, 0);
    for (int axis = 0; axis < rank; axis++) {
      split(axis, fractions[axis], count);
    }
    for (int point = 0; point < count; point++) {
      seen[blocks[point]] |= 1 << crossings[point];
    }
  }

  /**
   * Chooses each block that has a point, and the next ones along the axes that its points cross.
   */
  private void chooseMissingBlocks() {
    Arrays.fill(buffer.chosen, false);
    for (int block = 0; block < seen.length; block++) {
      for (; seen[block] != 0; seen[block] &= seen[block] - 1) {
        int axes = Integer.numberOfTrailingZeros(seen[block]);
        choose(block);
        for (int some = axes; some != 0; some = (some - 1) & axes) {
          choose(block + crossed[some]);
        }
      }
    }
  }

  private void choose(int block) {
    buffer.chosen[block] |= !decoded[block];
    decoded[block] = true;
  }

  private void split(int axis, double[] indices, int count) {
    long corner = buffer.corner[axis];
    int last = (int) Math.min(Integer.MAX_VALUE, shape.extent(axis) - 1 - corner);
    int stride = buffer.strides[axis];
    int blockStride = buffer.blockStrides[axis];
    for (int point = 0; point < count; point++) {
      long node = (long) indices[point];
      int inBuffer = (int) (node - corner);
      indices[point] -= (double) node;
      positions[point] += inBuffer * stride;
      blocks[point] += (inBuffer >> 2) * blockStride;
      crossings[point] |= ((Math.min(last, inBuffer + 1) >> 2) - (inBuffer >> 2)) << axis;
    }
  }

  /** At the end of an axis the fraction is 0, so the value beyond it does not count. */
  private void interpolateLinearly(int count) {
    int[] strides = buffer.strides;
    for (int point = 0; point < count; point++) {
      int at = positions[point];
      double last = fractions[rank - 1][point];
      results[point] =
          switch (rank) {
            case 1 -> onEdge(at, strides[0], last);
            case 2 -> inSquare(at, strides[0], strides[1], fractions[0][point], last);
            case 3 -> inCube(at, 0, point);
            default ->
                Nodes.mix(
                    inCube(at, 1, point), inCube(at + strides[0], 1, point), fractions[0][point]);
          };
    }
  }

  private double inCube(int at, int axis, int point) {
    int down = buffer.strides[axis + 1];
    int across = buffer.strides[axis + 2];
    double second = fractions[axis + 1][point];
    double third = fractions[axis + 2][point];
    return Nodes.mix(
        inSquare(at, down, across, second, third),
        inSquare(at + buffer.strides[axis], down, across, second, third),
        fractions[axis][point]);
  }

  private double inSquare(int at, int down, int across, double first, double second) {
    return Nodes.mix(onEdge(at, across, second), onEdge(at + down, across, second), first);
  }

  private double onEdge(int at, int across, double fraction) {
    return Nodes.mix(values[at], values[at + across], fraction);
  }

  private void locateCubics(int count) {
    for (int point = 0; point < count; point++) {
      findNodes(point);
      int first = 0;
      int all = 0;
      for (int axis = 0; axis < rank; axis++) {
        first += (firsts[axis] >> 2) * buffer.blockStrides[axis];
        all |= (((firsts[axis] + counts[axis] - 1) >> 2) - (firsts[axis] >> 2)) << axis;
      }
      seen[first] |= 1 << all;
    }
  }

  private void findNodes(int point) {
    for (int axis = 0; axis < rank; axis++) {
      long node = (long) fractions[axis][point];
      counts[axis] = Nodes.count(fractions[axis][point], node, shape.extent(axis));
      firsts[axis] =
          (int) (Nodes.first(node, counts[axis], shape.extent(axis)) - buffer.corner[axis]);
    }
  }

  private double cubicAt(int point) {
    findNodes(point);
    for (int axis = 0; axis < rank; axis++) {
      double t = fractions[axis][point] - (double) (firsts[axis] + buffer.corner[axis]);
      for (int n = 0; n < counts[axis]; n++) {
        weights[axis * Nodes.CUBIC + n] = Nodes.weight(t, n, counts[axis]);
      }
    }
    return sum(0, buffer.cornerPosition);
  }

  private double sum(int axis, int base) {
    double sum = 0;
    for (int n = 0; n < counts[axis]; n++) {
      int at = base + (firsts[axis] + n) * buffer.strides[axis];
      sum += weights[axis * Nodes.CUBIC + n] * (axis == rank - 1 ? values[at] : sum(axis + 1, at));
    }
    return sum;
  }
}
