package io.zfp4j.files.internal;

import io.zfp4j.internal.ChannelIo;
import io.zfp4j.internal.PieceStream;
import io.zfp4j.internal.format.Element;
import io.zfp4j.zarr.internal.Meaning;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the header of a netCDF-3 file: classic (version 1), with 64-bit offsets (2), or with 64-bit
 * data (5).
 *
 * <p>All is big-endian. The header lists dimensions, attributes and variables, and says where each
 * variable begins. A variable whose first dimension is unlimited is stored in <em>records</em>: one
 * index of that dimension for each such variable in turn, then the next index.
 */
final class Netcdf3 {
  private static final int DIMENSIONS = 10;
  private static final int VARIABLES = 11;
  private static final int ATTRIBUTES = 12;
  private static final int LONGEST_HEADER = 1 << 24;
  private static final int MOST_AXES = 64;

  /** By the format's number less 1. Versions 1 and 2 have the first six. */
  private static final List<String> TYPES =
      List.of("i1", "S1", "i2", "i4", "f4", "f8", "u1", "u2", "u4", "i8", "u8");

  private record Dimension(String name, long length) {}

  /** {@code bytes} is its length in one record, or its whole length if it has no records. */
  private record Entry(
      String name,
      List<Dimension> axes,
      Map<String, Object> attributes,
      String type,
      long bytes,
      long begin) {
    boolean hasRecords() {
      return !axes.isEmpty() && axes.get(0).length == 0;
    }
  }

  private final Input input;
  private final FileChannel file;
  private final InputStream header;
  private long position;
  private int version;

  private Netcdf3(Input input) throws IOException {
    this.input = input;
    file = input.asFile();
    header = new BufferedInputStream(new Stretches(0, file.size(), 0, 1));
  }

  static Catalog read(Input input) throws IOException {
    return new Netcdf3(input).catalog();
  }

  private Catalog catalog() throws IOException {
    version = take(4).get(3);
    long records = version == 5 ? take(8).getLong() : take(4).getInt();
    List<Dimension> dimensions = new ArrayList<>();
    for (long left = listLength(DIMENSIONS); left > 0; left--) {
      dimensions.add(new Dimension(name(), count()));
    }
    Catalog catalog = new Catalog(input);
    catalog.groups.put("", attributes());
    List<Entry> entries = new ArrayList<>();
    for (long left = listLength(VARIABLES); left > 0; left--) {
      entries.add(entry(dimensions));
    }

    List<Entry> recorded = entries.stream().filter(Entry::hasRecords).toList();
    // A record of just one variable is not padded.
    double recordBytes =
        recorded.stream()
            .mapToDouble(
                entry -> (double) (recorded.size() == 1 ? entry.bytes : padded(entry.bytes)))
            .sum();
    if (records == -1) { // The writer was streaming, and could not know.
      records =
          recorded.isEmpty()
              ? 0
              : (long) Math.max(0, (double) (file.size() - recorded.get(0).begin) / recordBytes);
    } else if (records < 0) {
      throw damaged("it has " + records + " records");
    }
    for (Entry entry : entries) {
      long runs = entry.hasRecords() ? records : 1;
      double end = (double) entry.begin + (double) (runs - 1) * recordBytes + (double) entry.bytes;
      if (runs > 0 && (entry.begin < position || end > (double) file.size())) {
        catalog.unreadable.put(
            entry.name,
            String.format(
                Locale.ROOT,
                "the file is truncated or damaged: the values lie in bytes %d to %.0f, and it has"
                    + " %d",
                entry.begin,
                end,
                file.size()));
      } else {
        catalog.variables.put(entry.name, variable(entry, runs, (long) recordBytes));
      }
    }
    return catalog;
  }

  private StoredVariable variable(Entry entry, long runs, long stride) {
    Element element = Element.ofCode(entry.type).orElse(null);
    return new StoredVariable(
        entry.axes.stream().map(Dimension::name).toList(),
        entry.axes.stream().map(axis -> axis.length == 0 ? runs : axis.length).toList(),
        entry.type,
        ByteOrder.BIG_ENDIAN,
        entry.attributes,
        element == null ? null : Meaning.of(element, entry.attributes, null, true),
        List.of(),
        "netCDF-3",
        () -> new Stretches(entry.begin, entry.bytes, stride, runs));
  }

  private Entry entry(List<Dimension> dimensions) throws IOException {
    String name = name();
    long rank = count();
    if (rank > MOST_AXES) {
      throw damaged(name + " has " + rank + " axes");
    }
    List<Dimension> axes = new ArrayList<>();
    double size = 1;
    while (axes.size() < rank) {
      long number = count();
      if (number >= dimensions.size()
          || (!axes.isEmpty() && dimensions.get((int) number).length == 0)) {
        throw damaged(name + " cannot have dimension number " + number);
      }
      axes.add(dimensions.get((int) number));
      size *= (double) Math.max(1, dimensions.get((int) number).length);
    }
    Map<String, Object> attributes = attributes();
    String type = type();
    take(version == 5 ? 8 : 4); // Its length, which overflows for large variables.
    long begin = version == 1 ? Integer.toUnsignedLong(take(4).getInt()) : take(8).getLong();
    return new Entry(
        name,
        axes,
        attributes,
        type,
        (long) Math.min(0x1p60, size * StoredVariable.width(type)),
        begin);
  }

  private Map<String, Object> attributes() throws IOException {
    Map<String, Object> attributes = new LinkedHashMap<>();
    for (long left = listLength(ATTRIBUTES); left > 0; left--) {
      String name = name();
      String type = type();
      ByteBuffer values = array(StoredVariable.width(type));
      Element element = Element.ofCode(type).orElse(null);
      attributes.put(
          name,
          element == null
              ? AttributeValues.text(values)
              : AttributeValues.numbers(element, values));
    }
    return attributes;
  }

  private String type() throws IOException {
    int number = take(4).getInt();
    if (number < 1 || number > TYPES.size()) {
      throw damaged("it has the unknown type " + number);
    }
    return TYPES.get(number - 1);
  }

  private String name() throws IOException {
    return AttributeValues.text(array(1));
  }

  /** Reads a count, and then that many values. */
  private ByteBuffer array(int width) throws IOException {
    long bytes = Math.min(count(), 1L << 56) * width;
    return take(padded(bytes)).limit((int) bytes);
  }

  private long listLength(int tag) throws IOException {
    int found = take(4).getInt();
    long length = count();
    if (found != tag && (found != 0 || length != 0)) {
      throw damaged("a list has the tag " + found + ", not " + tag);
    }
    return length;
  }

  private long count() throws IOException {
    long count = version == 5 ? take(8).getLong() : Integer.toUnsignedLong(take(4).getInt());
    if (count < 0) {
      throw damaged("it has the count " + count);
    }
    return count;
  }

  private static long padded(long bytes) {
    return (bytes + 3) & ~3L;
  }

  private ByteBuffer take(long bytes) throws IOException {
    if (bytes > Math.min(file.size(), LONGEST_HEADER) - position) {
      throw damaged(
          "it needs "
              + bytes
              + " more bytes at byte "
              + position
              + ", beyond "
              + (file.size() > LONGEST_HEADER ? "the longest header that is read" : "the end"));
    }
    position += bytes;
    return ByteBuffer.wrap(header.readNBytes((int) bytes));
  }

  private IOException damaged(String how) {
    return new IOException(input.name() + " has a truncated or damaged netCDF-3 header: " + how);
  }

  /** Runs of bytes that start at equal distances. */
  private final class Stretches extends PieceStream {
    private final long begin;
    private final long length;
    private final long stride;
    private final long total;
    private long done;

    Stretches(long begin, long length, long stride, long count) {
      this.begin = begin;
      this.stride = stride;
      total = length * count;
      this.length = stride == length ? total : length;
    }

    @Override
    protected @Nullable ByteBuffer next() throws IOException {
      if (done == total) {
        return null;
      }
      int count = (int) Math.min(PIECE_BYTES, length - done % length);
      ByteBuffer piece =
          ChannelIo.bytesAt(file, begin + done / length * stride + done % length, count);
      done += count;
      return piece;
    }
  }
}
