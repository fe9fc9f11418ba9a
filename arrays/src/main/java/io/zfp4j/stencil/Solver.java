package io.zfp4j.stencil;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.array.internal.ArrayLock;
import io.zfp4j.array.internal.BulkCalls;
import io.zfp4j.array.internal.Recoding;
import io.zfp4j.array.internal.View;
import io.zfp4j.bounds.ErrorLedger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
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
 * writes wait for the call to end.
 */
public final class Solver {
  private final SolverBuilder.Settings settings;
  private final Scheme scheme;
  private final double[] parameters;
  private final AtomicBoolean advancing = new AtomicBoolean();
  private @Nullable Runner engine;
  private Log log;
  private long step;
  private @Nullable SolverException torn;

  Solver(SolverBuilder.Settings settings, long startStep) {
    this.settings = settings;
    scheme = settings.scheme();
    parameters = scheme.declarations().stream().mapToDouble(Scheme.Declaration::initial).toArray();
    engine = settings.engine(settings.grids());
    log = new Log(scheme);
    step = startStep;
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
    exclusively(steps, threads -> run(steps, settings::grids, threads));
  }

  /**
   * As {@link #advance}, with the same results, but if it fails, the arrays and this solver are as
   * they were before the call. It works on a copy of the written arrays, which takes as much heap
   * as their payload.
   *
   * @throws IllegalStateException also if rates are to be raised, or the arrays are remote
   */
  public void advanceAtomically(long steps) {
    if (settings.budgets().lastStep().isPresent()) {
      throw new IllegalStateException("a solver that raises rates cannot advance atomically");
    }
    if (!settings.remote().isEmpty()) {
      throw new IllegalStateException(
          "remote arrays cannot advance atomically; each of their write-backs is atomic");
    }
    exclusively(steps, threads -> runOnCopies(steps, threads));
  }

  private void exclusively(long steps, Consumer<Parallelism> action) {
    if (steps < 0) {
      throw new IllegalArgumentException("steps must not be negative, but is " + steps);
    }
    if (torn != null) {
      throw new IllegalStateException(
          "an earlier call left the state partly new; restore it, and build a new solver", torn);
    }
    if (!advancing.compareAndSet(false, true)) {
      throw new IllegalStateException("this solver is already advancing");
    }
    try {
      Map<Integer, Grid> grids = settings.grids();
      List<ArrayLock> written =
          Arrays.stream(scheme.writtenFields())
              .mapToObj(grids::get)
              .flatMap(
                  grid ->
                      grid instanceof CompressedGrid bound
                          ? Stream.of(bound.array().state().lock())
                          : Stream.empty())
              .toList();
      ArrayLock.exclusively(written, settings.parallelism(), action);
    } finally {
      advancing.set(false);
    }
  }

  private void run(long steps, Supplier<Map<Integer, Grid>> grids, Parallelism threads) {
    for (long left = steps; left > 0; ) {
      settings.budgets().requireWithin(log, step);
      Map<Integer, Grid> now = grids.get();
      Runner current = engine(now);
      Schedule schedule = current.schedule((int) Math.min(left, settings.stepsPerWriteBack()));
      log.reserve(schedule.steps);
      Map<Integer, Grid> backups =
          settings.budgets().lastStep().isPresent() ? copiesOfWritten(now) : null;
      Pass pass = new Pass(scheme, schedule, step, parameters, settings.trackErrors());
      Tally tally = current.run(pass, threads);
      Pass.Failure failure = pass.failure();
      if (failure != null) {
        SolverException e =
            new SolverException(failure, step, step + schedule.steps, pass.written());
        torn = pass.hasWritten() ? e : null;
        throw e;
      }
      if (backups != null
          && raiseRates(
              now,
              backups,
              settings.budgets().higherRates(now, log, tally, step, schedule.steps))) {
        continue;
      }
      log.append(pass, tally);
      step += schedule.steps;
      left -= schedule.steps;
      settings.budgets().requireWithin(log, step);
      settings.progress().accept(step);
    }
  }

  /** Undoes the last write-back, and recodes some fields; returns false if there are none. */
  private boolean raiseRates(
      Map<Integer, Grid> grids, Map<Integer, Grid> backups, Map<Integer, Double> rates) {
    if (!rates.isEmpty()) {
      copyWritten(backups, grids);
    }
    rates.forEach(
        (field, rate) -> {
          View array = ((CompressedGrid) requireNonNull(grids.get(field))).array();
          Recoding.changeMode(array, Mode.fixedRate(rate));
          log.addRecoding(
              field,
              BulkCalls.changes(
                  array, ((CompressedGrid) requireNonNull(backups.get(field))).array()));
        });
    return !rates.isEmpty();
  }

  /** Returns the grids, with exact copies in place of those that are written. */
  private Map<Integer, Grid> copiesOfWritten(Map<Integer, Grid> grids) {
    Map<Integer, Grid> copies = new HashMap<>(grids);
    for (int field : scheme.writtenFields()) {
      Grid original = requireNonNull(grids.get(field));
      Grid copy = original.blank(Box.of(original.shape()));
      if (original instanceof CompressedGrid from && copy instanceof CompressedGrid to) {
        to.storage().keeping(from.storage().ledger());
      }
      copies.put(field, copy);
    }
    copyWritten(grids, copies);
    return copies;
  }

  private void copyWritten(Map<Integer, Grid> from, Map<Integer, Grid> to) {
    for (int field : scheme.writtenFields()) {
      Grid source = requireNonNull(from.get(field));
      source.copy(Box.of(source.shape()), requireNonNull(to.get(field)), Box.of(source.shape()));
    }
  }

  private Runner engine(Map<Integer, Grid> grids) {
    if (engine == null || !engine.domain().hasGrids(grids)) {
      engine = null; // Its memory is free for the new one.
      engine = settings.engine(grids);
    }
    return engine;
  }

  private void runOnCopies(long steps, Parallelism threads) {
    Map<Integer, Grid> originals = settings.grids();
    engine(originals);
    Map<Integer, Grid> copies = copiesOfWritten(originals);
    long stepBefore = step;
    Log logBefore = log.snapshot();
    try {
      run(steps, () -> copies, threads);
    } catch (RuntimeException | Error e) {
      step = stepBefore;
      log = logBefore;
      torn = null;
      if (e instanceof SolverException failed) {
        throw failed.undoneTo(stepBefore);
      }
      throw e;
    } finally {
      engine = null; // It would keep the copies alive.
    }
    copyWritten(copies, originals);
  }

  /** Returns the number of the next step, which is how many the state has had. */
  public long step() {
    return step;
  }

  /** Sets a {@linkplain StencilBuilder#parameter parameter} for the steps to come. */
  public void set(Variable parameter, double value) {
    parameters[scheme.numberOf(parameter, role -> role == Scheme.Role.PARAMETER, "a parameter")] =
        value;
  }

  /**
   * Returns what a {@linkplain StencilBuilder#sum sum}, minimum or maximum was in the last step.
   *
   * @throws IllegalStateException if no step is recorded
   */
  public double value(Variable reduction) {
    return log.latest(reductionNumber(reduction));
  }

  /** Returns what a sum, minimum or maximum was in each recorded step. */
  public double[] history(Variable reduction) {
    return log.history(reductionNumber(reduction));
  }

  private int reductionNumber(Variable reduction) {
    return scheme.numberOf(reduction, Scheme.Role::isReduction, "a sum, a minimum or a maximum");
  }

  /** Returns what a {@linkplain StencilBuilder#receiver receiver} saw in each recorded step. */
  public double[] trace(Variable variable, long... index) {
    Scheme.Cell cell = Scheme.Cell.of(variable, index);
    int receiver = scheme.receivers().indexOf(cell);
    if (receiver < 0) {
      throw new IllegalArgumentException("the stencil has no receiver of " + cell);
    }
    return log.trace(receiver);
  }

  /** Forgets the recorded steps, which take 8 bytes each for every reduction and receiver. */
  public void clearHistory() {
    log.clearSeries();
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
    return log.ledger(scheme.numberOf(field, role -> role == Scheme.Role.FIELD, "a field"));
  }

  /** Returns no less than the bytes of all threads' workspaces together; 0 with remote arrays. */
  public long workspaceBytes() {
    return engine(settings.grids()).workspaceBytes();
  }

  /**
   * Returns the bytes of the old blocks that are kept between tiles. Without a fixed rate they
   * follow the contents, as the arrays do.
   */
  public long borderBytes() {
    return engine(settings.grids()).borderBytes();
  }
}
