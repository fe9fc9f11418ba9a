package io.zfp4j.internal.geometry;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import java.util.Arrays;

/**
 * Step 1, partition: a field is cut into blocks of four values a side, numbered in raster order.
 */
public final class Blocks {
  /**
   * Marks a block that does not overhang: each pair of bits is an axis's count less one, x lowest.
   */
  public static final int FULL = 0xFF;

  /** How a line of 1 to 4 values is completed: which of them each of the four places repeats. */
  private static final byte[] SOURCE = {0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 2, 0, 0, 1, 2, 3};

  private Blocks() {}

  /** Returns the number of values in a block. */
  public static int size(int rank) {
    return 1 << (2 * rank);
  }

  public static long count(long extent) {
    return (extent + 3) >>> 2;
  }

  public static long count(Shape shape) {
    long count = 1;
    for (int axis = 0; axis < shape.rank(); axis++) {
      count *= count(shape.extent(axis));
    }
    return count;
  }

  /** Returns how many blocks a box touches. */
  public static long touched(Box box) {
    long count = 1;
    for (int axis = 0; axis < box.shape().rank(); axis++) {
      count *= count((box.origin(axis) & 3) + box.shape().extent(axis));
    }
    return count;
  }

  /** Returns how many blocks a shape has along each axis. */
  public static Shape counts(Shape shape) {
    return Shape.of(Arrays.stream(shape.extents()).map(Blocks::count).toArray());
  }

  /** Returns the number of the block that holds a value. */
  public static long number(Shape field, long[] index) {
    long block = 0;
    for (int axis = 0; axis < index.length; axis++) {
      block = block * count(field.extent(axis)) + (index[axis] >>> 2);
    }
    return block;
  }

  /** Notes in a block's fill how many values it has in a direction (0 is x). */
  public static int withCount(int fill, int direction, long valuesLeft) {
    return valuesLeft >= 4 ? fill : fill ^ (int) (4 - valuesLeft) << (2 * direction);
  }

  /** Returns the place in a direction that a position of a block takes its value from. */
  public static int source(int fill, int direction, int position) {
    return SOURCE[(fill >>> (2 * direction) & 3) << 2 | (position >>> (2 * direction) & 3)];
  }

  /** Returns the position whose value a position holds: itself, unless it overhangs the field. */
  public static int source(int fill, int position) {
    return fill == FULL
        ? position
        : source(fill, 0, position)
            | source(fill, 1, position) << 2
            | source(fill, 2, position) << 4
            | source(fill, 3, position) << 6;
  }
}
