package io.zfp4j.examples.compare;

import static io.zfp4j.examples.GrayScott.DU;
import static io.zfp4j.examples.GrayScott.DV;
import static io.zfp4j.examples.GrayScott.FEED;
import static io.zfp4j.examples.GrayScott.KILL;
import static io.zfp4j.examples.GrayScott.U;
import static io.zfp4j.examples.GrayScott.V;

import io.zfp4j.Shape;
import io.zfp4j.examples.GrayScott;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import java.util.List;

/** {@link GrayScott} beside its plain twin. */
public record GrayScottComparison(int n) implements Example {
  @Override
  public Stencil stencil() {
    return GrayScott.stencil();
  }

  /** The plain twin, whose arrays have a ring of ghost cells. */
  private final class Plain implements Twin {
    private double[][] u = Ghosted.plane(GrayScottComparison.this, U);
    private double[][] v = Ghosted.plane(GrayScottComparison.this, V);
    private double[][] nextU = new double[n + 2][n + 2];
    private double[][] nextV = new double[n + 2][n + 2];

    @Override
    public void step(int threads) {
      Ghosted.wrap(u);
      Ghosted.wrap(v);
      Example.loop(1, n + 1, threads, i -> stepRow(i, u, v, nextU, nextV));
      double[][] oldU = u;
      double[][] oldV = v;
      u = nextU;
      v = nextV;
      nextU = oldU;
      nextV = oldV;
    }

    private void stepRow(int i, double[][] u, double[][] v, double[][] nextU, double[][] nextV) {
      for (int j = 1; j <= n; j++) {
        double spreadU = u[i - 1][j] + u[i + 1][j] + u[i][j - 1] + u[i][j + 1] - 4 * u[i][j];
        double spreadV = v[i - 1][j] + v[i + 1][j] + v[i][j - 1] + v[i][j + 1] - 4 * v[i][j];
        double reaction = u[i][j] * v[i][j] * v[i][j];
        nextU[i][j] = u[i][j] + DU * spreadU + (FEED * (1 - u[i][j]) - reaction);
        nextV[i][j] = v[i][j] + DV * spreadV + (reaction - (FEED + KILL) * v[i][j]);
      }
    }

    @Override
    public double get(long flat) {
      return v[(int) (flat / n) + 1][(int) (flat % n) + 1];
    }

    @Override
    public long bytes() {
      return 4L * (n + 2) * (n + 2) * Double.BYTES;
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
    return List.of(V, U);
  }

  @Override
  public double start(Variable field, long flat) {
    int i = (int) (flat / n);
    int j = (int) (flat % n);
    return field.equals(U) ? GrayScott.startU(i, j) : GrayScott.startV(i, j);
  }
}
