package io.zfp4j.bench;

import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * Times work that is long enough to time directly. Rivals take turns, so other load hits all alike.
 */
final class Turns {
  private static final int WARM_UP_ROUNDS = 2;

  private Turns() {}

  /** Returns the nanoseconds of each rival's turns. */
  static List<DoubleSummaryStatistics> take(List<Runnable> rivals, int rounds) {
    List<DoubleSummaryStatistics> times =
        rivals.stream().map(rival -> new DoubleSummaryStatistics()).toList();
    for (int round = -WARM_UP_ROUNDS; round < rounds; round++) {
      for (int i = 0; i < rivals.size(); i++) {
        long began = System.nanoTime();
        rivals.get(i).run();
        if (round >= 0) {
          times.get(i).accept((double) (System.nanoTime() - began));
        }
      }
    }
    return times;
  }

  static String mebibytes(long bytes) {
    return Long.toString(Math.round((double) bytes / (1 << 20)));
  }
}
