package io.zfp4j.examples.compare;

import static io.zfp4j.examples.ElasticWave.ROCK;
import static io.zfp4j.examples.ElasticWave.STATE;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.examples.ElasticWave;
import io.zfp4j.stencil.SolverBuilder;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * {@link ElasticWave} beside its plain twin.
 *
 * @param ripple the height of the waves that fill the cube at the start
 */
public record ElasticWaveComparison(int n, double ripple) implements Example {
  private static final int GHOSTS = 2;

  @Override
  public Stencil stencil() {
    return ElasticWave.stencil(n).build();
  }

  @Override
  public SolverBuilder bindOthers(SolverBuilder builder) {
    return ElasticWave.bindSponges(builder, n);
  }

  /** The plain twin, which works in place. Its ghost cells stay 0, except above the surface. */
  private final class Plain implements Twin {
    private final int end = n + GHOSTS;
    private final float[][][] vz = load(STATE.get(0));
    private final float[][][] vy = load(STATE.get(1));
    private final float[][][] vx = load(STATE.get(2));
    private final float[][][] szz = load(STATE.get(3));
    private final float[][][] syy = load(STATE.get(4));
    private final float[][][] sxx = load(STATE.get(5));
    private final float[][][] syz = load(STATE.get(6));
    private final float[][][] sxz = load(STATE.get(7));
    private final float[][][] sxy = load(STATE.get(8));
    private final float[][][] lambda = load(ROCK.get(0));
    private final float[][][] mu = load(ROCK.get(1));
    private final float[][][] lightness = load(ROCK.get(2));
    private final float[][] sponges = {sponge(0), sponge(1), sponge(2)};
    private long step;

    private float[][][] load(Variable field) {
      float[][][] values = new float[end + GHOSTS][end + GHOSTS][end + GHOSTS];
      for (long flat = 0; flat < (long) n * n * n; flat++) {
        row(values, flat)[(int) (flat % n) + GHOSTS] = (float) start(field, flat);
      }
      return values;
    }

    private float[] row(float[][][] field, long flat) {
      return field[(int) (flat / n / n) + GHOSTS][(int) (flat / n % n) + GHOSTS];
    }

    private float[] sponge(int axis) {
      double[] exact = ElasticWave.sponge(n, axis);
      float[] factors = new float[end];
      IntStream.range(0, n).forEach(at -> factors[at + GHOSTS] = (float) exact[at]);
      return factors;
    }

    @Override
    public void step(int threads) {
      reflect(szz, -1, true);
      reflect(syz, -1, false);
      reflect(sxz, -1, false);
      Example.loop(
          GHOSTS, end, threads, i -> IntStream.range(GHOSTS, end).forEach(j -> accelerate(i, j)));
      reflect(vz, 1, false);
      reflect(vy, 1, true);
      reflect(vx, 1, true);
      Example.loop(
          GHOSTS, end, threads, i -> IntStream.range(GHOSTS, end).forEach(j -> strain(i, j)));
      for (float[][][] stress : List.of(szz, syy, sxx)) {
        stress[n / 3 + GHOSTS][n / 2 + GHOSTS][n / 2 + GHOSTS] += (float) ElasticWave.pulse(step);
      }
      step++;
    }

    private void reflect(float[][][] field, int sign, boolean atNode) {
      for (int above = 1; above <= GHOSTS; above++) {
        float[][] image = field[GHOSTS + above - (atNode ? 0 : 1)];
        for (int j = GHOSTS; j < end; j++) {
          for (int k = GHOSTS; k < end; k++) {
            field[GHOSTS - above][j][k] = sign * image[j][k];
          }
        }
      }
    }

    private void accelerate(int i, int j) {
      for (int k = GHOSTS; k < end; k++) {
        float damping = sponges[0][i] * sponges[1][j] * sponges[2][k];
        float light = lightness[i][j][k];
        vz[i][j][k] =
            damping
                * (vz[i][j][k]
                    + light
                        * (alongZ(szz, i + 1, j, k) + alongY(syz, i, j, k) + alongX(sxz, i, j, k)));
        vy[i][j][k] =
            damping
                * (vy[i][j][k]
                    + light
                        * (alongZ(syz, i, j, k) + alongY(syy, i, j + 1, k) + alongX(sxy, i, j, k)));
        vx[i][j][k] =
            damping
                * (vx[i][j][k]
                    + light
                        * (alongZ(sxz, i, j, k) + alongY(sxy, i, j, k) + alongX(sxx, i, j, k + 1)));
      }
    }

    private void strain(int i, int j) {
      for (int k = GHOSTS; k < end; k++) {
        float damping = sponges[0][i] * sponges[1][j] * sponges[2][k];
        float l = lambda[i][j][k];
        float m = mu[i][j][k];
        float eyy = alongY(vy, i, j, k);
        float exx = alongX(vx, i, j, k);
        float ezz = i == GHOSTS ? -l * (eyy + exx) / (l + 2 * m) : alongZ(vz, i, j, k);
        float swelling = l * (ezz + eyy + exx);
        szz[i][j][k] = damping * (szz[i][j][k] + swelling + 2 * m * ezz);
        syy[i][j][k] = damping * (syy[i][j][k] + swelling + 2 * m * eyy);
        sxx[i][j][k] = damping * (sxx[i][j][k] + swelling + 2 * m * exx);
        syz[i][j][k] =
            damping * (syz[i][j][k] + m * (alongZ(vy, i + 1, j, k) + alongY(vz, i, j + 1, k)));
        sxz[i][j][k] =
            damping * (sxz[i][j][k] + m * (alongZ(vx, i + 1, j, k) + alongX(vz, i, j, k + 1)));
        sxy[i][j][k] =
            damping * (sxy[i][j][k] + m * (alongY(vx, i, j + 1, k) + alongX(vy, i, j, k + 1)));
      }
    }

    // These give the derivative half a cell before the index.

    private static float alongZ(float[][][] u, int i, int j, int k) {
      return difference(u[i - 2][j][k], u[i - 1][j][k], u[i][j][k], u[i + 1][j][k]);
    }

    private static float alongY(float[][][] u, int i, int j, int k) {
      return difference(u[i][j - 2][k], u[i][j - 1][k], u[i][j][k], u[i][j + 1][k]);
    }

    private static float alongX(float[][][] u, int i, int j, int k) {
      return difference(u[i][j][k - 2], u[i][j][k - 1], u[i][j][k], u[i][j][k + 1]);
    }

    private static float difference(float a, float b, float c, float d) {
      return 9 / 8f * (c - b) + -1 / 24f * (d - a);
    }

    @Override
    public double get(long flat) {
      return row(vz, flat)[(int) (flat % n) + GHOSTS];
    }

    @Override
    public long bytes() {
      return 12L * (end + GHOSTS) * (end + GHOSTS) * (end + GHOSTS) * Float.BYTES;
    }
  }

  @Override
  public Twin twin() {
    return new Plain();
  }

  @Override
  public Shape shape() {
    return Shape.of(n, n, n);
  }

  @Override
  public ScalarType type() {
    return ScalarType.FLOAT;
  }

  @Override
  public List<Variable> fields() {
    return Stream.concat(STATE.stream(), ROCK.stream()).toList();
  }

  @Override
  public double start(Variable field, long flat) {
    int i = (int) (flat / n / n);
    int j = (int) (flat / n % n);
    int k = (int) (flat % n);
    if (ROCK.contains(field)) {
      return ElasticWave.rock(field, n, i, k);
    }
    return ripple == 0 ? 0 : ripple * Math.sin(0.31 * i + 0.17 * j + 0.23 * k);
  }
}
