package io.zfp4j.internal.stream;

import static io.zfp4j.internal.stream.TrailerFormat.allocate;

import io.zfp4j.Mode;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.SourceType;
import io.zfp4j.ZfpFormatException;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Boxes;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The body of a trailer: sections of a tag, a length and contents, in rising order of tag. */
final class TrailerSections {
  private static final int CHECKSUM = 1;
  private static final int DROPPED_AXES = 2;
  private static final int NARROW_TYPE = 3;
  private static final int MISSING = 4;
  private static final int STRICT = 5;
  private static final int PATCHES = 6;
  private static final int INDEX = 7;
  private static final int UNSIGNED_LONGS = 8;
  private static final int MISSING_INTEGERS = 9;
  private static final int SOURCE_TYPE = 128;
  private static final int SOURCE_EXTENTS = 129;
  private static final int MORE_MISSING = 130;
  private static final int PACKING = 131;

  /** Tags from here on do not change the values, so a reader that does not know one skips it. */
  private static final int FIRST_OPTIONAL = 128;

  private static final List<ScalarType> NARROW_TYPES =
      List.of(ScalarType.INT8, ScalarType.UINT8, ScalarType.INT16, ScalarType.UINT16);

  private static final List<SourceType> SOURCE_TYPES =
      List.of(SourceType.FLOAT16, SourceType.UINT32);

  private final StreamHeader header;
  private final ByteSource source;
  private final long start;
  private OptionalInt checksum = OptionalInt.empty();
  private @Nullable Shape originalShape;
  private @Nullable ScalarType narrowType;
  private Mask mask = Mask.NONE;
  private boolean masksIntegers;
  private double scale = 1;
  private double offset;
  private double tolerance = Double.NaN;
  private Trailer.@Nullable Span patches;
  private @Nullable SourceType sourceType;
  private List<Long> sourceExtents = List.of();
  private @Nullable LongBuffer index;

  private TrailerSections(ByteSource source, StreamHeader header, long start) {
    this.source = source;
    this.header = header;
    this.start = start;
  }

  /** Returns the sections up to where the patches' own bytes begin. */
  static byte[] beforePatches(Trailer trailer, int patchBytes) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    trailer.checksum().ifPresent(crc -> put(out, CHECKSUM, allocate(Integer.BYTES).putInt(crc)));
    Shape shape = trailer.originalShape();
    if (shape != null) {
      int unitAxes =
          IntStream.range(0, shape.rank())
              .map(axis -> shape.extent(axis) == 1 ? 1 << axis : 0)
              .sum();
      put(out, DROPPED_AXES, allocate(2).put((byte) shape.rank()).put((byte) unitAxes));
    }
    if (trailer.narrowType() != null) {
      put(out, NARROW_TYPE, allocate(1).put((byte) NARROW_TYPES.indexOf(trailer.narrowType())));
    }
    Refinements refinements = trailer.refinements();
    if (refinements.missing()) {
      put(
          out,
          MISSING,
          allocate(Double.BYTES).putLong(Double.doubleToLongBits(refinements.mask().fill())));
    }
    if (refinements.strict()) {
      put(out, STRICT, allocate(Double.BYTES).putDouble(refinements.tolerance()));
    }
    if (patchBytes > 0) {
      begin(out, PATCHES, patchBytes);
    }
    return out.toByteArray();
  }

  static byte[] afterPatches(Trailer trailer, ScalarType stored) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    LongBuffer index = trailer.index();
    if (index != null) {
      ByteBuffer offsets = allocate(Math.multiplyExact(index.capacity(), Long.BYTES));
      offsets.asLongBuffer().put(index.duplicate());
      put(out, INDEX, offsets);
    }
    SourceType type = trailer.provenance().type();
    if (type == SourceType.UINT64) {
      begin(out, UNSIGNED_LONGS, 0);
    }
    Mask mask = trailer.refinements().mask();
    if (!mask.isEmpty() && !stored.isFloatingPoint()) {
      begin(out, MISSING_INTEGERS, 0);
    }
    if (type != null && type != SourceType.UINT64) {
      put(out, SOURCE_TYPE, allocate(1).put((byte) SOURCE_TYPES.indexOf(type)));
    }
    List<Long> extents = trailer.provenance().extents();
    if (!extents.isEmpty()) {
      ByteBuffer contents = allocate(extents.size() * Long.BYTES);
      extents.forEach(contents::putLong);
      put(out, SOURCE_EXTENTS, contents);
    }
    if (!mask.isSimple()) {
      double[] fills = mask.fills();
      ByteBuffer contents = allocate((2 + fills.length) * Double.BYTES);
      contents.asDoubleBuffer().put(mask.least()).put(mask.greatest()).put(fills);
      put(out, MORE_MISSING, contents);
    }
    Provenance source = trailer.provenance();
    if (source.isPacked()) {
      put(
          out,
          PACKING,
          allocate(2 * Double.BYTES).putDouble(source.scale()).putDouble(source.offset()));
    }
    return out.toByteArray();
  }

  private static void begin(ByteArrayOutputStream out, int tag, int length) {
    out.write(tag);
    out.writeBytes(
        ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN).putInt(length).array());
  }

  @SuppressWarnings("ByteBufferBackingArray") // Every caller passes a whole array.
  private static void put(ByteArrayOutputStream out, int tag, ByteBuffer contents) {
    begin(out, tag, contents.capacity());
    out.writeBytes(contents.array());
  }

  static Trailer read(
      ByteSource source, Trailer.Span body, StreamHeader header, long start, int length) {
    TrailerSections sections = new TrailerSections(source, header, start);
    long end = body.start() + body.length();
    int previous = 0;
    for (long at = body.start(); at < end; ) {
      sections.check(end - at > Integer.BYTES, "a section is cut short");
      ByteBuffer head = source.bytes(at, 1 + Integer.BYTES);
      at += head.remaining();
      int tag = head.get() & 0xFF;
      int size = head.getInt();
      sections.check(
          tag > previous && size >= 0 && size <= end - at, "section " + tag + " is out of place");
      sections.readSection(tag, new Trailer.Span(at, size));
      at += size;
      previous = tag;
    }
    Provenance provenance =
        new Provenance(
            sections.sourceType, sections.sourceExtents, sections.scale, sections.offset);
    sections.check(
        provenance.suits(header.format().type(), header.shape()),
        "its source does not suit the stream");
    Refinements refinements = new Refinements(sections.mask, sections.tolerance, Rounding.TRUNCATE);
    sections.check(
        header.format().type().isFloatingPoint()
            ? !sections.masksIntegers
            : !refinements.strict() && refinements.missing() == sections.masksIntegers,
        "its patches do not suit the stream's type");
    return new Trailer(
        start,
        sections.checksum,
        sections.originalShape,
        sections.narrowType,
        provenance,
        refinements,
        sections.patches,
        sections.index,
        length);
  }

  private void readSection(int tag, Trailer.Span in) {
    switch (tag) {
      case CHECKSUM -> checksum = OptionalInt.of(sized(in, Integer.BYTES).getInt());
      case DROPPED_AXES -> originalShape = restoreAxes(sized(in, 2));
      case NARROW_TYPE -> {
        int code = sized(in, 1).get() & 0xFF;
        check(
            code < NARROW_TYPES.size() && header.format().type() == ScalarType.INT32,
            "its type does not suit the stream");
        narrowType = NARROW_TYPES.get(code);
      }
      case MISSING -> mask = Mask.of(sized(in, Double.BYTES).getDouble());
      case STRICT -> {
        tolerance = sized(in, Double.BYTES).getDouble();
        check(
            tolerance >= 0
                && Double.isFinite(tolerance)
                && suitsBlocks(Mode.fixedAccuracy(tolerance)),
            "its tolerance does not suit the stream");
      }
      case PATCHES -> {
        check(!mask.isEmpty() || !Double.isNaN(tolerance), "it has patches for no reason");
        patches = in;
      }
      case INDEX -> readIndex(in);
      case UNSIGNED_LONGS -> {
        sized(in, 0);
        sourceType = SourceType.UINT64;
      }
      case MISSING_INTEGERS -> {
        sized(in, 0);
        masksIntegers = true;
      }
      case MORE_MISSING -> readMask(in);
      case PACKING -> {
        ByteBuffer numbers = sized(in, 2 * Double.BYTES);
        scale = numbers.getDouble();
        offset = numbers.getDouble();
      }
      case SOURCE_TYPE -> {
        int code = sized(in, 1).get() & 0xFF;
        check(code < SOURCE_TYPES.size() && sourceType == null, "its source's type is unknown");
        sourceType = SOURCE_TYPES.get(code);
      }
      case SOURCE_EXTENTS -> {
        int axes = Math.min(in.length() / Long.BYTES, Provenance.MOST_AXES);
        ByteBuffer extents = sized(in, (long) axes * Long.BYTES);
        sourceExtents = Stream.generate(extents::getLong).limit(axes).toList();
      }
      default -> {
        if (tag < FIRST_OPTIONAL) {
          throw new ZfpFormatException(
              "the trailer has section " + tag + ", which needs a newer zfp4j", start);
        }
      }
    }
  }

  private void readMask(Trailer.Span in) {
    int count = Math.max(0, Math.min(in.length() / Double.BYTES - 2, Mask.MOST_FILLS));
    ByteBuffer numbers = sized(in, (2L + count) * Double.BYTES);
    double least = numbers.getDouble();
    double greatest = numbers.getDouble();
    check(!mask.isEmpty() && least <= greatest, "its valid range is out of place");
    double[] fills = DoubleStream.generate(numbers::getDouble).limit(count).toArray();
    mask = (count == 0 ? mask : Mask.of(fills)).withRange(least, greatest);
  }

  private boolean suitsBlocks(Mode mode) {
    return BlockFormat.of(header.format().type(), header.shape().rank(), mode)
        .equals(header.format());
  }

  private Shape restoreAxes(ByteBuffer in) {
    int rank = in.get();
    int unitAxes = in.get();
    check(rank >= 1 && rank <= 4, "its rank is " + rank);
    Shape stored = header.shape();
    long[] extents = new long[rank];
    for (int axis = 0, next = 0; axis < rank; axis++) {
      extents[axis] =
          (unitAxes >>> axis & 1) != 0 || next == stored.rank() ? 1 : stored.extent(next++);
    }
    Shape shape = Shape.of(extents);
    check(Boxes.withoutUnitAxes(shape).equals(stored), "its axes do not suit the stream");
    return shape;
  }

  private void readIndex(Trailer.Span in) {
    LongBuffer offsets = sized(in, StreamPlan.chunks(header) * Long.BYTES).asLongBuffer();
    check(offsets.get(0) == header.bitLength(), "its index does not start at the first block");
    for (int i = 1; i < offsets.limit(); i++) {
      check(
          offsets.get(i) > offsets.get(i - 1) && offsets.get(i) < start * Byte.SIZE,
          "its index is out of order");
    }
    index = offsets;
  }

  private ByteBuffer sized(Trailer.Span contents, long bytes) {
    check(
        contents.length() == bytes, "a section has " + contents.length() + " bytes, not " + bytes);
    return source.bytes(contents.start(), contents.length());
  }

  private void check(boolean condition, String otherwise) {
    if (!condition) {
      throw TrailerFormat.damaged(otherwise, start);
    }
  }
}
