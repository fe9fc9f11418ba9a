package io.zfp4j.array.internal.held;

import io.zfp4j.Box;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.HeldBlocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Values;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How the planes of one array lie in its layers of blocks. All of its layers share one. */
final class PlaneLayout {
  /** A row's header, the reference to it, and the objects that keep track of it. */
  private static final int ROW_BYTES = 112;

  final BlockAccess array;
  final HeldBlocks held;
  final HeldPlanes.Purpose purpose;

  /** The type of the user's rows. */
  final ScalarType element;

  final int[] extents;
  final int rowLength;

  /**
   * Whether the rows are exactly those of the blocks, so that the codec can work on them in place.
   * Otherwise it works on a buffer, from which the rows are copied.
   */
  final boolean direct;

  /** For each row of a plane: where it starts in a buffer's first plane, and its first block. */
  final int[] rowPositions;

  final int[] rowBlocks;

  PlaneLayout(BlockAccess array, HeldBlocks held, HeldPlanes.Purpose purpose, ScalarType element) {
    this.array = array;
    this.held = held;
    this.purpose = purpose;
    this.element = element;
    Shape shape = array.shape();
    extents = Arrays.stream(shape.extents()).mapToInt(Math::toIntExact).toArray();
    rowLength = extents[extents.length - 1];
    Box blocks = Boxes.enclosingBlocks(held.shown(), held.field());
    direct =
        held.field().rank() == shape.rank()
            && IntStream.range(0, shape.rank())
                .allMatch(
                    axis ->
                        held.storedAxis(axis) == axis
                            && (axis == 0 || blocks.shape().extent(axis) == extents[axis]));
    BlockBuffer buffer = newBuffer();
    rowPositions = new int[(int) (shape.size() / extents[0] / rowLength)];
    rowBlocks = new int[rowPositions.length];
    for (int row = 0; row < rowPositions.length; row++) {
      long[] index = shape.indexOf((long) row * rowLength);
      index[0] = buffer.corner[0];
      rowPositions[row] = buffer.position(index);
      rowBlocks[row] = buffer.block(index);
    }
  }

  BlockBuffer newBuffer() {
    long[] lengths = new long[extents.length];
    Arrays.setAll(lengths, axis -> axis == 0 ? 4 : (long) array.skew(axis) + extents[axis]);
    return new BlockBuffer(held, lengths);
  }

  int layerOf(int plane) {
    return (int) (((long) plane + array.skew(0)) >> 2);
  }

  int layers() {
    return layerOf(extents[0] - 1) + 1;
  }

  /** Returns how many planes of a layer the storage has, whether or not this array shows them. */
  int storedPlanes(long firstPlane) {
    int axis = held.storedAxis(0);
    return axis < 0
        ? 1
        : (int) Math.min(4, held.field().extent(axis) - held.shown().origin(axis) - firstPlane);
  }

  long planeBytes() {
    return rowPositions.length * ((long) rowLength * element.bytes() + ROW_BYTES);
  }

  Values wrap(Object row) {
    return row instanceof float[] floats
        ? Values.of(floats)
        : Values.of((double[]) row, array.type());
  }
}
