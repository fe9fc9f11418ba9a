package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** Reductions of the state as it is, without a step. */
class MeasureTest {
  private static final Variable U = Variable.named("u");
  private static final Variable TOTAL = Variable.named("total");

  private static StencilBuilder declared() {
    return Stencil.builder().variable(U).sum(TOTAL);
  }

  private static Solver on(double[] values, StencilBuilder stencil) {
    return stencil.build().solver().bind(U, values, Shape.of(values.length)).build();
  }

  @Test
  void measuringLeavesOutWritesAndSourcesAndRecordsNothing() {
    double[] u = {1, 2, 3};
    Solver solver =
        on(
            u,
            declared()
                .equations("u = 2 * u; square = u * u; total = square + step")
                .source(U, step -> 1, 0)
                .receiver(U, 0));

    assertThat(solver.measure(TOTAL)).isEqualTo(1 + 4 + 9);

    assertThat(u).containsExactly(1, 2, 3);
    assertThat(solver.step()).isZero();
    assertThat(solver.history(TOTAL)).isEmpty();
    assertThat(solver.trace(U, 0)).isEmpty();
    solver.advance(1);
    assertThat(solver.measure(TOTAL)).isEqualTo(9 + 16 + 36 + 3);
    assertThat(solver.history(TOTAL)).containsExactly(9 + 16 + 36);
  }

  @Test
  void aKernelThatAlsoWritesAFieldRecodesNothing() {
    CompressedArray u = CompressedArray.builder(Shape.of(9, 9)).rate(6).build();
    u.copyFrom(new Random(1).doubles(81).toArray());
    double[] before = u.toArray();
    Solver solver =
        Stencil.builder()
            .variable(U)
            .max(TOTAL)
            .stage(
                row -> {
                  System.arraycopy(row.in(U), 0, row.out(TOTAL), 0, row.length());
                  Arrays.fill(row.out(U), 0, row.length(), 7);
                },
                U,
                TOTAL)
            .build()
            .solver()
            .bind(U, u)
            .build();

    assertThat(solver.measure(TOTAL)).isEqualTo(Arrays.stream(before).max().orElseThrow());
    assertThat(u.toArray()).isEqualTo(before);
  }

  @Test
  void aFailureLeavesTheSolverUsable() {
    AtomicBoolean failing = new AtomicBoolean(true);
    double[] u = {1};
    Stencil.Kernel kernel =
        row -> {
          if (failing.get()) {
            throw new ArithmeticException();
          }
        };
    Solver solver = on(u, declared().equations("u = u + 1").stage(kernel, TOTAL));

    assertThatExceptionOfType(SolverException.class)
        .isThrownBy(() -> solver.measure(TOTAL))
        .withCauseInstanceOf(ArithmeticException.class);

    failing.set(false);
    solver.advance(1);
    assertThat(u).containsExactly(2);
  }

  @Test
  void onlyADeclaredReductionCanBeMeasured() {
    Solver solver = on(new double[1], declared().equations("t = u + 1; total = t"));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> solver.measure(U))
        .withMessageContaining("not a sum");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solver.measure(Variable.named("t")))
        .withMessageContaining("does not declare");
  }
}
