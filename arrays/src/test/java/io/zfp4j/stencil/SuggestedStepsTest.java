package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.Halo;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The suggested steps for each write-back decide users' last bits, so these must never change. */
class SuggestedStepsTest {
  private static final Variable U = Variable.named("u");
  private static final Variable V = Variable.named("v");

  private static StencilBuilder declared() {
    return Stencil.builder().variable(U, Halo.clamped(8)).variable(V, Halo.clamped(3));
  }

  /** S is 64 on this line. */
  private static SolverBuilder onALongLine(StencilBuilder stencil) {
    return stencil
        .build()
        .solver()
        .bind(U, new double[600], Shape.of(600))
        .bind(V, new double[600], Shape.of(600));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 16",
    "135, 16",
    "136, 17",
    "511, 63",
    "512, 64",
    "9000, 64",
    "135 136, 16",
    "136 136, 17",
    "80 320, 20",
    "511 512, 63",
    "512 512, 64",
    "700 700, 64",
    "8 8 8, 16",
    "136 136 135, 16",
    "136 136 136, 17",
    "256 256 255, 31",
    "256 256 256, 32",
    "300 300 300, 32"
  })
  void theShapeGivesS(String extents, int steps) {
    Shape shape = Shape.of(Stream.of(extents.split(" ", -1)).mapToLong(Long::parseLong).toArray());
    Stencil stencil =
        Stencil.builder().variable(U, Halo.clamped(1)).equations("u = laplace(u, 2)").build();

    assertThat(
            stencil
                .solver()
                .bind(U, CompressedArray.builder(shape).rate(4).build())
                .suggestedStepsPerWriteBack())
        .isEqualTo(steps);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          u = 2 * u                                  | 64
          u = u[-1] + u[1]                           | 64
          u = u[-3] + u[2]                           | 21
          u = laplace(u, 16)                         | 8
          t = 2 * u - v + d2(u, 0, 8); v = u; u = t  | 16
          v = dplus(u, 0, 4); u = dminus(v, 0, 4)    | 16
          u = u[2]; v = v[3]                         | 21
          u = u[2]; u = u[3]                         | 12
          u = u[8]; u = v[2]                         | 32
          """)
  void theEquationsGiveRAndTheDefault(String text, int steps) {
    SolverBuilder builder = onALongLine(declared().equations(text));

    assertThat(builder.suggestedStepsPerWriteBack()).isEqualTo(steps);
    assertThat(builder.build().stepsPerWriteBack()).isEqualTo(steps);
    assertThat(builder.stepsPerWriteBack(3).build().stepsPerWriteBack()).isEqualTo(3);
  }

  @Test
  void theSuggestionIsAtLeastOne() {
    assertThat(
            onALongLine(declared().equations("u = u[8];".repeat(9))).suggestedStepsPerWriteBack())
        .isEqualTo(1);
  }

  @Test
  void rowKernelsReadWholeHalosAndAloneKeepTheDefaultOfOne() {
    SolverBuilder alone = onALongLine(declared().stage(row -> {}, V));
    SolverBuilder mixed = onALongLine(declared().stage(row -> {}, V).equations("u = v[2]"));

    assertThat(alone.suggestedStepsPerWriteBack()).isEqualTo(64 / 8);
    assertThat(alone.build().stepsPerWriteBack()).isEqualTo(1);
    assertThat(mixed.build().stepsPerWriteBack()).isEqualTo(64 / (8 + 2));
  }

  @Test
  void allFieldsMustBeBound() {
    SolverBuilder builder =
        declared().equations("u = v").build().solver().bind(U, new double[2][2]);

    assertThatIllegalStateException()
        .isThrownBy(builder::suggestedStepsPerWriteBack)
        .withMessageContaining("v");
  }
}
