package io.zfp4j.examples.compare;

import static io.zfp4j.examples.ReverseTime.DEPTH;
import static io.zfp4j.examples.ReverseTime.EVERY;

import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.Snapshots;
import io.zfp4j.examples.ReverseTime;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.ForkJoinPool;

/** {@link ReverseTime} in a cube of side n, beside a plain twin that keeps each snapshot raw. */
public record ReverseTimeComparison(int n, int steps) {
  /** An image from a tape, and the bytes of that tape alone. */
  public record Taped(ReverseTime.Image image, long tapeBytes) {}

  public ReverseTimeComparison {
    if (n <= DEPTH || n > 1024 || steps % EVERY != 0) {
      throw new IllegalArgumentException(
          "imaging needs a size from 3 to 1024 and steps that are a multiple of 4, not "
              + n
              + " and "
              + steps);
    }
  }

  public Taped image(Mode mode, int threads) {
    try (Snapshots tape =
        Snapshots.builder(Shape.of(n, n, n)).scalarType(ScalarType.FLOAT).mode(mode).build()) {
      return new Taped(
          ReverseTime.image(tape, steps, Parallelism.of(ForkJoinPool.commonPool(), threads)),
          tape.memoryBytes());
    }
  }

  /** The plain twin. */
  public ReverseTime.Image plainImage(int threads) {
    AcousticWaveComparison.Plain wave = new AcousticWaveComparison(n, 0).twin();
    wave.setModel((i, k) -> ReverseTime.model(n, i, k));
    Deque<float[]> kept = new ArrayDeque<>();
    double[][] traces = new double[steps][n];
    for (int step = 0; step < steps; step++) {
      wave.propagate(threads);
      wave.add(DEPTH, n / 2, n / 2, ReverseTime.ricker(step));
      Arrays.setAll(traces[step], k -> wave.get(((long) DEPTH * n + n / 2) * n + k));
      if ((step + 1) % EVERY == 0) {
        kept.push(wave.snapshot());
      }
    }

    long bytes = wave.bytes() + (kept.size() + 1L) * n * n * n * Float.BYTES;
    wave.silence();
    float[] image = new float[n * n * n];
    for (int step = steps - 1; step >= 0; step--) {
      wave.propagate(threads);
      for (int k = 0; k < n; k++) {
        wave.add(DEPTH, n / 2, k, step < ReverseTime.directWaveEnd(n, k) ? 0 : traces[step][k]);
      }
      if ((step + 1) % EVERY == 0) {
        wave.correlate(kept.pop(), image, threads);
      }
    }
    return new ReverseTime.Image(image, bytes);
  }

  /** Returns an image's error in the 2-norm, as a fraction of the exact image's norm. */
  public static double error(ReverseTime.Image image, ReverseTime.Image exact) {
    return error(image, exact, 0);
  }

  /** As {@link #error}, without the top eighth of the cube, which has the glare of the source. */
  public double deepError(ReverseTime.Image image, ReverseTime.Image exact) {
    return error(image, exact, n / 8 * n * n);
  }

  private static double error(ReverseTime.Image image, ReverseTime.Image exact, int firstCell) {
    double errors = 0;
    double squares = 0;
    for (int cell = firstCell; cell < exact.values().length; cell++) {
      double wanted = exact.values()[cell];
      errors += Math.pow(image.values()[cell] - wanted, 2);
      squares += wanted * wanted;
    }
    return errors == 0 ? 0 : Math.sqrt(errors / squares);
  }
}
