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
  final int encode(long[] out, int start, int limit, int lane, int count) {
    return resumeEncoding(out, start, limit, lane, count, 0, 0);
  }

  /** Encodes a block from plane {@code first} on, with {@code known} coefficients significant. */
  public int resumeEncoding(
      long[] out, int start, int limit, int lane, int count, int first, int known) {
    int position = start;
    int significant = known;
    int p = first;
    for (; allPositive(count - p, limit - position, SIZE - 1 - significant); p++) {
      long plane = planes[p][lane];
      long rest = plane >>> significant;
      long entry = ShortRuns.encode(rest);
      int step = significant + ShortRuns.length(entry);
      if ((rest >>> ShortRuns.WIDEST | (step - 1) >>> 6) == 0) {
        Bits.put(out, position, ShortRuns.withCode(plane, significant, entry));
        position += step;
        significant += ShortRuns.width(entry);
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
    int empty = Math.min(count, Long.numberOfTrailingZeros(Bits.peek(in, start)));
    return resume(in, start + empty, limit, lane, count, empty, 0);
  }

  /** Decodes a block from plane {@code first} on, with {@code known} coefficients significant. */
  public int resume(long[] in, int start, int limit, int lane, int count, int first, int known) {
    int p = first;
    int position = start;
    int significant = known;
    for (; allPositive(count - p, limit - position - significant, SIZE - 1 - significant); p++) {
      long word = Bits.peek(in, position);
      long plane = word & Bits.low(significant);
      int entry = ShortRuns.decode(word >>> significant);
      int step = significant + ShortRuns.length(entry);
      if (((Long.SIZE - step) | (limit - position - step)) >= 0) {
        planes[p][lane] = plane | ShortRuns.bits(entry) << significant;
        position += step;
        significant += ShortRuns.width(entry);
        continue;
      }
      // The test bit is set, or the table would have taken the plane.
      position += significant + 1;
      long lookahead = Bits.peek(in, position);
      long marks = Runs.allMarks(lookahead);
      long stops = marks & ~(lookahead >>> 1);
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
