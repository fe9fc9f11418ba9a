package io.zfp4j.cache.internal;

import java.util.List;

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
   * Returns how many lines {@link #readAll} and {@link #writeAll} take at most, and are quickest
   * with.
   */
  int batchLines();

  /** Returns the line that a sweep comes to after this one, or -1. */
  long next(long key);

  /** Returns whether a sweep enters a new layer with this line. */
  boolean startsLayer(long key);

  /** Fills several lines. */
  void readAll(List<Line> lines);

  /** As {@link #write}, for several lines. It may fill their positions that were not written. */
  void writeAll(List<Line> lines);

  /**
   * Stores the positions in {@code written}, and recodes nothing that it can leave alone.
   *
   * @param complete whether the other positions hold what {@link #read} would give
   */
  void write(long key, double[] values, long written, boolean complete);

  /** Frees whatever is kept only to make reads and writes quick. */
  void releaseWorkspace();
}
