package io.zfp4j.array.internal.spi;

import io.zfp4j.array.Snapshots;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a solver needs of a tape of snapshots. */
public interface TapeAccess {
  static TapeAccess of(Snapshots tape) {
    return Accessor.get().tape(tape);
  }

  int size();

  /** Returns what has the shape and type of a snapshot, but no values and no memory. */
  BoxAccess outline();

  /**
   * Makes room for snapshots, and returns them as zeros. Threads may write whole blocks to them.
   */
  List<BoxAccess> drafts(int count);

  /** Adds one of the {@link #drafts}, even if it exceeds the limit. */
  void append(BoxAccess draft);

  /** Spills what exceeds the limit, or throws if it cannot. No snapshot is lost either way. */
  void keepWithinLimit();

  /** Returns snapshots that any thread can read. They count as memory until the next such call. */
  Map<Long, BoxAccess> load(Set<Long> numbers);

  /** Removes the snapshots from this number on. */
  void truncate(int size);
}
