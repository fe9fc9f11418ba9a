package io.zfp4j.internal.kernel.rows;

import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.kernel.Negabinary;
import io.zfp4j.internal.kernel.Transform;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Steps 3 and 5 for a batch: {@link Transform} and {@link Negabinary} as {@link RowPass}es. The
 * forward lift comes in two parts because it is too long for one.
 */
final class RowTransform {
  private RowTransform() {}

  static RowPass[] forward(BlockFormat format, long[][] rows) {
    long mask = format.valueMask();
    List<RowPass> passes = new ArrayList<>();
    for (Line line : lines(rows)) {
      if (format.reversible()) {
        passes.add(new Difference(line.rows));
      } else {
        passes.add(new Mix(line.rows, mask));
        passes.add(new Shear(line.rows, mask));
      }
      if (line.alongLastAxis) {
        passes.add(new ToNegabinary(line.rows, Negabinary.MASK & mask));
      }
    }
    return passes.toArray(RowPass[]::new);
  }

  static RowPass[] inverse(BlockFormat format, long[][] rows) {
    long mask = format.valueMask();
    List<Line> lines = lines(rows);
    Collections.reverse(lines);
    List<RowPass> passes = new ArrayList<>();
    for (Line line : lines) {
      long negabinary = line.alongLastAxis ? Negabinary.MASK & mask : 0;
      if (format.reversible() && line.alongLastAxis) {
        passes.add(new FromNegabinary(line.rows, negabinary));
      }
      passes.add(
          format.reversible()
              ? new Accumulate(line.rows)
              : new Unlift(line.rows, mask, negabinary));
    }
    return passes.toArray(RowPass[]::new);
  }

  /**
   * Lists the lines of four rows, each as soon as its inputs are ready, while they are still in the
   * CPU's cache.
   */
  private static List<Line> lines(long[][] rows) {
    List<Line> lines = new ArrayList<>();
    for (int end = 4; end <= rows.length; end += 4) {
      for (int step = 1; end % (4 * step) == 0; step *= 4) {
        for (int i = end - 4 * step; i < end - 3 * step; i++) {
          lines.add(new Line(RowPass.quad(rows, i, step), 4 * step == rows.length));
        }
      }
    }
    return lines;
  }

  private static final class Line {
    final long[][] rows;
    final boolean alongLastAxis;

    Line(long[][] rows, boolean alongLastAxis) {
      this.rows = rows;
      this.alongLastAxis = alongLastAxis;
    }
  }

  /** The lift's four averaging steps. */
  private static final class Mix extends RowPass {
    private final long mask;

    Mix(long[][] rows, long mask) {
      super(rows);
      this.mask = mask;
    }

    @Override
    void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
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
  }

  /** The lift's last two steps. */
  private static final class Shear extends RowPass {
    private final long mask;

    Shear(long[][] rows, long mask) {
      super(rows);
      this.mask = mask;
    }

    @Override
    void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
      for (int i = 0; i < lanes; i++) {
        long a2 = b[i];
        long a4 = d[i] + Transform.half(a2, mask);
        b[i] = a2 - Transform.half(a4, mask);
        d[i] = a4;
      }
    }
  }

  /** The inverse lift, after leaving negabinary unless that mask is 0. It cancels in a1 - a3. */
  private static final class Unlift extends RowPass {
    private final long mask;
    private final long negabinary;

    Unlift(long[][] rows, long mask, long negabinary) {
      super(rows);
      this.mask = mask;
      this.negabinary = negabinary;
    }

    @Override
    void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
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
  }

  private static final class Difference extends RowPass {

    Difference(long[][] rows) {
      super(rows);
    }

    @Override
    void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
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
  }

  private static final class Accumulate extends RowPass {

    Accumulate(long[][] rows) {
      super(rows);
    }

    @Override
    void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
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
  }

  private static final class ToNegabinary extends RowPass {
    private final long mask;

    ToNegabinary(long[][] rows, long mask) {
      super(rows);
      this.mask = mask;
    }

    @Override
    void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
      for (int i = 0; i < lanes; i++) {
        a[i] = Negabinary.encode(a[i], mask);
        b[i] = Negabinary.encode(b[i], mask);
        c[i] = Negabinary.encode(c[i], mask);
        d[i] = Negabinary.encode(d[i], mask);
      }
    }
  }

  private static final class FromNegabinary extends RowPass {
    private final long mask;

    FromNegabinary(long[][] rows, long mask) {
      super(rows);
      this.mask = mask;
    }

    @Override
    void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
      for (int i = 0; i < lanes; i++) {
        a[i] = Negabinary.decode(a[i], mask);
        b[i] = Negabinary.decode(b[i], mask);
        c[i] = Negabinary.decode(c[i], mask);
        d[i] = Negabinary.decode(d[i], mask);
      }
    }
  }
}
