package io.zfp4j.cache.internal;

import java.util.Arrays;

/** Tells from recent misses what kind a miss is, and how many lines to read for it. */
final class ReadAhead {
  /** Why a line is wanted. */
  enum Miss {
    /** Like the miss before it, it is near a recent one; or there is room for it anyway. */
    SWEEP,
    /** It is near a recent miss, perhaps by chance. */
    NEAR,
    /** It keeps missing. */
    REPEAT,
    SCATTERED
  }

  private static final int STREAKS = 4;
  private static final int SHORTEST_RUN = 4;

  private final LineLayout layout;

  // The last few places that missed: where each ended, would go on, and how far it has come.
  private final long[] lastKeys = new long[STREAKS];
  private final long[] nextKeys = new long[STREAKS];
  private final int[] lengths = new int[STREAKS];
  private int oldest;
  private boolean wasNear;

  /** The streak that the current miss continues, or -1. */
  private int current;

  /** Hashes of recent misses, each with a count in its lowest bit; made when the cache is full. */
  private int[] missed = {};

  ReadAhead(LineLayout layout) {
    this.layout = layout;
    Arrays.fill(lastKeys, CacheLine.NO_TAG / 2);
    Arrays.fill(nextKeys, CacheLine.NO_TAG);
  }

  /** Starts on a miss. As an operating system does, it reads as far as the streak has come. */
  int linesToRead(long key, int most) {
    current = STREAKS - 1;
    while (current >= 0 && nextKeys[current] != key) {
      current--;
    }
    int lines = current < 0 ? 1 : Math.min(lengths[current], most);
    return lines < SHORTEST_RUN ? 1 : lines;
  }

  Miss classify(long key, int capacity) {
    boolean near = current >= 0;
    for (long last : lastKeys) {
      near |= layout.areNeighbours(key, last);
    }
    boolean sweep = near && wasNear;
    wasNear = near;
    if (near) {
      return sweep ? Miss.SWEEP : Miss.NEAR;
    }
    if (missed.length == 0) {
      missed = new int[Integer.highestOneBit(capacity)];
    }
    long hash = (key + 1) * 0x9E3779B97F4A7C15L;
    int slot = (int) (hash >>> 32) & (missed.length - 1);
    int mark = (int) hash << 1;
    int before = missed[slot];
    missed[slot] = (before | 1) == (mark | 1) ? mark | 1 : mark;
    // A line of many blocks costs many times one value, so it must miss once more to be worth it.
    return before == (mark | 1) || (before == mark && layout.rank() > 2)
        ? Miss.REPEAT
        : Miss.SCATTERED;
  }

  /** Ends a miss, for which this many lines are read, up to a key. */
  void note(long lastKey, int lines) {
    int slot = current >= 0 ? current : oldest++ & (STREAKS - 1);
    lengths[slot] = Math.min(1 << 16, (current >= 0 ? lengths[slot] : 0) + lines);
    lastKeys[slot] = lastKey;
    // A scattered miss should not pay for finding the end of a row.
    nextKeys[slot] = current >= 0 ? layout.next(lastKey, false) : lastKey + 1;
  }
}
