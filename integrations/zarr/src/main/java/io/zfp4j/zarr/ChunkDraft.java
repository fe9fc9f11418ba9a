package io.zfp4j.zarr;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.format.UncodableValueException;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.internal.geometry.Values;
import java.io.IOException;
import java.util.function.IntPredicate;
import java.util.stream.LongStream;

/**
 * One chunk's values while a write changes them.
 *
 * <p>In a lossy mode, a cell with the fill value would ruin the others of its block, and would not
 * come back as the fill value. So a chunk that has such cells is stored losslessly, and is coded in
 * the store's mode once the last of them has been written. That rounds each value only once, in
 * however many parts the chunk is written.
 *
 * <p>A fill value of 0 is no sign that a cell was never written, since data has zeros too. There, a
 * lossless chunk has -0.0 in the cells that were not written, and +0.0 in those that were. Zeros
 * harm no other block, so writes of whole blocks need none of this.
 */
final class ChunkDraft {
  private final ChunkFiles files;
  private final Overlap overlap;
  private final Field chunk;
  private final Values values;
  private final Region all;
  private final boolean existed;
  private final boolean wasExact;
  private final boolean fillIsZero;

  /** The top-aligned bits of a cell that was never written, where the fill value is 0. */
  private final long unwritten;

  /** Reads what a write leaves of the old chunk, and adds the new values. */
  ChunkDraft(ChunkFiles files, Overlap overlap, Field written) throws IOException {
    this.files = files;
    this.overlap = overlap;
    Field old = overlap.coversChunk() ? null : files.readValues(overlap.chunk());
    existed = old != null;
    wasExact = existed && files.isExact(overlap.chunk());
    fillIsZero = files.metadata.fill.getFlat(0) == 0;
    unwritten = written.type().isFloatingPoint() ? Long.MIN_VALUE : 0;
    chunk = old != null ? old : Field.allocate(written.type(), overlap.chunkShape());
    values = Values.wrap(chunk.array(Object.class), chunk.type());
    all = Region.dense(values, chunk.shape());
    if (!existed && !fillIsZero && written.shape().size() < chunk.shape().size()) {
      chunk.copyFrom(files.filled(chunk.shape()));
    }
    if (marksUnwritten() && !wasExact) {
      for (Box block :
          new Tiling(
              inside(),
              Shape.of(LongStream.generate(() -> 4).limit(chunk.shape().rank()).toArray()))) {
        if (all.part(block).find(bits -> bits != 0) < 0) {
          replace(block, 0, unwritten);
        }
      }
    }
    chunk.view(overlap.inChunk()).copyFrom(written);
    if (marksUnwritten()) {
      replace(overlap.inChunk(), unwritten, 0);
    }
  }

  /** Turns the marks of cells that were never written into the zeros that they stand for. */
  static void removeMarks(Field chunk) {
    Values values = Values.wrap(chunk.array(Object.class), chunk.type());
    for (int i = 0; i < values.length() && chunk.type().isFloatingPoint(); i++) {
      if (values.get(i) == Long.MIN_VALUE) {
        values.set(i, 0);
      }
    }
  }

  private boolean marksUnwritten() {
    return fillIsZero && files.canBeExact() && (wasExact || !overlap.hasWholeBlocks());
  }

  private void replace(Box box, long bits, long by) {
    Region part = all.part(box);
    long length = box.shape().extent(box.shape().rank() - 1);
    for (long line = 0; line < box.shape().size(); line += length) {
      for (int i = part.indexOf(line), end = i + (int) length; i < end; i++) {
        if (values.get(i) == bits) {
          values.set(i, by);
        }
      }
    }
  }

  /** Returns the part of the chunk that lies in the array. */
  private Box inside() {
    return Box.of(overlap.chunkBox().shape());
  }

  private Box touchedBlocks() {
    return Boxes.enclosingBlocks(overlap.inChunk(), overlap.chunkBox().shape());
  }

  private boolean any(Box box, IntPredicate test) {
    return find(box, test) >= 0;
  }

  /** Returns the index in the chunk of a box's first cell that passes a test, or -1. */
  private int find(Box box, IntPredicate test) {
    Region part = all.part(box);
    long length = box.shape().extent(box.shape().rank() - 1);
    for (long line = 0; line < box.shape().size(); line += length) {
      for (int i = part.indexOf(line), end = i + (int) length; i < end; i++) {
        if (test.test(i)) {
          return i;
        }
      }
    }
    return -1;
  }

  /** Returns whether written cells share a block with ones that seem never to have been written. */
  boolean seemsToMixWithFill() {
    double fill = files.metadata.fill.getFlat(0);
    // Lossy coding has moved the fill value a little.
    return !overlap.hasWholeBlocks()
        && any(touchedBlocks(), i -> Math.abs(values.toDouble(i) - fill) <= Math.abs(fill) / 16);
  }

  /** Writes the chunk; {@code growing} says that later appends will go on where this write ends. */
  void store(boolean growing) throws IOException {
    byte[] stream = null;
    if (!files.canBeExact() || !mustBeExact(growing)) {
      Field padded = padded();
      if (existed && !wasExact && !isChecked() && patch(padded)) {
        return;
      }
      stream = files.encode(padded, files.mode);
    } else {
      requireCodable();
    }
    if (stream == null || (isChecked() && breaksPromises(files.decode(stream)))) {
      stream = files.encode(chunk, Mode.reversible());
    }
    files.write(overlap.chunk(), stream);
  }

  private boolean mustBeExact(boolean growing) {
    long thickness = overlap.chunkBox().shape().extent(0);
    Mask mask = files.refinements.mask();
    return (growing && thickness < chunk.shape().extent(0) && (wasExact || thickness % 4 != 0))
        || (marksUnwritten()
            && any(wasExact ? inside() : touchedBlocks(), i -> values.get(i) == unwritten))
        || (!mask.isEmpty() && any(inside(), i -> mask.contains(values.toDouble(i), chunk.type())));
  }

  /**
   * A value that the mode cannot hold must be refused now, or the write that finishes the chunk
   * would fail.
   */
  private void requireCodable() {
    int at =
        find(
            overlap.inChunk(),
            i ->
                (chunk.type().isFloatingPoint()
                        ? !Double.isFinite(values.toDouble(i))
                        : BlockFormat.outOfRange(values.get(i)) < 0)
                    && !files.refinements.mask().contains(values.toDouble(i), chunk.type()));
    if (at >= 0) {
      throw UncodableValueException.at(
          BlockFormat.of(chunk.type(), 1, Mode.reversible()), values.get(at), chunk.shape(), at);
    }
  }

  /** Returns whether a lossy chunk must be decoded to see if it will do. */
  private boolean isChecked() {
    return files.canBeExact()
        && (files.refinements.checksBlocks(chunk.type())
            || files.refinements.mask().contains(0, chunk.type()));
  }

  private boolean breaksPromises(Field decoded) {
    Values got = Values.wrap(decoded.array(Object.class), decoded.type());
    // Values that were rounded before have used up their tolerance.
    return (existed && files.refinements.strict())
        || any(
            inside(),
            i ->
                files.refinements.mask().contains(got.toDouble(i), got.type())
                    || (got.get(i) != values.get(i)
                        && Math.abs(got.toDouble(i) - values.toDouble(i))
                            >= files.refinements.tolerance()));
  }

  /**
   * Where the array ends inside a block, repeats its last values to the block's end. A fill value
   * there would cost the real values accuracy.
   */
  private Field padded() {
    if (inside().shape().equals(chunk.shape())) {
      return chunk;
    }
    Field padded = Field.allocate(chunk.type(), chunk.shape());
    if (files.holdsFillValue()) {
      padded.copyFrom(files.filled(chunk.shape()));
    }
    padded.view(inside()).copyFrom(chunk.view(inside()));
    Box whole = Box.of(chunk.shape());
    for (int axis = 0; axis < chunk.shape().rank(); axis++) {
      long end = inside().shape().extent(axis);
      for (long i = end; i % 4 != 0 && i < chunk.shape().extent(axis); i++) {
        padded
            .view(Boxes.withRange(whole, axis, i, i + 1))
            .copyFrom(padded.view(Boxes.withRange(whole, axis, end - 1, end)));
      }
    }
    return padded;
  }

  /** Recodes only the blocks that the write touched; returns false if it cannot. */
  private boolean patch(Field padded) throws IOException {
    CompressedArray blocks =
        files.metadata.type.suitsArrays() ? files.readBlocks(overlap.chunk()) : null;
    if (blocks == null || !files.isCodedAsNew(blocks)) {
      return false;
    }
    Box touched = Boxes.enclosingBlocks(overlap.inChunk(), chunk.shape());
    Field dense = Field.allocate(chunk.type(), touched.shape());
    dense.copyFrom(padded.view(touched));
    BoxReader.copy(
        dense, blocks.view(Boxes.withUnitAxesOf(touched, chunk.shape(), blocks.shape())));
    files.writeBlocks(overlap.chunk(), blocks);
    return true;
  }
}
