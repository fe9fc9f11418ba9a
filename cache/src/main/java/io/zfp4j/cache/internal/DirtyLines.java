package io.zfp4j.cache.internal;

import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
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
   * Stores the oldest line and returns it cleared. If the store throws, the line stays as it is.
   */
  Line writeBackOldest() {
    Line line = lines.get(lines.firstLongKey());
    store.write(line.writeKey, line.values, line.written, line.isComplete());
    writeBacks++;
    // What the store now holds differs from these values, so they cannot stay as a clean line.
    return lines.removeFirst().cleared();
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
