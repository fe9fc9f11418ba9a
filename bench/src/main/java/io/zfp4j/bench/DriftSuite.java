package io.zfp4j.bench;

import io.zfp4j.Rounding;
import io.zfp4j.array.CompressedArray2D;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.cli.internal.Plot;
import io.zfp4j.cli.internal.Report;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.examples.Heat;
import io.zfp4j.examples.compare.Deviation;
import io.zfp4j.examples.compare.Example;
import io.zfp4j.examples.compare.HeatComparison;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The error that repeated write-back builds up, with each rounding. */
final class DriftSuite {
  private DriftSuite() {}

  /**
   * Rewrites one cell of a smooth 4 x 4 array 1,000 times, and sees how far the others have moved.
   */
  static void inABlock(Results results) {
    Table table = new Table("each write differs by up to", "truncate", "nearest", "ratio");
    for (double change : new double[] {1e-5, 1e-4, 1e-3, 1e-2, 1}) {
      double[] medians =
          Stream.of(Rounding.TRUNCATE, Rounding.NEAREST)
              .mapToDouble(
                  rounding ->
                      IntStream.range(0, 101)
                          .mapToDouble(seed -> neighboursDrift(seed, change, rounding))
                          .sorted()
                          .toArray()[50])
              .toArray();
      table.add(
          change,
          Results.figure(medians[0]),
          Results.figure(medians[1]),
          Results.figure(medians[0] / medians[1]));
    }
    results.table("Drift of the untouched cells at rate 16; the median of 101 blocks", table);
  }

  private static double neighboursDrift(int seed, double change, Rounding rounding) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] wave = random.doubles(3).toArray();
    double[] start =
        IntStream.range(0, 16)
            .mapToDouble(
                i -> Math.sin(6 * wave[0] + 0.3 * wave[1] * (i >> 2) + 0.3 * wave[2] * (i & 3)))
            .toArray();
    CompressedArray2D array = CompressedArray2D.builder(4, 4).rate(16).rounding(rounding).build();
    array.copyFrom(start);
    random
        .doubles(1000, -change, change)
        .forEach(
            offset -> {
              array.setFlat(5, start[5] + offset);
              array.flush();
            });
    return IntStream.range(0, 16)
        .filter(i -> i != 5)
        .mapToDouble(i -> Math.abs(array.getFlat(i) - start[i]))
        .max()
        .orElseThrow();
  }

  static void inASolver(Results results, Report report) throws IOException {
    int steps = 1000;
    HeatComparison heat = HeatComparison.cube(64);
    Example.Twin exact = heat.twin();
    IntStream.range(0, steps).forEach(step -> exact.step(1));
    double[] rates = {4, 6, 8, 10, 12, 16, 20, 24, 28, 32};
    DoubleFunction<double[]> errors =
        rate ->
            Stream.of(Rounding.TRUNCATE, Rounding.NEAREST)
                .parallel()
                .mapToDouble(
                    rounding -> {
                      CompressedArray3D u =
                          CompressedArray3D.builder(64, 64, 64)
                              .rate(rate)
                              .rounding(rounding)
                              .build();
                      u.setAllFlat(heat.temperature());
                      heat.stencil()
                          .solver()
                          .bind(Heat.U, u)
                          .stepsPerWriteBack(1)
                          .build()
                          .advance(steps);
                      return Deviation.of(exact, u).rms();
                    })
                .toArray();
    List<double[]> measured = Arrays.stream(rates).mapToObj(errors).toList();
    Table table = new Table("rate", "truncate", "nearest", "ratio");
    IntStream.range(0, rates.length)
        .forEach(
            i ->
                table.add(
                    rates[i],
                    measured.get(i)[0],
                    measured.get(i)[1],
                    Results.figure(measured.get(i)[0] / measured.get(i)[1])));
    results.table("RMS error after 1,000 diffusion steps on 64^3 doubles", table);
    report.plots(
        "drift.png",
        1,
        () ->
            List.of(
                new Plot("1,000 diffusion steps on 64^3 doubles", "rate", "RMS error", true)
                    .line(
                        "truncate",
                        Plot.RED,
                        rates,
                        measured.stream().mapToDouble(pair -> pair[0]).toArray())
                    .line(
                        "nearest",
                        Plot.BLUE,
                        rates,
                        measured.stream().mapToDouble(pair -> pair[1]).toArray())
                    .chart()));
  }
}
