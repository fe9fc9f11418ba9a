package io.zfp4j.spark;

import io.zfp4j.zarr.internal.ArrayDocument;
import io.zfp4j.zarr.internal.Json;
import io.zfp4j.zarr.internal.Store;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The length and the CRC-32C of each file of a checkpoint, by its path from the checkpoint's
 * folder.
 */
record Manifest(Map<String, String> files) {
  static final String FILE = "manifest.json";

  /**
   * The key of the format's version, here and in each field's attributes. Release 0.1.0 wrote
   * neither.
   */
  static final String VERSION_KEY = "zfp4j_checkpoint";

  static final int VERSION = 2;

  private static final String GONE = "gone";
  private static final int FILES_IN_A_TASK = 16;

  /** Returns the files that a field must have: its metadata, and every chunk. */
  static List<String> filesOf(Store checkpoint, String field) throws IOException {
    ArrayDocument document = ArrayDocument.read(checkpoint.child(field));
    long[] extents = document.extents();
    long[] sides = document.sides();
    long chunks =
        IntStream.range(0, sides.length)
            .mapToLong(axis -> (extents[axis] + sides[axis] - 1) / sides[axis])
            .reduce(1, (a, b) -> a * b);
    Stream<String> metadata =
        document.version == 2
            ? Stream.of(ArrayDocument.V2_FILE, ArrayDocument.V2_ATTRIBUTES)
            : Stream.of(ArrayDocument.V3_FILE);
    return Stream.concat(
            metadata,
            LongStream.range(0, chunks).mapToObj(chunk -> document.key(document.place(chunk))))
        .map(name -> field + "/" + name)
        .toList();
  }

  /** Reads some files, on the executors if there are any. */
  static Manifest measure(Store checkpoint, List<String> names, @Nullable JavaSparkContext spark)
      throws IOException {
    List<String> sums = new ArrayList<>();
    if (spark == null || names.isEmpty()) {
      for (String name : names) {
        sums.add(measure(checkpoint, name));
      }
    } else {
      sums.addAll(
          spark
              .parallelize(names, 1 + names.size() / FILES_IN_A_TASK)
              .map(name -> measure(checkpoint, name))
              .collect());
    }
    Map<String, String> files = new LinkedHashMap<>();
    IntStream.range(0, names.size()).forEach(i -> files.put(names.get(i), sums.get(i)));
    return new Manifest(files);
  }

  private static String measure(Store checkpoint, String name) throws IOException {
    try (InputStream in = checkpoint.open(name)) {
      if (in == null) {
        return GONE;
      }
      CheckedInputStream summed = new CheckedInputStream(in, new CRC32C());
      long length = summed.transferTo(OutputStream.nullOutputStream());
      return String.format(
          Locale.ROOT, "%d bytes, CRC-32C %08x", length, summed.getChecksum().getValue());
    } catch (NoSuchFileException e) {
      return GONE;
    } catch (ChecksumException e) {
      return "damaged in every replica";
    }
  }

  /** Returns a file that was not found. */
  Optional<String> absentFile() {
    return files.keySet().stream().filter(name -> GONE.equals(files.get(name))).findFirst();
  }

  /** Returns what is wrong with the files whose paths start with a prefix, if anything is. */
  Optional<String> fault(Store checkpoint, String prefix, @Nullable JavaSparkContext spark)
      throws IOException {
    Manifest found =
        measure(
            checkpoint,
            files.keySet().stream().filter(name -> name.startsWith(prefix)).toList(),
            spark);
    return found.files.entrySet().stream()
        .filter(file -> !file.getValue().equals(files.get(file.getKey())))
        .findFirst()
        .map(
            file ->
                file.getKey() + " was " + files.get(file.getKey()) + ", but is " + file.getValue());
  }

  void write(Store checkpoint) throws IOException {
    Json.pairs(VERSION_KEY, VERSION, "files", files).write(checkpoint, FILE);
  }

  /**
   * Reads a checkpoint's manifest.
   *
   * @throws IllegalArgumentException if it is damaged or cut short
   */
  static Manifest parse(Store checkpoint, byte[] bytes) throws IOException {
    Json json = Json.parse(new String(bytes, StandardCharsets.UTF_8));
    if (json.integer(VERSION_KEY) > VERSION) {
      throw new IOException(
          checkpoint + " has version " + json.integer(VERSION_KEY) + ", which needs a newer zfp4j");
    }
    Json listed = Json.of("files", json.get("files"));
    Map<String, String> files = new LinkedHashMap<>();
    listed.keys().forEach(name -> files.put(name, listed.string(name)));
    return new Manifest(files);
  }
}
