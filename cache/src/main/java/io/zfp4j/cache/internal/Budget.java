package io.zfp4j.cache.internal;

/**
 * How many lines a cache may hold, how many of them may be dirty, and how many are written back at
 * a time. All follow from the requested size and the store's shape alone, never from the heap,
 * because they decide when values are recoded.
 */
public record Budget(int lines, int dirtyLines, int writeBackLines, int lineBytes) {
  /** Asks for room for a nearest-neighbour sweep. */
  public static final long DEFAULT = -1;

  /**
   * A line's object and array headers, and its share of the tables and of Caffeine's structures.
   */
  private static final int OVERHEAD_BYTES = 192;

  private static final long LEAST_DEFAULT_BYTES = 64 << 10;
  private static final long MOST_DEFAULT_BYTES = 64 << 20;
  private static final int MOST_LINES = 1 << 28;

  /** A sweep's stencil reaches a little past the start of the layer that it is in. */
  private static final int SPARE_LINES = 4;

  static Budget of(long requestedBytes, LineStore store) {
    int lineBytes = store.lineLength() * Double.BYTES + OVERHEAD_BYTES;
    long layer = store.layerLines() + SPARE_LINES;
    long batch = Math.min(store.batchLines(), layer / 4);
    long bytes =
        requestedBytes == DEFAULT
            ? Math.max(
                LEAST_DEFAULT_BYTES, Math.min(MOST_DEFAULT_BYTES, (3 * layer + batch) * lineBytes))
            : requestedBytes;
    long lines = Math.max(1, Math.min(MOST_LINES, bytes / lineBytes));
    // Reads cannot push dirty lines out, so those get only what a sweep writes: one layer of three.
    long dirty =
        lines >= store.lineCount()
            ? lines
            : Math.max(lines / 3, Math.min(layer + batch, lines * 3 / 4));
    // A batch must not reach into the layer that is still being written.
    long atATime = Math.min(store.batchLines(), Math.min(dirty - layer, dirty / 2));
    return new Budget((int) lines, (int) Math.max(1, dirty), (int) Math.max(1, atATime), lineBytes);
  }

  public long bytes() {
    return (long) lines * lineBytes;
  }
}
