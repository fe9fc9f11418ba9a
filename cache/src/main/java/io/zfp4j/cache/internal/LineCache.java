package io.zfp4j.cache.internal;

import io.zfp4j.cache.CacheStats;
import org.jspecify.annotations.Nullable;

/**
 * A write-back cache in front of a lossy {@link LineStore}.
 *
 * <p>Because a write-back changes values, <em>when</em> it happens is part of a program's result.
 * So dirty lines wait in a queue that only writes can change, and leave it only when a write finds
 * it full, or on a flush. Clean lines equal their stored form, so any policy may drop them, and
 * Caffeine's does. Hits are served from a direct-mapped table in front of both, which owns no
 * lines.
 */
public abstract sealed class LineCache permits PrivateCache, SharedCache {
  final LineStore store;
  final DirtyLines dirty;
  Budget budget;
  Line[] front = {Line.NONE};
  long hits;

  private long requestedBytes;
  private volatile @Nullable String refusal;

  LineCache(LineStore store, long requestedBytes) {
    this.store = store;
    this.requestedBytes = requestedBytes;
    dirty = new DirtyLines(store);
    budget = Budget.of(requestedBytes, store);
  }

  /** Returns a cache of this many bytes, or of {@link Budget#DEFAULT}; it has at least one line. */
  public static LineCache over(LineStore store, long bytes, boolean threadSafe) {
    return threadSafe ? new SharedCache(store, bytes) : new PrivateCache(store, bytes);
  }

  public final double get(long key, int position) {
    Line[] table = front;
    Line line = table[(int) key & (table.length - 1)];
    if (line.readKey == key) {
      hits++;
      return line.values[position];
    }
    return SlowPath.get(this, key, position);
  }

  public final void set(long key, int position, double value) {
    Line[] table = front;
    Line line = table[(int) key & (table.length - 1)];
    if (line.writeKey == key) {
      hits++;
      line.written |= 1L << position;
      line.values[position] = value;
    } else {
      SlowPath.set(this, key, position, value);
    }
  }

  abstract double getSlowly(long key, int position);

  abstract void setSlowly(long key, int position, double value);

  /** Forgets the clean lines, and frees whatever memory the dirty ones do not need. */
  abstract void dropCleanLines();

  /** Says that these positions of a line were replaced in the store. Needs {@link #guarded}. */
  public abstract void supersede(long key, long positions);

  /** Returns how many lines are allocated. */
  public abstract long allocatedLines();

  /** Returns false only if no line is held. It is cheap, and takes no lock. */
  public abstract boolean mayHoldLines();

  public abstract CacheStats stats();

  /**
   * Runs a short action on the cache's structures, which the threads of one bulk call may share.
   */
  public abstract void guarded(Runnable action);

  /** Runs an action during which a thread-safe cache's store does not change. */
  public void reading(Runnable action) {
    requireOpen();
    action.run();
  }

  /** Runs an action during which no other thread uses a thread-safe cache's store. */
  public void writing(Runnable action) {
    requireOpen();
    action.run();
  }

  private void changing(Runnable action) {
    writing(() -> guarded(action));
  }

  /** Returns a dirty line, for a bulk read to lay over what it decoded. Needs {@link #guarded}. */
  public final @Nullable Line dirtyLine(long key) {
    return dirty.get(key);
  }

  public final boolean hasDirtyLines() {
    return dirty.size() > 0;
  }

  /** Writes all dirty lines back, oldest first. */
  public final void flush() {
    changing(this::writeBackAll);
  }

  private void writeBackAll() {
    while (hasDirtyLines()) {
      dirty.writeBackOldest(Math.min(dirty.size(), store.batchLines()), this::recycle);
    }
  }

  /** Writes the oldest lines back if no more may be dirty. */
  final void makeRoomForWriting() {
    if (dirty.size() >= budget.dirtyLines()) {
      dirty.writeBackOldest(budget.writeBackLines(), this::recycle);
    }
  }

  /** Takes a line that is no longer dirty. */
  abstract void recycle(Line line);

  /** Flushes, frees all lines, and takes a new size. */
  public final void resize(long bytes) {
    changing(
        () -> {
          writeBackAll();
          requestedBytes = bytes;
          budget = Budget.of(bytes, store);
          empty();
        });
  }

  /** Flushes and frees all lines. */
  public final void release() {
    resize(requestedBytes);
  }

  /** Frees all lines without writing any back, because the store has taken their contents. */
  public final void discard() {
    changing(this::empty);
  }

  private void empty() {
    dirty.clear();
    dropCleanLines();
    store.releaseWorkspace();
  }

  /** Takes copies of another cache's dirty lines, in their order. This cache must be new. */
  public final void copyDirtyLines(LineCache other) {
    other.guarded(() -> dirty.copyFrom(other.dirty));
    dropCleanLines();
  }

  /** Flushes and frees all lines; then every use throws with this reason until {@link #reopen}. */
  public final void close(String reason) {
    writing(
        () -> {
          release();
          refusal = reason;
        });
  }

  public final void reopen() {
    refusal = null;
  }

  public final void requireOpen() {
    String reason = refusal;
    if (reason != null) {
      throw new IllegalStateException(reason);
    }
  }

  public final Budget budget() {
    return budget;
  }

  public final long requestedBytes() {
    return requestedBytes;
  }

  public final boolean isThreadSafe() {
    return this instanceof SharedCache;
  }
}
