package io.zfp4j.array.internal.store;

import io.zfp4j.array.internal.spi.Changes;
import io.zfp4j.bounds.ErrorLedger;
import io.zfp4j.internal.codec.BlockRuns;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * An array's ledger. Blocks are written back a few at a time, so an entry is a <em>round</em>, in
 * which no block is written twice. Any thread may use it.
 */
public final class RunningLedger {
  private static final int PAGE_BLOCKS = 1 << 12;

  private final Changes round = new Changes();
  private final Map<Long, BitSet> written = new HashMap<>();
  private ErrorLedger closed;

  public RunningLedger(ErrorLedger start) {
    closed = start;
  }

  /** Enters the write-back of some blocks. */
  public synchronized void add(BlockRuns blocks, Changes changes) {
    if (!mark(blocks)) {
      endRound();
      mark(blocks);
    }
    round.add(changes);
  }

  /** Returns whether all of the blocks were new to the round. */
  private boolean mark(BlockRuns blocks) {
    boolean allNew = true;
    for (int run = 0; run < blocks.runs(); run++) {
      long end = blocks.firstBlock(run) + blocks.length(run);
      for (long block = blocks.firstBlock(run); block < end; ) {
        BitSet page = written.computeIfAbsent(block / PAGE_BLOCKS, key -> new BitSet());
        int from = (int) (block % PAGE_BLOCKS);
        int to = (int) Math.min(PAGE_BLOCKS, from + end - block);
        allNew &= page.get(from, to).isEmpty();
        page.set(from, to);
        block += to - from;
      }
    }
    return allNew;
  }

  public synchronized void endRound() {
    closed = current();
    round.clear();
    written.clear();
  }

  public synchronized ErrorLedger current() {
    return written.isEmpty() ? closed : round.addedTo(closed);
  }
}
