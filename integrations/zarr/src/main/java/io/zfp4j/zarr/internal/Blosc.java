package io.zfp4j.zarr.internal;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a Blosc 1 frame, the default of Zarr version 2.
 *
 * <p>A frame has a header of 16 bytes, the offset of each of its blocks, and the blocks. A block's
 * bytes were first shuffled: all first bytes of its values, then all second bytes, and so on; or
 * likewise by bits. The block was then compressed, either whole or in one part for each byte of a
 * value. A part starts with its length, and is not compressed if that is its full length.
 */
public final class Blosc {
  private static final int HEADER_BYTES = 16;
  private static final int BYTE_SHUFFLE = 1;
  private static final int UNCOMPRESSED = 2;
  private static final int BIT_SHUFFLE = 4;
  private static final int NOT_SPLIT = 16;

  // The top three bits of the flags.
  private static final int BLOSC_LZ = 0;
  private static final int LZ4 = 1;
  private static final int SNAPPY = 2;
  private static final int ZLIB = 3;
  private static final int ZSTD = 4;

  private final byte[] frame;
  private final ByteBuffer in;
  private final int flags;
  private final int width;
  private final @Nullable Decompressor library;

  private Blosc(byte[] frame) throws IOException {
    this.frame = frame;
    in = Packers.littleEndian(frame);
    flags = frame[2] & 0xFF;
    width = frame[3] & 0xFF;
    library =
        switch (flags >>> 5) {
          case LZ4 -> new Lz4Decompressor();
          case SNAPPY -> new SnappyDecompressor();
          case ZSTD -> new ZstdDecompressor();
          case BLOSC_LZ, ZLIB -> null;
          default ->
              throw new IOException("its Blosc compressor has the unknown number " + (flags >>> 5));
        };
  }

  public static byte[] unpack(byte[] frame, int mostBytes) throws IOException {
    if (frame.length < HEADER_BYTES || frame[0] < 1 || frame[0] > 2) {
      throw new IOException("it is no Blosc 1 frame");
    }
    try {
      return new Blosc(frame).unpack(mostBytes);
    } catch (IndexOutOfBoundsException e) {
      throw new IOException("its Blosc frame is cut short, or points outside itself", e);
    }
  }

  private byte[] unpack(int most) throws IOException {
    int length = in.getInt(4);
    int blockBytes = in.getInt(8);
    if (length < 0 || length > most) {
      throw Packers.tooLong(most);
    }
    if ((flags & UNCOMPRESSED) != 0 || length == 0) {
      Objects.checkFromIndexSize(HEADER_BYTES, length, frame.length);
      return Arrays.copyOfRange(frame, HEADER_BYTES, HEADER_BYTES + length);
    }
    if (blockBytes < 1 || blockBytes > length || width == 0) {
      throw new IOException("its Blosc header is impossible");
    }
    byte[] plain = new byte[length];
    byte[] block = new byte[blockBytes];
    for (int number = 0; number <= (length - 1) / blockBytes; number++) {
      int at = number * blockBytes;
      int size = Math.min(blockBytes, length - at);
      boolean split =
          (flags & NOT_SPLIT) == 0 && size == blockBytes && width <= 16 && size / width >= 128;
      if (split && size % width != 0) {
        throw new IOException("its Blosc blocks do not hold whole values");
      }
      unpackBlock(in.getInt(HEADER_BYTES + number * Integer.BYTES), block, size, split ? width : 1);
      if ((flags & BYTE_SHUFFLE) != 0) {
        unshuffle(block, plain, at, size, width);
      } else if ((flags & BIT_SHUFFLE) != 0 && size / width % Byte.SIZE == 0) {
        unshuffleBits(block, plain, at, size);
      } else {
        System.arraycopy(block, 0, plain, at, size);
      }
    }
    return plain;
  }

  private void unpackBlock(int offset, byte[] block, int size, int parts) throws IOException {
    int wanted = size / parts;
    for (int part = 0, next = offset; part < parts; part++) {
      int length = in.getInt(next);
      int start = Objects.checkFromIndexSize(next + Integer.BYTES, length, frame.length);
      int at = part * wanted;
      next = start + length;
      if (length == wanted) {
        System.arraycopy(frame, start, block, at, wanted);
      } else if (library != null) {
        Packers.exactly(library, frame, start, length, block, at, wanted);
      } else if (flags >>> 5 == ZLIB) {
        System.arraycopy(
            Packers.zlib(Arrays.copyOfRange(frame, start, next), wanted), 0, block, at, wanted);
      } else {
        unpackBloscLz(start, next, block, at, at + wanted);
      }
    }
  }

  /**
   * Blosc's own compressor, for which Java has no library. A control byte below 32 is followed by
   * that many literal bytes and one more. Any other copies earlier output: its top three bits are
   * the length less 2, and its low five bits with a further byte are the distance less 1. The
   * largest length and the largest distance are continued in more bytes.
   */
  private void unpackBloscLz(int start, int end, byte[] into, int first, int last)
      throws IOException {
    int from = start;
    int to = first;
    while (from < end) {
      int control = frame[from] & (from == start ? 31 : 0xFF);
      from++;
      if (control < 32) {
        System.arraycopy(frame, from, into, to, control + 1);
        from += control + 1;
        to += control + 1;
        continue;
      }
      long length = (control >>> 5) + 2L;
      for (int more = control >>> 5 == 7 ? 0xFF : 0; more == 0xFF; length += more) {
        more = frame[from++] & 0xFF;
      }
      int distance = (control & 31) << 8 | (frame[from++] & 0xFF);
      if (distance == 0x1FFF) {
        distance += (frame[from] & 0xFF) << 8 | (frame[from + 1] & 0xFF);
        from += 2;
      }
      Objects.checkIndex(distance, to - first);
      for (long i = 0; i < length; i++, to++) {
        into[to] = into[to - distance - 1];
      }
    }
    if (from != end || to != last) {
      throw new IOException("a part of its Blosc frame has the wrong length");
    }
  }

  /** Bytes after the last whole value were left where they are. */
  static void unshuffle(byte[] from, byte[] into, int at, int size, int width) {
    int count = size / width;
    for (int part = 0; part < width && count > 0; part++) {
      for (int i = 0; i < count; i++) {
        into[at + i * width + part] = from[part * count + i];
      }
    }
    System.arraycopy(from, count * width, into, at + count * width, size - count * width);
  }

  private void unshuffleBits(byte[] from, byte[] into, int at, int size) {
    int count = size / width;
    for (int bit = 0; bit < width * Byte.SIZE; bit++) {
      int row = bit * (count / Byte.SIZE);
      for (int i = 0; i < count; i++) {
        into[at + i * width + (bit >>> 3)] |=
            (byte) ((from[row + (i >>> 3)] >>> (i & 7) & 1) << (bit & 7));
      }
    }
    System.arraycopy(from, count * width, into, at + count * width, size - count * width);
  }
}
