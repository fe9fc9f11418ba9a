package io.zfp4j.bench;

import io.zfp4j.Field;
import io.zfp4j.Shape;
import io.zfp4j.cli.internal.Commands;
import io.zfp4j.cli.internal.Names;
import io.zfp4j.cli.internal.Report;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.cli.internal.data.InputOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bench/run}. */
@Command(
    name = "bench/run",
    description = "Measure zfp4j beside C zfp. Run nothing else meanwhile.",
    sortOptions = false,
    sortSynopsis = false)
public final class BenchCommand implements Callable<Integer> {
  /** A group of measurements. */
  enum Suite {
    CODEC,
    ARRAYS,
    ACCESS,
    PROGRAM,
    DROP_IN,
    SOLVER,
    IMAGING,
    ROUNDING,
    SCALING,
    DEFAULTS,
    PLAIN,
    MIXED,
    VECTORIZATION,
    MEMORY,
    SKEW,
    ERRORS,
    DRIFT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** As in {@code vorticity_128x128x41.f32}, whose extents are fastest first. */
  private static final Pattern DESCRIPTIVE_NAME =
      Pattern.compile(".*_(\\d+(?:x\\d+)*)\\.(f32|f64)");

  private final Terminal terminal;

  @Parameters(
      paramLabel = "SUITE",
      description =
          "Any of codec, arrays, access, program, drop-in, solver, imaging, rounding, scaling,"
              + " defaults, plain, mixed, vectorization, memory, skew, errors, drift. By default"
              + " all but drift. Alone, spark times a solver on two local executors.")
  List<Suite> suites = new ArrayList<>();

  @Option(names = "--quick", description = "Shorter runs; by default only codec and arrays.")
  boolean quick;

  @Option(
      names = "--field",
      paramLabel = "FILE",
      description =
          "A field for the codec suite, in place of the generated ones; may be repeated. A .npy"
              + " file, a raw file with --type and --shape, or one named like a_NXxNYxNZ.f32.")
  List<Path> files = new ArrayList<>();

  @Mixin InputOptions input = new InputOptions();

  @Option(
      names = "--generated",
      description = "Measure the generated fields as well as those given.")
  boolean generated;

  @Option(
      names = "--libzfp",
      paramLabel = "DIR",
      description =
          "A zfp that you built or installed, in place of the system's: a folder with include, and"
              + " lib or build/lib.")
  @Nullable Path libzfp;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the table and the chart go; by default zfp4j-benchmark.")
  Path out = Path.of("zfp4j-benchmark");

  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  boolean help;

  BenchCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    Terminal terminal = Terminal.system();
    System.exit(Commands.execute(new CommandLine(new BenchCommand(terminal)), terminal, arguments));
  }

  @Override
  public Integer call() throws IOException {
    Collection<Suite> chosen =
        !suites.isEmpty()
            ? suites
            : EnumSet.range(Suite.CODEC, quick ? Suite.ARRAYS : Suite.ERRORS);
    Report report = new Report(terminal, out);
    Results results = new Results(terminal);
    Path scratch = Files.createTempDirectory("zfp4j-bench");
    Drivers drivers = new Drivers(terminal, scratch, libzfp);
    try {
      Harness harness =
          new Harness(terminal, quick ? Timing.QUICK : Timing.FULL, drivers, results, scratch);
      for (Suite suite : chosen) {
        run(suite, harness, report);
      }
    } finally {
      try (Stream<Path> left = Files.list(scratch)) {
        for (Path file : left.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(scratch);
    }
    results.write(report, "against " + drivers.describe());
    terminal.printf("The results are in %s.", out);
    return 0;
  }

  private void run(Suite suite, Harness harness, Report report) throws IOException {
    switch (suite) {
      case CODEC -> CodecSuite.run(harness, fields());
      case ARRAYS -> ArraySuite.run(harness);
      case ACCESS -> {
        ArraySuite.kindsOfHit(harness);
        ArraySuite.lookUps(harness);
      }
      case PROGRAM -> ArraySuite.inOneProgram(harness);
      case DROP_IN -> DropInSuite.run(harness.results(), quick);
      case SOLVER -> SolverSuite.run(harness.results(), quick);
      case IMAGING -> ImagingSuite.run(harness.results(), quick);
      case SCALING -> ScalingSuite.threadsAndSize(harness);
      case DEFAULTS -> ArraySuite.defaultCaches(harness);
      case PLAIN -> ArraySuite.plain(harness);
      case MIXED -> ScalingSuite.mixed(harness);
      case VECTORIZATION -> CodecSuite.vectorization(harness);
      case MEMORY -> UntimedSuite.memory(harness.results());
      case SKEW -> UntimedSuite.skewedReads(harness.results());
      case ROUNDING -> CodecSuite.rounding(harness);
      case ERRORS -> {
        ErrorSuite.againstShortFloats(harness.results());
        ErrorSuite.failures(harness.results());
      }
      case DRIFT -> {
        DriftSuite.inABlock(harness.results());
        DriftSuite.inASolver(harness.results(), report);
      }
    }
  }

  private Map<String, Field> fields() throws IOException {
    Map<String, Field> fields = new LinkedHashMap<>();
    for (int rank = 1; rank <= 4 && (generated || files.isEmpty()); rank++) {
      fields.put("rough " + rank + "D", Fields.rough(Fields.standardShape(rank)));
    }
    for (Path file : files) {
      String name = String.valueOf(file.getFileName());
      Matcher described = DESCRIPTIVE_NAME.matcher(name);
      fields.put(
          name,
          described.matches() && !input.given()
              ? InputOptions.raw(
                      Names.type(described.group(2)), slowestFirst(Names.shape(described.group(1))))
                  .load(terminal, file.toString())
              : input.load(terminal, file.toString()));
    }
    return fields;
  }

  private static Shape slowestFirst(Shape shape) {
    return Shape.of(
        IntStream.rangeClosed(1, shape.rank())
            .mapToLong(i -> shape.extent(shape.rank() - i))
            .toArray());
  }
}
