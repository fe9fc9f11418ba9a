package io.zfp4j.array.internal.held;

import io.zfp4j.Box;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.HeldBlocks;
import io.zfp4j.internal.Workers;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.internal.geometry.Values;
import java.util.function.BiConsumer;

/**
 * Visits all lines along an axis. The array is cut into tiles that span that axis, so each block
 * lies in one. A thread decodes a tile, copies out each of its lines, and encodes it again.
 */
public final class LineWalk {
  /** Enough for a full batch of blocks, and few enough to stay in the processor's cache. */
  private static final int TILE_VALUES = 1 << 15;

  private final BlockAccess array;
  private final int axis;
  private final boolean writes;
  private final BiConsumer<double[], long[]> action;
  private final BlockBuffer buffer;
  private final Region region;
  private final double[] values;
  private final double[] line;
  private final Values lineValues;
  private final long[] index;

  private LineWalk(
      BlockAccess array,
      HeldBlocks held,
      Shape tile,
      int axis,
      boolean writes,
      BiConsumer<double[], long[]> action) {
    this.array = array;
    this.axis = axis;
    this.writes = writes;
    this.action = action;
    buffer = new BlockBuffer(held, tile.extents());
    region = buffer.newRegion(ScalarType.DOUBLE, array.type());
    values = (double[]) region.values().array();
    line = new double[(int) array.shape().extent(axis)];
    lineValues = Values.of(line);
    index = new long[tile.rank()];
  }

  public static void run(
      BlockAccess array, int axis, boolean writes, BiConsumer<double[], long[]> action) {
    int rank = array.shape().rank();
    Box box = PointGroups.inBlocks(array);
    long[] extents = new long[rank];
    extents[axis] = 4 * Blocks.count(Boxes.end(box, axis));
    long blocks = Math.max(1, (TILE_VALUES / extents[axis]) >> (2 * (rank - 1)));
    for (int other = rank - 1; other >= 0; other--) {
      if (other != axis) {
        extents[other] = 4 * Math.min(blocks, Blocks.count(Boxes.end(box, other)));
        blocks /= extents[other] / 4;
      }
    }
    Tiling tiling = new Tiling(box, Shape.of(extents));
    try (HeldBlocks held = array.hold(writes)) {
      Workers.run(
          array.parallelism(),
          tiling.count(),
          () -> new LineWalk(array, held, tiling.tileShape(), axis, writes, action),
          (walk, number) -> walk.visit(Boxes.relative(tiling.tile(number), box)));
    }
  }

  private void visit(Box tile) {
    for (int other = 0; other < index.length; other++) {
      buffer.moveTo(other, tile.origin(other));
    }
    buffer.chooseAll(false, -1);
    buffer.decode(region, 0, buffer.chosen.length);
    long[] first = Boxes.origin(tile);
    for (long left = tile.shape().size() / line.length; left > 0; left--) {
      visitLine(first);
      for (int other = first.length - 1;
          other >= 0 && (other == axis || ++first[other] == Boxes.end(tile, other));
          other--) {
        first[other] = tile.origin(other);
      }
    }
    if (writes) {
      buffer.encode(region, 0, buffer.chosen.length);
    }
  }

  private void visitLine(long[] first) {
    int start = buffer.position(first);
    int step = buffer.strides[axis];
    copy(values, start, step, line, 0, 1);
    System.arraycopy(first, 0, index, 0, index.length);
    action.accept(line, index);
    if (writes) {
      int refused = array.firstRefused(lineValues, 0, line.length);
      if (refused >= 0) {
        first[axis] = refused;
        throw array.refusal(line[refused], Boxes.flatIndex(array.shape(), first));
      }
      copy(line, 0, 1, values, start, step);
    }
  }

  private void copy(
      double[] from, int fromStart, int fromStep, double[] to, int toStart, int toStep) {
    if (fromStep == toStep) {
      System.arraycopy(from, fromStart, to, toStart, line.length);
      return;
    }
    for (int x = 0; x < line.length; x++) {
      to[toStart + x * toStep] = from[fromStart + x * fromStep];
    }
  }
}
