package io.zfp4j.array.internal;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.zfp4j.array.internal.spi.Use;
import io.zfp4j.cache.internal.CacheLine;
import io.zfp4j.cache.internal.LineStore;
import io.zfp4j.internal.Worker;
import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Who may use an array's state. This comment argues all of the arrays' locking.
 *
 * <p>There are three levels. A thread takes them in this order:
 *
 * <ol>
 *   <li>A {@link Claim} lasts for a whole call that reads values long before it writes them, such
 *       as a solver's {@code advance}. It keeps other threads from writing meanwhile, so that no
 *       write is lost. The threads that work for the caller are let in; see {@link Worker}.
 *   <li>The <em>access</em> lock lasts for one miss, or for one box that is read or written. It has
 *       many readers or one writer, so a block is never seen half written.
 *   <li>The <em>turn</em> guards the cache's tables, which readers change too. A reader gives it up
 *       while it decodes. Hits take no lock at all; {@code LineCache} says why that is safe.
 * </ol>
 *
 * <p><b>No write passes a claim.</b> A writer looks at the claims while it has the access lock. A
 * new claim is first entered in the list, and then takes the access lock once. So a writer has
 * either finished before the claim begins, or sees it, lets go of the access lock, and waits.
 *
 * <p><b>Nothing hangs.</b> A user's code, such as a kernel, a callback or a channel, runs only
 * under claims. So the two lower levels are held only briefly, and for one thread-safe array at a
 * time. All long waits are for claims, in one place. There, the claims of a call are taken all at
 * once, an interrupt ends the wait, and a wait that would close a circle is refused.
 *
 * <p>A claim that <em>holds</em> values outside the array refuses its own caller too, who would
 * otherwise see or leave stale values. The cache then serves no hits that would get past it.
 *
 * <p>An array that is not thread-safe has no access lock, and never waits for a claim. Its turn is
 * for the threads of one bulk call, so a single access that finds it taken reveals a misuse.
 */
final class ArrayLock {
  final ReentrantLock turn = new ReentrantLock();

  @GuardedBy("Claim.class")
  final List<Claim.Entry> claims = new ArrayList<>();

  /** Whether there are claims, so that most accesses need not look at the list. */
  volatile boolean claimed;

  private final @Nullable ReentrantReadWriteLock access;

  ArrayLock(boolean threadSafe) {
    access = threadSafe ? new ReentrantReadWriteLock() : null;
  }

  boolean isThreadSafe() {
    return access != null;
  }

  /** Takes the access lock, once no other thread's claim forbids this access. */
  void begin(boolean writing) {
    lock(writing);
    if (!claimed || isNested()) {
      return;
    }
    Claim.Entry wanted =
        new Claim.Entry(this, writing ? Use.WRITE : Use.PEEK, Worker.current(), null);
    boolean admitted = false;
    try {
      admitted = !Claim.meetsAnother(wanted);
    } finally {
      if (!admitted) {
        end(writing);
      }
    }
    if (!admitted) {
      // A claim of its own gives this access a place in the queue.
      try (Claim place = Claim.take(List.of(wanted))) {
        lock(writing);
      }
    }
  }

  private boolean isNested() {
    return access != null && access.getWriteHoldCount() + access.getReadHoldCount() > 1;
  }

  private void lock(boolean writing) {
    if (access != null) {
      (writing ? access.writeLock() : access.readLock()).lock();
    }
  }

  void end(boolean writing) {
    if (access != null) {
      (writing ? access.writeLock() : access.readLock()).unlock();
    }
  }

  /** Waits for the accesses that began before a claim was entered. */
  void drain() {
    lock(true);
    end(true);
  }

  /** Takes the turn for a single access. */
  void beginSingleTurn() {
    if (access != null) {
      turn.lock();
    } else if (!turn.tryLock()) {
      throw new ConcurrentModificationException(
          "this array is being used by two threads at once; give each thread its own reader(), or a"
              + " part of partition(n), or build the array with threadSafe(true)");
    }
  }

  /** Returns a store that lets other readers have a turn while it decodes. */
  LineStore yielding(LineStore store) {
    return access == null ? store : new Yielding(store, turn);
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
}
