package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.Bits;

/**
 * Step 7, embedded coding: writes a block's planes so that any prefix can be decoded.
 *
 * <p>A plane starts with the bits of the coefficients that are already significant, as they are.
 * The rest is a test bit and, if that is set, {@link Runs}. Once all coefficients but the last are
 * significant, the test bit is the last one's own bit, so the remaining planes are plain copies.
 *
 * <p>Coders check the budget once a plane. They may write or peek past it; the caller cuts.
 */
public abstract class EmbeddedCoder {
  /** Rows of plane words; a block is one lane of them. */
  public final long[][] planes;

  /** The most planes that any block has decoded since this was last reset. */
  public int depth;

  EmbeddedCoder(long[][] planes) {
    this.planes = planes;
  }

  public static EmbeddedCoder over(long[][] planes) {
    return switch (planes.length) {
      case 4 -> new EmbeddedCoder1D(planes);
      case 16 -> new EmbeddedCoder2D(planes);
      case 64 -> new EmbeddedCoder3D(planes);
      default -> new EmbeddedCoder4D(planes);
    };
  }

  /** Writes up to {@code count} planes, and returns where they end, or {@code limit} or more. */
  abstract int encode(long[] out, int start, int limit, int lane, int count);

  /**
   * Reads up to {@code count} planes into a lane that is all zeros, and returns where they end, or
   * {@code limit} or more.
   */
  abstract int decode(long[] in, int start, int limit, int lane, int count);

  /**
   * Returns whether three numbers are all positive. As the one condition of a loop it keeps the JIT
   * from treating the loop as counted, whose set-up costs more than the few planes that these loops
   * run for.
   */
  public static boolean allPositive(int a, int b, int c) {
    return (-a & -b & -c) < 0;
  }

  /** Writes the bits {@code from} to {@code to} of a lane's words as they are. */
  final int copyOut(long[] out, int start, int limit, int lane, int from, int to) {
    int end = start + Math.max(0, Math.min(to - from, limit - start));
    int position = start;
    for (int bit = from; position < end; bit = (bit | 63) + 1) {
      Bits.put(out, position, planes[bit >>> 6][lane] >>> bit);
      position += Long.SIZE - (bit & 63);
    }
    return end;
  }

  /**
   * Reads the bits {@code from} to {@code to} of a lane's words as they are; returns how many fit.
   */
  protected final int copyIn(long[] in, int start, int limit, int lane, int from, int to) {
    int count = Math.min(to - from, limit - start);
    if (count <= 0) {
      return 0;
    }
    int end = from + count;
    int last = (end - 1) >>> 6;
    planes[from >>> 6][lane] |= Bits.peek(in, start) << from;
    for (int bit = (from | 63) + 1; bit < end; bit = (bit | 63) + 1) {
      planes[bit >>> 6][lane] = Bits.peek(in, start + bit - from);
    }
    planes[last][lane] &= -1L >>> -end;
    return count;
  }
}
