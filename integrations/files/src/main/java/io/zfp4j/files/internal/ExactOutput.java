package io.zfp4j.files.internal;

import io.zfp4j.internal.format.Element;
import io.zfp4j.zarr.internal.ArrayDocument;
import io.zfp4j.zarr.internal.Json;
import io.zfp4j.zarr.internal.Meaning;
import io.zfp4j.zarr.internal.Store;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;

/** Copies a variable of any type into a Zarr version 2 array, with zlib. */
public final class ExactOutput {
  private static final int CHUNK_BYTES = 1 << 20;

  private ExactOutput() {}

  /** Writes into an empty folder, and tells of each chunk's raw bytes. */
  public static void write(
      StoredVariable variable, List<String> dimensions, Store folder, LongConsumer progress)
      throws IOException {
    int width = StoredVariable.width(variable.type());
    long[] extents = variable.extents().stream().mapToLong(Long::longValue).toArray();
    // A chunk is whole along the fastest axes, so its values follow each other in the input.
    long[] sides = new long[extents.length];
    long chunkBytes = width;
    int cut = 0;
    for (int axis = extents.length - 1; axis >= 0; axis--) {
      boolean open = axis == extents.length - 1 || sides[axis + 1] == extents[axis + 1];
      sides[axis] = open ? Math.max(1, Math.min(extents[axis], CHUNK_BYTES / chunkBytes)) : 1;
      cut = open && cut == 0 && sides[axis] < extents[axis] ? axis : cut;
      chunkBytes *= sides[axis];
    }
    Map<String, Object> attributes = new LinkedHashMap<>(variable.attributes());
    Element element = Element.ofCode(variable.type()).orElse(null);
    Number fill =
        element == null
            ? null
            : Meaning.of(
                    element,
                    Map.of(Meaning.FILL, attributes.getOrDefault(Meaning.FILL, List.of())),
                    null,
                    false)
                .fill();
    attributes.remove(Meaning.FILL);
    // Numbers are turned to the usual order; other types keep theirs.
    boolean big = variable.byteOrder().equals(ByteOrder.BIG_ENDIAN);
    String order =
        width == 1 || variable.type().startsWith("S") ? "|" : big && element == null ? ">" : "<";
    ArrayDocument document =
        new ArrayDocument(
            Json.pairs(
                    "zarr_format",
                    2,
                    "shape",
                    extents,
                    "chunks",
                    sides,
                    "dtype",
                    order + variable.type(),
                    "order",
                    "C",
                    "compressor",
                    Json.pairs("id", "zlib", "level", 6))
                .with("filters", null)
                .with(
                    "fill_value",
                    fill == null || Double.isFinite(fill.doubleValue()) ? fill : fill.toString()));

    long chunks =
        variable.isEmpty()
            ? 0
            : IntStream.range(0, sides.length)
                .mapToLong(axis -> (extents[axis] - 1) / sides[axis] + 1)
                .reduce(1, (a, b) -> a * b);
    try (InputStream in = variable.source().open()) {
      for (long number = 0; number < chunks; number++) {
        long[] place = document.place(number);
        int length =
            (int)
                (place.length == 0
                    ? width
                    : chunkBytes
                        / sides[cut]
                        * Math.min(sides[cut], extents[cut] - place[cut] * sides[cut]));
        byte[] chunk = new byte[(int) chunkBytes];
        if (in.readNBytes(chunk, 0, length) < length) {
          throw new EOFException("the input ends before the values of " + folder.name() + " do");
        }
        if (big && element != null) {
          reverseEach(chunk, width);
        }
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(packed)) {
          out.write(chunk);
        }
        folder.write(document.key(place), packed.toByteArray());
        progress.accept(length);
      }
    }
    Json.ofMap(ZarrOutput.asJson(attributes, dimensions))
        .write(folder, ArrayDocument.V2_ATTRIBUTES);
    document.json.write(folder, ArrayDocument.V2_FILE);
  }

  private static void reverseEach(byte[] values, int width) {
    for (int start = 0; start < values.length; start += width) {
      for (int low = start, high = start + width - 1; low < high; low++, high--) {
        byte kept = values[low];
        values[low] = values[high];
        values[high] = kept;
      }
    }
  }
}
