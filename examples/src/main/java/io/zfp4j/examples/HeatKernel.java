package io.zfp4j.examples;

import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Halo;
import io.zfp4j.stencil.Row;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.SolverBuilder;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;

/**
 * The solver of {@code Heat}, with a row kernel in place of equations. A row kernel is a Java
 * method that computes one row of cells. It takes more lines and more care, so use one for what
 * equations cannot say, such as a table look-up or a call to your own code.
 */
public final class HeatKernel {
  /** The temperature. A variable is only a name, which a solver binds to an array. */
  public static final Variable U = Variable.named("u");

  /** The diffusion number; the scheme is stable up to 1/6. */
  public static final double R = 0.125;

  private HeatKernel() {}

  public static void main(String[] args) {
    int n = 64;
    // The rate is the number of bits for each value: 16 takes a quarter of the memory of doubles.
    CompressedArray3D u = CompressedArray3D.builder(n, n, n).rate(16).build();
    u.setAll((i, j, k) -> temperature(n, i, j, k));
    System.out.printf("At the start: coldest %.3f, hottest %.3f%n", u.min(), u.max());

    // With row kernels the default is to compress the array again after every step, which is slow.
    SolverBuilder builder = stencil().solver().bind(U, u);
    Solver solver = builder.stepsPerWriteBack(builder.suggestedStepsPerWriteBack()).build();
    solver.advance(160);

    System.out.printf(
        "After %d steps: coldest %.3f, hottest %.3f%n", solver.step(), u.min(), u.max());
    System.out.println(solver.plan());
  }

  /** Returns a cell's starting value in a cube of side n: two spots, with ripples on them. */
  public static double temperature(int n, int i, int j, int k) {
    double x = (double) k / n;
    double y = (double) j / n;
    double z = (double) i / n;
    double ripples = 1 + 0.2 * Math.sin(40 * x + 9 * y) * Math.cos(31 * z - 17 * y);
    return ripples * (spot(x - 0.35, y - 0.4, z - 0.5) - 0.6 * spot(x - 0.7, y - 0.6, z - 0.4));
  }

  private static double spot(double x, double y, double z) {
    return Math.exp(-30 * (x * x + y * y + z * z));
  }

  /** Returns one time step. {@code Halo.clamped(1)} lets it read neighbours one cell away. */
  public static Stencil stencil() {
    return Stencil.builder()
        .variable(U, Halo.clamped(1))
        .keepBoundary(U)
        .stage(HeatKernel::diffuse, U)
        .build();
  }

  /**
   * Computes a row: a run of cells along the last axis. {@code row.in(U, -1, 0, 0)} holds, for each
   * of them, the neighbour at {@code (i - 1, j, k)}.
   */
  private static void diffuse(Row row) {
    double[] centre = row.in(U);
    double[] down = row.in(U, -1, 0, 0);
    double[] up = row.in(U, 1, 0, 0);
    double[] north = row.in(U, 0, -1, 0);
    double[] south = row.in(U, 0, 1, 0);
    double[] west = row.in(U, 0, 0, -1);
    double[] east = row.in(U, 0, 0, 1);
    double[] out = row.out(U);
    int n = row.length();
    // Two loops, because JDK 17 vectorizes none that reads more than six arrays.
    for (int x = 0; x < n; x++) {
      out[x] = down[x] + up[x] + north[x] + south[x];
    }
    for (int x = 0; x < n; x++) {
      out[x] = (1 - 6 * R) * centre[x] + R * (out[x] + west[x] + east[x]);
    }
  }
}
