package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.Bits;
import java.util.Arrays;

/**
 * Tables that code a plane's first test bit and all its {@link Runs} in one look-up, if they are
 * short. In smooth data, nineteen planes of twenty have such runs, or none.
 *
 * <p>An entry holds the <em>length</em> of the code above the <em>width</em>, which is the number
 * of coefficients that become significant. The bits {@code 01} have the code {@code 1 0 10}, so
 * their length is 4 and their width 2. The tables know nothing of the last coefficient or the
 * budget, so callers use them only for planes that end before both.
 */
public final class ShortRuns {
  /** The bits of an entry that hold the width. The length lies above them. */
  public static final int WIDTH_BITS = 8;

  /** The length that a code is given if it does not fit the table. */
  public static final int TOO_LONG = (1 << 14) - 1;

  /** The greatest width that {@link #encode} takes. */
  public static final int WIDEST = 10;

  private static final int LONGEST_CODE = 12;
  private static final int PAYLOAD = 22;
  private static final int[] BY_CODE = new int[1 << LONGEST_CODE];
  private static final long[] BY_BITS = new long[1 << WIDEST];

  static {
    Arrays.fill(BY_CODE, TOO_LONG << WIDTH_BITS);
    for (int bits = 0; bits < BY_BITS.length; bits++) {
      int width = Integer.SIZE - Integer.numberOfLeadingZeros(bits);
      int length = 1 + width + Integer.bitCount(bits);
      long code = (Runs.doubled16(bits) << 1 | 1) & Bits.low(length - 1);
      int sizes = length << WIDTH_BITS | width;
      BY_BITS[bits] = (code ^ bits) << PAYLOAD | sizes;
      for (int i = (int) code; length <= LONGEST_CODE && i < BY_CODE.length; i += 1 << length) {
        BY_CODE[i] = bits << PAYLOAD | sizes;
      }
    }
  }

  private ShortRuns() {}

  /** Returns the entry for the low {@link #WIDEST} of the bits that follow the verbatim ones. */
  public static long encode(long rest) {
    return BY_BITS[(int) rest & (BY_BITS.length - 1)];
  }

  /** Returns a plane with the bits after the verbatim ones replaced by their entry's code. */
  public static long withCode(long plane, int significant, long entry) {
    return plane ^ (entry >>> PAYLOAD) << significant;
  }

  /** Returns the entry for the stream from a plane's first test bit on. */
  public static int decode(long code) {
    return BY_CODE[(int) code & (BY_CODE.length - 1)];
  }

  /** Returns the coefficients' bits in an entry from {@link #decode}. */
  public static long bits(int entry) {
    return Integer.toUnsignedLong(entry) >>> PAYLOAD;
  }

  /** Returns an entry's length and width, without the bits above them. */
  public static int sizes(long entry) {
    return (int) entry & ((1 << PAYLOAD) - 1);
  }

  static int length(long entry) {
    return sizes(entry) >>> WIDTH_BITS;
  }

  static int width(long entry) {
    return (int) entry & ((1 << WIDTH_BITS) - 1);
  }
}
