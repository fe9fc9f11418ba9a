package io.zfp4j.files.internal;

import io.zfp4j.internal.PieceStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a chunked array in row-major order, put together a layer of chunks at a time. An
 * HDF5 dataset may have more than four axes, so this cannot use a {@code Tiling}.
 */
final class ChunkedValues extends PieceStream {
  /** Where the chunks come from. */
  interface Source {
    /** Puts the chunk that starts at a corner into a layer. */
    void place(long[] corner, ChunkLayer layer) throws IOException;
  }

  private final long[] extents;
  private final int[] sides;
  private final int width;
  private final Source source;
  private @Nullable ChunkLayer layer;
  private long nextPlane;

  // How many bytes the layer has, and how many of them were given out.
  private long length;
  private long done;

  ChunkedValues(long[] extents, int[] sides, int width, Source source) {
    this.extents = extents;
    this.sides = sides;
    this.width = width;
    this.source = source;
  }

  @Override
  protected @Nullable ByteBuffer next() throws IOException {
    if (layer == null) {
      layer = new ChunkLayer(extents, sides[0], width);
    }
    if (done == length) {
      if (nextPlane >= extents[0]) {
        return null;
      }
      long[] corner = new long[extents.length];
      corner[0] = nextPlane;
      placeChunks(corner, 1, layer);
      length = layer.bytesFrom(nextPlane);
      done = 0;
      nextPlane += sides[0];
    }
    ByteBuffer piece = ByteBuffer.allocate((int) Math.min(PIECE_BYTES, length - done));
    layer.read(piece, done);
    done += piece.capacity();
    return piece.clear();
  }

  /** Places every chunk of a layer whose corner agrees with this one before an axis. */
  private void placeChunks(long[] corner, int axis, ChunkLayer into) throws IOException {
    if (axis == corner.length) {
      source.place(corner, into);
      return;
    }
    for (corner[axis] = 0; corner[axis] < extents[axis]; corner[axis] += sides[axis]) {
      placeChunks(corner, axis + 1, into);
    }
  }

  @Override
  public void close() throws IOException {
    if (layer != null) {
      layer.close();
    }
  }
}
