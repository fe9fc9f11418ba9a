package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.Halo;
import io.zfp4j.testing.Expression;
import io.zfp4j.testing.TextbookDifferences;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The weights of the built-in differences, for every order. */
class DifferencesTest {
  private static final Variable U = Variable.named("u");

  static Stream<Arguments> differences() {
    return TextbookDifferences.NAMES.stream()
        .flatMap(
            name -> IntStream.rangeClosed(1, 8).mapToObj(reach -> Arguments.of(name, 2 * reach)));
  }

  private static double[] apply(String name, int order, ScalarType arithmetic, double[] values) {
    Stencil.builder()
        .variable(U, Halo.periodic(order / 2))
        .arithmetic(arithmetic)
        .equations("u = " + TextbookDifferences.of(name, "u", 1, 0, order).text())
        .build()
        .solver()
        .bind(U, values, Shape.of(values.length))
        .stepsPerWriteBack(1)
        .build()
        .advance(1);
    return values;
  }

  private static boolean isSecond(String name) {
    return name.equals("d2") || name.equals("laplace");
  }

  /** Returns how far from its cell a difference gives the derivative. */
  private static double shift(String name) {
    return name.equals("dplus") ? 0.5 : name.equals("dminus") ? -0.5 : 0;
  }

  /** Returns the largest error on one period of a sine, relative to the derivative's amplitude. */
  private static double errorOnSine(String name, int order, int cells) {
    double h = 2 * Math.PI / cells;
    double[] got =
        apply(
            name,
            order,
            ScalarType.DOUBLE,
            IntStream.range(0, cells).mapToDouble(i -> Math.sin(h * i)).toArray());
    return IntStream.range(0, cells)
        .mapToDouble(
            i ->
                isSecond(name)
                    ? got[i] / (h * h) + Math.sin(h * i)
                    : got[i] / h - Math.cos(h * (i + shift(name))))
        .map(Math::abs)
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @MethodSource("differences")
  void theErrorFallsAtTheOrder(String name, int order) {
    // On finer grids, rounding would hide the error of the highest orders.
    double observed =
        Math.log(errorOnSine(name, order, 12) / errorOnSine(name, order, 16)) / Math.log(16.0 / 12);

    assertThat(observed).isCloseTo(order, within(0.03 * order));
  }

  @ParameterizedTest
  @MethodSource("differences")
  void eachWeightIsTheExactFractionRoundedOnce(String name, int order) {
    Expression wanted = TextbookDifferences.of(name, "u", 1, 0, order);
    for (ScalarType arithmetic : List.of(ScalarType.FLOAT, ScalarType.DOUBLE)) {
      double[] impulse = new double[17];
      impulse[8] = 1;

      assertThat(apply(name, order, arithmetic, impulse))
          .isEqualTo(
              IntStream.range(0, 17)
                  .mapToDouble(
                      i -> wanted.at(new NearImpulse(8 - i, arithmetic == ScalarType.FLOAT)))
                  .toArray());
    }
  }

  private record NearImpulse(int distance, boolean floats) implements Expression.Cell {
    @Override
    public double value(String name, List<Integer> offsets) {
      return offsets.get(0) == distance ? 1 : 0;
    }
  }
}
