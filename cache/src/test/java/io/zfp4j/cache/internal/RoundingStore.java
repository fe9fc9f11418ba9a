package io.zfp4j.cache.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A store of 20 x 20 lines that rounds to integers, and can be made to fail. */
final class RoundingStore implements LineStore {
  static final int SIDE = 20;

  /** Keys have an odd stride, so one in each row is unused. */
  final double[][] lines = new double[SIDE * (SIDE + 1)][64];

  final List<Long> writes = new ArrayList<>();
  boolean failing;
  int reads;

  /** Returns the key of the nth line in raster order. */
  static int key(int n) {
    return n + n / SIDE;
  }

  LineCache cache(long bytes, boolean shared) {
    long[] extents = {8 * SIDE, 8 * SIDE};
    return new LineCache(new LineLayout(extents, new long[2], extents), this, bytes, shared);
  }

  @Override
  public int batchLines() {
    return 16;
  }

  @Override
  public int read(List<CacheLine> all, boolean toWrite) {
    mayFail();
    for (CacheLine line : all) {
      reads++;
      IntStream.range(0, 64)
          .filter(i -> !line.isWritten(i))
          .forEach(i -> line.values[i] = lines[(int) line.key()][i]);
    }
    return all.size();
  }

  @Override
  public double readValue(long key, int position) {
    mayFail();
    reads++;
    return lines[(int) key][position];
  }

  @Override
  public int write(List<CacheLine> all) {
    mayFail();
    for (CacheLine line : all) {
      writes.add(line.key());
      Arrays.setAll(lines[(int) line.key()], i -> Math.rint(line.values[i]));
    }
    return all.size();
  }

  private void mayFail() {
    if (failing) {
      throw new UncheckedIOException(new IOException("the store is down"));
    }
  }
}
