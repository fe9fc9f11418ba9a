package io.zfp4j.stencil.internal.plan;

import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The stages of all steps of a pass, and how far behind the window each runs.
 *
 * <p>Take a stencil with one stage and a reach of 1. When the window has loaded plane 10, step 1
 * can compute plane 9, step 2 plane 8, and so on: their <em>lags</em> are 1, 2, and so on.
 *
 * <p>Each write makes a new version of a variable, and versions take turns in two buffers. Step 2
 * may so overwrite plane 8 of the loaded values, because step 1, which read them, has passed it.
 */
public final class Schedule {
  /** In {@link Operation#reads}: a scratch value that this step has not written yet. */
  public static final int UNWRITTEN = -1;

  /** One stage of one step. */
  public static final class Operation {
    public final int stage;
    public final int step;

    /** The variables that it writes, reductions included. */
    public final int[] writes;

    /** For each variable, the buffer that holds what this stage sees. */
    public final int[] reads;

    /** For each variable, the buffer that the next write goes to. */
    public final int[] targets;

    /** How many cells behind the window it runs. */
    public final long lag;

    /** How many cells beyond the tile it must compute, for later operations. */
    public long margin;

    private Operation(int stage, int step, int[] writes, int[] reads, int[] targets, long lag) {
      this.stage = stage;
      this.step = step;
      this.writes = writes;
      this.reads = reads;
      this.targets = targets;
      this.lag = lag;
    }
  }

  public final int steps;
  public final Operation[] operations;

  /** For each variable, the buffer of its last version. Loading fills buffer 0. */
  public final int[] finalBuffers;

  /** How many cells beyond the tile are loaded, rounded up to whole blocks. */
  public final long margin;

  /** How many cells behind the window storing runs, rounded up to whole blocks. */
  public final long storeLag;

  /** How many cells behind the window a plane can still be read. Older planes are reused. */
  public final long tail;

  public Schedule(Scheme scheme, int steps) {
    this.steps = steps;
    int stages = scheme.stages().size();
    operations = new Operation[steps * stages];
    finalBuffers = new int[scheme.size()];
    int[][] writes =
        scheme.stages().stream()
            .map(stage -> stage.writes().stream().mapToInt(number -> number).toArray())
            .toArray(int[][]::new);
    boolean[] scratch = new boolean[scheme.size()];
    Arrays.stream(scheme.numbers(role -> role == Scheme.Role.SCRATCH))
        .forEach(number -> scratch[number] = true);

    // How many cells a stage must trail the window before all neighbours of each variable are
    // computed.
    long[] ready = IntStream.range(0, scheme.size()).mapToLong(scheme::reach).toArray();
    boolean[] unwritten = scratch;
    long lag = 0;
    for (int number = 0; number < operations.length; number++) {
      int stage = number % stages;
      unwritten = stage == 0 ? scratch.clone() : unwritten;
      int[] reads = new int[scheme.size()];
      int[] targets = new int[scheme.size()];
      for (int variable = 0; variable < reads.length; variable++) {
        reads[variable] = unwritten[variable] ? UNWRITTEN : finalBuffers[variable];
        targets[variable] = 1 - finalBuffers[variable];
        lag = Math.max(lag, ready[variable]);
      }
      operations[number] =
          new Operation(stage, number / stages, writes[stage], reads, targets, lag);
      for (int variable : writes[stage]) {
        finalBuffers[variable] = targets[variable];
        unwritten[variable] = false;
        ready[variable] = lag + scheme.reach(variable);
      }
    }
    storeLag = wholeBlocks(lag);
    tail = Math.max(storeLag, lag + scheme.longestReach());
    margin = wholeBlocks(assignMargins(scheme));
  }

  /**
   * Sets each operation's margin, from the last one back: it must compute all that later ones read.
   * Returns the margin that loading needs.
   */
  private long assignMargins(Scheme scheme) {
    long[] needed = new long[scheme.size()];
    int[] withCells = scheme.numbers(Scheme.Role::hasCells);
    for (int number = operations.length - 1; number >= 0; number--) {
      Operation operation = operations[number];
      for (int variable : operation.writes) {
        operation.margin = Math.max(operation.margin, needed[variable]);
        needed[variable] = 0;
      }
      for (int variable : withCells) {
        if (operation.reads[variable] != UNWRITTEN) {
          needed[variable] = Math.max(needed[variable], operation.margin + scheme.reach(variable));
        }
      }
    }
    return Arrays.stream(needed).max().orElseThrow();
  }

  private static long wholeBlocks(long cells) {
    return (cells + 3) & ~3L;
  }
}
