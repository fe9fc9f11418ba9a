package io.zfp4j.cache.internal;

import io.zfp4j.cache.CacheStats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** The cache of one thread. Its misses notice a second thread, as far as they can. */
final class PrivateCache extends LineCache {
  private static final int SHORTEST_RUN = 8;

  private final AtomicBoolean busy = new AtomicBoolean();
  private final Streaks streaks;
  private CleanLines clean;
  private long misses;

  /** The next slot of the front table to clear. */
  private int hand;

  PrivateCache(LineStore store, long bytes) {
    super(store, bytes);
    streaks = new Streaks(store);
    clean = new CleanLines(store, budget, 0);
  }

  @Override
  double getSlowly(long key, int position) {
    enter();
    try {
      Line line = dirty.get(key);
      if (line == null) {
        line = clean.get(key);
      }
      if (line != null && line.isComplete()) {
        hits++;
        return show(key, line).values[position];
      }
      if (line == null) {
        return load(key, position);
      }
      if (line.isWritten(position)) {
        hits++;
        return line.values[position];
      }
      misses++;
      complete(key, line);
      return show(key, line).values[position];
    } finally {
      leave();
    }
  }

  private double load(long key, int position) {
    misses++;
    int ahead = Math.min(streaks.linesToRead(key), (budget.lines() - dirty.size()) / 4);
    if (ahead >= SHORTEST_RUN) {
      return loadRun(key, ahead).values[position];
    }
    CleanLines.Miss miss = clean.classify(key, streaks.nextToRecentMiss(key));
    streaks.note(key, 1);
    Line line = clean.lineFor(miss);
    if (line == null) {
      return store.readOne(key, position);
    }
    fill(key, line);
    double value = show(key, line).values[position];
    clean.add(key, line, miss);
    if (clean.hasFrequentLines()) {
      // Caffeine cannot see hits in the front table. As an operating system clears "accessed" bits,
      // clear some slots, so that the next use of those lines is reported to it.
      front[hand++ & (front.length - 1)] = Line.NONE;
      front[hand++ & (front.length - 1)] = Line.NONE;
    }
    return value;
  }

  /**
   * Reads a line and those that a sweep will want next, which the store decodes much faster
   * together.
   */
  private Line loadRun(long key, int most) {
    // Reading into the next layer would push out one that the sweep still needs, unless there is
    // room to spare.
    boolean oneLayer = budget.lines() - dirty.size() < 3 * store.layerLines() + most;
    List<Line> run = new ArrayList<>(most);
    boolean read = false;
    try {
      long next = key;
      do {
        Line line = clean.lineForSweep();
        line.readKey = next;
        run.add(line);
        next = store.next(next);
      } while (run.size() < most
          && next >= 0
          && !(oneLayer && store.startsLayer(next))
          && dirty.get(next) == null
          && !clean.contains(next));
      store.readAll(run);
      read = true;
    } finally {
      if (!read) {
        run.forEach(clean::recycle);
      }
    }
    for (Line line : run) {
      clean.add(line.readKey, show(line.readKey, line), CleanLines.Miss.SWEEP);
    }
    streaks.note(run.get(run.size() - 1).readKey, run.size());
    return run.get(0);
  }

  @Override
  void setSlowly(long key, int position, double value) {
    enter();
    try {
      Line line = dirty.get(key);
      if (line == null) {
        line = makeDirty(key);
      } else {
        hits++;
      }
      show(key, line).values[position] = value;
      line.written |= 1L << position;
    } finally {
      leave();
    }
  }

  private Line makeDirty(long key) {
    makeRoomForWriting();
    Line line = clean.remove(key);
    if (line != null) {
      hits++;
    } else {
      misses++;
      line = clean.lineForSweep();
      // A short line is decoded only if a read or its write-back needs what was not written.
      if (line.values.length > Long.SIZE) {
        fill(key, line);
      }
    }
    dirty.add(key, line);
    return line;
  }

  /** Reads into a free line, and hands it back if that fails. */
  private void fill(long key, Line line) {
    try {
      complete(key, line);
    } finally {
      if (!line.isComplete()) {
        clean.recycle(line);
      }
    }
  }

  private void complete(long key, Line line) {
    store.read(key, line.values, line.written);
    line.readKey = key;
  }

  /** Puts a line in the front table, which grows with the cache. */
  private Line show(long key, Line line) {
    if (front.length < 2 * clean.allocated()) {
      Line[] larger = new Line[Integer.highestOneBit(4 * clean.allocated() - 1)];
      Arrays.fill(larger, Line.NONE);
      front = larger;
    }
    front[(int) key & (front.length - 1)] = line;
    return line;
  }

  @Override
  void recycle(Line line) {
    clean.recycle(line);
  }

  @Override
  void dropCleanLines() {
    front = new Line[] {Line.NONE};
    clean = new CleanLines(store, budget, dirty.size());
  }

  @Override
  public void supersede(long key, long positions) {
    Line freed = dirty.supersede(key, positions);
    if (freed == null) {
      freed = clean.remove(key);
    }
    if (freed != null) {
      clean.recycle(freed.cleared());
    }
  }

  @Override
  public long allocatedLines() {
    return clean.allocated();
  }

  @Override
  public boolean mayHoldLines() {
    return clean.allocated() > 0;
  }

  @Override
  public CacheStats stats() {
    return new CacheStats(hits, misses, dirty.writeBacks());
  }

  @Override
  public synchronized void guarded(Runnable action) {
    enter();
    try {
      action.run();
    } finally {
      leave();
    }
  }

  private void enter() {
    requireOpen();
    if (!busy.compareAndSet(false, true)) {
      throw new ConcurrentModificationException(
          "this array is being used by two threads at once; give each thread its own reader(), or a"
              + " part of partition(n), or build the array with threadSafe(true)");
    }
  }

  private void leave() {
    busy.setRelease(false);
  }
}
