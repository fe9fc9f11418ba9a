package io.zfp4j.files.internal;

import io.jhdf.filter.FilterManager;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import io.zfp4j.hdf5.ZfpFilter;
import io.zfp4j.hdf5.internal.ChunkCodec;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.zarr.internal.Blosc;
import io.zfp4j.zarr.internal.Packers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Undoes one filter of a chunk. Those done here are checked where jHDF's are not. */
final class Hdf5Filters {
  private static final int DEFLATE = 1;
  private static final int FLETCHER32 = 3;
  private static final int SZIP = 4;
  private static final int BLOSC = 32001;
  private static final int ZSTD = 32015;

  private Hdf5Filters() {}

  /** Returns more than any filter makes of a chunk. */
  static int mostBytes(int chunkBytes) {
    return (int) Math.min(Values.MAX_LENGTH, 1024 + 2L * chunkBytes);
  }

  static byte[] undo(FilterInfo filter, byte[] bytes, int chunkBytes) throws IOException {
    return switch (filter.getId()) {
      case DEFLATE -> Packers.zlib(bytes, mostBytes(chunkBytes));
      case ZSTD -> Packers.zstd(bytes, mostBytes(chunkBytes));
      case BLOSC -> Blosc.unpack(bytes, mostBytes(chunkBytes));
      case FLETCHER32 -> withoutChecksum(bytes);
      case ZfpFilter.ID -> decodeZfp(filter.getData(), bytes, chunkBytes);
      default -> FilterManager.getPipeline(List.of(filter)).decode(bytes);
    };
  }

  static void requireKnown(FilterInfo filter) throws IOException {
    int id = filter.getId();
    if (Set.of(DEFLATE, FLETCHER32, BLOSC, ZSTD, ZfpFilter.ID).contains(id)) {
      return;
    }
    try {
      FilterManager.getPipeline(List.of(filter));
    } catch (RuntimeException e) {
      String name =
          id == SZIP
              ? "szip"
              : id == 5 ? "nbit" : id == 6 ? "scaleoffset" : id == 307 ? "bzip2" : filter.getName();
      throw new IOException(
          "it needs the filter "
              + id
              + (name == null || name.equals("undefined") ? "" : " (" + name + ")")
              + "; "
              + Hdf5Chunks.REMEDY
              + (id > 255 ? ", after importing hdf5plugin" : ""));
    }
  }

  private static byte[] withoutChecksum(byte[] bytes) throws IOException {
    int length = bytes.length - Integer.BYTES;
    long sum = 0;
    long sumOfSums = 0;
    for (int i = 0; i < length; i += 2) {
      sum = (sum + ((bytes[i] & 0xFF) << 8 | (i + 1 < length ? bytes[i + 1] & 0xFF : 0))) % 0xFFFF;
      sumOfSums += sum;
    }
    ByteBuffer stored = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (length < 0
        || stored.getChar(length) % 0xFFFF != sum
        || stored.getChar(length + 2) % 0xFFFF != sumOfSums % 0xFFFF) {
      throw new IOException("its Fletcher32 checksum is wrong");
    }
    return Arrays.copyOf(bytes, length);
  }

  private static byte[] decodeZfp(int[] parameters, byte[] bytes, int chunkBytes)
      throws IOException {
    if (!ChunkCodec.holdHeader(parameters)) {
      return bytes;
    }
    ChunkCodec codec = new ChunkCodec(parameters);
    if (codec.rawBytes() != chunkBytes) {
      throw new IOException("the zfp filter's parameters describe " + codec.header());
    }
    return codec.decode(bytes);
  }
}
