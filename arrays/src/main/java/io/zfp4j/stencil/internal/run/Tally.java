package io.zfp4j.stencil.internal.run;

import io.zfp4j.array.internal.spi.Changes;
import io.zfp4j.array.internal.spi.ExactSum;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * What one thread has measured since the last write-back: reductions for each step, and the errors
 * of writing back. Tallies merge to the same bits in any order.
 */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Takes terms of one reduction. */
  private static final class Total implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Scheme.Role role;
    private final ExactSum sum = new ExactSum();
    private double extreme;

    Total(Scheme.Role role) {
      this.role = role;
    }

    void clear() {
      sum.clear();
      extreme = role == Scheme.Role.MIN ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    }

    void add(double[] terms, int count) {
      if (role == Scheme.Role.SUM) {
        sum.add(terms, count);
      } else {
        addExtremes(terms, count);
      }
    }

    void addExtremes(double[] terms, int count) {
      double found = extreme;
      for (int x = 0; x < count; x++) {
        // Math.min and max mind NaN and -0, which is slow, so skip the terms that clearly lose.
        if (!(role == Scheme.Role.MIN ? terms[x] > found : terms[x] < found)) {
          found = pick(found, terms[x]);
        }
      }
      extreme = found;
    }

    private double pick(double a, double b) {
      return role == Scheme.Role.MIN ? Math.min(a, b) : Math.max(a, b);
    }

    void add(Total other) {
      sum.add(other.sum);
      extreme = pick(extreme, other.extreme);
    }
  }

  private final Changes[] changes;

  /** By variable: a total for each step of a reduction. */
  private final Total[][] totals;

  public Tally(Scheme scheme, int steps) {
    changes = Stream.generate(Changes::new).limit(scheme.size()).toArray(Changes[]::new);
    totals = new Total[scheme.size()][];
    for (int variable = 0; variable < totals.length; variable++) {
      Scheme.Role role = scheme.role(variable);
      totals[variable] = new Total[role.isReduction() ? steps : 0];
      Arrays.setAll(totals[variable], step -> new Total(role));
    }
  }

  static long bytes(Scheme scheme, int steps) {
    return ((long) steps * scheme.numbers(Scheme.Role::isReduction).length + scheme.size())
        * (ExactSum.BYTES + 64);
  }

  public void clear() {
    Arrays.stream(totals).flatMap(Arrays::stream).forEach(Total::clear);
    Arrays.stream(changes).forEach(Changes::clear);
  }

  void addTerms(int reduction, int step, double[] terms, int count) {
    totals[reduction][step].add(terms, count);
  }

  Changes changes(int field) {
    return changes[field];
  }

  public void add(Tally other) {
    for (int variable = 0; variable < totals.length; variable++) {
      changes[variable].add(other.changes[variable]);
      for (int step = 0; step < totals[variable].length; step++) {
        totals[variable][step].add(other.totals[variable][step]);
      }
    }
  }

  public double reduction(int reduction, int step) {
    Total total = totals[reduction][step];
    return total.role == Scheme.Role.SUM ? total.sum.value() : total.extreme;
  }
}
