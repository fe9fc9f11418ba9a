package io.zfp4j;

import static java.util.Objects.requireNonNull;

import io.zfp4j.internal.RawSlabs;
import io.zfp4j.internal.codec.Kernels;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.internal.stream.ByteSink;
import io.zfp4j.internal.stream.ByteSource;
import io.zfp4j.internal.stream.Provenance;
import io.zfp4j.internal.stream.StreamHeader;
import io.zfp4j.internal.stream.StreamOptions;
import io.zfp4j.internal.stream.StreamPlan;
import io.zfp4j.internal.stream.StreamReader;
import io.zfp4j.internal.stream.StreamWriter;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A configured zfp compressor and decompressor. Immutable and thread-safe.
 *
 * <p>With the default options the bytes are those of C zfp. Options that must store more put it in
 * a trailer, which other decoders ignore.
 *
 * <p>Compression throws {@link IllegalArgumentException}, naming the cause, for an option that does
 * not suit the field and for a value that a lossy mode cannot hold: NaN, an infinity, or an integer
 * of magnitude 2<sup>width-2</sup> or more. Decompression throws {@link ZfpFormatException} for a
 * stream that is cut short, damaged, too large, or not of the expected type and shape. After
 * either, the destination may be partly written. Channels must be blocking, and are left open. With
 * a parallelism, other threads may use them during the call, one at a time.
 */
public final class ZfpCodec {
  private static final long DEFAULT_MEMORY_LIMIT = 4L << 30;
  private static final long DEFAULT_CHANNEL_LIMIT = 1L << 40;

  private final @Nullable Mode mode;
  private final @Nullable StreamHeader agreed;
  private final StreamOptions options;
  private final Refinements refinements;
  private final Parallelism parallelism;
  private final ByteOrder byteOrder;
  private final OptionalLong maxDecodedBytes;

  private ZfpCodec(Builder builder, @Nullable StreamHeader agreed, Refinements refinements) {
    mode = builder.mode;
    this.agreed = agreed;
    this.refinements = refinements;
    options =
        new StreamOptions(
            agreed == null,
            builder.paddingBits,
            builder.checksum,
            builder.index,
            builder.dropUnitAxes,
            builder.recordNarrowType,
            new Provenance(
                builder.sourceType, builder.sourceExtents, builder.scale, builder.offset));
    parallelism = builder.parallelism;
    byteOrder = builder.byteOrder;
    maxDecodedBytes = builder.maxDecodedBytes;
  }

  /** Returns the codec with this mode and default options. */
  public static ZfpCodec of(Mode mode) {
    return builder().mode(mode).build();
  }

  /** Returns a builder. A codec that only reads streams with a header needs no mode. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a size that no field of this type and shape exceeds when compressed. */
  public long maxCompressedBytes(ScalarType type, Shape shape) {
    return plan(type, shape).maxBytes();
  }

  /** Compresses a field into a new array. */
  public byte[] compress(Field field) {
    StreamPlan plan = plan(field.type(), field.shape());
    ByteSink.Growing sink = new ByteSink.Growing(plan.knownBytes());
    write(plan, field, sink);
    return sink.toByteArray();
  }

  /**
   * Compresses a field into a buffer, moves its position past the stream, and returns the length.
   *
   * @throws IllegalArgumentException if the buffer runs out; its position then stays as it was
   */
  public int compress(Field field, ByteBuffer out) {
    int length =
        (int) write(plan(field.type(), field.shape()), field, ByteSink.of(out.duplicate()));
    out.position(out.position() + length);
    return length;
  }

  /**
   * Compresses raw row-major values a slab at a time, so the field may be larger than the heap, and
   * returns the stream's length. A slab is four planes. If those are very large, a {@link
   * SeekableByteChannel} is read in smaller pieces, and any other through a scratch file.
   *
   * @throws EOFException if the input ends before the shape is full
   */
  public long compress(
      ScalarType type, Shape shape, ReadableByteChannel raw, WritableByteChannel out)
      throws IOException {
    StreamPlan plan = plan(type, shape);
    try (StreamWriter writer = new StreamWriter(plan, ByteSink.of(out))) {
      Kernels.expect(plan.header().format(), shape.size());
      new RawSlabs(type, plan.header().shape(), byteOrder, parallelism)
          .read(raw, (box, slab) -> writer.encode(box, slab, parallelism));
      return writer.finish();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private long write(StreamPlan plan, Field field, ByteSink sink) {
    try (StreamWriter writer = new StreamWriter(plan, sink)) {
      Shape stored = plan.header().shape();
      writer.encode(Box.of(stored), field.region().withUnitAxesOf(stored), parallelism);
      return writer.finish();
    }
  }

  private StreamPlan plan(ScalarType type, Shape shape) {
    if (mode == null) {
      throw new IllegalStateException("this codec has no mode, so it can only decompress");
    }
    if (agreed != null
        && !(agreed.format().type() == type.widened() && agreed.shape().equals(shape))) {
      throw new IllegalArgumentException(
          "this headerless codec is for "
              + agreed.shape()
              + " "
              + agreed.format().type()
              + ", not "
              + shape
              + " "
              + type);
    }
    StreamHeader.requireWritable(type, mode);
    return StreamPlan.of(type, shape, mode, refinements, options);
  }

  /** Describes a stream without decoding it. */
  public StreamInfo info(byte[] stream) {
    return info(ByteBuffer.wrap(stream));
  }

  /** Describes the stream at a buffer's position, which stays where it is. */
  public StreamInfo info(ByteBuffer stream) {
    return new StreamInfo(open(ByteSource.of(stream)));
  }

  /** Describes the stream at a channel's position, which stays where it is. */
  public StreamInfo info(SeekableByteChannel stream) throws IOException {
    return readInPlace(stream, StreamInfo::new);
  }

  /**
   * Returns a proven bound on how far any value of a stream is from its original, found from the
   * bit planes that each block really kept. It holds for either {@link Rounding}, and is typically
   * about ten times the true error. The buffer's position stays.
   *
   * @throws IllegalArgumentException if the stream holds integers
   */
  public double storedErrorBound(ByteBuffer stream) {
    return open(ByteSource.of(stream)).storedErrorBound();
  }

  /** As {@link #storedErrorBound(ByteBuffer)}, for the stream at a channel's position. */
  public double storedErrorBound(SeekableByteChannel stream) throws IOException {
    return readInPlace(stream, StreamReader::storedErrorBound);
  }

  /** Reads from the stream at a channel's position, and then puts the position back. */
  private <T> T readInPlace(SeekableByteChannel stream, Function<StreamReader, T> reading)
      throws IOException {
    long start = stream.position();
    try {
      return reading.apply(open(ByteSource.of(stream)));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } finally {
      stream.position(start);
    }
  }

  /** Decompresses a stream into a new row-major field. */
  public Field decompress(byte[] stream) {
    return decompress(ByteBuffer.wrap(stream));
  }

  /** Decompresses the stream at a buffer's position into a new field, and moves past it. */
  public Field decompress(ByteBuffer stream) {
    StreamReader reader = open(ByteSource.of(stream));
    return read(reader, stream, allocate(reader.originalType(), reader.originalShape()));
  }

  /**
   * Decompresses the stream at a buffer's position into a field of its type and shape, and moves
   * past it. An 8- or 16-bit field takes a stream of 32-bit integers.
   */
  public void decompress(ByteBuffer stream, Field into) {
    StreamReader reader = open(ByteSource.of(stream));
    reader.requireType(into.type());
    reader.requireShape(into.shape());
    read(reader, stream, into);
  }

  Field decompressAs(ScalarType type, byte[] stream) {
    ByteBuffer buffer = ByteBuffer.wrap(stream);
    StreamReader reader = open(ByteSource.of(buffer));
    reader.requireType(type);
    return read(reader, buffer, allocate(type, reader.originalShape()));
  }

  private Field read(StreamReader reader, ByteBuffer stream, Field into) {
    Shape stored = reader.header().shape();
    reader.verifyChecksum();
    reader.decode(Box.of(stored), into.region().withUnitAxesOf(stored), parallelism);
    stream.position(stream.position() + (int) reader.finish(options.paddingBits()));
    return into;
  }

  /**
   * Decompresses to raw row-major values a slab at a time, so the field may be larger than the
   * heap. If slabs are very large and {@code raw} can seek, they are written in pieces, out of
   * order; if it cannot, they go through a scratch file.
   *
   * <p>A {@code stream} that can seek is left just past its end. Any other is read ahead, is
   * decoded by one thread, and cannot hold a stream whose values depend on its trailer.
   */
  public StreamInfo decompress(ReadableByteChannel stream, WritableByteChannel raw)
      throws IOException {
    try {
      ByteSource source = ByteSource.of(stream);
      StreamReader reader = open(source);
      reader.requireTrailerKnown();
      requireWithinLimit(reader.originalType(), reader.header().shape(), DEFAULT_CHANNEL_LIMIT);
      reader.verifyChecksum();
      Kernels.expect(reader.header().format(), reader.header().shape().size());
      new RawSlabs(reader.originalType(), reader.header().shape(), byteOrder, parallelism)
          .write(raw, (box, slab) -> reader.decode(box, slab, parallelism));
      source.leaveAt(reader.finish(options.paddingBits()));
      return new StreamInfo(reader);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /**
   * Decompresses a part of a fixed-rate stream into a field of the box's shape, reading only the
   * blocks that it touches. The buffer's position stays, and a checksum is not verified.
   *
   * @throws IllegalArgumentException if the stream is not fixed-rate, or the field has another
   *     shape
   * @throws IndexOutOfBoundsException if the box reaches outside the stream's shape
   */
  public void decompress(ByteBuffer stream, Box box, Field into) {
    open(ByteSource.of(stream)).decodePart(box, into.region());
  }

  /** As {@link #decompress(ByteBuffer, Box, Field)}, for the stream at a channel's position. */
  public void decompress(SeekableByteChannel stream, Box box, Field into) throws IOException {
    readInPlace(
        stream,
        reader -> {
          reader.decodePart(box, into.region());
          return into;
        });
  }

  private StreamReader open(ByteSource source) {
    return new StreamReader(source, agreed == null ? StreamHeader.read(source) : agreed);
  }

  private Field allocate(ScalarType type, Shape shape) {
    requireWithinLimit(type, shape, DEFAULT_MEMORY_LIMIT);
    return Field.wrap(Region.dense(Values.allocateForStream(type, shape), shape));
  }

  private void requireWithinLimit(ScalarType type, Shape shape, long defaultLimit) {
    long limit = maxDecodedBytes.orElse(defaultLimit);
    if (shape.size() * type.bytes() > limit) {
      throw new ZfpFormatException(
          "the stream decodes to "
              + shape.size() * type.bytes()
              + " bytes, over the limit of "
              + limit
              + "; raise the limit on decoded bytes to allow it",
          0);
    }
  }

  /** Collects a codec's options. Not thread-safe. */
  public static final class Builder {
    private @Nullable Mode mode;
    private @Nullable ScalarType agreedType;
    private @Nullable Shape agreedShape;
    private int paddingBits = Long.SIZE;
    private Parallelism parallelism = Parallelism.serial();
    private ByteOrder byteOrder = ByteOrder.LITTLE_ENDIAN;
    private OptionalLong maxDecodedBytes = OptionalLong.empty();
    private Mask mask = Mask.NONE;
    private boolean strictTolerance;
    private Rounding rounding = Rounding.TRUNCATE;
    private boolean checksum;
    private boolean index;
    private boolean dropUnitAxes;
    private boolean recordNarrowType;
    private @Nullable SourceType sourceType;
    private List<Long> sourceExtents = List.of();
    private double scale = 1;
    private double offset;

    private Builder() {}

    /**
     * Sets the mode.
     *
     * @throws IllegalArgumentException if another mode was already set
     */
    public Builder mode(Mode mode) {
      if (this.mode != null && !this.mode.equals(mode)) {
        throw new IllegalArgumentException("two modes were given: " + this.mode + " and " + mode);
      }
      this.mode = requireNonNull(mode, "mode");
      return this;
    }

    /**
     * Writes and reads streams that have no header, all of this type and shape and in this mode.
     */
    public Builder headerless(ScalarType type, Shape shape) {
      agreedType = requireNonNull(type, "type");
      agreedShape = requireNonNull(shape, "shape");
      return this;
    }

    /**
     * Fills the end of a stream with zeros to a multiple of 64 bits (the default, as in upstream
     * zfp) or of 8 (as in Debian's zfp and in HDF5). Either is read.
     */
    public Builder paddingBits(int bits) {
      if (bits != Byte.SIZE && bits != Long.SIZE) {
        throw new IllegalArgumentException("padding must be 8 or 64 bits, not " + bits);
      }
      paddingBits = bits;
      return this;
    }

    /**
     * Uses more threads to compress, and to decompress fixed-rate or {@linkplain #index indexed}
     * streams.
     */
    public Builder parallelism(Parallelism parallelism) {
      this.parallelism = requireNonNull(parallelism, "parallelism");
      return this;
    }

    /** Sets the order of raw values in channels; little-endian by default. */
    public Builder rawByteOrder(ByteOrder order) {
      byteOrder = requireNonNull(order, "order");
      return this;
    }

    /**
     * Refuses streams that decode to more; by default 4 GiB into a new field, 1 TiB into a channel.
     */
    public Builder maxDecodedBytes(long bytes) {
      if (bytes < 1) {
        throw new IllegalArgumentException("maxDecodedBytes must be positive, not " + bytes);
      }
      maxDecodedBytes = OptionalLong.of(bytes);
      return this;
    }

    /**
     * Treats NaN, the infinities and this value (rounded to the field's type) as missing: they come
     * back exactly and do not harm their neighbours. Pass NaN if there is no fill value. A real
     * floating-point value that is within the error of the fill value can decode to it, so choose
     * one far from the data. A real integer never does.
     */
    public Builder missingValue(double fillValue) {
      return missingValues(fillValue);
    }

    /** As {@link #missingValue}, for up to 64 values. It replaces those that were set before. */
    public Builder missingValues(double... fillValues) {
      mask = mask.withFills(fillValues);
      return this;
    }

    /**
     * Treats all values below {@code min} or above {@code max} as {@linkplain #missingValue
     * missing}. Values in the range stay in it. Either end may be infinite.
     */
    public Builder validRange(double min, double max) {
      mask = mask.withRange(min, max);
      return this;
    }

    /**
     * In fixed-accuracy mode, checks each block and keeps exactly those that would miss the
     * tolerance.
     */
    public Builder strictTolerance(boolean strict) {
      strictTolerance = strict;
      return this;
    }

    /** Sets the rounding of the lossy modes. */
    public Builder rounding(Rounding rounding) {
      this.rounding = requireNonNull(rounding, "rounding");
      return this;
    }

    /** Stores a CRC-32C of the stream, which decompression verifies. */
    public Builder checksum(boolean checksum) {
      this.checksum = checksum;
      return this;
    }

    /**
     * Stores 8 bytes for every 65,536 values of a variable-rate stream, so that it decodes in
     * parallel.
     */
    public Builder index(boolean index) {
      this.index = index;
      return this;
    }

    /**
     * Compresses a field without its axes of length 1, each of which would cost up to four times
     * the space, and records them so that decompression puts them back.
     */
    public Builder dropUnitAxes(boolean drop) {
      dropUnitAxes = drop;
      return this;
    }

    /**
     * Records that a field was of 8- or 16-bit integers, so that decompression returns that type.
     */
    public Builder recordNarrowType(boolean record) {
      recordNarrowType = record;
      return this;
    }

    /** Records that the values had a type that Java lacks, for {@link StreamInfo#sourceType}. */
    public Builder sourceType(SourceType type) {
      sourceType = requireNonNull(type, "type");
      return this;
    }

    /**
     * Records that the values had these extents, for {@link StreamInfo#sourceExtents}. There may be
     * up to 64, whose product is the field's size.
     */
    public Builder sourceExtents(long... extents) {
      sourceExtents = Arrays.stream(extents).boxed().toList();
      return this;
    }

    /**
     * Records that each value stands for itself times {@code scale} plus {@code offset}, for {@link
     * StreamInfo#scaleFactor}. The codec does not apply them.
     */
    public Builder packing(double scale, double offset) {
      if (!Double.isFinite(scale) || !Double.isFinite(offset)) {
        throw new IllegalArgumentException(
            "a scale and an offset must be finite, not " + scale + " and " + offset);
      }
      this.scale = scale;
      this.offset = offset;
      return this;
    }

    /**
     * Returns the codec.
     *
     * @throws IllegalArgumentException if options conflict
     */
    public ZfpCodec build() {
      if (mode == null) {
        if (agreedType != null || strictTolerance) {
          throw new IllegalArgumentException(
              (strictTolerance ? "strictTolerance" : "headerless") + " needs a mode");
        }
        return new ZfpCodec(this, null, Refinements.NONE);
      }
      StreamHeader agreed = null;
      if (agreedType != null && agreedShape != null) {
        if (dropUnitAxes) {
          throw new IllegalArgumentException(
              "dropUnitAxes conflicts with headerless, which fixes the shape");
        }
        agreed = StreamHeader.absent(agreedType, agreedShape, mode);
      }
      return new ZfpCodec(this, agreed, Refinements.of(mode, mask, strictTolerance, rounding));
    }
  }
}
