package io.zfp4j.array.internal.held;

import io.zfp4j.Shape;

/**
 * The arithmetic of interpolation. Single look-ups and those of many points share it, which is why
 * they give the same bits.
 */
public final class Nodes {
  public static final int CUBIC = 4;

  private Nodes() {}

  /** Returns the whole index at or below a fractional one, which must lie within the axis. */
  public static long below(double index, double lastIndex, int axis, Shape shape) {
    if (!(index >= 0 && index <= lastIndex)) {
      throw new IndexOutOfBoundsException(
          "index "
              + index
              + " is outside axis "
              + axis
              + " of "
              + shape
              + ", which goes from 0 to "
              + (long) lastIndex);
    }
    return (long) index;
  }

  public static double mix(double low, double high, double fraction) {
    return fraction == 0 ? low : low + fraction * (high - low);
  }

  /** Returns how many nodes a cubic uses along an axis. */
  public static int count(double index, long node, long extent) {
    return index == (double) node ? 1 : (int) Math.min(extent, CUBIC);
  }

  /** Returns the first of those nodes, which are centred on the point unless an edge is near. */
  public static long first(long node, int count, long extent) {
    return Math.max(0, Math.min(extent - count, node - (count - 1) / 2));
  }

  /** Returns Lagrange's weight of node {@code n}, for a point that lies {@code t} past node 0. */
  public static double weight(double t, int n, int count) {
    double numerator = 1;
    int denominator = 1;
    for (int other = 0; other < count; other++) {
      numerator *= other == n ? 1 : t - other;
      denominator *= other == n ? 1 : n - other;
    }
    return numerator / denominator;
  }
}
