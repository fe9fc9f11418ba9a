package io.zfp4j.internal.kernel.rows;

import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.kernel.Negabinary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Steps 3 and 5 for a batch: {@code Transform} and {@link Negabinary} as {@link RowPass${bits}}es. The
 * forward lift comes in two parts because it is too ${word} for one.
 */
final class RowTransform${bits} {
  private record Line(int first, int step, boolean alongLastAxis) {}

  private RowTransform${bits}() {}

  static RowPass${bits}[] forward(BlockFormat format, ${word}[][] rows) {
    ${word} mask = ${toWord}(format.valueMask() >> (Long.SIZE - ${bits}));
    List<RowPass${bits}> passes = new ArrayList<>();
    for (Line line : lines(rows)) {
      ${word}[][] four = RowPass${bits}.quad(rows, line.first, line.step);
      if (format.reversible()) {
        passes.add(difference(four));
      } else {
        passes.add(mix(four, mask));
        passes.add(shear(four, mask));
      }
      if (line.alongLastAxis) {
        passes.add(toNegabinary(four, ${negabinary} & mask));
      }
    }
    return passes.toArray(RowPass${bits}[]::new);
  }

  static RowPass${bits}[] inverse(BlockFormat format, ${word}[][] rows) {
    ${word} mask = ${toWord}(format.valueMask() >> (Long.SIZE - ${bits}));
    List<Line> lines = lines(rows);
    Collections.reverse(lines);
    List<RowPass${bits}> passes = new ArrayList<>();
    for (Line line : lines) {
      ${word}[][] four = RowPass${bits}.quad(rows, line.first, line.step);
      ${word} negabinary = line.alongLastAxis ? ${negabinary} & mask : 0;
      if (format.reversible() && line.alongLastAxis) {
        passes.add(fromNegabinary(four, negabinary));
      }
      passes.add(format.reversible() ? accumulate(four) : unlift(four, mask, negabinary));
    }
    return passes.toArray(RowPass${bits}[]::new);
  }

  /** Lists the fours of rows to lift, each once its inputs are ready and still in the cache. */
  private static List<Line> lines(${word}[][] rows) {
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

  private static ${word} half(${word} n, ${word} mask) {
    return (n >> 1) & mask;
  }

  /** The first part of the lift: four averages and their differences. */
  private static RowPass${bits} mix(${word}[][] rows, ${word} mask) {
    return new RowPass${bits}(rows) {
      @Override
      void run(${word}[] a, ${word}[] b, ${word}[] c, ${word}[] d, int lanes) {
        for (int i = 0; i < lanes; i++) {
          ${word} a1 = a[i] ^ zero;
          ${word} a2 = b[i] ^ zero;
          ${word} a3 = c[i] ^ zero;
          ${word} a4 = d[i] ^ zero;
          a1 = half(a1 + a4, mask);
          a4 -= a1;
          a3 = half(a3 + a2, mask);
          a2 -= a3;
          a1 = half(a1 + a3, mask);
          a3 -= a1;
          a4 = half(a4 + a2, mask);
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
  private static RowPass${bits} shear(${word}[][] rows, ${word} mask) {
    return new RowPass${bits}(rows) {
      @Override
      void run(${word}[] a, ${word}[] b, ${word}[] c, ${word}[] d, int lanes) {
        for (int i = 0; i < lanes; i++) {
          ${word} a2 = b[i];
          ${word} a4 = d[i] + half(a2, mask);
          b[i] = a2 - half(a4, mask);
          d[i] = a4;
        }
      }
    };
  }

  /** The inverse lift. It first converts from base -2, unless {@code negabinary} is 0. */
  private static RowPass${bits} unlift(${word}[][] rows, ${word} mask, ${word} negabinary) {
    return new RowPass${bits}(rows) {
      @Override
      void run(${word}[] a, ${word}[] b, ${word}[] c, ${word}[] d, int lanes) {
        for (int i = 0; i < lanes; i++) {
          ${word} a1 = a[i] ^ negabinary;
          ${word} a2 = (b[i] ^ negabinary) - negabinary;
          ${word} a3 = c[i] ^ negabinary;
          ${word} a4 = (d[i] ^ negabinary) - negabinary;
          a2 += half(a4, mask);
          a4 -= half(a2, mask);
          ${word} outerMean = a1 - a3;
          ${word} innerMean = a1 + a3 - 2 * negabinary;
          ${word} outerStep = a4 - a2;
          ${word} innerStep = a4 + a2;
          a[i] = outerMean - outerStep;
          b[i] = innerMean + innerStep;
          c[i] = innerMean - innerStep;
          d[i] = outerMean + outerStep;
        }
      }
    };
  }

  private static RowPass${bits} difference(${word}[][] rows) {
    return new RowPass${bits}(rows) {
      @Override
      void run(${word}[] a, ${word}[] b, ${word}[] c, ${word}[] d, int lanes) {
        for (int i = 0; i < lanes; i++) {
          ${word} a1 = a[i] ^ zero;
          ${word} a2 = b[i] ^ zero;
          ${word} a3 = c[i] ^ zero;
          ${word} a4 = d[i] ^ zero;
          ${word} first = a2 - a1;
          ${word} middle = a3 - a2;
          ${word} last = a4 - a3;
          ${word} second = middle - first;
          a[i] = a1;
          b[i] = first;
          c[i] = second;
          d[i] = (last - middle) - second;
        }
      }
    };
  }

  private static RowPass${bits} accumulate(${word}[][] rows) {
    return new RowPass${bits}(rows) {
      @Override
      void run(${word}[] a, ${word}[] b, ${word}[] c, ${word}[] d, int lanes) {
        for (int i = 0; i < lanes; i++) {
          ${word} a1 = a[i] ^ zero;
          ${word} a2 = b[i] ^ zero;
          ${word} a3 = c[i] ^ zero;
          ${word} a4 = d[i] ^ zero;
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

  private static RowPass${bits} toNegabinary(${word}[][] rows, ${word} mask) {
    return new RowPass${bits}(rows) {
      @Override
      void run(${word}[] a, ${word}[] b, ${word}[] c, ${word}[] d, int lanes) {
        for (int i = 0; i < lanes; i++) {
          a[i] = (a[i] + mask) ^ mask;
          b[i] = (b[i] + mask) ^ mask;
          c[i] = (c[i] + mask) ^ mask;
          d[i] = (d[i] + mask) ^ mask;
        }
      }
    };
  }

  private static RowPass${bits} fromNegabinary(${word}[][] rows, ${word} mask) {
    return new RowPass${bits}(rows) {
      @Override
      void run(${word}[] a, ${word}[] b, ${word}[] c, ${word}[] d, int lanes) {
        for (int i = 0; i < lanes; i++) {
          a[i] = (a[i] ^ mask) - mask;
          b[i] = (b[i] ^ mask) - mask;
          c[i] = (c[i] ^ mask) - mask;
          d[i] = (d[i] ^ mask) - mask;
        }
      }
    };
  }
}
