package io.zfp4j.examples.compare;

import static io.zfp4j.examples.Heat.R;
import static io.zfp4j.examples.Heat.U;

import io.zfp4j.Shape;
import io.zfp4j.examples.Heat;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToDoubleFunction;

/**
 * {@link Heat} beside its plain twin.
 *
 * @param temperature the starting value at a flat index
 */
public record HeatComparison(Shape shape, LongToDoubleFunction temperature) implements Example {
  /** Returns a cube with the example's starting values. */
  public static HeatComparison cube(int n) {
    return new HeatComparison(
        Shape.of(n, n, n),
        flat -> Heat.temperature(n, (int) (flat / n / n), (int) (flat / n % n), (int) (flat % n)));
  }

  @Override
  public Stencil stencil() {
    return Heat.stencil();
  }

  /** The plain twin's step. */
  public static void step(double[][][] u, double[][][] next, int threads) {
    Example.loop(1, u.length - 1, threads, i -> stepPlane(u, next, i));
  }

  static void stepPlane(double[][][] u, double[][][] next, int i) {
    for (int j = 1; j < u[i].length - 1; j++) {
      for (int k = 1; k < u[i][j].length - 1; k++) {
        double around =
            u[i - 1][j][k]
                + u[i + 1][j][k]
                + u[i][j - 1][k]
                + u[i][j + 1][k]
                + u[i][j][k - 1]
                + u[i][j][k + 1];
        next[i][j][k] = (1 - 6 * R) * u[i][j][k] + R * around;
      }
    }
  }

  @Override
  public List<Variable> fields() {
    return List.of(U);
  }

  @Override
  public double start(Variable field, long flat) {
    return temperature.applyAsDouble(flat);
  }

  @Override
  public Twin twin() {
    int n1 = (int) shape.extent(1);
    int n2 = (int) shape.extent(2);
    double[][][][] levels = new double[2][(int) shape.extent(0)][n1][n2];
    for (long row = 0; row < shape.size() / n2; row++) {
      long first = row * n2;
      double[] values = levels[0][(int) (row / n1)][(int) (row % n1)];
      Arrays.setAll(values, k -> start(U, first + k));
      System.arraycopy(values, 0, levels[1][(int) (row / n1)][(int) (row % n1)], 0, n2);
    }
    return new Twin() {
      int now;

      @Override
      public void step(int threads) {
        HeatComparison.step(levels[now], levels[1 - now], threads);
        now = 1 - now;
      }

      @Override
      public double get(long flat) {
        return levels[now][(int) (flat / n2 / n1)][(int) (flat / n2 % n1)][(int) (flat % n2)];
      }

      @Override
      public long bytes() {
        return 2 * shape.size() * Double.BYTES;
      }
    };
  }
}
