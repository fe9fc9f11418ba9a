package io.zfp4j.examples;

import io.zfp4j.ScalarType;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Halo;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;

/**
 * A pulse of sound spreads through a cube of layered rock. The scheme is of eighth order in space
 * and second in time, with no pressure outside the cube.
 *
 * <p>Beyond {@code Heat}, this shows arrays of floats, two time levels, an array that is only read,
 * and a source.
 */
public final class AcousticWave {
  public static final Variable PRESSURE = Variable.named("p");

  /** The pressure one step earlier. */
  public static final Variable PREVIOUS = Variable.named("before");

  /** The square of the velocity, in cells a step. No stage writes it. */
  public static final Variable MODEL = Variable.named("model");

  private AcousticWave() {}

  public static void main(String[] args) {
    int n = 40;
    // 16 bits for each value, half of a float. A new array holds zeros, which is silence.
    CompressedArray3D pressure =
        CompressedArray3D.builder(n, n, n).scalarType(ScalarType.FLOAT).rate(16).build();
    CompressedArray3D previous = pressure.copy();
    CompressedArray3D model = pressure.copy();
    model.setAll((i, j, k) -> model(n, i, k));

    Solver solver =
        stencil(n)
            .solver()
            .bind(PRESSURE, pressure)
            .bind(PREVIOUS, previous)
            .bind(MODEL, model)
            .build();
    solver.advance(88);

    // Look for the highest pressure on a level line from the source to the side of the cube.
    int crest = n / 2;
    for (int k = n / 2; k < n; k++) {
      if (pressure.get(n / 4, n / 2, k) > pressure.get(n / 4, n / 2, crest)) {
        crest = k;
      }
    }
    System.out.printf(
        "After %d steps the crest is %d cells from the source%n", solver.step(), crest - n / 2);
    System.out.println(solver.plan());
  }

  /** Returns the squared velocity, which grows with the depth i and jumps at a tilted layer. */
  public static double model(int n, int i, int k) {
    double velocity = 0.25 + 0.05 * i / n + (i > 0.45 * n + 0.1 * k ? 0.1 : 0);
    return velocity * velocity;
  }

  /** Returns one time step in a cube of side n. The source adds a pulse to one cell. */
  public static Stencil stencil(int n) {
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
            """)
        .source(PRESSURE, AcousticWave::ricker, n / 4, n / 2, n / 2)
        .build();
  }

  /** Returns the pulse: a Ricker wavelet with a period of 40 steps, which peaks at step 48. */
  public static double ricker(long step) {
    double phase = Math.pow(Math.PI * (double) (step - 48) / 40, 2);
    return (1 - 2 * phase) * Math.exp(-phase);
  }
}
