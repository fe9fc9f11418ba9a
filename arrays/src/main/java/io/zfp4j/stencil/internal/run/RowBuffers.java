package io.zfp4j.stencil.internal.run;

import io.zfp4j.stencil.internal.plan.TilePlan;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.Arrays;

/**
 * One thread's decoded values. Each buffer of each variable holds the last few planes of a tile,
 * and reuses the oldest for the next.
 *
 * <p>Every row is an array of its own whose element 0 is the tile's first cell, because the JIT
 * vectorizes a loop only if all its arrays have the same index. So the left margin is at the
 * array's end: a tile of the cells 8 to 11 with a margin of 2 is held as {@code 8 9 10 11 12 13 . .
 * 6 7}.
 */
final class RowBuffers {
  final double[][] rows;
  final int rowLength;

  /**
   * Where each plane starts among a buffer's rows. The list wraps around by the longest reach at
   * both ends, so that an offset can simply be added to a plane's entry.
   */
  final int[] planeStarts;

  private final int reach;
  private final int ringPlanes;
  private final int bufferRows;
  private final int[] firstBuffers;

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
    firstBuffers = new int[scheme.size()];
    int buffers = 0;
    for (int variable = 0; variable < firstBuffers.length; variable++) {
      firstBuffers[variable] = buffers;
      buffers += plan.buffers(variable);
    }
    rows = new double[Math.multiplyExact(buffers, bufferRows)][rowLength];
  }

  void moveTo(long firstPlane, long firstRow, long origin) {
    this.firstPlane = firstPlane;
    this.firstRow = firstRow;
    this.origin = origin;
  }

  /** Returns where a buffer starts among the rows. */
  int start(int variable, int buffer) {
    return (firstBuffers[variable] + buffer) * bufferRows;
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

  double[] row(int variable, int buffer, long i, long j) {
    return rows[start(variable, buffer) + planeStarts[plane(i)] + row(j)];
  }

  /** Copies cells of a row, which may begin in the left margin and go on in the tile. */
  void copy(double[] row, long k, double[] to, int at, int count) {
    int left = (int) Math.max(0, Math.min(count, origin - k));
    if (left > 0) {
      System.arraycopy(row, cell(k), to, at, left);
    }
    if (left < count) {
      System.arraycopy(row, cell(k + left), to, at + left, count - left);
    }
  }
}
