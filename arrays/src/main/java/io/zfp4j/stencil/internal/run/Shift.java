package io.zfp4j.stencil.internal.run;

/**
 * How to copy a row so that each cell gets the value of a neighbour along the row. JDK 17
 * vectorizes no loop that reads {@code a[x + 1]}, so such reads go to a copy. It is worked out once
 * and then applied to many rows.
 */
final class Shift {
  /** In place of a cell to copy from. */
  private static final int CONSTANT = -1;

  // A run can begin in the left margin, which lies at the end of the array, so there may be two.
  private final int[] runFrom = new int[2];
  private final int[] runTo = new int[2];
  private final int[] runLength = new int[2];
  private int runs;

  // The cells whose neighbours lie beyond an edge. Each gets a constant, or a cell times a sign.
  private final int[] cellFrom;
  private final int[] cellTo;
  private final double[] cellNumber;
  private int cells;

  Shift(int reach) {
    cellFrom = new int[2 * reach];
    cellTo = new int[2 * reach];
    cellNumber = new double[2 * reach];
  }

  void clear() {
    runs = 0;
    cells = 0;
  }

  void addRun(int from, int to, int length) {
    if (length > 0) {
      runFrom[runs] = from;
      runTo[runs] = to;
      runLength[runs++] = length;
    }
  }

  void addConstant(int to, double value) {
    addCell(CONSTANT, to, value);
  }

  void addCell(int from, int to, double sign) {
    cellFrom[cells] = from;
    cellTo[cells] = to;
    cellNumber[cells++] = sign;
  }

  void apply(Object row, Object copy) {
    for (int n = 0; n < runs; n++) {
      Rows.copy(row, runFrom[n], copy, runTo[n], runLength[n]);
    }
    for (int n = 0; n < cells; n++) {
      Rows.set(
          copy,
          cellTo[n],
          cellFrom[n] == CONSTANT ? cellNumber[n] : cellNumber[n] * Rows.get(row, cellFrom[n]));
    }
  }
}
