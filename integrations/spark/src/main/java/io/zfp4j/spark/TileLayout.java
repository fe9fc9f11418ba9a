package io.zfp4j.spark;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.jspecify.annotations.Nullable;

/** How an array is cut, and how its tiles are coded. */
final class TileLayout implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final long MOST_TILES = 1 << 20;
  private static final long LEAST_USUAL_VALUES = 1 << 18;
  private static final long MOST_USUAL_VALUES = 1 << 25;
  private static final int USUAL_TILES = 4;

  /** Default tiles are cut at multiples of this, so that halving them gives whole-block chunks. */
  private static final int GRAIN = 32;

  private final long[] extents;
  private final long[] tileExtents;

  /**
   * An array of one value that carries the settings to the executors, as a {@link BlockAccess} is
   * not serializable. Its values are never used, so threads may share it.
   */
  private final CompressedArray model;

  /**
   * Takes the usual tiles unless a shape is given. They depend on nothing but the array's shape.
   */
  TileLayout(Shape shape, @Nullable Shape tile, CompressedArray like) {
    if (shape.rank() > 3) {
      throw new IllegalArgumentException("a distributed array has 1 to 3 axes, not " + shape);
    }
    long usual =
        Math.max(LEAST_USUAL_VALUES, Math.min(MOST_USUAL_VALUES, shape.size() / USUAL_TILES));
    Shape chosen = tile != null ? tile : Tiling.evenTile(shape, usual, GRAIN);
    if (chosen.rank() != shape.rank()
        || IntStream.range(0, chosen.rank())
            .anyMatch(
                axis -> chosen.extent(axis) < shape.extent(axis) && chosen.extent(axis) % 4 != 0)) {
      throw new IllegalArgumentException(
          "tiles of "
              + chosen
              + " do not suit the shape "
              + shape
              + ": each extent must be a multiple of 4, or cover its axis");
    }
    extents = shape.extents();
    tileExtents = Boxes.intersection(Box.of(chosen), Box.of(shape)).shape().extents();
    if (tiling().count() > MOST_TILES) {
      throw new IllegalArgumentException(
          "tiles of " + chosen + " cut " + shape + " into more than " + MOST_TILES + " partitions");
    }
    model = BlockAccess.of(like).zerosLike(oneValue(shape)).toArray();
  }

  static Shape oneValue(Shape like) {
    return Shape.of(LongStream.generate(() -> 1).limit(like.rank()).toArray());
  }

  Tiling tiling() {
    return new Tiling(Box.of(Shape.of(extents)), Shape.of(tileExtents));
  }

  int count() {
    return (int) tiling().count();
  }

  /** Returns the partitioner that gives each tile's number a partition of its own. */
  Partitioner partitioner() {
    return new HashPartitioner(count());
  }

  Box box(int tile) {
    return tiling().tile(tile);
  }

  CompressedArray model() {
    return model;
  }

  Refinements refinements() {
    return BlockAccess.of(model).refinements();
  }

  BlockAccess zeros(Shape shape) {
    return BlockAccess.of(model).zerosLike(shape);
  }

  CompressedArray load(byte[] tile) {
    return CompressedArray.builder().rounding(refinements().rounding()).load(ByteBuffer.wrap(tile));
  }

  /** Returns the stream of a part of an array. */
  static byte[] bytes(CompressedArray array, Box part) {
    BlockAccess copy = BlockAccess.of(array).zerosLike(part.shape());
    copy.assign(BlockAccess.of(array.view(part)));
    return copy.toBytes(true);
  }
}
