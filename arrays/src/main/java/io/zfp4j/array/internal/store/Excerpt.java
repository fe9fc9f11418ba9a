package io.zfp4j.array.internal.store;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.internal.block.BitBuffer;
import io.zfp4j.internal.block.BlockFormat;
import io.zfp4j.internal.partition.Boxes;
import io.zfp4j.internal.partition.Partition;
import java.util.Arrays;

/** A copy of the blocks in a box, read under the numbers that they have in their field. */
final class Excerpt implements BlockStore {
  private final Shape fieldGrid;
  private final Box box;
  private final BlockStore copies;

  Excerpt(BlockStore source, BlockFormat format, Shape field, Box box) {
    this.box = box;
    fieldGrid = Partition.grid(field);
    Shape grid = Partition.grid(box.shape());
    Box inBlocks =
        Box.of(grid).at(Arrays.stream(Boxes.origin(box)).map(index -> index / 4).toArray());
    copies = BlockStore.zeros(format, grid.size());
    BitBuffer bits = new BitBuffer();
    for (long i = 0; i < grid.size(); i++) {
      copies.copyBlock(source, Boxes.flatIndex(fieldGrid, inBlocks, i), i, bits);
    }
  }

  /** The blocks must lie in one row of the box. */
  @Override
  public void read(long first, int count, BitBuffer into) {
    long[] place = fieldGrid.indexOf(first);
    Arrays.setAll(place, axis -> 4 * place[axis] - box.origin(axis));
    copies.read(Partition.firstBlock(box.shape(), box.at(place)), count, into);
  }

  @Override
  public void write(long first, int count, BitBuffer from, int[] ends, int lane) {
    throw new UnsupportedOperationException("an excerpt is only read");
  }

  @Override
  public long payloadBytes() {
    return copies.payloadBytes();
  }

  @Override
  public long indexBytes() {
    return copies.indexBytes();
  }

  @Override
  public BlockStore copy() {
    return this;
  }
}
