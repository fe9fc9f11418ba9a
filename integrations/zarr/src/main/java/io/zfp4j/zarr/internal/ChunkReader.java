package io.zfp4j.zarr.internal;

import io.zfp4j.internal.geometry.Values;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads an array's chunks, and undoes all codecs but the one that turns values into bytes.
 * Thread-safe.
 */
public final class ChunkReader {
  /** No chunk may take more of the heap, at any stage of its decoding. */
  public static final int MOST_BYTES =
      (int) Math.min(Values.MAX_LENGTH, Runtime.getRuntime().maxMemory() / 2);

  private static final int ENTRY_BYTES = 2 * Long.BYTES;

  /** A shard's file, and the offset and the length of each chunk in it. */
  private record Shard(String key, long length, LongBuffer index) {}

  private final Store store;
  private final ArrayDocument document;
  private volatile @Nullable Shard latest;

  public ChunkReader(Store store, ArrayDocument document) {
    this.store = store;
    this.document = document;
  }

  /**
   * Returns the chunk at a place in the grid of chunks, or null if it was never written.
   *
   * @param mostBytes what the chunk's values can take at most
   */
  public byte @Nullable [] read(long[] place, long mostBytes) throws IOException {
    String key = document.key(place);
    CodecChain codecs = document.codecs;
    byte[] bytes =
        codecs.shardIndex() == null
            ? store.read(key, MOST_BYTES)
            : inShard(key, place, codecs.shardIndex());
    try {
      // A packer's output can be a little longer than its input.
      int most = (int) Math.min(MOST_BYTES, mostBytes + mostBytes / 8 + 1024);
      for (int i = codecs.packers().size() - 1; i >= 0 && bytes != null; i--) {
        bytes = Packers.undo(codecs.packers().get(i), bytes, most);
      }
      return bytes;
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(place, e);
    }
  }

  public IOException damaged(long[] place, Exception cause) {
    return new IOException(
        "the chunk " + store.child(document.key(place)) + " is damaged: " + cause.getMessage(),
        cause);
  }

  private byte @Nullable [] inShard(String key, long[] place, CodecChain.ShardIndex layout)
      throws IOException {
    long[] sides = document.sides();
    long[] fileSides = document.fileSides();
    double count = 1;
    long entry = 0;
    for (int axis = 0; axis < sides.length; axis++) {
      long along = fileSides[axis] / sides[axis];
      count *= (double) along;
      entry = entry * along + place[axis] % along;
    }
    Shard shard = latest;
    if (shard == null || !shard.key.equals(key)) {
      long length = store.length(key);
      if (length < 0) {
        return null;
      }
      double indexBytes = count * ENTRY_BYTES + (layout.checksum() ? Integer.BYTES : 0);
      try {
        if (indexBytes > (double) Math.min(length, MOST_BYTES)) {
          throw new EOFException("it is too short for its index of " + (long) count + " chunks");
        }
        byte[] index =
            store.read(key, layout.atEnd() ? length - (long) indexBytes : 0, (int) indexBytes);
        shard =
            new Shard(
                key,
                length,
                ByteBuffer.wrap(layout.checksum() ? Packers.withoutChecksum(index) : index)
                    .order(layout.order())
                    .asLongBuffer());
      } catch (IOException e) {
        throw damaged(place, e);
      }
      latest = shard;
    }
    long start = shard.index.get(2 * (int) entry);
    long length = shard.index.get(2 * (int) entry + 1);
    if (start == -1 && length == -1) {
      return null;
    }
    if (start < 0 || length < 0 || length > Math.min(MOST_BYTES, shard.length - start)) {
      throw damaged(place, new EOFException("its index points beyond its end"));
    }
    return store.read(key, start, (int) length);
  }
}
