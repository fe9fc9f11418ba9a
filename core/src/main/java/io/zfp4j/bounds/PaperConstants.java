package io.zfp4j.bounds;

import io.zfp4j.ScalarType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * The constants of the paper's analysis, for any word sizes. They assume that the inverse transform
 * does not wrap and that exponents are unlimited; {@link ErrorBounds} has what is guaranteed. Each
 * is rounded upward. Immutable.
 */
public final class PaperConstants {
  private static final MathContext UPWARD = new MathContext(60, RoundingMode.CEILING);
  private static final int MOST_BITS = 1000;

  private final int mantissaBits;
  private final int integerBits;
  private final int rank;

  private PaperConstants(int mantissaBits, int integerBits, int rank) {
    this.mantissaBits = mantissaBits;
    this.integerBits = integerBits;
    this.rank = rank;
  }

  /**
   * Returns the constants for the paper's k, q and d.
   *
   * @param mantissaBits k, the precision of the input, 1 to 1000
   * @param integerBits q, the precision of the block's integers, 1 to 1000
   * @param rank d, 1 to 30
   * @throws IllegalArgumentException if one is out of range
   */
  public static PaperConstants of(int mantissaBits, int integerBits, int rank) {
    requireRange("k", mantissaBits, 1, MOST_BITS);
    requireRange("q", integerBits, 1, MOST_BITS);
    requireRange("rank", rank, 1, 30);
    return new PaperConstants(mantissaBits, integerBits, rank);
  }

  /**
   * Returns the constants for floats (k = 24, q = 30) or doubles (k = 53, q = 62).
   *
   * @throws IllegalArgumentException for an integer type
   */
  public static PaperConstants of(ScalarType type, int rank) {
    return switch (type) {
      case FLOAT -> of(24, 30, rank);
      case DOUBLE -> of(53, 62, rank);
      default ->
          throw new IllegalArgumentException(
              "the error analysis covers float and double, not " + type);
    };
  }

  private static void requireRange(String name, int value, int least, int most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          name + " must be " + least + " to " + most + ", not " + value);
    }
  }

  /**
   * Returns 7/4 (2<sup>d</sup> - 1), the forward transform's round-off in units of 2<sup>1-q</sup>.
   */
  public double forwardRoundOff() {
    return 1.75 * ((1 << rank) - 1);
  }

  /** Returns 5/2 (2<sup>d</sup> - 1), the inverse transform's round-off in the same units. */
  public double inverseRoundOff() {
    return 2.5 * ((1 << rank) - 1);
  }

  /** Returns K, the bound on error over a block's largest magnitude when β planes are kept. */
  public double k(int precision) {
    return roundUp(k(epsilon(precision)));
  }

  /** Returns B, which adds the inverse transform's round-off to K. */
  public double b(int precision) {
    BigDecimal extra =
        new BigDecimal(inverseRoundOff())
            .multiply(epsilon(integerBits))
            .multiply(onePlus(epsilon(mantissaBits)))
            .multiply(f(epsilon(precision)));
    return roundUp(k(epsilon(precision)).add(extra));
  }

  /** Returns K up to β = q - 2d + 2, where the inverse transform is exact, and B above. */
  public double bound(int precision) {
    return precision <= integerBits - 2 * rank + 2 ? k(precision) : b(precision);
  }

  /** Returns the limit of K as β grows. */
  public double asymptote() {
    return roundUp(k(BigDecimal.ZERO));
  }

  /**
   * Returns the β of the paper's fixed-accuracy theorem, with the block's true largest magnitude in
   * place of 2<sup>emax</sup>: the least for which K is at most {@code tolerance / largest}. It is
   * empty if there is none.
   */
  public OptionalInt precisionForAccuracy(double tolerance, double largest) {
    ErrorBounds.requireMagnitude("tolerance", tolerance);
    ErrorBounds.requireMagnitude("largest", largest);
    BigDecimal norm = new BigDecimal(largest);
    BigDecimal wanted = new BigDecimal(tolerance);
    if (k(BigDecimal.ZERO).multiply(norm).compareTo(wanted) >= 0 && largest > 0) {
      return OptionalInt.empty();
    }
    return IntStream.rangeClosed(0, MOST_BITS)
        .filter(precision -> k(epsilon(precision)).multiply(norm).compareTo(wanted) <= 0)
        .findFirst();
  }

  private BigDecimal k(BigDecimal truncation) {
    BigDecimal input = epsilon(mantissaBits);
    return new BigDecimal("3.75")
        .pow(rank)
        .multiply(onePlus(input).multiply(f(truncation)).add(input));
  }

  private BigDecimal f(BigDecimal truncation) {
    BigDecimal unit = epsilon(integerBits);
    BigDecimal c =
        unit.multiply(onePlus(new BigDecimal(forwardRoundOff()).multiply(onePlus(unit))));
    BigDecimal dropped =
        truncation.multiply(BigDecimal.valueOf(8)).divide(BigDecimal.valueOf(3), UPWARD);
    return dropped.add(c.multiply(onePlus(dropped)));
  }

  private static BigDecimal epsilon(int bits) {
    requireRange("precision", bits, 0, MOST_BITS);
    return new BigDecimal(Math.scalb(1.0, 1 - bits));
  }

  private static BigDecimal onePlus(BigDecimal value) {
    return BigDecimal.ONE.add(value);
  }

  private static double roundUp(BigDecimal exact) {
    double value = Double.parseDouble(exact.round(UPWARD).toString());
    return new BigDecimal(value).compareTo(exact) < 0 ? Math.nextUp(value) : value;
  }
}
