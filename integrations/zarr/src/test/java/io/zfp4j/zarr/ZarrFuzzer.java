package io.zfp4j.zarr;

import io.zfp4j.Box;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.zarr.internal.FolderStore;
import io.zfp4j.zarr.internal.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * A Jazzer target; see {@code scripts/fuzz}. An input is metadata, a zero byte, and the first chunk
 * or shard. Any exception that {@link ZarrArray} does not document is a finding.
 */
public final class ZarrFuzzer {
  private static final int MOST_VALUES = 1 << 16;
  private static Path folder;

  private ZarrFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    int end = 0;
    while (end < input.length && input[end] != 0) {
      end++;
    }
    Metadata metadata;
    try {
      metadata = new Metadata(Json.parse(new String(input, 0, end, StandardCharsets.UTF_8)));
    } catch (IllegalArgumentException expected) {
      return;
    }
    if (metadata.chunk.size() > MOST_VALUES || metadata.isEmpty()) {
      return;
    }
    if (folder == null) {
      folder = Files.createTempDirectory(Path.of("target"), "fuzz");
    }
    Path chunk = folder.resolve(metadata.document.key(metadata.document.place(0)));
    Files.createDirectories(chunk.getParent());
    Files.write(chunk, Arrays.copyOfRange(input, Math.min(end + 1, input.length), input.length));
    try {
      read(
          new ZarrArray(new FolderStore(folder), metadata, Refinements.NONE, true),
          metadata.chunks().tile(0));
    } finally {
      for (Path entry = chunk; !entry.equals(folder); entry = entry.getParent()) {
        Files.delete(entry);
      }
    }
  }

  private static void read(ZarrArray store, Box box) {
    try {
      store.read(box);
      if (store.type().isFloatingPoint()) {
        store.read(
            box,
            CompressedArray.builder(box.shape())
                .scalarType(store.type())
                .mode(store.mode())
                .build());
      }
    } catch (IOException | IllegalArgumentException expected) {
      // Refused.
    }
  }
}
