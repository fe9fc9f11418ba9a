package io.zfp4j.internal.stream;

import io.zfp4j.ZfpFormatException;
import io.zfp4j.internal.codec.BlockRuns;
import io.zfp4j.internal.codec.BlockSource;
import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.Bits;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Slides a {@link BitBuffer} along a stream. Not thread-safe. */
public final class BitReader implements BlockSource {
  private static final int READ_AHEAD_BYTES = 1 << 16;

  private final ByteSource source;
  private final int worstBlockBits;
  private final BitBuffer loaded = new BitBuffer();
  private ByteBuffer bytes = ByteBuffer.allocate(0);

  /** The stream's word at the start of the loaded bits. */
  private long firstWord;

  /** Reading ahead stops at this byte. */
  private long wantedEnd;

  private boolean ended;

  BitReader(ByteSource source, int worstBlockBits) {
    this.source = source;
    this.worstBlockBits = worstBlockBits;
  }

  /** Moves to a bit, from which at most {@code length} bits will be wanted. */
  void seek(long bit, long length) {
    loaded.clear();
    loaded.position((int) (bit & 63));
    firstWord = bit >>> 6;
    wantedEnd = Bits.words(bit + length) * Long.BYTES;
    ended = false;
  }

  public long position() {
    return firstWord * Long.SIZE + loaded.position();
  }

  /** Returns the loaded bits, with this many after their position unless the stream ends first. */
  public BitBuffer fill(int bits) {
    if (ended || loaded.end() - loaded.position() >= bits) {
      return loaded;
    }
    int consumed = loaded.position() >>> 6;
    loaded.dropWords(consumed);
    firstWord += consumed;
    source.release(firstWord * Long.BYTES);
    long from = firstWord * Long.BYTES + loaded.end() / Byte.SIZE;
    long wanted =
        Bits.words(bits) * Long.BYTES + Math.max(READ_AHEAD_BYTES, bits / 64 * Long.BYTES);
    long most =
        source.size() == ByteSource.UNKNOWN_SIZE
            ? wantedEnd
            : Math.min(wantedEnd, (source.size() + 8) & ~7L);
    load(from, (int) Math.max(0, Math.min(wanted, most - from)));
    return loaded;
  }

  private void load(long from, int length) {
    if (bytes.capacity() < length) {
      bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    }
    source.read(from, bytes.clear().limit(length));
    int read = bytes.position();
    ended = read < length || length == 0;
    int words = (read + 7) / 8;
    long[] target = loaded.reserve(read * Byte.SIZE);
    bytes.clear().asLongBuffer().get(target, loaded.end() >>> 6, words);
    loaded.end(loaded.end() + read * Byte.SIZE);
  }

  @Override
  public BitBuffer fetch(BlockRuns runs, BitBuffer spare) {
    return fill(runs.lanes() * worstBlockBits);
  }

  @Override
  public ZfpFormatException exhausted() {
    return new ZfpFormatException(
        "the stream is truncated: it ends inside a block",
        firstWord * Long.BYTES + loaded.end() / Byte.SIZE);
  }
}
