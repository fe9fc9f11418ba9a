package io.zfp4j.array.internal.spi;

/** What a call does with an array, which decides who must wait for it. */
public enum Use {
  /** Reads the array as it is at this moment, even in the middle of another thread's call. */
  PEEK,

  /** Reads the array, between the calls that write it. */
  READ,

  /** Reads and writes the array. Other threads may still read single values and boxes. */
  WRITE;

  /** Returns whether this use cannot begin while another goes on. */
  public boolean conflictsWith(Use other) {
    return this != PEEK && (this == WRITE || other == WRITE);
  }
}
