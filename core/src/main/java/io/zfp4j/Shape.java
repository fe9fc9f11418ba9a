package io.zfp4j;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The extents of a field of rank 1 to 4, in Java's order: the last axis is the fastest in memory,
 * and is the format's x. Immutable.
 */
public final class Shape {
  private static final int MAX_RANK = 4;

  /** The most that a header can describe; it also keeps every bit offset within a long. */
  private static final long MAX_SIZE = 1L << 48;

  private final long[] extents;
  private final long size;

  private Shape(long[] extents, long size) {
    this.extents = extents;
    this.size = size;
  }

  /**
   * Returns the shape with these extents, slowest axis first.
   *
   * @throws IllegalArgumentException unless there are 1 to 4 extents, each at least 1, with a
   *     product of at most 2<sup>48</sup>
   */
  public static Shape of(long... extents) {
    long[] copy = extents.clone();
    if (copy.length < 1 || copy.length > MAX_RANK) {
      throw new IllegalArgumentException("a shape has 1 to 4 axes, not " + copy.length);
    }
    long size = 1;
    for (int axis = 0; axis < copy.length; axis++) {
      if (copy[axis] < 1) {
        throw new IllegalArgumentException(
            "the extent of axis " + axis + " must be at least 1, not " + copy[axis]);
      }
      if (copy[axis] > MAX_SIZE / size) {
        throw new IllegalArgumentException(
            "the shape " + Arrays.toString(copy) + " has more than 2^48 values");
      }
      size *= copy[axis];
    }
    return new Shape(copy, size);
  }

  /** Returns the number of axes. */
  public int rank() {
    return extents.length;
  }

  /** Returns the length of an axis. */
  public long extent(int axis) {
    return extents[Objects.checkIndex(axis, extents.length)];
  }

  /** Returns a copy of the extents, slowest axis first. */
  public long[] extents() {
    return extents.clone();
  }

  /** Returns the number of values. */
  public long size() {
    return size;
  }

  /** Returns the index, one entry an axis, of the value at a position in row-major order. */
  public long[] indexOf(long flatIndex) {
    long rest = Objects.checkIndex(flatIndex, size);
    long[] index = new long[extents.length];
    for (int axis = extents.length - 1; axis >= 0; axis--) {
      index[axis] = rest % extents[axis];
      rest /= extents[axis];
    }
    return index;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Shape that && Arrays.equals(extents, that.extents);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(extents);
  }

  /** Returns the extents as in {@code 41x128x128}. */
  @Override
  public String toString() {
    return Arrays.stream(extents).mapToObj(Long::toString).collect(Collectors.joining("x"));
  }
}
