package io.zfp4j.internal.block;

import java.util.Arrays;

/**
 * Codes many blocks at once, for bulk work. There is a row for each position in a block and a lane
 * for each block, so every step but the embedded coding is a loop along rows. Not thread-safe.
 */
public final class BatchCoder {
  private final BlockFormat format;
  private final long[][] rows;
  private final int[] exponents;
  private final long[] usedBits;
  private final BatchFloatingPoint floatingPoint;
  private final RowPass[] forward;
  private final RowPass[] inverse;
  private final RowTransposition transposition;
  private final EmbeddedCoder coder;
  private final Truncation truncation;

  /**
   * Creates a coder for top-aligned values by position and lane: input to encoding, output of
   * decoding.
   */
  public BatchCoder(BlockFormat format, long[][] rows) {
    this.format = format;
    this.rows = rows;
    int lanes = rows[0].length;
    exponents = new int[lanes];
    usedBits = new long[lanes];
    floatingPoint = new BatchFloatingPoint(format, rows, exponents);
    forward = RowTransform.forward(format, rows);
    inverse = RowTransform.inverse(format, rows);
    int[] order = CoefficientOrder.of(format.rank());
    long[][] coefficients = new long[rows.length][];
    Arrays.setAll(coefficients, i -> rows[order[i]]);
    transposition = new RowTransposition(coefficients);
    coder = EmbeddedCoder.over(transposition.words());
    truncation = new Truncation(format, coder);
  }

  /** Returns the number of lanes that measured fastest: long loops, on rows that stay in L2. */
  public static int preferredLanes(int rank) {
    return rank == 1 ? 1024 : 256;
  }

  /**
   * Appends the blocks in the first lanes, notes where each ends, and leaves the rows scrambled.
   */
  public void encode(int lanes, BitBuffer out, int[] ends) {
    if (format.type().isFloatingPoint()) {
      floatingPoint.toIntegers(lanes);
    }
    RowPass.run(forward, lanes);
    if (format.reversible()) {
      Arrays.fill(usedBits, 0, lanes, 0);
      for (int i = 0; i < rows.length; i += 2) {
        or(usedBits, rows[i], rows[i + 1], lanes);
      }
    }
    writeBlocks(lanes, transposition.begin(lanes), out, ends);
  }

  private void writeBlocks(int lanes, int transposed, BitBuffer out, int[] ends) {
    long[] words = out.reserve(lanes * format.worstCaseBits());
    int position = out.end();
    int ready = transposed;
    int lane = 0;
    while (lane < lanes) {
      int planes = truncation.planes(exponents[lane], usedBits[lane]);
      int end = truncation.write(words, position, lane, exponents[lane], planes, ready);
      if (end < 0) {
        transposition.finishGroup(ready, lanes);
        ready += RowTransposition.GROUP;
      } else {
        position = end;
        ends[lane++] = end;
      }
    }
    out.end(position);
  }

  private static void or(long[] into, long[] a, long[] b, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      into[lane] |= a[lane] | b[lane];
    }
  }

  /** Decodes blocks into the first lanes; returns false if the bits end before the blocks do. */
  public boolean decode(int lanes, BitBuffer in) {
    for (long[] row : rows) {
      Arrays.fill(row, 0, lanes, 0);
    }
    coder.depth = 0;
    if (!readBlocks(lanes, in)) {
      return false;
    }
    transposition.inverse(coder.depth, lanes);
    RowPass.run(inverse, lanes);
    if (format.type().isFloatingPoint()) {
      floatingPoint.toValues(lanes);
    }
    return true;
  }

  private boolean readBlocks(int lanes, BitBuffer in) {
    long[] words = in.words();
    int position = in.position();
    int available = in.end();
    for (int lane = 0; lane < lanes; lane++) {
      position = truncation.read(words, position, available, lane);
      exponents[lane] = truncation.exponent;
      if (position > available) {
        return false;
      }
    }
    in.position(position);
    return true;
  }
}
