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
  private record Line(int first, int step, boolean alongLastAxis) {}

  private RowTransform() {}

  static RowPass[] forward(BlockFormat format, long[][] rows) {
    long mask = format.valueMask();
    List<RowPass> passes = new ArrayList<>();
    for (Line line : lines(rows)) {
      long[][] four = RowPass.quad(rows, line.first, line.step);
      if (format.reversible()) {
        passes.add(difference(four));
      } else {
        passes.add(mix(four, mask));
        passes.add(shear(four, mask));
      }
      if (line.alongLastAxis) {
        passes.add(toNegabinary(four, Negabinary.MASK & mask));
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
      long[][] four = RowPass.quad(rows, line.first, line.step);
      long negabinary = line.alongLastAxis ? Negabinary.MASK & mask : 0;
      if (format.reversible() && line.alongLastAxis) {
        passes.add(fromNegabinary(four, negabinary));
      }
      passes.add(format.reversible() ? accumulate(four) : unlift(four, mask, negabinary));
    }
    return passes.toArray(RowPass[]::new);
  }

  /** Lists the fours of rows to lift, each once its inputs are ready and still in the cache. */
  private static List<Line> lines(long[][] rows) {
    List<Line> lines = new ArrayList<>();
    for (int end = 4; end <= rows.length; end += 4) {
      for (int step = 1; end % (4 * step) == 0; step *= 4) {
        for (int i = end - 4 * step; i < end - 3 * step; i++) {
          lines.add(new Line(i, step, 4 * step == rows.length));
        }
      }
    }
    return lines;
  }

  /** The first part of the lift: four averages and their differences. */
  private static RowPass mix(long[][] rows, long mask) {
    return new RowPass(rows) {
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
    };
  }

  /** The rest of the lift, which corrects the second and fourth rows by half of each other. */
  private static RowPass shear(long[][] rows, long mask) {
    return new RowPass(rows) {
      @Override
      void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
        for (int i = 0; i < lanes; i++) {
          long a2 = b[i];
          long a4 = d[i] + Transform.half(a2, mask);
          b[i] = a2 - Transform.half(a4, mask);
          d[i] = a4;
        }
      }
    };
  }

  /** The inverse lift. It first converts from base -2, unless {@code negabinary} is 0. */
  private static RowPass unlift(long[][] rows, long mask, long negabinary) {
    return new RowPass(rows) {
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
    };
  }

  private static RowPass difference(long[][] rows) {
    return new RowPass(rows) {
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
    };
  }

  private static RowPass accumulate(long[][] rows) {
    return new RowPass(rows) {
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
    };
  }

  private static RowPass toNegabinary(long[][] rows, long mask) {
    return new RowPass(rows) {
      @Override
      void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
        for (int i = 0; i < lanes; i++) {
          a[i] = Negabinary.encode(a[i], mask);
          b[i] = Negabinary.encode(b[i], mask);
          c[i] = Negabinary.encode(c[i], mask);
          d[i] = Negabinary.encode(d[i], mask);
        }
      }
    };
  }

  private static RowPass fromNegabinary(long[][] rows, long mask) {
    return new RowPass(rows) {
      @Override
      void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
        for (int i = 0; i < lanes; i++) {
          a[i] = Negabinary.decode(a[i], mask);
          b[i] = Negabinary.decode(b[i], mask);
          c[i] = Negabinary.decode(c[i], mask);
          d[i] = Negabinary.decode(d[i], mask);
        }
      }
    };
  }
}
