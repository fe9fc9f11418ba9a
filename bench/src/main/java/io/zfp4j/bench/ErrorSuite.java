package io.zfp4j.bench;

import io.zfp4j.Rounding;
import io.zfp4j.array.ArrayErrors;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.examples.GrayScott;
import io.zfp4j.examples.compare.AcousticWaveComparison;
import io.zfp4j.examples.compare.ConjugateGradientsComparison;
import io.zfp4j.examples.compare.Example;
import io.zfp4j.examples.compare.GrayScottComparison;
import io.zfp4j.examples.compare.HeatComparison;
import io.zfp4j.examples.compare.ShallowWaterComparison;
import io.zfp4j.examples.compare.State;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.SolverBuilder;
import io.zfp4j.stencil.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** How wrong whole runs get. Nothing here is timed, so the figures are the same on any machine. */
final class ErrorSuite {
  private record Run(String name, Example example, int steps, int stepsPerWriteBack) {}

  private ErrorSuite() {}

  /** The example solvers on compressed state, beside state that is rounded to shorter floats. */
  static void againstShortFloats(Results results) {
    Table table =
        new Table(
            "solver",
            "steps a write-back",
            "rate 8",
            "rate 8, nearest",
            "rate 16",
            "float16",
            "rate 32",
            "float32");
    for (Run run :
        List.of(
            new Run("heat, 64^3", HeatComparison.cube(64), 320, 16),
            new Run("wave, 64^3", new AcousticWaveComparison(64, 0), 120, 4),
            new Run("shallow water, 256^2", new ShallowWaterComparison(256), 640, 32),
            new Run("Gray-Scott, 256^2", new GrayScottComparison(256), 1920, 32))) {
      for (int fused : new int[] {1, run.stepsPerWriteBack}) {
        double[] exact = rounded(run, fused, value -> value);
        table.add(
            run.name + ", " + run.steps + " steps",
            fused,
            error(exact, compressed(run, fused, 8, Rounding.TRUNCATE)),
            error(exact, compressed(run, fused, 8, Rounding.NEAREST)),
            error(exact, compressed(run, fused, 16, Rounding.TRUNCATE)),
            error(exact, rounded(run, fused, ErrorSuite::toHalf)),
            error(exact, compressed(run, fused, 32, Rounding.TRUNCATE)),
            error(exact, rounded(run, fused, value -> (float) value)));
      }
    }
    results.table("Largest error over the result's range, by how the state is kept", table);
  }

  private static double toHalf(double value) {
    int lowestBit = Math.max(Math.getExponent(value), -14) - 10;
    return Math.scalb(Math.rint(Math.scalb(value, -lowestBit)), lowestBit);
  }

  private static double[] compressed(Run run, int fused, double rate, Rounding rounding) {
    State state = new State(run.example, builder -> builder.rate(rate).rounding(rounding));
    state.solver().stepsPerWriteBack(fused).build().advance(run.steps);
    return state.first().toArray();
  }

  private static double[] rounded(Run run, int fused, DoubleUnaryOperator rounding) {
    Example example = run.example;
    SolverBuilder builder = example.stencil().solver().stepsPerWriteBack(fused);
    List<double[]> fields = new ArrayList<>();
    for (Variable field : example.fields()) {
      double[] values =
          LongStream.range(0, example.shape().size())
              .mapToDouble(flat -> example.start(field, flat))
              .toArray();
      builder.bind(field, values, example.shape());
      fields.add(values);
    }
    LongConsumer round =
        step ->
            fields.forEach(values -> Arrays.setAll(values, i -> rounding.applyAsDouble(values[i])));
    round.accept(0);
    builder.onProgress(round).build().advance(run.steps);
    return fields.get(0);
  }

  private static String error(double[] exact, double[] values) {
    DoubleSummaryStatistics range = Arrays.stream(exact).summaryStatistics();
    return shown(distances(exact, values).max().orElseThrow() / (range.getMax() - range.getMin()));
  }

  private static DoubleStream distances(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> Math.abs(a[i] - b[i]));
  }

  private static String shown(double value) {
    return String.format(Locale.ROOT, "%.1e", value);
  }

  /** Three runs that go wrong without an exception, each beside its remedy. */
  static void failures(Results results) {
    Table table = new Table("run", "setting", "outcome", "ledger");
    grayScott(table);
    for (int restarts : new int[] {0, 2}) {
      conjugateGradients(restarts, table);
    }
    for (int rate : new int[] {2, 8}) {
      CompressedArray3D noise =
          CompressedArray3D.builder(32, 32, 32).rate(rate).trackErrors(true).build();
      noise.copyFrom(new SplittableRandom(1).doubles(noise.size(), -1, 1).toArray());
      IntStream.range(0, 200).forEach(rewrite -> noise.scale(1));
      table.add(
          "noise, rewritten 200 times",
          "rate " + rate,
          "largest value " + shown(noise.normInf()),
          shown(ArrayErrors.ledger(noise).sumOfMaxErrors()));
    }
    results.table("Silent failures, and their remedies", table);
  }

  private static void grayScott(Table table) {
    record Setting(int rate, Rounding rounding, int stepsPerWriteBack) {}
    Run run = new Run("Gray-Scott, 2,000 steps", new GrayScottComparison(128), 2000, 1);
    double[] exact = rounded(run, 1, value -> value);
    for (Setting setting :
        List.of(
            new Setting(4, Rounding.TRUNCATE, 1),
            new Setting(8, Rounding.TRUNCATE, 1),
            new Setting(8, Rounding.NEAREST, 1),
            new Setting(16, Rounding.NEAREST, 32))) {
      State state =
          new State(run.example, builder -> builder.rate(setting.rate).rounding(setting.rounding));
      Solver solver =
          state.solver().stepsPerWriteBack(setting.stepsPerWriteBack).trackErrors(true).build();
      solver.advance(run.steps);
      table.add(
          run.name,
          "rate " + setting.rate + ", " + setting.rounding + ", steps " + setting.stepsPerWriteBack,
          String.format(
              Locale.ROOT,
              "%.0f%% of the true v, error %s",
              100 * state.first().sum() / Arrays.stream(exact).sum(),
              error(exact, state.first().toArray())),
          shown(solver.errors(GrayScott.V).sumOfMaxErrors()));
    }
  }

  private static void conjugateGradients(int restarts, Table table) {
    CompressedArray3D x =
        CompressedArray3D.builder(32, 32, 32)
            .rate(restarts == 0 ? 16 : 48)
            .trackErrors(true)
            .build();
    CompressedArray3D r = CompressedArray3D.builder(32, 32, 32).rate(16).build();
    double[] b = new SplittableRandom(1).doubles(x.size(), -1, 1).toArray();
    double norm = Math.sqrt(Arrays.stream(b).map(value -> value * value).sum());
    double[] norms = {};
    for (int solve = 0; solve <= restarts; solve++) {
      double[] product = ConjugateGradientsComparison.applyMatrix(x.toArray(), x.shape());
      r.setAllFlat(i -> b[(int) i] - product[(int) i]);
      norms = ConjugateGradientsComparison.solve(x, r, 1e-10 * norm, 1000);
    }
    double actual =
        Math.sqrt(
            distances(b, ConjugateGradientsComparison.applyMatrix(x.toArray(), x.shape()))
                .map(error -> error * error)
                .sum());
    table.add(
        "conjugate gradients",
        restarts == 0 ? "all at rate 16" : "x at rate 48, " + restarts + " restarts",
        "residual "
            + shown(norms[norms.length - 1] / norm)
            + " reported, "
            + shown(actual / norm)
            + " true",
        shown(ArrayErrors.ledger(x).sumOfMaxErrors()));
  }
}
