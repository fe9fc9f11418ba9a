package io.zfp4j.internal.kernel;

import io.zfp4j.ScalarType;
import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.BlockFormat;

/**
 * Bounds the error of a block of floats or doubles from its bits alone. docs/errors.md has the
 * argument. Not thread-safe.
 */
public final class StoredBound {
  /** How much each of four coefficients moves values 0 and 3 of a line, and values 1 and 2. */
  private static final double[][] LIFT_WEIGHTS = {{1, 1.5, 1, 0.25}, {1, 0.5, 1, 1.25}};

  /** The relative error if integers overflowed: a decoded value is at most 4 times the largest. */
  private static final double WRAPPED = 5;

  /** The offsets of {@link NearestRounding} let at most this many more planes fit the budget. */
  private static final int MOST_PLANES_GAINED = 4;

  private final BlockFormat format;
  private final BlockKernel kernel;
  private final PlaneBudget budget;
  private final NearestRounding rounding;
  private final long negabinaryMask;
  private final long[] coefficients;

  /** {@code gains[i]} is the most that a value moves if coefficients i and later are off by 1. */
  private final double[] gains;

  private double largest;

  public StoredBound(BlockFormat format) {
    if (!format.type().isFloatingPoint()) {
      throw new IllegalArgumentException(
          "error bounds are for floats and doubles, not " + format.type());
    }
    this.format = format;
    kernel = new BlockKernel(format);
    budget = new PlaneBudget(format);
    rounding = new NearestRounding(format);
    negabinaryMask = Negabinary.MASK & format.valueMask();
    coefficients = new long[format.size()];
    gains = gains(format.rank());
    largest = format.reversible() && !format.lossless() ? Double.POSITIVE_INFINITY : 0;
  }

  private static double[] gains(int rank) {
    int[] order = CoefficientOrder.of(rank);
    double[] gains = new double[order.length + 1];
    for (int innerAxes = 0; innerAxes < 1 << rank; innerAxes++) {
      double sum = 0;
      for (int i = order.length - 1; i >= 0; i--) {
        double weight = 1;
        for (int axis = 0; axis < rank; axis++) {
          weight *= LIFT_WEIGHTS[innerAxes >> axis & 1][order[i] >> (2 * axis) & 3];
        }
        sum += weight;
        gains[i] = Math.max(gains[i], sum);
      }
    }
    return gains;
  }

  /** Returns whether {@link #add} is needed: a reversible mode's bound is known without it. */
  public boolean needsBlocks() {
    return !format.reversible();
  }

  /** Returns the bound for all blocks so far, given any tolerance that is strict. */
  public double largest(double strictTolerance) {
    return strictTolerance < largest ? strictTolerance : largest;
  }

  /** Raises the bound to cover the next block; returns false if the bits end before it does. */
  public boolean add(BitBuffer in) {
    int exponent = kernel.read(in, coefficients);
    if (exponent == BlockFloatingPoint.EMPTY) {
      // Zeros, or values too small for the tolerance to keep a plane of them.
      largest = Math.max(largest, Math.scalb(1.0, format.minExponent() - 2 * format.rank() - 2));
    } else {
      for (int i = 0; i < coefficients.length; i++) {
        budget.leads[i] = Long.numberOfLeadingZeros(coefficients[i]);
      }
      int whole = budget.fit(kernel.planes(exponent));
      if (bound(exponent, whole, gains[0] * coefficientError(MOST_PLANES_GAINED)) > largest) {
        largest = Math.max(largest, bound(exponent, whole, amplifiedError(whole)));
      }
    }
    return in.position() <= in.end();
  }

  /**
   * Returns the most that a coefficient is off, in units of the lowest whole plane, if it was
   * centred for this many planes fewer than it kept. The dropped digits make up to 2/3 of a unit.
   */
  private static double coefficientError(int planesGained) {
    return planesGained == 0 ? 0.75 : 2.0 / 3 + (1 << planesGained) / 6.0;
  }

  /**
   * Returns the most that a value is off, in the same units. A stream does not say whether it was
   * rounded, so this allows for every plain code that centring could have turned into this one.
   */
  private double amplifiedError(int whole) {
    for (int gained = Math.min(whole, MOST_PLANES_GAINED); gained > 0; gained--) {
      int planes = whole - gained;
      long unknown = 1L << (Long.SIZE - whole);
      long one = rounding.offset(planes);
      long other = rounding.offset(planes + 1);
      for (int i = 0; i < coefficients.length; i++) {
        long value = Negabinary.decode(coefficients[i], negabinaryMask);
        budget.leads[i] =
            Math.min(
                lead(value - unknown - Math.max(one, other)),
                lead(value + unknown - Math.min(one, other)));
      }
      int fit = planes < 2 ? -1 : budget.fitAtLeast(planes + 1);
      if (fit <= planes) {
        // So many coefficients were centred for one plane more.
        int further =
            fit < planes ? 0 : Math.max(0, Math.min(coefficients.length, budget.left - 2));
        double lesser = coefficientError(gained - 1);
        return gains[0] * lesser + gains[further] * (coefficientError(gained) - lesser);
      }
    }
    return gains[0] * coefficientError(0);
  }

  /** Returns the plane of a value's first 1, which never grows with the magnitude. */
  private int lead(long value) {
    return Long.numberOfLeadingZeros(Negabinary.encode(value, negabinaryMask));
  }

  private double bound(int exponent, int whole, double amplifiedError) {
    double guessedOne = Math.pow(1.5, format.rank()) / 6;
    double roundOff = gains[0] * (2 * format.rank() + 1) + 1;
    double relative =
        Math.scalb(amplifiedError + guessedOne, 2 - whole)
            + Math.scalb(roundOff, 2 - format.width());
    boolean isFloat = format.type() == ScalarType.FLOAT;
    double rounded = relative < 0.5 ? 1.000001 * relative + (isFloat ? 0x1p-24 : 0x1p-53) : WRAPPED;
    return Math.nextUp(
        Math.scalb(rounded, exponent) + (isFloat ? Float.MIN_VALUE : Double.MIN_VALUE));
  }
}
