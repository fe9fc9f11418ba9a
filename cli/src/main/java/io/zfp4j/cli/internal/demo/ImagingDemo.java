package io.zfp4j.cli.internal.demo;

import io.zfp4j.Mode;
import io.zfp4j.Shape;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.examples.ReverseTime;
import io.zfp4j.examples.compare.ReverseTimeComparison;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The demo of reverse-time imaging, in which the snapshots are compressed and the state is not. */
final class ImagingDemo {
  static final String NAME = "reverse-time";

  private static final String ROW = "%-26s %11s %11s %8s %9s %11s";

  private final Terminal terminal;
  private final ReverseTimeComparison survey;
  private final int threads;

  ImagingDemo(Terminal terminal, @Nullable Integer size, @Nullable Integer steps, int threads) {
    this.terminal = terminal;
    this.threads = threads;
    int n = Objects.requireNonNullElse(size, 96);
    // By default, until the echo of the layer has reached the receivers.
    survey = new ReverseTimeComparison(n, Objects.requireNonNullElse(steps, (7 * n / 16 + 16) * 4));
  }

  void run(List<Mode> modes, @Nullable Path picture) throws IOException {
    terminal.printf(
        "Reverse-time imaging on %s floats, %d steps. The error is the image's, in the 2-norm.%n",
        Shape.of(survey.n(), survey.n(), survey.n()), survey.steps());
    terminal.printf(ROW, "snapshots", "tape", "all memory", "smaller", "time", "error");
    long began = System.nanoTime();
    ReverseTime.Image exact = survey.plainImage(threads);
    terminal.printf(
        ROW,
        "float[]",
        "",
        DemoCommand.mebibytes(exact.bytes()),
        "",
        DemoCommand.timeSince(began),
        "");
    ReverseTime.Image image = exact;
    for (Mode mode : modes) {
      began = System.nanoTime();
      ReverseTimeComparison.Taped taped = survey.image(mode, threads);
      image = taped.image();
      terminal.printf(
          ROW,
          mode,
          DemoCommand.mebibytes(taped.tapeBytes()),
          DemoCommand.mebibytes(image.bytes()),
          String.format(Locale.ROOT, "%.1fx", (double) exact.bytes() / (double) image.bytes()),
          DemoCommand.timeSince(began),
          String.format(Locale.ROOT, "%.1e", ReverseTimeComparison.error(image, exact)));
    }
    if (picture != null) {
      terminal.printf(
          "%nWrote %s. %s",
          picture, new Picture(exact.values(), image.values(), survey.n()).write(picture));
    }
  }
}
