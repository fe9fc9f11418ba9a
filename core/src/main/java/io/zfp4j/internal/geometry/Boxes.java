package io.zfp4j.internal.geometry;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Arithmetic on boxes. */
public final class Boxes {
  private Boxes() {}

  /** Returns the box from one corner up to, but not including, another. */
  public static Box between(long[] from, long[] to) {
    long[] extents = new long[from.length];
    Arrays.setAll(extents, axis -> to[axis] - from[axis]);
    return Box.of(extents).at(from);
  }

  public static long[] origin(Box box) {
    long[] origin = new long[box.shape().rank()];
    Arrays.setAll(origin, box::origin);
    return origin;
  }

  public static long end(Box box, int axis) {
    return box.origin(axis) + box.shape().extent(axis);
  }

  public static long[] end(Box box) {
    long[] end = new long[box.shape().rank()];
    Arrays.setAll(end, axis -> end(box, axis));
    return end;
  }

  public static Shape withoutUnitAxes(Shape shape) {
    return shape.size() == 1
        ? Shape.of(1)
        : Shape.of(Arrays.stream(shape.extents()).filter(extent -> extent > 1).toArray());
  }

  /** Returns a box with another range along one axis. */
  public static Box withRange(Box box, int axis, long from, long to) {
    long[] origin = origin(box);
    long[] extents = box.shape().extents();
    origin[axis] = from;
    extents[axis] = to - from;
    return Box.of(extents).at(origin);
  }

  /** Returns {@code inner} in coordinates that start at {@code outer}'s origin. */
  public static Box relative(Box inner, Box outer) {
    long[] origin = origin(inner);
    Arrays.setAll(origin, axis -> origin[axis] - outer.origin(axis));
    return inner.at(origin);
  }

  /** Returns the whole blocks that a box touches, cut off at the field's edges. */
  public static Box enclosingBlocks(Box box, Shape field) {
    long[] from = new long[field.rank()];
    long[] to = new long[field.rank()];
    Arrays.setAll(from, axis -> box.origin(axis) & ~3L);
    Arrays.setAll(to, axis -> Math.min(field.extent(axis), (end(box, axis) + 3) & ~3L));
    return between(from, to);
  }

  /** Returns whether a box holds every block that it touches, as far as that lies in the field. */
  public static boolean isWholeBlocks(Box box, Shape field) {
    return enclosingBlocks(box, field).equals(box);
  }

  /** Returns the row-major position in a field of the value at a position in one of its boxes. */
  public static long flatIndex(Shape field, Box box, long positionInBox) {
    long[] index = box.shape().indexOf(positionInBox);
    Arrays.setAll(index, axis -> index[axis] + box.origin(axis));
    return flatIndex(field, index);
  }

  public static long flatIndex(Shape field, long[] index) {
    long flat = 0;
    for (int axis = 0; axis < index.length; axis++) {
      flat = flat * field.extent(axis) + index[axis];
    }
    return flat;
  }

  /** Returns how many of a box's values at a time are consecutive in a row-major field. */
  public static int contiguousLength(Shape field, Box box) {
    long length = 1;
    for (int axis = field.rank() - 1; axis >= 0; axis--) {
      length *= box.shape().extent(axis);
      if (box.shape().extent(axis) < field.extent(axis)) {
        break;
      }
    }
    return Math.toIntExact(length);
  }

  public static boolean intersect(Box a, Box b) {
    return IntStream.range(0, a.shape().rank())
        .allMatch(axis -> a.origin(axis) < end(b, axis) && b.origin(axis) < end(a, axis));
  }

  /** Returns what two boxes share, which must be something. */
  public static Box intersection(Box a, Box b) {
    long[] from = origin(a);
    long[] to = end(a);
    Arrays.setAll(from, axis -> Math.max(from[axis], b.origin(axis)));
    Arrays.setAll(to, axis -> Math.min(to[axis], end(b, axis)));
    return between(from, to);
  }

  public static boolean contains(Box outer, Box inner) {
    return intersect(outer, inner) && intersection(outer, inner).equals(inner);
  }

  public static boolean differOnlyInUnitAxes(Shape a, Shape b) {
    return withoutUnitAxes(a).equals(withoutUnitAxes(b));
  }

  /** Returns a box of one shape as a box of another that differs only in axes of length 1. */
  public static Box withUnitAxesOf(Box box, Shape own, Shape other) {
    long[] origin = new long[other.rank()];
    long[] extents = other.extents();
    for (int axis = 0, from = 0; axis < extents.length; axis++) {
      if (extents[axis] > 1) {
        while (own.extent(from) == 1) {
          from++;
        }
        origin[axis] = box.origin(from);
        extents[axis] = box.shape().extent(from++);
      }
    }
    return Box.of(extents).at(origin);
  }

  /** Undoes {@link #relative}. */
  public static Box absolute(Box inner, Box outer) {
    long[] origin = origin(inner);
    Arrays.setAll(origin, axis -> origin[axis] + outer.origin(axis));
    return inner.at(origin);
  }
}
