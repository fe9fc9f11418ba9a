package io.zfp4j.examples;

import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Lines;

/**
 * Implicit heat diffusion by alternating directions (ADI): a step solves a tridiagonal system along
 * each line of each axis in turn. It is stable for any time step. Outside the cube it is 0.
 *
 * <p>{@link #solve} is ordinary code for a {@code double[]}. {@link Lines} hands it the lines of a
 * compressed array.
 */
public final class AlternatingDirections {
  /** The diffusion number. An explicit scheme would be unstable above 1/6. */
  static final double R = 2;

  /** The reciprocals of the pivots, which are the same for every line. */
  private final double[] pivots;

  /** Prepares for a cube of side n. */
  public AlternatingDirections(int n) {
    pivots = new double[n];
    for (int x = 0; x < n; x++) {
      pivots[x] = 1 / (1 + 2 * R - (x == 0 ? 0 : R * R * pivots[x - 1]));
    }
  }

  public static void main(String[] args) {
    int n = 63;
    double h = Math.PI / (n + 1);
    CompressedArray3D u = CompressedArray3D.builder(n, n, n).rate(16).build();
    u.setAll((i, j, k) -> Math.sin(h * (i + 1)) * Math.sin(h * (j + 1)) * Math.sin(h * (k + 1)));
    AlternatingDirections scheme = new AlternatingDirections(n);

    int steps = 20;
    for (int step = 0; step < steps; step++) {
      scheme.step(u);
    }

    System.out.printf(
        "The peak has fallen to %.4f, where the heat equation gives %.4f%n",
        u.max(), Math.exp(-3 * R * h * h * steps));
  }

  /** Replaces a line b by the x with {@code (1 + 2R) x[i] - R (x[i-1] + x[i+1]) = b[i]}. */
  void solve(double[] line) {
    line[0] *= pivots[0];
    for (int x = 1; x < line.length; x++) {
      line[x] = (line[x] + R * line[x - 1]) * pivots[x];
    }
    for (int x = line.length - 2; x >= 0; x--) {
      line[x] += R * pivots[x] * line[x + 1];
    }
  }

  /** One step on a plain array. */
  public void step(double[][][] u) {
    int n = u.length;
    double[] line = new double[n];
    for (int j = 0; j < n; j++) {
      for (int k = 0; k < n; k++) {
        for (int i = 0; i < n; i++) {
          line[i] = u[i][j][k];
        }
        solve(line);
        for (int i = 0; i < n; i++) {
          u[i][j][k] = line[i];
        }
      }
    }
    for (double[][] plane : u) {
      for (int k = 0; k < n; k++) {
        for (int j = 0; j < n; j++) {
          line[j] = plane[j][k];
        }
        solve(line);
        for (int j = 0; j < n; j++) {
          plane[j][k] = line[j];
        }
      }
      for (double[] row : plane) {
        solve(row);
      }
    }
  }

  /** The same on a compressed array. */
  public void step(CompressedArray3D u) {
    for (int axis = 0; axis < 3; axis++) {
      Lines.update(u, axis, (line, index) -> solve(line));
    }
  }
}
