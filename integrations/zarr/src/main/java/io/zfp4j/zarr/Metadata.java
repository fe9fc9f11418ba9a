package io.zfp4j.zarr;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.Shape;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.internal.geometry.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;

/** What {@code .zarray} or {@code zarr.json} says, checked. Immutable. */
final class Metadata {
  static final String V2_FILE = ".zarray";
  static final String V2_ATTRIBUTES = ".zattrs";
  static final String V3_FILE = "zarr.json";

  private static final Set<String> V3_KEYS =
      Set.of(
          "zarr_format",
          "node_type",
          "shape",
          "data_type",
          "chunk_grid",
          "chunk_key_encoding",
          "fill_value",
          "codecs",
          "attributes",
          "storage_transformers",
          "dimension_names");

  /** The document, with all that this class does not look at. */
  final Json json;

  final ZarrFormat format;
  final DataType type;
  final Shape chunk;
  final Mode mode;

  /** Whether the mode is a rate that some programs count as if every chunk were 3D. */
  final boolean rateIsAmbiguous;

  /** One value. */
  final Field fill;

  private final long[] extents;
  private final boolean keysHavePrefix;
  private final String separator;

  /** Checks a document; what is wrong with it is an {@link IllegalArgumentException}. */
  Metadata(Json json) {
    this.json = json;
    int version = json.integer("zarr_format");
    if (version != 2 && version != 3) {
      throw json.wrong("zarr_format", "2 or 3");
    }
    Json codec = version == 2 ? v2Codec(json) : v3Codec(json);
    extents = json.extents("shape", 0);
    if (extents.length > 4) {
      throw new IllegalArgumentException("it has " + extents.length + " axes, and zfp at most 4");
    }
    // Only for its check of the size.
    Shape unused = shapeOf(Arrays.stream(extents).map(extent -> Math.max(1, extent)).toArray());
    if (version == 2) {
      format = ZarrFormat.V2;
      type = DataType.ofV2(json.string("dtype"));
      chunk = chunk(json, "chunks");
      keysHavePrefix = false;
      separator = separator(json, "dimension_separator", ".");
    } else {
      format = codec.string("name").equals("zfp") ? ZarrFormat.V3 : ZarrFormat.V3_ZFPY;
      type = DataType.ofV3(json.string("data_type"));
      chunk = chunk(named(json, "chunk_grid", "regular").child("configuration"), "chunk_shape");
      Json keys = named(json, "chunk_key_encoding", "default", "v2");
      keysHavePrefix = keys.string("name").equals("default");
      separator = separator(keys.child("configuration"), "separator", keysHavePrefix ? "/" : ".");
    }
    Json settings = version == 2 ? codec : codec.child("configuration");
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
    fill = type.fill(json);
  }

  /** Returns a folder's metadata file if the folder is a Zarr array of any codec. */
  static Optional<Path> fileIn(Path folder) throws IOException {
    Path v3 = folder.resolve(V3_FILE);
    if (Files.isRegularFile(v3)) {
      boolean isArray = new JsonPrimitive("array").equals(Json.read(v3).object().get("node_type"));
      return isArray ? Optional.of(v3) : Optional.empty();
    }
    return Optional.of(folder.resolve(V2_FILE)).filter(Files::isRegularFile);
  }

  static Metadata read(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      throw new NoSuchFileException(folder.toString());
    }
    Path file =
        fileIn(folder)
            .orElseThrow(
                () ->
                    new IOException(
                        folder
                            + " is not a Zarr array: it has no .zarray, and no zarr.json of an"
                            + " array"));
    try {
      return new Metadata(Json.read(file));
    } catch (IllegalArgumentException e) {
      throw new IOException(file + ": " + e.getMessage(), e);
    }
  }

  private static Json v2Codec(Json json) {
    Json codec = json.child("compressor");
    List<String> names = new ArrayList<>();
    json.list("filters").forEach(filter -> names.add(Json.of("a filter", filter).string("id")));
    names.add(codec.string("id", "none"));
    requireOnly(names, "zfpy");
    if (!json.string("order").equals("C")) {
      throw json.wrong("order", "C");
    }
    return codec;
  }

  private static Json v3Codec(Json json) {
    for (String key : json.object().keySet()) {
      if (!V3_KEYS.contains(key)
          && !(json.object().get(key) instanceof JsonObject extension
              && new JsonPrimitive(false).equals(extension.get("must_understand")))) {
        throw new IllegalArgumentException("it needs the unknown extension " + key);
      }
    }
    if (!json.list("storage_transformers").isEmpty()) {
      throw json.wrong("storage_transformers", "empty");
    }
    List<Json> codecs = json.list("codecs").stream().map(codec -> named("a codec", codec)).toList();
    requireOnly(
        codecs.stream().map(codec -> codec.string("name")).toList(), "zfp", "numcodecs.zfpy");
    return codecs.get(0);
  }

  private static void requireOnly(List<String> codecs, String... known) {
    if (codecs.size() != 1 || !List.of(known).contains(codecs.get(0))) {
      throw new IllegalArgumentException(
          "its chunks' codecs are "
              + codecs
              + ", but only "
              + String.join(" or ", known)
              + " alone is supported");
    }
  }

  /** A name by itself is short for an object with that name. */
  private static Json named(String what, JsonElement value) {
    return value.isJsonPrimitive() ? Json.pairs("name", value) : Json.of(what, value);
  }

  private static Json named(Json json, String key, String... known) {
    Json found = named(key, json.get(key));
    if (!List.of(known).contains(found.string("name"))) {
      throw json.wrong(key, String.join(" or ", known));
    }
    return found;
  }

  private Shape chunk(Json json, String key) {
    long[] sides = json.extents(key, 1);
    if (sides.length != extents.length) {
      throw json.wrong(key, "a list of " + extents.length + " extents, as the shape is");
    }
    if (Arrays.stream(sides).asDoubleStream().reduce(1, (a, b) -> a * b) > Values.MAX_LENGTH) {
      throw json.wrong(key, "of fewer than 2^31 values");
    }
    return shapeOf(sides);
  }

  private static Shape shapeOf(long[] extents) {
    return extents.length == 0 ? Shape.of(1) : Shape.of(extents);
  }

  private static String separator(Json json, String key, String absent) {
    String separator = json.string(key, absent);
    if (!separator.equals(".") && !separator.equals("/")) {
      throw json.wrong(key, "a dot or a slash");
    }
    return separator;
  }

  boolean hasHeaders() {
    return format != ZarrFormat.V3;
  }

  long[] extents() {
    return extents.clone();
  }

  Shape shape() {
    if (Arrays.stream(extents).anyMatch(extent -> extent == 0)) {
      throw new IllegalStateException(
          "the array holds no values: its extents are " + Arrays.toString(extents));
    }
    return shapeOf(extents);
  }

  Tiling chunks() {
    return new Tiling(Box.of(shape()), chunk);
  }

  Path chunkFile(Path folder, long number) {
    StringJoiner key = new StringJoiner(separator).setEmptyValue("0");
    if (keysHavePrefix) {
      key.add("c");
    }
    Arrays.stream(chunks().counts().indexOf(number), 0, extents.length)
        .forEach(place -> key.add(Long.toString(place)));
    return folder.resolve(key.toString());
  }

  Path file(Path folder) {
    return folder.resolve(format == ZarrFormat.V2 ? V2_FILE : V3_FILE);
  }
}
