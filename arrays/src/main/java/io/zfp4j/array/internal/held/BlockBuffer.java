package io.zfp4j.array.internal.held;

import io.zfp4j.Box;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.HeldBlocks;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Values;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Room for a box of whole blocks, which can be moved about an array. Indices and axes are the
 * array's own, also if it is a slice or a view that starts inside a block.
 */
final class BlockBuffer {
  /** Keeps rows whose length is a power of two from competing in the processor's cache. */
  private static final int ROW_PADDING = 8;

  /** For each block in row-major order, whether the next decoding or encoding is to take it. */
  final boolean[] chosen;

  /** The index of the first value, which is negative if the first block begins before the view. */
  final long[] corner;

  /** How far apart neighbouring values are in a {@link #newRegion}. */
  final int[] strides;

  /** How far apart neighbouring blocks are in {@link #chosen}. */
  final int[] blockStrides;

  /** Where the corner is in a {@link #newRegion}: not at 0, if the array is a slice. */
  final int cornerPosition;

  private final HeldBlocks held;

  // These three are in the storage's axes.
  private final long[] origin;
  private final Shape shape;
  private final int[] storedStrides;

  private final int length;

  /** Takes the most indices that are wanted along each axis, counted from the start of a block. */
  BlockBuffer(HeldBlocks held, long[] lengths) {
    this.held = held;
    origin = Boxes.origin(Boxes.enclosingBlocks(held.shown(), held.field()));
    long[] extents = new long[origin.length];
    Arrays.fill(extents, 4);
    for (int axis = 0; axis < lengths.length; axis++) {
      if (held.storedAxis(axis) >= 0) {
        extents[held.storedAxis(axis)] = 4 * Blocks.count(lengths[axis]);
      }
    }
    shape = Shape.of(extents);
    extents[extents.length - 1] += extents[extents.length - 1] % 64 == 0 ? ROW_PADDING : 0;
    if (Shape.of(extents).size() > Values.MAX_LENGTH / 2) {
      throw new IllegalArgumentException(
          "blocks of "
              + shape
              + " values would have to be held at once, which is more than a Java array holds; work"
              + " on views of the array");
    }
    length = (int) Shape.of(extents).size();
    storedStrides = Region.rowMajorStrides(Shape.of(extents));
    chosen = new boolean[(int) Blocks.count(shape)];
    corner = new long[lengths.length];
    strides = inOwnAxes(storedStrides);
    blockStrides = inOwnAxes(Region.rowMajorStrides(Blocks.counts(shape)));
    int position = 0;
    for (int stored = 0; stored < origin.length; stored++) {
      position += (int) (held.shown().origin(stored) & 3) * storedStrides[stored];
    }
    for (int axis = 0; axis < corner.length; axis++) {
      moveTo(axis, 0);
      position += (int) corner[axis] * strides[axis];
    }
    cornerPosition = position;
  }

  private int[] inOwnAxes(int[] stored) {
    return IntStream.range(0, corner.length)
        .map(held::storedAxis)
        .map(axis -> axis < 0 ? 0 : stored[axis])
        .toArray();
  }

  /** Moves along an axis, so that the first block holds an index. */
  void moveTo(int axis, long index) {
    int stored = held.storedAxis(axis);
    if (stored >= 0) {
      origin[stored] = (held.shown().origin(stored) + index) & ~3L;
      corner[axis] = origin[stored] - held.shown().origin(stored);
    }
  }

  /** Returns new memory for the blocks' values, as doubles or floats. */
  Region newRegion(ScalarType held, ScalarType stored) {
    Values values =
        held == ScalarType.FLOAT
            ? Values.of(new float[length])
            : Values.of(new double[length], stored);
    return Region.strided(values, shape, 0, storedStrides);
  }

  /** Returns where a cell is in a {@link #newRegion}. */
  int position(long[] index) {
    int position = cornerPosition;
    for (int axis = 0; axis < index.length; axis++) {
      position += (int) (index[axis] - corner[axis]) * strides[axis];
    }
    return position;
  }

  /** Returns where a cell's block is in {@link #chosen}. */
  int block(long[] index) {
    int block = 0;
    for (int axis = 0; axis < index.length; axis++) {
      block += ((int) (index[axis] - corner[axis]) >> 2) * blockStrides[axis];
    }
    return block;
  }

  /**
   * Chooses all blocks that the array touches, or only those that also have cells outside it.
   *
   * @param exceptAlong an axis of the storage along which such cells do not count, or -1
   */
  void chooseAll(boolean onlyShared, int exceptAlong) {
    Box shown = held.shown();
    for (int block = 0; block < chosen.length; block++) {
      boolean inside = true;
      boolean shared = false;
      for (int axis = origin.length - 1, rest = block; axis >= 0; axis--) {
        int along = (int) shape.extent(axis) / 4;
        long from = origin[axis] + 4L * (rest % along);
        long to = Math.min(held.field().extent(axis), from + 4);
        rest /= along;
        inside &= from < Boxes.end(shown, axis);
        shared |= axis != exceptAlong && (from < shown.origin(axis) || to > Boxes.end(shown, axis));
      }
      chosen[block] = inside && (shared || !onlyShared);
    }
  }

  void decode(Region into, int from, int to) {
    held.decode(origin, into, chosen, from, to);
  }

  void encode(Region values, int from, int to) {
    held.encode(origin, values, chosen, from, to);
  }
}
