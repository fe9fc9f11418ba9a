package io.zfp4j.array.internal;

import io.zfp4j.Box;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.Changes;
import io.zfp4j.array.internal.spi.Lease;
import io.zfp4j.array.internal.spi.NestedArrays;
import io.zfp4j.array.internal.spi.PlainAccess;
import io.zfp4j.array.internal.spi.Use;
import io.zfp4j.internal.Workers;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.internal.geometry.Values;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Work on all values of a view, a tile at a time and with the view's threads. The tiles do not
 * depend on the number of threads, so neither do the results.
 */
public final class BulkCalls {
  /** Works on the values of one tile, which are the first of a buffer, in row-major order. */
  public interface Action {
    void apply(Box tile, double[] values, int count);
  }

  /** Works on the values of one tile, given another array's values of the same tile. */
  public interface Update {
    void apply(double[] values, double[] others, int count);
  }

  /** Reduces the values of one tile to a number. */
  interface Reducer {
    double apply(double[] values, double[] others, int count);
  }

  private interface Task {
    void run(Box tile, long number, double[] values, double[] others);
  }

  private BulkCalls() {}

  /** Copies all values to the start of a buffer. */
  public static void read(View array, Values into) {
    requireRoom(into, array.shape());
    Region region = Region.dense(into, array.stored().shape());
    forEachStored(array, tile -> array.state().read(tile, region.part(tile, array.stored()), null));
  }

  /** Replaces the values of a box; or, if one is refused, none. */
  public static void write(View array, Box box, Values from) {
    View target = array.view(box);
    requireRoom(from, box.shape());
    array.requireStorable(from, 0, (int) box.shape().size(), box, 0);
    Region region = Region.dense(from, target.stored().shape());
    forEachStored(
        target, tile -> array.state().write(tile, region.part(tile, target.stored()), null));
  }

  /** Replaces all values by those of nested arrays; or, if one is refused, none. */
  public static void writeNested(View array, Object nested) {
    PlainAccess source = PlainAccess.nested(nested, array.shape().rank());
    Shape shape = source.shape();
    array.requireShape(shape);
    int width = (int) shape.extent(shape.rank() - 1);
    for (long start = 0; start < shape.size(); start += width) {
      Object row = NestedArrays.row(nested, shape.indexOf(start));
      Values values = row instanceof float[] floats ? Values.of(floats) : Values.of((double[]) row);
      array.requireStorable(values, 0, width, Box.of(shape), start);
    }
    generate(array, (tile, values, count) -> source.read(tile, values, null));
  }

  /** Returns all values as nested arrays of doubles. */
  public static Object readNested(View array) {
    PlainAccess copy = PlainAccess.zeros(double.class, array.shape());
    forEach(
        array,
        null,
        array.parallelism(),
        (tile, n, values, others) -> copy.write(tile, read(array, tile, values), null));
    return copy.values();
  }

  private static void requireRoom(Values buffer, Shape shape) {
    if (buffer.length() < shape.size()) {
      Values.requireLength(buffer.length(), shape);
    }
  }

  private static void forEachStored(View array, Consumer<Box> action) {
    Tiling tiling = tiling(array);
    Workers.run(
        array.parallelism(), tiling.count(), () -> action, (own, n) -> own.accept(tiling.tile(n)));
  }

  /** Has an action produce each tile's values, without decoding the old ones. */
  public static void generate(View array, Action action) {
    forEach(
        array,
        null,
        array.parallelism(),
        (tile, n, values, others) -> {
          action.apply(tile, values, size(tile));
          write(array, tile, values);
        });
  }

  /** Replaces all values by those of another array of the same shape. */
  public static void assign(View array, View source) {
    readingWhileWriting(
        source,
        array,
        safe ->
            forEach(
                array,
                safe,
                array.parallelism(),
                (tile, n, values, others) -> write(array, tile, others)));
  }

  /** Has an action change each tile's values, given those of another array, if there is one. */
  public static void update(View array, @Nullable View source, Update action) {
    Task task =
        (tile, n, values, others) -> {
          action.apply(read(array, tile, values), others, size(tile));
          write(array, tile, values);
        };
    try (Lease lease = array.state().claim(Use.WRITE)) {
      if (source == null) {
        forEach(array, null, array.parallelism(), task);
      } else {
        readingWhileWriting(source, array, safe -> forEach(array, safe, array.parallelism(), task));
      }
    }
  }

  /**
   * Runs a call that reads a source and writes a target. If writing one tile of the target could
   * change another tile of the source, the call gets a copy of the source. If both are views of one
   * array, other threads' writes to it wait.
   */
  @SuppressWarnings("ReferenceEquality")
  public static void readingWhileWriting(View source, View target, Consumer<View> call) {
    target.requireShape(source.shape());
    boolean sameState = source.state() == target.state();
    boolean overlaps =
        source.interferes(target) && !(sameState && source.stored().equals(target.stored()));
    try (Lease lease = sameState ? target.state().claim(Use.WRITE) : () -> {}) {
      call.accept(overlaps ? source.draft() : source);
    }
  }

  /** Returns how an array differs from another of its shape. */
  static Changes changes(View array, View before) {
    Changes changes = new Changes();
    forEach(
        array,
        before,
        Parallelism.serial(),
        (tile, n, values, others) -> changes.add(read(array, tile, values), others, size(tile)));
    return changes;
  }

  /** Returns one number for each tile, in order. */
  static DoubleStream reduce(View array, @Nullable View other, Reducer reducer) {
    array.requireShape(other == null ? array.shape() : other.shape());
    double[] results = new double[Math.toIntExact(tiling(array).count())];
    forEach(
        array,
        other,
        array.parallelism(),
        (tile, n, values, others) ->
            results[(int) n] = reducer.apply(read(array, tile, values), others, size(tile)));
    return Arrays.stream(results);
  }

  /** The other array is read before a task starts, so that two are never locked at once. */
  private static void forEach(View array, @Nullable View other, Parallelism threads, Task task) {
    Tiling tiling = tiling(array);
    int length = (int) Math.min(BlockCodec.TILE_VALUES, array.shape().size());
    Workers.run(
        threads,
        tiling.count(),
        () -> new double[other == null ? 1 : 2][length],
        (buffers, n) -> {
          Box tile = array.fromStored(tiling.tile(n));
          task.run(tile, n, buffers[0], other == null ? buffers[0] : read(other, tile, buffers[1]));
        });
  }

  private static double[] read(View array, Box tile, double[] into) {
    array.read(tile, into, null);
    return into;
  }

  private static void write(View array, Box tile, double[] values) {
    array.requireStorable(Values.of(values), 0, size(tile), tile, 0);
    array.write(tile, values, null);
  }

  private static Tiling tiling(View array) {
    return Tiling.of(array.stored(), BlockCodec.TILE_VALUES);
  }

  private static int size(Box tile) {
    return (int) tile.shape().size();
  }
}
