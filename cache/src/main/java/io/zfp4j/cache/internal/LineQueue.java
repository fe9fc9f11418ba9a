package io.zfp4j.cache.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lines in the order of their arrival. The links are in the lines, so no call allocates. They are
 * numbers, because the garbage collector makes each store of a reference wait for a memory fence.
 */
final class LineQueue {
  // The marks that say where a line is. A pool has one queue of each kind.
  static final byte NO_QUEUE = 0;
  static final byte FREE = 1;
  static final byte CLEAN = 2;
  static final byte DIRTY = 3;

  private final LinePool pool;
  private final byte mark;
  private int oldest;
  private int newest;
  private int size;

  LineQueue(LinePool pool, byte mark) {
    this.pool = pool;
    this.mark = mark;
  }

  int size() {
    return size;
  }

  boolean contains(CacheLine line) {
    return line.queue == mark;
  }

  CacheLine oldest() {
    return pool.get(oldest);
  }

  @Nullable CacheLine after(CacheLine line) {
    return line.number == newest ? null : pool.get(line.newer);
  }

  List<CacheLine> oldest(int count) {
    List<CacheLine> lines = new ArrayList<>(count);
    for (int number = oldest; lines.size() < count; number = pool.get(number).newer) {
      lines.add(pool.get(number));
    }
    return lines;
  }

  void add(CacheLine line) {
    if (size++ == 0) {
      oldest = line.number;
    } else {
      pool.get(newest).newer = line.number;
    }
    line.queue = mark;
    line.older = newest;
    newest = line.number;
  }

  void remove(CacheLine line) {
    if (line.number == oldest) {
      oldest = line.newer;
    } else if (line.number == newest) {
      newest = line.older;
    } else {
      pool.get(line.older).newer = line.newer;
      pool.get(line.newer).older = line.older;
    }
    line.queue = NO_QUEUE;
    size--;
  }
}
