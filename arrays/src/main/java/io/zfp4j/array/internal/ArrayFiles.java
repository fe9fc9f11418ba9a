package io.zfp4j.array.internal;

import io.zfp4j.Mode;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.ZfpFormatException;
import io.zfp4j.array.internal.store.BlockStore;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.internal.block.BitBuffer;
import io.zfp4j.internal.partition.Partition;
import io.zfp4j.internal.refine.Patches;
import io.zfp4j.internal.refine.Refinements;
import io.zfp4j.internal.stream.ByteSink;
import io.zfp4j.internal.stream.ByteSource;
import io.zfp4j.internal.stream.StreamHeader;
import io.zfp4j.internal.stream.StreamOptions;
import io.zfp4j.internal.stream.StreamPlan;
import io.zfp4j.internal.stream.StreamReader;
import io.zfp4j.internal.stream.StreamWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ConcurrentModificationException;

/** Arrays as zfp streams: their blocks are copied to and from the stream, never recoded. */
public final class ArrayFiles {
  private static final int BLOCKS_AT_ONCE = 256;

  private ArrayFiles() {}

  /** Storage from a stream, with the shape that it had before any axes were dropped. */
  public record Contents(Storage storage, Shape shape) {}

  /**
   * Plans the stream of an array or of a view's copy; a shape that no header holds is refused here.
   */
  public static StreamPlan plan(Bulk array, boolean checksum, boolean index) {
    Storage storage = array.storage();
    boolean dropUnitAxes = array.window().isEntire() && !array.window().isDirect();
    StreamOptions options =
        new StreamOptions(true, Long.SIZE, checksum, index, dropUnitAxes, false);
    return StreamPlan.of(
        storage.type(),
        array.window().shape(),
        Rebuilding.modeOfCopy(array),
        storage.refinements(),
        options);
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

  /** Flushes an array and writes it; returns the stream's length. */
  public static long write(Backing backing, StreamPlan plan, ByteSink sink) {
    long[] length = new long[1];
    backing
        .cache()
        .writing(
            () -> {
              backing.requireCurrent();
              backing.cache().flush();
              Storage storage = backing.storage();
              if (!storage.format().equals(plan.header().format())) {
                throw new ConcurrentModificationException(
                    "the array's mode was changed while it was being saved");
              }
              StreamWriter writer = new StreamWriter(plan, sink, storage.patches());
              BitBuffer bits = new BitBuffer();
              long blocks = Partition.blocks(storage.shape());
              for (long first = 0; first < blocks; ) {
                int count =
                    (int)
                        Math.min(
                            blocks - first, Math.min(BLOCKS_AT_ONCE, writer.blocksLeftInChunk()));
                bits.clear();
                storage.blocks().read(first, count, bits);
                writer.append(bits, count);
                first += count;
              }
              backing.requireCurrent();
              length[0] = writer.finish();
              backing.requireCurrent();
            });
    return length[0];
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
      StreamReader reader = open(source);
      reader.verifyChecksum();
      StreamHeader header = reader.header();
      BlockStore blocks =
          BlockStore.read(reader.bits(), header.format(), Partition.blocks(header.shape()));
      source.leaveAt(reader.finishCompressed(Long.SIZE));
      return contents(reader, blocks, rounding);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  public static Contents contents(StreamReader reader, BlockStore blocks, Rounding rounding) {
    StreamHeader header = reader.header();
    Refinements refinements = reader.trailer().refinements().withRounding(rounding);
    Patches patches = refinements.needsPatches() ? reader.trailer().patches() : new Patches();
    return new Contents(
        new Storage(
            header.format().type(), header.shape(), reader.mode(), refinements, blocks, patches),
        reader.originalShape());
  }
}
