package io.zfp4j.internal.block;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Step 6 for a batch: turns rows of coefficients into rows of plane words, in place. The words of
 * one lane, end to end, are the block's planes from the top down.
 *
 * <p>Write a bit's place in its word, and the number of its row, in base 4. A <em>pass</em> swaps
 * one digit of the place with one digit of the row; three passes move all of the coefficient's
 * number into the place. Putting rows in another order costs nothing, because only references move.
 */
final class RowTransposition {
  /** From 64 coefficients on, planes can be finished in groups of this many, as they are needed. */
  static final int GROUP = 16;

  private static final int PASSES = 3;

  /** For each pass, the rows that it works on, four at a time. */
  private final long[][][] quads = new long[PASSES][][];

  private final long[][] words;
  private final boolean grouped;

  RowTransposition(long[][] coefficients) {
    int size = coefficients.length;
    int rank = Integer.numberOfTrailingZeros(size) / 2;
    grouped = rank >= 3;
    long[][] rows = coefficients;
    for (int i = 0; i < PASSES; i++) {
      int pass = grouped ? PASSES - 1 - i : i;
      int step = 1 << (2 * (pass % rank));
      quads[pass] = inQuads(rows, step);
      rows = reversed(rows, step); // The stream starts with the highest plane.
    }
    words = new long[size][];
    for (int i = 0; i < size; i++) {
      words[wordOfRow(i, rank)] = rows[i];
    }
  }

  /** Lists rows four at a time, those of one group of planes together. */
  private static long[][] inQuads(long[][] rows, int step) {
    return IntStream.range(0, rows.length)
        .filter(i -> (i & (3 * step)) == 0)
        .boxed()
        .sorted(Comparator.comparingInt(i -> i & 63))
        .flatMap(i -> Stream.of(rows[i], rows[i + step], rows[i + 2 * step], rows[i + 3 * step]))
        .toArray(long[][]::new);
  }

  private static long[][] reversed(long[][] rows, int step) {
    long[][] result = new long[rows.length][];
    Arrays.setAll(result, i -> rows[i ^ (3 * step)]);
    return result;
  }

  private static int wordOfRow(int row, int rank) {
    return switch (rank) {
      case 2 -> (row & 3) * 4 + (row >> 2);
      case 4 -> (row & 63) * 4 + (row >> 6);
      default -> row;
    };
  }

  long[][] words() {
    return words;
  }

  /** Starts the transposition, and returns how many planes are finished. */
  int begin(int lanes) {
    if (grouped) {
      pass(2, 0, Long.SIZE, lanes);
      return 0;
    }
    for (int pass = 0; pass < PASSES; pass++) {
      pass(pass, 0, Long.SIZE, lanes);
    }
    return Long.SIZE;
  }

  /** Finishes the group that starts at a plane. */
  void finishGroup(int plane, int lanes) {
    pass(1, plane, plane + GROUP, lanes);
    pass(0, plane, plane + GROUP, lanes);
  }

  /** Turns planes back into coefficients. Planes after the first {@code depth} must be zero. */
  void inverse(int depth, int lanes) {
    if (grouped) {
      for (int plane = 0; plane < depth; plane += GROUP) {
        finishGroup(plane, lanes); // The passes commute here, and each is its own inverse.
      }
      pass(2, 0, Long.SIZE, lanes);
    } else {
      for (int pass = PASSES - 1; pass >= 0; pass--) {
        pass(pass, 0, Long.SIZE, lanes);
      }
    }
  }

  private void pass(int pass, int fromPlane, int toPlane, int lanes) {
    long[][] rows = quads[pass];
    for (int i = rows.length * fromPlane / 64; i < rows.length * toPlane / 64; i += 4) {
      exchange(rows[i], rows[i + 1], rows[i + 2], rows[i + 3], lanes, pass);
    }
  }

  /** Transposes 4 x 4 matrices whose entries are fields of 4^pass bits. */
  private static void exchange(long[] a, long[] b, long[] c, long[] d, int lanes, int pass) {
    int near = 1 << (2 * pass);
    int far = 2 * near;
    long nearMask = Transposition.lowFields(near);
    long farMask = Transposition.lowFields(far);
    for (int i = 0; i < lanes; i++) {
      long ac = ((a[i] >>> far) ^ c[i]) & farMask;
      long bd = ((b[i] >>> far) ^ d[i]) & farMask;
      long w0 = a[i] ^ (ac << far);
      long w1 = b[i] ^ (bd << far);
      long w2 = c[i] ^ ac;
      long w3 = d[i] ^ bd;
      long ab = ((w0 >>> near) ^ w1) & nearMask;
      long cd = ((w2 >>> near) ^ w3) & nearMask;
      a[i] = w0 ^ (ab << near);
      b[i] = w1 ^ ab;
      c[i] = w2 ^ (cd << near);
      d[i] = w3 ^ cd;
    }
  }
}
