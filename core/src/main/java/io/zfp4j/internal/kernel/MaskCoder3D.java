package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.Bits;

/**
 * Codes as {@link EmbeddedCoder3D} does, but by {@link Masks}: with no tables, and no branch on
 * whether a plane has runs. Decoding, with one coefficient significant and its verbatim bit read:
 *
 * <pre>
 * stream       1 0 1 1 1 0
 * test bits    1 0 0 1 0 1   from {@link Runs#allMarks}; the first that reads 0 ends the plane
 * extracted      0 1   1     the bits of coefficients 1 to 3
 * </pre>
 */
public final class MaskCoder3D extends EmbeddedCoder3D {
  /** So many planes are decoded in one step, as far as they hold only the mean. */
  private static final int HEAD_PLANES = 8;

  public MaskCoder3D(long[][] planes) {
    super(planes);
  }

  @Override
  public int resumeEncoding(
      long[] out, int start, int limit, int lane, int count, int first, int known) {
    int position = start;
    int significant = known;
    int p = first;
    for (; allPositive(count - p, limit - position, SIZE - 1 - significant); p++) {
      long plane = planes[p][lane];
      long rest = plane >>> significant;
      int width = Long.SIZE - Long.numberOfLeadingZeros(rest);
      Bits.put(out, position, plane ^ ((rest ^ (-width >>> 31)) << significant));
      position += significant + 1;
      significant += width;
      if (width > Integer.SIZE) {
        Bits.put(out, position, doubled32(rest));
        position += Integer.SIZE + Integer.bitCount((int) rest);
        rest >>>= Integer.SIZE;
        width -= Integer.SIZE;
      }
      // The last coefficient's 1 is implied, and no test bit follows it.
      int implied = significant >>> 6;
      int length = width + Long.bitCount(rest) - 2 * implied;
      Bits.put(out, position, doubled32(rest) & Bits.low(length - 1 + implied));
      position += length;
    }
    return copyOut(out, position, limit, lane, p * SIZE, count * SIZE);
  }

  @Override
  protected int decode(long[] in, int start, int limit, int lane, int count) {
    long head = Bits.peek(in, start);
    int empty = Math.min(count, Long.numberOfTrailingZeros(head));
    int meanOnly =
        Runs.meanOnlyPlanes(
            head >>> empty, Math.min(count, HEAD_PLANES) - empty, limit - start - empty);
    long mean = (Masks.extract(head >>> empty, ~Runs.EVEN) & Bits.low(meanOnly)) << empty;
    for (int p = 0; p < HEAD_PLANES; p++) {
      planes[p][lane] = mean >>> p & 1;
    }
    int known = -meanOnly >>> 31;
    return resume(
        in, start + empty + known + 2 * meanOnly, limit, lane, count, empty + meanOnly, known);
  }

  @Override
  public int resume(long[] in, int start, int limit, int lane, int count, int first, int known) {
    int p = first;
    int position = start;
    int significant = known;
    for (; allPositive(count - p, limit - position - significant, SIZE - 1 - significant); p++) {
      long plane = Bits.peek(in, position) & Bits.low(significant);
      position += significant;
      long lookahead = Bits.peek(in, position);
      // A made-up 1 in front puts every mark on a test bit, even in a plane without runs.
      long marks = Runs.allMarks(lookahead << 1 | 1);
      long stops = marks & ~lookahead;
      long covered = stops ^ (stops - 1);
      int length = Long.numberOfTrailingZeros(stops) + 1;
      int width = length - Long.bitCount(marks & covered);
      if (allPositive(
          Long.SIZE - length, SIZE - significant - width, limit - position - length + 1)) {
        plane |= Masks.extract(lookahead & covered >>> 1, ~marks) << significant;
        significant += width;
        position += length;
      } else {
        position = runsWithCare(in, position + 1, limit, significant);
        plane |= runBits;
        significant = Long.SIZE - Long.numberOfLeadingZeros(runBits);
      }
      planes[p][lane] = plane;
    }
    int copied = copyIn(in, position, limit, lane, p * SIZE, count * SIZE);
    depth = Math.max(depth, p + (copied + SIZE - 1) / SIZE);
    return position + copied;
  }

  @Override
  protected int runsWithCare(long[] in, int start, int limit, int first) {
    // Where the budget ends inside a run, the format gives the 1 to the next coefficient.
    long edge = 1L << Math.min(limit - start, Long.SIZE - 1);
    long code = Bits.peek(in, start) & (edge - 1);
    long marks = Runs.allMarks(code | edge);
    long stops = marks & ~(code >>> 1);
    marks &= stops ^ (stops - 1);
    if (edge < 0 && marks >>> (Long.SIZE - 2) != 0) {
      return super.runsWithCare(in, start, limit, first);
    }
    long bits = Masks.extract(marks, ~(marks << 1));
    int room = SIZE - 1 - first;
    long inside = bits & Bits.low(room);
    runBits = inside << first | (bits == inside ? 0 : Long.MIN_VALUE);
    return start
        + (bits == inside
            ? Long.SIZE + 1 - Long.numberOfLeadingZeros(marks)
            : room + Long.bitCount(inside));
  }

  /** Doubles every 1 in the low 32 bits. */
  private static long doubled32(long bits) {
    long spread = Masks.deposit(bits, Runs.EVEN);
    return Masks.extract(3 * spread, spread | ~Runs.EVEN);
  }
}
