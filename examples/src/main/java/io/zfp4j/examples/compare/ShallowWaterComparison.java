package io.zfp4j.examples.compare;

import static io.zfp4j.examples.ShallowWater.DEPTH;
import static io.zfp4j.examples.ShallowWater.HU;
import static io.zfp4j.examples.ShallowWater.HV;
import static io.zfp4j.examples.ShallowWater.STEP;
import static io.zfp4j.examples.ShallowWater.VISCOSITY;

import io.zfp4j.Shape;
import io.zfp4j.examples.ShallowWater;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import java.util.List;

/** {@link ShallowWater} beside its plain twin. */
public record ShallowWaterComparison(int n) implements Example {
  @Override
  public Stencil stencil() {
    return ShallowWater.stencil();
  }

  /** The plain twin, whose arrays have a ring of ghost cells. */
  private final class Plain implements Twin {
    private double[][][] now =
        fields().stream()
            .map(field -> Ghosted.plane(ShallowWaterComparison.this, field))
            .toArray(double[][][]::new);
    private double[][][] next = new double[3][n + 2][n + 2];
    private final double[][] uu = new double[n + 2][n + 2];
    private final double[][] vv = new double[n + 2][n + 2];
    private final double[][] uv = new double[n + 2][n + 2];

    @Override
    public void step(int threads) {
      double[][] h = now[0];
      double[][] hu = now[1];
      double[][] hv = now[2];
      Ghosted.mirror(h, 1, 1);
      Ghosted.mirror(hu, -1, 1);
      Ghosted.mirror(hv, 1, -1);
      Example.loop(0, n + 2, threads, i -> fluxes(i, h, hu, hv));
      Example.loop(
          1,
          n + 1,
          threads,
          i -> {
            update(i, h, hu, hv, next[0]);
            update(i, hu, uu, uv, next[1]);
            update(i, hv, uv, vv, next[2]);
          });
      double[][][] old = now;
      now = next;
      next = old;
    }

    private void fluxes(int i, double[][] h, double[][] hu, double[][] hv) {
      for (int j = 0; j < n + 2; j++) {
        double inverse = 1 / h[i][j];
        double pressure = 0.5 * h[i][j] * h[i][j];
        uu[i][j] = hu[i][j] * hu[i][j] * inverse + pressure;
        vv[i][j] = hv[i][j] * hv[i][j] * inverse + pressure;
        uv[i][j] = hu[i][j] * hv[i][j] * inverse;
      }
    }

    private void update(int i, double[][] q, double[][] flux0, double[][] flux1, double[][] out) {
      for (int j = 1; j <= n; j++) {
        out[i][j] =
            (1 - 4 * VISCOSITY) * q[i][j]
                + VISCOSITY * (q[i - 1][j] + q[i + 1][j] + q[i][j - 1] + q[i][j + 1])
                - STEP * (flux0[i + 1][j] - flux0[i - 1][j] + flux1[i][j + 1] - flux1[i][j - 1]);
      }
    }

    @Override
    public double get(long flat) {
      return now[0][(int) (flat / n) + 1][(int) (flat % n) + 1];
    }

    @Override
    public long bytes() {
      return 9L * (n + 2) * (n + 2) * Double.BYTES;
    }
  }

  @Override
  public Twin twin() {
    return new Plain();
  }

  @Override
  public Shape shape() {
    return Shape.of(n, n);
  }

  @Override
  public List<Variable> fields() {
    return List.of(DEPTH, HU, HV);
  }

  @Override
  public double start(Variable field, long flat) {
    return field.equals(DEPTH) ? ShallowWater.depth(n, (int) (flat / n), (int) (flat % n)) : 0;
  }
}
