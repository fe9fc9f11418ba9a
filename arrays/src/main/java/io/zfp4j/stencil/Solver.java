package io.zfp4j.stencil;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.Reversal;
import io.zfp4j.array.internal.spi.Accessor;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.array.internal.spi.Lease;
import io.zfp4j.array.internal.spi.PlainAccess;
import io.zfp4j.array.internal.spi.Use;
import io.zfp4j.bounds.ErrorLedger;
import io.zfp4j.stencil.internal.plan.PlanChoice;
import io.zfp4j.stencil.internal.plan.Schedule;
import io.zfp4j.stencil.internal.remote.RemoteRunner;
import io.zfp4j.stencil.internal.remote.RemoteTiles;
import io.zfp4j.stencil.internal.run.Bindings;
import io.zfp4j.stencil.internal.run.Budgets;
import io.zfp4j.stencil.internal.run.Engine;
import io.zfp4j.stencil.internal.run.History;
import io.zfp4j.stencil.internal.run.Pass;
import io.zfp4j.stencil.internal.run.Profile;
import io.zfp4j.stencil.internal.run.RunSettings;
import io.zfp4j.stencil.internal.run.Tally;
import io.zfp4j.stencil.internal.run.Tapes;
import io.zfp4j.stencil.internal.scheme.Scheme;
import io.zfp4j.stencil.internal.scheme.Spread;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Stencil} bound to arrays, which it advances in place.
 *
 * <p>Results depend on the stencil, the data, {@link SolverBuilder#stepsPerWriteBack} and the calls
 * to {@code advance}, and not on threads, workspace or machine. With reversible doubles they are
 * the plain loop's, bit for bit.
 *
 * <p>A solver is for one thread at a time. Between calls, its arrays may be read and written as
 * usual; during one, nothing else may use them, unless they are thread-safe. Then other threads'
 * writes wait for the call to end, also those to arrays that the solver only reads. The progress
 * callback may write them, on its own thread or in bulk calls.
 */
public final class Solver {
  private final Stencil stencil;
  private final int rank;
  private final Scheme scheme;
  private final Map<Integer, Supplier<BoxAccess>> local;
  private final Map<Integer, RemoteTiles> remote;
  private final Map<Integer, Profile> profiles;

  /** The schedule that the engine is planned for. A pass may be shorter, or have other cues. */
  private Schedule schedule;

  private final Tapes tapes;

  private final Parallelism parallelism;
  private final RunSettings settings;
  private final Budgets budgets;
  private final LongConsumer progress;
  private final double[] parameters;
  private final AtomicBoolean advancing = new AtomicBoolean();
  private @Nullable Engine engine;
  private History history;
  private long step;

  /** The failure that left the arrays partly new, if any did. */
  private @Nullable SolverException torn;

  Solver(SolverBuilder builder) {
    stencil = builder.stencil;
    rank = builder.shape().rank();
    scheme = stencil.recipe.scheme(rank, false);
    profiles = new HashMap<>(builder.profiles);
    local = new HashMap<>(builder.local);
    remote = new HashMap<>(builder.remote);
    tapes = builder.tapes();
    schedule = builder.schedule(scheme);
    parallelism = Objects.requireNonNullElse(builder.parallelism, builder.arraysParallelism);
    settings =
        new RunSettings(
            builder.workspaceBytes,
            builder.trackErrors || !builder.limits.isEmpty(),
            builder.checkKernels);
    budgets = new Budgets(new TreeMap<>(builder.limits), builder.raiseUntil);
    progress = builder.progress;
    parameters = scheme.declarations().stream().mapToDouble(Scheme.Declaration::initial).toArray();
    history = new History(scheme);
    step = builder.startStep;
    if (remote.isEmpty()) {
      engine(Bindings.of(scheme, arrays(local), profiles));
    } else {
      new RemoteRunner(scheme, remote, profiles).check(arrays(local));
    }
    budgets.requireRaisable(scheme, arrays(local));
  }

  static Map<Integer, BoxAccess> arrays(Map<Integer, Supplier<BoxAccess>> bound) {
    Map<Integer, BoxAccess> arrays = new TreeMap<>();
    bound.forEach((field, array) -> arrays.put(field, array.get()));
    return arrays;
  }

  /**
   * Takes steps, with a write-back after every {@code stepsPerWriteBack} of them and at the end.
   *
   * @throws SolverException if a kernel throws, a value is NaN or infinite and its array cannot
   *     hold that, or the thread is interrupted
   * @throws ErrorBudgetException if a ledger passes its budget
   * @throws IllegalStateException if an earlier call left the state partly new
   */
  public void advance(long steps) {
    exclusively(steps, () -> run(steps, () -> arrays(local)));
  }

  /**
   * As {@link #advance}, with the same results, but if it fails, the arrays, the tapes and this
   * solver are as they were before the call. It works on a copy of the written arrays, which takes
   * as much heap as their payload.
   *
   * @throws IllegalStateException also if rates are to be raised, the arrays are remote, or the
   *     progress callback writes or flushes an array that the solver writes
   */
  public void advanceAtomically(long steps) {
    if (budgets.raisesRates()) {
      throw new IllegalStateException("a solver that raises rates cannot advance atomically");
    }
    if (!remote.isEmpty()) {
      throw new IllegalStateException(
          "remote arrays cannot advance atomically; each of their write-backs is atomic");
    }
    exclusively(steps, () -> runOnDrafts(steps));
  }

  private void exclusively(long steps, Runnable action) {
    if (steps < 0) {
      throw new IllegalArgumentException("steps must not be negative, but is " + steps);
    }
    if (torn != null) {
      throw new IllegalStateException(
          "an earlier call left the state partly new; restore it, and call setStep", torn);
    }
    if (!advancing.compareAndSet(false, true)) {
      throw new IllegalStateException("this solver is already advancing");
    }
    try (Lease lease = useArrays(true)) {
      action.run();
    } finally {
      advancing.set(false);
      tapes.release();
    }
  }

  private Lease useArrays(boolean writing) {
    Map<BoxAccess, Use> uses = new HashMap<>();
    arrays(local)
        .forEach(
            (field, array) ->
                uses.merge(
                    array,
                    writing && scheme.isWritten(field) ? Use.WRITE : Use.READ,
                    (a, b) -> a == b ? a : Use.WRITE));
    try {
      return BlockAccess.use(uses);
    } catch (CancellationException e) {
      throw new SolverException(
          new Pass.Failure(step, "the thread was interrupted", null), step, step, List.of());
    }
  }

  private void run(long steps, Supplier<Map<Integer, BoxAccess>> bound) {
    for (BoxAccess array : bound.get().values()) {
      if (array instanceof BlockAccess blocks) {
        blocks.expect(2.0 * (double) blocks.shape().size() * (double) steps / schedule.steps);
      }
    }
    for (long end = step + Math.min(steps, Long.MAX_VALUE - step); step < end; ) {
      requireWithinBudgets();
      int count = (int) Math.min(schedule.steps, end - step);
      Tapes.Cues cues = tapes.prepare(step, count);
      Schedule next =
          schedule.isFor(count, cues.all()) ? schedule : new Schedule(scheme, count, cues.all());
      schedule = schedule.withRoomFor(next);
      history.reserve(count);
      Pass pass = new Pass(scheme, next, step, parameters, settings, cues.snapshots());
      Map<Integer, BoxAccess> arrays = bound.get();
      Tally tally;
      if (budgets.raisesRates()) {
        budgets.requireRaisable(scheme, arrays);
        Map<Integer, BoxAccess> drafts = drafts(arrays);
        tally = run(pass, drafts, false);
        if (budgets.raiseRates(arrays, history, pass, tally)) {
          continue;
        }
        commit(drafts, arrays);
      } else {
        tally = run(pass, arrays, true);
      }
      history.append(pass, tally);
      step += count;
      cues.commit();
      requireWithinBudgets();
      progress.accept(step);
    }
  }

  /** Runs one pass. If it fails on arrays that are not kept, nothing is new. */
  private Tally run(Pass pass, Map<Integer, BoxAccess> arrays, boolean kept) {
    Tally tally;
    if (remote.isEmpty()) {
      Bindings bindings = Bindings.of(scheme, arrays, profiles);
      tally = engine(bindings).run(pass, bindings, parallelism);
    } else {
      RemoteRunner runner = new RemoteRunner(scheme, remote, profiles);
      runner.check(arrays);
      tally = runner.run(pass);
    }
    Pass.Failure failure = pass.failure();
    if (failure != null) {
      SolverException e =
          new SolverException(
              failure, step, step + pass.schedule.steps, kept ? pass.written() : List.of());
      torn = kept && pass.hasWritten() ? e : null;
      throw e;
    }
    return tally;
  }

  private void requireWithinBudgets() {
    budgets
        .limits()
        .forEach(
            (field, limit) -> {
              double sum = history.ledger(field).sumOfMaxErrors();
              if (sum > limit) {
                throw new ErrorBudgetException(
                    Variable.named(scheme.name(field)), step, sum, limit);
              }
            });
  }

  /** Returns the arrays, with exact copies in place of those that are written. */
  private Map<Integer, BoxAccess> drafts(Map<Integer, BoxAccess> arrays) {
    Bindings.of(scheme, arrays, profiles); // Copies would hide that two fields share an array.
    Map<Integer, BoxAccess> drafts = new TreeMap<>(arrays);
    drafts.replaceAll((field, array) -> scheme.isWritten(field) ? array.draft() : array);
    return drafts;
  }

  private void commit(Map<Integer, BoxAccess> drafts, Map<Integer, BoxAccess> arrays) {
    for (int field : scheme.writtenFields()) {
      requireNonNull(arrays.get(field)).commit(requireNonNull(drafts.get(field)));
    }
  }

  private Engine engine(Bindings bindings) {
    if (engine == null || !engine.canRun(bindings, schedule)) {
      tapes.requireSuit(bindings.domain());
      engine = null; // Its memory is free for the new one.
      engine = new Engine(bindings, schedule, parallelism.threads(), settings);
    }
    return engine;
  }

  private void runOnDrafts(long steps) {
    Map<Integer, BoxAccess> arrays = arrays(local);
    Map<Integer, BoxAccess> drafts = drafts(arrays);
    long stepBefore = step;
    History historyBefore = history.snapshot();
    Runnable undoRecording = tapes.mark();
    Map<BoxAccess, Use> held = new HashMap<>();
    Arrays.stream(scheme.writtenFields())
        .forEach(field -> held.put(arrays.get(field), Use.HOLD_COPY));
    try (Lease lease = BlockAccess.use(held)) {
      run(steps, () -> drafts);
    } catch (RuntimeException | Error e) {
      step = stepBefore;
      history = historyBefore;
      undoRecording.run();
      torn = null;
      if (e instanceof SolverException failed) {
        throw failed.undoneTo(stepBefore);
      }
      throw e;
    }
    commit(drafts, arrays);
  }

  /**
   * Begins a {@link Reversal} of the run from here on, whose state is the arrays that this solver
   * writes. Each of its steps is a call of {@code advance(stepsEach)}, so a replay has the same
   * write-backs, and so the same bits. Whenever it goes back, it calls {@link #setStep}.
   *
   * @param calls how many such calls the run has
   * @param stepsEach best a multiple of {@link #stepsPerWriteBack}
   * @throws IllegalStateException if the solver records, raises rates or has remote arrays
   */
  public Reversal.Builder reversal(int calls, long stepsEach) {
    if (stepsEach < 1) {
      throw new IllegalArgumentException("stepsEach must be at least 1, not " + stepsEach);
    }
    if (tapes.records() || budgets.raisesRates() || !remote.isEmpty()) {
      throw new IllegalStateException(
          tapes.records()
              ? "a solver that records would record each replay too; record with a second solver on"
                  + " the same arrays"
              : "a solver that raises rates or has remote arrays cannot be reversed");
    }
    long first = step;
    return Accessor.get()
        .withState(
            Reversal.builder(calls).forward(call -> advance(stepsEach)),
            Arrays.stream(scheme.writtenFields())
                .mapToObj(field -> requireNonNull(local.get(field)).get())
                .toList(),
            call -> setStep(first + call * stepsEach));
  }

  /** Returns the number of the next step, which is how many the state has had. */
  public long step() {
    return step;
  }

  /**
   * Starts over at a step, as a new solver with this {@link SolverBuilder#startStep} would.
   * Histories, traces and this solver's ledgers are cleared, and a failure is forgotten, so the
   * arrays must hold a whole state. Parameters keep their values, and nothing is allocated anew.
   */
  public void setStep(long step) {
    if (step < 0) {
      throw new IllegalArgumentException("the step must not be negative, but is " + step);
    }
    requireIdle();
    this.step = step;
    history = new History(scheme);
    torn = null;
  }

  /**
   * Binds a field to another array of the same shape. If that has the old one's type and mode, and
   * starts at the same place in a block, the solver keeps its workspace. Two fields can swap their
   * arrays: only the next {@code advance} checks that no written array is bound twice.
   *
   * @throws IllegalArgumentException if the shape differs, or a written array is read-only
   * @throws IllegalStateException during a call to {@code advance}
   */
  public void bind(Variable field, CompressedArray array) {
    SolverBuilder.requireWritable(scheme, field, array);
    local.put(rebindable(field, array.shape(), false), () -> BlockAccess.of(array));
  }

  /** As {@link #bind(Variable, CompressedArray)}, in a solver whose arrays a cluster holds. */
  public void bind(Variable field, RemoteArray array) {
    remote.put(rebindable(field, array.shape(), true), array.tiles);
  }

  /** As {@link #bind(Variable, CompressedArray)}, for plain values in row-major order. */
  public void bind(Variable field, double[] values, Shape shape) {
    rebind(field, PlainAccess.flat(values, shape));
  }

  /** As {@link #bind(Variable, CompressedArray)}, for plain values in row-major order. */
  public void bind(Variable field, float[] values, Shape shape) {
    rebind(field, PlainAccess.flat(values, shape));
  }

  /** As {@link #bind(Variable, CompressedArray)}, for a plain rectangular array. */
  public void bind(Variable field, double[][] values) {
    rebind(field, PlainAccess.nested(values, 2));
  }

  /** As {@link #bind(Variable, CompressedArray)}, for a plain rectangular array. */
  public void bind(Variable field, float[][] values) {
    rebind(field, PlainAccess.nested(values, 2));
  }

  /** As {@link #bind(Variable, CompressedArray)}, for a plain rectangular array. */
  public void bind(Variable field, double[][][] values) {
    rebind(field, PlainAccess.nested(values, 3));
  }

  /** As {@link #bind(Variable, CompressedArray)}, for a plain rectangular array. */
  public void bind(Variable field, float[][][] values) {
    rebind(field, PlainAccess.nested(values, 3));
  }

  private void rebind(Variable field, PlainAccess values) {
    local.put(rebindable(field, values.shape(), false), () -> values);
  }

  private int rebindable(Variable field, Shape shape, boolean isRemote) {
    requireIdle();
    int number = SolverBuilder.fieldNumber(scheme, field);
    if (profiles.containsKey(number) || tapes.plays(number)) {
      throw new IllegalArgumentException(
          field
              + " is bound to a "
              + (tapes.plays(number) ? "tape" : "profile")
              + ", so it cannot be bound to an array");
    }
    if (isRemote == remote.isEmpty()) {
      throw new IllegalArgumentException(
          "a solver cannot change between local and remote arrays, as for " + field);
    }
    Shape before =
        isRemote
            ? requireNonNull(remote.get(number)).tiling().box().shape()
            : requireNonNull(local.get(number)).get().shape();
    if (!shape.equals(before)) {
      throw new IllegalArgumentException(
          "the shapes differ: " + field + " is " + before + ", but its new array is " + shape);
    }
    return number;
  }

  private void requireIdle() {
    if (advancing.get()) {
      throw new IllegalStateException("this solver is advancing");
    }
  }

  /**
   * Sets a {@linkplain StencilBuilder#parameter parameter} for the steps to come. If it is not
   * finite and the state blows up, the exception names it.
   */
  public void set(Variable parameter, double value) {
    parameters[
            scheme.numberOf(
                parameter.name(), role -> role == Scheme.Role.PARAMETER, "a parameter")] =
        value;
  }

  /**
   * Returns what a {@linkplain StencilBuilder#sum sum}, minimum or maximum was in the last step.
   *
   * @throws IllegalStateException if no step is recorded
   */
  public double value(Variable reduction) {
    return history.latest(reductionNumber(reduction));
  }

  /**
   * Returns a sum, minimum or maximum of the state as it is now, without taking a step. The step is
   * run without its sources and without all that would change a field, and nothing is written or
   * recorded. Use it for the first time step of a run, or for its starting energy. It has a
   * workspace of its own, which passes {@link SolverBuilder#workspaceBytes} only if it must.
   *
   * @throws SolverException if a kernel throws, or the thread is interrupted
   */
  public double measure(Variable reduction) {
    int number = reductionNumber(reduction);
    Scheme measuring = stencil.recipe.scheme(rank, true);
    Tapes.Cues cues = tapes.playing().prepare(step, 1);
    tapes.release();
    Pass pass =
        new Pass(
            measuring,
            new Schedule(measuring, 1, cues.all()),
            step,
            parameters,
            settings,
            cues.snapshots());
    Tally tally;
    try (Lease lease = useArrays(false)) {
      if (remote.isEmpty()) {
        Bindings bindings = Bindings.of(measuring, arrays(local), profiles);
        // Without the writes to fields, the stages are cut differently and may need more rows.
        RunSettings roomy =
            settings.withAtLeast(PlanChoice.leastBytes(bindings.plans(pass.schedule, 1)));
        tally =
            new Engine(bindings, pass.schedule, parallelism.threads(), roomy)
                .run(pass, bindings, parallelism);
      } else {
        tally = new RemoteRunner(measuring, remote, profiles).run(pass);
      }
    }
    Pass.Failure failure = pass.failure();
    if (failure != null) {
      throw new SolverException(failure, step, step, List.of());
    }
    return tally.reduction(number, 0);
  }

  /** Returns the steps for each write-back: those that were set, or the default. */
  public int stepsPerWriteBack() {
    return schedule.steps;
  }

  /** Returns what a sum, minimum or maximum was in each recorded step. */
  public double[] history(Variable reduction) {
    return history.series(reductionNumber(reduction));
  }

  private int reductionNumber(Variable reduction) {
    return scheme.numberOf(
        reduction.name(), Scheme.Role::isReduction, "a sum, a minimum or a maximum");
  }

  /** Returns what a {@linkplain StencilBuilder#receiver receiver} saw in each recorded step. */
  public double[] trace(Variable variable, long... index) {
    Scheme.Cell cell = Scheme.Cell.of(variable.name(), index);
    int receiver = scheme.receivers().indexOf(cell);
    if (receiver < 0) {
      throw new IllegalArgumentException("the stencil has no receiver of " + cell);
    }
    return history.trace(receiver);
  }

  /**
   * Returns what a variable's {@linkplain StencilBuilder#receivers receivers} saw, as {@code
   * [point][step]}. The points are in the order in which they were given.
   */
  public double[][] traces(Variable variable) {
    List<Spread> spreads = stencil.receivers.get(variable);
    if (spreads == null) {
      throw new IllegalArgumentException("the stencil has no receivers(...) of " + variable);
    }
    return history.traces(spreads);
  }

  /** Forgets the recorded steps, which take 8 bytes each for every reduction and receiver. */
  public void clearHistory() {
    history.clearSeries();
  }

  /**
   * Returns what this solver's write-backs have changed in a field.
   *
   * @throws IllegalStateException unless the solver {@linkplain SolverBuilder#trackErrors tracks
   *     errors}
   */
  public ErrorLedger errors(Variable field) {
    if (!settings.trackErrors()) {
      throw new IllegalStateException("errors are not tracked; build with trackErrors(true)");
    }
    return history.ledger(
        scheme.numberOf(field.name(), role -> role == Scheme.Role.FIELD, "a field"));
  }

  /** Returns no less than the bytes of all threads' workspaces together; 0 with remote arrays. */
  public long workspaceBytes() {
    return !remote.isEmpty()
        ? 0
        : engine(Bindings.of(scheme, arrays(local), profiles)).workspaceBytes();
  }

  /**
   * Returns the bytes of the old blocks that are kept between tiles. Without a fixed rate they
   * follow the contents, as the arrays do.
   */
  public long borderBytes() {
    return !remote.isEmpty()
        ? 0
        : engine(Bindings.of(scheme, arrays(local), profiles)).borderBytes();
  }

  /**
   * Returns how this solver works, in a few lines to print: its tiles, its steps for each
   * write-back, the share of work that is done twice in the tiles' margins, its threads, and its
   * memory beside that of plain arrays. The wording may change.
   */
  public String plan() {
    if (!remote.isEmpty()) {
      return new RemoteRunner(scheme, remote, profiles).describe(schedule);
    }
    Bindings bindings = Bindings.of(scheme, arrays(local), profiles);
    return engine(bindings).describe(bindings);
  }
}
