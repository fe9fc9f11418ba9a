package io.zfp4j.stencil.internal.run;

import io.zfp4j.stencil.internal.plan.TilePlan;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.Arrays;

/**
 * One thread's decoded values. Each buffer has places for the rows of the last few planes of a
 * tile. A row gets an array when the window reaches it, and gives that back when the last operation
 * has passed. So the next row to be loaded gets an array that is still in the processor's cache.
 *
 * <p>Every row is an array of its own whose element 0 is the tile's first cell, because the JIT
 * vectorizes a loop only if all its arrays have the same index. So the left margin is at the
 * array's end: a tile of the cells 8 to 11 with a margin of 2 is held as {@code 8 9 10 11 12 13 . .
 * 6 7}.
 */
final class RowBuffers {
  /** The rows of all buffers, and after them the spare ones, which have room for a padded copy. */
  final Object[] rows;

  final int firstSpare;
  final int rowLength;

  /**
   * Where each plane starts among a buffer's rows. The list wraps around by the longest reach at
   * both ends, so that an offset can simply be added to a plane's entry.
   */
  final int[] planeStarts;

  private final int reach;
  private final int ringPlanes;
  private final int bufferRows;

  /** The arrays that the rows take turns with. */
  private final Object[] arrays;

  /** A stack of the arrays that no row has now. */
  private final Object[] free;

  private int freeCount;

  // The positions of the first plane and row that are held, and of each row's element 0.
  private long firstPlane;
  private long firstRow;
  private long origin;

  RowBuffers(TilePlan plan) {
    Scheme scheme = plan.domain.scheme();
    reach = scheme.longestReach();
    rowLength = (int) plan.rowLength();
    ringPlanes = (int) plan.ringPlanes();
    int planeRows = (int) plan.planeRows();
    bufferRows = ringPlanes * planeRows;
    planeStarts = new int[ringPlanes + 2 * reach];
    Arrays.setAll(planeStarts, i -> Math.floorMod(i - reach, ringPlanes) * planeRows);
    firstSpare = Math.multiplyExact(plan.schedule.buffers, bufferRows);
    rows = new Object[firstSpare + plan.spareRows()];
    for (int row = firstSpare; row < rows.length; row++) {
      rows[row] = Rows.allocate(scheme.floats(), rowLength + 2 * reach);
    }
    plan.domain.profiles().forEach((field, axis) -> allocateProfile(plan, field, axis));
    arrays = new Object[Math.toIntExact(plan.liveRows())];
    Arrays.setAll(arrays, n -> Rows.allocate(scheme.floats(), rowLength));
    free = new Object[arrays.length];
  }

  /** Rows of a profile that always have the same values are one array, for good. */
  private void allocateProfile(TilePlan plan, int field, int along) {
    int buffer = plan.schedule.firstBuffers[field];
    int axis = along == plan.domain.shape().rank() - 1 ? 2 : along;
    int planeRows = (int) plan.planeRows();
    for (int row = 0; row < bufferRows; row++) {
      int same = axis == 0 ? row - row % planeRows : axis == 1 ? row % planeRows : 0;
      rows[start(buffer) + row] =
          same < row
              ? rows[start(buffer) + same]
              : Rows.allocate(plan.domain.scheme().floats(), rowLength);
    }
  }

  /** Starts a tile, with all arrays free. */
  void moveTo(long firstPlane, long firstRow, long origin) {
    this.firstPlane = firstPlane;
    this.firstRow = firstRow;
    this.origin = origin;
    System.arraycopy(arrays, 0, free, 0, arrays.length);
    freeCount = arrays.length;
  }

  /** Gives arrays to a buffer's rows between two corners. */
  void open(int buffer, long[] from, long[] to) {
    int count = (int) (to[1] - from[1]);
    for (long i = from[0]; i < to[0]; i++) {
      freeCount -= count;
      System.arraycopy(free, freeCount, rows, place(buffer, i, from[1]), count);
    }
  }

  /** Takes them back. */
  void close(int buffer, long[] from, long[] to) {
    int count = (int) (to[1] - from[1]);
    for (long i = from[0]; i < to[0]; i++) {
      System.arraycopy(rows, place(buffer, i, from[1]), free, freeCount, count);
      freeCount += count;
    }
  }

  /** Returns where a buffer starts among the rows. */
  int start(int buffer) {
    return buffer * bufferRows;
  }

  /** Returns a plane's entry of {@link #planeStarts}. */
  int plane(long i) {
    return (int) (i - firstPlane) % ringPlanes + reach;
  }

  /** Returns a row's place in its plane. */
  int row(long j) {
    return (int) (j - firstRow);
  }

  /** Returns a cell's place in its row. */
  int cell(long k) {
    return (int) (k - origin) + (k < origin ? rowLength : 0);
  }

  Object row(int buffer, long i, long j) {
    return rows[place(buffer, i, j)];
  }

  private int place(int buffer, long i, long j) {
    return start(buffer) + planeStarts[plane(i)] + row(j);
  }

  /** Adds cells of a row to a shift. They may begin in the left margin and go on in the tile. */
  void addRuns(Shift shift, long k, int at, int count) {
    int left = (int) Math.max(0, Math.min(count, origin - k));
    shift.addRun(cell(k), at, left);
    shift.addRun(cell(k + left), at + left, count - left);
  }
}
