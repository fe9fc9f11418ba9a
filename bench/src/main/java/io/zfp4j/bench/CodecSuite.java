package io.zfp4j.bench;

import io.zfp4j.Field;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.bounds.ErrorStatistics;
import io.zfp4j.cli.internal.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The codec against C, case by case and in turn. */
final class CodecSuite {
  private static final List<String> DIRECTIONS = List.of("compress", "decompress");

  /** The tolerance, as a fraction of a field's range. */
  private static final double ACCURACY = 1e-4;

  private CodecSuite() {}

  static void run(Harness harness, Map<String, Field> fields) throws IOException {
    Table table =
        new Table(
            "field",
            "type",
            "mode",
            "C compress",
            "ours",
            "ratio",
            "spread",
            "C decompress",
            "ours",
            "ratio",
            "spread");
    for (Map.Entry<String, Field> named : fields.entrySet()) {
      Field field = named.getValue();
      Shape shape = Fields.repeated(field.shape());
      List<ScalarType> types =
          List.of(ScalarType.FLOAT, ScalarType.DOUBLE, ScalarType.INT32, ScalarType.INT64);
      for (ScalarType type : types.subList(0, shape.rank() == 3 ? 4 : 2)) {
        Path file = harness.write(field, type, shape);
        for (String mode : modes(field, type)) {
          List<Object> row =
              new ArrayList<>(
                  List.of(named.getKey(), type, mode.replace("reversible 0", "reversible")));
          for (String direction : DIRECTIONS) {
            String rival = harness.drivers().codec(direction, file, type, shape, mode);
            Duel duel =
                harness.duel(
                    CodecBenchmark.class,
                    direction,
                    file,
                    shape,
                    Map.of("type", type, "mode", mode),
                    rival,
                    (double) shape.size());
            if (!rival.isEmpty()) {
              harness.drivers().checkCodec(file, type, shape, mode);
            }
            row.addAll(duel.cells());
            count(harness.results(), type, shape.rank(), mode, duel.ratio());
          }
          table.add(row.toArray());
        }
      }
    }
    harness.results().table("Codec, ns a value", table);
  }

  private static List<String> modes(Field field, ScalarType type) {
    if (!type.isFloatingPoint() || field.shape().rank() == 4) {
      return List.of("rate 8", "reversible 0");
    }
    ErrorStatistics values = ErrorStatistics.of(field, field);
    return List.of(
        "rate 4",
        "rate 8",
        "rate 16",
        "accuracy " + Table.general(ACCURACY * (values.max() - values.min()), 1),
        "reversible 0");
  }

  private static void count(Results results, ScalarType type, int rank, String mode, double ratio) {
    if (!type.isFloatingPoint() || rank == 4) {
      results.count(rank == 4 ? "codec, rank 4" : "codec, integers", ratio);
      return;
    }
    results.count("codec, ranks 1 to 3", ratio);
    results.count(
        "codec, " + rank + "D " + (mode.startsWith("rate") ? "fixed rate" : "other modes"), ratio);
  }

  /** Times rounding to nearest against truncation, as the best of three turns each. */
  static void rounding(Harness harness) throws IOException {
    Table table = new Table("rank", "mode", "truncate", "nearest", "times as slow");
    for (int rank = 1; rank <= 3; rank++) {
      Shape shape = Fields.standardShape(rank);
      Path file = harness.writeRough(shape);
      for (String mode : List.of("rate 8", "rate 16")) {
        double[] nanos = {Double.MAX_VALUE, Double.MAX_VALUE};
        for (int turn = 0; turn < 6; turn++) {
          Rounding rounding = turn % 2 == 0 ? Rounding.TRUNCATE : Rounding.NEAREST;
          double call =
              harness.nanos(
                  CodecBenchmark.class,
                  "compress",
                  file,
                  shape,
                  Map.of("mode", mode, "rounding", rounding));
          nanos[turn % 2] = Math.min(nanos[turn % 2], call / (double) shape.size());
        }
        table.add(
            rank + "D",
            mode,
            Results.figure(nanos[0]),
            Results.figure(nanos[1]),
            Results.figure(nanos[1] / nanos[0]));
      }
    }
    harness.results().table("Compressing doubles with each rounding, ns a value", table);
  }

  /** Times the row loops with and without the JIT's vectorizer, and with 256-bit vectors. */
  static void vectorization(Harness harness) throws IOException {
    Shape shape = Fields.standardShape(3);
    Path file = harness.writeRough(shape);
    Table table = new Table("JVM flags", "compress", "decompress");
    for (String flags :
        List.of("", "-XX:-UseSuperWord", "-XX:UseAVX=2", "-XX:UseAVX=2 -XX:-UseSuperWord")) {
      String[] words = ("-XX:+IgnoreUnrecognizedVMOptions " + flags).strip().split(" ", -1);
      table.add(
          Stream.concat(
                  Stream.of(flags.isEmpty() ? "none" : flags),
                  DIRECTIONS.stream()
                      .map(
                          direction ->
                              Results.figure(
                                  harness.nanos(
                                          CodecBenchmark.class,
                                          direction,
                                          file,
                                          shape,
                                          Map.of(),
                                          words)
                                      / (double) shape.size())))
              .toArray());
    }
    harness.results().table("Vectorization: 3D doubles at rate 8, ns a value", table);
  }
}
