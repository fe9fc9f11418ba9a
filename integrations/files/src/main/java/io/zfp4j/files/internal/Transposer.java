package io.zfp4j.files.internal;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.internal.ChannelIo;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Tiling;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Copies a Fortran-ordered field to C order, or the reverse, from one file to another. It works in
 * boxes that are long on the fastest axis of both, so any size takes little memory and linear time.
 */
public final class Transposer {
  private static final int BOX_VALUES = 1 << 20;

  private Transposer() {}

  /**
   * Reads a row-major field at one file's position, and writes it with its axes reversed at the
   * other's.
   */
  public static void reverseAxes(FileChannel from, int width, Shape shape, FileChannel to)
      throws IOException {
    Shape reversed = reversed(shape);
    long fromStart = from.position();
    long toStart = to.position();
    Shape sides = Shape.of(boxSides(shape));
    int size = (int) sides.size();
    ByteBuffer in = ByteBuffer.allocate(size * width);
    ByteBuffer out = ByteBuffer.allocate(size * width);
    for (Box box : new Tiling(Box.of(shape), sides)) {
      Box mirrored = Box.of(reversed(box.shape())).at(reversed(Boxes.origin(box)));
      int length = Boxes.contiguousLength(shape, box);
      for (int i = 0; i < box.shape().size(); i += length) {
        from.position(fromStart + Boxes.flatIndex(shape, box, i) * width);
        if (!ChannelIo.fill(from, in.slice(i * width, length * width))) {
          throw new EOFException("the input became shorter while it was being read");
        }
      }
      permute(in, out, box.shape(), width);
      length = Boxes.contiguousLength(reversed, mirrored);
      for (int i = 0; i < box.shape().size(); i += length) {
        to.position(toStart + Boxes.flatIndex(reversed, mirrored, i) * width);
        ChannelIo.drain(out.slice(i * width, length * width), to);
      }
    }
  }

  /** Grows a box from both ends of the axes in turn, so that its runs are long in both orders. */
  private static long[] boxSides(Shape shape) {
    long[] sides = new long[shape.rank()];
    Arrays.fill(sides, 1);
    for (int turn = 0; Shape.of(sides).size() < Math.min(BOX_VALUES / 2, shape.size()); turn++) {
      int axis = turn % 2 == 0 ? 0 : sides.length - 1;
      while (sides[axis] == shape.extent(axis)) {
        axis += turn % 2 == 0 ? 1 : -1;
      }
      sides[axis] = Math.min(shape.extent(axis), 2 * sides[axis]);
    }
    return sides;
  }

  private static void permute(ByteBuffer in, ByteBuffer out, Shape shape, int width) {
    int[] strides = Region.rowMajorStrides(shape);
    int rank = shape.rank();
    int[] index = new int[rank];
    for (int to = 0, from = 0; to < shape.size(); to++) {
      out.put(to * width, in, from * width, width);
      for (int axis = 0; axis < rank; axis++) {
        from += strides[axis];
        if (++index[axis] < shape.extent(axis)) {
          break;
        }
        from -= index[axis] * strides[axis];
        index[axis] = 0;
      }
    }
  }

  public static Shape reversed(Shape shape) {
    return Shape.of(reversed(shape.extents()));
  }

  private static long[] reversed(long[] values) {
    return IntStream.range(0, values.length)
        .mapToLong(i -> values[values.length - 1 - i])
        .toArray();
  }
}
