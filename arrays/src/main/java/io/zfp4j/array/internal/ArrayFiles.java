package io.zfp4j.array.internal;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.ZfpFormatException;
import io.zfp4j.array.internal.spi.Lease;
import io.zfp4j.array.internal.spi.Use;
import io.zfp4j.array.internal.store.BlockStore;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.internal.AtomicFile;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.codec.Patches;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.internal.stream.ByteSink;
import io.zfp4j.internal.stream.ByteSource;
import io.zfp4j.internal.stream.Provenance;
import io.zfp4j.internal.stream.StreamHeader;
import io.zfp4j.internal.stream.StreamOptions;
import io.zfp4j.internal.stream.StreamPlan;
import io.zfp4j.internal.stream.StreamReader;
import io.zfp4j.internal.stream.StreamWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ConcurrentModificationException;
import java.util.stream.LongStream;

/** Arrays as zfp streams: their blocks are copied to and from the stream, never recoded. */
public final class ArrayFiles {
  private static final int BLOCKS_AT_ONCE = 256;

  private ArrayFiles() {}

  /** Storage from a stream, with the shape that it had before any axes were dropped. */
  public record Contents(Storage storage, Shape shape) {}

  /**
   * Plans the stream of an array or of a view's copy; a shape that no header holds is refused here.
   */
  public static StreamPlan plan(View array, boolean checksum, boolean index) {
    Storage storage = array.storage();
    boolean dropUnitAxes = array.isEntire() && !array.hasStoredAxes();
    StreamOptions options =
        new StreamOptions(true, Long.SIZE, checksum, index, dropUnitAxes, false, Provenance.NONE);
    return StreamPlan.of(
        storage.type(), array.shape(), Recoding.modeOfCopy(array), storage.refinements(), options);
  }

  /** Refuses what {@code zfp::array} would refuse or, worse, misread. */
  public static void requireReadableByCpp(StreamPlan plan) {
    StreamHeader header = plan.header();
    String problem = null;
    if (header.mode().kind() != Mode.Kind.FIXED_RATE) {
      problem = "it reads only fixed-rate arrays, and this one is " + header.mode();
    } else if (plan.refinements().needsPatches()) {
      problem = "it knows nothing of missing values";
    } else if (header.bitLength() != StreamHeader.SHORT_BITS) {
      problem = "it refuses the long header that more than 2048 bits a block need";
    } else if (header.format().maxBits() % Long.SIZE != 0) {
      problem =
          "it misreads blocks of "
              + header.format().maxBits()
              + " bits, which are not whole 64-bit words; use a word-aligned rate";
    }
    if (problem != null) {
      throw new IllegalArgumentException("zfp::array cannot read this array: " + problem);
    }
  }

  /** Replaces a file atomically. */
  public static void save(View array, StreamPlan plan, Path file) throws IOException {
    Path mapped = array.storage().file();
    if (mapped != null
        && Files.exists(file)
        && Files.exists(mapped)
        && Files.isSameFile(mapped, file)) {
      throw new IllegalArgumentException(
          "this array is mapped from "
              + file
              + "; replacing that file would lose later writes, so use force()");
    }
    try (AtomicFile replacement = new AtomicFile(file)) {
      save(array, plan, replacement.channel());
      replacement.commit();
    }
  }

  public static void save(View array, StreamPlan plan, WritableByteChannel channel)
      throws IOException {
    try {
      save(array, plan, ByteSink.of(channel));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Flushes an array unless it is read-only, and streams it; returns the stream's length. */
  public static long save(View array, StreamPlan plan, ByteSink sink) {
    ArrayState state = array.state();
    try (Lease lease = state.claim(array.isReadOnly() ? Use.PEEK : Use.WRITE)) {
      state.locked(false, state::requireCurrent);
      if (!array.isReadOnly()) {
        state.flush();
      }
      try (StreamWriter writer = new StreamWriter(plan, sink)) {
        if (array.isEntire()) {
          copyBlocks(array, plan, writer);
        } else {
          recode(array, plan, writer);
        }
        state.requireCurrent();
        long length = writer.finish();
        state.requireCurrent();
        return length;
      }
    }
  }

  static byte[] toBytes(View array, boolean header) {
    StreamOptions options =
        new StreamOptions(header, Long.SIZE, false, false, false, false, Provenance.NONE);
    StreamPlan plan =
        StreamPlan.of(
            array.storage().type(),
            array.shape(),
            Recoding.modeOfCopy(array),
            array.refinements(),
            options);
    ByteSink.Growing sink = new ByteSink.Growing(plan.knownBytes());
    save(array, plan, sink);
    return sink.toByteArray();
  }

  private static void copyBlocks(View array, StreamPlan plan, StreamWriter writer) {
    Storage storage = array.storage();
    if (!storage.format().equals(plan.header().format())) {
      throw new ConcurrentModificationException(
          "the array's mode was changed while it was being saved");
    }
    View all = View.entire(array.state(), storage.shape());
    Patches patches = array.isReadOnly() ? storage.patches().copy() : storage.patches();

    for (Box tile : Tiling.of(all.stored(), BlockCodec.TILE_VALUES)) {
      long first = Blocks.number(storage.shape(), Boxes.origin(tile));
      long count = Blocks.count(tile.shape());
      if (!array.state().hasPendingWrites(tile)) {
        append(storage, first, count, writer);
        continue;
      }
      // A read-only view must not flush, so a copy of the tile is flushed in its place.
      View copy = all.view(tile).draft();
      copy.state().flush();
      append(copy.storage(), 0, count, writer);
      LongStream.range(0, count)
          .forEach(i -> patches.put(first + i, copy.storage().patches().get(i)));
    }
    writer.append(patches);
  }

  private static void append(Storage storage, long first, long blocks, StreamWriter writer) {
    BitBuffer bits = new BitBuffer();
    for (long done = 0; done < blocks; ) {
      int count =
          (int) Math.min(blocks - done, Math.min(BLOCKS_AT_ONCE, writer.blocksLeftInChunk()));
      bits.clear();
      storage.blocks().read(first + done, count, bits);
      writer.append(bits, count);
      done += count;
    }
  }

  /** A view's blocks lie differently from its array's. */
  private static void recode(View view, StreamPlan plan, StreamWriter writer) {
    double[] values = new double[(int) Math.min(BlockCodec.TILE_VALUES, view.shape().size())];
    for (Box tile : Tiling.of(Box.of(view.shape()), BlockCodec.TILE_VALUES)) {
      view.read(tile, values, null);
      writer.encode(
          tile, Region.dense(Values.of(values, plan.type()), tile.shape()), Parallelism.serial());
    }
  }

  /** Opens a stream of floats or doubles. */
  public static StreamReader open(ByteSource source) {
    StreamReader reader = new StreamReader(source, StreamHeader.read(source));
    ScalarType type = reader.header().format().type();
    if (!type.isFloatingPoint()) {
      throw new ZfpFormatException(
          "the stream holds " + type + " values, but an array holds floats or doubles", 4);
    }
    return reader;
  }

  /** Reads a stream's blocks into memory, verifies any checksum, and leaves the source after it. */
  public static Contents read(ByteSource source, Rounding rounding) throws IOException {
    try {
      return read(source, open(source), rounding);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** As the other {@code read}, for a stream that is already open. */
  public static Contents read(ByteSource source, StreamReader reader, Rounding rounding)
      throws IOException {
    try {
      reader.verifyChecksum();
      StreamHeader header = reader.header();
      BlockStore blocks =
          BlockStore.read(reader.bits(), header.format(), Blocks.count(header.shape()));
      long length = reader.finishCompressed(Long.SIZE);
      Contents contents = contents(reader, blocks, rounding);
      source.leaveAt(length);
      return contents;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  public static Contents contents(StreamReader reader, BlockStore blocks, Rounding rounding) {
    StreamHeader header = reader.header();
    Refinements refinements = reader.trailer().refinements().withRounding(rounding);
    Patches patches = reader.patchesIn(Box.of(header.shape()));
    return new Contents(
        new Storage(
            header.format().type(), header.shape(), reader.mode(), refinements, blocks, patches),
        reader.originalShape());
  }
}
