package io.zfp4j.array.internal;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Parallelism;
import io.zfp4j.cache.internal.CacheLine;
import io.zfp4j.cache.internal.LineStore;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Who may use an array's state. A thread-safe array has any number of readers or one writer, and
 * readers take turns at the cache. Any other array only has the turns, for the threads of a bulk
 * call; a single access that would have to wait for one reveals a misuse.
 */
public final class ArrayLock {
  private static final AtomicLong CREATED = new AtomicLong();

  private final long order = CREATED.incrementAndGet();
  private final ReentrantLock turn = new ReentrantLock();
  private final @Nullable ReentrantReadWriteLock shared;
  private final @Nullable Condition released;

  /** While it is not empty, these threads alone may write. Guarded by the write lock. */
  private final List<Thread> holders = new ArrayList<>();

  ArrayLock(boolean threadSafe) {
    shared = threadSafe ? new ReentrantReadWriteLock() : null;
    released = shared == null ? null : shared.writeLock().newCondition();
  }

  boolean isThreadSafe() {
    return shared != null;
  }

  void begin(boolean writing) {
    if (shared == null) {
      return;
    }
    if (!writing) {
      shared.readLock().lock();
      return;
    }
    shared.writeLock().lock();
    while (!holders.isEmpty() && !holders.contains(Thread.currentThread())) {
      requireNonNull(released).awaitUninterruptibly();
    }
  }

  void end(boolean writing) {
    if (shared != null) {
      (writing ? shared.writeLock() : shared.readLock()).unlock();
    }
  }

  /** Takes a turn at the cache. */
  void beginTurn(boolean mayWait) {
    if (mayWait || shared != null) {
      turn.lock();
    } else if (!turn.tryLock()) {
      throw new ConcurrentModificationException(
          "this array is being used by two threads at once; give each thread its own reader(), or a"
              + " part of partition(n), or build the array with threadSafe(true)");
    }
  }

  void endTurn() {
    turn.unlock();
  }

  /** Returns a store that lets other readers have a turn while it decodes. */
  LineStore yielding(LineStore store) {
    return shared == null ? store : new Yielding(store, turn);
  }

  private record Yielding(LineStore store, ReentrantLock turn) implements LineStore {
    private <T> T outOfTurn(Supplier<T> call) {
      turn.unlock();
      try {
        return call.get();
      } finally {
        turn.lock();
      }
    }

    @Override
    public int batchLines() {
      return store.batchLines();
    }

    @Override
    public int read(List<CacheLine> lines, boolean toWrite) {
      return outOfTurn(() -> store.read(lines, toWrite));
    }

    @Override
    public double readValue(long key, int position) {
      return outOfTurn(() -> store.readValue(key, position));
    }

    @Override
    public int write(List<CacheLine> lines) {
      return store.write(lines);
    }
  }

  /**
   * Runs a call that reads values long before it writes them. Meanwhile, writes to those of some
   * arrays that are thread-safe wait, but for the call's own: it gets the threads to use for them.
   */
  public static void exclusively(
      List<ArrayLock> arrays, Parallelism threads, Consumer<Parallelism> call) {
    List<ArrayLock> locks =
        arrays.stream()
            .filter(ArrayLock::isThreadSafe)
            .sorted(Comparator.comparingLong(lock -> lock.order))
            .toList();
    Thread caller = Thread.currentThread();
    Executor admitting = task -> threads.executor().execute(() -> hold(locks, caller, task));
    hold(
        locks,
        null,
        () ->
            call.accept(locks.isEmpty() ? threads : Parallelism.of(admitting, threads.threads())));
  }

  /** Runs a task as a holder, at once if it works for a thread that is one. */
  private static void hold(List<ArrayLock> locks, @Nullable Thread employer, Runnable task) {
    Thread thread = Thread.currentThread();
    for (ArrayLock lock : locks) {
      if (employer == null) {
        lock.begin(true);
      } else {
        requireNonNull(lock.shared).writeLock().lock();
      }
      if (employer == null || lock.holders.contains(employer)) {
        lock.holders.add(thread);
      }
      lock.end(true);
    }
    try {
      task.run();
    } finally {
      for (ArrayLock lock : locks) {
        requireNonNull(lock.shared).writeLock().lock();
        lock.holders.remove(thread);
        requireNonNull(lock.released).signalAll();
        lock.end(true);
      }
    }
  }
}
