package io.zfp4j.internal.kernel;

import io.zfp4j.bounds.ErrorBounds;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Blocks;
import java.util.Arrays;

/**
 * The rule by which coefficients are rounded to nearest in a way that any zfp decoder reads. It
 * decides users' bits, so {@code RowRounding} and {@link BlockRounding} both follow it exactly.
 *
 * <p>Dropping the low k digits of a negabinary number takes off, on average, a sixth of 2^k:
 * negative for even k, positive for odd k. Adding that first centres the error. In fixed rate the
 * offsets can move the point where the budget runs out, so both codes are decoded, and the plain
 * one is kept if it is clearly better.
 */
public final class NearestRounding {
  /** Picking the plain code whenever it is slightly better would let some of its bias back in. */
  private static final double LEEWAY = 1.3;

  /** The sum of squares and the largest of a block's errors, over 2^exponent, padding apart. */
  public record Errors(double squares, double largest) {}

  private final BlockFormat format;
  private final boolean floating;
  private final long[] offsets = new long[Long.SIZE + 2];
  private final double[] bounds = new double[Long.SIZE + 1];

  public NearestRounding(BlockFormat format) {
    this.format = format;
    floating = format.type().isFloatingPoint();
    if (floating) {
      Arrays.setAll(
          bounds, planes -> ErrorBounds.blockRelative(format.type(), format.rank(), planes));
    }
    for (int kept = 2; kept <= format.width() - 2; kept++) {
      int dropped = format.width() - kept;
      long sixth = (1L << dropped) / 6;
      offsets[kept] = (dropped % 2 == 0 ? -sixth : sixth) << (Long.SIZE - format.width());
    }
  }

  /** Returns what centres the error of a top-aligned coefficient that keeps this many planes. */
  public long offset(int keptPlanes) {
    return offsets[keptPlanes];
  }

  static double scale(int exponent) {
    return Math.scalb(1.0, -Math.max(-1000, Math.min(1000, exponent)));
  }

  public Errors errors(long[] block, long[] decoded, int exponent, int fill) {
    double scale = scale(exponent);
    double squares = 0;
    double largest = 0;
    for (int i = 0; i < block.length; i++) {
      if (Blocks.source(fill, i) == i) {
        double error =
            floating
                ? Math.abs(format.toDouble(decoded[i]) * scale - format.toDouble(block[i]) * scale)
                : Math.abs((double) ((decoded[i] >> 1) - (block[i] >> 1)));
        squares += error * error;
        largest = error > largest ? error : largest;
      }
    }
    return new Errors(squares, largest);
  }

  /**
   * Returns whether the centred code is kept.
   *
   * @param wholePlanes how many planes of the plain code fit the budget whole
   * @param largestValue the bits of the block's largest magnitude
   */
  public boolean prefersCentred(
      Errors plain, Errors centred, int exponent, int wholePlanes, long largestValue) {
    return centred.squares <= LEEWAY * plain.squares
        && (centred.largest <= plain.largest
            || !floating
            || centred.largest <= promised(exponent, wholePlanes, largestValue));
  }

  /** Returns the largest error, over 2^exponent, that both the bound and the tolerance allow. */
  private double promised(int exponent, int wholePlanes, long largestValue) {
    double largest = format.toDouble(largestValue) * scale(exponent);
    double bound = bounds[wholePlanes] * largest;
    return format.minExponent() == BlockFormat.MIN_EXPONENT
        ? bound
        : Math.min(bound, Math.scalb(scale(exponent), format.minExponent()));
  }
}
