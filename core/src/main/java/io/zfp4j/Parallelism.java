package io.zfp4j;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;

/**
 * The threads that bulk work may use. Results are the same bits for any choice. The calling thread
 * always takes part, so a busy or single-threaded pool cannot block the work. Immutable.
 */
public final class Parallelism {
  private static final Parallelism SERIAL = new Parallelism(Runnable::run, 1);

  private final Executor executor;
  private final int threads;

  private Parallelism(Executor executor, int threads) {
    this.executor = executor;
    this.threads = threads;
  }

  /** Returns the default: the calling thread alone. */
  public static Parallelism serial() {
    return SERIAL;
  }

  /** Returns the calling thread and those of the common fork-join pool. */
  public static Parallelism commonPool() {
    return of(ForkJoinPool.commonPool(), ForkJoinPool.getCommonPoolParallelism() + 1);
  }

  /**
   * Returns the calling thread and {@code threads - 1} tasks on an executor, which the caller owns.
   *
   * @throws IllegalArgumentException if {@code threads} is less than 1
   */
  public static Parallelism of(Executor executor, int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("threads must be at least 1, not " + threads);
    }
    return new Parallelism(requireNonNull(executor, "executor"), threads);
  }

  /** Returns where the extra tasks run. */
  public Executor executor() {
    return executor;
  }

  /** Returns the most threads that work at once, the caller's included. */
  public int threads() {
    return threads;
  }
}
