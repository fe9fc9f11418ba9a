package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.Bits;

/** Codes as {@link EmbeddedCoder2D} does, by {@link Masks} in place of tables and branches. */
final class MaskCoder2D extends EmbeddedCoder {
  private static final int SIZE = 16;

  /** The bits of each plane's first coefficient. */
  private static final long FIRSTS = 0x0001000100010001L;

  /** So many planes are decoded in one step, as far as they hold only the mean. */
  private static final int HEAD_PLANES = 12;

  MaskCoder2D(long[][] planes) {
    super(planes);
  }

  @Override
  int encode(long[] out, int start, int limit, int lane, int count) {
    int position = start;
    int bit = 0;
    long significant = 0;
    do {
      long word = planes[bit >>> 6][lane];
      long after = word | significant;
      after |= after << 16;
      after |= after << 32;
      after |= after >>> 1 & (0x7FFF * FIRSTS);
      after |= after >>> 2 & (0x3FFF * FIRSTS);
      after |= after >>> 4 & (0x0FFF * FIRSTS);
      after |= after >>> 8 & (0x00FF * FIRSTS);
      bit += Long.SIZE;
      long wanted = -1L >>> Math.max(0, bit - count * SIZE);
      position =
          NarrowWords.write(
              out, position, limit, word, after << SIZE | significant, after, FIRSTS, wanted);
      significant = after >>> -SIZE;
    } while (allPositive(count * SIZE - bit, limit - position, 0x7FFF - (int) significant));
    return copyOut(out, position, limit, lane, bit, count * SIZE);
  }

  @Override
  int decode(long[] in, int start, int limit, int lane, int count) {
    long head = Bits.peek(in, start);
    int empty = Math.min(count, Long.numberOfTrailingZeros(head));
    int meanOnly =
        Runs.meanOnlyPlanes(
            head >>> empty, Math.min(count, HEAD_PLANES) - empty, limit - start - empty);
    long mean = (Masks.extract(head >>> empty, ~Runs.EVEN) & Bits.low(meanOnly)) << empty;
    planes[0][lane] = Masks.deposit(mean, FIRSTS);
    planes[1][lane] = Masks.deposit(mean >>> 4, FIRSTS);
    planes[2][lane] = Masks.deposit(mean >>> 8, FIRSTS);
    int significant = -meanOnly >>> 31;
    int position = start + empty + significant + 2 * meanOnly;
    int bit = (empty + meanOnly) * SIZE;
    long code = Bits.peek(in, position);
    for (; allPositive(count * SIZE - bit, limit - position, SIZE - 1 - significant); bit += SIZE) {
      long later = Bits.peek(in, position + Long.SIZE);
      long test = 1L << significant;
      long tests = Runs.testBits(code, test);
      long stops = (tests & ~code) << 1;
      // A plane ends after a test bit of 0, at its last coefficient, or with the budget.
      long ends =
          stops | Masks.deposit(1 << (SIZE - 1), ~tests) | 1L << Math.min(limit - position, 63);
      long used = ~ends & (ends - 1);
      // The last two ends imply a 1 if they come inside a run.
      long bits = (code & used) | (ends & ~stops & -test & (used + 1));
      planes[bit >>> 6][lane] |= Masks.extract(bits, ~tests) << bit;
      int length = Long.bitCount(used);
      significant = Long.bitCount(used & ~tests);
      position += length;
      code = code >>> length | later << -length;
    }
    return position + copyIn(in, position, limit, lane, bit, count * SIZE);
  }
}
