package io.zfp4j.internal.block;

/** Embedded coding of 16 coefficients: four planes to a word. */
final class EmbeddedCoder2D extends EmbeddedCoder {
  private static final int SIZE = 16;

  EmbeddedCoder2D(long[][] planes) {
    super(planes);
  }

  @Override
  int encode(long[] out, int start, int limit, int lane, int count) {
    int position = start;
    int significant = 0;
    int bit = 0;
    for (; bit < count * SIZE && position < limit && significant < SIZE - 1; bit += SIZE) {
      int plane = (int) (planes[bit >>> 6][lane] >>> bit) & 0xFFFF;
      long outcome = NarrowPlanes.encode(plane, significant, SIZE);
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
      long outcome =
          NarrowPlanes.decode(Bits.peek(in, position), limit - position, significant, SIZE);
      planes[bit >>> 6][lane] |= NarrowPlanes.bits(outcome) << bit;
      position += NarrowPlanes.length(outcome);
      significant = NarrowPlanes.significant(outcome);
    }
    return position + copyIn(in, position, limit, lane, bit, count * SIZE);
  }
}
