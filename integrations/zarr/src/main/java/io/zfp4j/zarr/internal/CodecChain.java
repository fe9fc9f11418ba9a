package io.zfp4j.zarr.internal;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The steps from a chunk's values to its bytes. Codecs are in the form of version 3, with a name
 * and a configuration, and without the prefix {@code numcodecs.}.
 *
 * @param values what turns values into bytes: {@code zfp}, {@code zfpy}, {@code vlen-utf8} or
 *     {@code bytes}
 * @param packers what is then done to those bytes, in order
 * @param fortranOrder whether a chunk's first axis is its fastest
 * @param shardIndex how a file of many chunks lists them; null if each chunk has a file
 * @param skipsExtensions whether something unknown was passed over, which a writer might need
 */
public record CodecChain(
    List<Long> chunk,
    Json values,
    List<Json> packers,
    boolean fortranOrder,
    @Nullable ShardIndex shardIndex,
    boolean skipsExtensions) {
  private static final Set<String> OF_VALUES = Set.of("zfp", "zfpy", "vlen-utf8", "bytes");
  private static final String SHARDS = "sharding_indexed";
  private static final String TRANSPOSE = "transpose";
  private static final int MOST_PACKERS = 8;

  /** Where a shard has the offset and the length of each of its chunks. */
  public record ShardIndex(boolean atEnd, boolean checksum, ByteOrder order) {}

  static CodecChain ofV2(Json json, long[] sides) {
    List<Json> codecs = new ArrayList<>();
    json.list("filters").forEach(filter -> codecs.add(Json.of("a filter", filter)));
    if (json.has("compressor")) {
      codecs.add(json.child("compressor"));
    }
    codecs.replaceAll(codec -> Json.pairs("name", codec.string("id"), "configuration", codec));
    if (codecs.isEmpty() || !OF_VALUES.contains(codecs.get(0).string("name"))) {
      codecs.add(0, Json.pairs("name", "bytes"));
    }
    if (!json.is("order", "C") && !json.is("order", "F")) {
      throw json.wrong("order", "C or F");
    }
    return of(sides, codecs, json.is("order", "F"), null, false);
  }

  static CodecChain ofV3(Json json, long[] fileSides) {
    if (!json.list("storage_transformers").stream().allMatch(CodecChain::isOptional)) {
      throw json.wrong("storage_transformers", "empty");
    }
    List<Json> codecs = needed(json, "codecs");
    boolean skips =
        !json.list("storage_transformers").isEmpty() || codecs.size() < json.list("codecs").size();
    long[] sides = fileSides;
    ShardIndex index = null;
    if (codecs.size() == 1 && codecs.get(0).is("name", SHARDS)) {
      Json shards = codecs.get(0).child("configuration");
      sides = ArrayDocument.sides(shards, "chunk_shape", fileSides.length);
      for (int axis = 0; axis < sides.length; axis++) {
        if (fileSides[axis] % sides[axis] != 0) {
          throw shards.wrong(
              "chunk_shape", "a divisor of the shards' " + Arrays.toString(fileSides));
        }
      }
      index = shardIndex(shards);
      codecs = needed(shards, "codecs");
    }
    boolean reversed = false;
    if (!codecs.isEmpty() && codecs.get(0).is("name", TRANSPOSE)) {
      Json settings = codecs.get(0).child("configuration");
      long[] order = settings.extents("order", 0);
      int rank = sides.length;
      reversed = !Arrays.equals(order, LongStream.range(0, rank).toArray());
      if (reversed
          && !Arrays.equals(
              order, LongStream.range(0, rank).map(axis -> rank - 1 - axis).toArray())) {
        throw settings.wrong("order", "the axes in order, or reversed");
      }
      codecs = codecs.subList(1, codecs.size());
    }
    return of(sides, codecs, reversed, index, skips);
  }

  private static CodecChain of(
      long[] sides,
      List<Json> codecs,
      boolean fortranOrder,
      @Nullable ShardIndex index,
      boolean skips) {
    List<String> names = codecs.stream().map(codec -> codec.string("name")).toList();
    if (names.isEmpty()
        || names.size() > MOST_PACKERS
        || !OF_VALUES.contains(names.get(0))
        || !Packers.NAMES.containsAll(names.subList(1, names.size()))) {
      throw new IllegalArgumentException(
          "its chunks' codecs are "
              + names
              + ", but only zfp, "
              + String.join(", ", Packers.NAMES)
              + " can be read; convert it in Python: numpy.save('OUT.npy', zarr.open('IN')[...])");
    }
    return new CodecChain(
        Arrays.stream(sides).boxed().toList(),
        codecs.get(0),
        List.copyOf(codecs.subList(1, codecs.size())),
        fortranOrder,
        index,
        skips);
  }

  /** Returns a list's codecs, without the unknown ones that say that they may be left out. */
  private static List<Json> needed(Json json, String key) {
    return json.list(key).stream()
        .map(codec -> ArrayDocument.named("a codec", codec))
        .map(codec -> codec.with("name", codec.string("name").replaceFirst("^numcodecs\\.", "")))
        .filter(codec -> isKnown(codec.string("name")) || !codec.is("must_understand", false))
        .toList();
  }

  private static boolean isKnown(String name) {
    return OF_VALUES.contains(name)
        || Packers.NAMES.contains(name)
        || name.equals(SHARDS)
        || name.equals(TRANSPOSE);
  }

  static boolean isOptional(@Nullable Object extension) {
    return extension instanceof Map<?, ?> map && Objects.equals(map.get("must_understand"), false);
  }

  private static ShardIndex shardIndex(Json shards) {
    List<Json> codecs = needed(shards, "index_codecs");
    List<String> names = codecs.stream().map(codec -> codec.string("name")).toList();
    if (!names.equals(List.of("bytes")) && !names.equals(List.of("bytes", "crc32c"))) {
      throw new IllegalArgumentException(
          "a shard's index_codecs must be bytes and perhaps crc32c, not " + names);
    }
    return new ShardIndex(
        !shards.is("index_location", "start"), names.size() > 1, byteOrder(codecs.get(0)));
  }

  /** Returns the order that a {@code bytes} codec states. */
  public static ByteOrder byteOrder(Json codec) {
    return codec.child("configuration").is("endian", "big")
        ? ByteOrder.BIG_ENDIAN
        : ByteOrder.LITTLE_ENDIAN;
  }

  long[] sides() {
    return chunk.stream().mapToLong(Long::longValue).toArray();
  }

  public boolean isZfp() {
    return values.is("name", "zfp") || values.is("name", "zfpy");
  }

  /** Returns whether a chunk's file is just its values' bytes. */
  public boolean isBare() {
    return packers.isEmpty() && shardIndex == null;
  }

  /** Returns whether chunks can be written: all other codecs are only for reading. */
  public boolean isWritable() {
    return shardIndex == null
        && !skipsExtensions
        && packers.stream().allMatch(packer -> packer.is("name", "crc32c"));
  }

  @Override
  public String toString() {
    return Stream.concat(Stream.of(values), packers.stream())
        .map(codec -> codec.string("name"))
        .collect(Collectors.joining(", ", "", shardIndex == null ? "" : ", in shards"));
  }
}
