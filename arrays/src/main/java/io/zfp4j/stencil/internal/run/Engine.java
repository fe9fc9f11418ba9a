package io.zfp4j.stencil.internal.run;

import io.zfp4j.Parallelism;
import io.zfp4j.internal.Workers;
import io.zfp4j.stencil.internal.plan.PlanChoice;
import io.zfp4j.stencil.internal.plan.Schedule;
import io.zfp4j.stencil.internal.plan.TilePlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A plan, with all the memory that running it takes: a workspace for each thread, and borders. */
public final class Engine {
  private final List<Object> layouts;
  private final TilePlan plan;
  private final Borders borders;
  private final List<Wavefront> workspaces = new ArrayList<>();

  /** Plans and allocates, for passes of up to this schedule's steps. */
  public Engine(Bindings bindings, Schedule schedule, int mostThreads, RunSettings settings) {
    layouts = bindings.layouts();
    long written =
        Arrays.stream(bindings.domain().scheme().writtenFields())
            .mapToLong(field -> bindings.own(field).values().bytes())
            .sum();
    PlanChoice.Sizes sizes =
        new PlanChoice.Sizes(bindings.plainBytes(), bindings.storedBytes(), written);
    List<TilePlan> plans = bindings.plans(schedule, mostThreads);
    TilePlan forAll = PlanChoice.fastest(plans, mostThreads, settings.workspaceBytes(), sizes);
    // If the memory allows no work for all threads, it is shared among those that have some.
    int busy = (int) Math.min(mostThreads, forAll.tiles());
    plan =
        busy == mostThreads
            ? forAll
            : PlanChoice.fastest(plans, busy, settings.workspaceBytes(), sizes);
    int threads = (int) Math.min(busy, plan.tiles());
    try {
      while (workspaces.size() < threads) {
        workspaces.add(new Wavefront(plan, bindings));
      }
      borders = new Borders(plan, bindings, threads);
    } catch (OutOfMemoryError e) {
      workspaces.clear();
      throw new OutOfMemoryError(
          "the heap has no room for the solver's workspace of "
              + threads * plan.bytes()
              + " bytes and its borders, so nothing was written; use a larger heap, fewer threads,"
              + " or a smaller workspaceBytes or stepsPerWriteBack");
    }
  }

  /** Returns whether this engine's memory suits other arrays too, under the same schedule. */
  @SuppressWarnings("ReferenceEquality")
  public boolean canRun(Bindings bindings, Schedule schedule) {
    return schedule == plan.schedule && layouts.equals(bindings.layouts());
  }

  public long workspaceBytes() {
    return workspaces.stream().mapToLong(Wavefront::bytes).sum();
  }

  public long borderBytes() {
    return borders.bytes();
  }

  /** Returns the plan and its memory, in words. */
  public String describe(Bindings bindings) {
    boolean small = bindings.plainBytes() < 1 << 20;
    double unit = small ? 1 << 10 : 1 << 20;
    String unitName = small ? "KiB" : "MiB";
    long total = bindings.storedBytes() + workspaceBytes() + borderBytes();
    return String.format(
        Locale.ROOT,
        "%s%nthreads: %d%nmemory: %.1f %s (arrays %.1f, workspace %.1f, borders %.1f), which is"
            + " %.0f%% of the %.1f %s of one plain array for each field",
        plan,
        workspaces.size(),
        (double) total / unit,
        unitName,
        (double) bindings.storedBytes() / unit,
        (double) workspaceBytes() / unit,
        (double) borderBytes() / unit,
        100 * (double) total / (double) bindings.plainBytes(),
        (double) bindings.plainBytes() / unit,
        unitName);
  }

  /** Runs a pass until it is done or has failed, and returns what it measured. */
  public Tally run(Pass pass, Bindings bindings, Parallelism parallelism) {
    workspaces.forEach(workspace -> workspace.tally.clear());
    try {
      for (long round = 0; round < borders.rounds() && !pass.hasFailed(); round++) {
        long first = borders.firstTile(round);
        borders.beginRound(round, bindings);
        Queue<Wavefront> idle = new ConcurrentLinkedQueue<>(workspaces);
        Workers.run(
            parallelism,
            borders.firstTile(round + 1) - first,
            idle::remove,
            (workspace, n) -> workspace.run(pass, bindings, first + n, borders.parts(first + n)));
        borders.endRound(round);
      }
    } catch (RuntimeException | Error e) {
      pass.fail(pass.firstStep, "the borders could not be copied", e);
    } finally {
      borders.abandon();
    }
    Tally total = workspaces.get(0).tally;
    workspaces.stream().skip(1).forEach(workspace -> total.add(workspace.tally));
    return total;
  }
}
