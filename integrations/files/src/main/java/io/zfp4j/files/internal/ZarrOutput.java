package io.zfp4j.files.internal;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.internal.ChannelIo;
import io.zfp4j.internal.PieceStream;
import io.zfp4j.internal.Workers;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.format.Element;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.zarr.ZarrArray;
import io.zfp4j.zarr.ZarrBuilder;
import io.zfp4j.zarr.internal.ArrayDocument;
import io.zfp4j.zarr.internal.Meaning;
import io.zfp4j.zarr.internal.ZarrAccess;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Streams row-major values into a Zarr array, a layer of chunks at a time. */
public final class ZarrOutput {
  private ZarrOutput() {}

  /** Gives a new store a field's extents, type, fill value and attributes. */
  public static ZarrBuilder describing(
      FieldInput field, @Nullable Number fill, List<String> dimensions) {
    Meaning meaning = field.meaning();
    Element element = meaning.element();
    ZarrBuilder builder =
        ZarrArray.builder()
            .extents(field.layout().extents().stream().mapToLong(Long::longValue).toArray())
            .type(element.heldAs());
    element.sourceType().ifPresent(builder::type);
    Map<String, Object> attributes =
        new LinkedHashMap<>(field.variable().map(StoredVariable::attributes).orElse(Map.of()));
    if (field.isUnpacked()) {
      attributes.keySet().removeAll(Meaning.OF_STORED_VALUES);
    } else if (attributes.remove(Meaning.UNSIGNED) != null) {
      // The store has the right sign, so these must be said anew.
      attributes
          .keySet()
          .removeAll(List.of(Meaning.MISSING, "valid_range", "valid_min", "valid_max"));
      if (Double.isFinite(meaning.mask().least())) {
        attributes.put("valid_min", (long) meaning.mask().least());
      }
      if (Double.isFinite(meaning.mask().greatest())) {
        attributes.put("valid_max", (long) meaning.mask().greatest());
      }
    }
    attributes.remove(Meaning.FILL);
    // The store must declare all that is masked, or writing would not keep it.
    Mask declared =
        Meaning.of(
                element,
                attributes,
                fill,
                fill == null && !dimensions.isEmpty() && element.heldAs().isFloatingPoint())
            .mask();
    double[] fills = meaning.mask().fills();
    if (!declared.covers(meaning.mask(), element.heldAs())) {
      attributes.put(
          Meaning.MISSING,
          AttributeValues.oneOrMany(
              Arrays.stream(fills)
                  .filter(value -> fill == null || value != Meaning.held(element, fill))
                  .mapToObj(
                      value ->
                          element.heldAs().isFloatingPoint()
                              ? (Number) value
                              : (Number) (long) value)
                  .toList()));
    }
    if (fill != null) {
      ZarrAccess.get().setFill(builder, fill);
    }
    return builder.attributes(asJson(attributes, dimensions.isEmpty() ? null : dimensions));
  }

  /**
   * Adds the names of the axes. Floats become doubles, whose digits any reader takes for the same
   * number.
   */
  public static Map<String, Object> asJson(
      Map<String, Object> attributes, @Nullable List<String> dimensions) {
    Map<String, Object> json = new LinkedHashMap<>(attributes);
    json.replaceAll(
        (name, value) ->
            value instanceof Float number
                ? (Object) number.doubleValue()
                : value instanceof List<?> list
                    ? list.stream()
                        .map(
                            each ->
                                each instanceof Float number ? (Object) number.doubleValue() : each)
                        .toList()
                    : value);
    if (dimensions != null) {
      json.put(ArrayDocument.DIMENSIONS, dimensions);
    }
    return json;
  }

  /**
   * Writes what {@link FieldInput#open} gave.
   *
   * @param errors if not null, each chunk is read back, and this takes its largest error; from any
   *     thread
   */
  public static void write(
      ReadableByteChannel values,
      ByteOrder order,
      ZarrArray store,
      Parallelism parallelism,
      @Nullable DoubleConsumer errors)
      throws IOException {
    Shape shape = store.shape();
    Tiling chunks = new Tiling(Box.of(shape), store.chunkShape());
    long planes = store.chunkShape().extent(0);
    long perLayer = chunks.count() / chunks.count(0);
    ByteBuffer piece = ByteBuffer.allocate(PieceStream.PIECE_BYTES);
    try (ChunkLayer layer = new ChunkLayer(shape.extents(), planes, store.type().bytes())) {
      for (long plane = 0; plane < shape.extent(0); plane += planes) {
        long length = layer.bytesFrom(plane);
        for (long done = 0; done < length; done += piece.limit()) {
          if (!ChannelIo.fill(
              values, piece.clear().limit((int) Math.min(piece.capacity(), length - done)))) {
            throw new EOFException("the input ends before its " + shape + " values do");
          }
          layer.write(piece.flip(), done);
        }
        long first = plane / planes * perLayer;
        Workers.runIo(
            parallelism,
            perLayer,
            n -> writeChunk(layer, order, store, chunks.tile(first + n), errors));
      }
    }
  }

  private static void writeChunk(
      ChunkLayer layer, ByteOrder order, ZarrArray store, Box box, @Nullable DoubleConsumer errors)
      throws IOException {
    int count = (int) box.shape().size();
    byte[] bytes = new byte[count * store.type().bytes()];
    layer.get(bytes, sides(box.shape()), Boxes.origin(box));
    Field chunk = Field.allocate(store.type(), box.shape());
    Values wanted = Values.wrap(chunk.array(Object.class), store.type());
    wanted.read(ByteBuffer.wrap(bytes).order(order), 0, count);
    store.write(box, chunk);
    if (errors != null) {
      Values got = Values.wrap(store.read(box).array(Object.class), store.type());
      errors.accept(
          IntStream.range(0, count)
              .filter(i -> got.get(i) != wanted.get(i))
              .mapToDouble(i -> Math.abs(got.toDouble(i) - wanted.toDouble(i)))
              .max()
              .orElse(0));
    }
  }

  static int[] sides(Shape chunk) {
    return Arrays.stream(chunk.extents()).mapToInt(Math::toIntExact).toArray();
  }
}
