package io.zfp4j.bench;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Zfp;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one JMH benchmark in a JVM of its own, with this one's flags for the codec. */
record Timing(int warmUpMillis, int windows) {
  static final int WINDOW_MILLIS = 40;

  static final Timing QUICK = new Timing(900, 6);
  static final Timing FULL = new Timing(1200, 16);

  /**
   * Returns some flags after those of this JVM that can change the codec's speed, or silence JMH.
   */
  static String[] flags(String... more) {
    Stream<String> inherited =
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .filter(flag -> flag.matches("(-XX:|-Dzfp4j.vectors=|--sun-misc-unsafe).*"));
    // A measurement is too short to wait for the hand-over that a long job gets.
    Stream<String> vectors =
        Zfp.usesVectors()
            ? Stream.of("--add-modules=jdk.incubator.vector", "-Dzfp4j.internal.warm=true")
            : Stream.empty();
    return Stream.of(inherited, vectors, Stream.of(more))
        .flatMap(flags -> flags)
        .toArray(String[]::new);
  }

  /** Returns the nanoseconds of a call in each window. */
  double[] nanos(
      Class<?> benchmark, String method, Map<String, Object> parameters, String... jvmFlags) {
    return run(options(benchmark, method, parameters).jvmArgs(flags(jvmFlags)))
        .getBenchmarkResults()
        .stream()
        .flatMap(fork -> fork.getIterationResults().stream())
        .mapToDouble(window -> window.getPrimaryResult().getScore())
        .toArray();
  }

  /** Returns the bytes that a call allocates. */
  double allocation(Class<?> benchmark, String method, Map<String, Object> parameters) {
    return requireNonNull(
            run(options(benchmark, method, parameters)
                    .jvmArgs(flags())
                    .addProfiler(GCProfiler.class))
                .getSecondaryResults()
                .get("gc.alloc.rate.norm"))
        .getScore();
  }

  private ChainedOptionsBuilder options(
      Class<?> benchmark, String method, Map<String, Object> parameters) {
    // The JIT takes several times as long for vector code, or if it has no core to itself.
    boolean slowToCompile = Zfp.usesVectors() || !parameters.getOrDefault("threads", 1).equals(1);
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(benchmark.getName() + "." + method) + "$")
            .mode(org.openjdk.jmh.annotations.Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(1)
            .warmupIterations(4)
            .warmupTime(TimeValue.milliseconds(slowToCompile ? warmUpMillis : warmUpMillis / 4))
            .measurementIterations(windows)
            .measurementTime(TimeValue.milliseconds(WINDOW_MILLIS))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    parameters.forEach(
        (name, value) ->
            options.param(
                name, value instanceof Enum<?> constant ? constant.name() : value.toString()));
    return options;
  }

  private static RunResult run(ChainedOptionsBuilder options) {
    try {
      return new Runner(options.build()).runSingle();
    } catch (RunnerException e) {
      throw new IllegalStateException(
          "a benchmark failed: "
              + Arrays.toString(Objects.requireNonNullElse(e.getCause(), e).getSuppressed()),
          e);
    }
  }
}
