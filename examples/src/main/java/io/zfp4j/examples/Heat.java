package io.zfp4j.examples;

import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Halo;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;

/**
 * Heat spreads through a cube that has a hot and a cold spot. The outermost cells keep their
 * temperatures. Read this solver first.
 *
 * <p>The temperatures live in a compressed array, which is indexed like a {@code double[][][]} but
 * stores each value, slightly rounded, in fewer bits. A {@link Stencil} says how a cell's next
 * value follows from its neighbours, and a {@link Solver} applies that to the whole array.
 */
public final class Heat {
  /** The temperature. A variable is only a name, which a solver binds to an array. */
  public static final Variable U = Variable.named("u");

  /** The diffusion number; the scheme is stable up to 1/6. */
  public static final double R = 0.125;

  private Heat() {}

  public static void main(String[] args) {
    int n = 64;
    // The rate is the number of bits for each value: 16 takes a quarter of the memory of doubles.
    CompressedArray3D u = CompressedArray3D.builder(n, n, n).rate(16).build();
    u.setAll((i, j, k) -> temperature(n, i, j, k));
    System.out.printf("At the start: coldest %.3f, hottest %.3f%n", u.min(), u.max());

    // The solver decompresses a piece of the array, takes several steps on it, and compresses it
    // again.
    Solver solver = stencil().solver().bind(U, u).build();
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

  /**
   * Returns one time step. {@code u[-1, 0, 0]} is the neighbour at {@code (i - 1, j, k)}, and
   * {@code Halo.clamped(1)} allows neighbours one cell away.
   */
  public static Stencil stencil() {
    return Stencil.builder()
        .variable(U, Halo.clamped(1))
        .keepBoundary(U)
        .parameter(Variable.named("r"), R)
        .equations(
            """
            around = u[-1, 0, 0] + u[1, 0, 0] + u[0, -1, 0] + u[0, 1, 0] + u[0, 0, -1] + u[0, 0, 1]
            u = (1 - 6 * r) * u + r * around
            """)
        .build();
  }
}
