package io.zfp4j.cache.internal;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Clean lines in a Caffeine cache whose size its owner moves a line at a time. Caffeine runs on the
 * calling thread, so each call has evicted what it is going to by the time it returns.
 */
final class FrequentLines {
  private final Consumer<Line> onEviction;
  private @Nullable Cache<Long, Line> cache;
  private int size;
  private int maximum;

  FrequentLines(Consumer<Line> onEviction) {
    this.onEviction = onEviction;
  }

  int size() {
    return size;
  }

  @Nullable Line get(long key) {
    return size == 0 ? null : cache().getIfPresent(key);
  }

  boolean contains(long key) {
    return size > 0 && cache().asMap().containsKey(key);
  }

  @Nullable Line remove(long key) {
    Line line = size == 0 ? null : cache().asMap().remove(key);
    if (line != null) {
      size--;
    }
    return line;
  }

  /** Adds a line. Unless the cache may grow, this line or a less frequent one is evicted. */
  void add(long key, Line line, boolean grow) {
    setMaximum(grow ? size + 1 : size);
    size++;
    cache().put(key, line);
    cache().cleanUp();
  }

  void evictOne() {
    if (size > 0) {
      setMaximum(size - 1);
      cache().cleanUp();
    }
  }

  private void setMaximum(int lines) {
    if (lines != maximum) {
      maximum = lines;
      cache().policy().eviction().orElseThrow().setMaximum(lines);
    }
  }

  /** Made on first use, because most arrays are only ever swept. */
  private Cache<Long, Line> cache() {
    if (cache == null) {
      cache =
          Caffeine.newBuilder()
              .executor(Runnable::run)
              .maximumSize(maximum)
              .<Long, Line>evictionListener(
                  (key, line, cause) -> {
                    size--;
                    onEviction.accept(requireNonNull(line));
                  })
              .build();
    }
    return cache;
  }
}
