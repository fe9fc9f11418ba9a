package io.zfp4j.zarr;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.Shape;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.zarr.internal.ArrayDocument;
import io.zfp4j.zarr.internal.Json;
import io.zfp4j.zarr.internal.Store;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The metadata of an array whose chunks are zfp, checked. Immutable. */
final class Metadata {
  final ArrayDocument document;
  final ZarrFormat format;
  final DataType type;
  final Shape chunk;
  final Mode mode;

  /** Whether the mode is a rate that some programs count as if every chunk were 3D. */
  final boolean rateIsAmbiguous;

  /** One value. */
  final Field fill;

  Metadata(Json json) {
    this(new ArrayDocument(json));
  }

  /** Checks a document; what is wrong with it is an {@link IllegalArgumentException}. */
  private Metadata(ArrayDocument document) {
    this.document = document;
    Json json = document.json;
    if (!document.codecs.isZfp()) {
      throw new IllegalArgumentException(
          "its chunks' codecs are ["
              + document.codecs
              + "], and not zfp; DataFile and the command read such a store");
    }
    if (document.codecs.fortranOrder()) {
      throw new IllegalArgumentException("the order of zfp chunks must be C, not F");
    }
    long[] sides = document.sides();
    if (sides.length > 4 && Arrays.stream(sides, 0, sides.length - 3).anyMatch(side -> side > 1)) {
      throw new IllegalArgumentException(
          "it has "
              + sides.length
              + " axes, and zfp at most 4, so its chunks may extend only along the last 3");
    }
    chunk = shapeOf(sides);
    // Only for its check of the size.
    Shape unused = shapeOf(Arrays.stream(extents()).map(extent -> Math.max(1, extent)).toArray());
    Json codec = document.codecs.values();
    format =
        document.version == 2
            ? ZarrFormat.V2
            : codec.is("name", "zfp") ? ZarrFormat.V3 : ZarrFormat.V3_ZFPY;
    type =
        document.version == 2
            ? DataType.ofV2(json.string("dtype"))
            : DataType.ofV3(json.string("data_type"));
    Json settings = codec.child("configuration");
    mode =
        hasHeaders() ? CodecSettings.ofZfpy(settings) : CodecSettings.ofZfp(settings, chunk.rank());
    rateIsAmbiguous =
        !hasHeaders() && chunk.rank() != 3 && settings.string("mode").equals("fixed_rate");
    if (hasHeaders()
        && (type.element().sourceType().isPresent() || type.held() != type.held().widened())) {
      throw new IllegalArgumentException(
          "zfpy holds no " + type.v3Name() + " values; that needs Zarr v3 and its zfp codec");
    }
    // This refuses a rate that no block can have.
    int unusedBits =
        mode.maxBits(type.coded(), (hasHeaders() ? Boxes.withoutUnitAxes(chunk) : chunk).rank());
    fill = type.one(document.fill(type.element()));
  }

  static Metadata read(Store folder) throws IOException {
    ArrayDocument document = ArrayDocument.read(folder);
    try {
      return new Metadata(document);
    } catch (IllegalArgumentException e) {
      throw new IOException(folder.child(document.fileName()) + ": " + e.getMessage(), e);
    }
  }

  /**
   * Beyond four axes the slowest are joined. Chunks are one thick along those, so they keep their
   * numbers.
   */
  private static Shape shapeOf(long[] extents) {
    long[] kept = Arrays.copyOfRange(extents, Math.max(0, extents.length - 4), extents.length);
    for (int axis = 0; axis < extents.length - 4; axis++) {
      kept[0] *= extents[axis];
    }
    return kept.length == 0 ? Shape.of(1) : Shape.of(kept);
  }

  Metadata with(String key, @Nullable Object value) {
    return new Metadata(document.json.with(key, value));
  }

  boolean hasHeaders() {
    return format != ZarrFormat.V3;
  }

  long[] extents() {
    return document.extents();
  }

  boolean isEmpty() {
    return Arrays.stream(extents()).anyMatch(extent -> extent == 0);
  }

  Shape shape() {
    if (isEmpty()) {
      throw new IllegalStateException(
          "the array holds no values: its extents are " + Arrays.toString(extents()));
    }
    return shapeOf(extents());
  }

  Tiling chunks() {
    return new Tiling(Box.of(shape()), chunk);
  }
}
