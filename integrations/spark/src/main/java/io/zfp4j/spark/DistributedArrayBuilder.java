package io.zfp4j.spark;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Rounding;
import io.zfp4j.Shape;
import io.zfp4j.array.ArrayBuilder;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.MappedArray;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.zarr.ZarrArray;
import io.zfp4j.zarr.internal.FolderStore;
import io.zfp4j.zarr.internal.Store;
import io.zfp4j.zarr.internal.ZarrAccess;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Creates distributed arrays. Each executor computes or reads only its own tiles, and the source is
 * not needed afterwards. Paths must be the same on the driver and the executors. Not thread-safe.
 */
public final class DistributedArrayBuilder {
  final JavaSparkContext spark;
  private @Nullable Shape tile;
  private Rounding rounding = Rounding.TRUNCATE;

  DistributedArrayBuilder(JavaSparkContext spark) {
    this.spark = requireNonNull(spark, "spark");
  }

  /**
   * Sets the shape of the tiles, whose extents are multiples of 4. By default they have up to
   * 2<sup>25</sup> values, and depend only on the array's shape. No result depends on them.
   */
  public DistributedArrayBuilder tiles(Shape tile) {
    this.tile = requireNonNull(tile, "tile");
    return this;
  }

  /** Sets the rounding of arrays that are {@linkplain #load loaded}, which no file records. */
  public DistributedArrayBuilder rounding(Rounding rounding) {
    this.rounding = requireNonNull(rounding, "rounding");
    return this;
  }

  /**
   * Creates an array from a function of the index.
   *
   * @param settings sets at least the mode, as for a local array
   */
  public DistributedArray generate(
      Shape shape, Consumer<ArrayBuilder<?>> settings, DistributedArray.Generator generator) {
    ArrayBuilder<?> builder =
        CompressedArray.builder(TileLayout.oneValue(shape)).rounding(rounding);
    settings.accept(builder);
    TileLayout layout = new TileLayout(shape, tile, builder.build());
    Frozen<DistributedArray.Generator> frozen = new Frozen<>(generator);
    return create(layout, (box, values) -> fill(box, values.toArray(), frozen.get()));
  }

  private static void fill(Box box, CompressedArray tile, DistributedArray.Generator generator) {
    for (Box part : Tiling.of(Box.of(box.shape()), 1 << 16)) {
      long[] first = Boxes.origin(Boxes.absolute(part, box));
      long[] index = first.clone();
      double[] values = new double[(int) part.shape().size()];
      for (int i = 0; i < values.length; i++) {
        values[i] = generator.at(index);
        int axis = index.length - 1;
        for (; axis > 0 && index[axis] + 1 == first[axis] + part.shape().extent(axis); axis--) {
          index[axis] = first[axis];
        }
        index[axis]++;
      }
      tile.write(part, values);
    }
  }

  /** Sends an array's blocks to the executors. A view that does not start at a block is recoded. */
  public DistributedArray copyOf(CompressedArray array) {
    TileLayout layout = new TileLayout(array.shape(), tile, array);
    // A tile can be larger than the message that carries a task. A broadcast comes in pieces, and
    // only to executors that ask for it.
    List<Broadcast<byte[]>> sent = new ArrayList<>();
    try {
      for (int number = 0; number < layout.count(); number++) {
        sent.add(spark.broadcast(TileLayout.bytes(array, layout.box(number))));
      }
      return new DistributedArray(
          ClusterTiles.of(
              layout,
              numbers(layout).mapToPair(number -> new Tuple2<>(number, sent.get(number).value()))));
    } finally {
      sent.forEach(Broadcast::destroy);
    }
  }

  private JavaRDD<Integer> numbers(TileLayout layout) {
    return spark.parallelize(IntStream.range(0, layout.count()).boxed().toList(), layout.count());
  }

  /**
   * Loads a Zarr store of floats or doubles, or a fixed-rate zfp file, in its own type and mode.
   * Blocks are not recoded, unless a store's chunks do not start at blocks, or the source leaves
   * out an axis of length 1.
   */
  public DistributedArray load(Path path) throws IOException {
    Path local = HadoopStore.local(path).folder();
    return Files.isDirectory(local) ? load(ZarrArray.open(local), rounding) : loadFile(local);
  }

  /**
   * As {@link #load(Path)}, from a Hadoop path such as {@code hdfs://...}. Unless that is local, it
   * must be a Zarr store.
   */
  public DistributedArray load(String path) throws IOException {
    Store store = HadoopStore.of(path, spark.hadoopConfiguration());
    if (store instanceof FolderStore local) {
      return load(local.folder());
    }
    if (((HadoopStore) store).isFile()) {
      throw new IOException(
          store
              + " is a file, and a zfp file can be loaded only from a local path; compress it to a"
              + " Zarr store");
    }
    return load(ZarrAccess.get().open(store), rounding);
  }

  DistributedArray load(ZarrArray store, Rounding how) throws IOException {
    ArrayBuilder<?> like = store.arrayBuilder(TileLayout.oneValue(store.shape())).rounding(how);
    TileLayout layout = new TileLayout(store.shape(), tile, like.build());
    return create(layout, (box, values) -> store.read(box, values.toArray()));
  }

  private DistributedArray loadFile(Path file) throws IOException {
    TileLayout layout;
    try (MappedArray<?> mapped =
        CompressedArray.builder().rounding(rounding).openMappedReadOnly(file)) {
      layout = new TileLayout(mapped.array().shape(), tile, mapped.array());
    }
    URI name = file.toUri();
    return create(
        layout,
        (box, values) -> {
          try (MappedArray<?> mapped =
              CompressedArray.builder().openMappedReadOnly(Path.of(name))) {
            values.assign(BlockAccess.of(mapped.array().view(box)));
          }
        });
  }

  private interface Filler extends Serializable {
    void fill(Box box, BlockAccess zeros) throws IOException;
  }

  private DistributedArray create(TileLayout layout, Filler filler) {
    JavaPairRDD<Integer, byte[]> streams =
        numbers(layout)
            .mapToPair(
                number -> {
                  BlockAccess values = layout.zeros(layout.box(number).shape());
                  filler.fill(layout.box(number), values);
                  return new Tuple2<>(number, values.toBytes(true));
                });
    return new DistributedArray(ClusterTiles.of(layout, streams));
  }
}
