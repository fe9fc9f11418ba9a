package io.zfp4j.examples.compare;

import static io.zfp4j.examples.AcousticWave.MODEL;
import static io.zfp4j.examples.AcousticWave.PRESSURE;
import static io.zfp4j.examples.AcousticWave.PREVIOUS;
import static io.zfp4j.examples.AcousticWave.ricker;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.examples.AcousticWave;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;

/**
 * {@link AcousticWave} beside its plain twin.
 *
 * @param ripple the height of the waves that fill the cube at the start
 */
public record AcousticWaveComparison(int n, double ripple) implements Example {
  private static final int REACH = 4;

  // The weights of the second derivative, by distance. The centre's is for all three axes.
  private static final float W0 = -3 * 205 / 72f;
  private static final float W1 = 8 / 5f;
  private static final float W2 = -1 / 5f;
  private static final float W3 = 8 / 315f;
  private static final float W4 = -1 / 560f;

  @Override
  public Stencil stencil() {
    return AcousticWave.stencil(n);
  }

  /** The plain twin, whose arrays have ghost cells that stay 0. It computes in floats. */
  final class Plain implements Twin {
    private final int side = n + 2 * REACH;
    private final float[][][] model = new float[side][side][side];
    private float[][][] now = new float[side][side][side];
    private float[][][] before = new float[side][side][side];
    private long step;

    Plain() {
      for (long flat = 0; flat < shape().size(); flat++) {
        int k = (int) (flat % n) + REACH;
        row(model, flat)[k] = (float) start(MODEL, flat);
        row(now, flat)[k] = (float) start(PRESSURE, flat);
        row(before, flat)[k] = row(now, flat)[k];
      }
    }

    private float[] row(float[][][] field, long flat) {
      return field[(int) (flat / n / n) + REACH][(int) (flat / n % n) + REACH];
    }

    @Override
    public void step(int threads) {
      propagate(threads);
      add(n / 4, n / 2, n / 2, ricker(step++));
    }

    void propagate(int threads) {
      float[][][] p = now;
      float[][][] q = before;
      Example.loop(REACH, n + REACH, threads, i -> stepPlane(i, p, q));
      now = q;
      before = p;
    }

    /** Overwrites the older level with the new one. */
    private void stepPlane(int i, float[][][] p, float[][][] q) {
      for (int j = REACH; j < n + REACH; j++) {
        for (int k = REACH; k < n + REACH; k++) {
          float sum =
              W0 * p[i][j][k]
                  + W1 * ring(p, i, j, k, 1)
                  + W2 * ring(p, i, j, k, 2)
                  + W3 * ring(p, i, j, k, 3)
                  + W4 * ring(p, i, j, k, 4);
          q[i][j][k] = 2 * p[i][j][k] - q[i][j][k] + model[i][j][k] * sum;
        }
      }
    }

    private static float ring(float[][][] p, int i, int j, int k, int d) {
      return p[i - d][j][k]
          + p[i + d][j][k]
          + p[i][j - d][k]
          + p[i][j + d][k]
          + p[i][j][k - d]
          + p[i][j][k + d];
    }

    void setModel(ToDoubleBiFunction<Integer, Integer> byDepthAndLastIndex) {
      for (int i = 0; i < n; i++) {
        for (int k = 0; k < n; k++) {
          model[i + REACH][REACH][k + REACH] = (float) byDepthAndLastIndex.applyAsDouble(i, k);
        }
        for (int j = 1; j < n; j++) {
          System.arraycopy(model[i + REACH][REACH], 0, model[i + REACH][j + REACH], 0, side);
        }
      }
    }

    void silence() {
      Stream.of(now, before)
          .flatMap(Stream::of)
          .flatMap(Stream::of)
          .forEach(row -> Arrays.fill(row, 0));
    }

    /** Returns the pressure in row-major order. */
    float[] snapshot() {
      float[] copy = new float[n * n * n];
      for (int flat = 0; flat < copy.length; flat += n) {
        System.arraycopy(row(now, flat), REACH, copy, flat, n);
      }
      return copy;
    }

    /** Adds the product of the pressure and a snapshot to an image. */
    void correlate(float[] snapshot, float[] image, int threads) {
      Example.loop(
          0,
          n,
          threads,
          i -> {
            for (int flat = i * n * n; flat < (i + 1) * n * n; flat += n) {
              float[] row = row(now, flat);
              for (int k = 0; k < n; k++) {
                image[flat + k] += snapshot[flat + k] * row[k + REACH];
              }
            }
          });
    }

    void add(int i, int j, int k, double amount) {
      now[i + REACH][j + REACH][k + REACH] += (float) amount;
    }

    @Override
    public double get(long flat) {
      return row(now, flat)[(int) (flat % n) + REACH];
    }

    @Override
    public long bytes() {
      return 3L * side * side * side * Float.BYTES;
    }
  }

  @Override
  public Plain twin() {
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
    return List.of(PRESSURE, PREVIOUS, MODEL);
  }

  @Override
  public double start(Variable field, long flat) {
    long i = flat / n / n;
    long j = flat / n % n;
    long k = flat % n;
    if (!field.equals(MODEL)) {
      return ripple == 0
          ? 0
          : ripple * Math.sin(0.31 * i + 0.17 * j) * Math.cos(0.23 * k - 0.11 * j);
    }
    return AcousticWave.model(n, (int) i, (int) k);
  }
}
