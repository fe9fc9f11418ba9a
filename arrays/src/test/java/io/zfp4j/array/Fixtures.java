package io.zfp4j.array;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Seeded inputs and small helpers for the array tests. */
final class Fixtures {
  private Fixtures() {}

  static Shape shape(Random random, int rank) {
    int longest = new int[] {700, 40, 14, 9}[rank - 1];
    return Shape.of(LongStream.generate(() -> 1 + random.nextInt(longest)).limit(rank).toArray());
  }

  static Box box(Random random, Shape shape) {
    long[] origin =
        Arrays.stream(shape.extents())
            .map(extent -> random.nextBoolean() ? 0 : random.nextLong(extent))
            .toArray();
    long[] extents = new long[origin.length];
    Arrays.setAll(
        extents,
        axis ->
            random.nextBoolean()
                ? shape.extent(axis) - origin[axis]
                : 1 + random.nextLong(shape.extent(axis) - origin[axis]));
    return Box.of(extents).at(origin);
  }

  /** Returns a wave with some noise on it. */
  static double[] field(long seed, Shape shape) {
    Random random = new Random(seed);
    return LongStream.range(0, shape.size())
        .mapToDouble(i -> Math.sin(0.05 * (double) i) + 0.01 * random.nextDouble())
        .toArray();
  }

  static CompressedArray filled(ArrayBuilder<? extends CompressedArray> builder) {
    CompressedArray array = builder.build();
    array.copyFrom(field(1, array.shape()));
    return array;
  }

  static byte[] saved(CompressedArray array, SaveOption... options) {
    ByteBuffer buffer = ByteBuffer.allocate((int) array.maxSavedBytes(options));
    array.save(buffer, options);
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  static double[] byGet(CompressedArray array) {
    return LongStream.range(0, array.size()).mapToDouble(flat -> get(array, flat)).toArray();
  }

  /** Reads through the method of the array's own rank. */
  static double get(CompressedArray array, long flat) {
    int[] at = Arrays.stream(array.shape().indexOf(flat)).mapToInt(Math::toIntExact).toArray();
    return switch (at.length) {
      case 1 -> ((CompressedArray1D) array).get(flat);
      case 2 -> ((CompressedArray2D) array).get(at[0], at[1]);
      case 3 -> ((CompressedArray3D) array).get(at[0], at[1], at[2]);
      default -> ((CompressedArray4D) array).get(at[0], at[1], at[2], at[3]);
    };
  }

  static void set(CompressedArray array, long flat, double value, boolean add) {
    int[] at = Arrays.stream(array.shape().indexOf(flat)).mapToInt(Math::toIntExact).toArray();
    if (array instanceof CompressedArray1D a) {
      (add ? (DoubleConsumer) v -> a.add(flat, v) : (DoubleConsumer) v -> a.set(flat, v))
          .accept(value);
    } else if (array instanceof CompressedArray2D a) {
      (add
              ? (DoubleConsumer) v -> a.add(at[0], at[1], v)
              : (DoubleConsumer) v -> a.set(at[0], at[1], v))
          .accept(value);
    } else if (array instanceof CompressedArray3D a) {
      (add
              ? (DoubleConsumer) v -> a.add(at[0], at[1], at[2], v)
              : (DoubleConsumer) v -> a.set(at[0], at[1], at[2], v))
          .accept(value);
    } else if (array instanceof CompressedArray4D a) {
      (add
              ? (DoubleConsumer) v -> a.add(at[0], at[1], at[2], at[3], v)
              : (DoubleConsumer) v -> a.set(at[0], at[1], at[2], at[3], v))
          .accept(value);
    }
  }

  /** Returns a slice, or a 1D array itself. */
  static CompressedArray slice(CompressedArray array, int axis, int index) {
    return array.shape().rank() == 1 ? array : array.sliceAt(axis, index);
  }

  /** Runs a task on each of several threads at once, and rethrows what they throw. */
  static void inThreads(int threads, IntConsumer task) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      CompletableFuture.allOf(
              IntStream.range(0, threads)
                  .mapToObj(i -> CompletableFuture.runAsync(() -> task.accept(i), pool))
                  .toArray(CompletableFuture<?>[]::new))
          .join();
    } finally {
      pool.shutdown();
    }
  }
}
