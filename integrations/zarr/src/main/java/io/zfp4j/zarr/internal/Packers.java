package io.zfp4j.zarr.internal;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

/**
 * Undoes the general-purpose codecs, which turn bytes into bytes. Damage is an {@link IOException}.
 */
public final class Packers {
  static final List<String> NAMES =
      List.of("blosc", "zstd", "zlib", "gzip", "lz4", "shuffle", "crc32c");

  private interface Unpacking {
    InputStream of(InputStream packed) throws IOException;
  }

  private Packers() {}

  static byte[] undo(Json codec, byte[] bytes, int most) throws IOException {
    return switch (codec.string("name")) {
      case "blosc" -> Blosc.unpack(bytes, most);
      case "zstd" -> zstd(bytes, most);
      case "zlib" -> zlib(bytes, most);
      case "gzip" -> streamed(GZIPInputStream::new, bytes, most);
      case "lz4" -> lz4(bytes, most);
      case "shuffle" -> {
        Json settings = codec.child("configuration");
        byte[] plain = new byte[bytes.length];
        Blosc.unshuffle(
            bytes,
            plain,
            0,
            bytes.length,
            settings.has("elementsize") ? Math.max(1, settings.integer("elementsize")) : 4);
        yield plain;
      }
      default -> withoutChecksum(bytes);
    };
  }

  public static byte[] zstd(byte[] bytes, int most) throws IOException {
    return streamed(ZstdInputStream::new, bytes, most);
  }

  public static byte[] zlib(byte[] bytes, int most) throws IOException {
    return streamed(InflaterInputStream::new, bytes, most);
  }

  private static byte[] streamed(Unpacking unpacking, byte[] bytes, int most) throws IOException {
    try (InputStream in = unpacking.of(new ByteArrayInputStream(bytes))) {
      byte[] plain = in.readNBytes(most);
      if (in.read() >= 0) {
        throw tooLong(most);
      }
      return plain;
    } catch (RuntimeException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  static IOException tooLong(int most) {
    return new IOException("it unpacks to far more than its values take: over " + most + " bytes");
  }

  /** The length comes first, as numcodecs writes it. */
  private static byte[] lz4(byte[] bytes, int most) throws IOException {
    if (bytes.length < Integer.BYTES) {
      throw new EOFException("it is cut short");
    }
    int length = littleEndian(bytes).getInt();
    if (length < 0 || length > most) {
      throw tooLong(most);
    }
    byte[] plain = new byte[length];
    exactly(
        new Lz4Decompressor(),
        bytes,
        Integer.BYTES,
        bytes.length - Integer.BYTES,
        plain,
        0,
        length);
    return plain;
  }

  /**
   * Unpacks into a range that must be filled. The library reports damage with any unchecked
   * exception.
   */
  static void exactly(
      Decompressor codec, byte[] from, int start, int length, byte[] into, int at, int wanted)
      throws IOException {
    try {
      int count = codec.decompress(from, start, length, into, at, wanted);
      if (count != wanted) {
        throw new EOFException("a part unpacks to " + count + " bytes, not " + wanted);
      }
    } catch (RuntimeException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static byte[] withoutChecksum(byte[] bytes) throws IOException {
    int length = bytes.length - Integer.BYTES;
    if (length < 0 || littleEndian(bytes).getInt(length) != checksum(bytes, length)) {
      throw new IOException("its CRC-32C checksum is wrong");
    }
    return Arrays.copyOf(bytes, length);
  }

  public static byte[] withChecksum(byte[] bytes) {
    byte[] longer = Arrays.copyOf(bytes, bytes.length + Integer.BYTES);
    littleEndian(longer).putInt(bytes.length, checksum(bytes, bytes.length));
    return longer;
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
