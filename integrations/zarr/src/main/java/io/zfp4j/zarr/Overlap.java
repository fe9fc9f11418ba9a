package io.zfp4j.zarr;

import io.zfp4j.Box;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.internal.Workers;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What one chunk and a box share.
 *
 * @param shared in the array's coordinates
 * @param chunkBox the chunk, cut off at the array's edges
 */
record Overlap(long chunk, Box shared, Box chunkBox, Box box, Shape chunkShape) {
  /** Does something with an overlap. */
  interface Action {
    void run(Overlap overlap) throws IOException;
  }

  /** Returns the overlap with the n-th chunk that a box touches. */
  static Overlap of(Tiling chunks, Box box, long n) {
    long chunk = Boxes.flatIndex(chunks.counts(), chunks.places(box), n);
    Box chunkBox = chunks.tile(chunk);
    return new Overlap(chunk, Boxes.intersection(box, chunkBox), chunkBox, box, chunks.tileShape());
  }

  static void forEach(Tiling chunks, Box box, Parallelism parallelism, Action action)
      throws IOException {
    Workers.runIo(
        parallelism, chunks.places(box).shape().size(), n -> action.run(of(chunks, box, n)));
  }

  /** Returns whether nothing of the old chunk is left after writing this. */
  boolean coversChunk() {
    return shared.equals(chunkBox);
  }

  /** Returns whether the shared part covers every block of the chunk that it touches. */
  boolean hasWholeBlocks() {
    return Boxes.isWholeBlocks(inChunk(), chunkBox.shape());
  }

  Box inChunk() {
    return Boxes.relative(shared, chunkBox);
  }

  /** Returns the shared part of a chunk's array; null if there is none, or it was stored as 1D. */
  @Nullable CompressedArray inChunk(@Nullable CompressedArray blocks) {
    return blocks != null && Boxes.differOnlyInUnitAxes(chunkShape, blocks.shape())
        ? blocks.view(Boxes.withUnitAxesOf(inChunk(), chunkShape, blocks.shape()))
        : null;
  }

  /** Returns where this lies in the box's values, whose shape may differ in axes of length 1. */
  Box inValues(Shape values) {
    return Boxes.withUnitAxesOf(Boxes.relative(shared, box), box.shape(), values);
  }
}
