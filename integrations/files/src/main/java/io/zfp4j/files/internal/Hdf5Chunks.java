package io.zfp4j.files.internal;

import io.jhdf.btree.BTreeV1;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.ExtensibleArrayIndex;
import io.jhdf.dataset.chunked.indexing.FixedArrayIndex;
import io.jhdf.dataset.chunked.indexing.ImplicitChunkIndex;
import io.jhdf.dataset.chunked.indexing.SingleChunkIndex;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import io.jhdf.storage.HdfBackingStorage;
import io.zfp4j.internal.ChannelIo;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of a dataset, unfiltered. jHDF's own reading applies every filter to every chunk,
 * though HDF5 may have skipped some, so only its index of chunks is used.
 */
final class Hdf5Chunks {
  /** What makes any dataset that h5py reads readable here. */
  static final String REMEDY =
      "convert it in Python: numpy.save('OUT.npy', h5py.File('IN')['NAME'])";

  private static final String UNRELIABLE_INDEX =
      "jHDF cannot follow its index of chunks; " + REMEDY;

  private final Hdf5Values.Plan plan;
  private final Map<List<Long>, Chunk> index = new HashMap<>();
  private final List<FilterInfo> filters;

  /** The dataset's own. */
  private final long[] extents;

  private final int[] sides;
  private final int width;
  private final int chunkBytes;

  Hdf5Chunks(Hdf5Values.Plan plan) throws IOException {
    this.plan = plan;
    width = plan.fill().length;
    filters = plan.filters();
    extents = plan.space().extents().stream().mapToLong(Long::longValue).toArray();
    sides =
        Arrays.copyOf(
            plan.layout() instanceof ChunkedDataLayoutMessageV4 layout
                ? layout.getChunkDimensions()
                : ((DataLayoutMessage.ChunkedDataLayoutMessage) plan.layout()).getChunkDimensions(),
            extents.length);
    double bytes = Arrays.stream(sides).asDoubleStream().reduce(width, (a, b) -> a * b);
    if (Arrays.stream(sides).anyMatch(side -> side < 1)
        || bytes > Math.min(Runtime.getRuntime().maxMemory() / 4, 1 << 30)) {
      throw new IOException(
          "its chunks of "
              + Arrays.toString(sides)
              + " values need a larger heap, or smaller chunks from h5repack");
    }
    chunkBytes = (int) bytes;
    for (FilterInfo filter : filters) {
      Hdf5Filters.requireKnown(filter);
    }
    try {
      chunks().forEach(chunk -> index.put(Layout.listOf(chunk.getChunkOffset()), chunk));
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
    if (!(plan.layout() instanceof ChunkedDataLayoutMessageV4 layout)
        || layout.getIndexingType() == ChunkedDataLayoutMessageV4.B_TREE_V2_INDEX
        || layout.getAddress() == Hdf5File.UNDEFINED) {
      return true;
    }
    long chunks =
        IntStream.range(0, sides.length)
            .mapToLong(axis -> (extents[axis] - 1) / sides[axis] + 1)
            .reduce(1, (a, b) -> a * b);
    return IntStream.range(1, sides.length)
            .allMatch(axis -> plan.space().limits().get(axis) == extents[axis])
        && (layout.getIndexingType() != ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX
            || index.values().stream()
                    .filter(chunk -> chunk.getAddress() != Hdf5File.UNDEFINED)
                    .count()
                == chunks);
  }

  private Collection<Chunk> chunks() {
    HdfBackingStorage storage = plan.file().storage;
    if (!(plan.layout() instanceof ChunkedDataLayoutMessageV4 layout)) {
      long tree = ((DataLayoutMessage.ChunkedDataLayoutMessage) plan.layout()).getBTreeAddress();
      return tree == Hdf5File.UNDEFINED
          ? List.of()
          : BTreeV1.createDataBTree(storage, tree, sides.length).getChunks();
    }
    long address = layout.getAddress();
    if (address == Hdf5File.UNDEFINED) {
      return List.of();
    }
    DatasetInfo info = new DatasetInfo(chunkBytes, extents, sides);
    return switch (layout.getIndexingType()) {
      case ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX ->
          new SingleChunkIndex(layout, info).getAllChunks();
      case ChunkedDataLayoutMessageV4.IMPLICIT_INDEX ->
          new ImplicitChunkIndex(address, info).getAllChunks();
      case ChunkedDataLayoutMessageV4.FIXED_ARRAY_INDEX ->
          new FixedArrayIndex(storage, address, info).getAllChunks();
      case ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX ->
          new ExtensibleArrayIndex(storage, address, info).getAllChunks();
      default -> new BTreeIndex(storage, address, info).getAllChunks();
    };
  }

  /** Returns the dataset's bytes. */
  ChunkedValues values() {
    ChunkedValues.Source source =
        (corner, layer) -> {
          byte[] chunk = read(corner);
          if (chunk != null
              && overhangs(corner)
              && !plan.extents().equals(plan.space().extents())) {
            fillBeyondEdges(chunk, corner);
          }
          layer.put(chunk != null ? chunk : plan.filled(chunkBytes), sides, corner);
        };
    return new ChunkedValues(
        plan.extents().stream().mapToLong(Long::longValue).toArray(), sides, width, source);
  }

  /** What a chunk holds beyond its dataset's end need not be the fill value. */
  private void fillBeyondEdges(byte[] chunk, long[] corner) {
    for (int cell = 0; cell < chunk.length / width; cell++) {
      for (int axis = sides.length - 1, rest = cell; axis >= 0; rest /= sides[axis], axis--) {
        if (corner[axis] + rest % sides[axis] >= extents[axis]) {
          System.arraycopy(plan.fill(), 0, chunk, cell * width, width);
        }
      }
    }
  }

  /** Returns the chunk that starts at a corner, or null if it was never written. */
  private byte @Nullable [] read(long[] corner) throws IOException {
    Chunk chunk = index.get(Layout.listOf(corner));
    if (chunk == null || chunk.getAddress() == Hdf5File.UNDEFINED) {
      return null;
    }
    try {
      if (chunk.getSize() < 0 || chunk.getSize() > Hdf5Filters.mostBytes(chunkBytes)) {
        throw new IOException("it claims " + Integer.toUnsignedString(chunk.getSize()) + " bytes");
      }
      byte[] bytes = new byte[chunk.getSize()];
      ChannelIo.bytesAt(plan.file().channel, plan.file().base + chunk.getAddress(), bytes.length)
          .get(bytes);
      // A dataset may leave the chunks at its edges unfiltered.
      boolean raw = (plan.flags() & 1) != 0 && overhangs(corner);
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
          Hdf5File.unreadable("its chunk at " + Arrays.toString(corner), e).getMessage());
    }
  }

  private boolean overhangs(long[] corner) {
    return IntStream.range(0, sides.length)
        .anyMatch(axis -> corner[axis] + sides[axis] > extents[axis]);
  }
}
