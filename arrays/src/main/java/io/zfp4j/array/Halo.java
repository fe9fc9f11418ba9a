package io.zfp4j.array;

import java.util.Objects;

/** How far a stencil reaches, and what it finds beyond an array's edges. Immutable. */
public final class Halo {
  private enum Edge {
    CLAMPED,
    PERIODIC,
    CONSTANT
  }

  private final int width;
  private final Edge edge;
  private final double constant;

  /** Has a bit for each axis that wraps around whatever {@link #edge} is. */
  private final int periodicAxes;

  private Halo(int width, Edge edge, double constant, int periodicAxes) {
    if (width < 0) {
      throw new IllegalArgumentException("a halo's width must not be negative, but is " + width);
    }
    this.width = width;
    this.edge = edge;
    this.constant = constant;
    this.periodicAxes = periodicAxes;
  }

  /** Returns a halo that repeats the nearest value inside the array. */
  public static Halo clamped(int width) {
    return new Halo(width, Edge.CLAMPED, 0, 0);
  }

  /** Returns a halo that wraps around each axis. */
  public static Halo periodic(int width) {
    return new Halo(width, Edge.PERIODIC, 0, 0);
  }

  /** Returns a halo that has one value everywhere outside the array. */
  public static Halo constant(int width, double value) {
    return new Halo(width, Edge.CONSTANT, value, 0);
  }

  /** Returns this halo with one axis wrapping around, as the longitudes of a globe do. */
  public Halo withPeriodicAxis(int axis) {
    return new Halo(width, edge, constant, periodicAxes | 1 << Objects.checkIndex(axis, 4));
  }

  /** Returns how many values the halo adds on each side of each axis. */
  public int width() {
    return width;
  }

  double constantValue() {
    return constant;
  }

  void requireRank(int rank) {
    if (periodicAxes >>> rank != 0) {
      throw new IllegalArgumentException(
          "the halo has a periodic axis that a " + rank + "D array lacks");
    }
  }

  /** Returns the index that stands in for one outside an axis, or -1 for the constant. */
  long source(int axis, long index, long extent) {
    if (edge == Edge.PERIODIC || (periodicAxes >>> axis & 1) != 0) {
      return Math.floorMod(index, extent);
    }
    return edge == Edge.CLAMPED ? Math.max(0, Math.min(extent - 1, index)) : -1;
  }
}
