package io.zfp4j.internal.kernel;

import io.zfp4j.ScalarType;
import io.zfp4j.internal.format.BlockFormat;
import java.util.Arrays;

/**
 * Step 2, block floating point: a block's values become integers that share one exponent. If the
 * largest float is 3, the exponent is 2, and all are multiplied by 2^(30 - 2).
 *
 * <p>Near either end of the type's range that factor, or the product, would not be finite. Such
 * <em>extreme</em> blocks go value by value through {@link #toInteger} and {@link #toValue}.
 */
public final class BlockFloatingPoint {
  /** Stands for the exponent of a block that codes no values. */
  public static final int EMPTY = Integer.MIN_VALUE;

  /** Stands for the exponent of a reversible block that codes its IEEE bits as integers. */
  public static final int RAW = Integer.MAX_VALUE;

  private final BlockFormat format;
  private final boolean isFloat;
  private final int fractionBits;
  private final int bias;
  private final int exponentShift;
  private final long valueMask;

  public BlockFloatingPoint(BlockFormat format) {
    this.format = format;
    isFloat = format.type() == ScalarType.FLOAT;
    fractionBits = format.width() - 2;
    bias = format.exponentBias();
    exponentShift = Long.SIZE - 1 - format.exponentBits();
    valueMask = format.valueMask();
  }

  /** Returns the IEEE bits of the largest magnitude, which order as the magnitudes do. */
  public static long largest(long[] block) {
    long even = 0;
    long odd = 0;
    for (int i = 0; i < block.length; i += 2) {
      even = max(even, block[i] & Long.MAX_VALUE);
      odd = max(odd, block[i + 1] & Long.MAX_VALUE);
    }
    return max(even, odd);
  }

  /**
   * The greater of two magnitudes. Unlike {@code Math.max} on longs, it has no branch on JDK 17.
   */
  private static long max(long a, long b) {
    return a ^ ((a ^ b) & ((a - b) >> 63));
  }

  /** Returns e with 2^(e-1) &le; largest &lt; 2^e, raised to the smallest normal exponent. */
  public int exponent(long largest) {
    return (int) (largest >>> exponentShift) - bias + 1;
  }

  public boolean isFinite(int exponent) {
    return exponent <= bias + 1;
  }

  /** Returns whether the values are so tiny that the factor to integers overflows their type. */
  public boolean scaleOverflows(int exponent) {
    return fractionBits - exponent > bias;
  }

  public boolean isExtreme(int exponent) {
    return exponent <= fractionBits - bias || exponent >= bias;
  }

  /** Returns the factor from values to integers, for an exponent that is not extreme. */
  public double forwardScale(int exponent) {
    return powerOfTwo(fractionBits - exponent);
  }

  /** Returns the factor from integers to values, for an exponent that is not extreme. */
  public double inverseScale(int exponent) {
    return powerOfTwo(exponent - fractionBits);
  }

  private static double powerOfTwo(int exponent) {
    return Double.longBitsToDouble((long) (exponent + Double.MAX_EXPONENT) << 52);
  }

  /** Converts one value, at any exponent. */
  public long toInteger(long bits, int exponent) {
    long integer = (long) Math.scalb(format.toDouble(bits), fractionBits - exponent);
    return isFloat ? integer << Integer.SIZE : integer;
  }

  /** Converts one integer back, at any exponent. The result is finite. */
  public long toValue(long integer, int exponent) {
    double rounded = isFloat ? (double) (float) (integer >> Integer.SIZE) : (double) integer;
    double limit = isFloat ? Float.MAX_VALUE : Double.MAX_VALUE;
    double value = Math.scalb(rounded, exponent - fractionBits);
    return format.toBits(Math.max(-limit, Math.min(limit, value)));
  }

  /** Inverts all but the sign of a negative value, so that IEEE bits sort as integers; or back. */
  public long flipNegative(long bits) {
    return bits ^ (((bits >> 63) >>> 1) & valueMask);
  }

  /** Converts one block in place. */
  public void toIntegers(long[] block, int exponent) {
    if (exponent == RAW || isExtreme(exponent)) {
      for (int i = 0; i < block.length; i++) {
        block[i] = exponent == RAW ? flipNegative(block[i]) : toInteger(block[i], exponent);
      }
      return;
    }
    double scale = forwardScale(exponent);
    if (isFloat) {
      for (int i = 0; i < block.length; i++) {
        block[i] = floatToInteger(block[i], (float) scale);
      }
    } else {
      for (int i = 0; i < block.length; i++) {
        block[i] = doubleToInteger(block[i], scale);
      }
    }
  }

  /** Converts one block back in place. */
  public void toValues(long[] block, int exponent) {
    if (exponent == RAW || isExtreme(exponent)) {
      for (int i = 0; i < block.length; i++) {
        block[i] = exponent == RAW ? flipNegative(block[i]) : toValue(block[i], exponent);
      }
      return;
    }
    double scale = inverseScale(exponent);
    if (isFloat) {
      for (int i = 0; i < block.length; i++) {
        block[i] = integerToFloat(block[i], (float) scale);
      }
    } else {
      for (int i = 0; i < block.length; i++) {
        block[i] = integerToDouble(block[i], scale);
      }
    }
  }

  /** Returns the exponent if every value comes back exactly from its integer, else {@link #RAW}. */
  public int reversibleExponent(long[] block) {
    long largest = largest(block);
    int exponent = exponent(largest);
    if (!isFinite(exponent) || scaleOverflows(exponent)) {
      return largest == 0 && Arrays.stream(block).allMatch(bits -> bits == 0) ? EMPTY : RAW;
    }
    double forward = forwardScale(exponent);
    double inverse = 1 / forward;
    for (long bits : block) {
      if (!survives(bits, forward, inverse)) {
        return RAW;
      }
    }
    return exponent;
  }

  /** Returns whether a value comes back bit for bit from its integer. */
  private boolean survives(long bits, double forward, double inverse) {
    return isFloat
        ? integerToFloat(floatToInteger(bits, (float) forward), (float) inverse) == bits
        : integerToDouble(doubleToInteger(bits, forward), inverse) == bits;
  }

  private static long doubleToInteger(long bits, double scale) {
    return (long) (Double.longBitsToDouble(bits) * scale);
  }

  private static long integerToDouble(long integer, double scale) {
    return Double.doubleToRawLongBits((double) integer * scale);
  }

  private static long floatToInteger(long bits, float scale) {
    return (long) (int) (Float.intBitsToFloat((int) (bits >>> Integer.SIZE)) * scale)
        << Integer.SIZE;
  }

  private static long integerToFloat(long integer, float scale) {
    return (long) Float.floatToRawIntBits((float) (int) (integer >> Integer.SIZE) * scale)
        << Integer.SIZE;
  }
}
