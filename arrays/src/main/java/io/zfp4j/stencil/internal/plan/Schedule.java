package io.zfp4j.stencil.internal.plan;

import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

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

  /**
   * A field's meeting with a tape.
   *
   * @param plays whether it gets a snapshot before the step, or else gives one after it
   * @param number its place among the cues of the pass
   */
  public record Cue(int field, int step, boolean plays, int number) {
    private Scheme.Stage asStage() {
      return new Scheme.Stage(
          new Scheme.Computation() {},
          plays ? List.of(field) : List.of(),
          plays ? Map.of() : Map.of(field, 0),
          Map.of(),
          Map.of());
    }
  }

  /** One stage of one step, or a cue. */
  public static final class Operation {
    /** The stage's number, or {@link #NONE} for a cue. */
    public final int stage;

    public final @Nullable Cue cue;
    private final Scheme.Stage effects;
    public final int step;

    /** For each variable, the buffer that holds what this stage sees. */
    public final int[] reads;

    /** For each variable that it writes, the buffer that holds the result. */
    public final int[] targets;

    /** How many cells behind the window it runs. */
    public final long lag;

    /** How many cells beyond the tile it must compute, for later operations. */
    public long margin;

    private Operation(
        int stage,
        @Nullable Cue cue,
        Scheme.Stage effects,
        int step,
        int[] reads,
        int[] targets,
        long lag) {
      this.cue = cue;
      this.effects = effects;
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

  /** For each buffer, how many cells behind the window its rows can still be read. */
  public final long[] tails;

  /** The longest of them. */
  public final long tail;

  private final Scheme scheme;

  /** For each buffer, the least lag from which it can be overwritten. */
  private final List<Long> freeFrom = new ArrayList<>();

  /** For each variable, the lag at which its latest values were computed. */
  private final long[] computedAt;

  private final List<Cue> cues;
  private final BitSet played = new BitSet();
  private long lag;

  public Schedule(Scheme scheme, int steps) {
    this(scheme, steps, List.of());
  }

  /** Takes cues in the order of their steps, with those that play first. */
  public Schedule(Scheme scheme, int steps, List<Cue> cues) {
    this(scheme, steps, cues, new long[0]);
  }

  private Schedule(Scheme scheme, int steps, List<Cue> cues, long[] leastTails) {
    this.scheme = scheme;
    this.steps = steps;
    this.cues = cues;
    cues.stream().filter(Cue::plays).forEach(cue -> played.set(cue.field));
    int stages = scheme.stages().size();
    firstBuffers = new int[scheme.size()];
    Arrays.setAll(
        firstBuffers, variable -> scheme.role(variable) == Scheme.Role.FIELD ? newBuffer() : NONE);
    finalBuffers = firstBuffers.clone();
    computedAt = new long[scheme.size()];
    int[] lastReaders = new int[scheme.size()];
    for (int stage = 0; stage < stages; stage++) {
      for (int variable : scheme.stages().get(stage).reaches().keySet()) {
        lastReaders[variable] = stage;
      }
    }
    List<Operation> all = new ArrayList<>();
    Deque<Cue> left = new ArrayDeque<>(cues);
    for (int step = 0; step < steps; step++) {
      while (!left.isEmpty() && left.element().step == step && left.element().plays) {
        all.add(operation(left.remove()));
      }
      for (int stage = 0; stage < stages; stage++) {
        all.add(operation(stage, null, scheme.stages().get(stage), step));
        for (int variable = 0; variable < lastReaders.length; variable++) {
          if (scheme.role(variable) != Scheme.Role.FIELD && lastReaders[variable] <= stage) {
            finalBuffers[variable] = NONE;
          }
        }
      }
      while (!left.isEmpty() && left.element().step == step) {
        all.add(operation(left.remove()));
      }
    }
    operations = all.toArray(Operation[]::new);
    buffers = Math.max(leastTails.length, freeFrom.size());
    storeLag = wholeBlocks(lag);
    tails = Arrays.copyOf(leastTails, buffers);
    Arrays.setAll(
        tails,
        n -> Math.max(Math.max(tails[n], storeLag), n < freeFrom.size() ? freeFrom.get(n) : 0));
    tail = Arrays.stream(tails).max().orElseThrow();
    margin = wholeBlocks(assignMargins());
  }

  public boolean isFor(int otherSteps, List<Cue> otherCues) {
    return steps == otherSteps && cues.equals(otherCues);
  }

  /** Returns this schedule if its workspace suits another too, and otherwise one whose does. */
  public Schedule withRoomFor(Schedule other) {
    long[] both = Arrays.copyOf(tails, Math.max(buffers, other.buffers));
    IntStream.range(0, other.buffers).forEach(n -> both[n] = Math.max(both[n], other.tails[n]));
    return Arrays.equals(both, tails) ? this : new Schedule(scheme, steps, cues, both);
  }

  /** A tape is coded in whole blocks, so a cue waits until the window's blocks line up with it. */
  private Operation operation(Cue cue) {
    lag = wholeBlocks(lag);
    return operation(NONE, cue, cue.asStage(), cue.step);
  }

  private Operation operation(int number, @Nullable Cue cue, Scheme.Stage stage, int step) {
    for (Map.Entry<Integer, Integer> read : stage.reaches().entrySet()) {
      lag = Math.max(lag, computedAt[read.getKey()] + read.getValue());
    }
    int[] reads = finalBuffers.clone();
    int[] targets = assignBuffers(stage, reads);
    for (int variable : stage.writes()) {
      computedAt[variable] = lag;
    }
    return new Operation(number, cue, stage, step, reads, targets, lag);
  }

  /** Returns whether a field's values come from a tape, and not from an array. */
  public boolean plays(int field) {
    return played.get(field);
  }

  private int newBuffer() {
    freeFrom.add(0L);
    return freeFrom.size() - 1;
  }

  /** Returns a stage's targets, and moves {@link #finalBuffers} past it. */
  private int[] assignBuffers(Scheme.Stage stage, int[] reads) {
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
            renamed != null ? reads[renamed] : freeBuffer(stage, variable, reads, taken);
        taken.set(targets[variable]);
        finalBuffers[variable] = replaces(stage, variable) ? targets[variable] : reads[variable];
      }
    }
    return targets;
  }

  private boolean replaces(Scheme.Stage stage, int variable) {
    return stage.writes().contains(variable)
        && !(scheme.measuring() && scheme.role(variable) == Scheme.Role.FIELD && !plays(variable));
  }

  private int freeBuffer(Scheme.Stage stage, int variable, int[] reads, BitSet taken) {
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
      Scheme.Stage stage = operation.effects;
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
    // A snapshot is loaded by its cue, but from the same parts as the fields.
    return LongStream.concat(
            Arrays.stream(needed),
            Arrays.stream(operations).mapToLong(operation -> operation.margin))
        .max()
        .orElseThrow();
  }

  public static long wholeBlocks(long cells) {
    return (cells + 3) & ~3L;
  }
}
