package io.zfp4j.files.internal;

import io.zfp4j.zarr.internal.Meaning;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A variable of a netCDF, HDF5 or Zarr dataset, as its file describes it.
 *
 * @param dimensions a name for each axis, or none at all
 * @param type NumPy's code without the byte order, such as {@code f4}, or {@code S1} for characters
 * @param attributes strings, numbers, and lists of those; for Zarr, any JSON
 * @param meaning null unless the values are numbers
 * @param doubts what could not be read of the attributes
 */
public record StoredVariable(
    List<String> dimensions,
    List<Long> extents,
    String type,
    ByteOrder byteOrder,
    Map<String, Object> attributes,
    @Nullable Meaning meaning,
    List<String> doubts,
    String format,
    Source source) {
  /** Gives the stored bytes, in row-major order. */
  public interface Source {
    InputStream open() throws IOException;
  }

  /** Returns the bytes of one value of a type. */
  public static int width(String type) {
    int count = Integer.parseInt(type.replaceFirst("\\[.*", "").substring(1));
    return type.startsWith("U") ? Integer.BYTES * count : count;
  }

  /**
   * Returns texts as values of NumPy's type {@code U}, little-endian, each as long as the longest.
   */
  static StoredVariable ofTexts(
      List<String> dimensions,
      List<Long> extents,
      Map<String, Object> attributes,
      List<String> doubts,
      String format,
      List<String> texts)
      throws IOException {
    int longest = Math.max(1, texts.stream().mapToInt(String::length).max().orElse(0));
    if ((long) longest * texts.size() > Runtime.getRuntime().maxMemory() / 32
        || longest >= 1 << 20) {
      throw new IOException("its texts need a larger heap");
    }
    return new StoredVariable(
        dimensions,
        extents,
        "U" + longest,
        ByteOrder.LITTLE_ENDIAN,
        attributes,
        null,
        doubts,
        format,
        () -> {
          ByteBuffer bytes =
              ByteBuffer.allocate(Math.multiplyExact(Integer.BYTES * longest, texts.size()))
                  .order(ByteOrder.LITTLE_ENDIAN);
          for (int i = 0; i < texts.size(); i++) {
            bytes.position(i * Integer.BYTES * longest);
            texts.get(i).codePoints().forEach(bytes::putInt);
          }
          return new ByteArrayInputStream(bytes.array());
        });
  }

  public boolean isEmpty() {
    return extents.contains(0L);
  }

  /** Returns whether this is an array of numbers with at least one axis and one value. */
  public boolean isField() {
    return meaning != null && !extents.isEmpty() && !isEmpty();
  }

  /** Returns the words of an attribute that names other variables. */
  Stream<String> names(String attribute) {
    return attributes.get(attribute) instanceof String text
        ? Arrays.stream(text.strip().split("\\s+"))
        : Stream.empty();
  }
}
