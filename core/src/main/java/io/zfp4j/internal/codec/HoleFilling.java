package io.zfp4j.internal.codec;

import io.zfp4j.internal.format.BlockFormat;
import java.util.Arrays;

/**
 * Gives a block's holes values that cost few bits: each tends to the mean of its neighbours. They
 * stay within the range of the block's real values, so its exponent and its error bound do not
 * change.
 */
final class HoleFilling {
  private static final int SWEEPS = 12;

  private HoleFilling() {}

  static void fill(BlockFormat format, boolean[] holes, long[] block) {
    double[] values = new double[block.length];
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < block.length; i++) {
      if (!holes[i]) {
        values[i] = format.type().isFloatingPoint() ? format.toDouble(block[i]) : (double) block[i];
        least = Math.min(least, values[i]);
        greatest = Math.max(greatest, values[i]);
      }
    }
    if (least > greatest) {
      Arrays.fill(block, 0);
      return;
    }
    for (int i = 0; i < block.length; i++) {
      values[i] = holes[i] ? least / 2 + greatest / 2 : values[i];
    }
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int i = 0; i < block.length; i++) {
        if (holes[i]) {
          values[i] = Math.max(least, Math.min(greatest, neighbourMean(values, i)));
        }
      }
    }
    for (int i = 0; i < block.length; i++) {
      block[i] = holes[i] ? toBits(format, values[i]) : block[i];
    }
  }

  private static long toBits(BlockFormat format, double value) {
    // Rounding to a double may have carried an integer just out of the range that lossy modes take.
    double most = Math.nextDown(0x1p62) - 0x1p32;
    return format.type().isFloatingPoint()
        ? format.toBits(value)
        : (long) Math.max(-most, Math.min(most, value)) & format.valueMask();
  }

  private static double neighbourMean(double[] values, int position) {
    double eighths = 0; // There are at most eight neighbours, so this cannot overflow.
    int count = 0;
    for (int shift = 0; 1 << shift < values.length; shift += 2) {
      int place = position >>> shift & 3;
      if (place > 0) {
        eighths += values[position - (1 << shift)] / 8;
        count++;
      }
      if (place < 3) {
        eighths += values[position + (1 << shift)] / 8;
        count++;
      }
    }
    return eighths / count * 8;
  }
}
