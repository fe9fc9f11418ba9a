package io.zfp4j.internal;

import io.zfp4j.Parallelism;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs numbered tasks on the calling thread and, if allowed, on others. */
public final class Workers<S> {
  private final long tasks;
  private final Supplier<S> newWorkspace;
  private final ObjLongConsumer<S> task;
  private final AtomicLong next = new AtomicLong();

  private int active;
  private long failedTask = Long.MAX_VALUE;
  private @Nullable Throwable failure;

  private Workers(long tasks, Supplier<S> newWorkspace, ObjLongConsumer<S> task) {
    this.tasks = tasks;
    this.newWorkspace = newWorkspace;
    this.task = task;
  }

  /**
   * Runs tasks 0 to {@code tasks - 1}, each thread with a workspace of its own. Returns when none
   * is running. If any fail, the lowest one's exception is thrown, as it would be by a single
   * thread.
   */
  public static <S> void run(
      Parallelism parallelism, long tasks, Supplier<S> newWorkspace, ObjLongConsumer<S> task) {
    Workers<S> workers = new Workers<>(tasks, newWorkspace, task);
    Worker caller = Worker.current();
    Runnable work = () -> caller.employ(workers::work);
    try {
      for (int i = 1; i < Math.min(parallelism.threads(), tasks); i++) {
        parallelism.executor().execute(work);
      }
    } catch (RejectedExecutionException e) {
      // A full or closed pool only means that this thread does more of the work.
    }
    work.run();
    workers.finish(caller);
  }

  /** One of several numbered tasks that read or write. */
  public interface IoTask {
    void run(long number) throws IOException;
  }

  /** As {@link #run}, for tasks that need no workspace. */
  public static void runIo(Parallelism parallelism, long tasks, IoTask task) throws IOException {
    try {
      run(
          parallelism,
          tasks,
          Object::new,
          (unused, number) -> {
            try {
              task.run(number);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private void work() {
    synchronized (this) {
      active++;
    }
    long current = next.getAndIncrement();
    try {
      if (current < tasks) {
        S workspace = newWorkspace.get();
        for (; current < tasks; current = next.getAndIncrement()) {
          task.accept(workspace, current);
        }
      }
    } catch (Throwable e) {
      next.set(tasks);
      fail(current, e);
    } finally {
      synchronized (this) {
        active--;
        notifyAll();
      }
    }
  }

  private synchronized void fail(long failed, Throwable e) {
    if (failed < failedTask) {
      failedTask = failed;
      failure = e;
    }
  }

  /** Waits even if interrupted, because tasks may still be writing to the caller's memory. */
  private synchronized void finish(Worker caller) {
    while (active > 0) {
      try {
        wait();
      } catch (InterruptedException e) {
        caller.interruptedWhileWaiting = true;
      }
    }
    if (caller.interruptedWhileWaiting) {
      Thread.currentThread().interrupt();
      caller.interruptedWhileWaiting = false;
    }
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure != null) {
      throw failure instanceof RuntimeException unchecked
          ? unchecked
          : new IllegalStateException(failure);
    }
  }
}
