package io.zfp4j.cache.internal;

import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The lines that hold unstored writes, oldest first. Only writes change the order. */
final class DirtyLines {
  private final LineStore store;
  private final Long2ObjectLinkedOpenHashMap<Line> lines = new Long2ObjectLinkedOpenHashMap<>(0);
  private long writeBacks;

  DirtyLines(LineStore store) {
    this.store = store;
  }

  int size() {
    return lines.size();
  }

  long writeBacks() {
    return writeBacks;
  }

  @Nullable Line get(long key) {
    return lines.isEmpty() ? null : lines.get(key);
  }

  void add(long key, Line line) {
    lines.put(key, line);
    line.writeKey = key;
  }

  /**
   * Stores the oldest lines and hands them on, cleared: what the store now holds differs from their
   * values. If the store throws, they all stay dirty.
   */
  void writeBackOldest(int count, Consumer<Line> freed) {
    if (count == 1) {
      Line line = lines.get(lines.firstLongKey());
      store.write(line.writeKey, line.values, line.written, line.isComplete());
    } else {
      List<Line> oldest = new ArrayList<>(count);
      for (Iterator<Line> next = lines.values().iterator(); oldest.size() < count; ) {
        oldest.add(next.next());
      }
      store.writeAll(oldest);
    }
    writeBacks += count;
    for (int i = 0; i < count; i++) {
      freed.accept(lines.removeFirst().cleared());
    }
  }

  /** Forgets writes that the store has overtaken; returns the line, cleared, if none are left. */
  @Nullable Line supersede(long key, long positions) {
    Line line = get(key);
    if (line == null) {
      return null;
    }
    line.written &= ~positions;
    line.readKey = Line.NO_KEY;
    return line.written == 0 ? lines.remove(key).cleared() : null;
  }

  void copyFrom(DirtyLines other) {
    other.lines.values().forEach(line -> add(line.writeKey, line.copy()));
  }

  void clear() {
    lines.values().forEach(Line::cleared);
    lines.clear();
    lines.trim();
  }
}
