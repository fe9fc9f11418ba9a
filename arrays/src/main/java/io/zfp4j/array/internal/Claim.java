package io.zfp4j.array.internal;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.zfp4j.Box;
import io.zfp4j.array.internal.spi.Lease;
import io.zfp4j.array.internal.spi.Use;
import io.zfp4j.internal.Worker;
import io.zfp4j.internal.geometry.Boxes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * The right to use some arrays for a whole call; {@link ArrayLock} has the argument. All claims are
 * taken and given back under this class's monitor, so that it can see who waits for whom.
 */
final class Claim implements Lease {
  /** A worker is not woken when its caller is interrupted, so it looks this often. */
  private static final long POLL_MILLIS = 50;

  @GuardedBy("Claim.class")
  private static final List<Claim> WAITING = new ArrayList<>();

  /**
   * What a claim wants of one array.
   *
   * @param held the blocks whose values it holds, if its use does that
   */
  record Entry(ArrayLock lock, Use use, Worker owner, @Nullable Box held) {
    boolean clashesWith(Entry other) {
      return use.conflictsWith(other.use)
          && (held == null || other.held == null || Boxes.intersect(held, other.held));
    }

    /** Returns whether this must wait until another claim on the same array has ended. */
    boolean waitsFor(Entry other) {
      return clashesWith(other) && lock.isThreadSafe() && !owner.worksFor(other.owner);
    }
  }

  private final List<Entry> entries;

  private Claim(List<Entry> entries) {
    this.entries = entries;
  }

  /**
   * Waits until all of the entries can be had at once.
   *
   * @throws CancellationException if the thread is interrupted while it waits
   * @throws IllegalStateException if the wait would never end, or the caller itself holds the
   *     values
   */
  static Claim take(List<Entry> wanted) {
    Claim claim =
        new Claim(
            wanted.stream()
                .filter(
                    entry -> entry.lock.isThreadSafe() || entry.lock.claimed || entry.use.holds())
                .toList());
    if (!claim.entries.isEmpty()) {
      enter(claim);
      claim.entries.forEach(entry -> entry.lock.drain());
    }
    return claim;
  }

  private static synchronized void enter(Claim claim) {
    claim.entries.forEach(Claim::meetsAnother);
    WAITING.add(claim);
    try {
      while (!blockers(claim).isEmpty() || letsEarlierOneGo(claim)) {
        if (waitsInACircle(claim, claim, new HashSet<>())) {
          throw new IllegalStateException(
              "this thread and another are each waiting for a thread-safe array that the other"
                  + " is using, so nothing was written here; a callback or a function should not"
                  + " write an array that another thread's solver or bulk call uses");
        }
        if (claim.owner().isInterrupted()) {
          throw interrupted();
        }
        Claim.class.wait(POLL_MILLIS);
      }
      for (Entry entry : claim.entries) {
        entry.lock.claims.add(entry);
        entry.lock.claimed = true;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw interrupted();
    } finally {
      WAITING.remove(claim);
      Claim.class.notifyAll();
    }
  }

  private static CancellationException interrupted() {
    return new CancellationException(
        "the thread was interrupted while it waited for an array that another thread is using");
  }

  /** Returns whether an entry must wait. It is refused if no wait could help. */
  static synchronized boolean meetsAnother(Entry wanted) {
    boolean waits = false;
    for (Entry other : wanted.lock.claims) {
      waits |= wanted.waitsFor(other);
      if (other.use.holds() && wanted.clashesWith(other) && !wanted.waitsFor(other)) {
        throw new IllegalStateException(
            other.use == Use.HOLD_CHANGES
                ? "this array's values are being changed through Planes or Lines, so it cannot be"
                    + " used in any other way until those are closed"
                : "this array cannot be written or flushed while Planes or Lines are reading it,"
                    + " nor during advanceAtomically");
      }
    }
    return waits;
  }

  private static synchronized List<Entry> blockers(Claim claim) {
    List<Entry> blockers = new ArrayList<>();
    for (Entry entry : claim.entries) {
      entry.lock.claims.stream().filter(entry::waitsFor).forEach(blockers::add);
    }
    return blockers;
  }

  /** A claim that is free to go, but has not woken yet, goes first. Otherwise it could starve. */
  private static synchronized boolean letsEarlierOneGo(Claim claim) {
    return WAITING.subList(0, WAITING.indexOf(claim)).stream()
        .anyMatch(earlier -> blockers(earlier).isEmpty());
  }

  /** A holder cannot finish while it waits itself, or while one of its workers does. */
  private static synchronized boolean waitsInACircle(Claim from, Claim start, Set<Claim> seen) {
    for (Entry blocker : blockers(from)) {
      for (Claim next : WAITING) {
        if (next.owner().worksFor(blocker.owner)
            && (next == start || (seen.add(next) && waitsInACircle(next, start, seen)))) {
          return true;
        }
      }
    }
    return false;
  }

  private Worker owner() {
    return entries.get(0).owner;
  }

  @Override
  public void close() {
    for (Entry entry : entries) {
      synchronized (Claim.class) {
        entry.lock.claims.remove(entry);
        entry.lock.claimed = !entry.lock.claims.isEmpty();
        Claim.class.notifyAll();
      }
    }
  }
}
