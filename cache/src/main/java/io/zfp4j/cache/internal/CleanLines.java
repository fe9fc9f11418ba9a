package io.zfp4j.cache.internal;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * The clean and free lines of a {@link PrivateCache}, and the choice of which to give up.
 *
 * <p>Lines that keep coming back are held by Caffeine, which keeps the most frequent. A sweep is
 * the opposite case: the lines that it has used most are those it is done with, so frequency would
 * keep the wrong ones, and at a cost for each miss that rivals decoding. Lines of a sweep, and
 * lines seen once, therefore wait in a plain queue. Each side takes room from the other as its
 * misses call for it.
 */
final class CleanLines {
  /** Why a line is wanted. */
  enum Miss {
    /** It is next to one of the last misses. */
    SWEEP,
    /** It also missed not long ago. */
    REPEAT,
    FIRST
  }

  /** Enough for the corners of an interpolation. */
  private static final int SHORTEST_QUEUE = 8;

  private final LineStore store;
  private final int capacity;
  private final long longestQueue;
  private final Long2ObjectLinkedOpenHashMap<Line> queue = new Long2ObjectLinkedOpenHashMap<>(0);
  private final ArrayDeque<Line> free = new ArrayDeque<>(0);
  private final FrequentLines frequent = new FrequentLines(this::recycle);
  private int allocated;

  /** Hashes of recent misses; made when the cache is full. */
  private int @Nullable [] missed;

  CleanLines(LineStore store, Budget budget, int dirtyLines) {
    this.store = store;
    capacity = budget.lines();
    longestQueue = Math.max(3 * store.layerLines(), capacity / 2);
    allocated = dirtyLines;
  }

  /** Returns how many lines exist, dirty ones included. */
  int allocated() {
    return allocated;
  }

  boolean hasFrequentLines() {
    return frequent.size() > 0;
  }

  @Nullable Line get(long key) {
    Line line = queue.get(key);
    return line != null ? line : frequent.get(key);
  }

  boolean contains(long key) {
    return queue.containsKey(key) || frequent.contains(key);
  }

  @Nullable Line remove(long key) {
    Line line = queue.remove(key);
    return line != null ? line : frequent.remove(key);
  }

  void recycle(Line line) {
    free.push(line.cleared());
  }

  Miss classify(long key, boolean sweep) {
    if (sweep || allocated < capacity) {
      return Miss.SWEEP;
    }
    if (missed == null) {
      missed = new int[Integer.highestOneBit(capacity)];
    }
    long hash = HashCommon.mix(key + 1);
    int slot = (int) hash & (missed.length - 1);
    boolean repeat = missed[slot] == (int) (hash >>> 32);
    missed[slot] = (int) (hash >>> 32);
    return repeat ? Miss.REPEAT : Miss.FIRST;
  }

  /** Returns a free line to read into, or null if this miss is better served without one. */
  @Nullable Line lineFor(Miss miss) {
    if (miss == Miss.FIRST && store.readsInParts()) {
      return null;
    }
    return obtain(miss == Miss.SWEEP);
  }

  /** Returns a free line. There is one as long as not all lines are dirty. */
  Line lineForSweep() {
    return requireNonNull(obtain(true));
  }

  private @Nullable Line obtain(boolean mayShrinkFrequent) {
    if (free.isEmpty() && allocated < capacity) {
      Line line = new Line(store.lineLength());
      allocated++;
      return line;
    }
    if (free.isEmpty() && (queue.isEmpty() || (mayShrinkFrequent && queue.size() < longestQueue))) {
      frequent.evictOne();
    }
    if (!free.isEmpty()) {
      return free.pop();
    }
    return queue.isEmpty() ? null : queue.removeFirst().cleared();
  }

  /** Keeps a line that was just read. Caffeine may refuse it, which frees it at once. */
  void add(long key, Line line, Miss miss) {
    boolean grow = queue.size() + free.size() > SHORTEST_QUEUE;
    if (miss == Miss.REPEAT && (grow || frequent.size() > 0)) {
      frequent.add(key, line, grow);
    } else {
      queue.put(key, line);
    }
  }
}
