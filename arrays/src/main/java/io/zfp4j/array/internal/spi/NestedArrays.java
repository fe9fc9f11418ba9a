package io.zfp4j.array.internal.spi;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.internal.geometry.Boxes;
import java.lang.reflect.Array;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Walks nested Java arrays of doubles or floats, a row at a time. */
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
