package io.zfp4j.array.internal.store;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.zfp4j.array.internal.spi.Changes;
import io.zfp4j.bounds.ErrorLedger;
import io.zfp4j.internal.codec.BlockRuns;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An array's ledger. Blocks are written back a few at a time, so one entry covers a <em>round</em>
 * of write-backs, which ends before any block is written a second time. Any thread may use it.
 */
public final class RunningLedger {
  private static final int PAGE_BLOCKS = 1 << 12;

  @GuardedBy("this")
  private final Changes round = new Changes();

  @GuardedBy("this")
  private final Map<Long, BitSet> written = new HashMap<>();

  @GuardedBy("this")
  private ErrorLedger closed;

  /** In a draft's ledger, an entry for each round that has ended; otherwise null. */
  private final @Nullable List<ErrorLedger> ended;

  public RunningLedger(ErrorLedger start) {
    this(start, null);
  }

  /**
   * Returns an empty ledger whose entries can later be {@linkplain #append appended} to another.
   */
  public static RunningLedger forDraft() {
    return new RunningLedger(ErrorLedger.empty(), new ArrayList<>());
  }

  private RunningLedger(ErrorLedger start, @Nullable List<ErrorLedger> ended) {
    this.ended = ended;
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
  @GuardedBy("this")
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
    if (!written.isEmpty()) {
      closed = current();
      if (ended != null) {
        ended.add(round.addedTo(ErrorLedger.empty()));
      }
      round.clear();
      written.clear();
    }
  }

  public synchronized void append(RunningLedger draft) {
    endRound();
    draft.endRound();
    for (ErrorLedger entry : requireNonNull(draft.ended)) {
      closed = closed.plus(entry.sumOfMaxErrors(), entry.sumOfNorm2Errors());
    }
  }

  public synchronized ErrorLedger current() {
    return written.isEmpty() ? closed : round.addedTo(closed);
  }
}
