package io.zfp4j.internal.stream;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.codec.PatchRecord;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;

/**
 * Everything that is decided, and refused if need be, before a stream's first byte is written.
 *
 * @param type the field's own type, which may be narrower than the header's
 * @param shape the field's own shape, which may have more axes than the header's
 */
public record StreamPlan(
    ScalarType type,
    Shape shape,
    StreamHeader header,
    Refinements refinements,
    StreamOptions options) {
  /**
   * A stream is coded in chunks of this many values: the unit of parallel work and of the index.
   */
  private static final int CHUNK_VALUES = 1 << 16;

  public static StreamPlan of(
      ScalarType type, Shape shape, Mode mode, Refinements refinements, StreamOptions options) {
    refinements.mask().requireSuits(type);
    if (!options.provenance().suits(type, shape)) {
      throw new IllegalArgumentException(
          "a field of " + shape + " " + type + " values cannot come from " + options.provenance());
    }
    Shape stored = options.dropUnitAxes() ? Boxes.withoutUnitAxes(shape) : shape;
    boolean wrongWithoutTrailer =
        refinements.needsPatches()
            || options.recordsType(type)
            || options.provenance().changesValues();
    StreamHeader header =
        options.header()
            ? StreamHeader.of(type, stored, mode, wrongWithoutTrailer)
            : StreamHeader.absent(type, stored, mode);
    return new StreamPlan(type, shape, header, refinements, options);
  }

  static int chunkBlocks(BlockFormat format) {
    return CHUNK_VALUES / format.size();
  }

  static long chunks(StreamHeader header) {
    return (Blocks.count(header.shape()) - 1) / chunkBlocks(header.format()) + 1;
  }

  boolean indexed() {
    return options.index() && !header.format().fixedSize();
  }

  boolean narrowed() {
    return options.recordsType(type);
  }

  boolean hasTrailer() {
    return options.checksum()
        || indexed()
        || narrowed()
        || !options.provenance().isNone()
        || refinements.needsPatches()
        || !shape.equals(header.shape());
  }

  long paddedBytes(long bits) {
    return options.paddingBits() == Long.SIZE ? Bits.words(bits) * Long.BYTES : Bits.bytes(bits);
  }

  /**
   * Returns the least that the stream can take, which for a fixed rate without a trailer is its
   * size.
   */
  public long knownBytes() {
    return paddedBytes(header.endBit(header.format().minBits()));
  }

  public long maxBytes() {
    long stream = paddedBytes(header.endBit(header.format().worstCaseBits()));
    if (!hasTrailer()) {
      return stream;
    }
    long records =
        refinements.needsPatches()
            ? Blocks.count(header.shape()) * (PatchRecord.maxBytes(header.format()) + 1)
            : 0;
    long deflateOverhead = records / 1000 + 64;
    return stream
        + TrailerFormat.MAX_FIXED_BYTES
        + (long) options.provenance().extents().size() * Long.BYTES
        + (refinements.mask().isSimple() ? 0L : (Mask.MOST_FILLS + 3) * Double.BYTES)
        + (options.provenance().isPacked() ? 3 * Double.BYTES : 0)
        + records
        + deflateOverhead
        + (indexed() ? chunks(header) * Long.BYTES : 0);
  }
}
