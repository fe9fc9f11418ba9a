package io.zfp4j.stencil.internal.equations;

import java.util.concurrent.TimeUnit;

/**
 * Runs a plain loop until the one with explicit vectors is faster. Before the JIT has compiled that
 * one, it is a hundred times slower, so it gets only a few of the rows. Both give the same bits, so
 * threads may race on the counters.
 */
final class HandOver extends RowLoops.RowLoop {
  private static final int ROWS_PER_TRIAL = 64;
  private static final int WINS = 16;

  /** Some JVMs never compile it well. */
  private static final long LONGEST_TRYING_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final RowLoops.RowLoop plain;
  private final RowLoops.RowLoop vectors;
  private int calls;
  private int wins;
  private double plainNanosPerCell;
  private long tryingNanos;

  HandOver(RowLoops.RowLoop plain, RowLoops.RowLoop vectors) {
    this.plain = plain;
    this.vectors = vectors;
  }

  @Override
  public void run(
      Object[] rows, int[] registers, double[] scalars, int[] operands, int from, int to) {
    if (wins >= WINS) {
      vectors.run(rows, registers, scalars, operands, from, to);
      return;
    }
    int turn = tryingNanos > LONGEST_TRYING_NANOS ? -1 : calls++ & (ROWS_PER_TRIAL - 1);
    if (turn != 1 && turn != 2) {
      plain.run(rows, registers, scalars, operands, from, to);
      return;
    }
    long began = System.nanoTime();
    (turn == 1 ? plain : vectors).run(rows, registers, scalars, operands, from, to);
    long nanos = System.nanoTime() - began;
    if (turn == 1) {
      plainNanosPerCell = (double) nanos / (to - from);
    } else {
      tryingNanos += nanos;
      // Single rows are timed too roughly to ask for more than that it is no longer far slower.
      wins = nanos < 2 * plainNanosPerCell * (to - from) ? wins + 1 : 0;
    }
  }
}
