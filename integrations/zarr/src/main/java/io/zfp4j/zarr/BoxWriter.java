package io.zfp4j.zarr;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import java.io.IOException;

/** Writes a box of a store, a chunk at a time. */
record BoxWriter(ChunkFiles files, Parallelism parallelism) {
  void write(Box box, Field values) throws IOException {
    forEach(box, overlap -> writeValues(overlap, values.view(overlap.inValues(values.shape()))));
  }

  void write(Box box, CompressedArray array) throws IOException {
    double missing = BlockAccess.of(array).refinements().missingValue().orElse(Double.NaN);
    if (Double.isFinite(missing) && files.mode.kind() != Mode.Kind.REVERSIBLE) {
      throw new IllegalArgumentException(
          "the array keeps the missing value "
              + missing
              + ", which in a Zarr store only reversible mode can");
    }
    // An array is for one thread at a time.
    Object turn = new Object();
    forEach(
        box,
        overlap -> {
          CompressedArray source = array.view(overlap.inValues(array.shape()));
          if (!writeBlocks(overlap, BlockAccess.of(source), turn)) {
            Field values;
            synchronized (turn) {
              values =
                  files.metadata.type.held() == ScalarType.FLOAT
                      ? Field.of(source.toFloatArray(), source.shape())
                      : Field.of(source.toArray(), source.shape());
            }
            writeValues(overlap, values);
          }
        });
  }

  private void forEach(Box box, Overlap.Action action) throws IOException {
    Tiling chunks = files.metadata.chunks();
    if (!files.holdsFillValue()) {
      Overlap.forEach(chunks, box, Parallelism.serial(), this::requireNoFillValue);
    }
    Overlap.forEach(
        chunks,
        box,
        parallelism,
        overlap -> {
          synchronized (files.lock(overlap.chunk())) {
            try {
              action.run(overlap);
            } catch (IllegalArgumentException e) {
              throw new IllegalArgumentException(
                  "in the chunk of " + overlap.chunkBox() + ", " + e.getMessage(), e);
            }
          }
        });
  }

  private void requireNoFillValue(Overlap overlap) {
    if (!overlap.coversChunk() && !files.exists(overlap.chunk())) {
      throw new IllegalArgumentException(
          "the rest of the chunk of "
              + overlap.chunkBox()
              + " would be the fill value "
              + files.metadata.fill.getFlat(0)
              + ", which only reversible mode holds; write whole chunks");
    }
  }

  /**
   * Copies blocks into a chunk without recoding; returns false if they are cut or coded
   * differently.
   */
  private boolean writeBlocks(Overlap overlap, BlockAccess source, Object turn) throws IOException {
    if (!files.metadata.type.suitsArrays() || !overlap.hasWholeBlocks()) {
      return false;
    }
    CompressedArray old = overlap.coversChunk() ? null : files.readBlocks(overlap.chunk());
    CompressedArray chunk = old != null ? old : files.zeros();
    CompressedArray target = overlap.inChunk(chunk);
    if (target == null || !BlockAccess.of(target).canCopyBlocks(source)) {
      return false;
    }
    if (old == null && target.size() < chunk.size() && files.holdsFillValue()) {
      chunk.fill(files.metadata.fill.getFlat(0));
    }
    synchronized (turn) {
      BlockAccess.of(target).copyBlocks(source);
    }
    files.writeBlocks(overlap.chunk(), chunk);
    return true;
  }

  private void writeValues(Overlap overlap, Field values) throws IOException {
    if (!overlap.coversChunk() && files.metadata.type.suitsArrays() && patch(overlap, values)) {
      return;
    }
    Field chunk = overlap.coversChunk() ? null : files.readValues(overlap.chunk());
    if (chunk == null) {
      chunk = Field.allocate(values.type(), overlap.chunkShape());
      if (values.shape().size() < overlap.chunkShape().size() && files.holdsFillValue()) {
        chunk.copyFrom(files.filled(overlap.chunkShape()));
      }
    }
    chunk.view(overlap.inChunk()).copyFrom(values);
    padLastBlocks(chunk, overlap.chunkBox().shape());
    files.writeValues(overlap.chunk(), chunk);
  }

  /** Recodes only the blocks that some values touch; returns false if it cannot. */
  private boolean patch(Overlap overlap, Field values) throws IOException {
    CompressedArray chunk = files.readBlocks(overlap.chunk());
    CompressedArray target = overlap.inChunk(chunk);
    if (chunk == null || target == null) {
      return false;
    }
    Field dense = Field.allocate(values.type(), values.shape());
    dense.copyFrom(values);
    BoxReader.copy(dense, target);
    files.writeBlocks(overlap.chunk(), chunk);
    return true;
  }

  /**
   * Where the array ends inside a block, repeats its last values to the block's end. A fill value
   * there would cost the real values accuracy.
   */
  private static void padLastBlocks(Field chunk, Shape inside) {
    Box all = Box.of(chunk.shape());
    for (int axis = 0; axis < inside.rank(); axis++) {
      long end = inside.extent(axis);
      for (long i = end; i % 4 != 0 && i < chunk.shape().extent(axis); i++) {
        chunk
            .view(Boxes.withRange(all, axis, i, i + 1))
            .copyFrom(chunk.view(Boxes.withRange(all, axis, end - 1, end)));
      }
    }
  }
}
