package io.zfp4j.zarr.internal;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An immutable JSON object whose accessors name the key in an {@link IllegalArgumentException}. Its
 * values are maps, lists, strings, longs, doubles, booleans and nulls; an integer beyond a long is
 * a {@link BigInteger}.
 *
 * <p>It uses only what Gson 2.2.4 has, because some Spark clusters put that version first.
 */
public final class Json {
  private static final int MOST_BYTES = 64 << 20;
  private static final int MOST_SHOWN = 80;
  private static final int DEEPEST = 200;

  /** Python writes NaN and the infinities as bare words. They reach Gson as these numbers. */
  private static final Map<String, String> WORDS = Map.of("NaN", "0.0e-0999", "Infinity", "1e999");

  private static final Gson GSON =
      new GsonBuilder()
          .serializeNulls()
          .serializeSpecialFloatingPointValues()
          .disableHtmlEscaping()
          .setPrettyPrinting()
          .create();

  private final Map<String, @Nullable Object> entries;

  private Json(Map<String, @Nullable Object> entries) {
    this.entries = entries;
  }

  /** Returns a store's document, or null if it has none of that name. */
  public static @Nullable Json read(Store store, String key) throws IOException {
    byte[] bytes = store.read(key, MOST_BYTES);
    try {
      return bytes == null ? null : parse(new String(bytes, StandardCharsets.UTF_8));
    } catch (IllegalArgumentException e) {
      throw new IOException(store.child(key) + ": " + e.getMessage(), e);
    }
  }

  public static Json parse(String text) {
    try (JsonReader reader = new JsonReader(new StringReader(withoutBareWords(text)))) {
      Object value = value(reader, 0);
      if (reader.peek() != JsonToken.END_DOCUMENT) {
        throw new IOException("it goes on after its end");
      }
      return of("the document", value);
    } catch (IOException e) {
      String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      throw new IllegalArgumentException(
          "it is not JSON: " + cause.replaceFirst("^Use JsonReader.* JSON", "it is malformed"), e);
    }
  }

  private static String withoutBareWords(String text) {
    StringBuilder out = new StringBuilder(text.length());
    boolean quoted = false;
    int at = 0;
    while (at < text.length()) {
      char c = text.charAt(at);
      String word = c == 'N' ? "NaN" : "Infinity";
      if (!quoted && text.startsWith(word, at)) {
        out.append(WORDS.get(word));
        at += word.length();
      } else {
        int end = Math.min(text.length(), at + (c == '\\' ? 2 : 1));
        quoted ^= c == '"';
        out.append(text, at, end);
        at = end;
      }
    }
    return out.toString();
  }

  private static @Nullable Object value(JsonReader in, int depth) throws IOException {
    if (depth > DEEPEST) {
      throw new IOException("it is nested more than " + DEEPEST + " deep");
    }
    switch (in.peek()) {
      case BEGIN_OBJECT -> {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        for (in.beginObject(); in.hasNext(); ) {
          map.put(in.nextName(), value(in, depth + 1));
        }
        in.endObject();
        return map;
      }
      case BEGIN_ARRAY -> {
        List<@Nullable Object> list = new ArrayList<>();
        for (in.beginArray(); in.hasNext(); ) {
          list.add(value(in, depth + 1));
        }
        in.endArray();
        return list;
      }
      case NUMBER -> {
        return parseNumber(in.nextString());
      }
      case BOOLEAN -> {
        return in.nextBoolean();
      }
      case STRING -> {
        return in.nextString();
      }
      default -> {
        in.nextNull();
        return null;
      }
    }
  }

  private static Number parseNumber(String text) {
    if (text.matches("-?\\d{1,20}")) {
      BigInteger integer = new BigInteger(text);
      return integer.bitLength() < Long.SIZE ? (Number) integer.longValue() : integer;
    }
    return text.equals(WORDS.get("NaN")) ? Double.NaN : Double.parseDouble(text);
  }

  @SuppressWarnings("unchecked") // The parser makes no other maps.
  public static Json of(String what, @Nullable Object value) {
    if (!(value instanceof Map<?, ?> map)) {
      throw wrong(what, value, "an object");
    }
    return new Json((Map<String, @Nullable Object>) map);
  }

  /** Returns an object of keys and values in turn. */
  public static Json pairs(Object... keysAndValues) {
    Json json = new Json(new LinkedHashMap<>());
    for (int i = 0; i < keysAndValues.length; i += 2) {
      json = json.with((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return json;
  }

  /** Takes any values that Gson can write. */
  public static Json ofMap(Map<String, ?> map) {
    return parse(GSON.toJson(map));
  }

  /** Returns a copy with one more entry, whose value may be another {@code Json}. */
  public Json with(String key, @Nullable Object value) {
    Map<String, @Nullable Object> copy = new LinkedHashMap<>(entries);
    copy.put(
        key,
        value instanceof Json json
            ? json.entries
            : parse("{\"v\": " + GSON.toJson(value) + "}").entries.get("v"));
    return new Json(copy);
  }

  /** Returns a deep copy of the entries. */
  @SuppressWarnings("NullAway") // Users are told that a value may be null.
  public Map<String, Object> toMap() {
    return ofMap(entries).entries;
  }

  public Set<String> keys() {
    return Collections.unmodifiableSet(entries.keySet());
  }

  /** Writes only ASCII, which is all that zarr-python 2 reads. */
  public void write(Store store, String key) throws IOException {
    StringBuilder ascii = new StringBuilder();
    (this + "\n")
        .chars()
        .forEach(c -> ascii.append(c <= '~' ? Character.toString(c) : String.format("\\u%04x", c)));
    store.write(key, ascii.toString().getBytes(StandardCharsets.US_ASCII));
  }

  /** Returns whether a key has a value other than null. */
  public boolean has(String key) {
    return entries.get(key) != null;
  }

  /** Returns whether a key has this very value. */
  public boolean is(String key, Object value) {
    return value.equals(entries.get(key));
  }

  public Object get(String key) {
    Object value = entries.get(key);
    if (value == null) {
      throw new IllegalArgumentException(key + " is missing");
    }
    return value;
  }

  /** Returns an object, or an empty one if there is none. */
  public Json child(String key) {
    return has(key) ? of(key, get(key)) : pairs();
  }

  public String string(String key) {
    if (!(get(key) instanceof String value)) {
      throw wrong(key, "a string");
    }
    return value;
  }

  public String string(String key, String absent) {
    return has(key) ? string(key) : absent;
  }

  public double number(String key) {
    if (!(get(key) instanceof Number value)) {
      throw wrong(key, "a number");
    }
    return value.doubleValue();
  }

  public int integer(String key) {
    if (number(key) != (int) number(key)) {
      throw wrong(key, "a 32-bit integer");
    }
    return (int) number(key);
  }

  /** Returns a list, or an empty one if there is none. */
  public List<?> list(String key) {
    if (!has(key)) {
      return List.of();
    }
    if (!(get(key) instanceof List<?> list)) {
      throw wrong(key, "a list");
    }
    return list;
  }

  public long[] extents(String key, int least) {
    Object unused = get(key);
    return list(key).stream()
        .mapToLong(
            each -> {
              double extent = each instanceof Number value ? value.doubleValue() : -1;
              if (!(extent >= least && extent <= 0x1p48 && extent == Math.rint(extent))) {
                throw wrong(key, "a list of integers from " + least + " to 2^48");
              }
              return (long) extent;
            })
        .toArray();
  }

  public IllegalArgumentException wrong(String key, String wanted) {
    return wrong(key, get(key), wanted);
  }

  private static IllegalArgumentException wrong(
      String what, @Nullable Object value, String wanted) {
    String shown = GSON.toJson(value).replaceAll("\n *", "");
    return new IllegalArgumentException(
        what
            + " must be "
            + wanted
            + ", not "
            + (shown.length() > MOST_SHOWN ? shown.substring(0, MOST_SHOWN) + "..." : shown));
  }

  @Override
  public String toString() {
    return GSON.toJson(entries);
  }
}
