package io.zfp4j.examples;

import io.zfp4j.ScalarType;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Halo;
import io.zfp4j.stencil.Row;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import java.util.Arrays;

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
  public static final Variable PREVIOUS = Variable.named("p before");

  /** The square of the velocity, in cells a step. No stage writes it. */
  public static final Variable MODEL = Variable.named("model");

  /** How many cells away a step reads the pressure. */
  public static final int REACH = 4;

  // The weights of the second derivative, by distance. The centre's is for all three axes.
  public static final float W0 = -3 * 205 / 72f;
  public static final float W1 = 8 / 5f;
  public static final float W2 = -1 / 5f;
  public static final float W3 = 8 / 315f;
  public static final float W4 = -1 / 560f;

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
            .stepsPerWriteBack(
                4) // Compress after every fourth step; more suits only a shorter reach.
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
        .variable(PRESSURE, Halo.constant(REACH, 0))
        .variable(PREVIOUS)
        .variable(MODEL)
        .stage(AcousticWave::propagate, PRESSURE, PREVIOUS)
        .source(PRESSURE, AcousticWave::ricker, n / 4, n / 2, n / 2)
        .build();
  }

  /** Returns the pulse: a Ricker wavelet with a period of 40 steps, which peaks at step 48. */
  public static double ricker(long step) {
    double phase = Math.pow(Math.PI * (double) (step - 48) / 40, 2);
    return (1 - 2 * phase) * Math.exp(-phase);
  }

  /** All 25 points are too many for one vectorized loop, so each distance has its own. */
  private static void propagate(Row row) {
    int n = row.length();
    double[] now = row.in(PRESSURE);
    double[] next = row.out(PRESSURE);
    Arrays.fill(next, 0, n, 0);
    addRing(row, 1, W1, next);
    addRing(row, 2, W2, next);
    addRing(row, 3, W3, next);
    addRing(row, 4, W4, next);
    double[] before = row.in(PREVIOUS);
    double[] model = row.in(MODEL);
    for (int x = 0; x < n; x++) {
      next[x] = 2 * now[x] - before[x] + model[x] * (W0 * now[x] + next[x]);
    }
    System.arraycopy(now, 0, row.out(PREVIOUS), 0, n);
  }

  private static void addRing(Row row, int distance, double weight, double[] sum) {
    double[] down = row.in(PRESSURE, -distance, 0, 0);
    double[] up = row.in(PRESSURE, distance, 0, 0);
    double[] north = row.in(PRESSURE, 0, -distance, 0);
    double[] south = row.in(PRESSURE, 0, distance, 0);
    double[] west = row.in(PRESSURE, 0, 0, -distance);
    double[] east = row.in(PRESSURE, 0, 0, distance);
    int n = row.length();
    for (int x = 0; x < n; x++) {
      sum[x] += weight * (down[x] + up[x] + north[x]);
    }
    for (int x = 0; x < n; x++) {
      sum[x] += weight * (south[x] + west[x] + east[x]);
    }
  }
}
