package io.zfp4j.internal.kernel.rows;

import io.zfp4j.ScalarType;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.format.UncodableValueException;
import io.zfp4j.internal.kernel.BlockFloatingPoint;
import java.util.Arrays;
import java.util.function.Function;

/** Step 2 for a batch: {@link BlockFloatingPoint} as loops along rows, with a factor a lane. */
final class BatchFloatingPoint {
  private final BlockFormat format;
  private final BlockFloatingPoint conversion;
  private final long[][] rows;
  private final int[] exponents;
  private final long[] largest;
  private final double[] scales;
  private final boolean reversible;
  private final RowPass[] raise;
  private final RowPass[] toIntegers;
  private final RowPass[] toValues;

  /** The lanes of extreme or raw blocks. They are converted apart, and put back after each pass. */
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
    reversible = format.reversible();
    specialLanes = new int[capacity];
    specialResults = new long[4 * capacity];
    raise = new RowPass[rows.length / 2];
    Arrays.setAll(raise, i -> raise(largest, rows[2 * i], rows[2 * i + 1]));
    boolean isFloat = format.type() == ScalarType.FLOAT;
    toIntegers = overRows(isFloat ? this::floatsToIntegers : this::doublesToIntegers);
    toValues = overRows(isFloat ? this::integersToFloats : this::integersToDoubles);
  }

  /** Turns values into integers and sets each lane's exponent. */
  void toIntegers(int lanes) {
    Arrays.fill(largest, 0, lanes, 0);
    RowPass.run(raise, lanes);
    int special = 0;
    for (int lane = 0; lane < lanes; lane++) {
      int exponent = conversion.exponent(largest[lane]);
      if (reversible || conversion.isExtreme(exponent)) {
        exponent = unusualExponent(lane, exponent);
      }
      exponents[lane] = exponent;
      special = setScale(lane, conversion.forwardScale(exponent), special);
    }
    convertRows(lanes, special, true);
  }

  /** Returns the bits of each lane's largest magnitude, as {@link #toIntegers} found them. */
  long[] largest() {
    return largest;
  }

  private int unusualExponent(int lane, int exponent) {
    if (!conversion.isFinite(exponent) && !format.acceptsNonFinite()) {
      throw new UncodableValueException();
    }
    if (reversible) {
      return reversibleExponent(lane, exponent);
    }
    return largest[lane] == 0 ? BlockFloatingPoint.EMPTY : exponent;
  }

  /** Turns integers back into values. */
  void toValues(int lanes) {
    int special = 0;
    for (int lane = 0; lane < lanes; lane++) {
      special = setScale(lane, conversion.inverseScale(exponents[lane]), special);
    }
    convertRows(lanes, special, false);
  }

  /** Notes a lane's factor, or that it is special; returns how many lanes are special now. */
  private int setScale(int lane, double scale, int special) {
    int exponent = exponents[lane];
    if (!conversion.isExtreme(exponent)) {
      scales[lane] = scale;
      return special;
    }
    scales[lane] = 0;
    specialLanes[special] = lane;
    return exponent == BlockFloatingPoint.EMPTY ? special : special + 1;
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
    RowPass[] passes = forward ? toIntegers : toValues;
    if (special == 0) {
      RowPass.run(passes, lanes);
      return;
    }
    for (int pass = 0; pass < passes.length; pass++) {
      for (int i = 0; i < 4 * special; i++) {
        int lane = specialLanes[i >> 2];
        specialResults[i] =
            convertSpecial(rows[4 * pass + (i & 3)][lane], exponents[lane], forward);
      }
      if (special < lanes) {
        RowPass.run(passes, pass, pass + 1, lanes);
      }
      for (int i = 0; i < 4 * special; i++) {
        rows[4 * pass + (i & 3)][specialLanes[i >> 2]] = specialResults[i];
      }
    }
  }

  private long convertSpecial(long word, int exponent, boolean forward) {
    if (exponent == BlockFloatingPoint.RAW) {
      return conversion.flipNegative(word);
    }
    return forward ? conversion.toInteger(word, exponent) : conversion.toValue(word, exponent);
  }

  private RowPass[] overRows(Function<long[][], RowPass> pass) {
    RowPass[] passes = new RowPass[rows.length / 4];
    Arrays.setAll(passes, i -> pass.apply(RowPass.quad(rows, 4 * i, 1)));
    return passes;
  }

  /** Raises each lane's largest magnitude to those in two rows. */
  private static RowPass raise(long[] largest, long[] b, long[] c) {
    return new RowPass(new long[][] {largest, b, c, c}) {
      @Override
      void run(long[] largest, long[] b, long[] c, long[] unused, int lanes) {
        for (int i = 0; i < lanes; i++) {
          largest[i] =
              BlockFloatingPoint.max(
                  largest[i], BlockFloatingPoint.max(b[i] & Long.MAX_VALUE, c[i] & Long.MAX_VALUE));
        }
      }
    };
  }

  private RowPass doublesToIntegers(long[][] rows) {
    return new RowPass(rows) {
      @Override
      void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
        for (int i = 0; i < lanes; i++) {
          double scale = scales[i];
          a[i] = BlockFloatingPoint.doubleToInteger(a[i], scale);
          b[i] = BlockFloatingPoint.doubleToInteger(b[i], scale);
          c[i] = BlockFloatingPoint.doubleToInteger(c[i], scale);
          d[i] = BlockFloatingPoint.doubleToInteger(d[i], scale);
        }
      }
    };
  }

  private RowPass integersToDoubles(long[][] rows) {
    return new RowPass(rows) {
      @Override
      void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
        for (int i = 0; i < lanes; i++) {
          double scale = scales[i];
          a[i] = BlockFloatingPoint.integerToDouble(a[i], scale);
          b[i] = BlockFloatingPoint.integerToDouble(b[i], scale);
          c[i] = BlockFloatingPoint.integerToDouble(c[i], scale);
          d[i] = BlockFloatingPoint.integerToDouble(d[i], scale);
        }
      }
    };
  }

  private RowPass floatsToIntegers(long[][] rows) {
    return new RowPass(rows) {
      @Override
      void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
        for (int i = 0; i < lanes; i++) {
          float scale = (float) scales[i];
          a[i] = BlockFloatingPoint.floatToInteger(a[i], scale);
          b[i] = BlockFloatingPoint.floatToInteger(b[i], scale);
          c[i] = BlockFloatingPoint.floatToInteger(c[i], scale);
          d[i] = BlockFloatingPoint.floatToInteger(d[i], scale);
        }
      }
    };
  }

  private RowPass integersToFloats(long[][] rows) {
    return new RowPass(rows) {
      @Override
      void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
        for (int i = 0; i < lanes; i++) {
          float scale = (float) scales[i];
          a[i] = BlockFloatingPoint.integerToFloat(a[i], scale);
          b[i] = BlockFloatingPoint.integerToFloat(b[i], scale);
          c[i] = BlockFloatingPoint.integerToFloat(c[i], scale);
          d[i] = BlockFloatingPoint.integerToFloat(d[i], scale);
        }
      }
    };
  }
}
