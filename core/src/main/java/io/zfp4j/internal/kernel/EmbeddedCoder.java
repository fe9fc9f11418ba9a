package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.Bits;

/**
 * Step 7, embedded coding: writes a block's planes so that any prefix can be decoded.
 *
 * <p>The coefficients up to the last that has had a 1 are <em>significant</em>. A plane starts with
 * their bits <em>verbatim</em>. Then a <em>test bit</em> says whether the rest has any 1; if so,
 * {@link Runs} follow. Planes {@code 1000 0010 1101} become {@code 1|10 0|1|010 110|1}. With only
 * the last coefficient left, the test bit is its own bit, so later planes are plain copies.
 *
 * <p>Coders check the budget once a plane. They may write or peek past it; the caller cuts.
 */
public abstract class EmbeddedCoder {
  /** {@code planes[i][lane]} is the ith 64 bits of one block's planes, laid end to end. */
  public final long[][] planes;

  /** The most planes that any block has decoded since this was last reset. */
  public int depth;

  EmbeddedCoder(long[][] planes) {
    this.planes = planes;
  }

  public static EmbeddedCoder over(long[][] planes) {
    return switch (planes.length) {
      case 4 -> Masks.ARE_FAST ? new MaskCoder1D(planes) : new EmbeddedCoder1D(planes);
      case 16 -> Masks.ARE_FAST ? new MaskCoder2D(planes) : new EmbeddedCoder2D(planes);
      case 64 -> Masks.ARE_FAST ? new MaskCoder3D(planes) : new EmbeddedCoder3D(planes);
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

  /** Reads the bits {@code from} to {@code to} of a lane's words verbatim; returns how many fit. */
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
