package io.zfp4j.array;

import io.zfp4j.Box;
import io.zfp4j.array.internal.View;
import io.zfp4j.internal.geometry.Boxes;
import java.util.NoSuchElementException;
import java.util.Objects;

/**
 * Visits each value of an array once, a block at a time, reading and writing through the cache. It
 * starts before the first value. Not thread-safe.
 *
 * <pre>{@code
 * for (Cursor c = array.cursor(); c.next(); ) {
 *   c.set(c.get() * c.index(0));
 * }
 * }</pre>
 */
public final class Cursor {
  private final CompressedArray array;
  private final View shown;
  private final Box box;
  private final int last;

  // In the storage's coordinates: the value, and the part of its block that is visited.
  private final long[] index;
  private final long[] blockStart;
  private final long[] blockEnd;

  private long address;
  private boolean started;
  private boolean valid;

  Cursor(CompressedArray array) {
    // A view of its own, so that resizing the array invalidates the cursor as it does views.
    this.array = array.view(Box.of(array.shape()));
    shown = array.shown();
    box = shown.stored();
    index = Boxes.origin(box);
    last = index.length - 1;
    blockStart = index.clone();
    blockEnd = new long[index.length];
    for (int axis = 0; axis <= last; axis++) {
      enterBlock(axis, box.origin(axis));
    }
  }

  /** Moves to the next value; returns false if there is none. */
  public boolean next() {
    if (valid && index[last] + 1 < blockEnd[last]) {
      index[last]++;
      address++;
      return true;
    }
    valid = !started || (valid && (nextRow() || nextBlock()));
    started = true;
    address = shown.state().layout().address(index);
    return valid;
  }

  private boolean nextRow() {
    for (int axis = last; axis >= 0; axis--) {
      if (++index[axis] < blockEnd[axis]) {
        return true;
      }
      index[axis] = blockStart[axis];
    }
    return false;
  }

  private boolean nextBlock() {
    for (int axis = last; axis >= 0; axis--) {
      boolean more = blockEnd[axis] < Boxes.end(box, axis);
      enterBlock(axis, more ? blockEnd[axis] : box.origin(axis));
      if (more) {
        return true;
      }
    }
    return false;
  }

  private void enterBlock(int axis, long start) {
    index[axis] = start;
    blockStart[axis] = start;
    blockEnd[axis] = Math.min((start | 3) + 1, Boxes.end(box, axis));
  }

  /**
   * Returns the current value.
   *
   * @throws NoSuchElementException unless the last {@link #next} returned true; likewise below
   */
  public double get() {
    requireValid();
    return array.read(address);
  }

  /** Sets the current value. */
  public void set(double value) {
    requireValid();
    array.write(address, value);
  }

  /** Returns the current index along an axis. */
  public long index(int axis) {
    requireValid();
    return shown.index(Objects.checkIndex(axis, shown.shape().rank()), index);
  }

  /** Returns the current flat index. */
  public long flatIndex() {
    requireValid();
    return shown.flatIndex(index);
  }

  private void requireValid() {
    if (!valid) {
      throw new NoSuchElementException(
          started ? "the cursor is past the last value" : "call next() first");
    }
  }
}
