package io.zfp4j.internal.codec;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Values;

/**
 * The blocks that are coded together, and where their values are. A run is blocks that follow each
 * other along x, both in the field and in memory. Each block has a <em>lane</em>, its place here.
 */
public final class BlockRuns {
  private final int rank;
  private final int capacity;
  private final int[] strides;

  // For each run: its first block, first lane, first array index, and how full its blocks are.
  private final long[] firstBlocks;
  private final int[] firstLanes;
  private final int[] offsets;
  private final int[] fills;
  private int runs;

  BlockRuns(int rank, int capacity) {
    this.rank = rank;
    this.capacity = capacity;
    strides = new int[rank];
    firstBlocks = new long[capacity];
    firstLanes = new int[capacity + 1];
    offsets = new int[capacity];
    fills = new int[capacity];
  }

  public int runs() {
    return runs;
  }

  public int lanes() {
    return firstLanes[runs];
  }

  public long firstBlock(int run) {
    return firstBlocks[run];
  }

  public int firstLane(int run) {
    return firstLanes[run];
  }

  public int length(int run) {
    return firstLanes[run + 1] - firstLanes[run];
  }

  /** Returns the values of a run that {@link #append} made. */
  public Box box(Shape field, int run) {
    long[] from = Blocks.counts(field).indexOf(firstBlocks[run]);
    long[] to = new long[rank];
    for (int axis = 0; axis < rank; axis++) {
      from[axis] *= 4;
      to[axis] =
          Math.min(field.extent(axis), from[axis] + 4L * (axis == rank - 1 ? length(run) : 1));
    }
    return Boxes.between(from, to);
  }

  int fill(int run) {
    return fills[run];
  }

  void clear() {
    runs = 0;
  }

  public void stride(int axis, int stride) {
    strides[axis] = stride;
  }

  /** Adds blocks, given the array index of the first value; {@link Blocks} explains the fill. */
  public void add(long firstBlock, int count, int offset, int fill) {
    int last = runs - 1;
    if (last < 0
        || firstBlock != firstBlocks[last] + length(last)
        || offset != offsets[last] + 4 * length(last) * strides[rank - 1]
        || fill != fills[last]) {
      firstBlocks[runs] = firstBlock;
      offsets[runs] = offset;
      fills[runs] = fill;
      firstLanes[runs + 1] = firstLanes[runs];
      runs++;
    }
    firstLanes[runs] += count;
  }

  /** Takes as many as fit of the blocks {@code from} to {@code to} of a block-aligned box. */
  void select(Shape field, Box box, Region region, long from, long to) {
    clear();
    append(field, Boxes.origin(box), box.shape(), region, from, to);
  }

  /** As {@link #select}, but keeps the blocks that are chosen already; returns how many it took. */
  public int append(Shape field, long[] origin, Shape shape, Region region, long from, long to) {
    for (int axis = 0; axis < rank; axis++) {
      strides[axis] = region.stride(axis);
    }
    int before = lanes();
    for (long block = from; block < to && !isFull(); block = from + lanes() - before) {
      long rest = block;
      long number = 0;
      long numberStride = 1;
      long offset = region.offset();
      long wholeLeft = 0;
      int fill = Blocks.FULL;
      for (int axis = rank - 1; axis >= 0; axis--) {
        long along = Blocks.count(shape.extent(axis));
        long at = rest % along;
        long valuesLeft = field.extent(axis) - origin[axis] - 4 * at;
        rest /= along;
        number += ((origin[axis] >>> 2) + at) * numberStride;
        numberStride *= Blocks.count(field.extent(axis));
        offset += 4 * at * strides[axis];
        fill = Blocks.withCount(fill, rank - 1 - axis, valuesLeft);
        wholeLeft = axis == rank - 1 ? Math.min(along - at, valuesLeft / 4) : wholeLeft;
      }
      // A block that overhangs along x is a run of its own.
      long count = Math.min(Math.min(Math.max(1, wholeLeft), to - block), capacity - lanes());
      add(number, (int) count, (int) offset, fill);
    }
    return lanes() - before;
  }

  public boolean isFull() {
    return lanes() == capacity;
  }

  /** Returns whether each line of four of a run's blocks is four neighbours in memory. */
  boolean hasWholeLines(int run) {
    return strides[rank - 1] == 1 && (fills[run] & 3) == 3;
  }

  /** Returns where a line of a run's first block starts. One that overhangs repeats another. */
  int lineStart(int run, int position) {
    int index = offsets[run];
    for (int direction = 1; direction < rank; direction++) {
      index += Blocks.source(fills[run], direction, position) * strides[rank - 1 - direction];
    }
    return index;
  }

  /** Reads one block, and completes it if it overhangs the field. */
  void gather(int run, int lane, Values from, long[] block) {
    int step = strides[rank - 1];
    int shift = 4 * step * (lane - firstLanes[run]);
    int together = contiguous(run);
    for (int i = 0; i < block.length; i += Math.max(4, together)) {
      int start = lineStart(run, i) + shift;
      from.get(start, block, i, together);
      for (int x = together; x < 4; x++) {
        block[i + x] = from.get(start + Blocks.source(fills[run], 0, x) * step);
      }
    }
  }

  /** Writes those values of one block that lie inside the field. */
  void scatter(int run, int lane, long[] block, Values into) {
    int step = strides[rank - 1];
    int shift = 4 * step * (lane - firstLanes[run]);
    int together = contiguous(run);
    for (int i = 0; i < block.length; i += Math.max(4, together)) {
      if (Blocks.source(fills[run], i) == i) {
        int start = lineStart(run, i) + shift;
        into.set(start, block, i, together);
        for (int x = together; x <= (fills[run] & 3); x++) {
          into.set(start + x * step, block[i + x]);
        }
      }
    }
  }

  /** Returns how many of a block's values at a time lie in memory as they do in the block. */
  private int contiguous(int run) {
    int count = 1;
    for (int axis = rank - 1, fill = fills[run];
        axis >= 0 && strides[axis] == count && (fill & 3) == 3;
        axis--, fill >>= 2) {
      count *= 4;
    }
    return count;
  }
}
