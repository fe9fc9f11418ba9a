package io.zfp4j.stencil;

import io.zfp4j.stencil.internal.run.KernelRow;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A stretch of the last axis, for which a kernel computes its outputs. The row and its arrays are
 * valid only during that call; using the row later is an {@link IllegalStateException}.
 *
 * <p>Every array is indexed from 0, and may be longer than {@link #length}. Inputs must not be
 * changed, which {@link SolverBuilder#checkKernels} can check. The JIT can vectorize a loop in
 * which all arrays have the same index, if its body is small, so write a large kernel as several
 * such loops.
 *
 * <p>An undeclared variable, an offset beyond the variable's halo, and a number of offsets other
 * than the rank are each an {@link IllegalArgumentException}.
 */
public final class Row {
  /** A prime, so that no usual row count is a multiple of it. */
  private static final int TURNS = 61;

  private final KernelRow row;
  private boolean inUse;

  private Row(KernelRow row) {
    this.row = row;
  }

  /**
   * Returns what calls a kernel. A new object for each call would cost up to a quarter of the time,
   * and with a single one, a row that was kept too long could not be told. So they take turns.
   */
  static Runnable calling(Stencil.Kernel kernel, KernelRow row) {
    Row[] turns = Stream.generate(() -> new Row(row)).limit(TURNS).toArray(Row[]::new);
    return new Runnable() {
      private int turn;

      @Override
      public void run() {
        turn = turn + 1 == TURNS ? 0 : turn + 1;
        Row current = turns[turn];
        current.inUse = true;
        try {
          kernel.apply(current);
        } finally {
          current.inUse = false;
        }
      }
    };
  }

  private KernelRow current() {
    if (!inUse) {
      throw new IllegalStateException(
          "this row is stale: a kernel may use its row only during the call that it was given to");
    }
    return row;
  }

  /** Returns the number of cells. */
  public int length() {
    return current().length();
  }

  /** Returns the index of the first cell along an axis. All cells are inside the array. */
  public long index(int axis) {
    return current().index(Objects.checkIndex(axis, row.rank()));
  }

  /** Returns the step, which counts from 0 and goes on across calls to {@code advance}. */
  public long step() {
    return current().step();
  }

  /** Returns a variable's values at the row's own cells, in any rank. */
  public double[] in(Variable variable) {
    return current().in(variable.name(), 0, 0, 0);
  }

  /** Returns a 1D variable's values at an offset from each cell. */
  public double[] in(Variable variable, int di) {
    requireRank(1, 1);
    return current().in(variable.name(), 0, 0, di);
  }

  /** Returns a 2D variable's values at an offset from each cell. */
  public double[] in(Variable variable, int di, int dj) {
    requireRank(2, 2);
    return current().in(variable.name(), di, 0, dj);
  }

  /** Returns a 3D variable's values at an offset from each cell. */
  public double[] in(Variable variable, int di, int dj, int dk) {
    requireRank(3, 3);
    return current().in(variable.name(), di, dj, dk);
  }

  /**
   * Returns a variable's values with its halo at both ends, in any rank: with a halo of width
   * {@code w}, the cell {@code x} is at {@code x + w}. This is one copy, where {@code in} makes one
   * for each offset along the last axis, but a loop over it is not vectorized.
   */
  public double[] padded(Variable variable) {
    return current().padded(variable.name(), 0, 0);
  }

  /** As {@link #padded(Variable)}, for a 2D row at an offset along the first axis. */
  public double[] padded(Variable variable, int di) {
    requireRank(2, 1);
    return current().padded(variable.name(), di, 0);
  }

  /** As {@link #padded(Variable)}, for a 3D row at an offset along the first two axes. */
  public double[] padded(Variable variable, int di, int dj) {
    requireRank(3, 2);
    return current().padded(variable.name(), di, dj);
  }

  /**
   * Returns the array for a variable that this stage writes. It starts with the old values, so
   * cells that the kernel skips keep them. A scratch value starts each step as 0, and a reduction's
   * terms start as values that do not count.
   */
  public double[] out(Variable variable) {
    return current().out(variable.name());
  }

  /**
   * Returns an array of zeros for the kernel's own use, at least as long as {@link #padded}'s. Each
   * call gives another. The solver reuses them for the next row, so they cost no allocation.
   */
  public double[] temporary() {
    return current().temporary();
  }

  /** Returns the value of a {@linkplain StencilBuilder#parameter parameter}. */
  public double parameter(Variable parameter) {
    return current().parameter(parameter.name());
  }

  private void requireRank(int wanted, int offsets) {
    if (row.rank() != wanted) {
      throw wrongRank(offsets, offsets + row.rank() - wanted);
    }
  }

  private IllegalArgumentException wrongRank(int given, int needed) {
    return new IllegalArgumentException(
        "on a " + row.rank() + "D array this call takes " + needed + " offsets, not " + given);
  }
}
