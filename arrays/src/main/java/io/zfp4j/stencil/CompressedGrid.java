package io.zfp4j.stencil;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.View;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.internal.codec.BlockCodec;

/**
 * A compressed array as a grid.
 *
 * @param storage what the array had when it was bound, so that a change of mode makes grids unequal
 */
record CompressedGrid(View array, Storage storage) implements Grid {
  /** An array's own objects. */
  private static final int FIXED_BYTES = 2 << 10;

  static CompressedGrid of(View array) {
    return new CompressedGrid(array, array.storage());
  }

  private static View arrayOf(Grid grid) {
    return ((CompressedGrid) grid).array;
  }

  @Override
  public Shape shape() {
    return array.shape();
  }

  @Override
  public int skew(int axis) {
    return (int) array.axis(axis).origin() & 3;
  }

  @Override
  public double limit() {
    return storage.acceptsNonFinite() ? Double.NaN : storage.overflow();
  }

  @Override
  public boolean interferes(Grid other) {
    return other instanceof CompressedGrid that && array.interferes(that.array);
  }

  @Override
  public Grid blank(Box box) {
    return of(array.view(box).blank());
  }

  @Override
  public void copy(Box from, Grid target, Box to) {
    arrayOf(target).view(to).copyBlocks(array.view(from));
  }

  @Override
  public long bytes() {
    return FIXED_BYTES
        + storage.blocks().payloadBytes()
        + storage.blocks().indexBytes()
        + storage.patches().bytes();
  }

  @Override
  public Port port(Shape largest) {
    BlockCodec codec = array.reserveCodec(largest);
    return new Port() {
      @Override
      public void read(Grid grid, Box box, double[] into) {
        arrayOf(grid).read(box, into, codec);
      }

      @Override
      public void write(Grid grid, Box box, double[] from) {
        arrayOf(grid).write(box, from, codec);
      }
    };
  }

  @Override
  public long portBytes(Shape largest) {
    return array.codecBytes(largest);
  }
}
