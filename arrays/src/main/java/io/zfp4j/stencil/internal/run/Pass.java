package io.zfp4j.stencil.internal.run;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.zfp4j.Box;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.internal.Worker;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.stencil.internal.plan.Schedule;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The steps up to one write-back: what its threads share, and how they stop each other. */
public final class Pass {
  /**
   * The first thing that went wrong.
   *
   * @param step the step in which it happened
   */
  public record Failure(long step, String what, @Nullable Throwable cause)
      implements Serializable {}

  public final Schedule schedule;
  public final long firstStep;

  /** The parameters' values, by the variables' numbers. */
  public final double[] parameters;

  /** By receiver and step. Only the tile that has the cell writes an entry. */
  public final double[][] traces;

  public final RunSettings settings;

  /** The snapshot of each of the schedule's cues. */
  final List<BoxAccess> snapshots;

  private final Worker caller = Worker.current();
  private final AtomicReference<@Nullable Failure> failure = new AtomicReference<>();

  @GuardedBy("this")
  private final List<Box> written = new ArrayList<>();

  @GuardedBy("this")
  private boolean damaged;

  public Pass(
      Scheme scheme,
      Schedule schedule,
      long firstStep,
      double[] parameters,
      RunSettings settings,
      List<BoxAccess> snapshots) {
    this.snapshots = snapshots;
    this.schedule = schedule;
    this.firstStep = firstStep;
    this.parameters = parameters;
    this.settings = settings;
    traces = new double[scheme.receivers().size()][schedule.steps];
  }

  long lastStep() {
    return firstStep + schedule.steps - 1;
  }

  public void fail(long step, String what, @Nullable Throwable cause) {
    failure.compareAndSet(null, new Failure(step, what, cause));
  }

  /** Fails because writing a box threw. Some of its blocks may be new, and others old. */
  synchronized void failWhileWriting(Box box, Throwable cause) {
    damaged = true;
    failure.set(
        new Failure(
            lastStep(),
            "the cells of " + box + " are undefined, because writing them failed",
            cause));
  }

  public synchronized boolean hasWritten() {
    return damaged || !written.isEmpty();
  }

  public void interrupt() {
    fail(firstStep, "the thread was interrupted", null);
  }

  /** Returns whether all threads are to stop. */
  boolean hasFailed() {
    if (caller.isInterrupted()) {
      interrupt();
    }
    return failure.get() != null;
  }

  public @Nullable Failure failure() {
    return failure.get();
  }

  /** Notes that a box has been written back in all fields, and merges it with its neighbours. */
  synchronized void wrote(Box box) {
    Box grown = box;
    for (int i = written.size() - 1; i >= 0; i--) {
      Box union = union(written.get(i), grown);
      if (union.shape().size() == written.get(i).shape().size() + grown.shape().size()) {
        grown = union;
        written.remove(i);
        i = written.size();
      }
    }
    written.add(grown);
  }

  private static Box union(Box a, Box b) {
    long[] from = new long[a.shape().rank()];
    long[] to = new long[from.length];
    Arrays.setAll(from, axis -> Math.min(a.origin(axis), b.origin(axis)));
    Arrays.setAll(to, axis -> Math.max(Boxes.end(a, axis), Boxes.end(b, axis)));
    return Boxes.between(from, to);
  }

  public synchronized List<Box> written() {
    return List.copyOf(written);
  }
}
