package io.zfp4j.internal.kernel.rows;

import io.zfp4j.internal.format.BlockFormat;
import java.util.Arrays;

/**
 * Finds where each block's bits run out, as {@code PlaneBudget} does, but without branches.
 *
 * <p>A coefficient costs a bit in every plane from the one that makes it significant, and a test
 * bit if a run ends at it. Each plane has one bit more: its first test bit. So the cost of any
 * number of planes is a sum over rows, and bisection finds the most that fit.
 */
final class RowBudget {
  /** For the caller to fill: the planes that each lane would keep if they all fit. */
  final int[] wanted;

  /** The planes that fit whole. */
  final int[] whole;

  private final int bits;
  private final int firstStep;

  /** By coefficient: 2p if a run of plane p ends at it, and 2p + 1 if that run only passes it. */
  private final int[][] passed;

  private final int[] tried;
  private final int[] sums;
  private final int[] left;

  RowBudget(BlockFormat format, int lanes) {
    bits = format.maxBits() - format.headerBits();
    firstStep = Integer.highestOneBit(Math.max(1, Math.min(format.width(), bits)));
    passed = new int[format.size()][lanes];
    wanted = new int[lanes];
    whole = new int[lanes];

    tried = new int[lanes];
    sums = new int[lanes];
    left = new int[lanes];
  }

  /** Finds where the bits of these negabinary coefficients, in coding order, run out. */
  void fit(long[][] coefficients, int lanes) {
    for (int i = passed.length - 1; i >= 0; i--) {
      findFirstOnes(coefficients[i], passed[i], lanes);
      if (i + 1 < passed.length) {
        joinRuns(passed[i], passed[i + 1], lanes);
      }
    }
    Arrays.fill(whole, 0, lanes, 0);
    Arrays.fill(left, 0, lanes, bits);
    for (int step = firstStep; step > 0; step /= 2) {
      propose(step, lanes);
      for (int i = 0; i < passed.length - 1; i++) {
        addCost(passed[i], tried, sums, lanes);
      }
      accept(whole, left, tried, sums, bits, lanes);
    }
    for (int lane = 0; lane < lanes; lane++) {
      tried[lane] = 2 * whole[lane];
      left[lane] = (left[lane] & (whole[lane] - wanted[lane]) >> 31) - 1;
      sums[lane] = 0;
    }
    for (int[] row : passed) {
      countReached(left, sums, lanes);
      spend(row, tried, left, lanes);
    }
  }

  /** This is apart from {@link #joinRuns} so that the JIT can vectorize that. */
  private static void findFirstOnes(long[] coefficients, int[] twicePlanes, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      twicePlanes[lane] = 2 * Long.numberOfLeadingZeros(coefficients[lane]);
    }
  }

  /** A run that reaches the next coefficient in an earlier plane passes this one. */
  private static void joinRuns(int[] passed, int[] ofNext, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      int earlier = (ofNext[lane] | 1) - passed[lane];
      passed[lane] += earlier & earlier >> 31;
    }
  }

  private void propose(int step, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      int excess = whole[lane] + step - wanted[lane];
      sums[lane] = wanted[lane] + (excess & excess >> 31);
      tried[lane] = sums[lane] << 1;
    }
  }

  private static void addCost(int[] passed, int[] twicePlanes, int[] costs, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      int before = passed[lane] - twicePlanes[lane];
      costs[lane] += (2 - before) >> 1 & before >> 31;
    }
  }

  private static void accept(
      int[] whole, int[] left, int[] twicePlanes, int[] costs, int bits, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      int rest = bits - costs[lane];
      int fails = rest >> 31;
      int planes = twicePlanes[lane] >> 1;
      whole[lane] = planes ^ ((planes ^ whole[lane]) & fails);
      left[lane] = rest ^ ((rest ^ left[lane]) & fails);
    }
  }

  /** Adds 2 if a lane has bits left after this coefficient's, and 1 if that was its last. */
  private static void countReached(int[] left, int[] counts, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      counts[lane] += ((-1 - left[lane]) >>> 31) + (-left[lane] >>> 31);
    }
  }

  private static void spend(int[] passed, int[] twicePlanes, int[] left, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      left[lane] += (((passed[lane] ^ twicePlanes[lane]) - 1) >> 31) - 1;
    }
  }

  /** Returns how many coefficients get their bit of the cut plane, as the decoder reads it. */
  int reached(int lane) {
    return (sums[lane] + 1) >> 1;
  }

  /** Returns 1 if the cut falls in a run, which the decoder then ends with a 1; otherwise 0. */
  int endsWithOne(int lane) {
    int last = reached(lane) - 1;
    return (~last & (tried[lane] - 1 - passed[last & (passed.length - 1)][lane])) >>> 31;
  }

  /** Returns what {@code PlaneBudget.estimateCutPlane} would. */
  int estimate(int lane, int endsWithOne) {
    return reached(lane) - (sums[lane] & endsWithOne);
  }
}
