package io.zfp4j.internal.block;

import java.util.Arrays;

/**
 * {@link BlockFloatingPoint} for a batch, which has a row for each position and a block in each
 * lane.
 */
final class BatchFloatingPoint {
  private final BlockFormat format;
  private final BlockFloatingPoint conversion;
  private final long[][] rows;
  private final int[] exponents;
  private final long[] largest;
  private final double[] scales;
  private final float[] floatScales;

  /** The lanes that a factor cannot convert, and their results while the row loops run. */
  private final int[] specialLanes;

  private final long[] specialResults;

  BatchFloatingPoint(BlockFormat format, long[][] rows, int[] exponents) {
    this.format = format;
    this.rows = rows;
    this.exponents = exponents;
    conversion = new BlockFloatingPoint(format);
    int capacity = exponents.length;
    largest = new long[capacity];
    scales = new double[capacity];
    floatScales = new float[capacity];
    specialLanes = new int[capacity];
    specialResults = new long[capacity];
  }

  /** Turns values into integers and sets each lane's exponent. */
  void toIntegers(int lanes) {
    Arrays.fill(largest, 0, lanes, 0);
    for (int i = 0; i < rows.length; i += 2) {
      BlockFloatingPoint.raise(largest, rows[i], rows[i + 1], lanes);
    }
    boolean reversible = format.reversible();
    boolean refuseNonFinite = !format.acceptsNonFinite();
    int special = 0;
    for (int lane = 0; lane < lanes; lane++) {
      int exponent = conversion.exponent(largest[lane]);
      if (refuseNonFinite && !conversion.isFinite(exponent)) {
        throw new UncodableValueException();
      }
      if (reversible) {
        exponent = reversibleExponent(lane, exponent);
      } else if (largest[lane] == 0) {
        exponent = BlockFloatingPoint.EMPTY;
      }
      exponents[lane] = exponent;
      if (exponent == BlockFloatingPoint.EMPTY) {
        setScale(lane, 0);
      } else if (conversion.isExtreme(exponent)) {
        setScale(lane, 0);
        specialLanes[special++] = lane;
      } else {
        setScale(lane, conversion.forwardScale(exponent));
      }
    }
    convertRows(lanes, special, true);
  }

  /** Turns integers back into values. */
  void toValues(int lanes) {
    int special = 0;
    for (int lane = 0; lane < lanes; lane++) {
      int exponent = exponents[lane];
      if (exponent == BlockFloatingPoint.EMPTY) {
        setScale(lane, 0);
      } else if (conversion.isExtreme(exponent)) {
        setScale(lane, 0);
        specialLanes[special++] = lane;
      } else {
        setScale(lane, conversion.inverseScale(exponent));
      }
    }
    convertRows(lanes, special, false);
  }

  private void setScale(int lane, double scale) {
    scales[lane] = scale;
    floatScales[lane] = (float) scale;
  }

  private int reversibleExponent(int lane, int exponent) {
    if (!conversion.isFinite(exponent) || conversion.scaleOverflows(exponent)) {
      for (long[] row : rows) {
        if (row[lane] != 0) {
          return BlockFloatingPoint.RAW;
        }
      }
      return BlockFloatingPoint.EMPTY;
    }
    double forward = conversion.forwardScale(exponent);
    double inverse = 1 / forward;
    for (long[] row : rows) {
      if (!conversion.survives(row[lane], forward, inverse)) {
        return BlockFloatingPoint.RAW;
      }
    }
    return exponent;
  }

  private void convertRows(int lanes, int special, boolean forward) {
    for (long[] row : rows) {
      for (int i = 0; i < special; i++) {
        int lane = specialLanes[i];
        specialResults[i] = convertSpecial(row[lane], exponents[lane], forward);
      }
      if (forward) {
        conversion.toIntegers(row, scales, floatScales, lanes);
      } else {
        conversion.toValues(row, scales, floatScales, lanes);
      }
      for (int i = 0; i < special; i++) {
        row[specialLanes[i]] = specialResults[i];
      }
    }
  }

  private long convertSpecial(long word, int exponent, boolean forward) {
    if (exponent == BlockFloatingPoint.RAW) {
      return conversion.flipNegative(word);
    }
    return forward ? conversion.toInteger(word, exponent) : conversion.toValue(word, exponent);
  }
}
