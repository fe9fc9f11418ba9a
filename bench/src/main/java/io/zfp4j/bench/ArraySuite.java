package io.zfp4j.bench;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Shape;
import io.zfp4j.cli.internal.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The arrays against C++'s, and against plain arrays. */
final class ArraySuite {
  static final Shape CUBE = Shape.of(128, 128, 128);
  static final long CACHE_BYTES = 2 << 20;

  private static final Map<String, Double> TARGETS =
      Map.of("hit", 1.3, "scan", 2.5, "random", 2.0, "stencil", 2.0, "sweep", 5.0);

  private ArraySuite() {}

  /** Returns how many values or reads a call of a loop stands for. */
  static double units(String loop, Shape shape) {
    return switch (loop) {
      case "hit" -> ArrayBenchmark.HIT_ROUNDS * ArrayBenchmark.HIT_VALUES;
      case "random" -> ArrayBenchmark.RANDOM_READS;
      default -> (double) shape.size();
    };
  }

  static void run(Harness harness) throws IOException {
    Table table = new Table("shape", "loop", "C++", "ours", "ratio");
    for (Shape shape : List.of(Shape.of(1 << 21), Shape.of(2048, 1024), CUBE)) {
      compare(
          harness, shape, CACHE_BYTES, List.of("hit", "scan", "random", "stencil", "sweep"), table);
    }
    harness
        .results()
        .table("Arrays of doubles at rate 16 with 2 MiB caches, ns an access or a point", table);
  }

  private static void compare(
      Harness harness, Shape shape, long cacheBytes, List<String> loops, Table table)
      throws IOException {
    Path file = harness.writeRough(shape);
    double theirs = Double.NaN;
    for (String loop : loops) {
      // C++ has no sweep, so ours stands against the stencil before it.
      theirs =
          loop.equals("sweep")
              ? theirs
              : harness.drivers().arrays(loop, file, shape, cacheBytes) / units(loop, shape);
      double ours =
          harness.nanos(ArrayBenchmark.class, loop, file, shape, Map.of("cacheBytes", cacheBytes))
              / units(loop, shape);
      table.add(
          shape, loop, Results.figure(theirs), Results.figure(ours), Results.figure(theirs / ours));
      if (cacheBytes != 0) {
        harness
            .results()
            .count("arrays, " + loop, requireNonNull(TARGETS.get(loop)), theirs / ours);
      }
    }
  }

  static void defaultCaches(Harness harness) throws IOException {
    Table table = new Table("shape", "loop", "C++", "ours", "ratio");
    compare(harness, CUBE, 0, List.of("scan", "stencil"), table);
    harness.results().table("Default cache against default cache, ns a value", table);
  }

  static void plain(Harness harness) throws IOException {
    Path file = harness.writeRough(CUBE);
    Table table = new Table("loop", "double[][][]", "compressed", "times as slow");
    for (String loop : List.of("scan", "random", "stencil", "sweep")) {
      double plain =
          harness.nanos(
                  PlainBenchmark.class, loop.replace("sweep", "stencil"), file, CUBE, Map.of())
              / units(loop, CUBE);
      double ours =
          harness.nanos(ArrayBenchmark.class, loop, file, CUBE, Map.of()) / units(loop, CUBE);
      table.add(loop, Results.figure(plain), Results.figure(ours), Results.figure(ours / plain));
    }
    harness
        .results()
        .table("The cost against plain arrays: 128^3 at rate 16, ns an access or a point", table);

    Table allocation = new Table("loop", "bytes allocated an access");
    allocation.add(
        "hit",
        Results.figure(
            harness
                    .timing()
                    .allocation(
                        ArrayBenchmark.class,
                        "hit",
                        Map.of("file", file, "shape", CUBE, "cacheBytes", CACHE_BYTES))
                / units("hit", CUBE)));
    harness.results().table("Allocation, which includes JMH's own", allocation);
  }
}
