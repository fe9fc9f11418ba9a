package io.zfp4j.array.internal.held;

import io.zfp4j.ScalarType;
import io.zfp4j.internal.geometry.Values;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One plane's rows, and the nested arrays in which the user sees them.
 *
 * <p>Plain code may assign a row, as in {@code b[i][j] = a[i][j].clone()}, or swap two. Then the
 * values are copied into our own rows, and those are put back.
 */
final class LentPlane {
  /** Whose each row is. A row of other planes will be reused, so it must not be adopted. */
  private static final Map<Object, Object> OWNERS =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** In row-major order. */
  final Values[] rows;

  private final PlaneLayout layout;
  private Object nested;

  LentPlane(PlaneLayout layout) {
    this.layout = layout;
    rows = new Values[layout.rowPositions.length];
    for (int row = 0; row < rows.length; row++) {
      rows[row] =
          layout.wrap(
              layout.element == ScalarType.FLOAT
                  ? new float[layout.rowLength]
                  : new double[layout.rowLength]);
      OWNERS.put(rows[row].array(), layout.extents);
    }
    nested = nest(1, 0);
  }

  Object nested() {
    return nested;
  }

  /** Returns the nested arrays from an axis on; {@code number} counts those of that level. */
  private Object nest(int axis, int number) {
    if (axis == layout.extents.length - 1) {
      return rows[number].array();
    }
    int extent = layout.extents[axis];
    Object first = nest(axis + 1, number * extent);
    Object[] level = (Object[]) Array.newInstance(first.getClass(), extent);
    Arrays.setAll(level, i -> i == 0 ? first : nest(axis + 1, number * extent + i));
    return level;
  }

  /** Returns whether the user still sees just these rows. */
  boolean isIntact(@Nullable Object seen) {
    return seen == nested && hasRows(seen, 1, 0);
  }

  private boolean hasRows(@Nullable Object seen, int axis, int number) {
    if (axis == layout.extents.length - 1) {
      return seen == rows[number].array();
    }
    int extent = layout.extents[axis];
    if (!(seen instanceof Object[] level) || level.length != extent) {
      return false;
    }
    for (int i = 0; i < extent; i++) {
      if (!hasRows(level[i], axis + 1, number * extent + i)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Takes a copy of what the user has put in this plane's place, and returns the action that adopts
   * it. Rows may have been swapped between planes, so all copies come before any adoption.
   */
  Runnable prepareAdoption(@Nullable Object seen, int plane) {
    List<Object> found = new ArrayList<>();
    collect(seen, 1, found, plane);
    return () -> {
      for (int row = 0; row < rows.length; row++) {
        System.arraycopy(found.get(row), 0, rows[row].array(), 0, layout.rowLength);
      }
      restore();
    };
  }

  /** Makes new nested arrays of our own rows, because the user may have changed the old ones. */
  void restore() {
    nested = nest(1, 0);
  }

  private void collect(@Nullable Object seen, int axis, List<Object> found, int plane) {
    if (seen == null || Array.getLength(seen) != layout.extents[axis]) {
      throw new IllegalStateException(
          "in plane " + plane + ", an array was replaced by null or by one of another length");
    }
    if (seen instanceof Object[] level) {
      Arrays.stream(level).forEach(inner -> collect(inner, axis + 1, found, plane));
    } else if (OWNERS.getOrDefault(seen, layout.extents) != layout.extents) {
      throw new IllegalStateException(
          "plane "
              + plane
              + " was given a row of other Planes, which reuse their rows; assign a clone(), or"
              + " copy the values");
    } else {
      found.add(seen instanceof float[] floats ? floats.clone() : ((double[]) seen).clone());
    }
  }
}
