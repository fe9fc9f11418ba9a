package io.zfp4j.zarr;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Field;
import io.zfp4j.Header;
import io.zfp4j.Mode;
import io.zfp4j.Rounding;
import io.zfp4j.Shape;
import io.zfp4j.ZfpCodec;
import io.zfp4j.ZfpFormatException;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.internal.spi.Accessor;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Values;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A store's chunks, each read and written whole: as values, or as an array of its blocks. */
final class ChunkFiles {
  /** Writers of one chunk in this JVM take turns, so that none loses another's values. */
  private static final Object[] LOCKS = Stream.generate(Object::new).limit(256).toArray();

  private static final long MOST_BYTES =
      Math.min(Values.MAX_LENGTH, Runtime.getRuntime().maxMemory() / 2);

  private interface Decoder<T> {
    T decode(ByteBuffer stream) throws IOException;
  }

  final Metadata metadata;

  /** The mode of the chunks that are written. */
  final Mode mode;

  private final Path folder;
  private final Rounding rounding;
  private final DataType type;

  /** The shape that chunks are coded in. Those with a header leave out axes of length 1. */
  private final Shape coded;

  ChunkFiles(Path folder, Metadata metadata, Rounding rounding) throws IOException {
    this.folder = folder;
    this.metadata = metadata;
    this.rounding = rounding;
    type = metadata.type;
    coded = metadata.hasHeaders() ? Boxes.withoutUnitAxes(metadata.chunk) : metadata.chunk;
    if (metadata.chunk.size() * type.held().bytes() > MOST_BYTES) {
      throw new IOException(
          folder + " has chunks of " + metadata.chunk + " values, which need a larger heap");
    }
    Optional<Path> sample =
        metadata.rateIsAmbiguous ? StoreFolder.anyChunk(folder) : Optional.empty();
    mode = sample.isPresent() ? modeOfLength(Files.size(sample.get())) : metadata.mode;
  }

  /**
   * Returns the mode of a chunk of this length. The Rust library zarrs gives a block 64 times the
   * rate at any rank, as if it were 3D, and only the length shows that.
   */
  private Mode modeOfLength(long bytes) {
    if (!metadata.rateIsAmbiguous) {
      return metadata.mode;
    }
    Mode as3D = Mode.fixedRate(metadata.mode.rate() * 64 / BlockFormat.blockSize(coded.rank()));
    return !hasLength(metadata.mode, bytes) && hasLength(as3D, bytes) ? as3D : metadata.mode;
  }

  private boolean hasLength(Mode rate, long bytes) {
    try {
      long bits = Blocks.count(coded) * rate.maxBits(type.coded().widened(), coded.rank());
      return bytes == Bits.bytes(bits) || bytes == Bits.words(bits) * Long.BYTES;
    } catch (IllegalArgumentException e) {
      return false; // No block has so many bits.
    }
  }

  Object lock(long number) {
    return LOCKS[Math.floorMod(file(number).toAbsolutePath().hashCode(), LOCKS.length)];
  }

  private Path file(long number) {
    return metadata.chunkFile(folder, number);
  }

  boolean exists(long number) {
    return Files.exists(file(number));
  }

  /** Returns whether values that were never written can be coded beside others. */
  boolean holdsFillValue() {
    return Double.isFinite(metadata.fill.getFlat(0))
        || BlockFormat.of(type.coded(), coded.rank(), mode).acceptsNonFinite();
  }

  /** Returns a chunk's values, densely and in its whole shape; null if it was never written. */
  @Nullable Field readValues(long number) throws IOException {
    return read(
        number,
        stream -> {
          Shape shape = metadata.hasHeaders() ? shapeInHeader(stream) : coded;
          Field values = Field.allocate(type.coded(), shape);
          codec(modeOfLength(stream.remaining())).decompress(stream, values);
          return reshaped(type.fromCodec(values), metadata.chunk);
        });
  }

  /**
   * Returns a chunk of floats or doubles, shaped as its header says; null if it was never written.
   */
  @Nullable CompressedArray readBlocks(long number) throws IOException {
    return read(
        number,
        stream ->
            metadata.hasHeaders()
                ? CompressedArray.builder(shapeInHeader(stream)).rounding(rounding).load(stream)
                : Accessor.get()
                    .load(stream, type.coded(), coded, modeOfLength(stream.remaining()), rounding));
  }

  private <T> @Nullable T read(long number, Decoder<T> decoder) throws IOException {
    Path file = file(number);
    ByteBuffer stream;
    try {
      if (Files.size(file) > MOST_BYTES) {
        throw new IOException("the chunk " + file + " is damaged, or too large for the heap");
      }
      stream = ByteBuffer.wrap(Files.readAllBytes(file));
    } catch (NoSuchFileException e) {
      if (!Files.isDirectory(folder)) {
        throw new NoSuchFileException(folder.toString());
      }
      return null;
    }
    try {
      T decoded = decoder.decode(stream);
      if (stream.remaining() >= Long.BYTES) {
        throw new IOException(stream.remaining() + " bytes follow its values");
      }
      return decoded;
    } catch (ZfpFormatException | IllegalArgumentException | IOException e) {
      throw new IOException("the chunk " + file + " is damaged: " + e.getMessage(), e);
    }
  }

  /** Old versions of numcodecs flattened each chunk. */
  private Shape shapeInHeader(ByteBuffer stream) throws IOException {
    Header header = Header.read(stream);
    Shape shape = header.shape();
    if (header.type() != type.coded()
        || !(Boxes.differOnlyInUnitAxes(shape, coded) || shape.equals(Shape.of(coded.size())))) {
      throw new IOException(
          "it holds "
              + shape
              + " "
              + header.type()
              + " values, not "
              + metadata.chunk
              + " "
              + type.coded());
    }
    return shape;
  }

  private static Field reshaped(Field dense, Shape shape) {
    return dense.strided(shape, 0, Region.rowMajorStrides(shape));
  }

  private ZfpCodec codec(Mode of) {
    ZfpCodec.Builder builder = ZfpCodec.builder().mode(of).rounding(rounding);
    return (metadata.hasHeaders() ? builder : builder.headerless(type.coded(), coded)).build();
  }

  /** Returns a chunk of zeros that {@link #writeBlocks} takes. */
  CompressedArray zeros() {
    return CompressedArray.builder(coded)
        .scalarType(type.coded())
        .mode(mode)
        .rounding(rounding)
        .build();
  }

  void writeValues(long number, Field dense) throws IOException {
    write(number, codec(mode).compress(reshaped(type.toCodec(dense), coded)));
  }

  void writeBlocks(long number, CompressedArray chunk) throws IOException {
    write(number, BlockAccess.of(chunk).toBytes(metadata.hasHeaders()));
  }

  private void write(long number, byte[] stream) throws IOException {
    if (!Files.isDirectory(folder)) {
      throw new NoSuchFileException(folder.toString());
    }
    Path parent = requireNonNull(file(number).getParent());
    if (!Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    StoreFolder.replaceFile(file(number), stream);
  }

  /** Returns the fill value in every cell of a shape, to be read only. */
  Field filled(Shape shape) {
    return metadata.fill.strided(shape, 0, new int[shape.rank()]);
  }
}
