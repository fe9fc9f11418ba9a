package io.zfp4j.zarr.internal;

import static java.util.Objects.requireNonNullElse;

import io.zfp4j.internal.format.Element;
import io.zfp4j.internal.format.Halves;
import io.zfp4j.internal.geometry.Values;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What {@code .zarray} or {@code zarr.json} says of an array with any codecs, checked. Immutable.
 */
public final class ArrayDocument {
  public static final String V2_FILE = ".zarray";
  public static final String V2_ATTRIBUTES = ".zattrs";
  public static final String V3_FILE = "zarr.json";

  /** The attribute in which xarray keeps the names of a version 2 array's axes. */
  public static final String DIMENSIONS = "_ARRAY_DIMENSIONS";

  /** Chunks, metadata, and what a crash leaves of a file that was being replaced. */
  private static final Pattern OWN_NAMES =
      Pattern.compile(
          "c|(c\\.)?\\d+(\\.\\d+)*|\\.zarray|\\.zattrs|zarr\\.json|\\.zfp4j-[0-9a-f-]+\\.tmp");

  private static final int MOST_AXES = 64;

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
  public final Json json;

  public final int version;
  public final CodecChain codecs;

  private final long[] extents;
  private final long[] fileSides;
  private final boolean keysHavePrefix;
  private final String separator;

  /** Checks a document; what is wrong with it is an {@link IllegalArgumentException}. */
  public ArrayDocument(Json json) {
    this.json = json;
    version = json.integer("zarr_format");
    if (version != 2 && version != 3) {
      throw json.wrong("zarr_format", "2 or 3");
    }
    extents = json.extents("shape", 0);
    if (extents.length > MOST_AXES
        || Arrays.stream(extents).asDoubleStream().reduce(1, (a, b) -> a * Math.max(1, b))
            > 0x1p56) {
      throw json.wrong("shape", "of at most 64 axes and 2^56 values");
    }
    if (version == 2) {
      fileSides = sides(json, "chunks", extents.length);
      keysHavePrefix = false;
      separator = separator(json, "dimension_separator", ".");
      codecs = CodecChain.ofV2(json, fileSides);
    } else {
      for (String key : json.keys()) {
        if (!V3_KEYS.contains(key) && !(json.has(key) && CodecChain.isOptional(json.get(key)))) {
          throw new IllegalArgumentException("it needs the unknown extension " + key);
        }
      }
      fileSides =
          sides(
              named(json, "chunk_grid", "regular").child("configuration"),
              "chunk_shape",
              extents.length);
      Json keys = named(json, "chunk_key_encoding", "default", "v2");
      keysHavePrefix = keys.is("name", "default");
      separator = separator(keys.child("configuration"), "separator", keysHavePrefix ? "/" : ".");
      codecs = CodecChain.ofV3(json, fileSides);
    }
    if (Arrays.stream(sides()).asDoubleStream().reduce(1, (a, b) -> a * b) > Values.MAX_LENGTH) {
      throw new IllegalArgumentException(
          "its chunks must be of fewer than 2^31 values, not " + Arrays.toString(sides()));
    }
  }

  /** Returns whether a folder is a Zarr array. */
  public static boolean isIn(Store folder) throws IOException {
    Json v3 = folder.has(V3_FILE) ? Json.read(folder, V3_FILE) : null;
    return v3 != null ? v3.is("node_type", "array") : folder.has(V2_FILE);
  }

  /** Returns whether an array's folder may have a file or a folder of this name. */
  public static boolean isOwnName(String name) {
    return OWN_NAMES.matcher(name).matches();
  }

  public static ArrayDocument read(Store folder) throws IOException {
    String key = folder.has(V3_FILE) ? V3_FILE : V2_FILE;
    Json json = Json.read(folder, key);
    if (json == null || (key.equals(V3_FILE) && !json.is("node_type", "array"))) {
      throw new IOException(
          folder + " is not a Zarr array: it has no .zarray, and no zarr.json of an array");
    }
    try {
      return new ArrayDocument(json);
    } catch (IllegalArgumentException e) {
      throw new IOException(folder.child(key) + ": " + e.getMessage(), e);
    }
  }

  /** A name by itself is short for an object with that name. */
  static Json named(String what, @Nullable Object value) {
    return value instanceof String ? Json.pairs("name", value) : Json.of(what, value);
  }

  private static Json named(Json json, String key, String... known) {
    Json found = named(key, json.get(key));
    if (!List.of(known).contains(found.string("name"))) {
      throw json.wrong(key, String.join(" or ", known));
    }
    return found;
  }

  static long[] sides(Json json, String key, int rank) {
    long[] sides = json.extents(key, 1);
    if (sides.length != rank) {
      throw json.wrong(key, "a list of " + rank + " extents, as the shape is");
    }
    return sides;
  }

  private static String separator(Json json, String key, String absent) {
    String separator = json.string(key, absent);
    if (!separator.equals(".") && !separator.equals("/")) {
      throw json.wrong(key, "a dot or a slash");
    }
    return separator;
  }

  public String fileName() {
    return version == 2 ? V2_FILE : V3_FILE;
  }

  public long[] extents() {
    return extents.clone();
  }

  /** Returns a chunk's extents. With shards, one file holds many chunks. */
  public long[] sides() {
    return codecs.sides();
  }

  long[] fileSides() {
    return fileSides.clone();
  }

  /**
   * Returns how many chunks lie before one along each axis, given its number in row-major order.
   */
  public long[] place(long chunk) {
    long[] sides = sides();
    long[] place = new long[sides.length];
    long rest = chunk;
    for (int axis = place.length - 1; axis >= 0; axis--) {
      long count = (extents[axis] - 1) / sides[axis] + 1;
      place[axis] = rest % count;
      rest /= count;
    }
    return place;
  }

  /** Returns the name of the file with the chunk at a place. */
  public String key(long[] place) {
    StringJoiner key = new StringJoiner(separator).setEmptyValue("0");
    if (keysHavePrefix) {
      key.add("c");
    }
    long[] sides = sides();
    for (int axis = 0; axis < place.length; axis++) {
      key.add(Long.toString(place[axis] / (fileSides[axis] / sides[axis])));
    }
    return key.toString();
  }

  public Json attributes(Store folder) throws IOException {
    try {
      return version == 2
          ? requireNonNullElse(Json.read(folder, V2_ATTRIBUTES), Json.pairs())
          : json.child("attributes");
    } catch (IllegalArgumentException e) {
      throw new IOException(folder.child(V3_FILE) + ": " + e.getMessage(), e);
    }
  }

  /** Returns the fill value of an array of numbers; null if it has none. */
  public @Nullable Number fill(Element element) {
    if (!json.has("fill_value")) {
      return null;
    }
    Object value = json.get("fill_value");
    try {
      if (value instanceof Number || value instanceof String) {
        return element.heldAs().isFloatingPoint()
            ? (Number) element.round(floatingPoint(element, value.toString()))
            : integer(element, new BigDecimal(value.toString()));
      }
    } catch (NumberFormatException | ArithmeticException e) {
      // It is refused below.
    }
    throw json.wrong("fill_value", "a value of type " + v3Name(element));
  }

  /** Returns the name that version 3 has for a type. */
  public static String v3Name(Element element) {
    return element.heldAs().isFloatingPoint()
        ? "float" + Byte.SIZE * element.bytes()
        : element.toString();
  }

  private static double floatingPoint(Element element, String text) {
    if (!text.startsWith("0x")) {
      return Double.parseDouble(text);
    }
    long bits = Long.parseUnsignedLong(text.substring(2), 16);
    return element == Element.DOUBLE
        ? Double.longBitsToDouble(bits)
        : Float.intBitsToFloat(
            element == Element.FLOAT ? (int) bits : Halves.toFloatBits((short) bits));
  }

  private static BigInteger integer(Element element, BigDecimal number) {
    // Expanding a huge exponent would take very long.
    if (Math.abs((long) number.scale()) > 64 || !element.holds(number.toBigIntegerExact())) {
      throw new ArithmeticException();
    }
    return number.toBigIntegerExact();
  }
}
