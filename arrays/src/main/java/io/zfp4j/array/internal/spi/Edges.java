package io.zfp4j.array.internal.spi;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/**
 * The contents of a halo.
 *
 * @param rules for the low and the high end of axis 0, then of axis 1, and so on
 * @param leastRank one more than the last axis that was given edges of its own
 */
public record Edges(int width, List<Rule> rules, int leastRank) implements Serializable {
  private static final int MOST_AXES = 4;

  /** The kinds of edge. */
  public enum Kind {
    CLAMPED,
    PERIODIC,
    CONSTANT,
    MIRRORED,
    NEGATED,
    MIRRORED_AT_NODE,
    NEGATED_AT_NODE
  }

  /** One end of one axis. */
  public record Rule(Kind kind, double constant) implements Serializable {}

  /**
   * What stands in for a cell beyond an edge.
   *
   * @param index the cell inside the axis that has its value, or -1 if that is the constant
   * @param negated whether that cell's sign changes; the constant has its final sign
   */
  public record Ghost(long index, boolean negated, double constant) {
    public boolean isConstant() {
      return index < 0;
    }
  }

  public Edges {
    if (width < 0) {
      throw new IllegalArgumentException("a halo's width must not be negative, but is " + width);
    }
    rules = List.copyOf(rules);
  }

  public static Edges of(int width, Rule everywhere) {
    return new Edges(width, Collections.nCopies(2 * MOST_AXES, everywhere), 0);
  }

  public Edges with(int axis, Rule low, Rule high) {
    List<Rule> changed = new ArrayList<>(rules);
    changed.set(2 * Objects.checkIndex(axis, MOST_AXES), low);
    changed.set(2 * axis + 1, high);
    return new Edges(width, changed, Math.max(leastRank, axis + 1));
  }

  public void requireRank(int rank) {
    if (leastRank > rank) {
      throw new IllegalArgumentException(
          "the halo has edges for axis " + (leastRank - 1) + ", which a " + rank + "D array lacks");
    }
  }

  public boolean isPeriodic(int axis, boolean high) {
    return rule(axis, high).kind == Kind.PERIODIC;
  }

  private Rule rule(int axis, boolean high) {
    return rules.get(2 * axis + (high ? 1 : 0));
  }

  /** Resolves any index. A reflection that overshoots a short axis meets the other edge's rule. */
  public Ghost ghost(int axis, long index, long extent) {
    long at = index;
    boolean negated = false;
    while (at < 0 || at >= extent) {
      Rule rule = rule(axis, at >= 0);
      if (rule.kind == Kind.CONSTANT) {
        return new Ghost(-1, false, negated ? -rule.constant : rule.constant);
      }
      negated ^= rule.kind == Kind.NEGATED || rule.kind == Kind.NEGATED_AT_NODE;
      at =
          switch (rule.kind) {
            case CLAMPED -> at < 0 ? 0 : extent - 1;
            case PERIODIC -> Math.floorMod(at, extent);
            case MIRRORED_AT_NODE, NEGATED_AT_NODE ->
                extent == 1 ? 0 : at < 0 ? -at : 2 * extent - 2 - at;
            default -> at < 0 ? -1 - at : 2 * extent - 1 - at;
          };
    }
    return new Ghost(at, negated, 0);
  }
}
