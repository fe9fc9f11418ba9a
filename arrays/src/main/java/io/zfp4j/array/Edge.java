package io.zfp4j.array;

import io.zfp4j.array.internal.spi.Edges;

/**
 * What a stencil finds beyond one end of an axis; see {@link Halo#with(int, Edge, Edge)}. The
 * examples show two cells on each side of the values {@code 1 2 3}. Immutable.
 */
public final class Edge {
  final Edges.Rule rule;

  private Edge(Edges.Kind kind, double constant) {
    rule = new Edges.Rule(kind, constant);
  }

  /** Repeats the last value: {@code 1 1 | 1 2 3 | 3 3}. */
  public static Edge clamped() {
    return new Edge(Edges.Kind.CLAMPED, 0);
  }

  /** Goes on at the other end: {@code 2 3 | 1 2 3 | 1 2}. */
  public static Edge periodic() {
    return new Edge(Edges.Kind.PERIODIC, 0);
  }

  /** Has one value everywhere: {@code c c | 1 2 3 | c c}. */
  public static Edge constant(double value) {
    return new Edge(Edges.Kind.CONSTANT, value);
  }

  /** Reflects at the outer face of the last cell: {@code 2 1 | 1 2 3 | 3 2}. */
  public static Edge mirrored() {
    return new Edge(Edges.Kind.MIRRORED, 0);
  }

  /**
   * Reflects and changes the sign, as a wall does to the velocity towards it: {@code -2 -1 | 1 2 3
   * | -3 -2}.
   */
  public static Edge negated() {
    return new Edge(Edges.Kind.NEGATED, 0);
  }

  /**
   * Reflects about the last cell itself, which so lies on the boundary: {@code 3 2 | 1 2 3 | 2 1}.
   */
  public static Edge mirroredAtNode() {
    return new Edge(Edges.Kind.MIRRORED_AT_NODE, 0);
  }

  /**
   * Reflects about the last cell and changes the sign, as a free surface does to the stress: {@code
   * -3 -2 | 1 2 3 | -2 -1}. It does not set the last cell itself to 0.
   */
  public static Edge negatedAtNode() {
    return new Edge(Edges.Kind.NEGATED_AT_NODE, 0);
  }
}
