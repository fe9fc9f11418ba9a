package io.zfp4j.files.internal;

import io.zfp4j.internal.ChannelIo;
import io.zfp4j.internal.PieceStream;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The values in Fortran's unformatted sequential records. Each record has its length before and
 * after it, in 4 or 8 bytes and in the values' byte order. A record of over 2 GiB comes in parts,
 * whose lengths may be negated.
 */
final class FortranRecords extends PieceStream {
  private final FileChannel file;
  private final String name;
  private final Layout layout;
  private final int markerBytes;
  private final InputStream in;

  /** The length of the record being read, or -1 between records; and how much of it is left. */
  private long length = -1;

  private long left;
  private long records;

  private FortranRecords(Input input, Layout layout, int markerBytes) throws IOException {
    file = input.asFile();
    name = input.name();
    this.layout = layout;
    this.markerBytes = markerBytes;
    in = new BufferedInputStream(Channels.newInputStream(file), PIECE_BYTES);
  }

  /** Returns the records at an input's position, unless it has raw values or anything else. */
  static @Nullable FortranRecords find(Input input, Layout raw, @Nullable ByteOrder given)
      throws IOException {
    ByteBuffer head = input.head();
    for (int markerBytes : new int[] {Integer.BYTES, Long.BYTES}) {
      for (ByteOrder order :
          given != null ? List.of(given) : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
        long first = head.limit() < markerBytes ? 0 : length(head.slice(0, markerBytes), order);
        if (first < 1
            || first > raw.bytes()
            || !(input.isFile()
                || suitsShape(first, raw)
                || isClosedIn(head, markerBytes, first, order))) {
          continue;
        }
        // At worst every value is a record. A pipe that is longer still will fail its size check.
        FileChannel file = input.asFile(raw.bytes() + 2L * Long.BYTES * raw.shape().size() + 1);
        long start = file.position();
        boolean closed =
            input.remaining() != raw.bytes()
                && input.remaining() >= first + 2L * markerBytes
                && length(ChannelIo.bytesAt(file, start + markerBytes + first, markerBytes), order)
                    == first;
        file.position(start);
        if (closed) {
          requireSlowestAxisFirst(input, first, raw);
          return new FortranRecords(
              input, new Layout(raw.element(), raw.extents(), order, false), markerBytes);
        }
      }
    }
    return null;
  }

  private static long length(ByteBuffer marker, ByteOrder order) {
    return Math.abs(
        marker.remaining() == Integer.BYTES
            ? marker.order(order).getInt()
            : marker.order(order).getLong());
  }

  /** A pipe must be copied to be sure, which is worth it only if the first length makes sense. */
  private static boolean suitsShape(long first, Layout layout) {
    return (first % layout.element().bytes() == 0 && layout.bytes() % first == 0)
        || first > Integer.MAX_VALUE - 16;
  }

  private static boolean isClosedIn(ByteBuffer head, int markerBytes, long first, ByteOrder order) {
    return first <= head.limit() - 2L * markerBytes
        && length(head.slice(markerBytes + (int) first, markerBytes), order) == first;
  }

  private static void requireSlowestAxisFirst(Input input, long first, Layout layout) {
    List<Long> reversed = new ArrayList<>(layout.extents());
    Collections.reverse(reversed);
    long values = first / layout.element().bytes();
    if (values > 1 && !isWholeRows(values, layout.extents()) && isWholeRows(values, reversed)) {
      throw new IllegalArgumentException(
          input.name()
              + " has Fortran records of "
              + values
              + " values, which do not suit the shape "
              + layout.extentsText()
              + "; give the slowest axis first, which is NZxNYxNX for a(nx, ny, nz)");
    }
  }

  /** Returns whether a number of values is a row, a plane, and so on. */
  private static boolean isWholeRows(long values, List<Long> extents) {
    return IntStream.range(0, extents.size())
        .anyMatch(axis -> Layout.shapeOf(extents.subList(axis, extents.size())).size() == values);
  }

  Layout layout() {
    return layout;
  }

  @Override
  protected @Nullable ByteBuffer next() throws IOException {
    if (left > 0) {
      ByteBuffer piece = take((int) Math.min(left, PIECE_BYTES));
      left -= piece.remaining();
      return piece;
    }
    if (length >= 0 && length(take(markerBytes), layout.byteOrder()) != length) {
      throw new IOException(
          name + " is damaged: the lengths before and after Fortran record " + records + " differ");
    }
    in.mark(1);
    if (in.read() < 0) {
      return null;
    }
    in.reset();
    records++;
    length = length(take(markerBytes), layout.byteOrder());
    left = length;
    if (length < 0 || length > file.size()) {
      throw new IOException(
          name + " is damaged: Fortran record " + records + " is longer than the file");
    }
    return ByteBuffer.allocate(0);
  }

  private ByteBuffer take(int bytes) throws IOException {
    byte[] taken = in.readNBytes(bytes);
    if (taken.length < bytes) {
      throw new EOFException(name + " ends inside Fortran record " + records);
    }
    return ByteBuffer.wrap(taken);
  }
}
