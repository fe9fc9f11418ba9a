package io.zfp4j.examples;

import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.Halo;
import io.zfp4j.array.Snapshots;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.StencilBuilder;
import io.zfp4j.stencil.Variable;
import java.util.Arrays;

/**
 * Reverse-time imaging, as in a seismic survey. A pulse of sound, the shot, runs down into rock,
 * and a line of receivers records its echo. The recordings are then played backwards from the
 * receivers, and that wave is multiplied with snapshots of the shot. The sum of the products is the
 * image: it is strong where both waves were at the same time, which is where the echo came from.
 *
 * <p>The snapshots are what fills a real survey's memory, so only they are compressed here.
 */
public final class ReverseTime {
  /** The steps between snapshots. */
  public static final int EVERY = 4;

  /** The depth of the source and the receivers. */
  public static final int DEPTH = 2;

  /** The velocities above and below the layer, in cells a step. */
  private static final double SLOW = 0.34;

  private static final double FAST = 0.42;

  private static final Variable PRESSURE = Variable.named("p");

  /** The pressure one step earlier. */
  private static final Variable PREVIOUS = Variable.named("before");

  /** The square of the velocity. No stage writes it. */
  private static final Variable MODEL = Variable.named("model");

  private static final Variable SNAPSHOT = Variable.named("snapshot");
  private static final Variable IMAGE = Variable.named("image");

  /**
   * An image in row-major order.
   *
   * @param bytes all memory that it took: arrays, recordings, both workspaces and the tape
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Image(float[] values, long bytes) {}

  private ReverseTime() {}

  public static void main(String[] args) {
    int n = 56;
    try (Snapshots tape =
        Snapshots.builder(Shape.of(n, n, n))
            .scalarType(ScalarType.FLOAT)
            .mode(Mode.fixedAccuracy(1e-3))
            .build()) {
      float[] image = image(tape, 160, Parallelism.serial()).values();
      System.out.printf(
          "%d snapshots take %d bytes, and would take %d as floats%n",
          tape.size(), tape.memoryBytes(), tape.size() * tape.shape().size() * Float.BYTES);

      // Look straight down from the source, but not at the shot's own glare near it.
      int strongest = n / 5;
      for (int i = strongest; i < n; i++) {
        if (Math.abs(image[(i * n + n / 2) * n + n / 2])
            > Math.abs(image[(strongest * n + n / 2) * n + n / 2])) {
          strongest = i;
        }
      }
      System.out.printf(
          "The layer is at depth %d, and the image is strongest at depth %d%n",
          layer(n, n / 2), strongest);
    }
  }

  /** Images a cube of the tape's shape. The steps must be a multiple of {@link #EVERY}. */
  public static Image image(Snapshots tape, int steps, Parallelism threads) {
    Shape shape = tape.shape();
    int n = (int) shape.extent(0);
    float[] pressure = new float[n * n * n];
    float[] previous = new float[n * n * n];
    float[] model = new float[n * n * n];
    float[] image = new float[n * n * n];
    for (int cell = 0; cell < model.length; cell++) {
      model[cell] = (float) model(n, cell / n / n, cell % n);
    }

    StencilBuilder down = wave().source(PRESSURE, ReverseTime::ricker, DEPTH, n / 2, n / 2);
    for (int k = 0; k < n; k++) {
      down.receiver(PRESSURE, DEPTH, n / 2, k);
    }
    Solver shot =
        down.build()
            .solver()
            .bind(PRESSURE, pressure, shape)
            .bind(PREVIOUS, previous, shape)
            .bind(MODEL, model, shape)
            .record(PRESSURE, tape, EVERY)
            .parallelism(threads)
            .build();
    shot.advance(steps);

    StencilBuilder back =
        wave()
            .variable(SNAPSHOT)
            .variable(IMAGE)
            .equations("image = step == 4 * floor(step / 4) ? image + snapshot * p : image");
    for (int k = 0; k < n; k++) {
      double[] echo = shot.trace(PRESSURE, DEPTH, n / 2, k);
      Arrays.fill(echo, 0, Math.min(steps, directWaveEnd(n, k)), 0);
      back.source(PRESSURE, step -> echo[steps - 1 - (int) step], DEPTH, n / 2, k);
    }
    Arrays.fill(pressure, 0);
    Arrays.fill(previous, 0);
    Solver echo =
        back.build()
            .solver()
            .bind(PRESSURE, pressure, shape)
            .bind(PREVIOUS, previous, shape)
            .bind(MODEL, model, shape)
            .bind(IMAGE, image, shape)
            .play(SNAPSHOT, tape, step -> tape.size() - 1 - step / EVERY)
            .parallelism(threads)
            .build();
    echo.advance(steps);

    long arrays = 4 * shape.size() * Float.BYTES + 2L * n * steps * Double.BYTES;
    long solvers =
        shot.workspaceBytes() + shot.borderBytes() + echo.workspaceBytes() + echo.borderBytes();
    return new Image(image, arrays + solvers + tape.memoryBytes());
  }

  /** Returns one time step of the wave, to which more can still be added. */
  private static StencilBuilder wave() {
    return Stencil.builder()
        .variable(PRESSURE, Halo.constant(4, 0))
        .variable(PREVIOUS)
        .variable(MODEL)
        .arithmetic(ScalarType.FLOAT)
        .equations(
            """
            next = 2 * p - before + model * laplace(p, 8)
            before = p
            p = next
            """);
  }

  /** Returns the depth of the tilted layer that is to be found. */
  private static int layer(int n, int k) {
    return n / 4 + k / 10;
  }

  /** Returns the squared velocity at the depth i. */
  public static double model(int n, int i, int k) {
    return i < layer(n, k) ? SLOW * SLOW : FAST * FAST;
  }

  /**
   * Returns the step by which the shot itself has passed a receiver, so that only echoes follow.
   */
  public static int directWaveEnd(int n, int k) {
    return 64 + (int) (Math.abs(k - n / 2) / SLOW);
  }

  /** Returns the shot: a Ricker wavelet with a period of 24 steps, which peaks at step 28. */
  public static double ricker(long step) {
    double phase = Math.pow(Math.PI * (double) (step - 28) / 24, 2);
    return 100 * (1 - 2 * phase) * Math.exp(-phase);
  }
}
