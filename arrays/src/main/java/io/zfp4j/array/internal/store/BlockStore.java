package io.zfp4j.array.internal.store;

import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.stream.BitReader;

/** An array's compressed blocks, by number. Threads may work on different blocks at once. */
public interface BlockStore {
  /** Returns a store of blocks that are all zeros. */
  static BlockStore zeros(BlockFormat format, long blocks) {
    return format.fixedSize()
        ? new FixedRateStore(HeapBits.zeros(blocks * format.maxBits()), 0, format.maxBits(), blocks)
        : VariableRateStore.zeros(format, blocks);
  }

  /** Takes a stream's blocks. Memory is allocated only as their bits arrive. */
  static BlockStore read(BitReader stream, BlockFormat format, long blocks) {
    return format.fixedSize()
        ? new FixedRateStore(
            HeapBits.read(stream, blocks * format.maxBits()), 0, format.maxBits(), blocks)
        : VariableRateStore.read(stream, format, blocks);
  }

  /** Returns the most that {@link #payloadBytes} and {@link #indexBytes} can come to together. */
  static long mostBytes(BlockFormat format, long blocks) {
    return format.fixedSize()
        ? Bits.words(blocks * format.maxBits()) * Long.BYTES
        : VariableRateStore.mostBytes(format, blocks);
  }

  /** Appends consecutive blocks to a buffer. */
  void read(long first, int count, BitBuffer into);

  /**
   * Replaces consecutive blocks by those in a buffer.
   *
   * @param ends where each block ends in the buffer, whose first starts at 0
   * @param lane the entry of {@code ends} for block {@code first}
   */
  void write(long first, int count, BitBuffer from, int[] ends, int lane);

  /** Returns the bytes that hold the blocks, unused room included. */
  long payloadBytes();

  /** Returns the bytes that it takes to find them. */
  long indexBytes();

  /** Returns a copy on the heap. */
  BlockStore copy();
}
