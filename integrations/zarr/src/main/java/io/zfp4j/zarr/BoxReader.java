package io.zfp4j.zarr;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.internal.Workers;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a box of a store, a chunk at a time. */
record BoxReader(ChunkFiles files, Parallelism parallelism) {
  Field read(Box box) throws IOException {
    Field values = Field.allocate(files.metadata.type.held(), box.shape());
    Overlap.forEach(
        files.metadata.chunks(),
        box,
        parallelism,
        overlap -> {
          Field chunk = files.readValues(overlap.chunk());
          if (chunk == null) {
            files.warnOfAbsent(overlap.chunk());
          }
          if (chunk != null
              && files.metadata.fill.getFlat(0) == 0
              && files.isExact(overlap.chunk())) {
            ChunkDraft.removeMarks(chunk);
          }
          values
              .view(overlap.inValues(box.shape()))
              .copyFrom(
                  chunk == null
                      ? files.filled(overlap.shared().shape())
                      : chunk.view(overlap.inChunk()));
        });
    return values;
  }

  /** Chunks are read in parallel, but the array is written by one thread and in order. */
  void read(Box box, CompressedArray into) throws IOException {
    boolean followsChunks = meetsChunksAtBlocks(box);
    Tiling pieces = followsChunks ? files.metadata.chunks() : ownPieces(box);
    Box cut = followsChunks ? box : Box.of(box.shape());
    long count = pieces.places(cut).shape().size();
    for (long done = 0; done < count; done += parallelism.threads()) {
      long first = done;
      Runnable[] writes = new Runnable[(int) Math.min(parallelism.threads(), count - done)];
      Workers.runIo(
          parallelism,
          writes.length,
          n -> {
            Overlap piece = Overlap.of(pieces, cut, first + n);
            CompressedArray target = into.view(piece.inValues(into.shape()));
            Runnable copy = followsChunks ? copyOfBlocks(piece, BlockAccess.of(target)) : null;
            writes[(int) n] =
                copy != null
                    ? copy
                    : copyOfValues(
                        Boxes.absolute(Boxes.relative(piece.shared(), cut), box), target);
          });
      Arrays.stream(writes).forEach(Runnable::run);
    }
  }

  private boolean meetsChunksAtBlocks(Box box) {
    Shape chunk = files.metadata.chunk;
    Shape places = files.metadata.chunks().places(box).shape();
    return IntStream.range(0, chunk.rank())
        .allMatch(
            axis -> places.extent(axis) == 1 || (chunk.extent(axis) | box.origin(axis)) % 4 == 0);
  }

  /** Cuts a box into whole blocks of its own, so that none is recoded twice. */
  private Tiling ownPieces(Box box) {
    return new Tiling(
        Box.of(box.shape()),
        Shape.of(Arrays.stream(files.metadata.chunk.extents()).map(n -> (n + 3) & ~3L).toArray()));
  }

  /** Reads a chunk, and returns the task that copies its blocks; null if they must be recoded. */
  private @Nullable Runnable copyOfBlocks(Overlap overlap, BlockAccess target) throws IOException {
    if (!files.metadata.type.suitsArrays()
        || !target.hasWholeBlocks()
        || files.isExact(overlap.chunk())) {
      return null;
    }
    CompressedArray source = overlap.inChunk(files.readBlocks(overlap.chunk()));
    return source != null && target.canCopyBlocks(BlockAccess.of(source))
        ? () -> target.copyBlocks(BlockAccess.of(source))
        : null;
  }

  private Runnable copyOfValues(Box box, CompressedArray target) throws IOException {
    Field values = new BoxReader(files, Parallelism.serial()).read(box);
    return () -> copy(values, target);
  }

  /** Copies a dense field of floats or doubles. */
  static void copy(Field values, CompressedArray target) {
    if (values.type() == ScalarType.FLOAT) {
      target.copyFrom(values.array(float[].class));
    } else {
      target.copyFrom(values.array(double[].class));
    }
  }
}
