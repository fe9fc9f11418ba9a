package io.zfp4j.stencil.internal.plan;

import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * The stages of all steps of a pass: how far behind the window each runs, and in which buffers.
 *
 * <p>Take a stencil with one stage and a reach of 1. When the window has loaded plane 10, step 1
 * can compute plane 9, step 2 plane 8, and so on: their <em>lags</em> are 1, 2, and so on.
 *
 * <p>A stage writes to a buffer whose values nobody needs any more. Step 2 may so overwrite plane 8
 * of the loaded values, because step 1, which read them, has passed it. Equations can do better: a
 * value that is read only at its own cell can be overwritten in place, and a renamed one needs no
 * buffer of its own. So a wave with two time levels takes two buffers, not four.
 */
public final class Schedule {
  /** In place of a buffer: the variable has no values at this point of the step. */
  public static final int NONE = -1;

  /** One stage of one step. */
  public static final class Operation {
    public final int stage;
    public final int step;

    /** For each variable, the buffer that holds what this stage sees. */
    public final int[] reads;

    /** For each variable that it writes, the buffer that holds the result. */
    public final int[] targets;

    /** How many cells behind the window it runs. */
    public final long lag;

    /** How many cells beyond the tile it must compute, for later operations. */
    public long margin;

    private Operation(int stage, int step, int[] reads, int[] targets, long lag) {
      this.stage = stage;
      this.step = step;
      this.reads = reads;
      this.targets = targets;
      this.lag = lag;
    }
  }

  public final int steps;
  public final Operation[] operations;

  /** For each variable, the buffer that it is loaded into. */
  public final int[] firstBuffers;

  /** For each variable, the buffer of its last values. */
  public final int[] finalBuffers;

  public final int buffers;

  /** How many cells beyond the tile are loaded, rounded up to whole blocks. */
  public final long margin;

  /** How many cells behind the window storing runs, rounded up to whole blocks. */
  public final long storeLag;

  /** How many cells behind the window a plane can still be read. Older planes are reused. */
  public final long tail;

  private final Scheme scheme;

  /** For each buffer, the least lag from which it can be overwritten. */
  private final List<Long> freeFrom = new ArrayList<>();

  public Schedule(Scheme scheme, int steps) {
    this.scheme = scheme;
    this.steps = steps;
    int stages = scheme.stages().size();
    operations = new Operation[steps * stages];
    firstBuffers = new int[scheme.size()];
    Arrays.setAll(
        firstBuffers, variable -> scheme.role(variable) == Scheme.Role.FIELD ? newBuffer() : NONE);
    finalBuffers = firstBuffers.clone();
    int[] lastReaders = new int[scheme.size()];
    for (int stage = 0; stage < stages; stage++) {
      for (int variable : scheme.stages().get(stage).reaches().keySet()) {
        lastReaders[variable] = stage;
      }
    }
    // For each variable, the lag at which its latest values were computed.
    long[] computedAt = new long[scheme.size()];
    long lag = 0;
    for (int number = 0; number < operations.length; number++) {
      Scheme.Stage stage = scheme.stages().get(number % stages);
      for (Map.Entry<Integer, Integer> read : stage.reaches().entrySet()) {
        lag = Math.max(lag, computedAt[read.getKey()] + read.getValue());
      }
      int[] reads = finalBuffers.clone();
      operations[number] =
          new Operation(
              number % stages, number / stages, reads, assignBuffers(stage, reads, lag), lag);
      for (int variable : stage.writes()) {
        computedAt[variable] = lag;
      }
      for (int variable = 0; variable < lastReaders.length; variable++) {
        if (scheme.role(variable) != Scheme.Role.FIELD
            && (lastReaders[variable] <= number % stages)) {
          finalBuffers[variable] = NONE;
        }
      }
    }
    buffers = freeFrom.size();
    storeLag = wholeBlocks(lag);
    tail = Math.max(storeLag, freeFrom.stream().mapToLong(from -> from).max().orElseThrow());
    margin = wholeBlocks(assignMargins());
  }

  private int newBuffer() {
    freeFrom.add(0L);
    return freeFrom.size() - 1;
  }

  /** Returns a stage's targets, and moves {@link #finalBuffers} past it. */
  private int[] assignBuffers(Scheme.Stage stage, int[] reads, long lag) {
    stage
        .reaches()
        .forEach(
            (variable, reach) -> {
              if (reads[variable] != NONE) {
                freeFrom.set(reads[variable], Math.max(freeFrom.get(reads[variable]), lag + reach));
              }
            });
    int[] targets = new int[reads.length];
    Arrays.fill(targets, NONE);
    // The buffers whose values outlive this stage, and those that it has chosen so far.
    BitSet taken = new BitSet();
    for (int variable = 0; variable < reads.length; variable++) {
      if (reads[variable] != NONE
          && (!replaces(stage, variable)
              || scheme.declaration(variable).keepsBoundary()
              || stage.renames().containsValue(variable))) {
        taken.set(reads[variable]);
      }
    }
    for (int variable : stage.writes()) {
      Integer renamed = stage.renames().get(variable);
      if (scheme.role(variable).hasCells()) {
        targets[variable] =
            renamed != null ? reads[renamed] : freeBuffer(stage, variable, reads, taken, lag);
        taken.set(targets[variable]);
        finalBuffers[variable] = replaces(stage, variable) ? targets[variable] : reads[variable];
      }
    }
    return targets;
  }

  private boolean replaces(Scheme.Stage stage, int variable) {
    return stage.writes().contains(variable)
        && !(scheme.measuring() && scheme.role(variable) == Scheme.Role.FIELD);
  }

  private int freeBuffer(Scheme.Stage stage, int variable, int[] reads, BitSet taken, long lag) {
    BitSet unusable = (BitSet) taken.clone();
    for (int input : stage.stillNeeded().getOrDefault(variable, stage.reaches().keySet())) {
      if (reads[input] != NONE) {
        unusable.set(reads[input]);
      }
    }
    for (int buffer = unusable.nextClearBit(0);
        buffer < freeFrom.size();
        buffer = unusable.nextClearBit(buffer + 1)) {
      if (freeFrom.get(buffer) <= lag) {
        return buffer;
      }
    }
    return newBuffer();
  }

  /**
   * Sets each operation's margin, from the last one back: it must compute all that later ones read.
   * Returns the margin that loading needs.
   */
  private long assignMargins() {
    long[] needed = new long[scheme.size()];
    for (int number = operations.length - 1; number >= 0; number--) {
      Operation operation = operations[number];
      Scheme.Stage stage = scheme.stages().get(operation.stage);
      for (int variable : stage.writes()) {
        if (replaces(stage, variable)) {
          operation.margin = Math.max(operation.margin, needed[variable]);
          needed[variable] = scheme.declaration(variable).keepsBoundary() ? needed[variable] : 0;
        }
      }
      stage
          .reaches()
          .forEach(
              (variable, reach) -> {
                if (operation.reads[variable] != NONE) {
                  needed[variable] = Math.max(needed[variable], operation.margin + reach);
                }
              });
    }
    return Arrays.stream(needed).max().orElseThrow();
  }

  private static long wholeBlocks(long cells) {
    return (cells + 3) & ~3L;
  }
}
