package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.Bits;

/**
 * Codes the part of a plane after a set test bit, a word at a time. A <em>run</em> is some 0s and
 * the 1 that ends them. A test bit follows it, which is set if another run comes.
 *
 * <p>So the code doubles every 1 but the last, and ends with 0: {@code 01101} becomes {@code 0 11
 * 11 0 10}. To decode, find the <em>marks</em> (the first bit of each pair) and <em>squeeze</em>
 * out the bit after each. A 1 of the block's last coefficient is implied, and not written.
 */
public final class Runs {
  /** Set in the result of {@link #marks} when the last mark is the last of the plane. */
  static final long DONE = 1L << 32;

  public static final long EVEN = 0x5555555555555555L;
  private static final char[] DOUBLED = new char[256];
  private static final char[] SQUEEZED = new char[256];

  static {
    for (int value = 0; value < 256; value++) {
      for (int bit = 0; bit < 8; bit++) {
        if ((value >>> bit & 1) != 0) {
          int onesBefore = Integer.bitCount(value & ((1 << bit) - 1));
          DOUBLED[value] |= (char) (3 << (bit + onesBefore));
          SQUEEZED[value] |= (char) (1 << (bit - onesBefore));
        }
      }
    }
  }

  private Runs() {}

  /** Doubles every 1 in the low 16 bits. */
  static long doubled16(int bits) {
    return DOUBLED[bits & 0xFF]
        | (long) DOUBLED[(bits >>> 8) & 0xFF] << (8 + Integer.bitCount(bits & 0xFF));
  }

  /** Doubles every 1. */
  public static long doubled32(int bits) {
    return doubled16(bits) | doubled16(bits >>> 16) << (16 + Integer.bitCount(bits & 0xFFFF));
  }

  /**
   * Finds the marks in the next 32 bits, up to the plane's last, and adds {@link #DONE} if that is
   * among them.
   *
   * @param lookahead the stream from a coefficient's bit on
   * @param budget the bits left in the block
   */
  static long marks(long lookahead, int budget) {
    long code = lookahead;
    long forcedStop = 0;
    if (budget <= Integer.SIZE) {
      // Where the budget ends inside a run, the format gives the 1 to the next coefficient.
      code = (code & Bits.low(budget)) | 1L << budget;
      forcedStop = 1L << budget >>> 1;
    }
    long marks = allMarks(code) & 0xFFFFFFFFL;
    long stops = marks & (~(code >>> 1) | forcedStop);
    return (marks & (stops ^ (stops - 1))) | (-stops & DONE);
  }

  /** Returns the first bit of each pair of ones, as if the plane never ended. */
  public static long allMarks(long code) {
    // Adding 1 where a stretch of ones starts at an even bit carries through it, and so finds it.
    long evenRuns = code & ~(code + (code & ~(code << 1) & EVEN));
    return code & (evenRuns ^ ~EVEN);
  }

  /**
   * Counts the planes in which only the first coefficient, the block's mean, is significant. In a
   * smooth block there are many. Their code is a test bit of 1, and then for each plane the mean's
   * bit and a test bit of 0: {@code 1 10 00 10}.
   *
   * @param code the bits from the first plane that is not empty
   * @param most the most planes to count
   * @param budget the bits that the block has left
   */
  static int meanOnlyPlanes(long code, int most, int budget) {
    int planes = Long.numberOfTrailingZeros((code >>> 2 & EVEN) | (~code >>> 1 & 1)) >>> 1;
    return Math.max(0, Math.min(planes, Math.min(most, (budget - 1) >> 1)));
  }

  /** Returns the test bits of a plane's code, as if it never ended. The first is given. */
  static long testBits(long code, long first) {
    // A subtraction borrows through each stretch of ones, and so tells its odd bits from its even.
    long runs = code & (-first << 1);
    return ((runs << 1 | ~EVEN) - runs) ^ (runs ^ ~EVEN ^ first);
  }

  /** Returns how many stream bits a result of {@link #marks} covers, test bits included. */
  static int length(long marks) {
    int bits = (int) marks;
    return marks >= DONE ? 33 - Integer.numberOfLeadingZeros(bits) : 32 + (bits >>> 31);
  }

  /** Removes the bit after each mark, which leaves the coefficients' own bits. */
  static long squeeze(int marks) {
    return squeeze16(marks) | squeeze16(marks >>> 16) << (16 - Integer.bitCount(marks & 0xFFFF));
  }

  public static long squeeze64(long marks) {
    long low = squeeze((int) marks);
    return marks >>> 32 == 0
        ? low
        : low | squeeze((int) (marks >>> 32)) << (32 - Integer.bitCount((int) marks));
  }

  private static long squeeze16(int marks) {
    return SQUEEZED[marks & 0xFF]
        | (long) SQUEEZED[(marks >>> 8) & 0xFF] << (8 - Integer.bitCount(marks & 0xFF));
  }
}
