package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import io.zfp4j.Shape;
import io.zfp4j.array.Edge;
import io.zfp4j.array.Halo;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Edges at nodes, and kept and fixed boundaries, with row kernels. */
class BoundariesTest {
  private static final Variable U = Variable.named("u");

  private static StencilBuilder addingOne() {
    return Stencil.builder()
        .variable(U)
        .stage(
            row -> IntStream.range(0, row.length()).forEach(x -> row.out(U)[x] = row.in(U)[x] + 1),
            U);
  }

  private static double[] shifted(Edge edge, int offset) {
    double[] u = {1, 2, 3};
    Stencil.builder()
        .variable(U, Halo.of(2, edge))
        .stage(row -> System.arraycopy(row.in(U, offset), 0, row.out(U), 0, row.length()), U)
        .build()
        .solver()
        .bind(U, u, Shape.of(3))
        .build()
        .advance(1);
    return u;
  }

  @Test
  void edgesAtNodesReflectAboutTheLastCell() {
    assertThat(shifted(Edge.mirroredAtNode(), -2)).containsExactly(3, 2, 1);
    assertThat(shifted(Edge.mirroredAtNode(), 2)).containsExactly(3, 2, 1);
    assertThat(shifted(Edge.negatedAtNode(), -2)).containsExactly(-3, -2, 1);
    assertThat(shifted(Edge.negatedAtNode(), 2)).containsExactly(3, -2, -1);
  }

  @Test
  void aKeptBoundaryStays() {
    double[][] u = {{1, 2, 3}, {4, 5, 6}, {7, 8, 9}};

    addingOne().keepBoundary(U).build().solver().bind(U, u).stepsPerWriteBack(2).build().advance(3);

    assertThat(u).isDeepEqualTo(new double[][] {{1, 2, 3}, {4, 8, 6}, {7, 8, 9}});
  }

  @Test
  void whereFacesMeetTheLastCounts() {
    double[][] u = new double[3][4];

    addingOne()
        .fixBoundary(U, index -> 9)
        .fixLowFace(U, 0, index -> (double) -index[1])
        .fixHighFace(U, 1, index -> 7)
        .build()
        .solver()
        .bind(U, u)
        .build()
        .advance(2);

    assertThat(u).isDeepEqualTo(new double[][] {{0, -1, -2, 7}, {9, 2, 2, 7}, {9, 9, 9, 7}});
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aSourceDoesNotMoveAFixedCell(int stepsPerWriteBack) {
    double[] u = new double[3];

    Stencil.builder()
        .variable(U, Halo.clamped(1))
        .equations("u = u[-1]")
        .fixLowFace(U, 0, index -> 5)
        .source(U, step -> 1, 0)
        .build()
        .solver()
        .bind(U, u, Shape.of(3))
        .stepsPerWriteBack(stepsPerWriteBack)
        .build()
        .advance(3);

    assertThat(u).containsExactly(5, 5, 5);
  }

  @Test
  void onlyVariablesWithCellsHaveBoundaries() {
    Variable other = Variable.named("other");

    assertThatIllegalArgumentException()
        .isThrownBy(addingOne().keepBoundary(other)::build)
        .withMessageContaining("does not declare");
    assertThatIllegalArgumentException()
        .isThrownBy(addingOne().scratch(other).equations("other = u").keepBoundary(other)::build)
        .withMessageContaining("not a field");
    assertThatIllegalArgumentException()
        .isThrownBy(addingOne().parameter(other, 0).fixBoundary(other, index -> 0)::build)
        .withMessageContaining("not a field");
  }

  @Test
  void aFaceNeedsAnAxisOfTheArrays() {
    SolverBuilder flat =
        addingOne().fixHighFace(U, 2, index -> 0).build().solver().bind(U, new double[2][2]);

    assertThatIndexOutOfBoundsException()
        .isThrownBy(() -> addingOne().fixLowFace(U, -1, index -> 0));
    assertThatIndexOutOfBoundsException()
        .isThrownBy(() -> addingOne().fixHighFace(U, 3, index -> 0));
    assertThatIllegalArgumentException()
        .isThrownBy(flat::build)
        .withMessageContaining("fixed face");
  }
}
