package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sources and receivers at fractional indices. */
class PointsBetweenCellsTest {
  private static final Variable U = Variable.named("u");

  private static StencilBuilder stencil(String text) {
    return Stencil.builder().variable(U).equations(text);
  }

  @Test
  void aSourceIsSharedAmongTheCellsAroundIt() {
    double[][] u = new double[3][3];
    // The last point lies on the last cell, so it has no cells beyond it.
    double[][] points = {{0.25, 1, 2}, {1.5, 1.5, 2}};

    stencil("u = u")
        .sources(U, (point, step) -> (double) (8L * (point + 1) * step), points)
        .build()
        .solver()
        .bind(U, u)
        .startStep(1)
        .build()
        .advance(2);

    assertThat(u).isDeepEqualTo(new double[][] {{0, 9, 9}, {0, 3 + 24, 3 + 24}, {0, 0, 72}});
  }

  @Test
  void receiversAreExactOnAMultilinearFieldAndKeepTheirOrder() {
    Solver solver =
        stencil("u = (1 + i) * (2 + j) * (3 + k) + step")
            .receivers(U, new double[][] {{0.5, 2}, {1.25, 3}, {3.75, 4}})
            .receivers(U, new double[][] {{0.5}, {1}, {3.5}})
            .build()
            .solver()
            .bind(U, new double[3][4][5])
            .stepsPerWriteBack(2)
            .build();

    solver.advance(3);

    assertThat(solver.traces(U))
        .isDeepEqualTo(
            DoubleStream.of(1.5 * 3.25 * 6.75, 3 * 5 * 7, 1.5 * 3 * 6.5)
                .mapToObj(first -> new double[] {first, first + 1, first + 2})
                .toArray(double[][]::new));
    solver.clearHistory();
    assertThat(solver.traces(U)).isDeepEqualTo(new double[3][0]);
  }

  @Test
  void aReceiverSeesTheSourceOfItsStepAfterARowKernel() {
    double[][] point = {{0.5}, {0.5}};
    Solver solver =
        Stencil.builder()
            .variable(U)
            .stage(row -> {}, U)
            .sources(U, (number, step) -> 4, point)
            .receivers(U, point)
            .build()
            .solver()
            .bind(U, new double[2][2])
            .build();

    solver.advance(2);

    assertThat(solver.traces(U)).isDeepEqualTo(new double[][] {{1, 2}});
  }

  @Test
  void malformedCoordinatesAreRefused() {
    for (double[][] bad :
        List.of(
            new double[0][],
            new double[4][1],
            new double[][] {{1, 2}, {1}},
            new double[][] {{Double.NaN}},
            new double[][] {{1}, {Double.POSITIVE_INFINITY}})) {
      assertThatIllegalArgumentException().isThrownBy(() -> stencil("u = u").receivers(U, bad));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> stencil("u = u").sources(U, (point, step) -> 1, bad));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.25, 2.25, 3, 1e300, -1e300})
  void aPointOutsideIsRefused(double coordinate) {
    requireNoSolver(new double[][] {{1}, {coordinate}});
  }

  @Test
  void aPointOfAnotherRankIsRefused() {
    requireNoSolver(new double[][] {{1}});
    requireNoSolver(new double[][] {{1}, {1}, {1}});
  }

  private static void requireNoSolver(double[][] point) {
    for (StencilBuilder stencil :
        List.of(
            stencil("u = u").receivers(U, point),
            stencil("u = u").sources(U, (number, step) -> 1, point))) {
      assertThatIllegalArgumentException()
          .isThrownBy(stencil.build().solver().bind(U, new double[3][3])::build);
    }
  }

  @Test
  void aPointThatFitsNoCellIsRefusedWithTheRule() {
    double[][] transposed = {{0.5, 0.5}};
    double[][] beyond = {{0.5}, {1.5}};

    assertThatIllegalArgumentException()
        .isThrownBy(
            stencil("u = u").receivers(U, transposed).build().solver().bind(U, new double[2][2])
                ::build)
        .withMessageContaining("[axis][point]");
    assertThatIllegalArgumentException()
        .isThrownBy(
            stencil("u = u").receivers(U, beyond).build().solver().bind(U, new double[2][2])::build)
        .withMessageContaining("first cell and its last");
  }

  @Test
  void pointsNeedAWrittenVariableAndTracesNeedPoints() {
    Variable v = Variable.named("v");
    double[][] point = {{0.5}, {0.5}};
    Solver solver =
        stencil("u = u").receiver(U, 0, 0).build().solver().bind(U, new double[2][2]).build();

    assertThatIllegalArgumentException()
        .isThrownBy(stencil("u = u").receivers(v, point)::build)
        .withMessageContaining("does not declare");
    assertThatIllegalArgumentException()
        .isThrownBy(stencil("u = v").variable(v).receivers(v, point)::build)
        .withMessageContaining("no stage writes v");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solver.traces(U))
        .withMessageContaining("no receivers");
  }
}
