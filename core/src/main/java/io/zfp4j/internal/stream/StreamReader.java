package io.zfp4j.internal.stream;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.ZfpFormatException;
import io.zfp4j.internal.Workers;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.codec.Patches;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.kernel.StoredBound;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads one stream: its blocks in order, or any box of a fixed-rate one. */
public final class StreamReader {
  /** Chunks are decoded in rounds of this many for each thread, to limit the patches in memory. */
  private static final int CHUNKS_IN_ROUND = 4;

  private final ByteSource source;
  private final StreamHeader header;
  private final BlockFormat format;
  private final long blocks;
  private final boolean seekable;
  private final BitReader bits;
  private Trailer trailer = Trailer.NONE;
  private @Nullable PatchReader patchReader;
  private long nextBlock;

  /**
   * Checks the stream's length against its header and, if the source can seek, reads any trailer.
   */
  public StreamReader(ByteSource source, StreamHeader header) {
    this.source = source;
    this.header = header;
    format = header.format();
    blocks = Blocks.count(header.shape());
    seekable = source.size() != ByteSource.UNKNOWN_SIZE;
    bits = new BitReader(source, format.worstCaseBits());
    seek(header.bitLength());
    if (seekable) {
      long least = Bits.bytes(header.endBit(format.minBits()));
      if (source.size() < least) {
        throw new ZfpFormatException(
            "the stream is truncated: "
                + header.shape()
                + " "
                + format.type()
                + " values in "
                + header.mode()
                + " take at least "
                + least
                + " bytes, but there are "
                + source.size(),
            source.size());
      }
      trailer = findTrailer();
    }
  }

  private void seek(long bit) {
    bits.seek(bit, Math.max(0, header.endBit(format.worstCaseBits()) - bit));
  }

  private Trailer findTrailer() {
    Trailer found = TrailerFormat.readFromEnd(source, header);
    if (found.present()) {
      return found;
    }
    if (format.fixedSize()) {
      return trailerAfter(header.endBit(format.maxBits()));
    }
    if (!header.needsTrailer()) {
      return found;
    }
    // Something follows the trailer, or it is damaged. Only the blocks can tell where it starts.
    BlockCodec coder = newCoder(1);
    for (long block = 0; block < blocks; block++) {
      if (!coder.skip(bits.fill(format.worstCaseBits()))) {
        throw bits.exhausted();
      }
    }
    long end = bits.position();
    seek(header.bitLength());
    return trailerAfter(end);
  }

  private Trailer trailerAfter(long endBit) {
    Trailer found = TrailerFormat.readAfter(source, header, endBit);
    if (header.needsTrailer() && !found.changesValues()) {
      throw new ZfpFormatException(
          "the stream's trailer is missing, and its header says that the values are wrong without"
              + " it",
          Bits.bytes(endBit));
    }
    return found;
  }

  public StreamHeader header() {
    return header;
  }

  /** Returns the trailer. One that is not found in advance is known only after {@link #finish}. */
  public Trailer trailer() {
    return trailer;
  }

  public ScalarType originalType() {
    return Objects.requireNonNullElse(trailer.narrowType(), header.declaredType());
  }

  /** Returns the mode, with the exact tolerance if the trailer has it. */
  public Mode mode() {
    Refinements refinements = trailer.refinements();
    return refinements.strict() ? Mode.fixedAccuracy(refinements.tolerance()) : header.mode();
  }

  public Shape originalShape() {
    return Objects.requireNonNullElse(trailer.originalShape(), header.shape());
  }

  /** Returns the blocks' bits, for a caller that keeps them compressed. */
  public BitReader bits() {
    return bits;
  }

  public void requireType(ScalarType type) {
    if (type.widened() != format.type()) {
      throw new ZfpFormatException("the stream holds " + format.type() + " values, not " + type, 4);
    }
  }

  public void requireShape(Shape shape) {
    if (!shape.equals(originalShape()) && !shape.equals(header.shape())) {
      throw new ZfpFormatException(
          "the stream's shape is " + originalShape() + ", not " + shape, 4);
    }
  }

  /** Refuses to decode blocks whose patches cannot be read until afterwards. */
  public void requireTrailerKnown() {
    if (header.needsTrailer() && !seekable) {
      throw trailerOutOfReach(0);
    }
  }

  private static ZfpFormatException trailerOutOfReach(long position) {
    return new ZfpFormatException(
        "the stream's values depend on its trailer, so it must be read from a file or a buffer that"
            + " ends with it",
        position);
  }

  /** Verifies the checksum, if the trailer is known to have one. */
  public void verifyChecksum() {
    if (trailer.checksum().isPresent()) {
      int found = source.checksum(trailer.streamBytes());
      if (found != trailer.checksum().getAsInt()) {
        throw new ZfpFormatException(
            String.format(
                "the stream is damaged: its checksum is %08x, but the trailer says %08x",
                found, trailer.checksum().getAsInt()),
            trailer.streamBytes());
      }
    }
  }

  /** Decodes the next blocks, which are those of a box, into a region of its shape. */
  public void decode(Box box, Region into, Parallelism parallelism) {
    Chunks chunks =
        new Chunks(nextBlock, Blocks.count(box.shape()), StreamPlan.chunkBlocks(format));
    if (patchReader == null) {
      patchReader = new PatchReader(source, header, trailer);
    }
    boolean addressable = seekable && (format.fixedSize() || trailer.index() != null);
    long round =
        trailer.patches() == null ? chunks.count() : (long) CHUNKS_IN_ROUND * parallelism.threads();
    for (long first = 0; first < chunks.count(); first += round) {
      long count = Math.min(round, chunks.count() - first);
      long from = chunks.start(first);
      long to = chunks.end(first + count - 1);
      Patches patches = patchReader.before(nextBlock + to, block -> true);
      if (parallelism.threads() > 1 && count > 1 && addressable) {
        decodeInParallel(box, into, new Round(chunks, first, count, patches), parallelism);
      } else {
        BlockCodec.borrow(
            format,
            Refinements.NONE,
            codec -> codec.decode(header.shape(), box, into, from, to, bits, patches));
      }
    }
    nextBlock += chunks.blocks();
  }

  private record Round(Chunks chunks, long first, long count, Patches patches) {}

  private void decodeInParallel(Box box, Region into, Round round, Parallelism parallelism) {

    Chunks chunks = round.chunks;
    long start = bits.position();
    AtomicLong end = new AtomicLong();
    Workers.run(
        parallelism,
        round.count,
        () -> new BitReader(source, format.worstCaseBits()),
        (own, n) -> {
          long i = round.first + n;
          long from = n == 0 ? start : chunkStart(chunks.first() + chunks.start(i));
          boolean last = n == round.count - 1;
          long to =
              last
                  ? from + (chunks.end(i) - chunks.start(i)) * format.worstCaseBits()
                  : chunkStart(chunks.first() + chunks.end(i));
          own.seek(from, Math.max(0, to - from));
          BlockCodec.borrow(
              format,
              Refinements.NONE,
              codec ->
                  codec.decode(
                      header.shape(),
                      box,
                      into,
                      chunks.start(i),
                      chunks.end(i),
                      own,
                      round.patches));
          if (last) {
            end.set(own.position());
          } else if (own.position() != to) {
            throw new ZfpFormatException(
                "the stream is damaged: its blocks do not match its index", to / Byte.SIZE);
          }
        });
    seek(end.get());
  }

  private long chunkStart(long block) {
    LongBuffer index = trailer.index();
    return index == null
        ? header.bitLength() + block * format.maxBits()
        : index.get((int) (block / StreamPlan.chunkBlocks(format)));
  }

  private BlockCodec newCoder(long blocksAtOnce) {
    return new BlockCodec(format, Refinements.NONE, blocksAtOnce);
  }

  /** Decodes any box of a fixed-rate stream, given in the original shape's coordinates. */
  public void decodePart(Box box, Region into) {
    if (!format.fixedSize()) {
      throw new IllegalArgumentException(
          "only a fixed-rate stream can be decoded in part; this one is " + header.mode());
    }
    requireType(into.values().type());
    box.requireWithin(originalShape());
    if (!box.shape().equals(into.shape())) {
      throw new IllegalArgumentException(
          "the box has shape " + box.shape() + ", but the field has " + into.shape());
    }
    Box stored = Boxes.withUnitAxesOf(box, originalShape(), header.shape());
    Region target = into.withUnitAxesOf(stored.shape());
    newCoder(Blocks.count(Boxes.enclosingBlocks(stored, header.shape()).shape()))
        .decode(
            header.shape(), stored, target, new ScatteredBlocks(source, header), patchesIn(stored));
  }

  /** Unpacks the patches of the blocks that a box touches. */
  public Patches patchesIn(Box box) {
    Shape grid = Blocks.counts(header.shape());
    long[] last = Arrays.stream(Boxes.end(box)).map(end -> end - 1).toArray();
    LongPredicate touched =
        block -> {
          long[] place = grid.indexOf(block);
          return IntStream.range(0, place.length)
              .allMatch(
                  axis -> place[axis] >= box.origin(axis) / 4 && place[axis] <= last[axis] / 4);
        };
    return new PatchReader(source, header, trailer)
        .before(Blocks.number(header.shape(), last) + 1, touched);
  }

  /** Reads all blocks, and returns the most that any value's error can be. */
  public double storedErrorBound() {
    StoredBound bound = new StoredBound(format);
    for (long block = 0; block < blocks && bound.needsBlocks(); block++) {
      if (!bound.add(bits.fill(format.worstCaseBits()))) {
        throw bits.exhausted();
      }
    }
    return bound.largest(trailer.refinements().tolerance());
  }

  /** Checks what follows the decoded blocks, and returns the stream's length in bytes. */
  public long finish(int paddingBits) {
    boolean patched = trailer.changesValues();
    long length = finishCompressed(paddingBits);
    if (trailer.changesValues() && !patched) {
      throw trailerOutOfReach(trailer.streamBytes());
    }
    return length;
  }

  /** As {@link #finish}, for a caller that has not decoded any values yet. */
  public long finishCompressed(int paddingBits) {
    long endBit = bits.position();
    long byteEnd = Bits.bytes(endBit);
    long wordEnd = Bits.words(endBit) * Long.BYTES;
    if (!trailer.present()) {
      trailer = trailerAfter(endBit);
      verifyChecksum();
    }
    if (trailer.present()) {
      if (trailer.streamBytes() != byteEnd && trailer.streamBytes() != wordEnd) {
        throw new ZfpFormatException(
            "the stream is damaged: its blocks do not end where its trailer starts", byteEnd);
      }
      return trailer.streamBytes() + trailer.length();
    }
    int padding = (int) (wordEnd - byteEnd);
    return paddingBits == Long.SIZE
            && source.bytes(byteEnd, padding).equals(ByteBuffer.allocate(padding))
        ? wordEnd
        : byteEnd;
  }
}
