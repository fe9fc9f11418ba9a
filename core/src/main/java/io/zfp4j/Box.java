package io.zfp4j;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A rectangular part of a field or an array: the index of its first value, and a shape. Immutable.
 */
public final class Box {
  private final long[] origin;
  private final Shape shape;

  private Box(long[] origin, Shape shape) {
    this.origin = origin;
    this.shape = shape;
  }

  /** Returns the box of this shape at the origin; {@link #at} moves it. */
  public static Box of(Shape shape) {
    return new Box(new long[shape.rank()], shape);
  }

  /** Returns the box with these extents at the origin, as in {@code Box.of(8, 8).at(16, 0)}. */
  public static Box of(long... extents) {
    return of(Shape.of(extents));
  }

  /**
   * Returns a box of the same shape whose first value has this index.
   *
   * @throws IllegalArgumentException if the index has another rank
   */
  public Box at(long... origin) {
    if (origin.length != shape.rank()) {
      throw new IllegalArgumentException(
          "a box of shape " + shape + " needs " + shape.rank() + " indices, not " + origin.length);
    }
    return new Box(origin.clone(), shape);
  }

  /** Returns the box's extents. */
  public Shape shape() {
    return shape;
  }

  /** Returns the first index along an axis. */
  public long origin(int axis) {
    return origin[Objects.checkIndex(axis, origin.length)];
  }

  /**
   * Checks that this box is a part of a field of the given shape.
   *
   * @throws IllegalArgumentException if the ranks differ
   * @throws IndexOutOfBoundsException if the box reaches outside
   */
  public void requireWithin(Shape whole) {
    if (whole.rank() != shape.rank()) {
      throw new IllegalArgumentException("the box " + this + " has not the rank of " + whole);
    }
    for (int axis = 0; axis < origin.length; axis++) {
      if (origin[axis] < 0 || origin[axis] > whole.extent(axis) - shape.extent(axis)) {
        throw new IndexOutOfBoundsException(
            "the box " + this + " reaches outside " + whole + " on axis " + axis);
      }
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Box that
        && shape.equals(that.shape)
        && Arrays.equals(origin, that.origin);
  }

  @Override
  public int hashCode() {
    return 31 * shape.hashCode() + Arrays.hashCode(origin);
  }

  @Override
  public String toString() {
    return shape + " at " + Arrays.toString(origin);
  }
}
