package io.zfp4j.array.internal.spi;

import io.zfp4j.bounds.ErrorLedger;
import java.io.Serializable;

/** The norms of what writing back has changed. They do not depend on the order of the values. */
public final class Changes implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final int BYTES = ExactSum.BYTES + 32;

  private final ExactSum squares = new ExactSum();
  private double largest;

  public void clear() {
    squares.clear();
    largest = 0;
  }

  /** Takes the first values of two buffers, and overwrites the stored ones. */
  public void add(double[] stored, double[] wanted, int count) {
    for (int i = 0; i < count; i++) {
      stored[i] -= wanted[i];
    }
    // NaN and the infinities are kept exactly or refused, so a NaN here is no change.
    largest = Math.max(largest, squares.addSquares(stored, count));
  }

  public void add(Changes other) {
    squares.add(other.squares);
    largest = Math.max(largest, other.largest);
  }

  public double largest() {
    return largest;
  }

  public ErrorLedger addedTo(ErrorLedger ledger) {
    return ledger.plus(largest, squares.root());
  }
}
