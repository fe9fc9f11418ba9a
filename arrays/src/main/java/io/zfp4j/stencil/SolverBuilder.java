package io.zfp4j.stencil;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.Snapshots;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.array.internal.spi.PlainAccess;
import io.zfp4j.array.internal.spi.TapeAccess;
import io.zfp4j.stencil.internal.plan.Domain;
import io.zfp4j.stencil.internal.plan.PlanChoice;
import io.zfp4j.stencil.internal.plan.Schedule;
import io.zfp4j.stencil.internal.remote.RemoteTiles;
import io.zfp4j.stencil.internal.run.Bindings;
import io.zfp4j.stencil.internal.run.Profile;
import io.zfp4j.stencil.internal.run.Tapes;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Binds a stencil's fields to arrays of one shape, of rank 1 to 3, and sets how they are advanced.
 * Of the settings, only {@link #stepsPerWriteBack}, {@link #startStep} and {@link #raiseRatesUntil}
 * change results. A setting that is out of range is an {@link IllegalArgumentException}. Not
 * thread-safe.
 */
public final class SolverBuilder {
  private static final int MOST_STEPS = 1 << 16;

  final Stencil stencil;
  private final Scheme scheme;

  /** These are asked for each time, because resizing gives a compressed array other blocks. */
  final Map<Integer, Supplier<BoxAccess>> local = new HashMap<>();

  final Map<Integer, RemoteTiles> remote = new HashMap<>();
  final Map<Integer, Profile> profiles = new HashMap<>();

  final List<Tapes.Recording> recordings = new ArrayList<>();
  final List<Tapes.Playback> playbacks = new ArrayList<>();

  /** 0 for the default. */
  private int stepsPerWriteBack;

  Parallelism arraysParallelism = Parallelism.serial();
  @Nullable Parallelism parallelism;
  long workspaceBytes;
  boolean trackErrors;
  boolean checkKernels;
  final Map<Integer, Double> limits = new TreeMap<>();
  OptionalLong raiseUntil = OptionalLong.empty();
  LongConsumer progress = steps -> {};
  long startStep;

  SolverBuilder(Stencil stencil) {
    this.stencil = stencil;
    scheme = stencil.scheme;
  }

  /**
   * Binds a field to a compressed array of any type and mode, on the heap or mapped. A view or a
   * part takes its seam for an edge. If no stage writes the field, it is never recoded, and the
   * array may be read-only.
   */
  public SolverBuilder bind(Variable field, CompressedArray array) {
    requireWritable(scheme, field, array);
    local.put(unbound(field), () -> BlockAccess.of(array));
    Parallelism own = BlockAccess.of(array).parallelism();
    arraysParallelism = own.threads() > arraysParallelism.threads() ? own : arraysParallelism;
    return this;
  }

  /**
   * Binds a field to an array that a cluster holds. All fields must then be such arrays, with tiles
   * of one shape, and the stencil must be serializable. Each tile runs on one thread, and a
   * write-back that fails changes nothing.
   */
  public SolverBuilder bind(Variable field, RemoteArray array) {
    remote.put(unbound(field), array.tiles);
    return this;
  }

  /** Binds a field to plain values in row-major order, which are updated in place. */
  public SolverBuilder bind(Variable field, double[] values, Shape shape) {
    return bind(field, PlainAccess.flat(values, shape));
  }

  /** Binds a field to plain values in row-major order, which are rounded at each write-back. */
  public SolverBuilder bind(Variable field, float[] values, Shape shape) {
    return bind(field, PlainAccess.flat(values, shape));
  }

  /** Binds a field to a plain rectangular array. */
  public SolverBuilder bind(Variable field, double[][] values) {
    return bind(field, PlainAccess.nested(values, 2));
  }

  /** Binds a field to a plain rectangular array. */
  public SolverBuilder bind(Variable field, float[][] values) {
    return bind(field, PlainAccess.nested(values, 2));
  }

  /** Binds a field to a plain rectangular array. */
  public SolverBuilder bind(Variable field, double[][][] values) {
    return bind(field, PlainAccess.nested(values, 3));
  }

  /** Binds a field to a plain rectangular array. */
  public SolverBuilder bind(Variable field, float[][][] values) {
    return bind(field, PlainAccess.nested(values, 3));
  }

  /**
   * Binds a field that no stage writes to a mask in row-major order. True reads as 1, and false as
   * 0.
   */
  public SolverBuilder bindMask(Variable field, boolean[] mask, Shape shape) {
    return bind(unwritten(field, "a mask"), PlainAccess.flat(mask, shape));
  }

  /** As {@link #bindMask(Variable, boolean[], Shape)}, for a rectangular array. */
  public SolverBuilder bindMask(Variable field, boolean[][] mask) {
    return bind(unwritten(field, "a mask"), PlainAccess.nested(mask, 2));
  }

  /** As {@link #bindMask(Variable, boolean[], Shape)}, for a rectangular array. */
  public SolverBuilder bindMask(Variable field, boolean[][][] mask) {
    return bind(unwritten(field, "a mask"), PlainAccess.nested(mask, 3));
  }

  /**
   * Binds a field that no stage writes to values that vary along one axis only, as a sponge or the
   * spacing of a stretched grid does. The values are copied, and take next to no memory or time.
   * This also works beside remote arrays.
   */
  public SolverBuilder bindProfile(Variable field, int axis, double[] values) {
    profiles.put(unbound(unwritten(field, "a profile")), new Profile(axis, values));
    return this;
  }

  /**
   * Adds a field to a tape at the end of every such step: for 4, after the 4th, the 8th and so on,
   * counted from step 0. The snapshot has the values as they were computed, before any write-back.
   * Recording forces no write-back, and changes no bit of the run.
   *
   * <p>Snapshots reach the tape at the next write-back. If it is full or its folder cannot be
   * written, {@code advance} throws what {@link Snapshots#add(double[])} would. The arrays and the
   * tape then both stand at {@link Solver#step}.
   */
  public SolverBuilder record(Variable field, Snapshots tape, long every) {
    if (every < 1) {
      throw new IllegalArgumentException("every must be at least 1, not " + every);
    }
    recordings.add(new Tapes.Recording(fieldNumber(scheme, field), TapeAccess.of(tape), every));
    return this;
  }

  /**
   * Binds a field that no stage writes to a tape. In each step it shows the snapshot whose number
   * the function gives for that step. This forces no write-back, and a snapshot that stays for
   * several steps is decoded once for each write-back.
   *
   * <p>The function is called before the steps up to a write-back are taken. For a number that the
   * tape lacks, {@code advance} throws an {@link IndexOutOfBoundsException} and takes none of them.
   */
  public SolverBuilder play(Variable field, Snapshots tape, LongUnaryOperator number) {
    TapeAccess access = TapeAccess.of(tape);
    requireNonNull(number, "number");
    local.put(unbound(unwritten(field, "played from a tape")), access::outline);
    playbacks.add(new Tapes.Playback(fieldNumber(scheme, field), access, number));
    return this;
  }

  private Variable unwritten(Variable field, String what) {
    if (scheme.isWritten(fieldNumber(scheme, field))) {
      throw new IllegalArgumentException(
          "an equation or a stage writes " + field + ", so it cannot be " + what);
    }
    return field;
  }

  private SolverBuilder bind(Variable field, PlainAccess values) {
    local.put(unbound(field), () -> values);
    return this;
  }

  static void requireWritable(Scheme scheme, Variable field, CompressedArray array) {
    if (array.isReadOnly() && scheme.isWritten(fieldNumber(scheme, field))) {
      throw new IllegalArgumentException(
          "a stage writes " + field + ", but its array is read-only");
    }
  }

  static int fieldNumber(Scheme scheme, Variable field) {
    return scheme.numberOf(
        field.name(), role -> role == Scheme.Role.FIELD, "a field, so it takes no array");
  }

  private int unbound(Variable field) {
    int number = fieldNumber(scheme, field);
    if (local.containsKey(number) || remote.containsKey(number) || profiles.containsKey(number)) {
      throw new IllegalArgumentException(
          "the variable " + field + " is bound twice; give it one array, mask, profile or tape");
    }
    return number;
  }

  /**
   * Sets how many steps are taken between write-backs, from 1 to 65,536. More steps spread the cost
   * of coding and round the state less often, but take a larger workspace.
   *
   * <p>For a stencil with equations, the default is {@link #suggestedStepsPerWriteBack}. For one of
   * row kernels alone it is 1, <b>with which heat takes about seven times as long as with the
   * suggestion</b>.
   */
  public SolverBuilder stepsPerWriteBack(int steps) {
    if (steps < 1 || steps > MOST_STEPS) {
      throw new IllegalArgumentException(
          "stepsPerWriteBack must be 1 to " + MOST_STEPS + ", not " + steps);
    }
    stepsPerWriteBack = steps;
    return this;
  }

  /**
   * Returns the steps for each write-back that suit the stencil and the bound arrays. The rule will
   * never change, so neither will results. It is {@code max(1, S / R)}, rounded down:
   *
   * <ul>
   *   <li>S is an eighth of the side of a cube, square or line with as many cells as the arrays,
   *       rounded down; but at least 16, and at most 32 in 3D and 64 otherwise.
   *   <li>R is from how many cells away one step can change a cell, and at least 1. A row kernel
   *       counts as reading every variable as far as its halo reaches.
   * </ul>
   *
   * @throws IllegalStateException if a field is not bound
   */
  public int suggestedStepsPerWriteBack() {
    Shape shape = shape();
    return stencil.recipe.scheme(shape.rank(), false).suggestedSteps(shape);
  }

  Shape shape() {
    Map<Integer, Shape> shapes = new HashMap<>();
    local.forEach((field, array) -> shapes.put(field, array.get().shape()));
    remote.forEach((field, tiles) -> shapes.put(field, tiles.tiling().box().shape()));
    return Domain.commonShape(scheme, shapes, profiles.keySet());
  }

  Schedule schedule(Scheme ranked) {
    int usual = stencil.recipe.usualSteps(shape());
    int steps = stepsPerWriteBack > 0 ? stepsPerWriteBack : usual;
    return new Schedule(ranked, steps, tapes().likelyCues(startStep, steps));
  }

  Tapes tapes() {
    if (!remote.isEmpty() && !(recordings.isEmpty() && playbacks.isEmpty())) {
      throw new IllegalArgumentException(
          "a solver on remote arrays, such as Spark's, cannot record or play a tape, which lives in"
              + " one process; save the arrays between calls to advance instead");
    }
    return new Tapes(scheme, recordings, playbacks);
  }

  /** Sets the threads. By default they are those of the bound array that has the most. */
  public SolverBuilder parallelism(Parallelism parallelism) {
    this.parallelism = requireNonNull(parallelism, "parallelism");
    return this;
  }

  /**
   * Limits the workspace of each thread. By default it is at most 64 MiB, and the solver tries to
   * keep all of its memory, arrays included, within two fifths of that of plain arrays. If that
   * would be much slower, workspaces and borders may take up to half of the plain arrays' size.
   */
  public SolverBuilder workspaceBytes(long bytes) {
    if (bytes < 1) {
      throw new IllegalArgumentException("workspaceBytes must be positive, not " + bytes);
    }
    workspaceBytes = bytes;
    return this;
  }

  /** Returns the least {@link #workspaceBytes} with which these bindings and steps can be built. */
  public long leastWorkspaceBytes() {
    if (!remote.isEmpty()) {
      throw new IllegalStateException("a remote array has its workspace where its tiles are");
    }
    Scheme ranked = stencil.recipe.scheme(shape().rank(), false);
    Bindings bindings = Bindings.of(ranked, Solver.arrays(local), profiles);
    return PlanChoice.leastBytes(bindings.plans(schedule(ranked), 1));
  }

  /**
   * Makes a kernel that changes one of its inputs fail, with the variable's name, and one that
   * keeps an input for a later call find NaN in it. Without this, such a kernel gives wrong numbers
   * in silence. It takes several times as long and changes no results, so turn it on in tests.
   */
  public SolverBuilder checkKernels(boolean check) {
    checkKernels = check;
    return this;
  }

  /** Measures what each write-back changes, for {@link Solver#errors}. It changes no results. */
  public SolverBuilder trackErrors(boolean track) {
    trackErrors = track;
    return this;
  }

  /**
   * Tracks errors, and makes {@code advance} throw an {@link ErrorBudgetException} after the
   * write-back at which a field's {@linkplain io.zfp4j.bounds.ErrorLedger#sumOfMaxErrors sum}
   * passes a limit.
   */
  public SolverBuilder errorBudget(Variable field, double limit) {
    if (!(limit >= 0)) {
      throw new IllegalArgumentException("an error budget must be 0 or more, not " + limit);
    }
    limits.put(scheme.numberOf(field.name(), role -> role == Scheme.Role.FIELD, "a field"), limit);
    return this;
  }

  /**
   * Makes the {@linkplain #errorBudget budgets} last until a step. A write-back that takes more
   * than an even share of what is left is undone, and done again with its array at a higher rate.
   * This keeps a copy of the written arrays, and needs the fields with a budget to be whole
   * fixed-rate arrays on the heap.
   */
  public SolverBuilder raiseRatesUntil(long step) {
    if (step < 0) {
      throw new IllegalArgumentException("the step must not be negative, but is " + step);
    }
    raiseUntil = OptionalLong.of(step);
    return this;
  }

  /**
   * Reports {@link Solver#step} after each write-back, on the thread that called {@code advance}.
   * The arrays are then whole and can be read or saved, except during {@link
   * Solver#advanceAtomically}. What the callback throws ends the call.
   */
  public SolverBuilder onProgress(LongConsumer callback) {
    progress = requireNonNull(callback, "callback");
    return this;
  }

  /** Sets the number of the first step, for a run that restarts from a checkpoint. */
  public SolverBuilder startStep(long step) {
    if (step < 0) {
      throw new IllegalArgumentException("startStep must not be negative, but is " + step);
    }
    startStep = step;
    return this;
  }

  /**
   * Returns the solver, with its workspace and borders allocated.
   *
   * @throws IllegalStateException if a field is not bound
   * @throws IllegalArgumentException if the shapes differ or have four axes; a written field shares
   *     blocks with another; written views start at different places within a block; a source or a
   *     receiver lies outside; or the workspace is too small
   * @throws OutOfMemoryError with the size needed, if the heap has no room
   */
  public Solver build() {
    return new Solver(this);
  }
}
