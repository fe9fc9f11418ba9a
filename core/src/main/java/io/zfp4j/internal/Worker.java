package io.zfp4j.internal;

import org.jspecify.annotations.Nullable;

/**
 * A thread's part in a call, and whom it works for. Each thread that runs tasks of {@link Workers}
 * is a new worker meanwhile, employed by the one that made the call. That lets a lock admit the
 * threads that work for its holder, and lets an interrupt of the caller reach them.
 */
public final class Worker {
  private static final ThreadLocal<Worker> CURRENT =
      ThreadLocal.withInitial(() -> new Worker(null));

  private final @Nullable Worker employer;
  private final Thread thread = Thread.currentThread();

  /** Stands in for the thread's interrupt flag, which is clear while it waits for its workers. */
  volatile boolean interruptedWhileWaiting;

  private Worker(@Nullable Worker employer) {
    this.employer = employer;
  }

  public static Worker current() {
    return CURRENT.get();
  }

  /** Runs a task on this thread, as a new worker for this one. */
  void employ(Runnable task) {
    Worker before = current();
    CURRENT.set(new Worker(this));
    try {
      task.run();
    } finally {
      CURRENT.set(before);
    }
  }

  /** Returns whether this is the other worker, or works for it, directly or through others. */
  public boolean worksFor(Worker other) {
    return this == other || (employer != null && employer.worksFor(other));
  }

  /** Returns whether this worker's thread was interrupted, or that of one that it works for. */
  public boolean isInterrupted() {
    return interruptedWhileWaiting
        || thread.isInterrupted()
        || (employer != null && employer.isInterrupted());
  }
}
