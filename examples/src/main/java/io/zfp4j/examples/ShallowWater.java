package io.zfp4j.examples;

import io.zfp4j.array.CompressedArray2D;
import io.zfp4j.array.Edge;
import io.zfp4j.array.Halo;
import io.zfp4j.stencil.Row;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;

/**
 * A hump of water collapses in a square basin with walls. The shallow-water equations are solved by
 * central fluxes and artificial viscosity. Gravity and the resting depth are 1.
 *
 * <p>Beyond {@code Heat}, this shows three arrays, a step of two stages, and scratch values: the
 * fluxes exist only during a step, and need no array.
 */
public final class ShallowWater {
  public static final Variable DEPTH = Variable.named("h");

  /** The momentum along axis 0. */
  public static final Variable HU = Variable.named("hu");

  /** The momentum along axis 1. */
  public static final Variable HV = Variable.named("hv");

  private static final Variable UU = Variable.named("flux of hu along axis 0");
  private static final Variable VV = Variable.named("flux of hv along axis 1");
  private static final Variable UV = Variable.named("cross flux");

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

    Solver solver =
        stencil()
            .solver()
            .bind(DEPTH, h)
            .bind(HU, hu)
            .bind(HV, hv)
            .stepsPerWriteBack(32) // Compress the arrays again only after every 32 steps.
            .build();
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
        .stage(ShallowWater::fluxes, UU, VV, UV)
        .stage(
            row -> {
              update(row, DEPTH, HU, HV);
              update(row, HU, UU, UV);
              update(row, HV, UV, VV);
            },
            DEPTH,
            HU,
            HV)
        .build();
  }

  private static void fluxes(Row row) {
    double[] h = row.in(DEPTH);
    double[] hu = row.in(HU);
    double[] hv = row.in(HV);
    double[] uu = row.out(UU);
    double[] vv = row.out(VV);
    double[] uv = row.out(UV);
    for (int x = 0, n = row.length(); x < n; x++) {
      double inverse = 1 / h[x];
      double pressure = 0.5 * h[x] * h[x];
      uu[x] = hu[x] * hu[x] * inverse + pressure;
      vv[x] = hv[x] * hv[x] * inverse + pressure;
      uv[x] = hu[x] * hv[x] * inverse;
    }
  }

  private static void update(Row row, Variable field, Variable flux0, Variable flux1) {
    double[] centre = row.in(field);
    double[] north = row.in(field, -1, 0);
    double[] south = row.in(field, 1, 0);
    double[] west = row.in(field, 0, -1);
    double[] east = row.in(field, 0, 1);
    double[] in0 = row.in(flux0, -1, 0);
    double[] out0 = row.in(flux0, 1, 0);
    double[] in1 = row.in(flux1, 0, -1);
    double[] out1 = row.in(flux1, 0, 1);
    double[] next = row.out(field);
    int n = row.length();
    for (int x = 0; x < n; x++) {
      next[x] =
          (1 - 4 * VISCOSITY) * centre[x] + VISCOSITY * (north[x] + south[x] + west[x] + east[x]);
    }
    for (int x = 0; x < n; x++) {
      next[x] -= STEP * (out0[x] - in0[x] + out1[x] - in1[x]);
    }
  }
}
