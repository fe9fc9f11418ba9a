package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Spliterator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Bulk calls and sweeps on arrays of many tiles, with one thread and with several. */
class BulkTest {
  private static final Parallelism THREE = Parallelism.of(task -> new Thread(task).start(), 3);

  static Stream<Shape> shapes() {
    return Stream.of(
        Shape.of(150_001),
        Shape.of(301, 503),
        Shape.of(45, 62, 67),
        Shape.of(18, 15, 21, 22),
        Shape.of(2, 3, 1));
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void reductionsMatchPlainLoopsWithAnyThreads(Shape shape) {
    CompressedArray array = Fixtures.filled(CompressedArray.builder(shape).rate(13));
    array.setFlat(3, -7.5);
    double[] x = array.toArray();
    Supplier<double[]> all =
        () ->
            new double[] {
              array.sum(),
              array.min(),
              array.max(),
              array.norm1(),
              array.norm2(),
              array.normInf(),
              array.dot(array)
            };
    double squares = Arrays.stream(x).map(v -> v * v).sum();
    double[] serial = all.get();
    array.setParallelism(THREE);

    assertThat(all.get()).isEqualTo(serial);
    assertThat(serial)
        .containsExactly(
            new double[] {
              Arrays.stream(x).sum(),
              -7.5,
              Arrays.stream(x).max().orElseThrow(),
              Arrays.stream(x).map(Math::abs).sum(),
              Math.sqrt(squares),
              7.5,
              squares
            },
            within(1e-7));
    assertThat(Arrays.equals(array.stream().parallel().toArray(), x)).isTrue();
    assertThat(array.iterator().nextDouble()).isEqualTo(x[0]);
  }

  @Test
  void theEuclideanNormNeitherOverflowsNorVanishes() {
    for (double scale : new double[] {1e300, 1e-300}) {
      assertThat(CompressedArray1D.copyOf(new double[] {3 * scale, -4 * scale}, 64).norm2() / scale)
          .isCloseTo(5, within(1e-12));
    }
  }

  @Test
  void streamsSplitOnBlockBoundaries() {
    CompressedArray view =
        Fixtures.filled(CompressedArray2D.builder(100, 10).rate(8)).view(Box.of(90, 10).at(3, 0));
    Spliterator.OfDouble second = view.stream().spliterator();
    Spliterator.OfDouble first = second.trySplit();

    assertThat((first.estimateSize() / 10 + 3) % 4).isZero();
    assertThat(first.estimateSize() + second.estimateSize()).isEqualTo(900);
  }

  @Test
  void aStreamOverVeryLargePlanesKeepsRowMajorOrder() {
    CompressedArray3D array =
        CompressedArray3D.builder(5, 1030, 1030).mode(Mode.reversible()).build();
    array.setAllFlat(i -> (double) i);

    assertThat(
            Arrays.equals(
                array.stream().parallel().toArray(),
                LongStream.range(0, array.size()).asDoubleStream().toArray()))
        .isTrue();
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void writesGiveTheSameBytesWithAnyThreads(Shape shape) {
    for (Mode mode : List.of(Mode.fixedRate(9.3), Mode.fixedAccuracy(1e-4))) {
      List<byte[]> results = new ArrayList<>();
      for (Parallelism threads : List.of(Parallelism.serial(), THREE)) {
        CompressedArray array =
            Fixtures.filled(CompressedArray.builder(shape).mode(mode).parallelism(threads));
        new Random(1).longs(50, 0, shape.size()).forEach(flat -> array.setFlat(flat, 2));
        array.axpy(0.5, array.copy());
        array.view(Fixtures.box(new Random(2), shape)).scale(3);
        array.map(Math::abs);
        results.add(Fixtures.saved(array));
      }
      assertThat(Arrays.equals(results.get(0), results.get(1))).isTrue();
    }
  }

  @Test
  void aBadValueLeavesEachBlockWhollyOldOrWhollyNew() {
    CompressedArray2D array = CompressedArray2D.builder(400, 400).rate(32).build();
    array.fill(1);
    array.set(399, 399, 1.125);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> array.setAll((i, j) -> i == 250 && j == 7 ? Double.NaN : 2))
        .withMessageContaining("[250, 7]");

    assertThat(array.get(399, 399)).isEqualTo(1.125);
    assertThat(List.of(array.get(0, 0), array.get(250, 7))).containsExactly(2.0, 1.0);
    assertThat(
            IntStream.range(0, 399 * 400)
                .filter(i -> array.getFlat(i) != array.get(i / 400 & ~3, i % 400 & ~3)))
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("shapes")
  @Tag("slow")
  void sweepsMatchAPlainStencilInPlaceOrNotWithAnyThreads(Shape shape) {
    Random random = new Random(shape.size());
    for (String edges : List.of("1 cc", "2 pp", "1 kk", "5 pp cc", "0 kk", "3 nm kn", "6 mp nk")) {
      PlainHalo plain = new PlainHalo(edges);
      Halo halo = plain.toHalo(shape.rank());
      Box box = random.nextBoolean() ? Box.of(shape) : Fixtures.box(random, shape);
      CompressedArray original = Fixtures.filled(CompressedArray.builder(shape).rate(14));
      original.view(box).setFlat(0, 3);
      double[] result = plainStencil(original.view(box).toArray(), box.shape(), plain);
      CompressedArray expected = original.copy();
      expected.write(box, result);

      for (Parallelism threads : List.of(Parallelism.serial(), THREE)) {
        CompressedArray array = original.copy();
        array.setParallelism(threads);
        CompressedArray other =
            CompressedArray.builder(box.shape()).mode(Mode.reversible()).build();
        array.view(box).sweep(halo, other, slab -> stencil(slab, halo.width()));
        array.view(box).sweep(halo, array.view(box), slab -> stencil(slab, halo.width()));

        assertThat(Arrays.equals(other.toArray(), result)).isTrue();
        assertThat(Arrays.equals(array.toArray(), expected.toArray())).isTrue();
      }
    }
  }

  /** Mixes each value with the two far corners of its halo. */
  private static void stencil(Slab slab, int width) {
    int rank = slab.box().shape().rank();
    int corner = width * IntStream.range(0, rank).map(slab::stride).sum();
    for (long flat = 0; flat < slab.box().shape().size(); flat++) {
      int[] i =
          Arrays.stream(slab.box().shape().indexOf(flat)).mapToInt(Math::toIntExact).toArray();
      int at =
          switch (rank) {
            case 1 -> slab.index(i[0]);
            case 2 -> slab.index(i[0], i[1]);
            case 3 -> slab.index(i[0], i[1], i[2]);
            default -> slab.index(i[0], i[1], i[2], i[3]);
          };
      slab.out()[at] += 0.5 * slab.in()[at - corner] - 0.25 * slab.in()[at + corner];
    }
  }

  private static double[] plainStencil(double[] values, Shape shape, PlainHalo halo) {
    return IntStream.range(0, values.length)
        .mapToDouble(
            i ->
                values[i]
                    + (0.5 * neighbour(values, shape, halo, i, -1)
                        - 0.25 * neighbour(values, shape, halo, i, 1)))
        .toArray();
  }

  private static double neighbour(
      double[] values, Shape shape, PlainHalo halo, int flat, int sign) {
    long[] index =
        Arrays.stream(shape.indexOf(flat)).map(i -> i + (long) sign * halo.width()).toArray();
    return halo.get(values, shape, index);
  }

  @Test
  void aFailedSweepLeavesTheSlabsBeforeItNewAndGetSeesThem() {
    CompressedArray2D array = CompressedArray2D.builder(40, 10_000).rate(8).build();
    List<Double> seen = new ArrayList<>();

    assertThatThrownBy(
            () ->
                array.sweep(
                    Halo.clamped(1),
                    array,
                    slab -> {
                      Arrays.fill(slab.out(), 1);
                      if (slab.box().origin(0) == 20) {
                        seen.addAll(List.of(array.get(19, 0), array.get(20, 0)));
                        throw new ArithmeticException();
                      }
                    }))
        .isInstanceOf(ArithmeticException.class);

    assertThat(seen).containsExactly(1.0, 0.0);
    assertThat(List.of(array.view(Box.of(20, 10_000)).min(), array.sum()))
        .containsExactly(1.0, 2e5);
  }

  @Test
  void edgesHoldWhatTheirNamesSay() {
    CompressedArray1D array = CompressedArray1D.copyOf(new double[] {1, 2, 3}, 64);
    List<double[]> seen = new ArrayList<>();
    for (Halo halo :
        List.of(
            Halo.clamped(2),
            Halo.periodic(2),
            Halo.constant(2, 9),
            Halo.of(2, Edge.mirrored()),
            Halo.clamped(2).with(0, Edge.negated(), Edge.constant(4)))) {
      array.sweep(
          halo,
          array,
          slab -> seen.add(Arrays.copyOfRange(slab.in(), slab.index(-2), slab.index(5))));
    }
    assertThat(seen)
        .containsExactly(
            new double[] {1, 1, 1, 2, 3, 3, 3},
            new double[] {2, 3, 1, 2, 3, 1, 2},
            new double[] {9, 9, 1, 2, 3, 9, 9},
            new double[] {2, 1, 1, 2, 3, 3, 2},
            new double[] {-2, -1, 1, 2, 3, 4, 4});
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                array.sweep(Halo.clamped(1), array, slab -> slab.out()[slab.index(2)] = Double.NaN))
        .withMessageContaining("index 2");
  }

  @Test
  void boxesTakeLongerBuffersAndNestedFloatsAreCopiedIn() {
    CompressedArray3D array = CompressedArray3D.builder(1, 2, 2).mode(Mode.reversible()).build();
    array.copyFrom(new float[][][] {{{1, 2}, {3, 4}}});
    array.write(Box.of(1, 1, 2), new double[] {5, 6, Double.NaN});
    float[] buffer = {9, 9, 9, 9, 9};

    array.read(Box.of(1, 2, 2), buffer);

    assertThat(buffer).containsExactly(5, 6, 3, 4, 9);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> array.read(Box.of(1, 2, 2), new double[3]));
    assertThatIllegalArgumentException().isThrownBy(() -> array.copyFrom(buffer));
  }

  @Test
  void theStatisticsShowWhatABoxForEachLineCosts() {
    CompressedArray3D array = CompressedArray3D.builder(16, 16, 16).rate(8).build();
    double[] line = new double[16];

    for (int n = 0; n < 16 * 16; n++) {
      array.read(Box.of(1, 1, 16).at(n / 16, n % 16, 0), line);
      array.write(Box.of(1, 1, 16).at(n / 16, n % 16, 0), line);
    }

    assertThat(array.cacheStats().decodesPerBlock()).isEqualTo(32);
    assertThat(array.cacheStats().writeBacksPerBlock()).isEqualTo(16);
  }
}
