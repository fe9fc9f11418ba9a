package io.zfp4j.array;

import io.zfp4j.array.internal.spi.Edges;
import java.io.Serializable;

/**
 * How far a stencil reaches, and what it finds beyond an array's edges. Immutable.
 *
 * <p>The corners are what results from extending the array along its last axis first, then along
 * the one before, and so on.
 *
 * @serial exclude
 */
@SuppressWarnings("InvalidBlockTag") // Without the tag, javadoc 17 crashes on the internal field.
public final class Halo implements Serializable {
  private static final long serialVersionUID = 1L;

  final Edges edges;

  private Halo(Edges edges) {
    this.edges = edges;
  }

  /** Returns a halo with the same edge at both ends of every axis. */
  public static Halo of(int width, Edge edge) {
    return new Halo(Edges.of(width, edge.rule));
  }

  /** Returns a halo that repeats the nearest value inside the array. */
  public static Halo clamped(int width) {
    return of(width, Edge.clamped());
  }

  /** Returns a halo that wraps around each axis. */
  public static Halo periodic(int width) {
    return of(width, Edge.periodic());
  }

  /** Returns a halo that has one value everywhere outside the array. */
  public static Halo constant(int width, double value) {
    return of(width, Edge.constant(value));
  }

  /** Returns this halo with one axis wrapping around, as the longitudes of a globe do. */
  public Halo withPeriodicAxis(int axis) {
    return with(axis, Edge.periodic());
  }

  /** Returns this halo with another edge at both ends of an axis. */
  public Halo with(int axis, Edge both) {
    return with(axis, both, both);
  }

  /** Returns this halo with other edges before index 0 of an axis, and after its last index. */
  public Halo with(int axis, Edge low, Edge high) {
    return new Halo(edges.with(axis, low.rule, high.rule));
  }

  /** Returns how many values the halo adds on each side of each axis. */
  public int width() {
    return edges.width();
  }
}
