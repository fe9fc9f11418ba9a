package io.zfp4j.bench;

import io.zfp4j.examples.AcousticWave;
import io.zfp4j.examples.GrayScott;
import io.zfp4j.examples.Heat;
import io.zfp4j.examples.ShallowWater;
import io.zfp4j.examples.compare.AcousticWaveComparison;
import io.zfp4j.examples.compare.Example;
import io.zfp4j.examples.compare.GrayScottComparison;
import io.zfp4j.examples.compare.HeatComparison;
import io.zfp4j.stencil.Variable;
import java.util.stream.IntStream;

/**
 * The example solvers as one would tune them without compression: flat arrays with ghost cells, and
 * a small method for each row. {@link SolverSuite} checks them against the plain twins.
 */
abstract class FlatLoops {
  private final Example example;
  private final int ghosts;
  final int n;

  /** How far apart rows are. */
  final int side;

  private FlatLoops(Example example, int ghosts) {
    this.example = example;
    this.ghosts = ghosts;
    n = (int) example.shape().extent(0);
    side = n + 2 * ghosts;
  }

  static FlatLoops of(Example example) {
    if (example instanceof HeatComparison) {
      return new FlatHeat(example);
    }
    if (example instanceof AcousticWaveComparison) {
      return new FlatWave(example);
    }
    return example instanceof GrayScottComparison
        ? new FlatGrayScott(example)
        : new FlatWater(example);
  }

  abstract void step(int threads);

  /** Returns a value of the example's first field. */
  abstract double get(long flat);

  final int at(long flat) {
    int at = 0;
    for (long index : example.shape().indexOf(flat)) {
      at = at * side + (int) index + ghosts;
    }
    return at;
  }

  final double[] start(Variable field) {
    double[] values = new double[(int) Math.pow(side, example.shape().rank())];
    for (long row = 0; row < example.shape().size(); row += n) {
      for (int k = 0, first = at(row); k < n; k++) {
        values[first + k] = example.start(field, row + k);
      }
    }
    return values;
  }

  /** Fills the ghosts of a square from two of its rows and columns, with a sign for each axis. */
  final void fillGhosts(double[] values, int beforeFirst, int afterLast, int sign0, int sign1) {
    for (int x = 1; x <= n; x++) {
      values[x] = sign0 * values[beforeFirst * side + x];
      values[(n + 1) * side + x] = sign0 * values[afterLast * side + x];
      values[x * side] = sign1 * values[x * side + beforeFirst];
      values[x * side + n + 1] = sign1 * values[x * side + afterLast];
    }
  }

  private static final class FlatHeat extends FlatLoops {
    private double[] now = start(Heat.U);
    private double[] next = now.clone();

    FlatHeat(Example example) {
      super(example, 0);
    }

    @Override
    void step(int threads) {
      double[] u = now;
      double[] v = next;
      Example.loop(
          1,
          n - 1,
          threads,
          i -> {
            for (int j = 1; j < n - 1; j++) {
              row(u, v, (i * n + j) * n + 1, n, n * n);
            }
          });
      now = v;
      next = u;
    }

    private static void row(double[] u, double[] v, int first, int row, int plane) {
      for (int at = first; at < first + row - 2; at++) {
        v[at] =
            (1 - 6 * Heat.R) * u[at]
                + Heat.R
                    * (u[at - plane]
                        + u[at + plane]
                        + u[at - row]
                        + u[at + row]
                        + u[at - 1]
                        + u[at + 1]);
      }
    }

    @Override
    double get(long flat) {
      return now[at(flat)];
    }
  }

  private static final class FlatWave extends FlatLoops {
    private final float[] model = floats(AcousticWave.MODEL);
    private float[] now = floats(AcousticWave.PRESSURE);
    private float[] before = now.clone();
    private long step;

    FlatWave(Example example) {
      super(example, 4);
    }

    private float[] floats(Variable field) {
      double[] doubles = start(field);
      float[] floats = new float[doubles.length];
      IntStream.range(0, floats.length).forEach(i -> floats[i] = (float) doubles[i]);
      return floats;
    }

    @Override
    void step(int threads) {
      float[] p = now;
      float[] q = before;
      Example.loop(
          4,
          n + 4,
          threads,
          i -> {
            for (int j = 4; j < n + 4; j++) {
              row(p, q, (i * side + j) * side + 4, side, side * side);
            }
          });
      q[at(((long) (n / 4) * n + n / 2) * n + n / 2)] += (float) AcousticWave.ricker(step++);
      now = q;
      before = p;
    }

    private void row(float[] p, float[] q, int first, int row, int plane) {
      for (int at = first; at < first + n; at++) {
        float sum =
            AcousticWave.W1 * ring(p, at, 1, row, plane)
                + AcousticWave.W2 * ring(p, at, 2, 2 * row, 2 * plane)
                + AcousticWave.W3 * ring(p, at, 3, 3 * row, 3 * plane)
                + AcousticWave.W4 * ring(p, at, 4, 4 * row, 4 * plane);
        q[at] = 2 * p[at] - q[at] + model[at] * (AcousticWave.W0 * p[at] + sum);
      }
    }

    private static float ring(float[] p, int at, int cell, int row, int plane) {
      return p[at - plane]
          + p[at + plane]
          + p[at - row]
          + p[at + row]
          + p[at - cell]
          + p[at + cell];
    }

    @Override
    double get(long flat) {
      return now[at(flat)];
    }
  }

  private static final class FlatGrayScott extends FlatLoops {
    private double[][] now = {start(GrayScott.U), start(GrayScott.V)};
    private double[][] next = new double[2][side * side];

    FlatGrayScott(Example example) {
      super(example, 1);
    }

    @Override
    void step(int threads) {
      double[][] old = now;
      fillGhosts(old[0], n, 1, 1, 1);
      fillGhosts(old[1], n, 1, 1, 1);
      Example.loop(
          1, n + 1, threads, i -> row(old[0], old[1], next[0], next[1], i * side + 1, side));
      now = next;
      next = old;
    }

    private static void row(
        double[] u, double[] v, double[] nextU, double[] nextV, int first, int row) {
      for (int at = first; at < first + row - 2; at++) {
        double spreadU = u[at - row] + u[at + row] + u[at - 1] + u[at + 1] - 4 * u[at];
        double spreadV = v[at - row] + v[at + row] + v[at - 1] + v[at + 1] - 4 * v[at];
        double reaction = u[at] * v[at] * v[at];
        double newU = u[at] + GrayScott.DU * spreadU + (GrayScott.FEED * (1 - u[at]) - reaction);
        nextV[at] =
            v[at] + GrayScott.DV * spreadV + (reaction - (GrayScott.FEED + GrayScott.KILL) * v[at]);
        nextU[at] = newU;
      }
    }

    @Override
    double get(long flat) {
      return now[1][at(flat)];
    }
  }

  private static final class FlatWater extends FlatLoops {
    private double[][] now = {
      start(ShallowWater.DEPTH), start(ShallowWater.HU), start(ShallowWater.HV)
    };
    private double[][] next = new double[3][side * side];
    private final double[] uu = new double[side * side];
    private final double[] vv = new double[side * side];
    private final double[] uv = new double[side * side];

    FlatWater(Example example) {
      super(example, 1);
    }

    @Override
    void step(int threads) {
      double[][] old = now;
      fillGhosts(old[0], 1, n, 1, 1);
      fillGhosts(old[1], 1, n, -1, 1);
      fillGhosts(old[2], 1, n, 1, -1);
      Example.loop(0, side, threads, i -> fluxes(old[0], old[1], old[2], i * side));
      Example.loop(
          1,
          n + 1,
          threads,
          i -> {
            update(old[0], old[1], old[2], next[0], i * side + 1, side);
            update(old[1], uu, uv, next[1], i * side + 1, side);
            update(old[2], uv, vv, next[2], i * side + 1, side);
          });
      now = next;
      next = old;
    }

    private void fluxes(double[] h, double[] hu, double[] hv, int first) {
      for (int at = first; at < first + side; at++) {
        double inverse = 1 / h[at];
        double pressure = 0.5 * h[at] * h[at];
        double u = hu[at];
        double v = hv[at];
        uu[at] = u * u * inverse + pressure;
        vv[at] = v * v * inverse + pressure;
        uv[at] = u * v * inverse;
      }
    }

    private static void update(
        double[] q, double[] flux0, double[] flux1, double[] out, int first, int row) {
      for (int at = first; at < first + row - 2; at++) {
        out[at] =
            (1 - 4 * ShallowWater.VISCOSITY) * q[at]
                + ShallowWater.VISCOSITY * (q[at - row] + q[at + row] + q[at - 1] + q[at + 1])
                - ShallowWater.STEP
                    * (flux0[at + row] - flux0[at - row] + flux1[at + 1] - flux1[at - 1]);
      }
    }

    @Override
    double get(long flat) {
      return now[0][at(flat)];
    }
  }
}
