package io.zfp4j.internal.kernel.rows;

import io.zfp4j.internal.kernel.Transposition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Step 6 for a batch: turns rows of coefficients into rows of plane words, in place. The words of
 * one lane, end to end, are the block's planes from the top down.
 *
 * <p>Write a bit's place in its word, and the number of its row, in base 4. A pass swaps one digit
 * of the place with one digit of the row; three such swaps move all of the coefficient's number
 * into the place. Putting rows in another order costs nothing, because only references move.
 */
final class RowTransposition {
  /** In 3D and 4D, planes are finished this many at a time, so low rates skip the later ones. */
  private static final int GROUP = 16;

  private static final int DIGITS = 3;

  /** For each digit, the passes that swap it, in the order of the planes that they touch. */
  private final RowPass64[][] passes = new RowPass64[DIGITS][];

  private final long[][] words;
  private final boolean grouped;
  private int finished;

  RowTransposition(long[][] coefficients) {
    int size = coefficients.length;
    int rank = Integer.numberOfTrailingZeros(size) / 2;
    grouped = rank >= 3;
    long[][] rows = coefficients;
    for (int i = 0; i < DIGITS; i++) {
      int digit = grouped ? DIGITS - 1 - i : i;
      int step = 1 << (2 * (digit % rank));
      passes[digit] = exchanges(rows, step, digit);
      rows = reversed(rows, step); // The stream starts with the highest plane.
    }
    words = new long[size][];
    for (int i = 0; i < size; i++) {
      words[wordOfRow(i, rank)] = rows[i];
    }
  }

  private static RowPass64[] exchanges(long[][] rows, int step, int digit) {
    List<RowPass64> exchanges = new ArrayList<>();
    for (int plane = 0; plane < Long.SIZE; plane++) {
      for (int row = plane; row < rows.length && (row & (3 * step)) == 0; row += Long.SIZE) {
        exchanges.add(exchange(RowPass64.quad(rows, row, step), 1 << (2 * digit)));
      }
    }
    return exchanges.toArray(RowPass64[]::new);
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
    for (int digit = grouped ? DIGITS - 1 : 0; digit < DIGITS; digit++) {
      swap(digit, 0, Long.SIZE, lanes);
    }
    finished = grouped ? 0 : Long.SIZE;
    return finished;
  }

  /** Finishes at least this many planes, and returns how many are finished. */
  int finish(int planes, int lanes) {
    for (; finished < planes; finished += GROUP) {
      finishGroup(finished, lanes);
    }
    return finished;
  }

  private void finishGroup(int plane, int lanes) {
    swap(1, plane, plane + GROUP, lanes);
    swap(0, plane, plane + GROUP, lanes);
  }

  /** Turns planes back into coefficients. Planes after the first {@code depth} must be zero. */
  void inverse(int depth, int lanes) {
    if (grouped) {
      for (int plane = 0; plane < depth; plane += GROUP) {
        finishGroup(plane, lanes); // The passes commute here, and each is its own inverse.
      }
      swap(2, 0, Long.SIZE, lanes);
    } else {
      for (int digit = DIGITS - 1; digit >= 0; digit--) {
        swap(digit, 0, Long.SIZE, lanes);
      }
    }
  }

  private void swap(int digit, int fromPlane, int toPlane, int lanes) {
    RowPass64[] all = passes[digit];
    RowPass64.run(all, all.length * fromPlane / Long.SIZE, all.length * toPlane / Long.SIZE, lanes);
  }

  /** Transposes 4 x 4 matrices whose entries are fields of {@code near} bits. */
  private static RowPass64 exchange(long[][] rows, int near) {
    return new RowPass64(rows) {
      @Override
      void run(long[] a, long[] b, long[] c, long[] d, int lanes) {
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
    };
  }
}
