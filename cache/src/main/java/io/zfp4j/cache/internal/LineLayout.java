package io.zfp4j.cache.internal;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * How an array is cut into lines: 64 values in 1D, 8 x 8 in 2D, and four a side above that. Lines
 * are row-major inside. A value's <em>address</em> is its line's key, shifted, plus its position.
 */
public final class LineLayout {
  public static final int KEY_SHIFT = 8;

  /** A longer table would crowd the lines out of the processor's cache. */
  private static final int MOST_SHARES = 1 << 13;

  /** Its fields are final, so threads may share it without a lock. */
  private static final class Shares {
    final long from;
    final long[] byIndex;

    Shares(long from, long[] byIndex) {
      this.from = from;
      this.byIndex = byIndex;
    }
  }

  private final int rank;
  private final int shift;
  private final long[] strides;

  // The part of the array that the cache is used for, in lines.
  private final long[] first;
  private final long[] counts;

  /** The slowest axis with more than one line. */
  private final int layerAxis;

  /** For each axis, so that many slices or like views need only one table. */
  private final @Nullable Shares[] lastShares;

  /** Takes an array's extents, and the corners of the part that is used. */
  public LineLayout(long[] extents, long[] from, long[] to) {
    rank = extents.length;
    shift = Math.max(2, 6 / rank);
    strides = new long[rank];
    first = new long[rank];
    counts = new long[rank];
    long stride = 1;
    int slowest = rank - 1;
    for (int axis = rank - 1; axis >= 0; axis--) {
      strides[axis] = stride;
      // Odd, so that a walk along any axis visits all buckets of the table.
      stride = (stride * (((extents[axis] - 1) >> shift) + 1)) | 1;
      first[axis] = from[axis] >> shift;
      counts[axis] = ((to[axis] - 1) >> shift) + 1 - first[axis];
      slowest = counts[axis] > 1 ? axis : slowest;
    }
    layerAxis = slowest;
    lastShares = new Shares[rank];
  }

  public static long address(long key, int position) {
    return key << KEY_SHIFT | position;
  }

  public static long key(long address) {
    return address >>> KEY_SHIFT;
  }

  public static int position(long address) {
    return (int) address & ((1 << KEY_SHIFT) - 1);
  }

  int rank() {
    return rank;
  }

  /** Returns the logarithm of how many values a line has along each axis. */
  public int shift() {
    return shift;
  }

  public int lineLength() {
    return 1 << (rank * shift);
  }

  long lineCount() {
    return Arrays.stream(counts).reduce(1, (a, b) -> a * b);
  }

  /** Returns how many lines a sweep passes before it comes back to a neighbour. */
  long layerLines() {
    return lineCount() / counts[layerAxis];
  }

  /** Returns how far apart the keys of neighbouring lines are. */
  public long stride(int axis) {
    return strides[axis];
  }

  /** Returns how far apart the positions of neighbouring values are. */
  public int positionStride(int axis) {
    return 1 << (shift * (rank - 1 - axis));
  }

  public long address(long[] index) {
    long address = 0;
    for (int axis = 0; axis < rank; axis++) {
      address += share(axis, index[axis]);
    }
    return address;
  }

  private long share(int axis, long index) {
    return (((index >> shift) * strides[axis]) << KEY_SHIFT)
        + (index & ((1 << shift) - 1)) * positionStride(axis);
  }

  /** Returns what some indices of an axis add to an address, or nothing if they are too many. */
  public long[] shares(int axis, long from, long count) {
    if (count > MOST_SHARES) {
      return new long[0];
    }
    Shares shares = lastShares[axis];
    if (shares == null || shares.from != from || shares.byIndex.length != count) {
      long[] byIndex = new long[(int) count];
      Arrays.setAll(byIndex, i -> share(axis, from + i));
      shares = new Shares(from, byIndex);
      lastShares[axis] = shares;
    }
    return shares.byIndex;
  }

  /** Writes the index of a position of a line, and returns that array. */
  public long[] index(long key, int position, long[] index) {
    long rest = key;
    for (int axis = 0; axis < rank; axis++) {
      long line = axis == rank - 1 ? rest : rest / strides[axis];
      rest -= line * strides[axis];
      index[axis] = (line << shift) + offset(position, axis);
    }
    return index;
  }

  /** Returns how far along an axis a position is from its line's first value. */
  public int offset(int position, int axis) {
    return (position >> (shift * (rank - 1 - axis))) & ((1 << shift) - 1);
  }

  boolean areNeighbours(long key, long other) {
    long distance = Math.abs(key - other);
    boolean found = distance == 0;
    for (long stride : strides) {
      found |= distance == stride;
    }
    return found;
  }

  /** Returns the line that a sweep comes to next; -1 at the end, or at a layer's end if asked. */
  long next(long key, boolean withinLayer) {
    long next = key + 1;
    for (int axis = rank - 1; place(key, axis) == first[axis] + counts[axis] - 1; axis--) {
      if (axis <= layerAxis + (withinLayer ? 1 : 0)) {
        return -1;
      }
      next += strides[axis - 1] - counts[axis] * strides[axis];
    }
    return withinLayer && layerAxis == rank - 1 ? -1 : next;
  }

  private long place(long key, int axis) {
    long rest = key;
    for (int slower = 0; slower < axis; slower++) {
      rest %= strides[slower];
    }
    return axis == rank - 1 ? rest : rest / strides[axis];
  }

  /** Visits the key of each line between two corners, from an axis on. */
  void forEachKey(long[] from, long[] to, int axis, long base, LongConsumer visitor) {
    for (long line = from[axis] >> shift; line << shift < to[axis]; line++) {
      if (axis == rank - 1) {
        visitor.accept(base + line);
      } else {
        forEachKey(from, to, axis + 1, base + line * strides[axis], visitor);
      }
    }
  }

  /** Visits the index and the position of each written value of a line between two corners. */
  void forEachWritten(CacheLine line, long[] from, long[] to, ObjIntConsumer<long[]> visitor) {
    long[] origin = index(line.key, 0, new long[rank]);
    long[] index = new long[rank];
    for (int position = 0; position < lineLength(); position++) {
      boolean inside = line.isWritten(position);
      for (int axis = 0; inside && axis < rank; axis++) {
        index[axis] = origin[axis] + offset(position, axis);
        inside = index[axis] >= from[axis] && index[axis] < to[axis];
      }
      if (inside) {
        visitor.accept(index, position);
      }
    }
  }
}
