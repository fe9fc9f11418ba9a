package io.zfp4j.array.internal;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.Changes;
import io.zfp4j.array.internal.store.RunningLedger;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.cache.internal.CacheLine;
import io.zfp4j.cache.internal.LineLayout;
import io.zfp4j.cache.internal.LineStore;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.codec.BlockRuns;
import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Values;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns boxes and cache lines into a storage's blocks and back. Lines are laid side by side along
 * the last axis in the codec's buffer, where they look like a box. Any thread may call it.
 */
final class BlockIo implements LineStore {
  private static final long ANY_VERSION = -1;

  /**
   * Keeps the rows of a power-of-two strip from competing for the same lines of the CPU's cache.
   */
  private static final int ROW_PADDING = 8;

  final Storage storage;
  private final LineLayout layout;
  private final int rank;
  private final int side;
  private final long[] blockCounts;
  private final long version;

  /** Creates I/O that, if pinned, fails once the storage has changed. */
  BlockIo(Storage storage, LineLayout layout, boolean pinned) {
    this.storage = storage;
    this.layout = layout;
    rank = storage.shape().rank();
    side = 1 << layout.shift();
    blockCounts = Arrays.stream(storage.shape().extents()).map(Blocks::count).toArray();
    version = pinned ? storage.version() : ANY_VERSION;
  }

  /** Returns the caller's own codec if it has one that suits, or else the thread's. */
  BlockCodec codec(@Nullable BlockCodec own) {
    return own != null && own.codes(storage.format(), storage.refinements())
        ? own
        : BlockCodec.ofThisThread(storage.format(), storage.refinements());
  }

  void requireCurrent() {
    if (version != ANY_VERSION && storage.version() != version) {
      throw new ConcurrentModificationException(
          "the array has been "
              + storage.lastChange()
              + " since this reader() or Interpolator was made; make a new one");
    }
  }

  void read(Box box, Region into, BlockCodec codec) {
    requireCurrent();
    codec.decode(storage.shape(), box, into, storage, storage.patches());
    requireCurrent();
  }

  void write(Box blocks, Region from, BlockCodec codec) {
    long count = Blocks.count(blocks.shape());
    for (long done = 0; done < count; done += codec.runs().lanes()) {
      codec.select(storage.shape(), blocks, from, done, count);
      encode(codec, from.values());
    }
  }

  /** Decodes the blocks that a codec has chosen. */
  void decode(BlockCodec codec, Values into) {
    requireCurrent();
    codec.decode(into, storage, storage.patches());
    requireCurrent();
  }

  /** Encodes the blocks that a codec has chosen, and enters what that changed in the ledger. */
  void encode(BlockCodec codec, Values from) {
    codec.encode(from, storage, storage.patches());
    RunningLedger ledger = storage.ledger();
    if (ledger != null) {
      Changes changes = new Changes();
      codec.compare(from, storage, storage.patches(), changes::add);
      ledger.add(codec.runs(), changes);
    }
  }

  @Override
  public int batchLines() {
    return rank == 3 ? 128 : 64;
  }

  @Override
  public double readValue(long key, int position) {
    long rest = key;
    long block = 0;
    int place = 0;
    for (int axis = 0; axis < rank; axis++) {
      long line = axis == rank - 1 ? rest : rest / layout.stride(axis);
      rest -= line * layout.stride(axis);
      long index = line * side + layout.offset(position, axis);
      block = block * blockCounts[axis] + (index >> 2);
      place = 4 * place + ((int) index & 3);
    }
    BlockCodec codec = codec(null);
    BitBuffer in = codec.spareBits();
    storage.blocks().read(block, 1, in);
    long bits = codec.decodeValue(in, place, storage.patches().get(block));
    requireCurrent();
    return storage.toDouble(bits);
  }

  @Override
  public int read(List<CacheLine> lines, boolean toWrite) {
    BlockCodec codec = codec(null);
    int blocks = select(codec.newRuns(), lines, toWrite, true);
    Values strip = codec.staging(stripLength(lines));
    decode(codec, strip);
    for (int n = 0; n < lines.size(); n++) {
      copy((double[]) strip.array(), n * side, rowStride(lines), lines.get(n), false);
    }
    return blocks;
  }

  @Override
  public int write(List<CacheLine> lines) {
    BlockCodec codec = codec(null);
    int blocks = select(codec.newRuns(), lines, true, false);
    Values strip = codec.staging(stripLength(lines));
    for (int n = 0; n < lines.size(); n++) {
      copy((double[]) strip.array(), n * side, rowStride(lines), lines.get(n), true);
    }
    encode(codec, strip);
    return blocks;
  }

  private int rowStride(List<CacheLine> lines) {
    return lines.size() == 1 ? side : lines.size() * side + ROW_PADDING;
  }

  private int stripLength(List<CacheLine> lines) {
    return layout.lineLength() / side * rowStride(lines);
  }

  /** Copies a line to the strip, or the strip to the line's positions that were not written. */
  private void copy(double[] strip, int start, int rowStride, CacheLine line, boolean toStrip) {
    double[] values = line.values;
    if (!toStrip && line.written != 0) {
      for (long left = ~line.written; left != 0; left &= left - 1) {
        int position = Long.numberOfTrailingZeros(left);
        values[position] =
            strip[start + (position >> layout.shift()) * rowStride + (position & (side - 1))];
      }
      return;
    }
    // Rows of 2D lines and up are too short to pay for a call of arraycopy.
    int length = rowStride == side || rank == 1 ? values.length : 4;
    for (int position = 0; position < values.length; position += length) {
      int at = start + (position >> layout.shift()) * rowStride + (position & (side - 1));
      if (toStrip) {
        copy(values, position, strip, at, length);
      } else {
        copy(strip, at, values, position, length);
      }
    }
  }

  private static void copy(double[] from, int fromAt, double[] to, int toAt, int length) {
    if (length > 4) {
      System.arraycopy(from, fromAt, to, toAt, length);
      return;
    }
    to[toAt] = from[fromAt];
    to[toAt + 1] = from[fromAt + 1];
    to[toAt + 2] = from[fromAt + 2];
    to[toAt + 3] = from[fromAt + 3];
  }

  /**
   * Chooses blocks of lines, and returns their number.
   *
   * @param onlyWritten whether to leave out blocks with no written value
   * @param onlyIncomplete whether to leave out blocks whose values are all written
   */
  private int select(
      BlockRuns runs, List<CacheLine> lines, boolean onlyWritten, boolean onlyIncomplete) {
    for (int axis = 0; axis < rank; axis++) {
      runs.stride(
          axis, axis == rank - 1 ? 1 : rowStride(lines) * layout.positionStride(axis) / side);
    }
    Shape shape = storage.shape();
    long[] index = new long[rank];
    // Only a 2D line has a second row of blocks.
    for (int row = 0; row < (rank == 2 ? 2 : 1); row++) {
      for (int n = 0; n < lines.size(); n++) {
        long written = lines.get(n).written;
        layout.index(lines.get(n).key(), 32 * row, index);
        long first = Blocks.number(shape, index);
        int offset = 4 * row * rowStride(lines) + n * side;
        int fill = Blocks.FULL;
        for (int axis = 0; axis < rank - 1; axis++) {
          fill = Blocks.withCount(fill, rank - 1 - axis, shape.extent(axis) - index[axis]);
        }
        long width =
            index[0] < shape.extent(0)
                ? Math.min(side, shape.extent(rank - 1) - index[rank - 1])
                : 0;
        if (width == side && written == (onlyWritten ? -1 : 0) && onlyWritten != onlyIncomplete) {
          runs.add(first, side / 4, offset, fill);
          continue;
        }
        for (int x = 0; x < width; x += 4) {
          long mask = rank > 2 ? -1 : (rank == 1 ? 0xFL : 0x0F0F0F0FL) << (32 * row + x);
          if (!(onlyWritten && (written & mask) == 0)
              && !(onlyIncomplete && (written & mask) == mask)) {
            runs.add(first + x / 4, 1, offset + x, Blocks.withCount(fill, 0, width - x));
          }
        }
      }
    }
    return runs.lanes();
  }
}
