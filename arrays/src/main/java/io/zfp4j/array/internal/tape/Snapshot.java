package io.zfp4j.array.internal.tape;

import io.zfp4j.Box;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.View;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.UncodableValueException;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Values;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One snapshot on the heap. Threads may read it at once, or write different whole blocks. */
final class Snapshot implements BoxAccess {
  private final SnapshotLayout layout;
  private final Storage[] tiles;

  /** The caller fills in the tiles. */
  Snapshot(SnapshotLayout layout, Storage[] tiles) {
    this.layout = layout;
    this.tiles = tiles;
  }

  static Snapshot zeros(SnapshotLayout layout, Refinements refinements) {
    Storage[] tiles = new Storage[layout.tiles];
    Arrays.setAll(
        tiles,
        n -> Storage.zeros(layout.type, layout.tiling.tile(n).shape(), layout.mode, refinements));
    return new Snapshot(layout, tiles);
  }

  /** Copies the blocks of an array that is {@linkplain SnapshotLayout#codesLike coded alike}. */
  static Snapshot copyOf(SnapshotLayout layout, View array) {
    Snapshot copy = zeros(layout, array.refinements());
    for (int n = 0; n < layout.tiles; n++) {
      View tile = View.over(copy.tiles[n]);
      tile.copyBlocks(array.view(layout.tiling.tile(n)));
      tile.state().flush(); // The array's pending writes have come along.
    }
    return copy;
  }

  Storage tile(int number) {
    return tiles[number];
  }

  /** Decodes a box of a tile, given in the tile's own indices. */
  static void decode(Storage tile, Box box, Region into) {
    BlockCodec.ofThisThread(tile.format(), tile.refinements())
        .decode(tile.shape(), box, into, tile, tile.patches());
  }

  @Override
  public void read(Box box, Object into, @Nullable BlockCodec unused) {
    forEachTile(box, into, Snapshot::decode);
  }

  @Override
  public void write(Box box, Object from, @Nullable BlockCodec unused) {
    forEachTile(
        box,
        from,
        (tile, part, values) ->
            BlockCodec.ofThisThread(tile.format(), tile.refinements())
                .encode(
                    tile.shape(),
                    part,
                    values,
                    0,
                    Blocks.count(part.shape()),
                    tile,
                    tile.patches()));
  }

  private interface TileAction {
    void apply(Storage tile, Box inTile, Region values);
  }

  private void forEachTile(Box box, Object buffer, TileAction action) {
    Region values = Region.dense(layout.wrap(buffer), box.shape());
    layout
        .tiling
        .numbers(box)
        .forEach(
            number -> {
              Box tile = layout.tiling.tile(number);
              Box part = Boxes.intersection(tile, box);
              action.apply(tiles[(int) number], Boxes.relative(part, tile), values.part(part, box));
            });
  }

  /** Refuses the first of a box's values that cannot be stored, and names its index. */
  void requireStorable(Box box, Object buffer) {
    Values values = layout.wrap(buffer);
    int at = tiles[0].firstRefused(values, 0, (int) box.shape().size());
    if (at >= 0) {
      throw UncodableValueException.at(
          layout.format,
          tiles[0].toBits(values.toDouble(at)),
          layout.shape,
          Boxes.flatIndex(layout.shape, box, at));
    }
  }

  @Override
  public long bytes() {
    return Arrays.stream(tiles)
        .mapToLong(tile -> SnapshotLayout.TILE_OVERHEAD + tile.bytes())
        .sum();
  }

  @Override
  public Shape shape() {
    return layout.shape;
  }

  @Override
  public ScalarType type() {
    return layout.type;
  }

  @Override
  public int skew(int axis) {
    return 0;
  }

  @Override
  public double limit() {
    return tiles[0].limit();
  }

  @Override
  public boolean interferes(BoxAccess other) {
    return false;
  }

  @Override
  public Object layout() {
    return layout;
  }

  @Override
  public BoxAccess blank(Box box) {
    throw new UnsupportedOperationException(
        "only written fields are copied, and a snapshot is none");
  }

  @Override
  public void copy(Box from, BoxAccess target, Box to) {
    throw new UnsupportedOperationException(
        "only written fields are copied, and a snapshot is none");
  }
}
