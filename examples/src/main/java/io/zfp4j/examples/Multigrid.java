package io.zfp4j.examples;

import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Lines;
import io.zfp4j.array.Planes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.stream.Stream;

/**
 * A multigrid V-cycle for Poisson's equation in a cube whose faces are 0. The finest level has
 * seven eighths of all values, and is compressed. The coarse levels are plain arrays.
 *
 * <p>Decoding and encoding cost more than a relaxation. So each of the cycle's two passes does
 * several things, each a plane behind the one before. That gives the bits of separate loops, and
 * the plain levels do the same.
 */
public final class Multigrid {
  // By level, from the second finest down: the correction, and its right-hand side.
  private final List<double[][][]> corrections = new ArrayList<>();
  private final List<double[][][]> residuals = new ArrayList<>();

  /** Allocates the coarse levels for a cube of n values a side, where n - 1 is a power of two. */
  public Multigrid(int n) {
    for (int side = n / 2 + 1; side >= 3; side = side / 2 + 1) {
      corrections.add(new double[side][side][side]);
      residuals.add(new double[side][side][side]);
    }
  }

  public static void main(String[] args) {
    int n = 65;
    CompressedArray3D u = CompressedArray3D.builder(n, n, n).rate(16).build();
    CompressedArray3D f = u.copy();
    f.setAll((i, j, k) -> load(n, i, j, k));
    Multigrid multigrid = new Multigrid(n);

    for (int cycle = 1; cycle <= 6; cycle++) {
      multigrid.cycle(u, f);
      System.out.printf("After cycle %d the largest error is %.2e%n", cycle, error(u));
    }
  }

  /** Returns the solution that the example should find. */
  static double solution(int n, int i, int j, int k) {
    double h = Math.PI / (n - 1);
    return Math.sin(h * i) * Math.sin(2 * h * j) * Math.sin(3 * h * k);
  }

  /** Returns its right-hand side, times the square of the spacing. */
  public static double load(int n, int i, int j, int k) {
    return 14 * Math.pow(Math.PI / (n - 1), 2) * solution(n, i, j, k);
  }

  /** Returns the largest difference from the solution. */
  public static double error(CompressedArray3D u) {
    DoubleAccumulator largest = new DoubleAccumulator(Math::max, 0);
    Lines.read(
        u,
        2,
        (line, index) -> {
          for (int k = 0; k < line.length; k++) {
            largest.accumulate(
                Math.abs(line[k] - solution(line.length, (int) index[0], (int) index[1], k)));
          }
        });
    return largest.get();
  }

  /** One cycle on plain arrays. */
  public void cycle(double[][][] u, double[][][] f) {
    cycle(u, f, 0);
  }

  private void cycle(double[][][] u, double[][][] f, int level) {
    if (level == corrections.size()) {
      relaxPlane(u, f, 1);
      return;
    }
    clear(level);
    for (int i = 1; i <= u.length; i++) {
      descend(u, f, i, residuals.get(level));
    }
    cycle(corrections.get(level), residuals.get(level), level + 1);
    for (int i = 1; i <= u.length; i++) {
      ascend(u, f, i, corrections.get(level));
    }
  }

  /** The same with a compressed finest level. Returns the memory that its planes took. */
  public long cycle(CompressedArray3D solution, CompressedArray3D load) {
    try (Planes<double[][][]> u = Planes.updating(solution, double[][][].class);
        Planes<double[][][]> f = Planes.reading(load, double[][][].class)) {
      int n = solution.extent(0);
      clear(0);
      for (int i = 1; i <= n; i++) {
        u.hold(i - 3, i + 2);
        f.hold(i - 2, i + 1);
        descend(u.array(), f.array(), i, residuals.get(0));
      }
      cycle(corrections.get(0), residuals.get(0), 1);
      for (int i = 1; i <= n; i++) {
        u.hold(i - 3, i + 1);
        f.hold(i - 2, i);
        ascend(u.array(), f.array(), i, corrections.get(0));
      }
      return u.bytes() + f.bytes();
    }
  }

  /** Returns the memory of the coarse levels. */
  public long bytes() {
    return corrections.stream()
        .mapToLong(level -> 2L * Double.BYTES * level.length * level.length * level.length)
        .sum();
  }

  private void clear(int level) {
    Stream.of(corrections.get(level), residuals.get(level))
        .flatMap(Arrays::stream)
        .flatMap(Arrays::stream)
        .forEach(row -> Arrays.fill(row, 0));
  }

  /** Relaxes twice, and hands the residual down. */
  private static void descend(double[][][] u, double[][][] f, int i, double[][][] coarse) {
    relaxPlane(u, f, i);
    relaxPlane(u, f, i - 1);
    restrictResidual(u, f, i - 2, coarse);
  }

  /** Adds the coarse correction, and relaxes twice. */
  private static void ascend(double[][][] u, double[][][] f, int i, double[][][] coarse) {
    correctPlane(u, i, coarse);
    relaxPlane(u, f, i - 1);
    relaxPlane(u, f, i - 2);
  }

  private static boolean isInner(double[][][] u, int i) {
    return i > 0 && i < u.length - 1;
  }

  private static double around(double[][][] u, int i, int j, int k) {
    return u[i - 1][j][k]
        + u[i + 1][j][k]
        + u[i][j - 1][k]
        + u[i][j + 1][k]
        + u[i][j][k + 1]
        + u[i][j][k - 1];
  }

  private static void relaxPlane(double[][][] u, double[][][] f, int i) {
    for (int j = 1; isInner(u, i) && j < u.length - 1; j++) {
      for (int k = 1; k < u.length - 1; k++) {
        u[i][j][k] = (f[i][j][k] + around(u, i, j, k)) * (1.0 / 6);
      }
    }
  }

  /**
   * A coarse value gets 1/4, 1/2 and 1/4 of its fine ones along each axis, times 4 for its spacing.
   */
  private static void restrictResidual(double[][][] u, double[][][] f, int i, double[][][] coarse) {
    double[] residual = new double[u.length];
    for (int j = 1; isInner(u, i) && j < u.length - 1; j++) {
      for (int k = 1; k < u.length - 1; k++) {
        residual[k] = f[i][j][k] + around(u, i, j, k) - 6 * u[i][j][k];
      }
      for (int k = 1; k < coarse.length - 1; k++) {
        double share = (residual[2 * k - 1] + 2 * residual[2 * k] + residual[2 * k + 1]) / 16;
        coarse[i / 2][j / 2][k] += share;
        coarse[i / 2][(j + 1) / 2][k] += share;
        coarse[(i + 1) / 2][j / 2][k] += share;
        coarse[(i + 1) / 2][(j + 1) / 2][k] += share;
      }
    }
  }

  private static void correctPlane(double[][][] u, int i, double[][][] coarse) {
    double[] mean = new double[coarse.length];
    for (int j = 1; isInner(u, i) && j < u.length - 1; j++) {
      for (int k = 0; k < mean.length; k++) {
        mean[k] =
            (coarse[i / 2][j / 2][k]
                    + coarse[i / 2][(j + 1) / 2][k]
                    + coarse[(i + 1) / 2][j / 2][k]
                    + coarse[(i + 1) / 2][(j + 1) / 2][k])
                / 4;
      }
      for (int k = 1; k < u.length - 1; k++) {
        u[i][j][k] += (mean[k / 2] + mean[(k + 1) / 2]) / 2;
      }
    }
  }
}
