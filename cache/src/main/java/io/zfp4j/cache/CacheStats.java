package io.zfp4j.cache;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a cache has done so far. It works in lines of 64 values (256 in 4D). Bulk calls go past the
 * cache and are not counted. Immutable.
 */
public final class CacheStats {
  private final long hits;
  private final long misses;
  private final long writeBacks;

  /** Creates statistics with these counts. */
  public CacheStats(long hits, long misses, long writeBacks) {
    this.hits = hits;
    this.misses = misses;
    this.writeBacks = writeBacks;
  }

  /** Returns how many reads and writes found what they needed in the cache. */
  public long hits() {
    return hits;
  }

  /** Returns how many reads and writes did not. */
  public long misses() {
    return misses;
  }

  /** Returns how many changed lines were compressed again. */
  public long writeBacks() {
    return writeBacks;
  }

  /** Returns hits as a fraction of all reads and writes, or 1 if there were none. */
  public double hitRatio() {
    return misses == 0 ? 1 : (double) hits / (double) (hits + misses);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CacheStats that
        && hits == that.hits
        && misses == that.misses
        && writeBacks == that.writeBacks;
  }

  @Override
  public int hashCode() {
    return Objects.hash(hits, misses, writeBacks);
  }

  @Override
  public String toString() {
    return hits + " hits, " + misses + " misses, " + writeBacks + " write-backs";
  }
}
