package io.zfp4j.bench;

import io.zfp4j.Field;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.cli.internal.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** What the suites share. Files go in a scratch folder that the caller deletes. */
record Harness(Terminal terminal, Timing timing, Drivers drivers, Results results, Path scratch) {
  /** Writes a field for the benchmarks and the drivers to read. */
  Path write(Field field, ScalarType type, Shape shape) throws IOException {
    return Files.write(scratch.resolve("values"), Fields.raw(field, type, shape));
  }

  Path writeRough(Shape shape) throws IOException {
    return write(Fields.rough(shape), ScalarType.DOUBLE, shape);
  }

  /** Returns our nanoseconds for a call; {@code more} holds further parameters. */
  double nanos(
      Class<?> benchmark,
      String method,
      Path file,
      Shape shape,
      Map<String, Object> more,
      String... jvmFlags) {
    Map<String, Object> parameters = new HashMap<>(more);
    parameters.putAll(Map.of("file", file, "shape", shape));
    if (terminal.interactive()) {
      terminal.err().printf("%-78s\r", shape + " " + method + " " + more.values());
    }
    return timing.nanos(benchmark, method, parameters, jvmFlags);
  }
}
