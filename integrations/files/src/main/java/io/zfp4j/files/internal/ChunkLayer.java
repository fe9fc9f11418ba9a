package io.zfp4j.files.internal;

import io.zfp4j.internal.ScratchFiles;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The planes that one layer of chunks has, in row-major order: on the heap, or in a scratch file if
 * they are large. Threads may move different chunks at once.
 */
final class ChunkLayer implements Closeable {
  private static final long LARGEST_IN_HEAP =
      Math.min(Runtime.getRuntime().maxMemory() / 8, 1 << 30);

  private interface Move {
    void row(ByteBuffer row, long position) throws IOException;
  }

  private final long[] extents;
  private final long planes;
  private final int width;
  private final long planeBytes;
  private final @Nullable FileChannel scratch;
  private final ByteBuffer heap;

  /** Takes the whole array's extents, a chunk's first extent, and the bytes of a value. */
  ChunkLayer(long[] extents, long planes, int width) throws IOException {
    this.extents = extents;
    this.planes = planes;
    this.width = width;
    planeBytes = Arrays.stream(extents).skip(1).reduce(width, (a, b) -> a * b);
    long bytes = bytesFrom(0);
    scratch = bytes > LARGEST_IN_HEAP ? ScratchFiles.open() : null;
    heap = ByteBuffer.allocate(scratch == null ? (int) bytes : 0);
  }

  /** Returns the length of the layer that starts at a plane; the last layer may be thinner. */
  long bytesFrom(long firstPlane) {
    return Math.min(planes, extents[0] - firstPlane) * planeBytes;
  }

  /** Copies in a chunk that starts at a corner of the array, and may overhang it. */
  void put(byte[] chunk, int[] sides, long[] corner) throws IOException {
    forEachRow(chunk, sides, corner, 0, 0, 0, this::write);
  }

  /** Undoes {@link #put}. */
  void get(byte[] chunk, int[] sides, long[] corner) throws IOException {
    forEachRow(chunk, sides, corner, 0, 0, 0, this::read);
  }

  /**
   * Moves the rows of a chunk whose indices before {@code axis} are fixed. {@code inChunk} and
   * {@code inLayer} are the row-major positions of those indices, counted over those axes only.
   */
  private void forEachRow(
      byte[] chunk, int[] sides, long[] corner, int axis, int inChunk, long inLayer, Move move)
      throws IOException {
    int count = (int) Math.min(sides[axis], extents[axis] - corner[axis]);
    int from = inChunk * sides[axis];
    long to = axis == 0 ? 0 : inLayer * extents[axis] + corner[axis];
    if (axis == sides.length - 1) {
      move.row(ByteBuffer.wrap(chunk, from * width, count * width), to * width);
      return;
    }
    for (int i = 0; i < count; i++) {
      forEachRow(chunk, sides, corner, axis + 1, from + i, to + i, move);
    }
  }

  void write(ByteBuffer from, long position) throws IOException {
    if (scratch == null) {
      heap.put((int) position, from, from.position(), from.remaining());
    }
    for (long at = position; scratch != null && from.hasRemaining(); ) {
      at += scratch.write(from, at);
    }
  }

  void read(ByteBuffer into, long position) throws IOException {
    if (scratch == null) {
      into.put(heap.slice((int) position, into.remaining()));
    }
    for (long at = position; scratch != null && into.hasRemaining(); ) {
      int count = scratch.read(into, at);
      if (count < 0) {
        throw new EOFException("a scratch file was cut short");
      }
      at += count;
    }
  }

  @Override
  public void close() throws IOException {
    if (scratch != null) {
      scratch.close();
    }
  }
}
