package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What planes do about bad values, other users of the array, and loops that assign rows. */
class PlanesMisuseTest {
  private static CompressedArray2D ones(int rows, int columns, boolean threadSafe) {
    CompressedArray2D u =
        CompressedArray2D.builder(rows, columns).rate(32).threadSafe(threadSafe).build();
    u.fill(1);
    return u;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aValueThatCannotBeStoredIsNamedAndCostsOnlyItsBlock(int threads) {
    CompressedArray2D u = ones(12, 6000, false);
    u.setParallelism(RandomViews.threads(threads));

    try (Planes<double[][]> planes = Planes.updating(u, double[][].class)) {
      planes.hold(0, 8);
      IntStream.range(0, 8).forEach(i -> Arrays.fill(planes.array()[i], 2));
      planes.array()[1][5001] = Double.NaN;
      assertThatIllegalArgumentException()
          .isThrownBy(() -> planes.hold(4, 12))
          .withMessageContainingAll("NaN", "[1, 5001]");
    }

    assertThat(u.view(Box.of(4, 4).at(0, 5000)).toArray()).containsOnly(1);
    assertThat(u.sum()).isEqualTo(12 * 6000 + 8 * 6000 - 16);
  }

  @Test
  void closingReportsSuchAValueAndFreesTheArray() {
    CompressedArray2D u =
        CompressedArray2D.builder(4, 4).scalarType(ScalarType.FLOAT).rate(16).build();
    Planes<double[][]> planes = Planes.writing(u, double[][].class);
    planes.hold(0, 4);
    planes.array()[3][2] = 1e39;

    assertThatIllegalArgumentException().isThrownBy(planes::close).withMessageContaining("[3, 2]");
    planes.close();
    assertThat(u.toArray()).containsOnly(0);
    assertThatIllegalStateException()
        .isThrownBy(() -> planes.hold(0, 1))
        .withMessageContaining("closed");
    assertThatIllegalStateException().isThrownBy(planes::array);
  }

  @Test
  void wrongClassesRangesAndReadOnlyArraysAreRefused() {
    CompressedArray2D u = ones(4, 4, false);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Planes.reading(u, double[][][].class))
        .withMessage("the planes of a 2D array of doubles are a double[][], not a double[][][]");
    assertThatIllegalArgumentException().isThrownBy(() -> Planes.updating(u, float[][].class));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Planes.reading(u.slice(0, 0), double[].class))
        .withMessageContaining("Lines");
    assertThatExceptionOfType(UnsupportedOperationException.class)
        .isThrownBy(() -> Planes.writing(u.readOnly(), double[][].class));
    try (Planes<double[][]> planes = Planes.reading(u.readOnly(), double[][].class)) {
      assertThatIllegalArgumentException().isThrownBy(() -> planes.hold(2, 1));
      assertThatExceptionOfType(IndexOutOfBoundsException.class).isThrownBy(() -> planes.pin(4));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noOtherWayInSeesOrLeavesStaleValues(boolean threadSafe) {
    CompressedArray2D u = ones(16, 16, threadSafe);
    u.set(0, 0, u.get(0, 0) + 1);
    CompressedArray2D reader = u.reader();
    List<Runnable> writes =
        List.of(
            () -> u.set(0, 0, 5),
            () -> u.slice(0, 0).add(0, 5),
            () -> u.scale(2),
            () -> u.fill(5),
            u::flush,
            () -> u.setRate(8),
            () -> u.partition(2),
            () -> u.resize(Shape.of(4, 4)),
            () -> Planes.updating(u, double[][].class),
            () -> Points.add(u, new long[1], new double[1]));
    List<Runnable> reads =
        List.of(
            () -> u.get(0, 0),
            u::sum,
            u::copy,
            u::reader,
            () -> Planes.reading(u, double[][].class).close(),
            () -> Lines.read(u, 0, (line, index) -> {}));

    try (Planes<double[][]> planes = Planes.reading(u, double[][].class)) {
      reads.forEach(Runnable::run);
      writes.forEach(
          call ->
              assertThatIllegalStateException()
                  .isThrownBy(call::run)
                  .withMessageContaining("Planes"));
    }
    try (Planes<double[][]> planes = Planes.updating(u, double[][].class)) {
      planes.hold(0, 1);
      planes.array()[0][0] += 1;
      Stream.concat(reads.stream(), writes.stream())
          .forEach(
              call ->
                  assertThatIllegalStateException()
                      .isThrownBy(call::run)
                      .withMessageContaining("Planes"));
      assertThatExceptionOfType(ConcurrentModificationException.class)
          .isThrownBy(() -> reader.get(15, 15));
    }

    assertThat(u.get(0, 0)).isCloseTo(3, within(1e-6));
  }

  @Test
  void otherThreadsWaitForAThreadSafeArrayAndViewsApartNeedNot() throws Exception {
    CompressedArray2D u = ones(8, 8, true);
    FutureTask<Double> read = new FutureTask<>(() -> u.get(0, 0) + u.get(4, 0));
    Thread reader = new Thread(read);

    try (Planes<double[][]> top = Planes.writing(u.view(Box.of(4, 8)), double[][].class);
        Planes<double[][]> bottom =
            Planes.writing(u.view(Box.of(4, 8).at(4, 0)), double[][].class)) {
      reader.start();
      while (reader.isAlive() && reader.getState() != Thread.State.TIMED_WAITING) {
        Thread.onSpinWait();
      }
      top.hold(0, 1);
      bottom.hold(0, 1);
      top.array()[0][0] = 10;
      bottom.array()[0][0] = 20;
    }

    assertThat(read.get()).isCloseTo(30, within(1e-5));
  }

  @Test
  void rowsMayBeAssignedAndSwapped() {
    CompressedArray3D u = CompressedArray3D.builder(6, 2, 2).mode(Mode.reversible()).build();
    u.setAll((i, j, k) -> 10 * i + j);

    try (Planes<double[][][]> planes = Planes.updating(u, double[][][].class)) {
      double[][][] a = planes.array();
      planes.hold(2, 5);
      double[] row = a[3][0];
      a[3][0] = a[4][1];
      a[4][1] = row;
      a[2] = new double[][] {{1, 2}, {3, 4}};
      planes.hold(4, 5);
      a[4][1][1] += 0.5;
    }

    assertThat(u.view(Box.of(3, 2, 2).at(2, 0, 0)).toArray())
        .containsExactly(1, 2, 3, 4, 41, 41, 31, 31, 40, 40, 30, 30.5);
  }

  @Test
  void rowsThatCannotBeTakenAreRefused() {
    CompressedArray2D u = ones(8, 8, false);
    Map<String, BiConsumer<double[][], double[][]>> mistakes =
        Map.of(
            "another length", (a, b) -> b[0] = new double[7],
            "row of other Planes", (a, b) -> b[0] = a[0],
            "plane 5 was assigned while it was not held", (a, b) -> b[5] = new double[8]);

    mistakes.forEach(
        (message, mistake) ->
            assertThatIllegalStateException()
                .isThrownBy(
                    () -> {
                      try (Planes<double[][]> in =
                              Planes.reading(ones(8, 8, false), double[][].class);
                          Planes<double[][]> out = Planes.updating(u, double[][].class)) {
                        in.hold(0, 1);
                        out.hold(0, 1);
                        mistake.accept(in.array(), out.array());
                      }
                    })
                .withMessageContaining(message));
    assertThat(u.toArray()).containsOnly(1);
  }
}
