package io.zfp4j.cache.internal;

import java.util.List;

/** What a cache stands in front of. Calls that take lines return how many blocks they coded. */
public interface LineStore {
  /** Returns how many lines a call takes at most, and is quickest with. */
  int batchLines();

  /**
   * Fills the positions of lines that were not written.
   *
   * @param toWrite whether only what {@link #write} needs is wanted
   */
  int read(List<CacheLine> lines, boolean toWrite);

  /** Returns one value, which costs less than its line. */
  double readValue(long key, int position);

  /** Stores what was written to lines, and recodes nothing that it can leave alone. */
  int write(List<CacheLine> lines);
}
