package io.zfp4j.internal.block;

/**
 * Steps 3 and 5 for a batch: {@link Transform} and {@link Negabinary} as element-wise loops over
 * rows, which the JIT turns into vector instructions.
 *
 * <p>The loops are shaped for JDK 17's C2. It vectorizes a loop over four rows only if the body has
 * at least four XORs and at most about 26 operations, and a loop that just misses is twice as slow
 * as a scalar one. That is why the forward lift comes in two parts, and why some loops XOR with
 * {@link #zero}. Check any change with the benchmark's {@code vectorization} suite.
 */
final class RowTransform {
  private final long[][] rows;
  private final long mask;
  private final long negabinary;
  private final boolean reversible;

  /** Always 0, which the JIT cannot know. */
  private final long zero;

  RowTransform(BlockFormat format, long[][] rows) {
    this.rows = rows;
    mask = format.valueMask();
    negabinary = Negabinary.MASK & mask;
    reversible = format.reversible();
    zero = negabinary & ~mask;
  }

  void forward(int lanes) {
    for (int step = 1; step < rows.length; step *= 4) {
      for (int base = 0; base < rows.length; base += 4 * step) {
        for (int i = base; i < base + step; i++) {
          forward(
              rows[i],
              rows[i + step],
              rows[i + 2 * step],
              rows[i + 3 * step],
              lanes,
              4 * step == rows.length);
        }
      }
    }
  }

  private void forward(long[] a, long[] b, long[] c, long[] d, int lanes, boolean lastAxis) {
    if (reversible) {
      difference(a, b, c, d, lanes, zero);
    } else {
      mix(a, b, c, d, lanes, mask, zero);
      shear(b, d, lanes, mask);
    }
    if (lastAxis) {
      toNegabinary(a, b, c, d, lanes, negabinary);
    }
  }

  void inverse(int lanes) {
    for (int step = rows.length / 4; step >= 1; step /= 4) {
      for (int base = 0; base < rows.length; base += 4 * step) {
        for (int i = base; i < base + step; i++) {
          inverse(
              rows[i],
              rows[i + step],
              rows[i + 2 * step],
              rows[i + 3 * step],
              lanes,
              4 * step == rows.length);
        }
      }
    }
  }

  private void inverse(long[] a, long[] b, long[] c, long[] d, int lanes, boolean lastAxis) {
    if (!reversible) {
      unlift(a, b, c, d, lanes, mask, lastAxis ? negabinary : 0);
      return;
    }
    if (lastAxis) {
      fromNegabinary(a, b, c, d, lanes, negabinary);
    }
    accumulate(a, b, c, d, lanes, zero);
  }

  /** The lift's four averaging steps. */
  private static void mix(long[] a, long[] b, long[] c, long[] d, int lanes, long mask, long zero) {
    for (int i = 0; i < lanes; i++) {
      long a1 = a[i] ^ zero;
      long a2 = b[i] ^ zero;
      long a3 = c[i] ^ zero;
      long a4 = d[i] ^ zero;
      a1 = Transform.half(a1 + a4, mask);
      a4 -= a1;
      a3 = Transform.half(a3 + a2, mask);
      a2 -= a3;
      a1 = Transform.half(a1 + a3, mask);
      a3 -= a1;
      a4 = Transform.half(a4 + a2, mask);
      a2 -= a4;
      a[i] = a1;
      b[i] = a2;
      c[i] = a3;
      d[i] = a4;
    }
  }

  /** The lift's last two steps. */
  private static void shear(long[] b, long[] d, int lanes, long mask) {
    for (int i = 0; i < lanes; i++) {
      long a2 = b[i];
      long a4 = d[i] + Transform.half(a2, mask);
      b[i] = a2 - Transform.half(a4, mask);
      d[i] = a4;
    }
  }

  /** The inverse lift, after leaving negabinary unless that mask is 0. It cancels in a1 - a3. */
  private static void unlift(
      long[] a, long[] b, long[] c, long[] d, int lanes, long mask, long negabinary) {
    for (int i = 0; i < lanes; i++) {
      long a1 = a[i] ^ negabinary;
      long a2 = Negabinary.decode(b[i], negabinary);
      long a3 = c[i] ^ negabinary;
      long a4 = Negabinary.decode(d[i], negabinary);
      a2 += Transform.half(a4, mask);
      a4 -= Transform.half(a2, mask);
      long outerMean = a1 - a3;
      long innerMean = a1 + a3 - 2 * negabinary;
      long outerStep = a4 - a2;
      long innerStep = a4 + a2;
      a[i] = outerMean - outerStep;
      b[i] = innerMean + innerStep;
      c[i] = innerMean - innerStep;
      d[i] = outerMean + outerStep;
    }
  }

  private static void difference(long[] a, long[] b, long[] c, long[] d, int lanes, long zero) {
    for (int i = 0; i < lanes; i++) {
      long a1 = a[i] ^ zero;
      long a2 = b[i] ^ zero;
      long a3 = c[i] ^ zero;
      long a4 = d[i] ^ zero;
      long first = a2 - a1;
      long middle = a3 - a2;
      long last = a4 - a3;
      long second = middle - first;
      a[i] = a1;
      b[i] = first;
      c[i] = second;
      d[i] = (last - middle) - second;
    }
  }

  private static void accumulate(long[] a, long[] b, long[] c, long[] d, int lanes, long zero) {
    for (int i = 0; i < lanes; i++) {
      long a1 = a[i] ^ zero;
      long a2 = b[i] ^ zero;
      long a3 = c[i] ^ zero;
      long a4 = d[i] ^ zero;
      a4 += a3;
      a3 += a2;
      a4 += a3;
      a2 += a1;
      a3 += a2;
      a4 += a3;
      a[i] = a1;
      b[i] = a2;
      c[i] = a3;
      d[i] = a4;
    }
  }

  private static void toNegabinary(long[] a, long[] b, long[] c, long[] d, int lanes, long mask) {
    for (int i = 0; i < lanes; i++) {
      a[i] = Negabinary.encode(a[i], mask);
      b[i] = Negabinary.encode(b[i], mask);
      c[i] = Negabinary.encode(c[i], mask);
      d[i] = Negabinary.encode(d[i], mask);
    }
  }

  private static void fromNegabinary(long[] a, long[] b, long[] c, long[] d, int lanes, long mask) {
    for (int i = 0; i < lanes; i++) {
      a[i] = Negabinary.decode(a[i], mask);
      b[i] = Negabinary.decode(b[i], mask);
      c[i] = Negabinary.decode(c[i], mask);
      d[i] = Negabinary.decode(d[i], mask);
    }
  }
}
