package io.zfp4j.array;

import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.internal.geometry.Boxes;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.function.UnaryOperator;

/** A random array or view of any kind, with writes pending in its cache. */
record RandomViews(CompressedArray whole, UnaryOperator<CompressedArray> cut) {
  static final List<Mode> LOSSY =
      List.of(
          Mode.fixedRate(9.3),
          Mode.fixedRate(16),
          Mode.fixedAccuracy(1e-4),
          Mode.fixedPrecision(15));

  /** One in three is large enough for threads and for several tiles. */
  static RandomViews of(Random random, int rank, Mode mode) {
    boolean slice = rank < 4 && random.nextInt(4) == 0;
    int stored = rank + (slice ? 1 : 0);
    int longest =
        (random.nextInt(3) == 0 ? new int[] {200_000, 600, 90, 26} : new int[] {300, 40, 18, 10})
            [stored - 1];
    long[] extents =
        random
            .longs(stored, longest > 25 && random.nextBoolean() ? longest / 2 : 1, longest)
            .toArray();
    if (stored == 2 && random.nextInt(6) == 0) {
      extents = new long[] {1 + random.nextInt(30), 2100 + random.nextInt(3000)};
    }
    ArrayBuilder<CompressedArray> builder =
        CompressedArray.builder(Shape.of(extents))
            .mode(mode)
            .scalarType(random.nextBoolean() ? ScalarType.FLOAT : ScalarType.DOUBLE)
            .rounding(random.nextInt(6) == 0 ? Rounding.NEAREST : Rounding.TRUNCATE)
            .threadSafe(random.nextInt(4) == 0)
            .trackErrors(random.nextInt(4) == 0);
    CompressedArray whole = (random.nextInt(5) == 0 ? builder.missingValue(0.5) : builder).build();
    whole.copyFrom(random.doubles(whole.size()).map(v -> v < 0.05 ? 0.5 : v).toArray());
    random
        .longs(random.nextInt(2) * 9L, 0, whole.size())
        .forEach(flat -> whole.setFlat(flat, 1.2345678));
    long[] from = new long[stored];
    long[] to = extents.clone();
    int cutAxes = random.nextInt(3) == 0 ? stored : random.nextInt(2);
    for (int axis = 0; axis < cutAxes; axis++) {
      from[axis] = random.nextLong(Math.min(7, to[axis]));
      to[axis] -= random.nextLong(Math.min(7, to[axis] - from[axis]));
    }
    int axis = random.nextInt(stored);
    int index = (int) random.nextLong(to[axis] - from[axis]);
    return new RandomViews(
        whole,
        array -> {
          CompressedArray view = array.view(Boxes.between(from, to));
          return slice ? view.sliceAt(axis, index) : view;
        });
  }

  static Parallelism threads(int count) {
    return Parallelism.of(ForkJoinPool.commonPool(), count);
  }

  CompressedArray view() {
    return cut.apply(whole);
  }

  RandomViews copy() {
    return new RandomViews(whole.copy(), cut);
  }

  /** Returns all values of the whole array, after the view's have been replaced exactly. */
  double[] wholeWith(double[] values) {
    CompressedArray exact = CompressedArray.builder(whole.shape()).mode(Mode.reversible()).build();
    exact.copyFrom(whole);
    cut.apply(exact).copyFrom(values);
    return exact.toArray();
  }

  double round(double value) {
    return whole.scalarType() == ScalarType.FLOAT ? (float) value : value;
  }
}
