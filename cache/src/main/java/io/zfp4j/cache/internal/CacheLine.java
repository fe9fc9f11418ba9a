package io.zfp4j.cache.internal;

/** A line of the cache. Its tags say what a hit may do, so that a hit is one comparison. */
public final class CacheLine {
  /** Neither a key nor the complement of one. */
  static final long NO_TAG = Long.MIN_VALUE;

  /** Ends a bucket of the table. */
  static final CacheLine NONE = new CacheLine(0);

  public final double[] values;

  /** The key if the line can be read; its complement if threads share the cache. */
  public long readTag = NO_TAG;

  /** The key if the line is dirty and one thread has the cache. */
  public long writeTag = NO_TAG;

  /** The positions that were set since it was stored. A longer line only says if there are any. */
  public long written;

  long key = NO_TAG;

  /** Whether the positions that were not written hold the store's values. */
  boolean complete;

  /** How often a written value was read while the line was not complete. */
  byte slowReads;

  CacheLine nextInBucket = this;

  /** The line's place in its {@link LinePool}. */
  int number;

  /** The mark of the {@link LineQueue} that has the line; its neighbours there. */
  byte queue;

  int older;
  int newer;

  CacheLine(int length) {
    values = new double[length];
  }

  public long key() {
    return key;
  }

  /** Returns whether a position holds a value that the store may not have. */
  public boolean isWritten(int position) {
    return values.length > Long.SIZE ? written != 0 : ((written >>> position) & 1) != 0;
  }
}
