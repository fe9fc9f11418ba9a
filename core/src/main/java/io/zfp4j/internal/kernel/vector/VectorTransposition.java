package io.zfp4j.internal.kernel.vector;

import static io.zfp4j.internal.kernel.vector.VectorTransform.GROUP;
import static io.zfp4j.internal.kernel.vector.Vectors.INTS;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.zfp4j.internal.kernel.Transposition;
import jdk.incubator.vector.IntVector;

/**
 * Step 6 for a group: transposes squares of bits in each 32-bit lane, in place. With n rows, for n
 * up to 32, bit b of row r moves to bit {@code b - b % n + r} of row {@code b % n}. So a 1D block's
 * plane 0, which is bit 31, ends in bits 28 to 31 of row 3. More rows go 32 at a time. Doing it
 * again undoes it.
 */
final class VectorTransposition {
  private VectorTransposition() {}

  /** Returns where the row with a plane of 1D or 2D blocks starts. */
  static int row(int plane, int size) {
    return ((plane >>> 5) * size + (~plane & (size - 1))) * GROUP;
  }

  /** Returns where in its {@link #row} a plane is. */
  static int shift(int plane, int size) {
    return ~plane & (Integer.SIZE - size);
  }

  static void run(int[] rows, int start, int count) {
    swapTwoBits(rows, start, count, 1);
    if (count >= 16) {
      swapTwoBits(rows, start, count, 4);
    }
    if (count >= 32) {
      swapHalves(rows, start, count);
    }
  }

  private static void swapTwoBits(int[] rows, int start, int count, int near) {
    int step = near * GROUP;
    int far = 2 * near;
    int nearMask = (int) Transposition.lowFields(near);
    int farMask = (int) Transposition.lowFields(far);
    for (int n = 0; n < count * GROUP / 4; n += GROUP) {
      int at = start + VectorTransform.lineStart(n, step);
      IntVector a = IntVector.fromArray(INTS, rows, at);
      IntVector b = IntVector.fromArray(INTS, rows, at + step);
      IntVector c = IntVector.fromArray(INTS, rows, at + 2 * step);
      IntVector d = IntVector.fromArray(INTS, rows, at + 3 * step);
      IntVector ac = a.lanewise(LSHR, far).lanewise(XOR, c).and(farMask);
      IntVector bd = b.lanewise(LSHR, far).lanewise(XOR, d).and(farMask);
      a = a.lanewise(XOR, ac.lanewise(LSHL, far));
      b = b.lanewise(XOR, bd.lanewise(LSHL, far));
      c = c.lanewise(XOR, ac);
      d = d.lanewise(XOR, bd);
      IntVector ab = a.lanewise(LSHR, near).lanewise(XOR, b).and(nearMask);
      IntVector cd = c.lanewise(LSHR, near).lanewise(XOR, d).and(nearMask);
      a.lanewise(XOR, ab.lanewise(LSHL, near)).intoArray(rows, at);
      b.lanewise(XOR, ab).intoArray(rows, at + step);
      c.lanewise(XOR, cd.lanewise(LSHL, near)).intoArray(rows, at + 2 * step);
      d.lanewise(XOR, cd).intoArray(rows, at + 3 * step);
    }
  }

  private static void swapHalves(int[] rows, int start, int count) {
    int step = 16 * GROUP;
    for (int n = 0; n < count * GROUP / 2; n += GROUP) {
      int at = start + n + (n & -step);
      IntVector a = IntVector.fromArray(INTS, rows, at);
      IntVector b = IntVector.fromArray(INTS, rows, at + step);
      a.and(0xFFFF).or(b.lanewise(LSHL, 16)).intoArray(rows, at);
      a.lanewise(LSHR, 16).or(b.and(0xFFFF0000)).intoArray(rows, at + step);
    }
  }
}
