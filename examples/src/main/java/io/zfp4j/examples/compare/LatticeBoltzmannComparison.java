package io.zfp4j.examples.compare;

import static io.zfp4j.examples.LatticeBoltzmann.DIRECTIONS;
import static io.zfp4j.examples.LatticeBoltzmann.OMEGA;

import io.zfp4j.Shape;
import io.zfp4j.examples.LatticeBoltzmann;
import io.zfp4j.stencil.SolverBuilder;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import java.util.List;

/**
 * {@link LatticeBoltzmann} beside its plain twin.
 *
 * @param ripple how much the density varies at the start
 */
public record LatticeBoltzmannComparison(int n, double ripple) implements Example {
  @Override
  public Stencil stencil() {
    return LatticeBoltzmann.stencil();
  }

  @Override
  public SolverBuilder bindOthers(SolverBuilder builder) {
    return builder.bindMask(LatticeBoltzmann.SOLID, LatticeBoltzmann.cylinder(n));
  }

  @Override
  public long otherBytes() {
    return shape().size();
  }

  /** The plain twin, whose arrays have a ring of ghost cells. */
  private final class Plain implements Twin {
    private final boolean[][] solid = LatticeBoltzmann.cylinder(n);
    private double[][][] now =
        DIRECTIONS.stream()
            .map(field -> Ghosted.plane(LatticeBoltzmannComparison.this, field))
            .toArray(double[][][]::new);
    private double[][][] next = new double[9][n + 2][2 * n + 2];

    @Override
    public void step(int threads) {
      for (int q = 0; q < 9; q++) {
        double[][] f = now[q];
        double inflow = LatticeBoltzmann.inflow(DIRECTIONS.get(q));
        for (int i = 1; i <= n; i++) {
          f[i][0] = inflow;
          f[i][2 * n + 1] = f[i][2 * n];
        }
        System.arraycopy(f[n], 0, f[0], 0, 2 * n + 2);
        System.arraycopy(f[1], 0, f[n + 1], 0, 2 * n + 2);
      }
      Example.loop(1, n + 1, threads, i -> stepRow(i, now, next));
      double[][][] old = now;
      now = next;
      next = old;
    }

    private void stepRow(int i, double[][][] f, double[][][] out) {
      for (int j = 1; j <= 2 * n; j++) {
        double e = f[0][i][j - 1];
        double w = f[1][i][j + 1];
        double south = f[2][i - 1][j];
        double north = f[3][i + 1][j];
        double se = f[4][i - 1][j - 1];
        double nw = f[5][i + 1][j + 1];
        double ne = f[6][i + 1][j - 1];
        double sw = f[7][i - 1][j + 1];
        double rest = f[8][i][j];
        double density = rest + e + w + south + north + se + nw + ne + sw;
        double ux = (e + se + ne - w - nw - sw) / density;
        double uy = (south + se + sw - north - nw - ne) / density;
        double base = 1 - 1.5 * (ux * ux + uy * uy);
        boolean bounces = solid[i - 1][j - 1];
        double straight = OMEGA * (1.0 / 9) * density;
        double slanted = OMEGA * (1.0 / 36) * density;
        out[0][i][j] = bounces ? w : relaxed(e, straight, base, ux);
        out[1][i][j] = bounces ? e : relaxed(w, straight, base, -ux);
        out[2][i][j] = bounces ? north : relaxed(south, straight, base, uy);
        out[3][i][j] = bounces ? south : relaxed(north, straight, base, -uy);
        out[4][i][j] = bounces ? nw : relaxed(se, slanted, base, ux + uy);
        out[5][i][j] = bounces ? se : relaxed(nw, slanted, base, -(ux + uy));
        out[6][i][j] = bounces ? sw : relaxed(ne, slanted, base, ux - uy);
        out[7][i][j] = bounces ? ne : relaxed(sw, slanted, base, -(ux - uy));
        out[8][i][j] = bounces ? rest : (1 - OMEGA) * rest + OMEGA * (4.0 / 9) * density * base;
      }
    }

    private static double relaxed(double f, double share, double base, double along) {
      return (1 - OMEGA) * f + share * (base + along * (3 + 4.5 * along));
    }

    @Override
    public double get(long flat) {
      return now[0][(int) (flat / (2L * n)) + 1][(int) (flat % (2L * n)) + 1];
    }

    @Override
    public long bytes() {
      return 18L * (n + 2) * (2L * n + 2) * Double.BYTES + otherBytes();
    }
  }

  @Override
  public Twin twin() {
    return new Plain();
  }

  @Override
  public Shape shape() {
    return Shape.of(n, 2L * n);
  }

  @Override
  public List<Variable> fields() {
    return DIRECTIONS;
  }

  @Override
  public double start(Variable field, long flat) {
    long i = flat / (2L * n);
    long j = flat % (2L * n);
    return LatticeBoltzmann.inflow(field)
        * (ripple == 0 ? 1 : 1 + ripple * Math.sin(0.07 * (double) i + 0.11 * (double) j));
  }
}
