package io.zfp4j.cache.internal;

import java.util.Arrays;

/**
 * The last few places where a cache missed, and how long each has been moving forward line by line.
 */
final class Streaks {
  private static final int COUNT = 4;

  private final LineStore store;
  private final long[] lastKeys = new long[COUNT];
  private final long[] nextKeys = new long[COUNT];
  private final int[] lengths = new int[COUNT];
  private int oldest;

  /** The streak that the current miss continues, or -1. */
  private int current;

  Streaks(LineStore store) {
    this.store = store;
    Arrays.fill(lastKeys, Line.NO_KEY);
    Arrays.fill(nextKeys, Line.NO_KEY);
  }

  /**
   * Starts on a miss. As an operating system does, it reads as far ahead as the streak has come.
   */
  int linesToRead(long key) {
    for (current = COUNT - 1; current >= 0; current--) {
      if (nextKeys[current] == key) {
        return lengths[current];
      }
    }
    return 1;
  }

  /** Returns whether the miss is part of a sweep, along any axis. */
  boolean nextToRecentMiss(long key) {
    boolean near = current >= 0;
    for (long last : lastKeys) {
      near |= last != Line.NO_KEY && store.adjacent(key, last);
    }
    return near;
  }

  /** Ends a miss, for which this many lines were read, up to a key. */
  void note(long lastKey, int lines) {
    int slot = current >= 0 ? current : oldest++ & (COUNT - 1);
    lengths[slot] = Math.min(store.batchLines(), (current >= 0 ? lengths[slot] : 0) + lines);
    lastKeys[slot] = lastKey;
    // A scattered miss should not pay for finding the end of a row.
    nextKeys[slot] = current >= 0 ? store.next(lastKey) : lastKey + 1;
  }
}
