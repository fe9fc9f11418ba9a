package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.Bits;

/**
 * Codes as {@link EmbeddedCoder1D} does, but takes 16 planes in one step, by {@link Masks}. It has
 * no loop over planes, whose end the processor would often guess wrong.
 */
final class MaskCoder1D extends EmbeddedCoder1D {
  /** The bits of each plane's first coefficient. */
  private static final long FIRSTS = 0x1111111111111111L;

  /** Where test bits are while one coefficient is significant, or two. Both end in a guard. */
  private static final long EVERY_SECOND = Runs.EVEN;

  private static final long EVERY_THIRD = 0x1249249249249249L;
  private static final long GUARD = 1L << 60;

  /** The most planes that decoding takes at once. Their code has at most 52 bits. */
  private static final int HEAD_PLANES = 15;

  MaskCoder1D(long[][] planes) {
    super(planes);
  }

  @Override
  int encode(long[] out, int start, int limit, int lane, int count) {
    if (limit - start < LOOKAHEAD) {
      return super.encode(out, start, limit, lane, count);
    }
    int position = start;
    int bit = 0;
    long significant = 0;
    do {
      long word = planes[bit >>> 6][lane];
      long after = word | significant;
      after |= after << 4;
      after |= after << 8;
      after |= after << 16;
      after |= after << 32;
      after |= after >>> 1 & (7 * FIRSTS);
      after |= after >>> 2 & (3 * FIRSTS);
      bit += Long.SIZE;
      long wanted = -1L >>> Math.max(0, bit - count * SIZE);
      position =
          NarrowWords.write(
              out, position, limit, word, after << SIZE | significant, after, FIRSTS, wanted);
      significant = after >>> -SIZE;
    } while (allPositive(count * SIZE - bit, limit - position, 7 - (int) significant));
    return copyOut(out, position, limit, lane, bit, count * SIZE);
  }

  /**
   * Each of the first three coefficients is in a run once. After a 0 the run goes on with the next
   * coefficient. After a 1 the planes have a fixed length until a test bit is set, so one search
   * finds the next run. Three such steps find all the test bits that must be taken out.
   */
  @Override
  int decode(long[] in, int start, int limit, int lane, int count) {
    if (limit - start < LOOKAHEAD) {
      return super.decode(in, start, limit, lane, count);
    }
    // Where the budget ends inside a run, the format gives the 1 to the next coefficient.
    long edge = 1L << Math.min(limit - start, 60);
    long code = Bits.peek(in, start) & (edge - 1);
    long ended = code | edge;

    int plane0 = Long.numberOfTrailingZeros(ended);
    long rest0 = ended >>> 1 >>> plane0;
    int one0 = (int) rest0 & 1;
    int skipped1 = Long.numberOfTrailingZeros((rest0 >>> 1 & EVERY_SECOND) | (GUARD + 1 - one0));
    long rest1 = rest0 >>> (1 + one0) >>> skipped1;
    int one1 = (int) rest1 & 1;
    int skipped2 = Long.numberOfTrailingZeros((rest1 >>> 1 & EVERY_THIRD) | (GUARD + 1 - one1));
    long one2 = rest1 >>> (1 + one1) >>> skipped2 & 1;
    int plane1 = plane0 + (skipped1 >>> 1);
    int plane2 = plane1 + ((skipped2 * 43) >>> 7); // A third.

    // Each of these marks one bit of the code, or none if that is beyond its 64.
    long bit0 = 2L << plane0;
    long bit1 = bit0 << (1 + one0) << skipped1;
    long bit2 = bit1 << (1 + one1) << skipped2;
    long runStarts = (bit0 | (bit1 & -one0) | (bit2 & -one1)) >>> 1;
    long own = Masks.extract(code | (edge & (bit0 | bit1 | bit2)), ~runStarts);

    int head = Math.min(count, HEAD_PLANES);
    long lastBit = 8L << (SIZE * Math.min(plane2, head));
    int headBits = SIZE * Math.min(plane2 + 1, head);
    long inHead = Bits.low(headBits);
    long implied = lastBit & inHead & (one2 - 1);
    long kept =
        (FIRSTS
                | (2 * FIRSTS) << (SIZE * Math.min(plane0, head))
                | (4 * FIRSTS) << (SIZE * Math.min(plane1, head))
                | (lastBit ^ implied))
            & inHead;
    long word = Masks.deposit(own, kept) | (implied & -(bit2 & (edge - 1)) >> 63);
    int started0 = (plane0 - head) >>> 31;
    int started1 = (plane1 - head) >>> 31;
    int position =
        start
            + Long.bitCount(kept)
            + started0
            + (started1 & one0)
            + ((plane2 - head) >>> 31 & one1);
    planes[0][lane] = word;
    int tail = Math.min(count * SIZE - headBits, limit - position);
    if ((-tail & (head - 1 - plane2)) < 0) {
      // The head has ended before the planes became plain copies.
      return resume(in, position, limit, lane, count, headBits, started0 + started1);
    }
    if (tail >= Long.SIZE) {
      return position + copyIn(in, position, limit, lane, headBits, count * SIZE);
    }
    tail = Math.max(0, tail);
    long verbatim = Bits.peek(in, position) & Bits.low(tail);
    planes[0][lane] = word | verbatim << headBits;
    planes[1][lane] = verbatim >>> -headBits;
    return position + tail;
  }
}
