package io.zfp4j.files.internal;

import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.ChunkOffset;
import io.jhdf.dataset.chunked.ChunkedDatasetBase;
import io.jhdf.dataset.chunked.ChunkedDatasetV3;
import io.jhdf.dataset.chunked.ChunkedDatasetV4;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import io.jhdf.storage.HdfBackingStorage;
import io.zfp4j.internal.ChannelIo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of a dataset, unfiltered. jHDF's own reading applies every filter to every chunk,
 * though HDF5 may have skipped some, so only its index of chunks is used.
 */
final class Hdf5Chunks {
  private static final long UNDEFINED_ADDRESS = -1;
  private static final String UNRELIABLE_INDEX =
      "jHDF cannot follow its index of chunks; convert it in Python: numpy.save('OUT.npy',"
          + " h5py.File('IN')['NAME'])";

  private final FileChannel file;
  private final ChunkedDatasetBase dataset;
  private final Map<ChunkOffset, Chunk> index;
  private final List<FilterInfo> filters;
  private final long[] extents;
  private final int[] sides;
  private final int width;
  private final int chunkBytes;
  private final long base;
  private @Nullable Boolean edgesAreRaw;

  Hdf5Chunks(FileChannel file, ChunkedDatasetBase dataset, int width) throws IOException {
    this.file = file;
    this.dataset = dataset;
    this.width = width;
    base = dataset.getHdfFile().getUserBlockSize();
    extents = dataset.getDimensionsAsLong();
    sides = dataset.getChunkDimensions();
    double bytes = Arrays.stream(sides).asDoubleStream().reduce(width, (a, b) -> a * b);
    if (Arrays.stream(sides).anyMatch(side -> side < 1)
        || bytes > Math.min(Runtime.getRuntime().maxMemory() / 4, 1 << 30)) {
      throw new IOException(
          "its chunks of "
              + Arrays.toString(sides)
              + " values need a larger heap, or smaller chunks from h5repack");
    }
    chunkBytes = (int) bytes;
    filters =
        dataset.getHeader().getMessagesOfType(FilterPipelineMessage.class).stream()
            .flatMap(message -> message.getFilters().stream())
            .toList();
    try {
      index = index(dataset);
    } catch (RuntimeException e) {
      throw new IOException(UNRELIABLE_INDEX + " (" + e.getMessage() + ")");
    }
    if (!isIndexReliable()) {
      throw new IOException(UNRELIABLE_INDEX);
    }
  }

  /**
   * jHDF 0.13 misplaces the chunks of HDF5 1.10's array indexes if an axis after the first can
   * grow, and loses those after a gap in an extensible one.
   */
  private boolean isIndexReliable() {
    if (!(dataset.getHeader().getMessageOfType(DataLayoutMessage.class)
            instanceof ChunkedDataLayoutMessageV4 layout)
        || layout.getIndexingType() == ChunkedDataLayoutMessageV4.B_TREE_V2_INDEX
        || layout.getAddress() == UNDEFINED_ADDRESS) {
      return true;
    }
    long chunks =
        IntStream.range(0, sides.length)
            .mapToLong(axis -> (extents[axis] - 1) / sides[axis] + 1)
            .reduce(1, (a, b) -> a * b);
    return IntStream.range(1, sides.length)
            .allMatch(axis -> dataset.getMaxSize()[axis] == extents[axis])
        && (layout.getIndexingType() != ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX
            || index.values().stream()
                    .filter(chunk -> chunk.getAddress() != UNDEFINED_ADDRESS)
                    .count()
                == chunks);
  }

  /** Returns jHDF's index of the chunks. Its getter is protected, so a subclass must call it. */
  private static Map<ChunkOffset, Chunk> index(ChunkedDatasetBase dataset) {
    HdfBackingStorage storage = dataset.getHdfFile().getHdfBackingStorage();
    if (dataset instanceof ChunkedDatasetV3) {
      return new ChunkedDatasetV3(
          storage,
          dataset.getAddress(),
          dataset.getName(),
          dataset.getParent(),
          dataset.getHeader()) {
        final Map<ChunkOffset, Chunk> lookup = getChunkLookup();
      }.lookup;
    }
    return new ChunkedDatasetV4(
        storage,
        dataset.getAddress(),
        dataset.getName(),
        dataset.getParent(),
        dataset.getHeader()) {
      final Map<ChunkOffset, Chunk> lookup = getChunkLookup();
    }.lookup;
  }

  /** Returns the dataset's bytes. For a chunk that was never written, {@code fill} makes them. */
  ChunkedValues values(IntFunction<byte[]> fill) {
    ChunkedValues.Source source =
        (corner, layer) -> {
          byte[] chunk = read(corner);
          layer.put(chunk != null ? chunk : fill.apply(chunkBytes), sides, corner);
        };
    return new ChunkedValues(extents, sides, width, source);
  }

  /** Returns the chunk that starts at a corner, or null if it was never written. */
  private byte @Nullable [] read(long[] corner) throws IOException {
    Chunk chunk = index.get(new ChunkOffset(corner.clone()));
    if (chunk == null || chunk.getAddress() == UNDEFINED_ADDRESS) {
      return null;
    }
    try {
      if (chunk.getSize() < 0 || chunk.getSize() > Hdf5Filters.mostBytes(chunkBytes)) {
        throw new IOException("it claims " + Integer.toUnsignedString(chunk.getSize()) + " bytes");
      }
      byte[] bytes = new byte[chunk.getSize()];
      ChannelIo.bytesAt(file, base + chunk.getAddress(), bytes.length).get(bytes);
      boolean raw =
          bytes.length == chunkBytes && !filters.isEmpty() && overhangs(corner) && edgesAreRaw();
      for (int i = filters.size() - 1; i >= 0 && !raw; i--) {
        bytes =
            chunk.getFilterMask().get(i)
                ? bytes
                : Hdf5Filters.undo(filters.get(i), bytes, chunkBytes);
      }
      if (bytes.length != chunkBytes) {
        throw new IOException("it unpacks to " + bytes.length + " bytes, not " + chunkBytes);
      }
      return bytes;
    } catch (IOException | RuntimeException e) {
      throw new IOException(
          Hdf5Container.unreadable("its chunk at " + Arrays.toString(corner), e).getMessage());
    }
  }

  private boolean overhangs(long[] corner) {
    return IntStream.range(0, sides.length)
        .anyMatch(axis -> corner[axis] + sides[axis] > extents[axis]);
  }

  private boolean edgesAreRaw() throws IOException {
    if (edgesAreRaw == null) {
      edgesAreRaw = dataset instanceof ChunkedDatasetV4 && (layoutFlags() & 1) != 0;
    }
    return edgesAreRaw;
  }

  /**
   * jHDF drops the flags of a layout message, so this finds the message in the dataset's header:
   * version 4, class 2, flags, the rank plus 1, the width of an extent, and the chunk's extents.
   */
  private int layoutFlags() throws IOException {
    long start = base + dataset.getAddress();
    ByteBuffer header =
        ChannelIo.bytesAt(file, start, (int) Math.min(1 << 12, file.size() - start));
    for (int at = 0; at + 5 + Long.BYTES * sides.length <= header.limit(); at++) {
      int extentBytes = header.get(at + 4);
      boolean found =
          header.get(at) == 4
              && header.get(at + 1) == 2
              && header.get(at + 3) == sides.length + 1
              && extentBytes >= 1
              && extentBytes <= Long.BYTES;
      for (int i = 0; found && i < extentBytes * sides.length; i++) {
        found =
            header.get(at + 5 + i)
                == (byte) ((long) sides[i / extentBytes] >>> (Byte.SIZE * (i % extentBytes)));
      }
      if (found) {
        return header.get(at + 2);
      }
    }
    throw new IOException("the dataset does not show whether its edge chunks were filtered");
  }
}
