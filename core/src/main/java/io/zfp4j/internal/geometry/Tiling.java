package io.zfp4j.internal.geometry;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.LongStream;

/**
 * A box cut into equal tiles, which are numbered in row-major order. Every cut of a box into pieces
 * is one of these: for bulk calls, streams, solvers, Zarr's chunks and Spark's partitions.
 *
 * <p>Along each axis, the first tile starts with the block that holds the box's first value, and
 * tiles are clipped to the box. So tiles of length 8 cut the indices 6 to 24 into 6 to 11, 12 to 19
 * and 20 to 24. If the tiles' extents are multiples of 4, no two share a block. A tile's
 * <em>place</em> is its position among the tiles along one axis.
 */
public record Tiling(Box box, Shape tileShape) implements Iterable<Box> {
  /**
   * Returns tiles of whole blocks with about this many values, cut as little as possible along the
   * last axes. The blocks of such a tile of a whole field are consecutive in its stream.
   */
  public static Tiling of(Box box, long values) {
    int rank = box.shape().rank();
    long[] extents = new long[rank];
    long blocks = Math.max(1, values >> (2 * rank));
    for (int axis = rank - 1; axis >= 0; axis--) {
      long taken = Math.min(blocks, span(box, axis) / 4);
      extents[axis] = 4 * taken;
      blocks /= taken;
    }
    return new Tiling(box, Shape.of(extents));
  }

  /** Returns tiles that are cut along one axis only, each a multiple of four thick. */
  public static Tiling along(Box box, int axis, long values) {
    long[] extents = new long[box.shape().rank()];
    Arrays.setAll(extents, other -> span(box, other));
    long plane = box.shape().size() / box.shape().extent(axis);
    extents[axis] = Math.min(extents[axis], Math.max(4, (values / plane) & ~3L));
    return new Tiling(box, Shape.of(extents));
  }

  /**
   * Returns a tile shape of at most about this many values, which cuts a shape evenly and only at
   * multiples of {@code grain}. The last axis is cut least, because its values lie together.
   */
  public static Shape evenTile(Shape shape, long mostValues, int grain) {
    long[] extents = shape.extents();
    long[] parts = new long[extents.length];
    Arrays.fill(parts, 1);
    while (Shape.of(extents).size() > mostValues) {
      int longest = extents.length - 1;
      double length = extents[longest] > grain ? extents[longest] / 2.0 : 0;
      for (int axis = longest - 1; axis >= 0; axis--) {
        if (extents[axis] > grain && (double) extents[axis] >= length) {
          longest = axis;
          length = (double) extents[axis];
        }
      }
      if (length == 0) {
        break;
      }
      parts[longest] *= 2;
      extents[longest] = ((shape.extent(longest) - 1) / (parts[longest] * grain) + 1) * grain;
    }
    return Shape.of(extents);
  }

  /** Returns the first axis that is longer than 1. A cut along it gives row-major stretches. */
  public static int slowestAxis(Shape shape) {
    int axis = 0;
    while (axis < shape.rank() - 1 && shape.extent(axis) == 1) {
      axis++;
    }
    return axis;
  }

  private static long span(Box box, int axis) {
    return ((Boxes.end(box, axis) + 3) & ~3L) - (box.origin(axis) & ~3L);
  }

  public long count() {
    return counts().size();
  }

  /** Returns the number of tiles along an axis. */
  public long count(int axis) {
    return placeOf(axis, Boxes.end(box, axis) - 1) + 1;
  }

  public Shape counts() {
    return places(box).shape();
  }

  /** Returns the place of the tiles that hold an index of an axis. */
  public long placeOf(int axis, long index) {
    return (index - (box.origin(axis) & ~3L)) / tileShape.extent(axis);
  }

  /** Returns the first index of the tiles at a place; after the last place, the box's end. */
  public long start(int axis, long place) {
    long unclipped = (box.origin(axis) & ~3L) + place * tileShape.extent(axis);
    return Math.max(box.origin(axis), Math.min(Boxes.end(box, axis), unclipped));
  }

  /** Returns the places of the tiles that a part of the box touches. */
  public Box places(Box part) {
    long[] from = new long[tileShape.rank()];
    long[] to = new long[from.length];
    for (int axis = 0; axis < from.length; axis++) {
      from[axis] = placeOf(axis, part.origin(axis));
      to[axis] = placeOf(axis, Boxes.end(part, axis) - 1) + 1;
    }
    return Boxes.between(from, to);
  }

  /** Returns the numbers of the tiles that a part of the box touches, in rising order. */
  public LongStream numbers(Box part) {
    Box places = places(part);
    Shape counts = counts();
    return LongStream.range(0, places.shape().size()).map(n -> Boxes.flatIndex(counts, places, n));
  }

  public Box tile(long number) {
    long[] from = new long[tileShape.rank()];
    long[] to = new long[from.length];
    long rest = number;
    for (int axis = from.length - 1; axis >= 0; rest /= count(axis--)) {
      from[axis] = start(axis, rest % count(axis));
      to[axis] = start(axis, rest % count(axis) + 1);
    }
    return Boxes.between(from, to);
  }

  /** Returns a shape that holds the whole blocks of any tile of a field. */
  public Shape largest(Shape field) {
    return Boxes.intersection(Box.of(tileShape), Box.of(field)).shape();
  }

  @Override
  public Iterator<Box> iterator() {
    return LongStream.range(0, count()).mapToObj(this::tile).iterator();
  }
}
