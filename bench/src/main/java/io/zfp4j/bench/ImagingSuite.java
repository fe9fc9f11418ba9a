package io.zfp4j.bench;

import io.zfp4j.Mode;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.examples.ReverseTime;
import io.zfp4j.examples.compare.ReverseTimeComparison;
import java.util.ArrayList;
import java.util.List;

/** Reverse-time imaging from a tape, against a plain twin that keeps every snapshot raw. */
final class ImagingSuite {

  private static final List<Mode> MODES =
      List.of(
          Mode.fixedRate(1),
          Mode.fixedRate(2),
          Mode.fixedRate(4),
          Mode.fixedAccuracy(0.1),
          Mode.fixedAccuracy(0.01),
          Mode.fixedAccuracy(0.001));

  private ImagingSuite() {}

  /** A run takes many seconds, so it needs no warming up, and the twin runs before and after. */
  static void run(Results results, boolean quick) {
    ReverseTimeComparison survey =
        quick ? new ReverseTimeComparison(96, 224) : new ReverseTimeComparison(192, 400);
    long began = System.nanoTime();
    survey.plainImage(1);
    double plainSeconds = secondsSince(began);

    List<ReverseTimeComparison.Taped> images = new ArrayList<>();
    List<Double> seconds = new ArrayList<>();
    for (Mode mode : MODES) {
      began = System.nanoTime();
      images.add(survey.image(mode, 1));
      seconds.add(secondsSince(began));
    }
    began = System.nanoTime();
    ReverseTime.Image exact = survey.plainImage(1);
    plainSeconds = Math.min(plainSeconds, secondsSince(began));

    Table table =
        new Table(
            "snapshots",
            "tape MiB",
            "all MiB",
            "over plain",
            "seconds",
            "over plain",
            "image's error",
            "below the glare");
    table.add(
        "raw", "", Turns.mebibytes(exact.bytes()), 1, Results.figure(plainSeconds), 1, "", "");
    for (int n = 0; n < MODES.size(); n++) {
      ReverseTime.Image image = images.get(n).image();
      table.add(
          MODES.get(n),
          Turns.mebibytes(images.get(n).tapeBytes()),
          Turns.mebibytes(image.bytes()),
          Results.figure((double) image.bytes() / (double) exact.bytes()),
          Results.figure(seconds.get(n)),
          Results.figure(seconds.get(n) / plainSeconds),
          Results.figure(ReverseTimeComparison.error(image, exact)),
          Results.figure(survey.deepError(image, exact)));
    }
    results.table(
        "Imaging on " + survey.n() + "^3 floats for " + survey.steps() + " steps, with one thread",
        table);
  }

  private static double secondsSince(long began) {
    return (double) (System.nanoTime() - began) / 1e9;
  }
}
