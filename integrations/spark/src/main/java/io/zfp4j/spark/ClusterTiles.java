package io.zfp4j.spark;

import static java.util.Objects.requireNonNull;

import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.stencil.internal.remote.RemoteTiles;
import io.zfp4j.stencil.internal.remote.TileJob;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaPairRDD;
import org.jspecify.annotations.Nullable;

/** Where a distributed array's tiles are now. */
final class ClusterTiles implements RemoteTiles {
  final TileLayout layout;

  private @Nullable Generation generation;

  /** Which of each tile's streams is this array's. */
  private int slot;

  /** Becomes the one user of a generation of one array. */
  ClusterTiles(TileLayout layout, Generation generation) {
    this.layout = layout;
    this.generation = generation;
  }

  /** Computes the tiles of a new array, each of which is in the partition with its number. */
  static ClusterTiles of(TileLayout layout, JavaPairRDD<Integer, byte[]> streams) {
    JavaPairRDD<Integer, byte[][]> wrapped = streams.mapValues(tile -> new byte[][] {tile});
    return new ClusterTiles(
        layout, Generation.computed(Zipping.declare(wrapped, layout.partitioner()), List.of()));
  }

  /** Returns this array's borders for the jobs with some key; see {@link Generation#borders}. */
  JavaPairRDD<Integer, byte[][]> borders(
      Object key, Supplier<JavaPairRDD<Integer, byte[][]>> shuffle) {
    return generation().borders(List.of(slot, key), shuffle);
  }

  Generation generation() {
    if (generation == null) {
      throw new IllegalStateException("the distributed array is closed");
    }
    return generation;
  }

  JavaPairRDD<Integer, byte[]> streams() {
    int own = slot;
    return generation().tiles.mapValues(streams -> streams[own]);
  }

  /** Returns each tile's streams of some arrays that are cut alike. Nothing is shuffled. */
  static JavaPairRDD<Integer, byte[][]> together(List<ClusterTiles> arrays) {
    int count = arrays.size();
    JavaPairRDD<Integer, byte[][]> all = null;
    // Arrays that one solver writes share a generation, which is then read only once.
    for (Generation each : arrays.stream().map(ClusterTiles::generation).distinct().toList()) {
      int[] slots =
          arrays.stream()
              .mapToInt(array -> array.generation().equals(each) ? array.slot : -1)
              .toArray();
      all =
          all == null
              ? each.tiles.mapValues(streams -> select(streams, slots, new byte[count][]))
              : Zipping.zip(
                  all,
                  each.tiles,
                  (tile, found, others) -> select(others.next()._2(), slots, found));
    }
    return requireNonNull(all);
  }

  private static byte[][] select(byte[][] streams, int[] slots, byte[][] into) {
    Arrays.setAll(into, i -> slots[i] < 0 ? into[i] : streams[slots[i]]);
    return into;
  }

  void moveTo(Generation next, int place) {
    next.retain();
    generation().release();
    generation = next;
    slot = place;
  }

  ClusterTiles copy() {
    ClusterTiles copy = new ClusterTiles(layout, generation());
    copy.slot = slot;
    generation().retain();
    return copy;
  }

  void close() {
    if (generation != null) {
      generation.release();
      generation = null;
    }
  }

  @Override
  public Tiling tiling() {
    return layout.tiling();
  }

  @Override
  public void run(TileJob job, Map<Integer, RemoteTiles> fields, Predicate<List<byte[]>> accept) {
    TreeMap<Integer, ClusterTiles> own = new TreeMap<>();
    fields.forEach((field, tiles) -> own.put(field, (ClusterTiles) tiles));
    PassJob.run(job, own, accept);
  }
}
