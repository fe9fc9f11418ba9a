package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.Bits;

/** Embedded coding of 64 coefficients: a plane is a word. */
public class EmbeddedCoder3D extends EmbeddedCoder {
  protected static final int SIZE = 64;

  /** The bits of the plane that {@link #runsWithCare} last read. */
  protected long runBits;

  protected EmbeddedCoder3D(long[][] planes) {
    super(planes);
  }

  @Override
  int encode(long[] out, int start, int limit, int lane, int count) {
    int position = start;
    int significant = 0;
    int p = 0;
    for (; allPositive(count - p, limit - position, SIZE - 1 - significant); p++) {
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
  protected int decode(long[] in, int start, int limit, int lane, int count) {
    int p =
        Math.min(
            count, Long.numberOfTrailingZeros(Bits.peek(in, start))); // Empty planes at the top.
    int position = start + p;
    int significant = 0;
    for (; allPositive(count - p, limit - position - significant, SIZE - 1 - significant); p++) {
      long plane = Bits.peek(in, position) & Bits.low(significant);
      position += significant;
      long lookahead = Bits.peek(in, position++);
      if ((lookahead & 1) != 0) {
        long marks = Runs.allMarks(lookahead >>> 1);
        long stops = marks & ~(lookahead >>> 2);
        marks &= stops ^ (stops - 1);
        int length = Long.numberOfTrailingZeros(stops) + 2;
        int width = length - Long.bitCount(marks);
        if (allPositive(
            Long.SIZE - length, SIZE - significant - width, limit - position - length + 1)) {
          plane |= Runs.squeeze64(marks) << significant;
          significant += width;
          position += length;
        } else {
          position = runsWithCare(in, position, limit, significant);
          plane |= runBits;
          significant = Long.SIZE - Long.numberOfLeadingZeros(runBits);
        }
      }
      planes[p][lane] = plane;
    }
    // What is left is whole planes, or the verbatim start of a plane that the budget cuts.
    int copied = copyIn(in, position, limit, lane, p * SIZE, count * SIZE);
    depth = Math.max(depth, p + (copied + SIZE - 1) / SIZE);
    return position + copied;
  }

  /** Reads runs that are very long, or reach the last coefficient or the limit, to their end. */
  protected int runsWithCare(long[] in, int start, int limit, int first) {
    int position = start;
    int next = first;
    runBits = 0;
    for (long marks = 0; marks < Runs.DONE; ) {
      marks = Runs.marks(Bits.peek(in, position), limit - position);
      int length = Runs.length(marks);
      int width = length - Integer.bitCount((int) marks);
      long bits = Runs.squeeze((int) marks);
      int room = SIZE - 1 - next;
      if (width > room) {
        runBits |= (bits & Bits.low(room)) << next | Long.MIN_VALUE;
        return position + room + Long.bitCount(bits & Bits.low(room));
      }
      runBits |= bits << next;
      next += width;
      position += length;
    }
    return position;
  }
}
