package io.zfp4j.internal.stream;

import io.zfp4j.ScalarType;
import io.zfp4j.ZfpFormatException;
import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.geometry.Values;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/** The bytes of a {@link Trailer}, and how one is found. docs/format.md has the layout. */
final class TrailerFormat {
  /** The most that a trailer takes besides the sections whose length varies, and a packing. */
  static final int MAX_FIXED_BYTES = 128;

  private static final byte[] START = {(byte) 0x89, 'z', 'f', 'p', '4', 'j', '\r', '\n'};
  private static final byte[] END = {'\n', '\r', 'j', '4', 'p', 'f', 'z', (byte) 0x89};
  private static final int VERSION = 1;
  private static final int HEAD_BYTES = START.length + Short.BYTES + Integer.BYTES;
  private static final int TAIL_BYTES = Integer.BYTES + Long.BYTES + END.length;

  private TrailerFormat() {}

  /** Writes a trailer, and returns its length. */
  static int write(Trailer trailer, ScalarType stored, PatchWriter patches, ByteSink sink)
      throws IOException {
    int patchBytes = patches.finish();
    byte[] before = TrailerSections.beforePatches(trailer, patchBytes);
    byte[] after = TrailerSections.afterPatches(trailer, stored);
    int length = Math.addExact(HEAD_BYTES + before.length + patchBytes, after.length + TAIL_BYTES);
    CRC32C crc = new CRC32C();
    ByteSink summed =
        bytes -> {
          crc.update(bytes.duplicate());
          sink.write(bytes);
        };
    summed.write(allocate(HEAD_BYTES).put(START).putShort((short) VERSION).putInt(length).flip());
    summed.write(ByteBuffer.wrap(before));
    patches.copyTo(summed);
    summed.write(ByteBuffer.wrap(after));
    sink.write(
        allocate(TAIL_BYTES)
            .putInt((int) crc.getValue())
            .putLong(trailer.streamBytes())
            .put(END)
            .flip());
    return length;
  }

  static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Returns the trailer with which the source ends, if that belongs to the stream at its start. */
  static Trailer readFromEnd(ByteSource source, StreamHeader header) {
    long size = source.size();
    if (size < HEAD_BYTES + TAIL_BYTES) {
      return Trailer.NONE;
    }
    ByteBuffer tail = source.bytes(size - TAIL_BYTES, TAIL_BYTES);
    if (tail.limit() < TAIL_BYTES
        || !tail.slice(TAIL_BYTES - END.length, END.length).equals(ByteBuffer.wrap(END))) {
      return Trailer.NONE;
    }
    long start = tail.getLong(Integer.BYTES);
    if (start < 0 || start > size - HEAD_BYTES - TAIL_BYTES) {
      return Trailer.NONE;
    }
    // In a series of streams the last trailer's offset leads astray; the length there tells.
    ByteBuffer head = source.bytes(start, HEAD_BYTES);
    return head.getInt(HEAD_BYTES - Integer.BYTES) == size - start
        ? readAt(source, header, start)
        : Trailer.NONE;
  }

  /** Returns the trailer after a stream's last bit and either kind of padding, if there is one. */
  static Trailer readAfter(ByteSource source, StreamHeader header, long endBit) {
    for (long start : new long[] {Bits.bytes(endBit), Bits.words(endBit) * Long.BYTES}) {
      ByteBuffer found = source.bytes(start, START.length);
      if (found.hasRemaining() && found.equals(ByteBuffer.wrap(START, 0, found.remaining()))) {
        return readAt(source, header, start);
      }
    }
    return Trailer.NONE;
  }

  private static Trailer readAt(ByteSource source, StreamHeader header, long start) {
    ByteBuffer head = source.bytes(start, HEAD_BYTES);
    if (head.limit() < HEAD_BYTES) {
      throw new ZfpFormatException("the trailer is truncated", start + head.limit());
    }
    int length = head.getInt(HEAD_BYTES - Integer.BYTES);
    if (length < HEAD_BYTES + TAIL_BYTES || length > Values.MAX_LENGTH) {
      throw damaged("its length is " + length, start);
    }
    if (!source.bytes(start + length - 1, 1).hasRemaining()) {
      throw new ZfpFormatException(
          "the trailer is truncated or damaged: it claims " + length + " bytes", start);
    }
    int summed = length - TAIL_BYTES;
    ByteBuffer tail = source.bytes(start + summed, TAIL_BYTES);
    int crc = source.checksum(start, summed);
    if (tail.getInt(0) != crc) {
      throw damaged(String.format("its checksum is %08x, not %08x", crc, tail.getInt(0)), start);
    }
    if (tail.getLong(Integer.BYTES) != start
        || !tail.slice(TAIL_BYTES - END.length, END.length).equals(ByteBuffer.wrap(END))) {
      throw damaged("its end does not match its start", start + summed);
    }
    int version = Short.toUnsignedInt(head.getShort(START.length));
    if (version != VERSION) {
      throw new ZfpFormatException(
          "the trailer has version " + version + ", which needs a newer zfp4j", start);
    }
    return TrailerSections.read(
        source, new Trailer.Span(start + HEAD_BYTES, summed - HEAD_BYTES), header, start, length);
  }

  static ZfpFormatException damaged(String how, long position) {
    return new ZfpFormatException("the trailer is damaged: " + how, position);
  }
}
