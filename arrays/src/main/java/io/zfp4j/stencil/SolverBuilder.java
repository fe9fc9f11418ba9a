package io.zfp4j.stencil;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.array.internal.spi.PlainAccess;
import io.zfp4j.stencil.internal.plan.Schedule;
import io.zfp4j.stencil.internal.plan.TilePlan;
import io.zfp4j.stencil.internal.remote.RemoteTiles;
import io.zfp4j.stencil.internal.run.Bindings;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.LongConsumer;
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

  final Scheme scheme;

  /** These are asked for each time, because resizing gives a compressed array other blocks. */
  final Map<Integer, Supplier<BoxAccess>> local = new HashMap<>();

  final Map<Integer, RemoteTiles> remote = new HashMap<>();
  int stepsPerWriteBack = 1;
  Parallelism arraysParallelism = Parallelism.serial();
  @Nullable Parallelism parallelism;
  long workspaceBytes;
  boolean trackErrors;
  boolean checkKernels;
  final Map<Integer, Double> limits = new TreeMap<>();
  OptionalLong raiseUntil = OptionalLong.empty();
  LongConsumer progress = steps -> {};
  long startStep;

  SolverBuilder(Scheme scheme) {
    this.scheme = scheme;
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
    if (local.containsKey(number) || remote.containsKey(number)) {
      throw new IllegalArgumentException("the variable " + field + " is bound twice");
    }
    return number;
  }

  /**
   * Sets how many steps are taken between write-backs, from 1 (the default) to 65,536. More steps
   * spread the cost of coding and round the state less often, but tiles overlap by steps times
   * reach. About 16 divided by the reach suits 3D, and twice that 2D.
   */
  public SolverBuilder stepsPerWriteBack(int steps) {
    if (steps < 1 || steps > MOST_STEPS) {
      throw new IllegalArgumentException(
          "stepsPerWriteBack must be 1 to " + MOST_STEPS + ", not " + steps);
    }
    stepsPerWriteBack = steps;
    return this;
  }

  /** Sets the threads. By default they are those of the bound array that has the most. */
  public SolverBuilder parallelism(Parallelism parallelism) {
    this.parallelism = requireNonNull(parallelism, "parallelism");
    return this;
  }

  /**
   * Limits the workspace of each thread. By default, all threads together take at most two thirds
   * of the memory that compression saves, or a quarter of the plain arrays' size if that is more;
   * and each at most 64 MiB. The solver takes what it expects to be fastest, which is often much
   * less.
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
    Bindings bindings = Bindings.of(scheme, Solver.arrays(local));
    return TilePlan.leastBytes(bindings.plans(new Schedule(scheme, stepsPerWriteBack), 1));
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
