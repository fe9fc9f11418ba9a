package io.zfp4j.array.internal;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.cache.internal.Line;
import io.zfp4j.cache.internal.LineCache;
import io.zfp4j.internal.block.BitBuffer;
import io.zfp4j.internal.partition.Batch;
import io.zfp4j.internal.partition.BlockSink;
import io.zfp4j.internal.partition.BlockSource;
import io.zfp4j.internal.partition.Boxes;
import io.zfp4j.internal.partition.Partition;
import io.zfp4j.internal.partition.Region;
import io.zfp4j.internal.partition.RegionCoder;
import io.zfp4j.internal.partition.Values;
import java.util.ConcurrentModificationException;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes boxes of a backing on the codec's batch path: past the cache, but seeing its
 * pending writes and leaving nothing stale in it. Boxes are in the storage's coordinates. Not
 * thread-safe.
 */
final class TileCoder implements BlockSource, BlockSink {
  /** Small enough that a tile's values stay in the CPU's cache between two steps. */
  static final int TILE_VALUES = 1 << 15;

  private final Backing backing;
  private final Storage storage;
  private final LineCache cache;
  private final LineLayout layout;
  private final RegionCoder coder;
  private final BitBuffer bits = new BitBuffer();

  /** Holds the whole blocks around a box that covers some only in part. */
  private double[] margin = new double[0];

  /** Creates a coder for calls within this box. */
  TileCoder(Backing backing, Box extent) {
    this.backing = backing;
    storage = backing.storage();
    cache = backing.cache();
    layout = backing.layout();
    long blocks = Partition.blocks(Boxes.enclosingBlocks(extent, storage.shape()).shape());
    coder =
        new RegionCoder(
            storage.shape(), storage.format(), storage.refinements(), storage.patches(), blocks);
  }

  /** Returns the first of some doubles as a row-major region of the stored type. */
  Region region(double[] values, Shape shape) {
    return Region.dense(Values.of(values, storage.type()), shape);
  }

  void read(Box box, Region into) {
    cache.reading(
        () -> {
          Box whole = Boxes.enclosingBlocks(box, storage.shape());
          if (whole.equals(box)) {
            decode(box, into);
          } else {
            decodeWithMargin(whole).part(box, whole).copyTo(into);
          }
        });
  }

  /** Writes values, all of which must be storable. */
  void write(Box box, Region from) {
    cache.writing(
        () -> {
          Box whole = Boxes.enclosingBlocks(box, storage.shape());
          if (whole.equals(box)) {
            encode(box, from);
          } else {
            Region merged = decodeWithMargin(whole);
            from.copyTo(merged.part(box, whole));
            encode(whole, merged);
          }
        });
  }

  private Region decodeWithMargin(Box whole) {
    if (margin.length < whole.shape().size()) {
      margin = new double[Values.arrayLength(whole.shape())];
    }
    Region region = region(margin, whole.shape());
    decode(whole, region);
    return region;
  }

  @SuppressWarnings("ReferenceEquality")
  private void requireSameStorage() {
    backing.requireCurrent();
    if (backing.storage() != storage) {
      throw new ConcurrentModificationException("the array's mode was changed during a bulk call");
    }
  }

  private void decode(Box whole, Region into) {
    requireSameStorage();
    coder.decode(this, whole, into, 0, Partition.blocks(whole.shape()));
    backing.requireCurrent();
    cache.guarded(
        () -> {
          if (cache.hasDirtyLines()) {
            layout.forEachLine(
                whole, (origin, key) -> overlay(cache.dirtyLine(key), origin, whole, into));
          }
        });
  }

  private void overlay(@Nullable Line line, long[] origin, Box box, Region into) {
    for (int position = 0; line != null && position < layout.lineLength(); position++) {
      if (line.isWritten(position) && contains(box, origin, position)) {
        long index = into.offset();
        for (int axis = 0; axis < origin.length; axis++) {
          index +=
              (origin[axis] + layout.offset(position, axis) - box.origin(axis)) * into.stride(axis);
        }
        into.values().set((int) index, storage.toBits(line.values()[position]));
      }
    }
  }

  private void encode(Box whole, Region from) {
    requireSameStorage();
    storage.changed();
    coder.encode(whole, from, 0, Partition.blocks(whole.shape()), this);
    cache.guarded(
        () -> {
          if (cache.mayHoldLines()) {
            layout.forEachLine(
                whole, (origin, key) -> cache.supersede(key, positionsIn(whole, origin)));
          }
        });
  }

  private long positionsIn(Box whole, long[] origin) {
    int[][] blocks = layout.blockPositions();
    long mask = 0;
    for (int block = 0; block < blocks.length; block++) {
      mask |= contains(whole, origin, blocks[block][0]) ? layout.blockMask(block) : 0;
    }
    return mask;
  }

  private boolean contains(Box box, long[] origin, int position) {
    for (int axis = 0; axis < origin.length; axis++) {
      long index = origin[axis] + layout.offset(position, axis);
      if (index < box.origin(axis) || index >= Boxes.end(box, axis)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public BitBuffer fetch(Batch batch) {
    bits.clear();
    for (int run = 0; run < batch.runs(); run++) {
      storage.blocks().read(batch.firstBlock(run), batch.length(run), bits);
    }
    return bits;
  }

  @Override
  public RuntimeException exhausted() {
    return new ConcurrentModificationException(
        "the array's blocks changed while they were being read");
  }

  @Override
  public BitBuffer buffer() {
    bits.clear();
    return bits;
  }

  @Override
  public void accept(Batch batch, int[] ends) {
    for (int run = 0; run < batch.runs(); run++) {
      storage
          .blocks()
          .write(batch.firstBlock(run), batch.length(run), bits, ends, batch.firstLane(run));
    }
  }
}
