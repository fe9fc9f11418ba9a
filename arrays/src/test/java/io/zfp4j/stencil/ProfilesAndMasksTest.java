package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.zfp4j.Field;
import io.zfp4j.Rounding;
import io.zfp4j.Shape;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fields that are bound to a profile or a mask, as a row kernel reads them. */
class ProfilesAndMasksTest {
  private static final Variable U = Variable.named("u");
  private static final Variable GIVEN = Variable.named("given");

  private static SolverBuilder copying() {
    return Stencil.builder()
        .variable(U)
        .variable(GIVEN)
        .stage(row -> System.arraycopy(row.in(GIVEN), 0, row.out(U), 0, row.length()), U)
        .build()
        .solver();
  }

  @ParameterizedTest
  @CsvSource({"0, 5", "1, 6", "2, 7"})
  void aProfileIsCopiedAndVariesAlongItsAxis(int axis, int extent) {
    Shape shape = Shape.of(5, 6, 7);
    double[] u = new double[5 * 6 * 7];
    double[] profile = IntStream.range(0, extent).asDoubleStream().toArray();
    SolverBuilder builder = copying().bind(U, u, shape).bindProfile(GIVEN, axis, profile);
    Arrays.fill(profile, -1);

    builder.build().advance(1);

    assertThat(u)
        .isEqualTo(
            IntStream.range(0, u.length)
                .mapToDouble(flat -> (double) shape.indexOf(flat)[axis])
                .toArray());
  }

  @Test
  void nestedMasksReadAsOnesAndZeros() {
    double[][] plane = {{5, 5}, {5, 5}};
    double[][][] cube = {{{5, 5}}, {{5, 5}}};

    copying()
        .bind(U, plane)
        .bindMask(GIVEN, new boolean[][] {{false, true}, {false, false}})
        .build()
        .advance(1);
    copying()
        .bind(U, cube)
        .bindMask(GIVEN, new boolean[][][] {{{false, false}}, {{true, false}}})
        .build()
        .advance(1);

    assertThat(plane).isDeepEqualTo(new double[][] {{0, 1}, {0, 0}});
    assertThat(cube).isDeepEqualTo(new double[][][] {{{0, 0}}, {{1, 0}}});
  }

  @Test
  void aRateCanBeChosenBesideAProfile() {
    double[] profile = new Random(1).doubles(8).toArray();

    RateChoice choice =
        RateChoice.find(
            () -> copying().bindProfile(GIVEN, 1, profile),
            Map.of(U, Field.of(new double[64], Shape.of(8, 8))),
            1,
            1e-6,
            1,
            Rounding.TRUNCATE);

    assertThat(choice.rate()).isPresent();
    assertThat(choice.trials().get(0).maxError()).isGreaterThan(1e-6);
  }

  @ParameterizedTest
  @CsvSource({"-1, 2", "2, 3", "0, 3", "1, 2", "1, 0"})
  void aProfileMustSuitTheShape(int axis, int length) {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                copying()
                    .bind(U, new double[2][3])
                    .bindProfile(GIVEN, axis, new double[length])
                    .build())
        .withMessageContaining("profile of given");
  }

  @Test
  void aMaskMustSuitTheShape() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> copying().bindMask(GIVEN, new boolean[5], Shape.of(2, 3)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> copying().bindMask(GIVEN, new boolean[][] {{true}, {true, false}}));
    assertThatIllegalArgumentException()
        .isThrownBy(copying().bind(U, new double[2][3]).bindMask(GIVEN, new boolean[3][2])::build)
        .withMessageContaining("shapes differ");
  }

  @Test
  void aWrittenFieldIsNeither() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> copying().bindProfile(U, 0, new double[2]))
        .withMessageContaining("cannot be a profile");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> copying().bindMask(U, new boolean[2][2]))
        .withMessageContaining("cannot be a mask");
  }

  @Test
  void aProfileTakesNoArrayAsWell() {
    SolverBuilder builder =
        copying().bind(U, new double[2][2]).bindProfile(GIVEN, 0, new double[2]);
    Solver solver = builder.build();

    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.bind(GIVEN, new double[2][2]))
        .withMessageContaining("bound twice");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solver.bind(GIVEN, new double[2][2]))
        .withMessageContaining("profile");
  }

  @Test
  void profilesAloneGiveNoShape() {
    Variable total = Variable.named("total");
    Stencil stencil =
        Stencil.builder().variable(GIVEN).sum(total).equations("total = given").build();

    assertThatIllegalStateException()
        .isThrownBy(stencil.solver().bindProfile(GIVEN, 0, new double[2])::build);
  }
}
