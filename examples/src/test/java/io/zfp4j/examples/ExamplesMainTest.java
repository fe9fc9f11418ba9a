package io.zfp4j.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.api.parallel.Resources;

/** What each example's {@code main} prints, against what its equations must give. */
@ResourceLock(Resources.SYSTEM_OUT)
@Tag("slow")
class ExamplesMainTest {
  private static String run(Consumer<String[]> solver) {
    String text = printed(solver);
    assertThat(text).contains("steps for each write-back");
    return text;
  }

  private static String printed(Consumer<String[]> main) {
    PrintStream original = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      main.accept(new String[0]);
    } finally {
      System.setOut(original);
    }
    return printed.toString(UTF_8);
  }

  /** Returns the number after each occurrence of some words, with a decimal point or comma. */
  private static double[] after(String words, String text) {
    return Pattern.compile(Pattern.quote(words) + " (-?\\d+([.,]\\d+)?(e-\\d+)?)")
        .matcher(text)
        .results()
        .mapToDouble(found -> Double.parseDouble(found.group(1).replace(',', '.')))
        .toArray();
  }

  @Test
  void bothSpotsOfHeatFade() {
    String text = run(Heat::main);
    assertThat(run(HeatKernel::main).lines().limit(2)).isEqualTo(text.lines().limit(2).toList());
    double[] hottest = after("hottest", text);
    double[] coldest = after("coldest", text);

    // A Gaussian's variance grows from 68 to 108 squared cells, which halves its height. The
    // ripples, a sixth of the first peak, die out.
    assertThat(hottest[1] / hottest[0]).isCloseTo(0.42, within(0.03));
    assertThat(coldest[1] / coldest[0]).isCloseTo(0.42, within(0.03));
  }

  @Test
  void theCrestTravelsAtTheModelsVelocity() {
    double expected = (88 - 48) * Math.sqrt(AcousticWave.model(40, 10, 20));

    assertThat(after("the crest is", run(AcousticWave::main))[0]).isCloseTo(expected, within(1.0));
  }

  @Test
  void theFirstTremorRisesAtTheRocksVelocity() {
    double[] steps = after("move at step", run(ElasticWave::main));

    // The receivers are 4 cells apart, where pressure waves travel 0.305 cells a step.
    assertThat(steps[1] - steps[0]).isCloseTo(4 / 0.305, within(2.0));
  }

  @Test
  void theFlowSpeedsUpBesideTheCylinderAndStallsBehindIt() {
    double[] momentum = after("momentum", run(LatticeBoltzmann::main));

    assertThat(momentum[1] / momentum[0]).isBetween(1.1, 1.6);
    assertThat(momentum[2] / momentum[0]).isBetween(-0.4, 0.1);
  }

  @Test
  void theHumpCollapsesAndTheVolumeStays() {
    String text = run(ShallowWater::main);
    double[] depth = after("greatest depth", text);
    double[] volume = after("volume", text);

    assertThat(depth[0]).isGreaterThan(1.25);
    assertThat(depth[1]).isBetween(1.01, 1.1);
    assertThat(volume[1]).isCloseTo(volume[0], within(0.1));
  }

  @Test
  void thePatternGrowsFromItsSeeds() {
    String text = run(GrayScott::main);
    double[] percent = after("V covers", text);

    assertThat(percent[0]).isBetween(1.0, 5.0);
    assertThat(percent[1]).isBetween(15.0, 40.0);
    assertThat(100.0 * text.chars().filter(c -> c == '#').count() / (32 * 64))
        .isCloseTo(percent[1], within(2.0));
  }

  @Test
  void theImageShowsTheLayer() {
    String text = printed(ReverseTime::main);

    assertThat(after("strongest at depth", text)[0])
        .isCloseTo(after("layer is at depth", text)[0], within(2.0));
    assertThat(after("would take", text)[0]).isGreaterThan(5 * after("snapshots take", text)[0]);
  }

  @Test
  void conjugateGradientsFindTheTemperatureOfAHeatedCube() {
    String text = run(ConjugateGradients::main);

    assertThat(after("the residual is", text)[0]).isPositive().isLessThanOrEqualTo(1e-6);
    // The continuous problem's value, from its Fourier series.
    assertThat(after("the centre is", text)[0]).isCloseTo(0.05621, withinPercentage(0.5));
  }

  @Test
  void oneHotFaceWarmsTheCentreToASixth() {
    assertThat(after("it is", printed(GaussSeidel::main))[0]).isCloseTo(1.0 / 6, within(1e-3));
  }

  @Test
  void multigridReachesTheErrorOfItsGridInAFewCycles() {
    double[] errors = after("error is", printed(Multigrid::main));

    assertThat(errors[1]).isLessThan(errors[0] / 5);
    // The scheme's own error is (1 + 16 + 81) / 14 * h^2 / 12, with h = pi / 64.
    assertThat(errors[5]).isCloseTo(7 * Math.pow(Math.PI / 64, 2) / 12, withinPercentage(5));
  }

  @Test
  void implicitStepsFollowTheHeatEquation() {
    String text = printed(AlternatingDirections::main);

    assertThat(after("fallen to", text)[0])
        .isLessThan(0.8)
        .isCloseTo(after("gives", text)[0], within(2e-3));
  }

  @Test
  void particlesMakeAQuarterTurnAndAreAllDeposited() {
    String text = printed(Particles::main);

    assertThat(text).contains("it is around [32, 32, 48]");
    assertThat(List.of(after("holds", text)[0], after("half", text)[0]))
        .allMatch(count -> Math.abs(count - 50_000) < 5);
  }
}
