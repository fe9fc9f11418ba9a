package io.zfp4j.cache.internal;

/**
 * When lines are written back: a write to a new line that finds {@code dirtyLines} waiting first
 * writes back the oldest {@code batchLines} of them.
 *
 * <p>This decides the last bits of users' results, so <b>no number here may be tuned</b>, and none
 * is taken from elsewhere. docs/arrays.md states the rule.
 *
 * @param lines how many lines the cache holds, dirty or clean
 * @param lineBytes what a line is charged, bookkeeping included
 */
public record WriteBackSchedule(int lines, int dirtyLines, int batchLines, int lineBytes) {
  /** Asks for room for a nearest-neighbour sweep. */
  public static final long DEFAULT_BYTES = -1;

  static WriteBackSchedule of(long requestedBytes, LineLayout layout) {
    int lineBytes = layout.lineLength() * Double.BYTES + 192;
    int mostInBatch = new int[] {16, 64, 128, 64}[layout.rank() - 1];
    // A sweep's stencil reaches a little past the start of the layer that it is in.
    long layer = layout.layerLines() + 4;
    long spare = Math.min(mostInBatch, layer / 4);
    long bytes =
        requestedBytes == DEFAULT_BYTES
            ? Math.max(64 << 10, Math.min(64 << 20, (3 * layer + spare) * lineBytes))
            : requestedBytes;
    long lines = Math.max(1, Math.min(1 << 28, bytes / lineBytes));
    // Reads cannot push dirty lines out, so those get only what a sweep writes: one layer of three.
    long dirty =
        lines >= layout.lineCount()
            ? lines
            : Math.max(lines / 3, Math.min(layer + spare, lines * 3 / 4));
    // A batch must not reach into the layer that is still being written.
    long batch = Math.min(mostInBatch, Math.min(dirty - layer, dirty / 2));
    return new WriteBackSchedule(
        (int) lines, (int) Math.max(1, dirty), (int) Math.max(1, batch), lineBytes);
  }

  public long bytes() {
    return (long) lines * lineBytes;
  }
}
