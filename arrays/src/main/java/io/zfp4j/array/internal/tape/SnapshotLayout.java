package io.zfp4j.array.internal.tape;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.View;
import io.zfp4j.array.internal.store.BlockStore;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.internal.geometry.Values;
import java.util.stream.IntStream;

/** What all snapshots of a tape have in common: their shape, their coding and their tiles. */
final class SnapshotLayout {
  /**
   * Under half a megabyte, from which the usual garbage collector gives an array a whole region.
   */
  private static final int TILE_BYTES = 480_000;

  /** No less than the bytes of a stored tile's own objects. */
  static final int TILE_OVERHEAD = 1280;

  final Shape shape;
  final ScalarType type;
  final Mode mode;
  final BlockFormat format;
  final Tiling tiling;
  final int tiles;

  /** The most values in a tile. */
  private final int tileValues;

  SnapshotLayout(Shape shape, ScalarType type, Mode mode) {
    this.shape = shape;
    this.type = type;
    this.mode = BlockFormat.requireBitsForValues(type, shape.rank(), mode);
    format = BlockFormat.of(type, shape.rank(), mode);
    tiling = Tiling.of(Box.of(shape), TILE_BYTES / type.bytes());
    tiles = Math.toIntExact(tiling.count());
    tileValues = (int) tiling.largest(shape).size();
  }

  /** Returns room for the raw values of a tile. */
  Object newBuffer() {
    return type == ScalarType.FLOAT ? new float[tileValues] : new double[tileValues];
  }

  long bufferBytes() {
    return (long) tileValues * type.bytes() + 32;
  }

  Values wrap(Object buffer) {
    return Values.floating(buffer, type);
  }

  /** Returns the most bytes that a snapshot can take, without values that are kept exactly. */
  long mostBytes() {
    long bytes = 0;
    for (Box tile : tiling) {
      bytes += TILE_OVERHEAD + BlockStore.mostBytes(format, Blocks.count(tile.shape()));
    }
    return bytes;
  }

  /** Returns whether an array's blocks are those that a snapshot of it would have. */
  boolean codesLike(View array) {
    return array.storage().format().equals(format)
        && array.hasStoredAxes()
        && IntStream.range(0, shape.rank()).allMatch(axis -> array.skew(axis) == 0);
  }
}
