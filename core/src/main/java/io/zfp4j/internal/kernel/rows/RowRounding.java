package io.zfp4j.internal.kernel.rows;

import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.kernel.BlockFloatingPoint;
import io.zfp4j.internal.kernel.BlockFrame;
import io.zfp4j.internal.kernel.CoefficientOrder;
import io.zfp4j.internal.kernel.NearestRounding;
import io.zfp4j.internal.kernel.Negabinary;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * {@link NearestRounding} for a batch. It compares the plain and the centred coefficients without
 * coding either: {@link RowBudget} says which bits would fit, and the rest are masked off.
 */
public final class RowRounding {
  private final BlockFormat format;
  private final NearestRounding rule;
  private final BlockFloatingPoint conversion;
  private final BlockFrame frame;
  private final RowBudget budget;
  private final long negabinaryMask;
  private final int[] order;
  private final int[] exponents;
  private final @Nullable FloatingRows floating;

  // Rows by position in the block: the kernel's own, the values if they are integers, and the two
  // trials' coefficients.
  private final long[][] rows;
  private final long[][] values;
  private final long[][] centred;
  private final long[][] trial;
  private final RowPass64[] inverse;

  // In each lane, coefficients from number `splits` on get the offset or mask `usual`. Those before
  // it keep one more plane, and get `usual ^ before`.
  private final long[] usual;
  private final long[] before;
  private final long[] splits;

  // For each lane: the plain code's whole planes, how many coefficients it takes one plane further,
  // and the 1 that a decoder adds if the budget ends inside a run.
  private final int[] wholePlanes;
  private final int[] estimates;
  private final long[] guesses;

  private final double[] errors;
  private final double[] nextErrors;
  private final double[][] squares;
  private final double[][] largest;
  private final long[] block;
  private final long[] decoded;

  RowRounding(BlockFormat format, long[][] rows, int[] exponents, @Nullable FloatingRows floating) {
    this.floating = floating;
    this.format = format;
    this.rows = rows;
    this.exponents = exponents;
    int lanes = exponents.length;
    rule = new NearestRounding(format);
    conversion = new BlockFloatingPoint(format);
    frame = new BlockFrame(format);
    budget = new RowBudget(format, lanes);
    negabinaryMask = Negabinary.MASK & format.valueMask();
    order = CoefficientOrder.of(format.rank());
    values = new long[floating == null ? rows.length : 0][lanes];
    centred = new long[rows.length][lanes];
    trial = new long[rows.length][lanes];
    inverse = RowTransform64.inverse(format, trial);

    usual = new long[lanes];
    before = new long[lanes];
    splits = new long[lanes];
    wholePlanes = new int[lanes];
    estimates = new int[lanes];
    guesses = new long[lanes];
    errors = new double[lanes];
    nextErrors = new double[lanes];
    squares = new double[2][lanes];
    largest = new double[2][lanes];
    block = new long[rows.length];
    decoded = new long[rows.length];
  }

  /** Returns no less than the bytes that each lane adds to a kernel. */
  public static long laneBytes(BlockFormat format) {
    return format.size()
            * ((format.type().isFloatingPoint() ? 2L : 3L) * Long.BYTES + Integer.BYTES)
        + 128;
  }

  /** Copies the kernel's integers before it overwrites them, to measure errors against. */
  void keepIntegers(int lanes) {
    for (int i = 0; i < values.length; i++) {
      System.arraycopy(rows[i], 0, values[i], 0, lanes);
    }
  }

  /** Replaces the coefficients in the kernel's rows by the centred ones, where those are better. */
  void round(int lanes, int[] fills) {
    for (int lane = 0; lane < lanes; lane++) {
      budget.wanted[lane] = frame.planes(exponents[lane], 0);
    }
    measure(rows, 0, lanes, fills);
    for (int lane = 0; lane < lanes; lane++) {
      usual[lane] = rule.offset(wholePlanes[lane]);
      before[lane] = usual[lane] ^ rule.offset(wholePlanes[lane] + 1);
      splits[lane] = estimates[lane];
    }
    for (int i = 0; i < order.length; i++) {
      centre(rows[order[i]], centred[order[i]], i, lanes);
    }
    measure(centred, 1, lanes, fills);
    for (int lane = 0; lane < lanes; lane++) {
      NearestRounding.Errors plain = new NearestRounding.Errors(squares[0][lane], largest[0][lane]);
      NearestRounding.Errors other = new NearestRounding.Errors(squares[1][lane], largest[1][lane]);
      usual[lane] =
          rule.prefersCentred(
                  plain,
                  other,
                  exponents[lane],
                  wholePlanes[lane],
                  floating == null ? 0 : floating.largest(lane))
              ? -1
              : 0;
    }
    for (int i = 0; i < rows.length; i++) {
      choose(rows[i], centred[i], lanes);
    }
  }

  private void centre(long[] from, long[] into, long place, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      long offset = usual[lane] ^ (before[lane] & ((place - splits[lane]) >> 63));
      into[lane] = ((from[lane] ^ negabinaryMask) + offset) ^ negabinaryMask;
    }
  }

  private void choose(long[] plain, long[] other, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      plain[lane] ^= (plain[lane] ^ other[lane]) & usual[lane];
    }
  }

  /** Finds the errors that some coefficients would decode with. */
  private void measure(long[][] coefficients, int which, int lanes, int[] fills) {
    long[][] ordered = new long[order.length][];
    Arrays.setAll(ordered, i -> coefficients[order[i]]);
    budget.fit(ordered, lanes);
    for (int lane = 0; lane < lanes; lane++) {
      findCut(lane, which == 0);
    }
    for (int i = 0; i < order.length; i++) {
      truncate(ordered[i], trial[order[i]], i, lanes);
    }
    for (int lane = 0; lane < lanes; lane++) {
      trial[order[Math.max(0, (int) splits[lane] - 1)]][lane] |= guesses[lane];
    }
    RowPass64.run(inverse, lanes);
    Arrays.fill(squares[which], 0, lanes, 0);
    Arrays.fill(largest[which], 0, lanes, 0);
    for (int i = 0; floating != null && i < rows.length; i += 2) {
      floating.subtract(trial[i], i, errors, lanes);
      floating.subtract(trial[i + 1], i + 1, nextErrors, lanes);
      addSquares(errors, nextErrors, squares[which], lanes);
      raise(errors, nextErrors, largest[which], lanes);
    }
    double unit = Math.scalb(1.0, 2 - format.width());
    for (int lane = 0; lane < lanes; lane++) {
      squares[which][lane] *= unit * unit;
      largest[which][lane] *= unit;
    }
    for (int lane = 0; lane < lanes; lane++) {
      if (floating == null
          || fills[lane] != Blocks.FULL
          || Math.abs(exponents[lane]) > format.exponentBias() / 2) {
        measureWithCare(lane, which, fills[lane]);
      }
    }
  }

  private void findCut(int lane, boolean plain) {
    int whole = budget.whole[lane];
    int endsWithOne = budget.endsWithOne(lane);
    if (plain) {
      wholePlanes[lane] = whole;
      estimates[lane] = budget.estimate(lane, endsWithOne);
    }
    usual[lane] = -1L << -whole & -whole >> 31;
    before[lane] = Long.MIN_VALUE >>> whole;
    splits[lane] = budget.reached(lane);
    guesses[lane] = before[lane] & -endsWithOne;
  }

  private void truncate(long[] from, long[] into, long place, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      into[lane] = from[lane] & (usual[lane] ^ (before[lane] & ((place - splits[lane]) >> 63)));
    }
  }

  private static void addSquares(double[] a, double[] b, double[] sums, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      sums[lane] = sums[lane] + a[lane] * a[lane] + b[lane] * b[lane];
    }
  }

  private static void raise(double[] a, double[] b, double[] maxima, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      maxima[lane] = Math.max(maxima[lane], Math.max(Math.abs(a[lane]), Math.abs(b[lane])));
    }
  }

  private void measureWithCare(int lane, int which, int fill) {
    for (int i = 0; i < rows.length; i++) {
      block[i] = floating == null ? values[i][lane] : 0;
      decoded[i] = trial[i][lane];
    }
    if (floating != null) {
      floating.take(lane, block);
    }
    if (floating != null && exponents[lane] != BlockFloatingPoint.EMPTY) {
      conversion.toValues(decoded, exponents[lane]);
    }
    NearestRounding.Errors found = rule.errors(block, decoded, exponents[lane], fill);
    squares[which][lane] = found.squares();
    largest[which][lane] = found.largest();
  }
}
