package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.Bits;
import java.util.Arrays;

/** Embedded coding of 16 coefficients: four planes to a word. */
final class EmbeddedCoder2D extends EmbeddedCoder {
  private static final int SIZE = 16;
  private static final int LOOKAHEAD = 12;

  /**
   * Decodes the 12 bits from a test bit on, to an outcome of {@link NarrowPlanes}. If the plane
   * goes on past them, the entry claims 16 new coefficients, which sends the caller the slow way.
   */
  private static final int[] SHORT_RUNS = new int[1 << LOOKAHEAD];

  /** Encodes the 12 bits after the significant ones, to {@code code << 5 | length}. */
  private static final int[] SHORT_CODES = new int[1 << LOOKAHEAD];

  static {
    Arrays.setAll(
        SHORT_CODES,
        rest -> {
          long outcome = NarrowPlanes.encode(rest, 0, SIZE);
          return (int) NarrowPlanes.bits(outcome) << 5 | NarrowPlanes.length(outcome);
        });
    Arrays.setAll(
        SHORT_RUNS,
        code -> {
          long outcome = NarrowPlanes.decode(code, Long.SIZE, 0, SIZE);
          return NarrowPlanes.length(outcome) <= LOOKAHEAD ? (int) outcome : SIZE << 8;
        });
  }

  EmbeddedCoder2D(long[][] planes) {
    super(planes);
  }

  @Override
  int encode(long[] out, int start, int limit, int lane, int count) {
    int position = start;
    int significant = 0;
    // Each empty plane at the top is one 0 bit.
    int empty = Math.min(count, Long.numberOfTrailingZeros(planes[0][lane]) >>> 4);
    Bits.put(out, position, 0);
    position += empty;
    int bit = empty * SIZE;
    for (; allPositive(count * SIZE - bit, limit - position, SIZE - 1 - significant); bit += SIZE) {
      int plane = (int) (planes[bit >>> 6][lane] >>> bit) & 0xFFFF;
      int rest = plane >>> significant;
      if ((rest >>> LOOKAHEAD | plane >>> (SIZE - 1)) == 0) {
        int entry = SHORT_CODES[rest & (SHORT_CODES.length - 1)];
        Bits.put(
            out, position, (plane ^ rest << significant) | (long) (entry >>> 5) << significant);
        position += significant + (entry & 31);
        significant += Integer.SIZE - Integer.numberOfLeadingZeros(rest);
      } else {
        long outcome = NarrowPlanes.encode(plane, significant, SIZE);
        Bits.put(out, position, NarrowPlanes.bits(outcome));
        position += NarrowPlanes.length(outcome);
        significant = NarrowPlanes.significant(outcome);
      }
    }
    return copyOut(out, position, limit, lane, bit, count * SIZE);
  }

  @Override
  int decode(long[] in, int start, int limit, int lane, int count) {
    int empty = Math.min(count, Long.numberOfTrailingZeros(Bits.peek(in, start)));
    int position = start + empty;
    int significant = 0;
    int bit = empty * SIZE;
    for (; allPositive(count * SIZE - bit, limit - position, SIZE - 1 - significant); bit += SIZE) {
      long lookahead = Bits.peek(in, position);
      int entry = SHORT_RUNS[(int) (lookahead >>> significant) & (SHORT_RUNS.length - 1)];
      int end = position + significant + (entry & 0xFF);
      int after = significant + (entry >>> 8 & 0xFF);
      if (((limit - end) | (SIZE - 1 - after)) >= 0) {
        planes[bit >>> 6][lane] |=
            ((lookahead & Bits.low(significant)) | (long) (entry >>> 16) << significant) << bit;
        position = end;
        significant = after;
      } else {
        long outcome = NarrowPlanes.decode(lookahead, limit - position, significant, SIZE);
        planes[bit >>> 6][lane] |= NarrowPlanes.bits(outcome) << bit;
        position += NarrowPlanes.length(outcome);
        significant = NarrowPlanes.significant(outcome);
      }
    }
    return position + copyIn(in, position, limit, lane, bit, count * SIZE);
  }
}
