package io.zfp4j.cli.internal.demo;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.cli.internal.Progress;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.cli.internal.data.InputOptions;
import io.zfp4j.examples.Heat;
import io.zfp4j.examples.compare.Deviation;
import io.zfp4j.examples.compare.Example;
import io.zfp4j.examples.compare.HeatComparison;
import io.zfp4j.examples.compare.HeatLoops;
import io.zfp4j.examples.compare.State;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.SolverBuilder;
import io.zfp4j.stencil.SolverException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code zfp4j demo}. */
@Command(
    name = "demo",
    description = "Run a solver on plain and on compressed arrays, and compare them.",
    sortOptions = false,
    sortSynopsis = false)
public final class DemoCommand implements Callable<Integer> {
  /** Steps times values for a user's field, which keeps a run of any size to a few seconds. */
  private static final long DEFAULT_WORK = 32L << 20;

  /** Without {@code --rates}, the slow ways to step are shown at this rate alone. */
  private static final double USUAL_RATE = 8;

  private static final String ROW = "%-34s %11s %8s %9s %11s %11s";

  private final Terminal terminal;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "A 3D field for heat to start from; by default one is made.")
  @Nullable String file;

  @Mixin InputOptions input = new InputOptions();

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      description =
          "heat (default), wave, shallow-water, gray-scott, lattice-boltzmann, elastic or"
              + " reverse-time.")
  String solverName = "heat";

  @Option(names = "--size", paramLabel = "N", description = "Cells along each axis.")
  @Nullable Integer size;

  @Option(
      names = "--rates",
      split = ",",
      paramLabel = "R",
      description = "Bits a value to try; by default 4,8,16.")
  double @Nullable [] rates;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Time steps; by default as many as take a few seconds.")
  @Nullable Integer steps;

  @Option(
      names = "--steps-per-write-back",
      paramLabel = "N",
      description = "By default what the solver suggests.")
  @Nullable Integer stepsPerWriteBack;

  @Option(names = "--threads", paramLabel = "N", description = "For both runs; by default 1.")
  int threads = 1;

  @Option(
      names = "--picture",
      paramLabel = "PNG",
      description = "Draw the field and its error at the last rate.")
  @Nullable Path picture;

  @Option(
      names = "--target",
      paramLabel = "ERROR",
      description = "The error to find a rate for; by default a thousandth of the result's range.")
  @Nullable Double target;

  @Option(names = "--plot", paramLabel = "PNG", description = "Plot the error by rate.")
  @Nullable Path plot;

  public DemoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {

    requirePositive("--size", size);
    requirePositive("--steps", steps);
    requirePositive("--steps-per-write-back", stepsPerWriteBack);
    requirePositive("--threads", threads);
    if (target != null && !(target >= 0)) {
      throw new IllegalArgumentException("--target must be 0 or more, not " + target);
    }
    if (solverName.equalsIgnoreCase(ImagingDemo.NAME)) {
      return imaging();
    }
    DemoSolver solver = DemoSolver.named(solverName);
    Example example = example(solver);
    double[] chosen = Objects.requireNonNullElse(rates, new double[] {4, USUAL_RATE, 16});
    for (double rate : chosen) {
      Mode.fixedRate(rate).effectiveRate(example.type(), example.shape().rank());
    }
    long forFile = Math.max(1, Math.min(200, DEFAULT_WORK / example.shape().size()));
    Comparison comparison =
        new Comparison(
            example, steps != null ? steps : file == null ? solver.steps : (int) forFile);

    terminal.printf(
        "%s on %s %ss, %d steps. Errors are fractions of the result's range.%n",
        solver.title, example.shape(), example.type(), comparison.count);
    terminal.printf(ROW, "storage", "peak memory", "smaller", "time", "max error", "RMS error");
    comparison.runPlain();
    int fused = comparison.warmUp(chosen[0]);
    CompressedArray last = null;
    for (double rate : chosen) {
      last = comparison.runEngine(rate, fused);
    }
    if (solver == DemoSolver.HEAT) {
      double[] few = Objects.requireNonNullElse(rates, new double[] {USUAL_RATE});
      Arrays.stream(few).forEach(comparison::runPlanes);
      Arrays.stream(few).forEach(comparison::runGetAndSet);
    }
    terminal.printf(
        "%nMemory counts arrays, caches, planes, codecs, and the solver's workspace and"
            + " borders.%nAll but the arrays shrink beside them as --size grows.");
    if (picture != null && last != null) {
      terminal.printf(
          "%nWrote %s. %s", picture, new Picture(comparison.exact, last).write(picture));
    }
    RateTable table = new RateTable(smaller(solver, example), comparison.count, fused, target);
    table.print(terminal);
    if (plot != null) {
      table.plot(terminal, plot);
    }
    return 0;
  }

  private int imaging() throws IOException {
    if (file != null
        || input.given()
        || stepsPerWriteBack != null
        || target != null
        || plot != null) {
      throw new IllegalArgumentException(
          ImagingDemo.NAME + " takes only --size, --steps, --rates, --threads and --picture");
    }
    List<Mode> modes =
        rates == null
            ? List.of(Mode.fixedRate(2), Mode.fixedAccuracy(0.01))
            : Arrays.stream(rates).mapToObj(Mode::fixedRate).toList();
    modes.forEach(mode -> BlockFormat.requireBitsForValues(ScalarType.FLOAT, 3, mode));
    new ImagingDemo(terminal, size, steps, threads).run(modes, picture);
    return 0;
  }

  /** Returns the same problem on fewer cells, or the first corner of a user's field. */
  private Example smaller(DemoSolver solver, Example example) {
    Shape shape = example.shape();
    int side = shape.rank() == 3 ? 32 : 96;
    if (file == null) {
      return solver.ofSize.apply((int) Math.min(side, shape.extent(0)));
    }
    Shape corner =
        Shape.of(Arrays.stream(shape.extents()).map(extent -> Math.min(side, extent)).toArray());
    return new HeatComparison(
        corner, flat -> example.start(Heat.U, Boxes.flatIndex(shape, Box.of(corner), flat)));
  }

  private static void requirePositive(String option, @Nullable Integer value) {
    if (value != null && value < 1) {
      throw new IllegalArgumentException(option + " must be at least 1, not " + value);
    }
  }

  private Example example(DemoSolver solver) throws IOException {
    if (file == null) {
      if (input.given()) {
        throw new IllegalArgumentException(
            "--type, --shape and the like describe a FILE, and none was given");
      }
      return solver.ofSize.apply(Objects.requireNonNullElse(size, solver.size));
    }
    if (solver != DemoSolver.HEAT || size != null) {
      throw new IllegalArgumentException("a FILE is a start for heat alone, and sets the size");
    }
    Field field = input.load(terminal, file);
    if (field.shape().rank() != 3) {
      throw new IllegalArgumentException("the demo needs a 3D field, not " + field.shape());
    }
    if (!LongStream.range(0, field.shape().size())
        .mapToDouble(field::getFlat)
        .allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          file + " holds NaN or an infinity, which would spread through the whole solution");
    }
    return new HeatComparison(field.shape(), field::getFlat);
  }

  /** The runs of one example, each of which prints its row. */
  private final class Comparison {
    final Example example;
    final Example.Twin exact;
    final int count;
    final Parallelism parallelism = Parallelism.of(ForkJoinPool.commonPool(), threads);

    Comparison(Example example, int count) {
      this.example = example;
      this.count = count;
      exact = example.twin();
    }

    void runPlain() {
      String name = example.type() + "[]".repeat(example.shape().rank());
      String time = timed(name, 1, step -> exact.step(threads));
      terminal.printf(ROW, name, mebibytes(exact.bytes()), "", time, "", "");
    }

    /**
     * Lets the JIT compile the codec, so that the first rate does not pay for it. Returns the steps
     * for each write-back.
     */
    int warmUp(double rate) {
      SolverBuilder builder = new State(example, Mode.fixedRate(rate)).solver();
      int fused =
          Math.min(
              count,
              Objects.requireNonNullElse(stepsPerWriteBack, builder.suggestedStepsPerWriteBack()));
      builder.stepsPerWriteBack(fused).build().advance(fused);
      return fused;
    }

    CompressedArray runEngine(double rate, int fused) {
      State state = new State(example, Mode.fixedRate(rate));
      Solver solver = state.solver().stepsPerWriteBack(fused).parallelism(parallelism).build();
      String name = name(rate, fused + (fused == 1 ? " step" : " steps") + " a write-back");
      try {
        String time = timed(name, fused, step -> solver.advance(Math.min(fused, count - step)));
        print(
            name,
            state.bytes() + solver.workspaceBytes() + solver.borderBytes(),
            time,
            state.first());
      } catch (SolverException e) {
        terminal.printf("%-34s blew up by step %d; try a higher rate", name, e.step());
      }
      return state.first();
    }

    void runPlanes(double rate) {
      CompressedArray3D first = heatAt(rate);
      first.setParallelism(parallelism);
      CompressedArray3D[] levels = {first, first.copy()};
      String name = name(rate, "same loop on planes");
      long[] held = new long[1];
      String time =
          timed(
              name,
              1,
              step -> held[0] = HeatLoops.planes(levels[step % 2], levels[1 - step % 2], true));
      print(
          name, levels[0].totalBytes() + levels[1].totalBytes() + held[0], time, levels[count % 2]);
    }

    void runGetAndSet(double rate) {
      CompressedArray3D first = heatAt(rate);
      CompressedArray3D[] levels = {first, first.copy()};
      String name = name(rate, "same loop with get/set");
      String time = timed(name, 1, step -> HeatLoops.step(levels[step % 2], levels[1 - step % 2]));
      long codec =
          BlockCodec.bytes(
              BlockFormat.of(first.scalarType(), 3, first.mode()),
              Refinements.NONE,
              first.size(),
              true);
      long bytes = levels[0].totalBytes() + levels[1].totalBytes() + codec;
      levels[count % 2].flush();
      print(name, bytes, time, levels[count % 2]);
    }

    private CompressedArray3D heatAt(double rate) {
      return (CompressedArray3D) new State(example, Mode.fixedRate(rate)).first();
    }

    private String timed(String name, int stride, IntConsumer fromStep) {
      long began = System.nanoTime();
      try (Progress progress = new Progress(terminal, name, count)) {
        for (long step = 0; step < count; step += stride) {
          fromStep.accept((int) step);
          progress.advance(stride);
        }
      }
      return timeSince(began);
    }

    private void print(String name, long bytes, String time, CompressedArray solution) {
      Deviation deviation = Deviation.of(exact, solution);
      terminal.printf(
          ROW,
          name,
          mebibytes(bytes),
          String.format(Locale.ROOT, "%.1fx", (double) exact.bytes() / (double) bytes),
          time,
          String.format(Locale.ROOT, "%.1e", deviation.max() / deviation.range()),
          String.format(Locale.ROOT, "%.1e", deviation.rms() / deviation.range()));
    }
  }

  private static String name(double rate, String way) {
    return "rate " + Table.general(rate, 4) + ", " + way;
  }

  static String timeSince(long began) {
    return String.format(Locale.ROOT, "%.2f s", (double) (System.nanoTime() - began) / 1e9);
  }

  static String mebibytes(long bytes) {
    return String.format(Locale.ROOT, "%.1f MiB", (double) bytes / (1 << 20));
  }
}
