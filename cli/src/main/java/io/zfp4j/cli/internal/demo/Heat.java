package io.zfp4j.cli.internal.demo;

import io.zfp4j.Field;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Halo;
import io.zfp4j.bounds.ErrorStatistics;
import java.util.Arrays;

/** One explicit step of 3D heat diffusion with fixed boundary values, written three ways. */
public final class Heat {
  /** The diffusion number; the scheme is stable up to 1/6. */
  private static final double R = 0.125;

  private Heat() {}

  /** Returns a few hot and cold spots with ripples on them. */
  public static double[][][] startingField(int n) {
    double[][][] field = new double[n][n][n];
    CompressedArray3D.Generator spots =
        (i, j, k) -> {
          double x = (double) k / n;
          double y = (double) j / n;
          double z = (double) i / n;
          double ripples = 1 + 0.2 * Math.sin(40 * x + 9 * y) * Math.cos(31 * z - 17 * y);
          return ripples
              * (spot(x - 0.35, y - 0.4, z - 0.5) - 0.6 * spot(x - 0.7, y - 0.6, z - 0.4));
        };
    for (int flat = 0; flat < n * n * n; flat++) {
      field[flat / n / n][flat / n % n][flat % n] = spots.at(flat / n / n, flat / n % n, flat % n);
    }
    return field;
  }

  private static double spot(double x, double y, double z) {
    return Math.exp(-30 * (x * x + y * y + z * z));
  }

  public static void step(double[][][] u, double[][][] next) {
    for (int i = 1; i < u.length - 1; i++) {
      for (int j = 1; j < u[0].length - 1; j++) {
        for (int k = 1; k < u[0][0].length - 1; k++) {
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
  }

  /** The same loop. */
  public static void step(CompressedArray3D u, CompressedArray3D next) {
    int n0 = u.extent(0);
    int n1 = u.extent(1);
    int n2 = u.extent(2);
    for (int i = 1; i < n0 - 1; i++) {
      for (int j = 1; j < n1 - 1; j++) {
        for (int k = 1; k < n2 - 1; k++) {
          double around =
              u.get(i - 1, j, k)
                  + u.get(i + 1, j, k)
                  + u.get(i, j - 1, k)
                  + u.get(i, j + 1, k)
                  + u.get(i, j, k - 1)
                  + u.get(i, j, k + 1);
          next.set(i, j, k, (1 - 6 * R) * u.get(i, j, k) + R * around);
        }
      }
    }
  }

  /** The same step on plain slabs. The two arrays may be one. */
  public static void sweep(CompressedArray3D u, CompressedArray3D next) {
    u.sweep(
        Halo.clamped(1),
        next,
        slab -> {
          double[] in = slab.in();
          double[] out = slab.out();
          int plane = slab.stride(0);
          int row = slab.stride(1);
          int first = (int) slab.box().origin(0);
          for (int i = Math.max(0, 1 - first);
              i < Math.min(slab.extent(0), u.extent(0) - 1 - first);
              i++) {
            for (int j = 1; j < slab.extent(1) - 1; j++) {
              for (int at = slab.index(i, j, 1), end = at + slab.extent(2) - 2; at < end; at++) {
                double around =
                    in[at - plane]
                        + in[at + plane]
                        + in[at - row]
                        + in[at + row]
                        + in[at - 1]
                        + in[at + 1];
                out[at] = (1 - 6 * R) * in[at] + R * around;
              }
            }
          }
        });
  }

  /** Returns a copy of a field after some steps. */
  public static double[][][] solve(double[][][] start, int steps, Runnable afterStep) {
    double[][][][] buffers = {copy(start), copy(start)};
    for (int step = 0; step < steps; step++) {
      step(buffers[step % 2], buffers[1 - step % 2]);
      afterStep.run();
    }
    return buffers[steps % 2];
  }

  private static double[][][] copy(double[][][] field) {
    return Arrays.stream(field)
        .map(plane -> Arrays.stream(plane).map(double[]::clone).toArray(double[][]::new))
        .toArray(double[][][]::new);
  }

  /** Returns how a compressed solution differs from the plain one. */
  public static ErrorStatistics compare(double[][][] exact, CompressedArray3D solution) {
    double[] flat =
        Arrays.stream(exact).flatMap(Arrays::stream).flatMapToDouble(Arrays::stream).toArray();
    return ErrorStatistics.of(
        Field.of(flat, solution.shape()), Field.of(solution.toArray(), solution.shape()));
  }
}
