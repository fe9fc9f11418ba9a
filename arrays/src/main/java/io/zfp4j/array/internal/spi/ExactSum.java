package io.zfp4j.array.internal.spi;

import java.io.Serializable;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A sum without rounding, so that it does not depend on the order of its terms. It is a fixed-point
 * number wide enough for any double and any square of one, in digits of 32 bits that are kept in
 * longs, so carries can wait.
 */
public final class ExactSum implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int DIGITS = 136;
  public static final int BYTES = DIGITS * Long.BYTES + 64;

  /** The bit that stands for 1, which makes bit 0 the square of the least double. */
  private static final int UNIT = 2 * 1074;

  /** A term adds less than 2^53 to a digit, so this many cannot overflow it. */
  private static final int TERMS_PER_CARRY = 512;

  private static final int FRACTION_BITS = 52;
  private static final int NOT_FINITE = 0x7FF;

  /** A square is taken of a value's top 26 bits, so that this many add up without overflow. */
  private static final int SQUARES_AT_ONCE = 4095;

  private static final int UNSQUARED_BITS = FRACTION_BITS + 1 - 26;
  private static final ThreadLocal<long[]> SQUARES_BY_EXPONENT =
      ThreadLocal.withInitial(() -> new long[NOT_FINITE + 1]);

  private final long[] digits = new long[DIGITS];
  private int termsSinceCarry;

  /** The sum of the infinities and NaNs. */
  private double notFinite;

  public void clear() {
    Arrays.fill(digits, 0);
    notFinite = 0;
  }

  public void add(double[] terms, int count) {
    for (int x = 0; x < count; x++) {
      long bits = Double.doubleToRawLongBits(terms[x]);
      if (exponent(bits) == NOT_FINITE) {
        notFinite += terms[x];
      } else {
        add(significand(bits), lowestBit(bits) + UNIT / 2, bits >> 63);
      }
    }
  }

  /**
   * Adds the squares of all values but NaN, each rounded up by less than one part in ten million of
   * a normal value's. Returns the largest magnitude.
   */
  double addSquares(double[] values, int count) {
    long[] sums = SQUARES_BY_EXPONENT.get();
    double largest = 0;
    for (int from = 0; from < count; from += SQUARES_AT_ONCE) {
      sortSquares(values, from, Math.min(count, from + SQUARES_AT_ONCE), sums);
      boolean hasInfinity =
          sums[NOT_FINITE] != 0 && Arrays.stream(values, 0, count).anyMatch(Double::isInfinite);
      notFinite += hasInfinity ? Double.POSITIVE_INFINITY : 0;
      for (int exponent = 0; exponent < NOT_FINITE; exponent++) {
        if (sums[exponent] != 0) {
          int bit = 2 * (Math.max(1, exponent) - 1 + UNSQUARED_BITS);
          add(sums[exponent] & 0xFFFFFFFFL, bit, 0);
          add(sums[exponent] >>> 32, bit + 32, 0);
        }
      }
      Arrays.fill(sums, 0);
    }
    for (int x = 0; x < count; x++) {
      largest = Math.abs(values[x]) > largest ? Math.abs(values[x]) : largest;
    }
    return largest;
  }

  private static void sortSquares(double[] values, int from, int to, long[] sums) {
    for (int x = from; x < to; x++) {
      long bits = Double.doubleToRawLongBits(values[x]);
      long top = (significand(bits) + (1L << UNSQUARED_BITS) - 1) >>> UNSQUARED_BITS;
      sums[exponent(bits)] += top * top;
    }
  }

  private static int exponent(long bits) {
    return (int) (bits >>> FRACTION_BITS) & NOT_FINITE;
  }

  private static long significand(long bits) {
    return (bits & ((1L << FRACTION_BITS) - 1))
        | (long) Math.min(1, exponent(bits)) << FRACTION_BITS;
  }

  /** Returns the weight of a significand's lowest bit, counted from that of the least double. */
  private static int lowestBit(long bits) {
    return Math.max(1, exponent(bits)) - 1;
  }

  /** Adds {@code magnitude << bit}; {@code sign} is 0, or -1 to subtract. */
  private void add(long magnitude, int bit, long sign) {
    int shift = bit & 31;
    digits[bit >>> 5] += (((magnitude << shift) & 0xFFFFFFFFL) ^ sign) - sign;
    digits[(bit >>> 5) + 1] += ((magnitude >>> (32 - shift)) ^ sign) - sign;
    if (++termsSinceCarry == TERMS_PER_CARRY) {
      carry();
    }
  }

  public void add(ExactSum other) {
    for (int i = 0; i < DIGITS; i++) {
      digits[i] += other.digits[i];
    }
    notFinite += other.notFinite;
    carry();
  }

  /** Returns this sum in a form that any serializer can carry. */
  public byte[] toBytes() {
    carry();
    ByteBuffer bytes = ByteBuffer.allocate((DIGITS + 1) * Long.BYTES).putDouble(notFinite);
    bytes.asLongBuffer().put(digits);
    return bytes.array();
  }

  /** Undoes {@link #toBytes}. */
  public static ExactSum fromBytes(byte[] bytes) {
    ExactSum sum = new ExactSum();
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    sum.notFinite = buffer.getDouble();
    buffer.asLongBuffer().get(sum.digits);
    return sum;
  }

  private void carry() {
    for (int i = 0; i < DIGITS - 1; i++) {
      digits[i + 1] += digits[i] >> 32;
      digits[i] &= 0xFFFFFFFFL;
    }
    termsSinceCarry = 0;
  }

  /** Returns the nearest double. */
  public double value() {
    return notFinite != 0 ? notFinite : nearest(total(), UNIT);
  }

  /** Returns about the square root, and no less. */
  double root() {
    BigInteger total = total();
    if (notFinite != 0 || total.signum() == 0) {
      return notFinite;
    }
    return Math.nextUp(nearest(total.sqrt().add(BigInteger.ONE), UNIT / 2));
  }

  private BigInteger total() {
    BigInteger total = BigInteger.ZERO;
    for (int i = DIGITS - 1; i >= 0; i--) {
      total = total.shiftLeft(32).add(BigInteger.valueOf(digits[i]));
    }
    return total;
  }

  /** Returns {@code integer / 2^unit}, rounded once. */
  private static double nearest(BigInteger integer, int unit) {
    BigInteger magnitude = integer.abs();
    int dropped = Math.max(0, magnitude.bitLength() - 62);
    long top = magnitude.shiftRight(dropped).longValue();
    // A 1 at the bottom stands for all dropped bits, which is all that rounding needs of them.
    top |= top != 0 && magnitude.getLowestSetBit() < dropped ? 1 : 0;
    return integer.signum() * Math.scalb((double) top, dropped - unit);
  }
}
