package io.zfp4j.array.internal.held;

import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.HeldBlocks;
import io.zfp4j.internal.format.UncodableValueException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which planes the user has, and which layers are in memory for them.
 *
 * <p>A layer is decoded when the first of its planes is held, and written back when the last is let
 * go. With threads, one more layer is decoded ahead, and one is encoded behind. A layer that is
 * wanted again is always decoded anew after its write-back has ended, so threads change no bit.
 */
public final class HeldPlanes {
  /** What the planes are for. */
  public enum Purpose {
    READING,
    UPDATING,
    WRITING
  }

  private final PlaneLayout layout;
  private final @Nullable Object[] planes;
  private final int threads;
  private final LayerJobs jobs;
  private final List<LayerJobs.Job> loaded = new ArrayList<>();
  private final Deque<LayerJobs.Job> spare = new ArrayDeque<>();
  private LayerJobs.@Nullable Job ahead;
  private LayerJobs.@Nullable Job behind;
  private final BitSet pinned = new BitSet();

  /** When writing, the planes that have been held, and so no longer start as zeros. */
  private final BitSet begun;

  /** The layers that have been written in the ledger's current entry. */
  private final BitSet written;

  private int from;
  private int to;
  private boolean backward;
  private long bytes;

  /** The first thing that went wrong in this call, which goes on to write all that it can. */
  private @Nullable RuntimeException failure;

  /** Takes the array that the user will see, with all its planes null. */
  public HeldPlanes(
      BlockAccess array, Purpose purpose, ScalarType element, @Nullable Object[] planes) {
    this.planes = planes;
    HeldBlocks held = array.hold(purpose != Purpose.READING);
    try {
      layout = new PlaneLayout(array, held, purpose, element);
      begun = new BitSet(purpose == Purpose.WRITING ? planes.length : 0);
      written = new BitSet(layout.layers());
    } catch (RuntimeException | Error e) {
      held.close();
      throw e;
    }
    Parallelism parallelism =
        LayerJobs.threadsFor(array.parallelism(), 4 * (array.shape().size() / planes.length));
    threads = parallelism.threads();
    jobs = new LayerJobs(parallelism, held.field().rank());
    bytes = threads * held.codecBytes() + 5L * planes.length + 8L * layout.rowPositions.length;
  }

  public long bytes() {
    return bytes;
  }

  /** Takes a range within the array. */
  public void hold(int first, int end) {
    backward =
        from < to ? first < from || (backward && end <= to) : first > 0 && end == planes.length;
    from = first;
    to = end;
    releaseUnwanted();
    throwAnyFailure();
    for (int plane = first; plane < end; plane++) {
      lend(plane);
    }
    if (threads > 1 && first < end) {
      decodeAhead(backward ? layout.layerOf(first) - 1 : layout.layerOf(end - 1) + 1);
    }
  }

  public void pin(int plane) {
    lend(plane);
    pinned.set(plane);
  }

  public void close() {
    from = 0;
    to = 0;
    pinned.clear();
    try {
      releaseUnwanted();
    } finally {
      cancelAhead();
      try {
        finishBehind();
      } finally {
        spare.clear();
        layout.held.close();
      }
    }
    for (int plane = 0; plane < planes.length && failure == null; plane++) {
      requireNotAssigned(plane);
    }
    throwAnyFailure();
  }

  private void throwAnyFailure() {
    RuntimeException found = failure;
    failure = null;
    if (found != null) {
      throw found;
    }
  }

  private void note(@Nullable RuntimeException e) {
    failure = failure != null ? failure : e;
  }

  private void requireNotAssigned(int plane) {
    if (planes[plane] != null) {
      planes[plane] = null;
      throw new IllegalStateException(
          "plane " + plane + " was assigned while it was not held, so its values were not stored");
    }
  }

  private void lend(int plane) {
    Layer layer = load(layout.layerOf(plane)).layer;
    int place = plane - layer.firstPlane();
    if ((layer.lent & 1 << place) == 0) {
      requireNotAssigned(plane);
      boolean zeros = layout.purpose == Purpose.WRITING && !begun.get(plane);
      planes[plane] = layer.lend(place, zeros);
      if (zeros) {
        begun.set(plane);
      }
    }
  }

  /** Returns the place of a layer in the sorted list of those loaded, as a binary search does. */
  private int find(int number) {
    int low = 0;
    for (int high = loaded.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (loaded.get(middle).layer.number < number) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < loaded.size() && loaded.get(low).layer.number == number ? low : -1 - low;
  }

  private LayerJobs.Job load(int number) {
    int place = find(number);
    if (place >= 0) {
      return loaded.get(place);
    }
    if (behind != null && behind.layer.number == number) {
      finishBehind();
    }
    LayerJobs.Job job = ahead;
    if (job != null && job.layer.number == number) {
      ahead = null;
    } else {
      job = startDecoding(number);
    }
    jobs.finish(job);
    loaded.add(-1 - place, job);
    return job;
  }

  private boolean needsDecoding(int number) {
    int first = (int) Math.max(0, 4L * number - layout.array.skew(0));
    boolean any = layout.purpose != Purpose.WRITING;
    for (int plane = first;
        !any && plane < planes.length && layout.layerOf(plane) == number;
        plane++) {
      any = begun.get(plane);
    }
    return any;
  }

  private LayerJobs.Job startDecoding(int number) {
    LayerJobs.Job job = spare.poll();
    if (job == null) {
      job = new LayerJobs.Job(new Layer(layout));
      bytes += job.layer.bytes();
    }
    job.layer.moveTo(number, needsDecoding(number));
    if (needsDecoding(number)) {
      jobs.start(job, false);
    }
    return job;
  }

  private void decodeAhead(int number) {
    boolean useful =
        number >= 0
            && number < layout.layers()
            && find(number) < 0
            && needsDecoding(number)
            && (ahead == null || ahead.layer.number != number)
            && (behind == null || behind.layer.number != number);
    if (useful) {
      cancelAhead();
      ahead = startDecoding(number);
    }
  }

  private void cancelAhead() {
    if (ahead != null) {
      jobs.cancel(ahead);
      spare.push(ahead);
      ahead = null;
    }
  }

  /** Takes back the planes that are neither held nor pinned, and the layers that have none left. */
  private void releaseUnwanted() {
    adoptAssignedRows();
    int kept = 0;
    for (int n = 0; n < loaded.size(); n++) {
      LayerJobs.Job job = loaded.get(n);
      Layer layer = job.layer;
      for (int place = 0; place < 4; place++) {
        int plane = layer.firstPlane() + place;
        if ((layer.lent & 1 << place) != 0 && (plane < from || plane >= to) && !pinned.get(plane)) {
          planes[plane] = null;
          layer.lent &= ~(1 << place);
        }
      }
      if (layer.lent != 0
          || (from < to && layer.firstPlane() < to && layer.firstPlane() + 4L > from)) {
        loaded.set(kept++, job);
      } else {
        writeBack(job);
      }
    }
    while (loaded.size() > kept) {
      loaded.remove(loaded.size() - 1);
    }
  }

  private void adoptAssignedRows() {
    List<Runnable> adoptions = null;
    for (int n = 0; n < loaded.size(); n++) {
      Layer layer = loaded.get(n).layer;
      for (int place = 0; place < 4; place++) {
        int plane = layer.firstPlane() + place;
        LentPlane own = layer.planes[place];
        if ((layer.lent & 1 << place) != 0 && !own.isIntact(planes[plane])) {
          adoptions = adoptions != null ? adoptions : new ArrayList<>();
          try {
            adoptions.add(own.prepareAdoption(planes[plane], plane));
          } catch (IllegalStateException e) {
            note(e);
            adoptions.add(own::restore);
          }
          adoptions.add(() -> planes[plane] = own.nested());
        }
      }
    }
    if (adoptions != null) {
      adoptions.forEach(Runnable::run);
    }
  }

  private void writeBack(LayerJobs.Job job) {
    Layer layer = job.layer;
    if (layout.purpose == Purpose.READING || !layer.chooseBlocksToWrite()) {
      spare.push(job);
      return;
    }
    // One write-back at a time keeps the ledger's entries free of the threads' timing.
    finishBehind();
    if (written.get(layer.number)) {
      layout.held.endRound();
      written.clear();
    }
    written.set(layer.number);
    if (threads > 1) {
      // The encoder would notice too, but then a later call would throw.
      note(layer.leaveOutRefusedBlocks());
    }
    jobs.start(job, true);
    behind = job;
    if (threads == 1) {
      finishBehind();
    }
  }

  private void finishBehind() {
    LayerJobs.Job job = behind;
    behind = null;
    if (job != null) {
      try {
        jobs.finish(job);
      } catch (UncodableValueException e) {
        note(job.layer.leaveOutRefusedBlocks());
        job.layer.code(true, 0, job.layer.buffer.chosen.length);
      }
      spare.push(job);
    }
  }
}
