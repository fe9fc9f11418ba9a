package io.zfp4j.examples;

import io.zfp4j.array.CompressedArray2D;
import io.zfp4j.array.Edge;
import io.zfp4j.array.Halo;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;

/**
 * A hump of water collapses in a square basin with walls. The shallow-water equations are solved by
 * central fluxes and artificial viscosity. Gravity and the resting depth are 1.
 *
 * <p>Beyond {@code Heat}, this shows three arrays, a function, and scratch values: the fluxes exist
 * only during a step, and need no array.
 */
public final class ShallowWater {
  public static final Variable DEPTH = Variable.named("h");

  /** The momentum along axis 0. */
  public static final Variable HU = Variable.named("hu");

  /** The momentum along axis 1. */
  public static final Variable HV = Variable.named("hv");

  // The fluxes: of hu along axis 0, of hv along axis 1, and of each along the other axis.
  private static final Variable UU = Variable.named("uu");
  private static final Variable VV = Variable.named("vv");
  private static final Variable UV = Variable.named("uv");

  /** The time step over twice the cell size. */
  public static final double STEP = 0.125;

  public static final double VISCOSITY = 0.08;

  private ShallowWater() {}

  public static void main(String[] args) {
    int n = 256;
    // 16 bits for each value, a quarter of a double. A new array holds zeros: the water is at rest.
    CompressedArray2D h = CompressedArray2D.builder(n, n).rate(16).build();
    CompressedArray2D hu = h.copy();
    CompressedArray2D hv = h.copy();
    h.setAll((i, j) -> depth(n, i, j));
    System.out.printf("At the start: greatest depth %.3f, volume %.2f%n", h.max(), h.sum());

    Solver solver = stencil().solver().bind(DEPTH, h).bind(HU, hu).bind(HV, hv).build();
    solver.advance(320);

    // The walls keep the water in, so only rounding changes the volume.
    System.out.printf(
        "After %d steps: greatest depth %.3f, volume %.2f%n", solver.step(), h.max(), h.sum());
    System.out.println(solver.plan());
  }

  /** Returns a cell's starting depth in a basin of side n: a swell, and a hump near a corner. */
  public static double depth(int n, int i, int j) {
    double x = (double) j / n - 0.2;
    double y = (double) i / n - 0.15;
    return 1 + 0.3 * Math.exp(-400 * (x * x + y * y)) + 0.02 * Math.sin(50 * x) * Math.cos(37 * y);
  }

  /**
   * Returns one time step. A halo says what lies beyond the edges: a wall is a mirror image of the
   * water, in which the momentum towards the wall has the opposite sign.
   */
  public static Stencil stencil() {
    Halo wall = Halo.of(1, Edge.mirrored());
    return Stencil.builder()
        .variable(DEPTH, wall)
        .variable(HU, wall.with(0, Edge.negated()))
        .variable(HV, wall.with(1, Edge.negated()))
        .scratch(UU, wall)
        .scratch(VV, wall)
        .scratch(UV, Halo.of(1, Edge.negated()))
        .parameter(Variable.named("dt"), STEP)
        .parameter(Variable.named("nu"), VISCOSITY)
        .equations(
            """
            inverse = 1 / h
            pressure = 0.5 * h * h
            uu = hu * hu * inverse + pressure
            vv = hv * hv * inverse + pressure
            uv = hu * hv * inverse

            def updated(q, flux0, flux1) = (1 - 4 * nu) * q
                + nu * (q[-1, 0] + q[1, 0] + q[0, -1] + q[0, 1])
                - dt * (flux0[1, 0] - flux0[-1, 0] + flux1[0, 1] - flux1[0, -1])
            h = updated(h, hu, hv)
            hu = updated(hu, uu, uv)
            hv = updated(hv, uv, vv)
            """)
        .build();
  }
}
