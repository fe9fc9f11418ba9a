package io.zfp4j.zarr;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonNull;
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
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.format.Element;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private double fillValue;
  private Map<String, ?> attributes = Map.of();
  private Parallelism parallelism = Parallelism.serial();

  ZarrBuilder() {}

  /** Sets up to four extents. A first extent of 0 starts a store to append to. */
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

  /** Sets what chunks that were never written read as; 0 by default. */
  public ZarrBuilder fillValue(double fillValue) {
    this.fillValue = fillValue;
    return this;
  }

  /** Sets the attributes. */
  public ZarrBuilder attributes(Map<String, ?> attributes) {
    this.attributes = Json.ofMap(attributes).toMap();
    return this;
  }

  /** Sets how the returned instance rounds what it recodes. The store does not record it. */
  public ZarrBuilder rounding(Rounding rounding) {
    this.rounding = requireNonNull(rounding, "rounding");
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
    if (extents == null || mode == null) {
      throw new IllegalStateException(
          "a new store needs " + (extents == null ? "extents" : "a mode"));
    }
    return create(
        folder,
        metadata(extents, Objects.requireNonNullElse(element, Element.DOUBLE), mode),
        Objects.requireNonNullElse(rounding, Rounding.TRUNCATE),
        contents);
  }

  /** Creates a store of an array's values. What is not set is as the array has it. */
  public ZarrArray save(CompressedArray array, Path folder) throws IOException {
    return create(
        folder,
        metadata(
            Objects.requireNonNullElse(extents, array.shape().extents()),
            Objects.requireNonNullElse(element, Element.of(array.scalarType())),
            Objects.requireNonNullElse(mode, array.mode())),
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
        folder,
        metadata(
            stacked,
            Objects.requireNonNullElse(element, Element.of(tape.scalarType())),
            Objects.requireNonNullElse(mode, tape.mode())),
        Objects.requireNonNullElse(rounding, Rounding.TRUNCATE),
        draft -> {
          for (int number = 0; number < tape.size(); number++) {
            tape.read(number, snapshot);
            draft.append(snapshot);
          }
        });
  }

  private ZarrArray create(Path folder, Metadata metadata, Rounding how, Contents contents)
      throws IOException {
    Metadata[] published = {metadata};
    StoreFolder.replace(
        folder,
        place -> {
          ZarrArray draft = new ZarrArray(place, metadata, how, true);
          draft.setParallelism(parallelism);
          if (!attributes.isEmpty()) {
            draft.setAttributes(attributes);
          }
          contents.writeTo(draft);
          published[0] = draft.publish();
        });
    ZarrArray array = new ZarrArray(folder, published[0], how, false);
    array.setParallelism(parallelism);
    return array;
  }

  private Metadata metadata(long[] shape, Element kind, Mode how) {
    DataType type = new DataType(kind);
    Shape cell = chunk != null ? chunk : usualChunk(shape);
    long[] sides = shape.length == 0 && cell.size() == 1 ? shape : cell.extents();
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
            .with("fill_value", type.spell(fillValue));
    if (format == ZarrFormat.V2) {
      return new Metadata(
          json.with("chunks", sides)
              .with("dtype", type.v2Name())
              .with("order", "C")
              .with("filters", JsonNull.INSTANCE)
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
            .with("codecs", List.of(chunkCodec.object())));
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
