package io.zfp4j.internal.block;

import java.util.Arrays;

/**
 * Embedded coding of 4 coefficients: 16 planes to a word, and so few cases that tables hold them.
 */
final class EmbeddedCoder1D extends EmbeddedCoder {
  private static final int SIZE = 4;

  /** The longest code of a plane. */
  private static final int LONGEST = 7;

  /** Outcomes by significant count and plane. */
  private static final int[] ENCODED = new int[4 << SIZE];

  /** Outcomes by budget (up to {@link #LONGEST}), significant count and code. */
  private static final int[] DECODED = new int[(LONGEST + 1) * 4 << LONGEST];

  static {
    Arrays.setAll(ENCODED, i -> (int) NarrowPlanes.encode(i & 15, i >> SIZE, SIZE));
    Arrays.setAll(DECODED, i -> (int) NarrowPlanes.decode(i & 127, i >> 9, i >> LONGEST & 3, SIZE));
  }

  EmbeddedCoder1D(long[][] planes) {
    super(planes);
  }

  @Override
  int encode(long[] out, int start, int limit, int lane, int count) {
    int position = start;
    int significant = 0;
    int bit = 0;
    for (; bit < count * SIZE && position < limit && significant < SIZE - 1; bit += SIZE) {
      int plane = (int) (planes[bit >>> 6][lane] >>> bit) & 15;
      int outcome = ENCODED[significant << SIZE | plane];
      Bits.put(out, position, NarrowPlanes.bits(outcome));
      position += NarrowPlanes.length(outcome);
      significant = NarrowPlanes.significant(outcome);
    }
    return copyOut(out, position, limit, lane, bit, count * SIZE);
  }

  @Override
  int decode(long[] in, int start, int limit, int lane, int count) {
    int position = start;
    int significant = 0;
    int bit = 0;
    for (; bit < count * SIZE && position < limit && significant < SIZE - 1; bit += SIZE) {
      int code = (int) Bits.peek(in, position) & 127;
      int outcome =
          DECODED[Math.min(limit - position, LONGEST) << 9 | significant << LONGEST | code];
      planes[bit >>> 6][lane] |= NarrowPlanes.bits(outcome) << bit;
      position += NarrowPlanes.length(outcome);
      significant = NarrowPlanes.significant(outcome);
    }
    return position + copyIn(in, position, limit, lane, bit, count * SIZE);
  }
}
