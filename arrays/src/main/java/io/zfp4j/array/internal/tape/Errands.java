package io.zfp4j.array.internal.tape;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.zfp4j.Parallelism;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Work that other threads may do while the caller goes on. Whatever none has begun when its result
 * is wanted, the caller does itself, so a busy pool only slows it down.
 */
final class Errands {
  private final Parallelism threads;

  @GuardedBy("this")
  private final Deque<FutureTask<?>> open = new ArrayDeque<>();

  @GuardedBy("this")
  private int helpers;

  Errands(Parallelism threads) {
    this.threads = threads;
  }

  <T> FutureTask<T> start(Supplier<T> work) {
    FutureTask<T> errand = new FutureTask<>(work::get);
    synchronized (this) {
      open.add(errand);
      if (helpers == threads.threads() - 1) {
        return errand;
      }
      helpers++;
    }
    try {
      threads.executor().execute(this::help);
    } catch (RejectedExecutionException e) {
      synchronized (this) {
        helpers--;
      }
    }
    return errand;
  }

  private void help() {
    for (Runnable errand = next(true); errand != null; errand = next(true)) {
      errand.run();
    }
  }

  private synchronized @Nullable Runnable next(boolean forHelper) {
    helpers -= forHelper && open.isEmpty() ? 1 : 0;
    return open.poll();
  }

  /** Takes an errand back, and returns true, if no thread has begun it. */
  synchronized boolean withdraw(FutureTask<?> errand) {
    return open.remove(errand);
  }

  /** Returns an errand's result, or throws what it threw. It waits even if interrupted. */
  <T> T finish(FutureTask<T> errand) {
    Runnable work = withdraw(errand) ? errand : () -> {};
    for (; work != null; work = errand.isDone() ? null : next(false)) {
      work.run();
    }
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return errand.get();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) requireNonNull(e.getCause());
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
