package io.zfp4j.array.internal.spi;

/** What a call does with an array, which decides what must wait for it. */
public enum Use {
  /** Reads the array as it is at this moment, even in the middle of another thread's call. */
  PEEK,

  /** Reads the array, between the calls that write it. */
  READ,

  /** Reads and writes the array. Other threads may still read single values and boxes. */
  WRITE,

  /** Keeps a copy of some values, so even the caller's own code is refused a write. */
  HOLD_COPY,

  /** Keeps newer values than the array has, so even the caller's own code is refused any access. */
  HOLD_CHANGES;

  public boolean holds() {
    return this == HOLD_COPY || this == HOLD_CHANGES;
  }

  public boolean writes() {
    return this == WRITE || this == HOLD_CHANGES;
  }

  /** Returns whether this use cannot begin while another goes on. */
  public boolean conflictsWith(Use other) {
    return this == PEEK ? other == HOLD_CHANGES : writes() || other.writes();
  }
}
