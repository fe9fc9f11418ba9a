package io.zfp4j.spark;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.stencil.RemoteArray;
import io.zfp4j.zarr.ZarrArray;
import io.zfp4j.zarr.ZarrBuilder;
import io.zfp4j.zarr.ZarrFormat;
import io.zfp4j.zarr.internal.FolderStore;
import io.zfp4j.zarr.internal.Store;
import io.zfp4j.zarr.internal.ZarrAccess;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A compressed array of rank 1 to 3 whose tiles are held by Spark's executors. A solver binds it as
 * it would a local array, and gives the same bits.
 *
 * <pre>{@code
 * DistributedArray state = DistributedArray.builder(spark)
 *     .generate(Shape.of(4096, 4096, 4096), tile -> tile.rate(8), index -> index[0] < 9 ? 1 : 0);
 * heat.solver().bind(u, state).stepsPerWriteBack(16).build().advance(1000);
 * state.save("hdfs:///runs/u.zarr");
 * }</pre>
 *
 * <p>Every method runs its job at once, and one that fails changes nothing. A function is copied
 * when it is passed, so later changes to what it refers to have no effect. An instance lives on the
 * driver, and is for one thread at a time.
 */
public final class DistributedArray extends RemoteArray implements AutoCloseable {
  private static final long USUAL_CHUNK_VALUES = 1 << 21;

  /** A task brings no more values to the driver, as Kryo limits a result to 64 MiB by default. */
  private static final long MOST_READ_VALUES = 1 << 22;

  /** What replaces each value. */
  @FunctionalInterface
  public interface Mapping extends DoubleUnaryOperator, Serializable {}

  /** What gives each cell its first value. Like a mapping, it may be called again for a cell. */
  @FunctionalInterface
  public interface Generator extends Serializable {
    /**
     * Returns the value at an index, which is valid only during the call and must not be changed.
     */
    double at(long[] index);
  }

  final ClusterTiles tiles;

  DistributedArray(ClusterTiles tiles) {
    super(tiles);
    this.tiles = tiles;
  }

  /** Returns a builder of arrays on a cluster. */
  public static DistributedArrayBuilder builder(JavaSparkContext spark) {
    return new DistributedArrayBuilder(spark);
  }

  /** Returns {@code FLOAT} or {@code DOUBLE}. */
  public ScalarType scalarType() {
    return tiles.layout.model().scalarType();
  }

  /** Returns the mode. */
  public Mode mode() {
    return tiles.layout.model().mode();
  }

  /** Returns the bytes of all tiles. */
  public long payloadBytes() {
    return tiles.streams().values().map(tile -> (long) tile.length).fold(0L, Long::sum);
  }

  /**
   * Returns each tile's number and zfp stream, in a partition of its own. It is for other Spark
   * code to read until this array is changed or closed.
   */
  public JavaPairRDD<Integer, byte[]> rdd() {
    return tiles.streams();
  }

  /** Returns where a tile lies. Tiles are numbered in row-major order. */
  public Box tileBox(int number) {
    return tiles.layout.box(Objects.checkIndex(number, tiles.layout.count()));
  }

  /** Brings the values of a box to the driver, in row-major order. Only its tiles are read. */
  public double[] read(Box box) {
    box.requireWithin(shape());
    Field values = Field.allocate(ScalarType.DOUBLE, box.shape());
    for (Box part : Tiling.of(box, MOST_READ_VALUES)) {
      read(part, values.view(Boxes.relative(part, box)));
    }
    return values.array(double[].class);
  }

  private void read(Box box, Field values) {
    TileLayout layout = tiles.layout;
    int[] touched = layout.tiling().numbers(box).mapToInt(Math::toIntExact).toArray();
    long[] from = Boxes.origin(box);
    long[] to = Boxes.end(box);
    List<byte[]>[] parts =
        tiles
            .streams()
            .map(
                tile ->
                    TileLayout.bytes(
                        layout.load(tile._2()),
                        blocksIn(layout, tile._1(), Boxes.between(from, to))))
            .collectPartitions(touched);
    for (int i = 0; i < touched.length; i++) {
      Box shared = Boxes.intersection(box, layout.box(touched[i]));
      Box fetched = Boxes.enclosingBlocks(shared, shape());
      double[] part = layout.load(parts[i].get(0)).view(Boxes.relative(shared, fetched)).toArray();
      values.view(Boxes.relative(shared, box)).copyFrom(Field.of(part, shared.shape()));
    }
  }

  private static Box blocksIn(TileLayout layout, int tile, Box box) {
    Box own = layout.box(tile);
    return Boxes.enclosingBlocks(Boxes.relative(Boxes.intersection(box, own), own), own.shape());
  }

  /** Replaces each value by a function of it, as {@link CompressedArray#map} does. */
  public void map(Mapping mapping) {
    Frozen<Mapping> frozen = new Frozen<>(mapping);
    TileLayout layout = tiles.layout;
    JavaPairRDD<Integer, byte[][]> mapped =
        tiles
            .streams()
            .mapValues(
                stream -> {
                  CompressedArray tile = layout.load(stream);
                  tile.map(frozen.get());
                  return new byte[][] {BlockAccess.of(tile).toBytes(true)};
                });
    Generation next = Generation.computed(mapped, List.of(tiles.generation()));
    tiles.moveTo(next, 0);
    next.release();
  }

  /** Returns an independent copy, which shares its tiles with this until one of the two changes. */
  public DistributedArray copy() {
    return new DistributedArray(tiles.copy());
  }

  /** Returns the exact sum, rounded once. So it does not depend on tiles or executors. */
  public double sum() {
    return ClusterReductions.sum(List.of(tiles), (a, b) -> a);
  }

  /**
   * Returns the sum of the products with another array, added as in {@link #sum}.
   *
   * @throws IllegalArgumentException if the shapes or the tiles differ
   */
  public double dot(DistributedArray other) {
    if (!tiles.tiling().equals(other.tiles.tiling())) {
      throw new IllegalArgumentException(
          "the arrays differ in shape or tiles: " + this + " and " + other);
    }
    return ClusterReductions.sum(List.of(tiles, other.tiles), (a, b) -> a * b);
  }

  /** Returns the least value. */
  public double min() {
    return ClusterReductions.ofEach(tiles, CompressedArray::min).min().orElseThrow();
  }

  /** Returns the greatest value. */
  public double max() {
    return ClusterReductions.ofEach(tiles, CompressedArray::max).max().orElseThrow();
  }

  /** Writes a Zarr store from the executors, in a local folder that they and the driver all see. */
  public ZarrArray save(Path folder) throws IOException {
    return save(folder, settings -> {});
  }

  /**
   * As {@link #save(Path)}. In the array's own mode, no block is recoded.
   *
   * @param settings may change the format, the mode, the attributes and the chunks
   * @throws IllegalArgumentException if a chunk would lie in more than one tile
   */
  public ZarrArray save(Path folder, Consumer<ZarrBuilder> settings) throws IOException {
    return save(HadoopStore.local(folder), settings);
  }

  /**
   * Writes a Zarr store at a Hadoop path, such as {@code hdfs://...} or {@code s3a://...}, with the
   * job's configuration. Its metadata is written last.
   *
   * @throws java.nio.file.FileAlreadyExistsException if a store is there, unless the path is local
   */
  public ZarrArray save(String folder) throws IOException {
    return save(folder, settings -> {});
  }

  /** As {@link #save(Path, Consumer)}, at a Hadoop path. */
  public ZarrArray save(String folder, Consumer<ZarrBuilder> settings) throws IOException {
    Store store = HadoopStore.of(folder, spark().hadoopConfiguration());
    // Hadoop's file systems all create the folders above a new one.
    if (store.parent() instanceof FolderStore above && !Files.isDirectory(above.folder())) {
      Files.createDirectories(above.folder());
    }
    return save(store, settings);
  }

  JavaSparkContext spark() {
    return JavaSparkContext.fromSparkContext(tiles.generation().tiles.context());
  }

  ZarrArray save(Store folder, Consumer<ZarrBuilder> settings) throws IOException {
    TileLayout layout = tiles.layout;
    ZarrBuilder builder =
        ZarrArray.builder()
            .extents(shape().extents())
            .type(scalarType())
            .mode(mode())
            .rounding(layout.refinements().rounding())
            .chunks(usualChunk());
    // A zfpy chunk leaves out axes of length 1, so its blocks would not be ours.
    if (mode().kind() == Mode.Kind.EXPERT
        || !Boxes.withoutUnitAxes(tileShape()).equals(tileShape())) {
      builder.format(ZarrFormat.V3);
    }
    layout.refinements().missingValue().ifPresent(builder::fillValue);
    settings.accept(builder);

    return ZarrAccess.get()
        .create(
            builder,
            folder,
            draft -> {
              requireChunksInTiles(draft);
              tiles
                  .streams()
                  .foreach(tile -> draft.write(layout.box(tile._1()), layout.load(tile._2())));
              if (!ZarrAccess.get().hasAllChunks(draft)) {
                throw new IOException(
                    "the driver does not find all chunks that the executors wrote to "
                        + folder
                        + "; all machines must see the same folder");
              }
            });
  }

  private Shape usualChunk() {
    long[] sides = tileShape().extents();
    while (Shape.of(sides).size() > USUAL_CHUNK_VALUES) {
      int longest =
          IntStream.range(0, sides.length)
              .filter(axis -> sides[axis] % 8 == 0)
              .boxed()
              .max(Comparator.comparingLong(axis -> sides[axis]))
              .orElse(-1);
      if (longest < 0) {
        break;
      }
      sides[longest] /= 2;
    }
    return Shape.of(sides);
  }

  private void requireChunksInTiles(ZarrArray store) {
    if (!store.shape().equals(shape())) {
      throw new IllegalArgumentException(
          "the store must have the shape " + shape() + ", not " + store.shape());
    }
    for (int axis = 0; axis < shape().rank(); axis++) {
      long tile = tileShape().extent(axis);
      if (tile < shape().extent(axis) && tile % store.chunkShape().extent(axis) != 0) {
        throw new IllegalArgumentException(
            "chunks of "
                + store.chunkShape()
                + " must divide the tiles of "
                + tileShape()
                + ", so that each has one writer");
      }
    }
  }

  /** Frees the tiles on the executors. The array cannot be used after that. */
  @Override
  public void close() {
    tiles.close();
  }

  @Override
  public String toString() {
    return shape() + " " + scalarType() + ", " + mode() + ", in tiles of " + tileShape();
  }
}
