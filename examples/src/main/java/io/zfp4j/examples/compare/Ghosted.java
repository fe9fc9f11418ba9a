package io.zfp4j.examples.compare;

import io.zfp4j.stencil.Variable;

/** Arrays with a ring of ghost cells, for the plain twins in 2D. */
final class Ghosted {
  private Ghosted() {}

  /** Returns a field's starting values. */
  static double[][] plane(Example example, Variable field) {
    int rows = (int) example.shape().extent(0);
    int columns = (int) example.shape().extent(1);
    double[][] values = new double[rows + 2][columns + 2];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        values[i + 1][j + 1] = example.start(field, (long) i * columns + j);
      }
    }
    return values;
  }

  static void wrap(double[][] values) {
    fill(values, values.length - 2, 1, 1, 1);
  }

  /** Mirrors the outermost cells, with a sign for each axis. */
  static void mirror(double[][] values, int sign0, int sign1) {
    fill(values, 1, values.length - 2, sign0, sign1);
  }

  private static void fill(
      double[][] values, int beforeFirst, int afterLast, int sign0, int sign1) {
    int last = values.length - 1;
    for (int x = 1; x < last; x++) {
      values[0][x] = sign0 * values[beforeFirst][x];
      values[last][x] = sign0 * values[afterLast][x];
      values[x][0] = sign1 * values[x][beforeFirst];
      values[x][last] = sign1 * values[x][afterLast];
    }
  }
}
