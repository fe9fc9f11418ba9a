package io.zfp4j.array;

import io.zfp4j.Box;
import io.zfp4j.array.internal.ArrayState;
import io.zfp4j.array.internal.View;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import java.util.ArrayList;
import java.util.List;

/**
 * An array split into block-aligned parts, each of which one thread may read and write while others
 * work on theirs. A part is indexed from 0, like a view, and refuses indices outside itself. The
 * parts share the array's cache budget. Results depend on the number of parts, but not on the
 * threads' timing.
 *
 * <p>Close the partition after the threads have finished, and in a way that makes their writes
 * visible, such as by joining them.
 *
 * @param <A> the class of the array
 */
public final class ArrayPartition<A extends CompressedArray> implements AutoCloseable {
  private final ArrayState parent;
  private final List<A> parts = new ArrayList<>();
  private final List<Box> boxes = new ArrayList<>();
  private int closedParts;

  ArrayPartition(Class<A> arrayClass, View shown, int wanted) {
    if (wanted < 1) {
      throw new IllegalArgumentException("parts must be at least 1, not " + wanted);
    }
    parent = shown.state();
    Box whole = Box.of(shown.shape());
    int axis = axisToSplit(shown, wanted);
    long blocks = blocks(shown, axis);
    int count = (int) Math.min(wanted, blocks);
    long skew = shown.skew(axis);
    for (int i = 0; i < count; i++) {
      long from = Math.max(0, 4 * firstBlock(blocks, i, count) - skew);
      long to = Math.min(shown.shape().extent(axis), 4 * firstBlock(blocks, i + 1, count) - skew);
      Box box = Boxes.withRange(whole, axis, from, to);
      View part = shown.view(box);
      long budget = parent.cache().maxBytes() / count;
      ArrayState state =
          new ArrayState(parent.storage(), part.stored(), ArrayState.Role.BORROWER, budget, false);
      boxes.add(box);
      parts.add(arrayClass.cast(CompressedArray.over(part.through(state))));
    }
    parent.close(
        "partitioned",
        "this array is locked while it is partitioned; use the parts, or close the partition");
  }

  private static long firstBlock(long blocks, int part, int parts) {
    return blocks / parts * part + blocks % parts * part / parts;
  }

  /**
   * Returns the first axis that has a block for each part, or else the one with the most. Axis 0
   * comes last: a part cut along it would need a whole layer of cache for a sweep, from a fraction
   * of the budget.
   */
  private static int axisToSplit(View shown, int wanted) {
    int rank = shown.shape().rank();
    int best = 1 % rank;
    for (int next = 2; next <= rank && blocks(shown, best) < wanted; next++) {
      best = blocks(shown, next % rank) > blocks(shown, best) ? next % rank : best;
    }
    return best;
  }

  private static long blocks(View shown, int axis) {
    return Blocks.count(shown.skew(axis) + shown.shape().extent(axis));
  }

  /** Returns the number of parts. */
  public int size() {
    return parts.size();
  }

  /** Returns a part. */
  public A part(int number) {
    return parts.get(number);
  }

  /** Returns where a part lies in the array, which may be cut along any one axis. */
  public Box box(int number) {
    return boxes.get(number);
  }

  /** Flushes the parts, makes them unusable, and unlocks the array. Closing again does nothing. */
  @Override
  public void close() {
    while (closedParts < parts.size()) {
      parts
          .get(closedParts)
          .state()
          .close("partitioned", "this is a part of a partition that has been closed");
      if (++closedParts == parts.size()) {
        parent.reopen();
      }
    }
  }
}
