package io.zfp4j.examples;

import io.zfp4j.array.CompressedArray2D;
import io.zfp4j.array.Halo;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;

/**
 * Two chemicals react and diffuse on a square, and grow a pattern from a few seeds. This is the
 * Gray-Scott model: U is fed in, V turns U into more V, and V is removed.
 *
 * <p>Beyond {@code Heat}, this shows two coupled arrays, and periodic edges.
 */
public final class GrayScott {
  public static final Variable U = Variable.named("u");
  public static final Variable V = Variable.named("v");

  // How fast U and V diffuse, how fast U is fed, and how much faster V is removed.
  public static final double DU = 0.16;
  public static final double DV = 0.08;
  public static final double FEED = 0.035;
  public static final double KILL = 0.06;

  private GrayScott() {}

  public static void main(String[] args) {
    int n = 128;
    // 16 bits for each value, a quarter of a double.
    CompressedArray2D u = CompressedArray2D.builder(n, n).rate(16).build();
    CompressedArray2D v = CompressedArray2D.builder(n, n).rate(16).build();
    u.setAll(GrayScott::startU);
    v.setAll(GrayScott::startV);
    System.out.printf("At the start V covers %.1f%% of the square%n", percentCovered(v));

    Solver solver = stencil().solver().bind(U, u).bind(V, v).build();
    solver.advance(1920);

    System.out.printf("After %d steps V covers %.1f%%%n", solver.step(), percentCovered(v));
    for (int i = 0; i < n; i += 4) {
      StringBuilder line = new StringBuilder();
      for (int j = 0; j < n; j += 2) {
        line.append(v.get(i, j) > 0.2 ? '#' : ' ');
      }
      System.out.println(line);
    }
    System.out.println(solver.plan());
  }

  private static double percentCovered(CompressedArray2D v) {
    return 100.0 * v.stream().filter(value -> value > 0.2).count() / v.size();
  }

  /** Returns a cell's starting amount of U, which is 1 away from the seeds. */
  public static double startU(int i, int j) {
    return 1 - 0.5 * seed(i, j);
  }

  /** Returns a cell's starting amount of V, which is 0 away from the seeds. */
  public static double startV(int i, int j) {
    return 0.25 * seed(i, j);
  }

  /** The seeds are the crests of a few crossing waves. */
  private static double seed(int i, int j) {
    double waves =
        Math.sin(0.11 * i + 0.03 * j)
            + Math.sin(0.09 * j - 0.04 * i)
            + Math.sin(0.05 * i + 0.07 * j);
    return 1 / (1 + Math.exp(8 * (2.2 - waves)));
  }

  /** Returns one time step. With a periodic halo, the first cell is the last one's neighbour. */
  public static Stencil stencil() {
    return Stencil.builder()
        .variable(U, Halo.periodic(1))
        .variable(V, Halo.periodic(1))
        .parameter(Variable.named("du"), DU)
        .parameter(Variable.named("dv"), DV)
        .parameter(Variable.named("feed"), FEED)
        .parameter(Variable.named("kill"), KILL)
        .equations(
            """
            def spread(c) = c[-1, 0] + c[1, 0] + c[0, -1] + c[0, 1] - 4 * c
            reaction = u * v * v
            u = u + du * spread(u) + (feed * (1 - u) - reaction)
            v = v + dv * spread(v) + (reaction - (feed + kill) * v)
            """)
        .build();
  }
}
