package io.zfp4j.zarr;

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
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.zarr.internal.ArrayDocument;
import io.zfp4j.zarr.internal.ChunkReader;
import io.zfp4j.zarr.internal.Packers;
import io.zfp4j.zarr.internal.Store;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A store's chunks, each read and written whole: as values, or as an array of its blocks. */
final class ChunkFiles {
  /** Writers of one chunk in this JVM take turns, so that none loses another's values. */
  private static final Object[] LOCKS = Stream.generate(Object::new).limit(256).toArray();

  private static final int LONGEST_HEADER = 19;

  private interface Decoder<T> {
    T decode(ByteBuffer stream) throws IOException;
  }

  final Metadata metadata;

  /** The mode of the chunks that are written. */
  final Mode mode;

  /** The mask that the attributes declare, a strict tolerance, and the rounding. */
  final Refinements refinements;

  private final Store folder;
  private final ChunkReader reader;
  private final AtomicBoolean warned = new AtomicBoolean();
  private final Rounding rounding;
  private final DataType type;

  /** The shape that chunks are coded in. Those with a header leave out axes of length 1. */
  private final Shape coded;

  ChunkFiles(Store folder, Metadata metadata, Refinements refinements) throws IOException {
    this.folder = folder;
    this.metadata = metadata;
    this.refinements = refinements;
    rounding = refinements.rounding();
    reader = new ChunkReader(folder, metadata.document);
    type = metadata.type;
    coded = metadata.hasHeaders() ? Boxes.withoutUnitAxes(metadata.chunk) : metadata.chunk;
    if (metadata.chunk.size() * type.held().bytes() > ChunkReader.MOST_BYTES) {
      throw new IOException(
          folder + " has chunks of " + metadata.chunk + " values, which need a larger heap");
    }
    long sample = metadata.rateIsAmbiguous ? lengthOfAnyChunk() : -1;
    mode = sample < 0 ? metadata.mode : modeOfLength(sample);
  }

  private long lengthOfAnyChunk() throws IOException {
    if (metadata.document.codecs.isBare()) {
      return lengthOfAnyChunk(folder, 0);
    }
    byte[] first = metadata.isEmpty() ? null : bytes(0);
    return first == null ? -1 : first.length;
  }

  private long lengthOfAnyChunk(Store inside, int depth) throws IOException {
    for (String name : inside.list()) {
      if (ArrayDocument.isOwnName(name)
          && name.matches("[c\\d].*")
          && depth <= metadata.extents().length) {
        long length =
            inside.has(name)
                ? inside.length(name)
                : lengthOfAnyChunk(inside.child(name), depth + 1);
        if (length >= 0) {
          return length;
        }
      }
    }
    return -1;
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
    return LOCKS[Math.floorMod(key(number).hashCode(), LOCKS.length)];
  }

  private String key(long number) {
    return metadata.document.key(metadata.document.place(number));
  }

  boolean exists(long number) throws IOException {
    return metadata.document.codecs.shardIndex() == null
        ? folder.has(key(number))
        : bytes(number) != null;
  }

  /** A store without a fill value was written whole, so a chunk that it lacks was probably lost. */
  void warnOfAbsent(long number) {
    if (!metadata.document.json.has("fill_value") && !warned.getAndSet(true)) {
      System.getLogger(ZarrArray.class.getName())
          .log(
              System.Logger.Level.WARNING,
              "the chunk "
                  + folder.child(key(number))
                  + " is not there, and the store has no fill value; it is read as zeros");
    }
  }

  boolean isLossy() {
    return !BlockFormat.of(type.coded(), coded.rank(), mode).lossless();
  }

  /**
   * Returns whether a chunk of this lossy store can be lossless instead, as its own header then
   * says.
   */
  boolean canBeExact() {
    return metadata.hasHeaders() && isLossy();
  }

  boolean isExact(long number) throws IOException {
    if (!canBeExact() || !metadata.document.codecs.isBare()) {
      return canBeExact() && Objects.equals(read(number, stream -> isExact(skipped(stream))), true);
    }
    try (InputStream in = folder.open(key(number))) {
      return in != null && isExact(ByteBuffer.wrap(in.readNBytes(LONGEST_HEADER)));
    } catch (ZfpFormatException e) {
      throw reader.damaged(metadata.document.place(number), e);
    }
  }

  private boolean isExact(ByteBuffer stream) {
    return canBeExact() && Header.read(stream).mode().kind() == Mode.Kind.REVERSIBLE;
  }

  /** Returns a stream as it is now, and moves to its end. */
  private static ByteBuffer skipped(ByteBuffer stream) {
    ByteBuffer whole = stream.duplicate();
    stream.position(stream.limit());
    return whole;
  }

  /** Returns whether the mode can code the fill value. */
  boolean holdsFillValue() {
    double fill = Math.abs(metadata.fill.getFlat(0));
    BlockFormat format = BlockFormat.of(type.coded(), coded.rank(), mode);
    return format.limitsIntegers(type.coded())
        ? fill < Math.scalb(1.0, format.width() - 2)
        : Double.isFinite(fill) || format.acceptsNonFinite();
  }

  /** Returns a chunk's values, densely and in its whole shape; null if it was never written. */
  @Nullable Field readValues(long number) throws IOException {
    return read(number, this::decode);
  }

  private Field decode(ByteBuffer stream) throws IOException {
    Shape shape = metadata.hasHeaders() ? shapeInHeader(stream) : coded;
    Field values = Field.allocate(type.coded(), shape);
    codec(modeOfLength(stream.remaining())).decompress(stream, values);
    return reshaped(type.fromCodec(values), metadata.chunk);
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

  private byte @Nullable [] bytes(long number) throws IOException {
    long most =
        Blocks.count(coded)
            * Bits.bytes(
                BlockFormat.of(type.coded(), coded.rank(), Mode.reversible()).worstCaseBits() * 4L);
    return reader.read(metadata.document.place(number), most);
  }

  private <T> @Nullable T read(long number, Decoder<T> decoder) throws IOException {
    byte[] bytes = bytes(number);
    if (bytes == null) {
      return null;
    }
    ByteBuffer stream = ByteBuffer.wrap(bytes);
    try {
      T decoded = decoder.decode(stream);
      if (stream.remaining() >= Long.BYTES) {
        throw new IOException(stream.remaining() + " bytes follow its values");
      }
      return decoded;
    } catch (ZfpFormatException | IllegalArgumentException | IOException e) {
      throw reader.damaged(metadata.document.place(number), e);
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

  /**
   * Returns whether a chunk that was read has the mode and the shape of one that would be written.
   */
  boolean isCodedAsNew(CompressedArray chunk) {
    return Boxes.differOnlyInUnitAxes(chunk.shape(), coded)
        && BlockFormat.of(type.coded(), chunk.shape().rank(), chunk.mode())
            .equals(BlockFormat.of(type.coded(), chunk.shape().rank(), mode));
  }

  byte[] encode(Field dense, Mode how) {
    return codec(how).compress(reshaped(type.toCodec(dense), coded));
  }

  Field decode(byte[] stream) throws IOException {
    return decode(ByteBuffer.wrap(stream));
  }

  void writeBlocks(long number, CompressedArray chunk) throws IOException {
    write(number, BlockAccess.of(chunk).toBytes(metadata.hasHeaders()));
  }

  void requireWritable() throws IOException {
    if (!metadata.document.codecs.isWritable()) {
      throw new IOException(
          folder
              + " can only be read, because its codecs are ["
              + metadata.document.codecs
              + "] or it has extensions; write a new store");
    }
  }

  void write(long number, byte[] stream) throws IOException {
    byte[] bytes = stream;
    for (int i = 0; i < metadata.document.codecs.packers().size(); i++) {
      bytes = Packers.withChecksum(bytes);
    }
    folder.write(key(number), bytes);
  }

  /**
   * Writes zeros for each chunk that was never written. With a tolerance, those take one bit a
   * block.
   */
  void writeAbsentAsZeros() throws IOException {
    byte[] zeros =
        encode(
            Field.allocate(type.held(), metadata.chunk),
            type.held().isFloatingPoint() && isLossy() ? Mode.fixedAccuracy(1) : mode);
    for (long number = 0; number < metadata.chunks().count(); number++) {
      synchronized (lock(number)) {
        if (!exists(number)) {
          write(number, zeros);
        }
      }
    }
  }

  @Override
  public String toString() {
    return folder.toString();
  }

  /** Returns the fill value in every cell of a shape, to be read only. */
  Field filled(Shape shape) {
    return metadata.fill.strided(shape, 0, new int[shape.rank()]);
  }
}
