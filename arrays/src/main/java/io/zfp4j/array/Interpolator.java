package io.zfp4j.array;

import io.zfp4j.Shape;
import io.zfp4j.array.internal.View;
import io.zfp4j.array.internal.held.LookUpBatch;
import io.zfp4j.array.internal.held.Nodes;
import io.zfp4j.cache.CacheStats;
import io.zfp4j.cache.internal.LineCache;
import java.util.Arrays;

/**
 * Looks up a table at fractional indices. Each thread needs its own: it is a {@linkplain
 * CompressedArray#reader reader} of the table, with a cache, and like one it is valid until the
 * table is next written back.
 *
 * <p>An index runs from 0 to the extent less 1; any other, or NaN, is an {@link
 * IndexOutOfBoundsException}. A number of indices other than the rank is an {@link
 * IllegalArgumentException}. Along an axis whose index is whole, no neighbour counts, so a missing
 * value there does no harm.
 */
public final class Interpolator {

  private static final int MOST_CELLS = 1 << 16;

  private final CompressedArray table;
  private final LineCache cache;
  private final int rank;
  private final boolean cubic;
  private final View.ShownAxis[] axes = new View.ShownAxis[4];
  private final double[] lastIndices = new double[4];

  // For each axis: how many nodes count, and their shares of an address and their weights.
  private final int[] counts = new int[4];
  private final long[] shares = new long[4 * Nodes.CUBIC];
  private final double[] weights = new double[4 * Nodes.CUBIC];

  /**
   * For multilinear look-ups, the cells that were used last, by a hash: each has its number and
   * then its corners. A point that moves slowly finds all that it needs in one place.
   */
  private final double[] cells;

  private final int cellMask;
  private final Shape shape;
  private final long[] extents;

  private Interpolator(CompressedArray array, long cacheBytes, boolean cubic) {
    table = array.reader(ArrayBuilder.requireCacheBytes(cacheBytes));
    cache = table.shown().state().cache();
    shape = array.shape();
    extents = shape.extents();
    rank = extents.length;
    this.cubic = cubic;
    int cellLength = 1 + (1 << rank);
    long room =
        Math.min(
            cache.maxBytes() / 4 / Double.BYTES / cellLength, Math.min(MOST_CELLS, array.size()));
    cellMask = Integer.highestOneBit((int) Math.max(1, room)) - 1;
    cells = new double[cubic ? 0 : (cellMask + 1) * cellLength];
    Arrays.fill(cells, -1);

    cache.reset(cache.maxBytes() - (long) cells.length * Double.BYTES);
    cache.keepEveryLine();
    for (int axis = 0; axis < rank; axis++) {
      axes[axis] = table.shown().axis(axis);
      lastIndices[axis] = (double) (extents[axis] - 1);
    }
  }

  /** Returns a multilinear interpolator, whose cache has this budget. */
  public static Interpolator linear(CompressedArray table, long cacheBytes) {
    return new Interpolator(table, cacheBytes, false);
  }

  /**
   * Returns an interpolator that lays a cubic through the four nearest values along each axis, or
   * through all if there are fewer. It is exact for cubic polynomials, also next to an edge.
   */
  public static Interpolator cubic(CompressedArray table, long cacheBytes) {
    return new Interpolator(table, cacheBytes, true);
  }

  /** Returns the value of a 1D table. */
  public double at(double i) {
    requireRank(1);
    if (cubic) {
      return choose(0, i).sum(0, table.base);
    }
    long i0 = node(0, i);
    return onEdge(cell(i0, 1), i - (double) i0);
  }

  /** Returns the value of a 2D table. */
  public double at(double i, double j) {
    requireRank(2);
    if (cubic) {
      return choose(0, i).choose(1, j).sum(0, table.base);
    }
    long i0 = node(0, i);
    long j0 = node(1, j);
    return inSquare(cell(i0 * extents[1] + j0, 2), i - (double) i0, j - (double) j0);
  }

  /** Returns the value of a 3D table. */
  public double at(double i, double j, double k) {
    requireRank(3);
    if (cubic) {
      return choose(0, i).choose(1, j).choose(2, k).sum(0, table.base);
    }
    long i0 = node(0, i);
    long j0 = node(1, j);
    long k0 = node(2, k);
    int cell = cell((i0 * extents[1] + j0) * extents[2] + k0, 3);
    return inCube(cell, i - (double) i0, j - (double) j0, k - (double) k0);
  }

  /** Returns the value of a 4D table. */
  public double at(double i, double j, double k, double l) {
    requireRank(4);
    if (cubic) {
      return choose(0, i).choose(1, j).choose(2, k).choose(3, l).sum(0, table.base);
    }
    long i0 = node(0, i);
    long j0 = node(1, j);
    long k0 = node(2, k);
    long l0 = node(3, l);
    int cell = cell(((i0 * extents[1] + j0) * extents[2] + k0) * extents[3] + l0, 4);
    double fj = j - (double) j0;
    double fk = k - (double) k0;
    double fl = l - (double) l0;
    return Nodes.mix(inCube(cell, fj, fk, fl), inCube(cell + 8, fj, fk, fl), i - (double) i0);
  }

  /**
   * Looks up many points at once, with the bits of single look-ups. The points are visited in the
   * order of their blocks, so scattered ones cost far less than they do singly. This goes past the
   * cache, and takes 8 bytes a point and about 2 MiB while it runs (5 in 4D).
   *
   * @param coordinates the fractional indices, as {@code coordinates[axis][point]}
   * @param into takes the values, in the order of the points
   * @throws IllegalArgumentException if the axes have different numbers of points, or {@code into}
   *     has fewer
   */
  public void at(double[][] coordinates, double[] into) {
    if (coordinates.length != rank) {
      throw new IllegalArgumentException(
          "coordinates are given as [axis][point], so a "
              + rank
              + "D table needs "
              + rank
              + " arrays, not "
              + coordinates.length);
    }
    for (double[] axis : coordinates) {
      if (axis.length != coordinates[0].length) {
        throw new IllegalArgumentException(
            "the coordinates must be as many along each axis, not "
                + coordinates[0].length
                + " and "
                + axis.length);
      }
    }
    Points.requireRoom(coordinates[0].length, into);
    LookUpBatch.run(table.shown(), cubic, coordinates, into);
  }

  /** Returns what the cache has done so far, which shows whether its budget suits the look-ups. */
  public CacheStats cacheStats() {
    return table.cacheStats();
  }

  private void requireRank(int indices) {
    if (indices != rank) {
      throw new IllegalArgumentException(
          "a " + rank + "D table needs " + rank + " indices, not " + indices);
    }
  }

  private long node(int axis, double index) {
    return Nodes.below(index, lastIndices[axis], axis, shape);
  }

  /** Returns where a cell's corners are, given the flat index of its first. */
  private int cell(long number, int indices) {
    int at = ((int) ((number * 0x9E3779B97F4A7C15L) >>> 40) & cellMask) * (1 + (1 << indices));
    if (cells[at] == (double) number) {
      cache.hits += 1L << indices;
    } else {
      fill(at, number);
    }
    return at + 1;
  }

  private void fill(int at, long number) {
    long rest = number;
    for (int axis = rank - 1; axis >= 0; axis--) {
      long node = rest % extents[axis];
      rest /= extents[axis];
      shares[2 * axis] = axes[axis].share(node);
      shares[2 * axis + 1] = axes[axis].share(Math.min(node + 1, extents[axis] - 1));
    }
    cells[at] = -1; // A read may throw.
    for (int corner = 0; corner < 1 << rank; corner++) {
      long address = table.base;
      for (int axis = 0; axis < rank; axis++) {
        address += shares[2 * axis + (corner >> (rank - 1 - axis) & 1)];
      }
      cells[at + 1 + corner] = table.read(address);
    }
    cells[at] = (double) number;
  }

  private double inCube(int at, double first, double second, double third) {
    return Nodes.mix(inSquare(at, second, third), inSquare(at + 4, second, third), first);
  }

  private double inSquare(int at, double first, double second) {
    return Nodes.mix(onEdge(at, second), onEdge(at + 2, second), first);
  }

  private double onEdge(int at, double fraction) {
    return Nodes.mix(cells[at], cells[at + 1], fraction);
  }

  /** Chooses an axis's nodes, with Lagrange's weights. */
  private Interpolator choose(int axis, double index) {
    long node = node(axis, index);
    long extent = extents[axis];
    int count = Nodes.count(index, node, extent);
    long first = Nodes.first(node, count, extent);
    double t = index - (double) first;
    counts[axis] = count;
    for (int n = 0; n < count; n++) {
      shares[axis * Nodes.CUBIC + n] = axes[axis].share(first + n);
      weights[axis * Nodes.CUBIC + n] = Nodes.weight(t, n, count);
    }
    return this;
  }

  private double sum(int axis, long base) {
    double sum = 0;
    for (int n = axis * Nodes.CUBIC, end = n + counts[axis]; n < end; n++) {
      long address = base + shares[n];
      sum += weights[n] * (axis == rank - 1 ? table.read(address) : sum(axis + 1, address));
    }
    return sum;
  }
}
