package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.Zfp;
import io.zfp4j.ZfpCodec;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random passes through planes, against the same passes on a plain array. */
class PlanesTest {
  /** A pass that is the same for a seed, on planes and on a flat model. */
  private static double[] pass(RandomViews views, long seed, int threads, boolean exact) {
    Random random = new Random(seed);
    CompressedArray view = views.view();
    view.setParallelism(RandomViews.threads(threads));
    double[] model = view.toArray();
    int n = (int) view.shape().extent(0);
    int planeSize = model.length / n;
    Class<?> type =
        view.scalarType() == ScalarType.FLOAT && random.nextBoolean() ? float.class : double.class;
    for (int axis = 0; axis < view.shape().rank(); axis++) {
      type = type.arrayType();
    }
    int purpose = random.nextInt(3);
    Set<Integer> pinned = new HashSet<>();
    Set<Integer> begun = new HashSet<>();
    try (Planes<?> planes =
        purpose == 0
            ? Planes.reading(view, type)
            : purpose == 1 ? Planes.updating(view, type) : Planes.writing(view, type)) {
      Object[] array = (Object[]) planes.array();
      int direction = random.nextBoolean() ? 1 : -1;
      for (int at = direction > 0 ? 0 : n - 1, left = Math.min(2 * n, 40);
          left > 0;
          left--, at += direction) {
        at = random.nextInt(12) == 0 ? random.nextInt(n) : at;
        direction = random.nextInt(12) == 0 ? -direction : direction;
        int from = at - random.nextInt(3);
        int to = at + random.nextInt(4);
        planes.hold(from, to);
        if (random.nextInt(20) == 0) {
          int plane = random.nextInt(n);
          planes.pin(plane);
          pinned.add(plane);
        }
        for (int i = 0; i < n; i++) {
          assertThat(array[i] != null).isEqualTo(pinned.contains(i) || (i >= from && i < to));
          if (array[i] != null) {
            if (purpose == 2 && begun.add(i)) {
              Arrays.fill(model, i * planeSize, (i + 1) * planeSize, 0);
            }
            visit(array[i], model, i * planeSize, exact, purpose == 0 ? null : random, views);
          }
        }
      }
    }
    return model;
  }

  /** Checks a plane against the model, and changes a few values in both; returns where it ends. */
  private static int visit(
      Object level, double[] model, int start, boolean exact, Random random, RandomViews views) {
    int at = start;
    if (level instanceof Object[] inner) {
      for (Object each : inner) {
        at = visit(each, model, at, exact, random, views);
      }
      return at;
    }
    int length = Array.getLength(level);
    for (int x = 0; exact && x < length; x++) {
      double seen = level instanceof float[] floats ? floats[x] : ((double[]) level)[x];
      if (seen != model[at + x]) {
        assertThat(seen).as("at %d", at + x).isEqualTo(model[at + x]);
      }
    }
    if (random != null && random.nextInt(4) == 0) {
      int x = random.nextInt(length);
      float value = (float) views.round(0.5 * Array.getDouble(level, x) + random.nextDouble());
      Array.setFloat(level, x, value);
      model[at + x] = value;
    }
    return at + length;
  }

  @Property(tries = 150, seed = "1")
  void reversibleStorageGivesThePlainLoopsBits(@ForAll long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    RandomViews views = RandomViews.of(random, 2 + random.nextInt(3), Mode.reversible());
    RandomViews before = views.copy();

    double[] model = pass(views, random.nextLong(), 1 + random.nextInt(3), true);

    assertThat(Arrays.mismatch(views.whole().toArray(), before.wholeWith(model))).isEqualTo(-1);
    random
        .longs(50, 0, model.length)
        .forEach(flat -> assertThat(views.view().getFlat(flat)).isEqualTo(model[(int) flat]));
  }

  @Property(tries = 80, seed = "2")
  void threadsChangeNoBitOfLossyStorageOrOfItsLedger(@ForAll long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    RandomViews serial =
        RandomViews.of(random, 2 + random.nextInt(3), RandomViews.LOSSY.get(random.nextInt(4)))
            .copy();
    RandomViews parallel = serial.copy();

    pass(serial, seed, 1, false);
    pass(parallel, seed, 3, false);

    assertThat(Arrays.mismatch(parallel.whole().toArray(), serial.whole().toArray())).isEqualTo(-1);
    if (serial.whole().state().storage().ledger() != null) {
      assertThat(ArrayErrors.ledger(parallel.whole()))
          .isEqualTo(ArrayErrors.ledger(serial.whole()));
    }
  }

  @Property(tries = 80, seed = "3")
  void updatingRecodesJustTheBlocksThatChanged(@ForAll long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    RandomViews views = RandomViews.of(random, 3, RandomViews.LOSSY.get(random.nextInt(4)));
    CompressedArray3D view = (CompressedArray3D) views.view();
    RandomViews twin = views.copy();
    view.setParallelism(RandomViews.threads(1 + random.nextInt(2)));
    long[] cell = view.shape().indexOf(random.nextLong(view.size()));

    try (Planes<double[][][]> planes = Planes.updating(view, double[][][].class)) {
      for (int i = 0; i < view.extent(0); i++) {
        planes.hold(i, i + 1);
        if (i == cell[0]) {
          planes.array()[i][(int) cell[1]][(int) cell[2]] = 3;
        }
      }
    }
    twin.view().write(Box.of(1, 1, 1).at(cell), new double[] {3});

    assertThat(Arrays.mismatch(views.whole().toArray(), twin.whole().toArray())).isEqualTo(-1);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "-1, 1", "1, 2", "-1, 2"})
  void aPassCodesEachBlockOnceInAFewLayersAndAllocatesNothing(int direction, int threads) {
    // When the JVM starts to compile a method, it makes a few objects of its own on this thread.
    // What the library allocated would show in every pass.
    long least = allocatedInAPass(direction, threads);
    for (int pass = 1; pass < 6 && least > 0; pass++) {
      least = Math.min(least, allocatedInAPass(direction, threads));
    }
    // Explicit vectors are objects until the JIT has compiled their code, whenever that is.
    if (threads == 1 && !Zfp.usesVectors()) {
      assertThat(least).isZero();
    }
  }

  private static long allocatedInAPass(int direction, int threads) {
    int n = 96;
    CompressedArray3D u =
        CompressedArray3D.builder(n, 64, 64)
            .rate(8)
            .parallelism(RandomViews.threads(threads))
            .build();
    CompressedArray3D next = u.copy();
    var bean = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = 0;
    long bytes;

    try (Planes<double[][][]> in = Planes.updating(u, double[][][].class);
        Planes<double[][][]> out = Planes.writing(next, double[][][].class)) {
      for (int step = 0; step < n; step++) {
        int i = direction > 0 ? step : n - 1 - step;
        long before = bean.getCurrentThreadAllocatedBytes();
        in.hold(i - 1, i + 2);
        out.hold(i, i + 1);
        allocated += step < 24 ? 0 : bean.getCurrentThreadAllocatedBytes() - before;
        for (int j = 0; j < 64; j++) {
          Arrays.fill(in.array()[i][j], i + 1);
          Arrays.fill(out.array()[i][j], j);
        }
      }
      bytes = out.bytes();
    }

    assertThat(
            List.of(
                u.cacheStats().decodesPerBlock(),
                u.cacheStats().writeBacksPerBlock(),
                next.cacheStats().writeBacksPerBlock()))
        .containsOnly(1.0);
    assertThat(next.cacheStats().decodesPerBlock()).isZero();
    assertThat(bytes).isBetween(4L * 64 * 64 * 8, threads * (1L << 20));
    return allocated;
  }

  @Test
  void theMemoryThatIsReportedIsTrue() {
    assumeFalse(Zfp.usesVectors(), "vectors that are not yet compiled would count as memory");
    CompressedArray3D u = CompressedArray3D.builder(20, 200, 300).rate(8).build();
    Lines.read(u, 2, (line, index) -> {}); // This thread gets its codec now.
    var bean = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    Planes.updating(u, double[][][].class).close();
    long before = bean.getCurrentThreadAllocatedBytes();

    try (Planes<double[][][]> planes = Planes.updating(u, double[][][].class)) {
      planes.hold(3, 6);
      long held = bean.getCurrentThreadAllocatedBytes() - before;
      assertThat(planes.bytes()).isBetween(held - (1 << 18), held + (1 << 20));
    }
  }

  @Test
  void aMappedArrayAndOneFromAFileWithAxesOfLengthOneWork(@TempDir Path directory)
      throws IOException {
    try (MappedArray<CompressedArray2D> file =
            CompressedArray2D.builder(9, 10).rate(32).createMapped(directory.resolve("u.zfp"));
        Planes<double[][]> planes = Planes.writing(file.array(), double[][].class)) {
      planes.hold(8, 9);
      planes.array()[8][9] = 2;
    }
    assertThat(CompressedArray2D.load(directory.resolve("u.zfp")).get(8, 9))
        .isCloseTo(2, within(1e-6));

    for (Shape shape : List.of(Shape.of(1, 5, 6), Shape.of(5, 1, 6), Shape.of(5, 6, 1))) {
      double[] values = IntStream.range(0, 30).asDoubleStream().toArray();
      byte[] stream =
          ZfpCodec.builder()
              .mode(Mode.reversible())
              .dropUnitAxes(true)
              .build()
              .compress(Field.of(values, shape));
      CompressedArray3D u =
          CompressedArray3D.builder().load(ByteBuffer.wrap(stream)).view(Box.of(shape));
      try (Planes<double[][][]> planes = Planes.updating(u, double[][][].class)) {
        planes.hold(0, 5);
        assertThat(
                Arrays.stream(planes.array())
                    .flatMap(Arrays::stream)
                    .flatMapToDouble(Arrays::stream)
                    .toArray())
            .isEqualTo(values);
        planes.array()[0][0][0] = 7;
      }
      Lines.update(u, 1, (line, index) -> line[0] += 1);
      Points.add(u, new long[] {0}, new double[] {1});
      assertThat(u.get(0, 0, 0)).isEqualTo(9);
    }
  }
}
