package io.zfp4j.stencil.internal.run;

import io.zfp4j.stencil.internal.plan.TilePlan;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.Arrays;

/**
 * One thread's decoded values. Each buffer holds the last few planes of a tile, and reuses the
 * oldest for the next.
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
    int[] profileAxes = new int[plan.schedule.buffers + 1];
    Arrays.fill(profileAxes, -1);
    plan.domain
        .profiles()
        .forEach(
            (field, axis) ->
                profileAxes[plan.schedule.firstBuffers[field]] =
                    axis == plan.domain.shape().rank() - 1 ? 2 : axis);
    for (int row = 0; row < rows.length; row++) {
      // Rows of a profile that always have the same values are one array.
      int inBuffer = row % bufferRows;
      int same =
          switch (profileAxes[Math.min(plan.schedule.buffers, row / bufferRows)]) {
            case 0 -> row - inBuffer % planeRows;
            case 1 -> row - inBuffer + inBuffer % planeRows;
            case 2 -> row - inBuffer;
            default -> row;
          };
      rows[row] =
          same < row
              ? rows[same]
              : Rows.allocate(
                  scheme.floats(), row < firstSpare ? rowLength : rowLength + 2 * reach);
    }
  }

  void moveTo(long firstPlane, long firstRow, long origin) {
    this.firstPlane = firstPlane;
    this.firstRow = firstRow;
    this.origin = origin;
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
    return rows[start(buffer) + planeStarts[plane(i)] + row(j)];
  }

  /** Adds cells of a row to a shift. They may begin in the left margin and go on in the tile. */
  void addRuns(Shift shift, long k, int at, int count) {
    int left = (int) Math.max(0, Math.min(count, origin - k));
    shift.addRun(cell(k), at, left);
    shift.addRun(cell(k + left), at + left, count - left);
  }
}
