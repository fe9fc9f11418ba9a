package io.zfp4j.cache.internal;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The clean lines, and the choice of which to give up.
 *
 * <p>Lines that keep coming back are held by Caffeine, which keeps the most frequent. A sweep is
 * the opposite case: the lines that it has used most are those it is done with, so frequency would
 * keep the wrong ones, and at a cost for each miss that rivals decoding. All other lines therefore
 * wait in a plain queue. Each side takes room from the other as its misses call for it.
 */
final class CleanLines {
  /** Enough for the corners of an interpolation. */
  private static final int SHORTEST_QUEUE = 16;

  private final long longestQueue;
  private final Consumer<CacheLine> onEviction;
  private final LineQueue queue;

  /** Made on first use. It runs on the calling thread, so it evicts before a call returns. */
  private @Nullable Cache<Long, CacheLine> frequent;

  private int frequentLines;

  CleanLines(LinePool pool, long longestQueue, Consumer<CacheLine> onEviction) {
    queue = new LineQueue(pool, LineQueue.CLEAN);
    this.longestQueue = longestQueue;
    this.onEviction = onEviction;
  }

  boolean hasFrequentLines() {
    return frequentLines > 0;
  }

  /** Tells Caffeine of a hit, if the line is one of its own. */
  void touch(CacheLine line) {
    if (line.queue == LineQueue.NO_QUEUE) {
      CacheLine unused = frequent().getIfPresent(line.key);
    }
  }

  /** Keeps a line that was just read. Caffeine may refuse it, which evicts it at once. */
  void add(CacheLine line, boolean repeat) {
    boolean grow = queue.size() > SHORTEST_QUEUE;
    if (repeat && (grow || hasFrequentLines())) {
      limitFrequent(frequentLines + (grow ? 1 : 0));
      frequentLines++;
      frequent().put(line.key, line);
      frequent().cleanUp();
    } else {
      queue.add(line);
    }
  }

  void remove(CacheLine line) {
    if (queue.contains(line)) {
      queue.remove(line);
    } else {
      frequent().invalidate(line.key);
      frequentLines--;
    }
  }

  /** Evicts a line, if there is any. */
  void evictOne(boolean forSweep) {
    if (hasFrequentLines() && (queue.size() == 0 || (forSweep && queue.size() < longestQueue))) {
      limitFrequent(frequentLines - 1);
      frequent().cleanUp();
    } else if (queue.size() > 0) {
      CacheLine line = queue.oldest();
      queue.remove(line);
      onEviction.accept(line);
    }
  }

  private void limitFrequent(int lines) {
    frequent().policy().eviction().orElseThrow().setMaximum(lines);
  }

  private Cache<Long, CacheLine> frequent() {
    if (frequent == null) {
      frequent =
          Caffeine.newBuilder()
              .executor(Runnable::run)
              .maximumSize(0)
              .<Long, CacheLine>evictionListener(
                  (key, line, cause) -> {
                    frequentLines--;
                    onEviction.accept(requireNonNull(line));
                  })
              .build();
    }
    return frequent;
  }
}
