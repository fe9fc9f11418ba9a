package io.zfp4j.cache.internal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.zfp4j.cache.CacheStats;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * A cache for many threads. Clean lines are immutable and live in Caffeine, so a hit takes no lock.
 * A miss takes the read lock and a write takes the write lock. A key is never both clean and dirty,
 * and the front table stays empty.
 */
final class SharedCache extends LineCache {
  private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
  private final LongAdder sharedHits = new LongAdder();
  private final LongAdder misses = new LongAdder();
  private volatile Cache<Long, double[]> clean;

  /** How many lines the clean cache has given up for dirty ones. It changes in steps. */
  private int reserved;

  SharedCache(LineStore store, long bytes) {
    super(store, bytes);
    clean = newCleanCache(budget.lines());
  }

  private static Cache<Long, double[]> newCleanCache(int lines) {
    return Caffeine.newBuilder().executor(Runnable::run).maximumSize(lines).build();
  }

  @Override
  double getSlowly(long key, int position) {
    double[] values = clean.getIfPresent(key);
    if (values != null) {
      sharedHits.increment();
      return values[position];
    }
    lock.readLock().lock();
    try {
      requireOpen();
      Line line = dirty.get(key);
      if (line != null && (line.isComplete() || line.isWritten(position))) {
        sharedHits.increment();
        return line.values[position];
      }
      misses.increment();
      if (line != null) {
        return store.readOne(key, position);
      }
      values = new double[store.lineLength()];
      store.read(key, values, 0);
      clean.put(key, values);
      // Caffeine lets racing threads run ahead of its evictions, so wait for them.
      if (clean.estimatedSize() > budget.lines() - reserved) {
        clean.cleanUp();
      }
      return values[position];
    } finally {
      lock.readLock().unlock();
    }
  }

  @Override
  void setSlowly(long key, int position, double value) {
    lock.writeLock().lock();
    try {
      requireOpen();
      Line line = dirty.get(key);
      if (line == null) {
        line = makeDirty(key);
      } else {
        sharedHits.increment();
      }
      line.values[position] = value;
      line.written |= 1L << position;
    } finally {
      lock.writeLock().unlock();
    }
  }

  private Line makeDirty(long key) {
    makeRoomForWriting();
    Line line = new Line(store.lineLength());
    double[] values = clean.asMap().remove(key);
    if (values == null) {
      misses.increment();
      store.read(key, line.values, 0);
    } else {
      sharedHits.increment();
      System.arraycopy(values, 0, line.values, 0, values.length);
    }
    line.readKey = key;
    dirty.add(key, line);
    if (dirty.size() > reserved) {
      reserve(Math.min(budget.dirtyLines(), dirty.size() + budget.lines() / 64));
    }
    return line;
  }

  private void reserve(int lines) {
    reserved = lines;
    clean.policy().eviction().orElseThrow().setMaximum(budget.lines() - lines);
  }

  @Override
  void recycle(Line line) {
    if (!hasDirtyLines() && reserved > 1) {
      reserve(1);
    }
  }

  @Override
  void dropCleanLines() {
    // A thread that still holds the old cache must not find stale lines in it.
    clean.invalidateAll();
    reserved = dirty.size();
    clean = newCleanCache(budget.lines() - reserved);
  }

  @Override
  public void supersede(long key, long positions) {
    dirty.supersede(key, positions);
    clean.invalidate(key);
  }

  @Override
  public long allocatedLines() {
    lock.writeLock().lock();
    try {
      clean.cleanUp();
      return clean.estimatedSize() + dirty.size();
    } finally {
      lock.writeLock().unlock();
    }
  }

  @Override
  public boolean mayHoldLines() {
    return true;
  }

  @Override
  public CacheStats stats() {
    lock.readLock().lock();
    try {
      return new CacheStats(sharedHits.sum(), misses.sum(), dirty.writeBacks());
    } finally {
      lock.readLock().unlock();
    }
  }

  @Override
  public void guarded(Runnable action) {
    action.run(); // The caller holds one of the locks.
  }

  @Override
  public void reading(Runnable action) {
    locked(lock.readLock(), action);
  }

  @Override
  public void writing(Runnable action) {
    locked(lock.writeLock(), action);
  }

  private void locked(Lock which, Runnable action) {
    which.lock();
    try {
      requireOpen();
      action.run();
    } finally {
      which.unlock();
    }
  }
}
