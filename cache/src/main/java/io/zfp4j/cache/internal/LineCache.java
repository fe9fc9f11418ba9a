package io.zfp4j.cache.internal;

import static java.util.Objects.requireNonNull;

import io.zfp4j.cache.CacheStats;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The lines of one array. {@link #firstAt} and the tags of a {@link CacheLine} serve hits; all else
 * is for one thread at a time.
 *
 * <p>In a shared cache, hits race with that thread. So its lines are never reused, and a line's
 * values are in place before its tag is. A reader that loses a race finds no tag, and takes the
 * slow path. Other threads may also use the cache while one is in the store's {@code read}.
 */
public final class LineCache {
  /** About as many as cost what decoding the line does. */
  private static final int SLOW_READS = 8;

  /** Counted by whoever serves a hit from {@link #firstAt}. */
  public long hits;

  private CacheLine[] table = {CacheLine.NONE};
  private final @Nullable SharedHits sharedHits;
  private final LineLayout layout;

  private LineStore store;
  private long requestedBytes;
  private WriteBackSchedule schedule;
  private LinePool pool;
  private LineQueue dirty;
  private CleanLines clean;
  private ReadAhead readAhead;

  private boolean keepsEveryLine;
  private int suspensions;

  /** The next bucket whose hits are to be reported to Caffeine. */
  private int hand;

  private long misses;
  private long writeBacks;
  private long blocksRead;
  private long blocksWritten;

  /** Creates a cache of about this many bytes, or of {@link WriteBackSchedule#DEFAULT_BYTES}. */
  public LineCache(LineLayout layout, LineStore store, long bytes, boolean shared) {
    this.layout = layout;
    this.store = store;
    sharedHits = shared ? new SharedHits() : null;
    reset(bytes, List.of());
  }

  /** Treats every miss as a sweep's, for a user who always reads a value's neighbours next. */
  public void keepEveryLine() {
    keepsEveryLine = true;
  }

  /**
   * Sends the next read of each line down the slow path, and all writes until {@link #resumeHits},
   * so that the owner can refuse them.
   */
  public void suspendHits() {
    suspensions++;
    for (int number = 0; number < pool.allocated(); number++) {
      pool.get(number).readTag = CacheLine.NO_TAG;
      pool.get(number).writeTag = CacheLine.NO_TAG;
    }
  }

  public void resumeHits() {
    suspensions--;
  }

  /** Returns the line that most likely has a key. */
  public CacheLine firstAt(long key) {
    CacheLine[] lines = table;
    return lines[(int) key & (lines.length - 1)];
  }

  /** Counts a hit on a shared line, if that is quick; only then may the line be read. */
  public boolean trySharedHit() {
    VarHandle.acquireFence();
    return sharedHits != null && sharedHits.tryCount();
  }

  /** Counts a hit and returns the line, if a shared cache has it. Any thread may call this. */
  public @Nullable CacheLine sharedHit(long key) {
    CacheLine line = sharedHits == null ? null : find(key);
    if (line == null || line.readTag != ~key) {
      return null;
    }
    VarHandle.acquireFence();
    requireNonNull(sharedHits).count();
    return line;
  }

  public double get(long key, int position) {
    CacheLine line = find(key);
    if (line == null) {
      misses++;
      return load(key, position);
    }
    if (line.complete || line.isWritten(position)) {
      hits++;
    } else {
      misses++;
    }
    if (!line.complete && line.written != -1) {
      // Reading back a few writes needs no decoding, but only a complete line gives quick hits.
      if (line.isWritten(position) && ++line.slowReads < SLOW_READS) {
        return line.values[position];
      }
      read(List.of(line), false);
    }
    if (!line.complete) {
      showOverwrittenAfter(line);
    }
    line.complete = true;
    clean.touch(line);
    show(line);
    return line.values[position];
  }

  /** Lines that were written in turn are often read in turn, and these need no decoding. */
  private void showOverwrittenAfter(CacheLine first) {
    for (CacheLine line = dirty.after(first);
        line != null && !line.complete && line.written == -1;
        line = dirty.after(line)) {
      line.complete = true;
      show(line);
    }
  }

  private double load(long key, int position) {
    int room = schedule.lines() - dirty.size();
    int wanted = readAhead.linesToRead(key, Math.min(store.batchLines(), room / 4));
    boolean full = !keepsEveryLine && isFull();
    ReadAhead.Miss miss = full ? readAhead.classify(key, schedule.lines()) : ReadAhead.Miss.SWEEP;
    CacheLine first =
        miss == ReadAhead.Miss.SCATTERED ? null : take(key, miss == ReadAhead.Miss.SWEEP);
    if (first == null) {
      readAhead.note(key, 1);
      blocksRead++;
      return store.readValue(key, position);
    }
    List<CacheLine> run = wanted == 1 ? List.of(first) : runFrom(first, wanted, room);
    readAhead.note(run.get(run.size() - 1).key, run.size());
    readNew(run);
    double value = first.values[position];
    for (CacheLine line : run) {
      if (find(line.key) != null) {
        release(line); // Another thread was quicker.
      } else {
        show(line);
        clean.add(line, miss == ReadAhead.Miss.REPEAT);
      }
    }
    // Caffeine cannot see hits. As an operating system clears "accessed" bits, hide some lines, so
    // that their next use takes the slow path, which reports it.
    for (int i = 0; i < 4 && clean.hasFrequentLines(); i++) {
      firstAt(hand++).readTag = CacheLine.NO_TAG;
    }
    return value;
  }

  /** Takes lines for what a sweep wants next, which the store decodes much faster together. */
  private List<CacheLine> runFrom(CacheLine first, int most, int room) {
    // Reading into the next layer would push out one that the sweep still needs, unless there is
    // room to spare.
    boolean oneLayer = room < 3 * layout.layerLines() + most;
    List<CacheLine> run = new ArrayList<>(most);
    for (CacheLine line = first; line != null; ) {
      run.add(line);
      long next = run.size() < most ? layout.next(line.key, oneLayer) : -1;
      line = next >= 0 && find(next) == null ? take(next, true) : null;
    }
    return run;
  }

  /** Fills lines that were just taken, and gives them back if that fails. */
  private void readNew(List<CacheLine> lines) {
    try {
      read(lines, false);
    } catch (RuntimeException | Error e) {
      lines.forEach(this::release);
      throw e;
    }
    lines.forEach(line -> line.complete = true);
  }

  private void read(List<CacheLine> lines, boolean toWrite) {
    int blocks = store.read(lines, toWrite); // Other threads may count meanwhile.
    blocksRead += blocks;
  }

  public void set(long key, int position, double value) {
    CacheLine line = find(key);
    if (line == null || !dirty.contains(line)) {
      if (dirty.size() >= schedule.dirtyLines()) {
        writeBack(schedule.batchLines());
      }
      line = makeDirty(key, line);
    } else {
      hits++;
    }
    line.values[position] = value;
    line.written |= 1L << position;
    show(line);
  }

  private CacheLine makeDirty(long key, @Nullable CacheLine cached) {
    CacheLine line = cached;
    if (line != null) {
      hits++;
      clean.remove(line);
    } else {
      misses++;
      line = requireNonNull(take(key, true));
      // A line with a bit for each position is decoded only if something needs the other values.
      if (line.values.length > Long.SIZE) {
        readNew(List.of(line));
      }
    }
    dirty.add(line);
    return line;
  }

  /** Stores the oldest dirty lines and forgets them. If the store throws, they all stay dirty. */
  private void writeBack(int count) {
    List<CacheLine> lines = dirty.oldest(count);
    List<CacheLine> partial = new ArrayList<>(lines);
    partial.removeIf(line -> line.complete || line.written == -1);
    if (!partial.isEmpty()) {
      read(partial, true);
    }
    blocksWritten += store.write(lines);
    writeBacks += count;
    lines.forEach(this::forget);
  }

  /** Writes all dirty lines back, oldest first. */
  public void flush() {
    while (dirty.size() > 0) {
      writeBack(Math.min(dirty.size(), store.batchLines()));
    }
  }

  /** Forgets what is held of the whole blocks between two corners, which the store has anew. */
  public void supersede(long[] from, long[] to) {
    forEachLine(
        pool.inUse() > 0,
        from,
        to,
        line -> {
          line.readTag = CacheLine.NO_TAG;
          line.complete = false;
          if (line.written != 0) {
            layout.forEachWritten(
                line, from, to, (index, position) -> line.written &= ~(1L << position));
          }
          if (line.written == 0) {
            forget(line);
          }
        });
  }

  /** Visits the index and value of each write between two corners that the store may not have. */
  public void forEachPendingWrite(long[] from, long[] to, ObjDoubleConsumer<long[]> visitor) {
    forEachLine(
        hasPendingWrites(),
        from,
        to,
        line -> {
          if (line.written != 0) {
            layout.forEachWritten(
                line, from, to, (index, at) -> visitor.accept(index, line.values[at]));
          }
        });
  }

  private void forEachLine(boolean any, long[] from, long[] to, Consumer<CacheLine> visitor) {
    if (any) {
      layout.forEachKey(from, to, 0, 0, key -> Optional.ofNullable(find(key)).ifPresent(visitor));
    }
  }

  public boolean isEmpty() {
    return pool.inUse() == 0;
  }

  public boolean hasPendingWrites() {
    return dirty.size() > 0;
  }

  /** Takes copies of another cache's dirty lines, in their order. This cache must be empty. */
  public void copyDirtyLines(LineCache other) {
    for (CacheLine original : other.dirty.oldest(other.dirty.size())) {
      CacheLine line = new CacheLine(original.values.length);
      System.arraycopy(original.values, 0, line.values, 0, line.values.length);
      line.key = original.key;
      line.written = original.written;
      line.complete = original.complete;
      keepDirty(line);
    }
  }

  private void keepDirty(CacheLine line) {
    dirty.add(pool.adopt(line));
    show(line);
  }

  /** Frees all clean lines, and takes a size that is raised to hold the dirty ones. */
  public void reset(long bytes) {
    reset(bytes, dirty.oldest(dirty.size()));
  }

  private void reset(long bytes, List<CacheLine> kept) {
    requestedBytes = bytes;
    schedule = WriteBackSchedule.of(bytes, layout);
    if (schedule.lines() < kept.size()) {
      schedule = WriteBackSchedule.of((long) kept.size() * schedule.lineBytes(), layout);
    }
    table = new CacheLine[] {CacheLine.NONE};
    pool = new LinePool(layout.lineLength(), sharedHits != null);
    dirty = new LineQueue(pool, LineQueue.DIRTY);
    clean =
        new CleanLines(
            pool, Math.max(3 * layout.layerLines(), schedule.lines() / 2), this::release);
    readAhead = new ReadAhead(layout);

    kept.forEach(this::keepDirty);
  }

  /** Frees all lines without writing any back, because another store has their contents. */
  public void replaceStore(LineStore other) {
    store = other;
    reset(requestedBytes, List.of());
  }

  /** Returns an empty line for a key, which is in no queue or bucket; null if all are in use. */
  private @Nullable CacheLine take(long key, boolean forSweep) {
    if (isFull()) {
      clean.evictOne(forSweep);
    }
    if (isFull()) {
      return null;
    }
    CacheLine line = pool.take();
    line.key = key;
    line.written = 0;
    line.slowReads = 0;
    line.complete = false;
    return line;
  }

  private boolean isFull() {
    return pool.inUse() >= schedule.lines();
  }

  private void forget(CacheLine line) {
    if (dirty.contains(line)) {
      dirty.remove(line);
    } else {
      clean.remove(line);
    }
    release(line);
  }

  /** Gives up a line that is in no queue. */
  private void release(CacheLine line) {
    line.readTag = CacheLine.NO_TAG;
    line.writeTag = CacheLine.NO_TAG;
    unlink(line);
    pool.release(line);
  }

  private @Nullable CacheLine find(long key) {
    CacheLine line = firstAt(key);
    while (line.key != key && line != line.nextInBucket) {
      line = line.nextInBucket;
    }
    return line.key == key ? line : null;
  }

  /** Gives a line its tags, and makes it the first of its bucket. */
  private void show(CacheLine line) {
    VarHandle.releaseFence();
    line.readTag = !line.complete ? CacheLine.NO_TAG : sharedHits == null ? line.key : ~line.key;
    line.writeTag =
        dirty.contains(line) && sharedHits == null && suspensions == 0
            ? line.key
            : CacheLine.NO_TAG;
    if (firstAt(line.key) != line) {
      unlink(line);
      while (firstAt(line.key) != CacheLine.NONE && table.length < mostBuckets()) {
        growTable();
      }
      link(line, table);
    }
  }

  /** A line that is not the first of its bucket is slow to hit, so a few lines get more room. */
  private long mostBuckets() {
    return Math.min(1 << 29, Math.min(2L * schedule.lines(), 64L * pool.allocated()));
  }

  private static void link(CacheLine line, CacheLine[] buckets) {
    int bucket = (int) line.key & (buckets.length - 1);
    // Usually both are NONE, and storing a reference costs a memory fence.
    if (line.nextInBucket != buckets[bucket]) {
      line.nextInBucket = buckets[bucket];
    }
    VarHandle.releaseFence();
    buckets[bucket] = line;
  }

  private void unlink(CacheLine line) {
    CacheLine before = firstAt(line.key);
    if (before == line) {
      table[(int) line.key & (table.length - 1)] = line.nextInBucket;
      return;
    }
    while (before != CacheLine.NONE && before.nextInBucket != line) {
      before = before.nextInBucket;
    }
    if (before != CacheLine.NONE) {
      before.nextInBucket = line.nextInBucket;
    }
  }

  private void growTable() {
    CacheLine[] larger = new CacheLine[2 * table.length];
    Arrays.fill(larger, CacheLine.NONE);
    for (CacheLine first : table) {
      for (CacheLine line = first, next; line != CacheLine.NONE; line = next) {
        next = line.nextInBucket;
        link(line, larger);
      }
    }
    VarHandle.releaseFence();
    table = larger;
  }

  public long requestedBytes() {
    return requestedBytes;
  }

  public long maxBytes() {
    return schedule.bytes();
  }

  public long bytes() {
    // A line's charge includes four buckets.
    long moreBuckets = Math.max(0, table.length - 1 - 4L * pool.allocated());
    return (long) pool.allocated() * schedule.lineBytes() + moreBuckets * Integer.BYTES;
  }

  /**
   * Returns the statistics, given how many blocks the cache is used for, and how many were decoded
   * and encoded past it.
   */
  public CacheStats stats(long blocks, long otherReads, long otherWrites) {
    return new CacheStats(
        hits + (sharedHits == null ? 0 : sharedHits.sum()),
        misses,
        writeBacks,
        (double) (blocksRead + otherReads) / (double) blocks,
        (double) (blocksWritten + otherWrites) / (double) blocks);
  }
}
