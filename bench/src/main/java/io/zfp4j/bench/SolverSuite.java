package io.zfp4j.bench;

import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.examples.HeatKernel;
import io.zfp4j.examples.compare.AcousticWaveComparison;
import io.zfp4j.examples.compare.ElasticWaveComparison;
import io.zfp4j.examples.compare.Example;
import io.zfp4j.examples.compare.GrayScottComparison;
import io.zfp4j.examples.compare.HeatComparison;
import io.zfp4j.examples.compare.LatticeBoltzmannComparison;
import io.zfp4j.examples.compare.ShallowWaterComparison;
import io.zfp4j.examples.compare.State;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.SolverBuilder;
import io.zfp4j.stencil.Variable;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;

/**
 * The example solvers with default settings, against their plain twins. A step takes long enough to
 * time directly, so the contestants take turns in this JVM, and other load hits them alike.
 */
final class SolverSuite {
  private static final double RATE = 8;

  /** A plain step is short, so it is repeated to fill a turn. */
  private static final int PLAIN_STEPS = 4;

  /** A way to run an example, and how many steps one turn of it takes. */
  private record Way(String name, int steps, long bytes, Runnable run) {
    static Way of(String name, long arrayBytes, SolverBuilder builder, int threads) {
      Solver solver =
          builder.parallelism(Parallelism.of(ForkJoinPool.commonPool(), threads)).build();
      int steps = solver.stepsPerWriteBack();
      return new Way(
          name,
          steps,
          arrayBytes + solver.workspaceBytes() + solver.borderBytes(),
          () -> solver.advance(steps));
    }
  }

  private SolverSuite() {}

  static void run(Results results, boolean quick) {
    Table table =
        new Table(
            "solver", "threads", "way", "steps a write-back", "MiB", "ns", "spread", "over nested");
    int rounds = quick ? 2 : 3;
    compare("heat", HeatComparison.cube(quick ? 128 : 384), rounds, table);
    // Blocks of zeros cost nothing to code, so waves fill the domain from the start.
    compare("wave", new AcousticWaveComparison(quick ? 128 : 256, 1), rounds, table);
    compare("shallow water", new ShallowWaterComparison(quick ? 1024 : 2560), rounds, table);
    compare("Gray-Scott", new GrayScottComparison(quick ? 1024 : 2560), rounds, table);
    compare(
        "lattice Boltzmann",
        new LatticeBoltzmannComparison(quick ? 384 : 768, 0.01),
        rounds,
        table);
    compare("elastic wave", new ElasticWaveComparison(quick ? 96 : 192, 1), rounds, table);
    results.table(
        "Solvers at rate 8: ns a cell and step, the best of "
            + rounds
            + " turns; spread is the worst over the best",
        table);
  }

  private static void compare(String name, Example example, int rounds, Table table) {
    Example.Twin twin = example.twin();
    State state = new State(example, Mode.fixedRate(RATE));
    SolverBuilder plain = example.bindOthers(example.stencil().solver());
    long plainBytes = example.otherBytes() + bindPlain(example, plain);
    for (int threads : new int[] {1, 2}) {
      List<Way> ways = new ArrayList<>();
      ways.add(
          new Way(
              "nested loop",
              PLAIN_STEPS,
              twin.bytes(),
              () -> IntStream.range(0, PLAIN_STEPS).forEach(step -> twin.step(threads))));
      ways.add(Way.of("equations, plain", plainBytes, plain, threads));
      ways.add(Way.of("equations, compressed", state.bytes(), state.solver(), threads));
      if (example instanceof HeatComparison && threads == 1) {
        SolverBuilder kernel = state.solver(HeatKernel.stencil());
        ways.add(Way.of("with a ledger", state.bytes(), state.solver().trackErrors(true), threads));
        ways.add(Way.of("row kernel", state.bytes(), kernel, threads));
        ways.add(
            Way.of(
                "row kernel, suggested steps",
                state.bytes(),
                kernel.stepsPerWriteBack(kernel.suggestedStepsPerWriteBack()),
                threads));
      }
      List<DoubleSummaryStatistics> times =
          Turns.take(ways.stream().map(Way::run).toList(), rounds);
      for (int i = 0; i < ways.size(); i++) {
        Way way = ways.get(i);
        double best = times.get(i).getMin() / way.steps;
        table.add(
            name + " " + example.shape(),
            threads,
            way.name,
            i == 0 ? "" : way.steps,
            Turns.mebibytes(way.bytes),
            Results.figure(best / (double) example.shape().size()),
            Results.figure(times.get(i).getMax() / times.get(i).getMin()),
            Results.figure(best * PLAIN_STEPS / times.get(0).getMin()));
      }
    }
  }

  /** Binds each field to a flat array, and returns their bytes. */
  private static long bindPlain(Example example, SolverBuilder builder) {
    int size = (int) example.shape().size();
    for (Variable field : example.fields()) {
      if (example.type() == ScalarType.FLOAT) {
        float[] values = new float[size];
        IntStream.range(0, size).forEach(flat -> values[flat] = (float) example.start(field, flat));
        builder.bind(field, values, example.shape());
      } else {
        builder.bind(
            field,
            IntStream.range(0, size).mapToDouble(flat -> example.start(field, flat)).toArray(),
            example.shape());
      }
    }
    return (long) example.fields().size() * size * example.type().bytes();
  }
}
