package io.zfp4j.cache.internal;

import java.util.Arrays;

/** Makes a cache's lines, numbers them, and keeps those that are given up for later. */
final class LinePool {
  private final int lineLength;
  private final boolean shared;
  private final LineQueue free = new LineQueue(this, LineQueue.FREE);
  private CacheLine[] lines = {};
  private int allocated;

  LinePool(int lineLength, boolean shared) {
    this.lineLength = lineLength;
    this.shared = shared;
  }

  CacheLine get(int number) {
    return lines[number];
  }

  int allocated() {
    return allocated;
  }

  int inUse() {
    return allocated - free.size();
  }

  /** Returns a line that is in no queue. Its values are arbitrary. */
  CacheLine take() {
    if (free.size() == 0) {
      return adopt(new CacheLine(lineLength));
    }
    CacheLine line = free.oldest();
    free.remove(line);
    // Another thread may still be reading what a shared line held.
    return shared ? put(line.number, new CacheLine(lineLength)) : line;
  }

  /** Takes in a line that is in no queue. */
  CacheLine adopt(CacheLine line) {
    if (allocated == lines.length) {
      lines = Arrays.copyOf(lines, allocated + allocated / 2 + 1);
    }
    return put(allocated++, line);
  }

  private CacheLine put(int number, CacheLine line) {
    line.number = number;
    lines[number] = line;
    return line;
  }

  void release(CacheLine line) {
    free.add(line);
  }
}
