package io.zfp4j.examples;

import io.zfp4j.ScalarType;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Halo;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.StencilBuilder;
import io.zfp4j.stencil.Variable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Reverse-time imaging, as in a seismic survey. A pulse of sound, the shot, is recorded by a line
 * of receivers while snapshots of the wave are kept. The recordings are then played backwards from
 * the receivers, and that wave is multiplied with the snapshots in reverse order. The sum of the
 * products is the image: it is bright where both waves were at the same time.
 *
 * <p>Snapshots are what fills a real survey's memory; here they stay compressed. The wave is that
 * of {@code AcousticWave}, repeated so that this file runs alone.
 */
public final class ReverseTime {
  private static final Variable PRESSURE = Variable.named("p");

  /** The pressure one step earlier. */
  private static final Variable PREVIOUS = Variable.named("before");

  /** The square of the velocity, in cells a step. No stage writes it. */
  private static final Variable MODEL = Variable.named("model");

  private static final Variable SNAPSHOT = Variable.named("snapshot");
  private static final Variable IMAGE = Variable.named("image");

  public static final int RECEIVER_DEPTH = 2;

  private ReverseTime() {}

  public static void main(String[] args) {
    int n = 32;
    int interval = 8;
    // 16 bits for each value, half of a float. A new array holds zeros, which is silence.
    CompressedArray3D pressure =
        CompressedArray3D.builder(n, n, n).scalarType(ScalarType.FLOAT).rate(16).build();
    CompressedArray3D model = pressure.copy();
    model.setAll((i, j, k) -> model(n, i, k));

    Solver shot = shot(pressure, model);
    Deque<CompressedArray3D> snapshots = takeSnapshots(shot, pressure, 14, interval);
    System.out.printf(
        "%d snapshots take %d bytes, and would take %d as floats%n",
        snapshots.size(),
        snapshots.size() * pressure.payloadBytes(),
        snapshots.size() * pressure.size() * Float.BYTES);

    double[] image = image(shot, snapshots, interval, model);
    int brightest = 0;
    for (int cell = 0; cell < image.length; cell++) {
      if (image[cell] > image[brightest]) {
        brightest = cell;
      }
    }
    System.out.printf(
        "The source is at [%d, %d, %d], and the image is brightest at %s%n",
        n / 4, n / 2, n / 2, Arrays.toString(model.shape().indexOf(brightest)));
    System.out.println(shot.plan());
  }

  /** Returns the solver of the wave that runs from the source to the receivers. */
  public static Solver shot(CompressedArray3D pressure, CompressedArray3D model) {
    int n = model.extent(0);
    StencilBuilder shot = stencil().source(PRESSURE, ReverseTime::ricker, n / 4, n / 2, n / 2);
    for (int k = 0; k < n; k++) {
      shot.receiver(PRESSURE, RECEIVER_DEPTH, n / 2, k);
    }
    return solver(shot.build(), pressure, model);
  }

  /** Runs the shot, and returns a snapshot for each interval of steps, with the latest first. */
  public static Deque<CompressedArray3D> takeSnapshots(
      Solver shot, CompressedArray3D pressure, int count, int interval) {
    Deque<CompressedArray3D> snapshots = new ArrayDeque<>();
    while (snapshots.size() < count) {
      snapshots.push(pressure.copy()); // This copies the compressed bytes, and rounds nothing.
      shot.advance(interval);
    }
    return snapshots;
  }

  /** Plays the shot's recordings backwards, and returns the image in row-major order. */
  public static double[] image(
      Solver shot, Deque<CompressedArray3D> snapshots, int interval, CompressedArray3D model) {
    int n = model.extent(0);
    StencilBuilder echo = stencil();
    for (int k = 0; k < n; k++) {
      double[] trace = shot.trace(PRESSURE, RECEIVER_DEPTH, n / 2, k);
      echo.source(PRESSURE, step -> trace[trace.length - 1 - (int) step], RECEIVER_DEPTH, n / 2, k);
    }
    CompressedArray3D pressure = model.copy(); // For its shape, type and rate.
    pressure.fill(0);
    Solver backward = solver(echo.build(), pressure, model);

    Stencil correlation = correlationStencil();
    double[] image = new double[n * n * n];
    for (CompressedArray3D snapshot : snapshots) {
      backward.advance(interval);
      correlation
          .solver()
          .bind(PRESSURE, pressure)
          .bind(SNAPSHOT, snapshot)
          .bind(IMAGE, image, model.shape()) // A solver takes plain arrays too.
          .build()
          .advance(1);
    }
    return image;
  }

  private static Solver solver(Stencil wave, CompressedArray3D pressure, CompressedArray3D model) {
    return wave.solver()
        .bind(PRESSURE, pressure)
        .bind(PREVIOUS, pressure.copy())
        .bind(MODEL, model)
        .stepsPerWriteBack(4) // Compress the arrays again after every fourth step.
        .build();
  }

  /** Returns the squared velocity, which grows with the depth i and jumps at a tilted layer. */
  public static double model(int n, int i, int k) {
    double velocity = 0.25 + 0.05 * i / n + (i > 0.45 * n + 0.1 * k ? 0.1 : 0);
    return velocity * velocity;
  }

  /** Returns the step that adds the product of the two waves to the image. */
  private static Stencil correlationStencil() {
    return Stencil.builder()
        .variable(PRESSURE)
        .variable(SNAPSHOT)
        .variable(IMAGE)
        .equations("image = image + snapshot * p")
        .build();
  }

  /** Returns one time step of the wave, to which sources and receivers can still be added. */
  private static StencilBuilder stencil() {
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

  /** Returns a Ricker wavelet with a period of 40 steps. */
  private static double ricker(long step) {
    double phase = Math.pow(Math.PI * (double) (step - 48) / 40, 2);
    return (1 - 2 * phase) * Math.exp(-phase);
  }
}
