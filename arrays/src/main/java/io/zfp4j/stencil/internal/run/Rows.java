package io.zfp4j.stencil.internal.run;

import io.zfp4j.array.internal.spi.PlainAccess;
import java.util.Arrays;

/** What is done to a row, which is a {@code float[]} or a {@code double[]}. */
final class Rows {
  private Rows() {}

  static Object allocate(boolean floats, int length) {
    return floats ? new float[length] : new double[length];
  }

  static double get(Object row, int x) {
    return row instanceof float[] floats ? floats[x] : ((double[]) row)[x];
  }

  static void set(Object row, int x, double value) {
    if (row instanceof float[] floats) {
      floats[x] = (float) value;
    } else {
      ((double[]) row)[x] = value;
    }
  }

  /** With the types known, the JIT calls the fastest copy at once. */
  static void copy(Object row, int from, Object to, int at, int count) {
    if (row instanceof float[] floats && to instanceof float[] copy) {
      System.arraycopy(floats, from, copy, at, count);
    } else if (row instanceof double[] doubles && to instanceof double[] copy) {
      System.arraycopy(doubles, from, copy, at, count);
    } else {
      PlainAccess.convert(row, from, to, at, count);
    }
  }

  static void fill(Object row, int from, int count, double value) {
    if (row instanceof float[] floats) {
      Arrays.fill(floats, from, from + count, (float) value);
    } else {
      Arrays.fill((double[]) row, from, from + count, value);
    }
  }

  /** Returns whether some cells have the same values in two rows of one type. */
  static boolean areEqual(Object a, Object b, int from, int to) {
    return a instanceof float[] floats
        ? Arrays.equals(floats, from, to, (float[]) b, from, to)
        : Arrays.equals((double[]) a, from, to, (double[]) b, from, to);
  }

  /** Returns the first of some cells whose magnitude is not below a limit, or their count. */
  static int firstBeyond(Object row, int count, double limit) {
    int x = 0;
    if (row instanceof float[] floats) {
      while (x < count && Math.abs(floats[x]) < limit) {
        x++;
      }
      return x;
    }
    double[] doubles = (double[]) row;
    while (x < count && Math.abs(doubles[x]) < limit) {
      x++;
    }
    return x;
  }
}
