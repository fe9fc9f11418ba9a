package io.zfp4j.internal.block;

/** Embedded coding of 64 coefficients: a plane is a word. */
final class EmbeddedCoder3D extends EmbeddedCoder {
  private static final int SIZE = 64;

  EmbeddedCoder3D(long[][] planes) {
    super(planes);
  }

  @Override
  int encode(long[] out, int start, int limit, int lane, int count) {
    int position = start;
    int significant = 0;
    int p = 0;
    for (; p < count && position < limit && significant < SIZE - 1; p++) {
      long plane = planes[p][lane];
      long rest = plane >>> significant;
      if (rest == 0) {
        Bits.put(out, position, plane);
        position += significant + 1;
        continue;
      }
      Bits.put(out, position, (plane & Bits.low(significant)) | 1L << significant);
      position += significant + 1;
      int width = Long.SIZE - Long.numberOfLeadingZeros(rest);
      significant += width;
      if (width > Integer.SIZE) {
        Bits.put(out, position, Runs.doubled32((int) rest));
        position += Integer.SIZE + Integer.bitCount((int) rest);
        rest >>>= Integer.SIZE;
        width -= Integer.SIZE;
      }
      // The last coefficient's 1 is implied, and no test bit follows it.
      int implied = significant / SIZE;
      int length = width + Long.bitCount(rest) - 2 * implied;
      Bits.put(out, position, Runs.doubled32((int) rest) & Bits.low(length - 1 + implied));
      position += length;
    }
    return copyOut(out, position, limit, lane, p * SIZE, count * SIZE);
  }

  @Override
  int decode(long[] in, int start, int limit, int lane, int count) {
    int position = start;
    int significant = 0;
    int p = 0;
    for (; p < count && position + significant < limit && significant < SIZE - 1; p++) {
      long window = Bits.peek(in, position);
      long plane = window & Bits.low(significant);
      position += significant + 1;
      long marks = (window >>> significant & 1) == 0 ? Runs.DONE : 0;
      while (marks < Runs.DONE) {
        marks = Runs.marks(Bits.peek(in, position), limit - position);
        int length = Runs.length(marks);
        int width = length - Integer.bitCount((int) marks);
        long bits = Runs.squeeze((int) marks);
        int room = SIZE - 1 - significant;
        if (width > room) {
          bits &= Bits.low(room);
          length = room + Long.bitCount(bits);
          bits |= 1L << room;
          width = room + 1;
          marks = Runs.DONE;
        }
        plane |= bits << significant;
        significant += width;
        position += length;
      }
      planes[p][lane] = plane;
    }
    // What is left is whole planes, or the verbatim start of a plane that the budget cuts.
    int copied = copyIn(in, position, limit, lane, p * SIZE, count * SIZE);
    depth = Math.max(depth, p + (copied + SIZE - 1) / SIZE);
    return position + copied;
  }
}
