package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.stencil.internal.remote.RemoteTiles;
import io.zfp4j.stencil.internal.remote.TileJob;
import io.zfp4j.stencil.internal.run.Bindings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A remote array that is in this process after all. A tile sees only the borders that it names. */
final class TiledArray extends RemoteArray {
  private record Tiles(CompressedArray whole, Tiling tiling) implements RemoteTiles {
    @Override
    public void run(TileJob job, Map<Integer, RemoteTiles> fields, Predicate<List<byte[]>> accept) {
      List<byte[]> reports = new ArrayList<>();
      List<Runnable> writes = new ArrayList<>();
      for (long tile = 0; tile < tiling.count(); tile++) {
        List<Box> boxes = new ArrayList<>(List.of(tiling.tile(tile)));
        boxes.addAll(job.borders(tile));
        assertThat(boxes).allMatch(box -> tiling.numbers(box).count() == 1);
        Map<Integer, List<Bindings.Piece>> pieces = new HashMap<>();
        fields.forEach((field, tiles) -> pieces.put(field, ((Tiles) tiles).pieces(boxes)));
        reports.add(job.run(tile, pieces));
        for (int field : job.writtenFields()) {
          CompressedArray target = ((Tiles) fields.get(field)).whole.view(boxes.get(0));
          writes.add(
              () ->
                  BlockAccess.of(target)
                      .copyBlocks((BlockAccess) pieces.get(field).get(0).values()));
        }
      }
      if (accept.test(reports)) {
        writes.forEach(Runnable::run);
      }
    }

    List<Bindings.Piece> pieces(List<Box> boxes) {
      return boxes.stream().map(box -> new Bindings.Piece(box, extract(box))).toList();
    }

    private BlockAccess extract(Box box) {
      BlockAccess copy = BlockAccess.of(whole).zerosLike(box.shape());
      copy.assign(BlockAccess.of(whole.view(box)));
      return copy;
    }
  }

  TiledArray(CompressedArray whole, Shape tile) {
    super(new Tiles(whole, new Tiling(Box.of(whole.shape()), tile)));
  }
}
