package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.BlockFormat;

/**
 * Finds where a lossy block's bits run out, without coding it. What a plane costs depends only on
 * each coefficient's <em>lead</em>, the plane of its first 1. Not thread-safe.
 */
public final class PlaneBudget {
  /** For the caller to fill, in coding order: the leading zeros of the negabinary coefficients. */
  public final int[] leads;

  private final int size;
  private final int bits;

  /** By plane: the first coefficient that it makes significant; above bit 16, the runs to come. */
  private final int[] starts = new int[Long.SIZE + 1];

  // The planes that fit whole; and after them, the bits left and the significant coefficients.
  int whole;
  int left;
  int significant;

  /** Whether the next plane was wanted, and so is cut. */
  boolean cut;

  public PlaneBudget(BlockFormat format) {
    size = format.size();
    bits = format.maxBits() - format.headerBits();
    leads = new int[size];
  }

  /** Returns how many of the wanted planes fit whole. */
  public int fit(int wanted) {
    return fit(wanted, bits, false);
  }

  /** Returns a lower bound on {@link #fit} that holds even if leads grow; perhaps -1. */
  public int fitAtLeast(int wanted) {
    int ones = 0;
    for (int lead : leads) {
      ones += lead < wanted ? 1 : 0;
    }
    // Any coefficient that has a 1 might end a run, which costs a test bit.
    return ones > bits ? -1 : fit(wanted, bits - ones, true);
  }

  private int fit(int wanted, int budget, boolean onesArePaid) {
    long planesWithRuns = 0;
    int ones = 0;
    for (int i = size - 1, first = Long.SIZE; i >= 0; i--) {
      int lead = leads[i];
      int later = (first - lead) >> 31;
      ones += 1 + later;
      first = lead ^ ((lead ^ first) & later);
      starts[first] = ones << 16 | i;
      planesWithRuns |= 1L << first & (first - Long.SIZE) >> 31;
    }
    left = budget;
    significant = 0;
    whole = 0;
    // Between two planes that have runs, all cost the same.
    for (long rest = planesWithRuns; ; rest &= rest - 1) {
      int plane = Math.min(wanted, Long.numberOfTrailingZeros(rest));
      int each = Math.min(size, significant + 1);
      if ((plane - whole) * each > left) {
        whole += left / each;
        left %= each;
        break;
      }
      left -= (plane - whole) * each;
      whole = plane;
      if (plane == wanted) {
        break;
      }
      int nextPlane = Long.numberOfTrailingZeros(rest & (rest - 1));
      int next = nextPlane < Long.SIZE || leads[size - 1] == Long.SIZE ? starts[nextPlane] : size;
      int after = next & 0xFFFF;
      int cost =
          onesArePaid
              ? after + 1
              : after + 1 + (starts[plane] >> 16) - (next >> 16) - (after == size ? 2 : 0);
      if (cost > left) {
        break;
      }
      left -= cost;
      significant = after;
      whole++;
    }
    cut = whole < wanted;
    return whole;
  }

  /** Estimates how many coefficients get their bit of the plane in which the budget ends. */
  int estimateCutPlane() {
    if (!cut || left <= significant) {
      return cut ? left : 0;
    }
    int i = significant;
    for (int unread = left - significant - 2; i < size && unread >= 0; i++) {
      unread -= leads[i] == whole ? 2 : 1;
    }
    return i;
  }
}
