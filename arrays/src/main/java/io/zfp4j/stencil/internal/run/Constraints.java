package io.zfp4j.stencil.internal.run;

import io.zfp4j.stencil.internal.plan.Domain;
import io.zfp4j.stencil.internal.scheme.Scheme;
import org.jspecify.annotations.Nullable;

/** Applies a variable's bounds and fixed faces to its rows, when they are loaded or computed. */
final class Constraints {
  private final long[] extents;
  private final long[] index;
  private final long[] given;

  Constraints(Domain domain) {
    extents = domain.shape().extents();
    index = new long[domain.shape().rank()];
    given = new long[index.length];
  }

  /** Sets the index of the first cell of the rows to come, along the engine's three axes. */
  void moveTo(long i, long j, long k) {
    index[index.length / 2] = j;
    index[0] = i;
    index[index.length - 1] = k;
  }

  /**
   * Changes some cells of a row.
   *
   * @param before the row before the stage, if its outermost cells are to be kept
   */
  void apply(
      Scheme.Declaration variable, Object row, @Nullable Object before, int from, int count) {
    for (int x = from; variable.isBounded() && x < from + count; x++) {
      Rows.set(row, x, clamp(variable, Rows.get(row, x)));
    }
    if (before != null && isInner()) {
      // Most rows have only their ends on a face.
      long start = index[index.length - 1];
      if (start == 0) {
        Rows.set(row, from, Rows.get(before, from));
      }
      if (start + count == extents[index.length - 1]) {
        Rows.set(row, from + count - 1, Rows.get(before, from + count - 1));
      }
    } else if (before != null) {
      Rows.copy(before, from, row, from, count);
    }
    for (int n = 0; n < variable.faces().size(); n++) {
      Scheme.Face face = variable.faces().get(n);
      for (int end = 0; end < 2 * index.length; end++) {
        if (face.covers(end / 2, end % 2 == 1)) {
          int cells = cellsOnFace(end / 2, end % 2 == 1, count);
          fix(face, row, from, end % 2 == 1 ? count - cells : 0, cells);
        }
      }
    }
  }

  /** Returns whether the row does not lie within a face. */
  private boolean isInner() {
    for (int axis = 0; axis < index.length - 1; axis++) {
      if (index[axis] == 0 || index[axis] == extents[axis] - 1) {
        return false;
      }
    }
    return true;
  }

  static double clamp(Scheme.Declaration variable, double value) {
    return Math.min(variable.most(), Math.max(variable.least(), value));
  }

  /** Returns how many of a row's cells lie on a face: none, the one at that end, or all. */
  private int cellsOnFace(int axis, boolean high, int count) {
    boolean along = axis == index.length - 1;
    long outermost = index[axis] + (along && high ? count - 1 : 0);
    return outermost != (high ? extents[axis] - 1 : 0) ? 0 : along ? 1 : count;
  }

  private void fix(Scheme.Face face, Object row, int from, int first, int cells) {
    for (int x = first; x < first + cells; x++) {
      System.arraycopy(index, 0, given, 0, index.length);
      given[index.length - 1] += x;
      Rows.set(row, from + x, face.values().applyAsDouble(given));
    }
  }
}
