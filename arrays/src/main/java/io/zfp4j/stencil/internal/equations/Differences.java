package io.zfp4j.stencil.internal.equations;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Finite differences for unit spacing, as terms. docs/equations.md promises their order of
 * operations, so it must not change.
 */
final class Differences {
  static final int HIGHEST_ORDER = 16;
  static final Set<String> NAMES = Set.of("d1", "d2", "laplace", "dplus", "dminus");

  /** Gives the term that reads the variable at a distance along an axis. */
  interface Reader {
    int at(int axis, int distance);
  }

  private final Terms terms;
  private final boolean floats;

  Differences(Terms terms, boolean floats) {
    this.terms = terms;
    this.floats = floats;
  }

  /** Returns a difference along one axis, or for {@code laplace} along all of them. */
  int expand(String name, Reader u, int[] axes, int order) {
    int reach = order / 2;
    boolean second = name.equals("d2") || name.equals("laplace");
    int sum =
        second
            ? times(centreWeight(reach).multiply(BigDecimal.valueOf(axes.length)), u.at(axes[0], 0))
            : -1;
    for (int d = 1; d <= reach; d++) {
      int term =
          switch (name) {
            case "d1" -> times(firstWeight(reach, d), minus(u.at(axes[0], d), u.at(axes[0], -d)));
            case "dplus" ->
                times(staggeredWeight(reach, d), minus(u.at(axes[0], d), u.at(axes[0], 1 - d)));
            case "dminus" ->
                times(staggeredWeight(reach, d), minus(u.at(axes[0], d - 1), u.at(axes[0], -d)));
            default -> times(secondWeight(reach, d), ring(u, axes, d));
          };
      sum = plus(sum, term);
    }
    return sum;
  }

  private int ring(Reader u, int[] axes, int distance) {
    int sum = -1;
    for (int axis : axes) {
      sum = plus(plus(sum, u.at(axis, -distance)), u.at(axis, distance));
    }
    return sum;
  }

  private int plus(int sum, int term) {
    return sum < 0 ? term : terms.apply(Operator.ADD, sum, term);
  }

  private int minus(int a, int b) {
    return terms.apply(Operator.SUBTRACT, a, b);
  }

  /** The weight is rounded once, to the type of the arithmetic. Multiplying by 1 changes no bit. */
  private int times(BigDecimal weight, int term) {
    double rounded =
        floats ? Float.parseFloat(weight.toString()) : Double.parseDouble(weight.toString());
    return rounded == 1
        ? term
        : terms.apply(Operator.MULTIPLY, terms.add(Term.constant(rounded)), term);
  }

  /**
   * Returns the slope at 0 of the odd polynomial that is 1/2 at one of the nodes, and 0 at all
   * others. That is the weight of the difference between that node and its mirror image.
   */
  private static BigDecimal oddWeight(IntUnaryOperator node, int count, int own) {
    BigDecimal numerator = BigDecimal.ONE;
    BigDecimal denominator = BigDecimal.valueOf(2L * node.applyAsInt(own));
    long ownSquare = (long) node.applyAsInt(own) * node.applyAsInt(own);
    for (int other = 1; other <= count; other++) {
      long square = (long) node.applyAsInt(other) * node.applyAsInt(other);
      if (other != own) {
        numerator = numerator.multiply(BigDecimal.valueOf(square));
        denominator = denominator.multiply(BigDecimal.valueOf(square - ownSquare));
      }
    }
    return numerator.divide(denominator, MathContext.DECIMAL128);
  }

  private static BigDecimal firstWeight(int reach, int distance) {
    return oddWeight(d -> d, reach, distance);
  }

  /** The nodes lie at 1/2, 3/2 and so on. Counted in halves, the slope is half the true one. */
  private static BigDecimal staggeredWeight(int reach, int distance) {
    return oddWeight(d -> 2 * d - 1, reach, distance).multiply(BigDecimal.valueOf(2));
  }

  private static BigDecimal secondWeight(int reach, int distance) {
    return firstWeight(reach, distance)
        .multiply(BigDecimal.valueOf(2))
        .divide(BigDecimal.valueOf(distance), MathContext.DECIMAL128);
  }

  /** The second difference of a constant is 0. */
  private static BigDecimal centreWeight(int reach) {
    return IntStream.rangeClosed(1, reach)
        .mapToObj(d -> secondWeight(reach, d))
        .reduce(BigDecimal.ZERO, BigDecimal::add)
        .multiply(BigDecimal.valueOf(-2));
  }
}
