package io.zfp4j.bench;

import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.examples.compare.AcousticWaveComparison;
import io.zfp4j.examples.compare.Example;
import io.zfp4j.examples.compare.GrayScottComparison;
import io.zfp4j.examples.compare.HeatComparison;
import io.zfp4j.examples.compare.ShallowWaterComparison;
import io.zfp4j.examples.compare.State;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.Stencil;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;

/**
 * The example solvers on compressed state, against their plain twins. A step takes long enough to
 * time directly, so the contestants take turns in this JVM, and other load hits them alike.
 */
final class SolverSuite {
  private static final double RATE = 8;

  /** A plain step is short, so it is repeated to fill a turn. */
  private static final int PLAIN_STEPS = 4;

  /** A way to run an example. Without steps for each write-back, it is on plain arrays. */
  private record Way(String name, int stepsPerWriteBack, String memory, Runnable run) {}

  /** A stencil for an example, and the steps for each write-back to try it with. */
  private record Kernel(String name, Stencil stencil, List<Integer> steps, boolean tracksErrors) {
    Kernel(String name, Stencil stencil, List<Integer> steps) {
      this(name, stencil, steps, false);
    }
  }

  private SolverSuite() {}

  static void run(Results results, boolean quick) {
    Table table =
        new Table(
            "solver",
            "threads",
            "storage",
            "steps a write-back",
            "MiB",
            "ns",
            "spread",
            "over nested");
    int rounds = quick ? 2 : 5;
    HeatComparison heat = HeatComparison.cube(quick ? 192 : 384);
    compare(
        "heat",
        heat,
        List.of(
            own(heat, 1, 8, 16, 32),
            new Kernel(", with a ledger", heat.stencil(), List.of(16), true),
            new Kernel(", one loop", OtherKernels.heatInOneLoop(), List.of(16))),
        rounds,
        table);
    // Blocks of zeros cost nothing to code, so waves fill the cube from the start.
    AcousticWaveComparison wave = new AcousticWaveComparison(quick ? 128 : 256, 1);
    compare(
        "wave",
        wave,
        List.of(
            own(wave, 4, 6),
            new Kernel(", padded rows", OtherKernels.waveOnPaddedRows(), List.of(6))),
        rounds,
        table);
    Example water = new ShallowWaterComparison(quick ? 1024 : 4096);
    compare("shallow water", water, List.of(own(water, 16, 64)), rounds, table);
    Example pattern = new GrayScottComparison(quick ? 1024 : 4096);
    compare("Gray-Scott", pattern, List.of(own(pattern, 16, 64)), rounds, table);
    results.table(
        "Solvers at rate 8: ns a cell and step, the best of "
            + rounds
            + " turns; spread is the worst over the best",
        table);
  }

  private static Kernel own(Example example, Integer... steps) {
    return new Kernel("", example.stencil(), List.of(steps));
  }

  private static void compare(
      String name, Example example, List<Kernel> kernels, int rounds, Table table) {
    Example.Twin twin = example.twin();
    FlatLoops flat = FlatLoops.of(example);
    State state = new State(example, Mode.fixedRate(RATE));
    for (int threads : new int[] {1, 2}) {
      List<Way> ways = new ArrayList<>();
      ways.add(
          new Way(
              "nested arrays",
              0,
              Turns.mebibytes(twin.bytes()),
              () -> IntStream.range(0, PLAIN_STEPS).forEach(step -> twin.step(threads))));
      ways.add(
          new Way(
              "flat array, tuned",
              0,
              Turns.mebibytes(twin.bytes()),
              () -> IntStream.range(0, PLAIN_STEPS).forEach(step -> flat.step(threads))));
      for (Kernel kernel : kernels) {
        for (int steps : kernel.steps) {
          Solver solver =
              state
                  .solver(kernel.stencil)
                  .stepsPerWriteBack(steps)
                  .trackErrors(kernel.tracksErrors)
                  .parallelism(Parallelism.of(ForkJoinPool.commonPool(), threads))
                  .build();
          long bytes = state.bytes() + solver.workspaceBytes() + solver.borderBytes();
          ways.add(
              new Way(
                  "compressed" + kernel.name,
                  steps,
                  Turns.mebibytes(bytes),
                  () -> solver.advance(steps)));
        }
      }
      List<DoubleSummaryStatistics> times =
          Turns.take(ways.stream().map(Way::run).toList(), rounds);
      for (int i = 0; i < ways.size(); i++) {
        Way way = ways.get(i);
        double best =
            times.get(i).getMin()
                / (way.stepsPerWriteBack == 0 ? PLAIN_STEPS : way.stepsPerWriteBack);
        table.add(
            name + " " + example.shape(),
            threads,
            way.name,
            way.stepsPerWriteBack == 0 ? "" : way.stepsPerWriteBack,
            way.memory,
            Results.figure(best / (double) example.shape().size()),
            Results.figure(times.get(i).getMax() / times.get(i).getMin()),
            Results.figure(best * PLAIN_STEPS / times.get(0).getMin()));
      }
    }
    if (new Random(1)
        .longs(10_000, 0, example.shape().size())
        .anyMatch(at -> flat.get(at) != twin.get(at))) {
      throw new IllegalStateException("the flat loop for " + name + " differs from the nested one");
    }
  }
}
