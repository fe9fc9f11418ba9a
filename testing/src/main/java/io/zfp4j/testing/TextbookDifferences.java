package io.zfp4j.testing;

import io.zfp4j.testing.Expression.Binary;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The differences of docs/equations.md, written out with the closed forms of their weights. */
public final class TextbookDifferences {
  public static final List<String> NAMES = List.of("d1", "dplus", "dminus", "d2", "laplace");

  private static final MathContext DIGITS = new MathContext(50);

  private final String variable;
  private final int rank;
  private final int axis;
  private final int reach;

  private TextbookDifferences(String variable, int rank, int axis, int reach) {
    this.variable = variable;
    this.rank = rank;
    this.axis = axis;
    this.reach = reach;
  }

  /** Returns a call of a difference. {@code laplace} ignores the axis. */
  public static Expression of(String name, String variable, int rank, int axis, int order) {
    String text =
        name + "(" + variable + (name.equals("laplace") ? "" : ", " + axis) + ", " + order + ")";
    return new Expression.Shorthand(
        text, new TextbookDifferences(variable, rank, axis, order / 2).writtenOut(name));
  }

  private Expression writtenOut(String name) {
    return switch (name) {
      case "d1" -> sum(distances().mapToObj(d -> times(centred(d), minus(d, -d))));
      case "dplus" -> sum(distances().mapToObj(d -> times(staggered(d), minus(d, 1 - d))));
      case "dminus" -> sum(distances().mapToObj(d -> times(staggered(d), minus(d - 1, -d))));
      case "d2" -> second(List.of(axis));
      default -> second(IntStream.range(0, rank).boxed().toList());
    };
  }

  private Expression second(List<Integer> axes) {
    BigDecimal centre =
        distances()
            .mapToObj(d -> over(BigDecimal.valueOf(-2L * axes.size()), (long) d * d))
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    return sum(
        Stream.concat(
            Stream.of(times(centre, read(axis, 0))),
            distances().mapToObj(d -> times(over(centred(d).add(centred(d)), d), ring(axes, d)))));
  }

  private Expression ring(List<Integer> axes, int d) {
    return sum(axes.stream().flatMap(along -> Stream.of(read(along, -d), read(along, d))));
  }

  /** With m for the reach, this is ±m!² / (d (m - d)! (m + d)!). */
  private BigDecimal centred(int d) {
    return alternating(d, factorial(reach).pow(2))
        .divide(
            factorial(reach - d).multiply(factorial(reach + d)).multiply(BigDecimal.valueOf(d)),
            DIGITS);
  }

  /** This is ±(2m - 1)!!² / (4^(m - 1) (2d - 1)² (m - d)! (m + d - 1)!). */
  private BigDecimal staggered(int d) {
    return alternating(d, product(distances().map(n -> 2 * n - 1)).pow(2))
        .divide(
            factorial(reach - d)
                .multiply(factorial(reach + d - 1))
                .multiply(BigDecimal.valueOf((2L * d - 1) << (reach - 1)).pow(2)),
            DIGITS);
  }

  private IntStream distances() {
    return IntStream.rangeClosed(1, reach);
  }

  private Expression read(int along, int distance) {
    return new Expression.Read(
        variable, IntStream.range(0, rank).mapToObj(n -> n == along ? distance : 0).toList());
  }

  private Expression minus(int ahead, int behind) {
    return new Binary(read(axis, ahead), "-", read(axis, behind));
  }

  private static Expression times(BigDecimal weight, Expression term) {
    return new Binary(Expression.number(weight.toString()), "*", term);
  }

  private static Expression sum(Stream<Expression> terms) {
    return terms.reduce((left, right) -> new Binary(left, "+", right)).orElseThrow();
  }

  private static BigDecimal alternating(int d, BigDecimal size) {
    return d % 2 == 1 ? size : size.negate();
  }

  private static BigDecimal over(BigDecimal numerator, long denominator) {
    return numerator.divide(BigDecimal.valueOf(denominator), DIGITS);
  }

  private static BigDecimal factorial(int n) {
    return product(IntStream.rangeClosed(1, n));
  }

  private static BigDecimal product(IntStream factors) {
    return factors.mapToObj(BigDecimal::new).reduce(BigDecimal.ONE, BigDecimal::multiply);
  }
}
