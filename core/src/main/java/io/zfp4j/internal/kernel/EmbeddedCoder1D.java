package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.Bits;
import java.util.Arrays;

/**
 * Embedded coding of 4 coefficients, by tables that do several planes in one look-up. An entry has
 * the resulting bits from bit 16 on, the number of planes at 12, the significant count at 10, and
 * the code's length at 0.
 */
class EmbeddedCoder1D extends EmbeddedCoder {
  static final int SIZE = 4;

  /** With three coefficients significant, planes are plain copies, so four counts as three. */
  private static final int VERBATIM = SIZE - 1;

  /** The bits of the last two coefficients, either of which makes later planes verbatim. */
  private static final long LAST_TWO = 0xCCCCCCCCCCCCCCCCL;

  static final int LOOKAHEAD = 9;
  private static final int STATE_SHIFT = 10;
  private static final int STATE = 3 << STATE_SHIFT;
  private static final int PLANES_SHIFT = 12;
  private static final int BITS_SHIFT = 16;
  private static final int LENGTH = 31;

  /** The code of two planes, at {@code significant << 8 | planes}. */
  private static final int[] ENCODED = new int[4 << 8];

  /**
   * Up to four planes, at {@code significant << 10 | code}. The code is up to {@link #LOOKAHEAD}
   * bits, followed by a 1 that shows how many.
   */
  private static final int[] DECODED = new int[4 << STATE_SHIFT];

  static {
    Arrays.setAll(ENCODED, i -> encodeTwo(i >> 8, i & 0xFF));
    Arrays.setAll(DECODED, i -> decodeUpTo(4, i >> STATE_SHIFT, i & 1023));
  }

  EmbeddedCoder1D(long[][] planes) {
    super(planes);
  }

  private static int entry(long bits, int planes, int significant, int length) {
    return (int) bits << BITS_SHIFT
        | planes << PLANES_SHIFT
        | Math.min(significant, VERBATIM) << STATE_SHIFT
        | length;
  }

  private static int encodeTwo(int significant, int pair) {
    long first = NarrowPlanes.encode(pair & 15, significant, SIZE);
    long second =
        NarrowPlanes.encode(pair >> 4, Math.min(NarrowPlanes.significant(first), VERBATIM), SIZE);
    long code = NarrowPlanes.bits(first) | NarrowPlanes.bits(second) << NarrowPlanes.length(first);
    return entry(
        code,
        2,
        NarrowPlanes.significant(second),
        NarrowPlanes.length(first) + NarrowPlanes.length(second));
  }

  private static int decodeUpTo(int most, int significantBefore, int lookahead) {
    int known = Math.max(0, 31 - Integer.numberOfLeadingZeros(lookahead));
    int significant = significantBefore;
    long bits = 0;
    int length = 0;
    int count = 0;
    for (; count < most && length < known; count++) {
      // A full lookahead is not the block's end, so a plane that it cuts must wait for the next.
      int budget = known == LOOKAHEAD ? Long.SIZE : known - length;
      long outcome = NarrowPlanes.decode(lookahead >>> length, budget, significant, SIZE);
      if (known == LOOKAHEAD && length + NarrowPlanes.length(outcome) > LOOKAHEAD) {
        break;
      }
      bits |= NarrowPlanes.bits(outcome) << (SIZE * count);
      length += NarrowPlanes.length(outcome);
      significant = Math.min(NarrowPlanes.significant(outcome), VERBATIM);
    }
    return entry(bits, count, significant, length);
  }

  @Override
  int encode(long[] out, int start, int limit, int lane, int count) {
    if (limit - start <= 2 * SIZE && count >= SIZE) {
      // At the lowest rates, four planes usually fill the budget.
      int four = (int) planes[0][lane];
      int a = ENCODED[four & 0xFF];
      int b = ENCODED[(a & STATE) >>> 2 | (four >>> 8 & 0xFF)];
      if (start + ((a + b) & LENGTH) >= limit) {
        Bits.put(out, start, a >>> BITS_SHIFT | (b >>> BITS_SHIFT) << a);
        return limit;
      }
    }
    int position = start;
    int state = 0;
    int bit = 0;
    for (int left = count * SIZE;
        allPositive(left, limit - position, STATE - state);
        left -= Integer.SIZE, bit += Integer.SIZE) {
      int wanted = Math.min(left, Integer.SIZE);
      int eight = (int) (planes[bit >>> 6][lane] >>> bit & Bits.low(wanted));
      int a = ENCODED[state >>> 2 | (eight & 0xFF)];
      int b = ENCODED[(a & STATE) >>> 2 | (eight >>> 8 & 0xFF)];
      int c = ENCODED[(b & STATE) >>> 2 | (eight >>> 16 & 0xFF)];
      int d = ENCODED[(c & STATE) >>> 2 | eight >>> 24];
      int low = a >>> BITS_SHIFT | (b >>> BITS_SHIFT) << a;
      int high = c >>> BITS_SHIFT | (d >>> BITS_SHIFT) << c;
      int lowLength = (a + b) & LENGTH;
      Bits.put(out, position, low | (long) high << lowLength);
      state = d & STATE;
      // Planes past the count were coded as empty; take them off again.
      position +=
          lowLength
              + ((c + d) & LENGTH)
              - (Integer.SIZE - wanted) / SIZE * ((state >>> STATE_SHIFT) + 1);
    }
    return copyOut(out, position, limit, lane, bit, count * SIZE);
  }

  @Override
  int decode(long[] in, int start, int limit, int lane, int count) {
    if (limit - start < LOOKAHEAD && count >= 2 * SIZE) {
      // At the lowest rates two lookups are the whole block.
      int marker = 1 << Math.max(0, limit - start);
      int lookahead = ((int) Bits.peek(in, start) & (marker - 1)) | marker;
      int a = DECODED[lookahead];
      int b = DECODED[(a & STATE) | lookahead >>> a];
      planes[0][lane] = (long) (b >>> BITS_SHIFT) << planeBits(a) | a >>> BITS_SHIFT;
      return limit;
    }
    return resume(in, start, limit, lane, count, 0, 0);
  }

  /** Decodes a block from bit {@code first} of its planes on, with {@code known} significant. */
  final int resume(long[] in, int start, int limit, int lane, int count, int first, int known) {
    int position = start;
    int state = known << STATE_SHIFT;
    int bit = first;
    int total = count * SIZE;
    while (allPositive(total - bit, limit - position, STATE - state)) {
      // Three lookups without a branch; once the budget is used up, they read nothing.
      long marker = 1L << Math.min(limit - position, 3 * LOOKAHEAD + 1);
      int lookahead = (int) ((Bits.peek(in, position) & (marker - 1)) | marker);
      int a = lookUp(state, lookahead);
      int b = lookUp(a, lookahead >>> a);
      int c = lookUp(b, lookahead >>> (a + b));
      int after = bit + planeBits(a) + planeBits(b) + planeBits(c);
      long decoded =
          ((long) (c >>> BITS_SHIFT) << planeBits(b) | b >>> BITS_SHIFT) << planeBits(a)
              | a >>> BITS_SHIFT;
      if (after > total) {
        // Planes past the count belong to the next block. If they were verbatim, they are easy to
        // give back.
        decoded &= Bits.low(total - bit);
        if ((decoded & LAST_TWO) == 0 || limit - position <= 3 * LOOKAHEAD) {
          break;
        }
        position -= after - total;
        after = total;
      }
      planes[bit >>> 6][lane] |= decoded << bit;
      if ((bit ^ (after - 1)) >= Long.SIZE) {
        planes[(bit >>> 6) + 1][lane] = decoded >>> -bit;
      }
      bit = after;
      position += (a + b + c) & LENGTH;
      state = c & STATE;
    }
    for (int significant = state >>> STATE_SHIFT;
        allPositive(VERBATIM - significant, limit - position, total - bit);
        bit += SIZE) {
      long outcome =
          NarrowPlanes.decode(Bits.peek(in, position), limit - position, significant, SIZE);
      planes[bit >>> 6][lane] |= NarrowPlanes.bits(outcome) << bit;
      position += NarrowPlanes.length(outcome);
      significant = NarrowPlanes.significant(outcome);
    }
    return position + copyIn(in, position, limit, lane, bit, total);
  }

  private static int lookUp(int previous, int lookahead) {
    return DECODED[(previous & STATE) | (Math.min(lookahead, (lookahead & 511) | 512) & 1023)];
  }

  private static int planeBits(int entry) {
    return (entry >>> PLANES_SHIFT & 7) * SIZE;
  }
}
