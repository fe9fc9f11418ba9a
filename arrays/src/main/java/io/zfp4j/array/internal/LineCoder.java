package io.zfp4j.array.internal;

import io.zfp4j.ScalarType;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.internal.block.BitBuffer;
import io.zfp4j.internal.partition.Partition;
import io.zfp4j.internal.refine.PatchRecord;
import io.zfp4j.internal.refine.RefinedCoder;

/**
 * Moves one cache line at a time to and from storage, on the codec's one-block path. Not
 * thread-safe.
 */
final class LineCoder {
  private final Storage storage;
  private final LineLayout layout;
  private final boolean single;
  private final int[][] positions;
  private final RefinedCoder coder;
  private final BitBuffer bits = new BitBuffer();
  private final long[] block;
  private final long[] origin;
  private final int[] end = new int[1];

  LineCoder(Storage storage, LineLayout layout) {
    this.storage = storage;
    this.layout = layout;
    single = storage.type() == ScalarType.FLOAT;
    positions = layout.blockPositions();
    coder = new RefinedCoder(storage.format(), storage.refinements());
    block = new long[storage.format().size()];
    origin = new long[storage.shape().rank()];
  }

  void read(long key, double[] values, long keep) {
    layout.origin(key, origin);
    for (int[] places : positions) {
      long number = layout.blockNumber(origin, places[0]);
      if (number >= 0) {
        decode(number);
        copyOut(places, values, keep);
      }
    }
  }

  private void copyOut(int[] places, double[] values, long keep) {
    if (keep == 0 && !single && places.length == values.length) {
      for (int i = 0; i < values.length; i++) {
        values[i] = Double.longBitsToDouble(block[i]);
      }
      return;
    }
    for (int i = 0; i < places.length; i++) {
      if ((keep >>> places[i] & 1) == 0) {
        values[places[i]] = Storage.toDouble(block[i], single);
      }
    }
  }

  double readOne(long key, int position) {
    layout.origin(key, origin);
    decode(layout.blockNumber(origin, position));
    return Storage.toDouble(block[layout.placeInBlock(position)], single);
  }

  void write(long key, double[] values, long written, boolean complete) {
    layout.origin(key, origin);
    storage.changed();
    for (int b = 0; b < positions.length; b++) {
      long mask = layout.blockMask(b);
      if ((written & mask) == 0) {
        continue;
      }
      int[] places = positions[b];
      long number = layout.blockNumber(origin, places[0]);
      long known = complete ? -1 : written;
      if ((known & mask) != mask) {
        decode(number);
      }
      for (int i = 0; i < places.length; i++) {
        if ((known >>> places[i] & 1) != 0) {
          block[i] = Storage.toBits(values[places[i]], single);
        }
      }
      encode(number, layout.fill(origin, places[0]));
    }
  }

  private void decode(long number) {
    bits.clear();
    storage.blocks().read(number, 1, bits);
    coder.decode(bits, block);
    byte[] record = storage.patches().isEmpty() ? null : storage.patches().get(number);
    if (record != null) {
      PatchRecord.apply(storage.format(), record, block);
    }
  }

  private void encode(long number, int fill) {
    for (int i = 0; fill != Partition.FULL && i < block.length; i++) {
      block[i] = block[Partition.source(fill, i)];
    }
    bits.clear();
    byte[] record = coder.encode(block, fill, bits);
    end[0] = bits.end();
    storage.blocks().write(number, 1, bits, end, 0);
    if (storage.refinements().needsPatches()) {
      storage.patches().put(number, record);
    }
  }
}
