package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.Bits;

/** Codes one plane of 4 or 16 coefficients, whose whole code fits in a word. */
final class NarrowPlanes {
  private NarrowPlanes() {}

  /** Packs a plane's three results into a long, so that coding allocates nothing. */
  private static long outcome(long bits, int significant, int length) {
    return bits << 16 | (long) significant << 8 | length;
  }

  /** Returns the code when encoding, and the plane when decoding. */
  static long bits(long outcome) {
    return outcome >>> 16;
  }

  static int significant(long outcome) {
    return (int) outcome >>> 8 & 0xFF;
  }

  static int length(long outcome) {
    return (int) outcome & 0xFF;
  }

  /** Codes a plane of {@code size} bits, fewer than all of which are significant. */
  static long encode(int plane, int significant, int size) {
    int rest = plane >>> significant;
    int width = Integer.SIZE - Integer.numberOfLeadingZeros(rest);
    // The last coefficient's 1 is implied, and no test bit follows it.
    int implied = plane >>> (size - 1);
    int length = width + Integer.bitCount(rest) - 2 * implied;
    long runs = (Runs.doubled16(rest) << 1 | 1) & Bits.low(length + implied);
    long code = (plane & Bits.low(significant)) | runs << significant;
    return outcome(code, significant + width, significant + 1 + length);
  }

  /** Decodes a plane from the stream's next 64 bits, of which {@code budget} are the block's. */
  static long decode(long lookahead, int budget, int significant, int size) {
    if (budget <= significant) {
      return outcome(lookahead & Bits.low(budget), significant, budget);
    }
    long plane = lookahead & Bits.low(significant);
    long rest = lookahead >>> significant;
    if ((rest & 1) == 0) {
      return outcome(plane, significant, significant + 1);
    }
    long marks = Runs.marks(rest >>> 1, budget - significant - 1);
    int length = Runs.length(marks);
    int width = length - Integer.bitCount((int) marks);
    long bits = Runs.squeeze((int) marks);
    int room = size - 1 - significant;
    if (width > room) {
      bits &= Bits.low(room);
      length = room + Long.bitCount(bits);
      bits |= 1L << room;
      width = room + 1;
    }
    return outcome(plane | bits << significant, significant + width, significant + 1 + length);
  }
}
