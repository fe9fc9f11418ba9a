package io.zfp4j.zarr;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.geometry.Tiling;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Writes a box of a store, a chunk at a time.
 *
 * @param growing whether the box is being appended
 * @param warned whether the user has been told that this store cannot be written in parts without
 *     harm
 */
record BoxWriter(ChunkFiles files, Parallelism parallelism, boolean growing, AtomicBoolean warned) {
  void write(Box box, Field values) throws IOException {
    forEach(box, overlap -> writeValues(overlap, values.view(overlap.inValues(values.shape()))));
  }

  void write(Box box, CompressedArray array) throws IOException {
    Mask own = BlockAccess.of(array).refinements().mask();
    Mask kept = files.canBeExact() ? files.refinements.mask() : Mask.NONE;
    if (files.isLossy() && !kept.covers(own, files.metadata.type.held())) {
      throw new IllegalArgumentException(
          "the array keeps the missing value "
              + own
              + ", which in a Zarr store needs reversible mode, or the zfpy codec and that fill"
              + " value");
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
    files.requireWritable();
    if (!files.holdsFillValue() && !files.canBeExact()) {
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

  private void requireNoFillValue(Overlap overlap) throws IOException {
    if (!overlap.coversChunk() && !files.exists(overlap.chunk())) {
      throw new IllegalArgumentException(
          "the rest of the chunk of "
              + overlap.chunkBox()
              + " would be the fill value "
              + files.metadata.fill.getFlat(0)
              + ", which only reversible mode holds; write whole chunks, or use a format with the"
              + " zfpy codec");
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
    if (target == null
        || !BlockAccess.of(target).canCopyBlocks(source)
        || (old != null && files.isExact(overlap.chunk()))) {
      return false;
    }
    if (old == null && target.size() < chunk.size() && files.holdsFillValue()) {
      chunk.fill(files.metadata.fill.getFlat(0));
    }
    // Cells that are not written must still read as the very fill value.
    if (old == null
        && !overlap.coversChunk()
        && files.canBeExact()
        && !(chunk.min() == files.metadata.fill.getFlat(0) && chunk.max() == chunk.min())) {
      return false;
    }
    synchronized (turn) {
      BlockAccess.of(target).copyBlocks(source);
    }
    files.writeBlocks(overlap.chunk(), chunk);
    return true;
  }

  private void writeValues(Overlap overlap, Field values) throws IOException {
    ChunkDraft draft = new ChunkDraft(files, overlap, values);
    if (!growing
        && files.isLossy()
        && !files.canBeExact()
        && !warned.get()
        && draft.seemsToMixWithFill()
        && !warned.getAndSet(true)) {
      System.getLogger(ZarrArray.class.getName())
          .log(
              System.Logger.Level.WARNING,
              "a write to the box "
                  + overlap.shared()
                  + " of "
                  + files
                  + " shares blocks with cells that hold the fill value, which can ruin the written"
                  + " values; write boxes that start and end at multiples of 4, or use"
                  + " ZarrFormat.V2 or V3_ZFPY");
    }
    draft.store(growing);
  }
}
