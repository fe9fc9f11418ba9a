package io.zfp4j.cache.internal;

/**
 * What a cache stands in front of: lines of doubles under keys of 0 and more. A write may be lossy.
 *
 * <p>A mask has bit i set for position i of a line. Lines of more than 64 values are always read
 * before they are written, and their masks only say whether anything was.
 */
public interface LineStore {
  int lineLength();

  long lineCount();

  /** Returns how many lines a sweep passes before it comes back to a neighbour. */
  long layerLines();

  /** Returns whether two lines are neighbours, as successive misses of a sweep are. */
  boolean adjacent(long key, long other);

  /** Returns whether {@link #readOne} is much cheaper than {@link #read}. */
  boolean readsInParts();

  /** Fills all positions but those in {@code keep}. */
  void read(long key, double[] values, long keep);

  double readOne(long key, int position);

  /**
   * Stores the positions in {@code written}, and recodes nothing that it can leave alone.
   *
   * @param complete whether the other positions hold what {@link #read} would give
   */
  void write(long key, double[] values, long written, boolean complete);

  /** Frees whatever is kept only to make reads and writes quick. */
  void releaseWorkspace();
}
