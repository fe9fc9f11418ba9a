package io.zfp4j.cache;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What an array has done so far. Hits, misses and write-backs count single values and the cache's
 * lines of 64 values (256 in 4D). The two averages for each block also count bulk calls and
 * solvers. Immutable.
 */
public final class CacheStats {
  private final long hits;
  private final long misses;
  private final long writeBacks;
  private final double decodesPerBlock;
  private final double writeBacksPerBlock;

  /** Creates statistics with these counts, and no blocks coded. */
  public CacheStats(long hits, long misses, long writeBacks) {
    this(hits, misses, writeBacks, 0, 0);
  }

  /** Creates statistics with these counts and averages. */
  public CacheStats(
      long hits, long misses, long writeBacks, double decodesPerBlock, double writeBacksPerBlock) {
    this.decodesPerBlock = decodesPerBlock;
    this.writeBacksPerBlock = writeBacksPerBlock;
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

  /**
   * Returns how often the array's blocks have been decoded, on average. A pass over the array adds
   * about 1; much more means that the cache thrashes, even if the hit ratio looks high.
   */
  public double decodesPerBlock() {
    return decodesPerBlock;
  }

  /** As {@link #decodesPerBlock}, for compressing blocks again, which also adds to their error. */
  public double writeBacksPerBlock() {
    return writeBacksPerBlock;
  }

  /** Returns hits as a fraction of all reads and writes, or 1 if there were none. */
  public double hitRatio() {
    return misses == 0 ? 1 : (double) hits / (double) (hits + misses);
  }

  /** Compares the three counts. */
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
    return String.format(
        Locale.ROOT,
        "%d hits, %d misses, %d write-backs; %.2f decodes and %.2f write-backs a block",
        hits,
        misses,
        writeBacks,
        decodesPerBlock,
        writeBacksPerBlock);
  }
}
