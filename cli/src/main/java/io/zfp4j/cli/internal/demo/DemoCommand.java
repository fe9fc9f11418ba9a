package io.zfp4j.cli.internal.demo;

import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.bounds.ErrorStatistics;
import io.zfp4j.cli.internal.Progress;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.cli.internal.data.InputOptions;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code zfp4j demo}. */
@Command(
    name = "demo",
    description = "Run 3D heat diffusion on plain and on compressed arrays, and compare them.",
    sortOptions = false,
    sortSynopsis = false)
public final class DemoCommand implements Callable<Integer> {
  private static final int DEFAULT_EXTENT = 128;

  /** Steps times values, which keeps a run of any size to a few seconds. */
  private static final long DEFAULT_WORK = 32L << 20;

  private static final String ROW = "%-34s %10s %8s %9s %11s %11s";

  private final Terminal terminal;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "A 3D .npy or raw field to start from; by default one is made.")
  @Nullable String file;

  @Mixin InputOptions input = new InputOptions();

  @Option(
      names = "--rates",
      split = ",",
      paramLabel = "R",
      description = "Bits a value to try; by default 4,8,16.")
  double[] rates = {4, 8, 16};

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Time steps; by default as many as take a few seconds.")
  @Nullable Integer steps;

  public DemoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Arrays.stream(rates).forEach(rate -> Mode.fixedRate(rate).effectiveRate(ScalarType.DOUBLE, 3));
    if (steps != null && steps < 1) {
      throw new IllegalArgumentException("--steps must be at least 1, not " + steps);
    }
    double[][][] start = startingField();
    Shape shape = Shape.of(start.length, start[0].length, start[0][0].length);
    int count =
        steps != null ? steps : (int) Math.max(1, Math.min(200, DEFAULT_WORK / shape.size()));
    long plainBytes = 2 * shape.size() * Double.BYTES;
    terminal.printf(
        "Heat diffusion on %s doubles, %d steps. Errors are fractions of the result's range.%n",
        shape, count);
    terminal.printf(ROW, "storage", "memory", "smaller", "time", "max error", "RMS error");

    long began = System.nanoTime();
    double[][][] exact;
    try (Progress progress = new Progress(terminal, "double[][][]", count)) {
      exact = Heat.solve(start, count, () -> progress.advance(1));
    }
    terminal.printf(ROW, "double[][][]", mebibytes(plainBytes), "", seconds(began), "", "");
    for (boolean inPlace : new boolean[] {false, true}) {
      for (double rate : rates) {
        solve(start, exact, rate, inPlace, count, plainBytes);
      }
    }
    terminal.println("");
    terminal.println(
        "Memory is two arrays with their caches; a sweep needs one, and a few planes while it"
            + " runs.");
    return 0;
  }

  private void solve(
      double[][][] start,
      double[][][] exact,
      double rate,
      boolean inPlace,
      int count,
      long plainBytes) {
    String name =
        "rate "
            + Table.general(rate, 4)
            + (inPlace ? ", sweep in place" : ", same loop with get/set");
    long began = System.nanoTime();
    CompressedArray3D first = CompressedArray3D.copyOf(start, rate);
    CompressedArray3D[] buffers = {first, inPlace ? first : first.copy()};
    try (Progress progress = new Progress(terminal, name, count)) {
      for (int step = 0; step < count; step++) {
        if (inPlace) {
          Heat.sweep(first, first);
        } else {
          Heat.step(buffers[step % 2], buffers[1 - step % 2]);
        }
        progress.advance(1);
      }
    }
    String time = seconds(began);
    long bytes = first.totalBytes() + (inPlace ? 0 : buffers[1].totalBytes());
    buffers[count % 2].flush();
    ErrorStatistics errors = Heat.compare(exact, buffers[count % 2]);
    double range = errors.max() > errors.min() ? errors.max() - errors.min() : 1;
    terminal.printf(
        ROW,
        name,
        mebibytes(bytes),
        String.format(Locale.ROOT, "%.1fx", (double) plainBytes / (double) bytes),
        time,
        String.format(Locale.ROOT, "%.1e", errors.maxError() / range),
        String.format(Locale.ROOT, "%.1e", errors.rmsError() / range));
  }

  private double[][][] startingField() throws IOException {
    if (file == null) {
      if (input.given()) {
        throw new IllegalArgumentException(
            "--type, --shape and --byte-order describe a FILE, and none was given");
      }
      return Heat.startingField(DEFAULT_EXTENT);
    }
    Field field = input.load(terminal, file);
    if (field.shape().rank() != 3) {
      throw new IllegalArgumentException("the demo needs a 3D field, not " + field.shape());
    }
    CompressedArray3D exact =
        (CompressedArray3D) CompressedArray.builder(field.shape()).mode(Mode.reversible()).build();
    exact.setAllFlat(field::getFlat);
    if (!Double.isFinite(exact.normInf())) {
      throw new IllegalArgumentException(
          file + " holds NaN or an infinity, which would spread through the whole solution");
    }
    return exact.toNestedArray();
  }

  private static String mebibytes(long bytes) {
    return String.format(Locale.ROOT, "%.1f MiB", (double) bytes / (1 << 20));
  }

  private static String seconds(long began) {
    return String.format(Locale.ROOT, "%.2f s", (double) (System.nanoTime() - began) / 1e9);
  }
}
