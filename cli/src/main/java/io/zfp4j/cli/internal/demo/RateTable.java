package io.zfp4j.cli.internal.demo;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Rounding;
import io.zfp4j.cli.internal.Plot;
import io.zfp4j.cli.internal.Report;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.examples.compare.Example;
import io.zfp4j.stencil.RateChoice;
import java.io.IOException;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;

/** The demo's answer to which rate a solver needs, found on a small version of it. */
final class RateTable {
  /** Without a target of the user's, this fraction of the result's range. */
  private static final double USUAL_TARGET = 1e-3;

  private final Example example;
  private final int steps;
  private final double target;
  private final RateChoice choice;

  RateTable(Example example, int steps, int stepsPerWriteBack, @Nullable Double target) {
    this.example = example;
    this.steps = steps;
    this.target = target != null ? target : USUAL_TARGET * range(example, steps);
    choice =
        RateChoice.find(
            () -> example.bindOthers(example.stencil().solver()),
            example.start(),
            steps,
            this.target,
            stepsPerWriteBack,
            Rounding.TRUNCATE);
  }

  private static double range(Example example, int steps) {
    Example.Twin twin = example.twin();
    IntStream.range(0, steps).forEach(step -> twin.step(1));
    DoubleSummaryStatistics values =
        LongStream.range(0, example.shape().size()).mapToDouble(twin::get).summaryStatistics();
    return values.getMax() > values.getMin() ? values.getMax() - values.getMin() : 1;
  }

  void print(Terminal terminal) {
    terminal.printf(
        "%nWhich rate? The same %d steps on %s, beside exact storage. Errors are absolute.%n%n%s",
        steps, example.shape(), choice);
    terminal.println(
        (choice.rate().isPresent()
                ? "Rate "
                    + Table.general(choice.rate().getAsDouble(), 3)
                    + " is the least that keeps"
                : "No rate keeps")
            + " the error within "
            + Table.general(target, 2)
            + "; set another with --target.");
  }

  void plot(Terminal terminal, Path file) throws IOException {
    Path absolute = file.toAbsolutePath();
    new Report(terminal, requireNonNull(absolute.getParent()))
        .plots(absolute.toString(), 1, () -> List.of(chart()));
  }

  private XYChart chart() {
    double[] rates = column(RateChoice.Trial::rate);
    return new Plot("Error after " + steps + " steps", "rate", "absolute error", true)
        .line("ledger", Plot.RED, rates, column(RateChoice.Trial::sumOfMaxErrors))
        .line("largest", Plot.BLUE, rates, column(RateChoice.Trial::maxError))
        .dashed("RMS", Plot.BLUE, rates, column(RateChoice.Trial::rmsError))
        .dashed("target", Plot.GREEN, rates, column(trial -> target))
        .chart();
  }

  private double[] column(ToDoubleFunction<RateChoice.Trial> value) {
    return choice.trials().stream().mapToDouble(value).toArray();
  }
}
