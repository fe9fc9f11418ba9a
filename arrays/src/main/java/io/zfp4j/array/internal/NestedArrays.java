package io.zfp4j.array.internal;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.FloatingValues;
import io.zfp4j.internal.geometry.Values;
import java.lang.reflect.Array;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Moves values between an array and nested Java arrays of doubles or floats, a row at a time. */
public final class NestedArrays {
  private NestedArrays() {}

  /** Returns the shape of nested arrays, which must not be ragged. */
  public static Shape shapeOf(Object nested, int rank) {
    long[] extents = new long[rank];
    Object level = nested;
    for (int axis = 0; axis < rank && level != null; axis++) {
      extents[axis] = Array.getLength(level);
      level = axis < rank - 1 && extents[axis] > 0 ? ((Object[]) level)[0] : null;
    }
    requireRectangular(nested, extents, new int[rank], 0);
    return Shape.of(extents);
  }

  private static void requireRectangular(
      @Nullable Object level, long[] extents, int[] index, int axis) {
    if (level == null || Array.getLength(level) != extents[axis]) {
      throw new IllegalArgumentException(
          "the nested array is not rectangular: the entry at "
              + Arrays.toString(Arrays.copyOf(index, axis))
              + (level == null
                  ? " is null"
                  : " has length " + Array.getLength(level) + ", not " + extents[axis]));
    }
    for (int i = 0; axis < extents.length - 1 && i < extents[axis]; i++) {
      index[axis] = i;
      requireRectangular(((Object[]) level)[i], extents, index, axis + 1);
    }
  }

  /** Replaces an array's values; or, if one is refused, none. */
  public static void copyInto(View array, Object nested) {
    Shape shape = shapeOf(nested, array.shape().rank());
    array.requireShape(shape);
    int width = (int) shape.extent(shape.rank() - 1);
    for (long start = 0; start < shape.size(); start += width) {
      Object row = row(nested, shape.indexOf(start));
      Values values = row instanceof float[] floats ? Values.of(floats) : Values.of((double[]) row);
      array.requireStorable(values, 0, width, Box.of(shape), start);
    }
    BulkCalls.generate(
        array,
        (tile, values, count) ->
            forEachRow(
                tile,
                (index, start, length) ->
                    readRow(
                        row(nested, index), (int) index[index.length - 1], values, start, length)));
  }

  /** Copies from an array of floats or doubles. */
  public static void readRow(Object row, int from, double[] into, int start, int length) {
    if (row instanceof float[] floats) {
      for (int i = 0; i < length; i++) {
        into[start + i] = FloatingValues.widen(floats[from + i]);
      }
    } else {
      System.arraycopy(row, from, into, start, length);
    }
  }

  /** Returns nested arrays of doubles. */
  public static Object copyOf(View array) {
    Object nested =
        Array.newInstance(
            double.class,
            Arrays.stream(array.shape().extents()).mapToInt(Math::toIntExact).toArray());
    BulkCalls.visit(
        array,
        (tile, values, count) ->
            forEachRow(
                tile,
                (index, start, length) ->
                    System.arraycopy(
                        values, start, row(nested, index), (int) index[index.length - 1], length)));
    return nested;
  }

  /** Returns the innermost array that holds a cell. */
  public static Object row(Object nested, long[] index) {
    Object level = nested;
    for (int axis = 0; axis < index.length - 1; axis++) {
      level = ((Object[]) level)[(int) index[axis]];
    }
    return level;
  }

  /** Visits the rows of a box in order. */
  public static void forEachRow(Box box, RowAction action) {
    long[] index = Boxes.origin(box);
    int last = index.length - 1;
    int length = (int) box.shape().extent(last);
    for (long start = 0; start < box.shape().size(); start += length) {
      action.apply(index, (int) start, length);
      for (int axis = last - 1; axis >= 0 && ++index[axis] == Boxes.end(box, axis); axis--) {
        index[axis] = box.origin(axis);
      }
    }
  }

  /** Works on a row, given its first value's index and its place among the box's values. */
  public interface RowAction {
    void apply(long[] index, int start, int length);
  }
}
