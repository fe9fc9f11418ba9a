package io.zfp4j.array.internal;

import io.zfp4j.array.internal.spi.Lease;
import io.zfp4j.array.internal.spi.Use;
import io.zfp4j.internal.Worker;
import java.util.ArrayList;
import java.util.List;

/**
 * The right to use some arrays for a whole call; {@link ArrayLock} has the argument. All claims are
 * taken and given back under this class's monitor, so that it can see who waits for whom.
 */
final class Claim implements Lease {

  /** What a claim wants of one array. */
  record Entry(ArrayLock lock, Use use, Worker owner) {
    /** Returns whether this must wait until another has ended. */
    boolean waitsFor(Entry other) {
      return lock == other.lock && use.conflictsWith(other.use) && !owner.worksFor(other.owner);
    }
  }

  private final List<Entry> entries;

  private Claim(List<Entry> entries) {
    this.entries = entries;
  }

  /** Waits until all of the entries can be had at once. */
  static Claim take(List<Entry> wanted) {
    Claim claim = new Claim(wanted.stream().filter(entry -> entry.lock.isThreadSafe()).toList());
    if (!claim.entries.isEmpty()) {
      enter(claim);
      claim.entries.forEach(entry -> entry.lock.drain());
    }
    return claim;
  }

  private static synchronized void enter(Claim claim) {
    boolean interrupted = false;
    while (!blockers(claim).isEmpty()) {
      try {
        Claim.class.wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    for (Entry entry : claim.entries) {
      entry.lock.claims.add(entry);
      entry.lock.claimed = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  static synchronized boolean meetsAnother(Entry wanted) {
    return wanted.lock.claims.stream().anyMatch(wanted::waitsFor);
  }

  private static synchronized List<Entry> blockers(Claim claim) {
    List<Entry> blockers = new ArrayList<>();
    for (Entry entry : claim.entries) {
      entry.lock.claims.stream().filter(entry::waitsFor).forEach(blockers::add);
    }
    return blockers;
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
