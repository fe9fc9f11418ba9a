package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.Halo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Corners of the language that random equations do not reach. */
class EquationsTest {
  private static final Variable U = Variable.named("u");

  private static SolverBuilder on(double[] values, StencilBuilder stencil) {
    return stencil.build().solver().bind(U, values, Shape.of(values.length));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          u = 1 / 2                                  | 0.5
          u = 1 / (u - u)                            | Infinity
          u = sqrt(-u) != sqrt(-u)                   | 1
          u = sqrt(-u) >= 0                          | 0
          u = sqrt(-u) ? 4 : 5                       | 4
          u = -(u - u) ? 4 : 5                       | 5
          u = 1 / -(u - u)                           | -Infinity
          u = 1_000 + 0x1p-1                         | 1000.5
          u = 0.1f == 0.1                            | 0
          def f(u) = 2 * u; u = f(5) + u             | 13
          def f() = u; u = u + 1; u = f() * 2        | 8
          """)
  void aTextTurnsThreeInto(String text, double wanted) {
    double[] values = {3};

    on(values, Stencil.builder().variable(U).equations(text)).build().advance(1);

    assertThat(values).containsExactly(wanted);
  }

  @Test
  void aDeclaredVariableHidesABuiltInName() {
    double[] values = {0, 0};

    on(
            values,
            Stencil.builder().variable(U).parameter(Variable.named("k"), 7).equations("u = k + i"))
        .build()
        .advance(1);

    assertThat(values).containsExactly(7, 8);
  }

  @Test
  void floatArithmeticRoundsAnEdgesConstant() {
    double[] values = {0};
    StencilBuilder stencil =
        Stencil.builder().variable(U, Halo.constant(1, 0.1)).arithmetic(ScalarType.FLOAT);

    on(values, stencil.equations("u = u[1] == 0.1 && u[-1] == 0.1")).build().advance(1);

    assertThat(values).containsExactly(1);
  }

  @Test
  void eachLineThatAssignsAReductionGivesItTerms() {
    Variable total = Variable.named("total");
    Solver solver =
        on(
                new double[] {1, 2},
                Stencil.builder().variable(U).sum(total).equations("total = u; total = 10"))
            .build();

    solver.advance(1);

    assertThat(solver.value(total)).isEqualTo(23);
  }
}
