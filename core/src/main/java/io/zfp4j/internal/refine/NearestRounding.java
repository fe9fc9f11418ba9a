package io.zfp4j.internal.refine;

import io.zfp4j.internal.block.BitBuffer;
import io.zfp4j.internal.block.BlockCoder;
import io.zfp4j.internal.block.BlockFormat;
import io.zfp4j.internal.block.Negabinary;
import io.zfp4j.internal.partition.Partition;
import java.util.Arrays;

/**
 * Rounds coefficients to nearest in a way that any zfp decoder reads.
 *
 * <p>Dropping the low k digits of a negabinary number takes off, on average, a sixth of 2^k:
 * negative for even k, positive for odd k. Adding that first centres the error. In fixed rate the
 * offsets can move the point where the budget runs out, so both codes are decoded and the better
 * one is kept.
 */
final class NearestRounding {
  private final BlockFormat format;
  private final BlockCoder coder;
  private final long[] plain;
  private final long[] centred;
  private final long[] decoded;
  private final BitBuffer plainBits = new BitBuffer();
  private final BitBuffer centredBits = new BitBuffer();

  /** For each plane, how many coefficients its runs pass, and how many of those have a 1. */
  private final int[] passed = new int[Long.SIZE + 1];

  private final int[] ones = new int[Long.SIZE + 1];

  private double largestError;

  NearestRounding(BlockFormat format, BlockCoder coder) {
    this.format = format;
    this.coder = coder;
    plain = new long[format.size()];
    centred = new long[format.size()];
    decoded = new long[format.size()];
  }

  void encode(long[] block, int fill, BitBuffer out) {
    int exponent = coder.toCoefficients(block, plain);
    centre(coder.planes(exponent));
    double plainSquares = trial(exponent, plain, plainBits, block, fill);
    double plainLargest = largestError;
    double centredSquares = trial(exponent, centred, centredBits, block, fill);
    // Never a larger worst error, so every bound that holds for truncation holds here.
    boolean better = centredSquares < plainSquares && largestError <= plainLargest;
    BitBuffer kept = better ? centredBits : plainBits;
    out.append(kept.words(), 0, kept.end());
  }

  /** Finds each coefficient's last kept plane by counting the bits that the planes take. */
  private void centre(int planes) {
    int size = plain.length;
    Arrays.fill(passed, 0);
    Arrays.fill(ones, 0);
    for (int i = size - 1, first = Long.SIZE; i >= 0; i--) {
      int leading = Long.numberOfLeadingZeros(plain[i]);
      first = Math.min(first, leading);
      passed[first]++;
      ones[first] += leading == first ? 1 : 0;
    }
    int budget = format.maxBits() - format.headerBits();
    int significant = 0;
    int whole = 0;
    for (; whole < planes; whole++) {
      int after = significant + passed[whole];
      int cost = after + (significant < size ? 1 + ones[whole] - (after == size ? 2 : 0) : 0);
      if (cost > budget) {
        break;
      }
      budget -= cost;
      significant = after;
    }
    long mask = Negabinary.MASK & format.valueMask();
    for (int i = 0; i < size; i++) {
      budget -= i == significant ? 2 : 1;
      int kept = whole < planes && budget >= 0 ? whole + 1 : whole;
      budget -= i >= significant && Long.numberOfLeadingZeros(plain[i]) == whole ? 1 : 0;
      centred[i] = Negabinary.encode(Negabinary.decode(plain[i], mask) + meanDropped(kept), mask);
    }
  }

  private long meanDropped(int keptPlanes) {
    int dropped = format.width() - keptPlanes;
    if (keptPlanes < 2 || dropped < 2) {
      return 0;
    }
    long sixth = (1L << dropped) / 6;
    return (dropped % 2 == 0 ? -sixth : sixth) << (Long.SIZE - format.width());
  }

  /**
   * Codes and decodes coefficients, and returns the sum of squared errors in the block's own scale.
   */
  private double trial(int exponent, long[] coefficients, BitBuffer bits, long[] block, int fill) {
    bits.clear();
    coder.write(exponent, coefficients, bits);
    coder.decode(bits, decoded);
    boolean floating = format.type().isFloatingPoint();
    double scale = Math.scalb(1.0, -Math.max(-1000, Math.min(1000, exponent)));
    double squares = 0;
    largestError = 0;
    for (int i = 0; i < block.length; i++) {
      if (Partition.source(fill, i) == i) {
        double error =
            floating
                ? Math.abs(format.toDouble(decoded[i]) * scale - format.toDouble(block[i]) * scale)
                : Math.abs((double) ((decoded[i] >> 1) - (block[i] >> 1)));
        squares += error * error;
        largestError = error > largestError ? error : largestError;
      }
    }
    return squares;
  }
}
