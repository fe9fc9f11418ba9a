package io.zfp4j.zarr;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.SourceType;
import io.zfp4j.ZfpCodec;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.Snapshots;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.format.Element;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.zarr.internal.FolderStore;
import io.zfp4j.zarr.internal.Groups;
import io.zfp4j.zarr.internal.Json;
import io.zfp4j.zarr.internal.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a new Zarr array. Settings that do not suit each other are an {@link
 * IllegalArgumentException} when the store is created. Not thread-safe.
 *
 * <p>A store appears only when it is whole. It replaces an empty folder, or a Zarr array with no
 * other files in it; anything else at its path is an {@link IOException}, and is left as it is.
 */
public final class ZarrBuilder {
  private static final long USUAL_CHUNK_VALUES = 1 << 18;

  /** Writes a new store's values. */
  @FunctionalInterface
  public interface Contents {
    /** Writes to a store that has no metadata yet, and that is not to be used after this call. */
    void writeTo(ZarrArray draft) throws IOException;
  }

  private long @Nullable [] extents;
  private @Nullable Element element;
  private @Nullable Mode mode;
  private @Nullable Shape chunk;
  private @Nullable Character separator;
  private @Nullable Rounding rounding;
  private ZarrFormat format = ZarrFormat.V2;
  @Nullable Number fillValue;
  private boolean checksum;
  private boolean strictTolerance;
  private Json attributes = Json.pairs();
  private Parallelism parallelism = Parallelism.serial();

  ZarrBuilder() {}

  /**
   * Sets the extents. A first extent of 0 starts a store to append to. With more than four, chunks
   * can extend only along the last three axes.
   */
  public ZarrBuilder extents(long... extents) {
    this.extents = extents.clone();
    return this;
  }

  /** Sets the type; doubles by default. */
  public ZarrBuilder type(ScalarType type) {
    element = Element.of(type);
    return this;
  }

  /** Sets a type that Java lacks. Unsigned values must fit the signed type of their width. */
  public ZarrBuilder type(SourceType type) {
    element = Element.of(type);
    return this;
  }

  /** Sets the mode. */
  public ZarrBuilder mode(Mode mode) {
    this.mode = requireNonNull(mode, "mode");
    return this;
  }

  /**
   * Sets the chunks' shape. By default they are whole blocks and have up to 2<sup>18</sup> values;
   * in a store to append to, they are one snapshot thick.
   */
  public ZarrBuilder chunks(Shape chunk) {
    this.chunk = requireNonNull(chunk, "chunk");
    return this;
  }

  /** Sets the version and the codec; {@link ZarrFormat#V2} by default. */
  public ZarrBuilder format(ZarrFormat format) {
    this.format = requireNonNull(format, "format");
    return this;
  }

  /**
   * Sets the character between the indices in a chunk's file name: by default {@code '.'} in
   * version 2, and {@code '/'} in 3.
   */
  public ZarrBuilder separator(char separator) {
    this.separator = separator;
    return this;
  }

  /**
   * Sets what cells that were never written read as, and what stands for "no data". By default they
   * read as 0, and a version 2 store that is created with all its chunks, or with {@code
   * _ARRAY_DIMENSIONS}, states no fill value: xarray would mask its zeros.
   */
  public ZarrBuilder fillValue(double fillValue) {
    this.fillValue = fillValue;
    return this;
  }

  /** Sets the attributes. */
  public ZarrBuilder attributes(Map<String, ?> attributes) {
    this.attributes = Json.ofMap(attributes);
    return this;
  }

  /** Sets how the returned instance rounds what it recodes. The store does not record it. */
  public ZarrBuilder rounding(Rounding rounding) {
    this.rounding = requireNonNull(rounding, "rounding");
    return this;
  }

  /** Ends each chunk with a CRC-32C, which reading verifies. Only version 3 has that codec. */
  public ZarrBuilder checksum(boolean checksum) {
    this.checksum = checksum;
    return this;
  }

  /**
   * In fixed-accuracy mode, has the returned instance store losslessly each chunk that would miss
   * the tolerance. It needs a format with the {@code zfpy} codec.
   */
  public ZarrBuilder strictTolerance(boolean strict) {
    strictTolerance = strict;
    return this;
  }

  /** Sets the threads that write and read chunks. */
  public ZarrBuilder parallelism(Parallelism parallelism) {
    this.parallelism = requireNonNull(parallelism, "parallelism");
    return this;
  }

  /** Creates a store with no chunks. It needs extents and a mode. */
  public ZarrArray create(Path folder) throws IOException {
    return create(folder, draft -> {});
  }

  /** Creates a store, whose metadata is written after its contents. It needs extents and a mode. */
  public ZarrArray create(Path folder, Contents contents) throws IOException {
    return create(new FolderStore(folder), contents);
  }

  ZarrArray create(Store folder, Contents contents) throws IOException {
    if (extents == null || mode == null) {
      throw new IllegalStateException(
          "a new store needs " + (extents == null ? "extents" : "a mode"));
    }
    return create(
        folder,
        metadata(extents, Objects.requireNonNullElse(element, Element.DOUBLE), mode, fillValue),
        Objects.requireNonNullElse(rounding, Rounding.TRUNCATE),
        contents);
  }

  /** Creates a store of an array's values. What is not set is as the array has it. */
  public ZarrArray save(CompressedArray array, Path folder) throws IOException {
    OptionalDouble missing = BlockAccess.of(array).refinements().missingValue();
    return create(
        new FolderStore(folder),
        metadata(
            Objects.requireNonNullElse(extents, array.shape().extents()),
            Objects.requireNonNullElse(element, Element.of(array.scalarType())),
            Objects.requireNonNullElse(mode, array.mode()),
            fillValue == null && missing.isPresent() && format != ZarrFormat.V3
                ? (Number) missing.getAsDouble()
                : fillValue),
        Objects.requireNonNullElse(rounding, BlockAccess.of(array).refinements().rounding()),
        draft -> draft.write(Box.of(draft.shape()), array));
  }

  /**
   * Creates a store of a tape's snapshots, with their number as the first axis. What is not set is
   * as the tape has it, and its blocks are then copied without recoding. That needs chunks that are
   * coded in the tape's rank, which rules out {@link ZarrFormat#V3} and snapshots with an extent of
   * 1.
   */
  public ZarrArray save(Snapshots tape, Path folder) throws IOException {
    if (tape.shape().rank() > 3) {
      throw new IllegalArgumentException(
          "a store has up to four axes, so a tape of " + tape.shape() + " does not fit");
    }
    long[] stacked =
        LongStream.concat(LongStream.of(0), Arrays.stream(tape.shape().extents())).toArray();
    CompressedArray snapshot =
        CompressedArray.builder(tape.shape())
            .scalarType(tape.scalarType())
            .mode(tape.mode())
            .build();
    return create(
        new FolderStore(folder),
        metadata(
            stacked,
            Objects.requireNonNullElse(element, Element.of(tape.scalarType())),
            Objects.requireNonNullElse(mode, tape.mode()),
            fillValue),
        Objects.requireNonNullElse(rounding, Rounding.TRUNCATE),
        draft -> {
          for (int number = 0; number < tape.size(); number++) {
            tape.read(number, snapshot);
            draft.append(snapshot);
          }
        });
  }

  private ZarrArray create(Store folder, Metadata metadata, Rounding how, Contents contents)
      throws IOException {
    Refinements settings = Refinements.of(metadata.mode, Mask.NONE, strictTolerance, how);
    if ((checksum && format == ZarrFormat.V2) || (strictTolerance && format == ZarrFormat.V3)) {
      throw new IllegalArgumentException(
          format == ZarrFormat.V2
              ? "a checksum needs Zarr version 3"
              : "a strict tolerance needs the zfpy codec, whose chunks can be lossless");
    }
    boolean mayDropFill = fillValue == null && format == ZarrFormat.V2;
    Metadata[] published = {metadata};
    folder.replace(
        place -> {
          ZarrArray draft = new ZarrArray(place, metadata, settings, true);
          draft.setParallelism(parallelism);
          draft.fill(attributes, mayDropFill, contents);
          published[0] = draft.publish();
        });
    Groups.refresh(folder);
    ZarrArray array = new ZarrArray(folder, published[0], settings, false);
    array.setParallelism(parallelism);
    return array;
  }

  private Metadata metadata(long[] shape, Element kind, Mode how, @Nullable Number fill) {
    DataType type = new DataType(kind);
    int beyond = shape.length > 4 ? shape.length - 3 : 0;
    Shape cell =
        chunk != null ? chunk : usualChunk(Arrays.copyOfRange(shape, beyond, shape.length));
    long[] sides =
        shape.length == 0 && cell.size() == 1
            ? shape
            : LongStream.concat(
                    LongStream.generate(() -> 1)
                        .limit(beyond == 0 ? 0 : shape.length - cell.rank()),
                    Arrays.stream(cell.extents()))
                .toArray();
    if (beyond > 0 && format == ZarrFormat.V3) {
      throw new IllegalArgumentException(
          "the zfp codec of Zarr version 3 has at most 4 axes, not " + shape.length);
    }
    Shape coded = format == ZarrFormat.V3 ? cell : Boxes.withoutUnitAxes(cell);
    ScalarType stored = type.coded().widened();
    BlockFormat.requireBitsForValues(stored, coded.rank(), how);
    // These refuse a mode that does not suit the type, and a chunk that no header can describe.
    ZfpCodec.Builder codec = ZfpCodec.builder().mode(how);
    long unused =
        (format == ZarrFormat.V3 ? codec.headerless(stored, coded) : codec)
            .build()
            .maxCompressedBytes(stored, coded);
    String keys =
        String.valueOf(Objects.requireNonNullElse(separator, format == ZarrFormat.V2 ? '.' : '/'));
    Json json =
        Json.pairs("zarr_format", format == ZarrFormat.V2 ? 2 : 3)
            .with("shape", shape)
            .with("fill_value", type.spell(fill == null ? 0 : fill));
    if (format == ZarrFormat.V2) {
      return new Metadata(
          json.with("chunks", sides)
              .with("dtype", type.v2Name())
              .with("order", "C")
              .with("filters", null)
              .with("dimension_separator", keys)
              .with("compressor", CodecSettings.toZfpy(how).with("id", "zfpy")));
    }
    Json chunkCodec =
        format == ZarrFormat.V3
            ? named("zfp", CodecSettings.toZfp(how, stored, coded.rank()))
            : named("numcodecs.zfpy", CodecSettings.toZfpy(how));
    return new Metadata(
        json.with("node_type", "array")
            .with("data_type", type.v3Name())
            .with("chunk_grid", named("regular", Json.pairs("chunk_shape", sides)))
            .with("chunk_key_encoding", named("default", Json.pairs("separator", keys)))
            .with(
                "codecs",
                checksum
                    ? List.of(chunkCodec.toMap(), Map.of("name", "crc32c"))
                    : List.of(chunkCodec.toMap())));
  }

  private static Json named(String name, Json configuration) {
    return Json.pairs("name", name, "configuration", configuration);
  }

  private static Shape usualChunk(long[] extents) {
    if (extents.length == 1 && extents[0] == 0) {
      return Shape.of(1 << 12);
    }
    long[] sides = Arrays.stream(extents).map(extent -> extent == 0 ? 1 : extent).toArray();
    return Tiling.evenTile(
        Shape.of(sides.length == 0 ? new long[] {1} : sides), USUAL_CHUNK_VALUES, 4);
  }
}
