package io.zfp4j.examples;

import io.zfp4j.Box;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Interpolator;
import io.zfp4j.array.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/**
 * Particles are carried by a vortex, and then deposited on a grid. The velocity and the density are
 * compressed. The particles are not, because neighbours in their list have nothing in common.
 *
 * <p>A look-up at a single scattered point must decode its own blocks. So all particles are looked
 * up in one call of an {@link Interpolator}, and deposited in one of {@link Points}.
 */
public final class Particles {
  /** Gives a field's values at many points, which are {@code points[axis][particle]}. */
  public interface Sampler {
    void at(double[][] points, double[] into);
  }

  /** Adds amounts to the cells with some flat indices. */
  interface Accumulator {
    void add(long[] cells, double[] amounts);
  }

  private Particles() {}

  public static void main(String[] args) {
    int n = 64;
    int steps = 25;
    List<Sampler> velocity = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      CompressedArray3D component = CompressedArray3D.builder(n, n, n).rate(12).build();
      component.setAll(vortex(n, axis));
      velocity.add(Interpolator.linear(component, 0)::at); // Many points at once need no cache.
    }
    double[][] points = cloud(n, 50_000);

    for (int step = 0; step < steps; step++) {
      advect(points, velocity, Math.PI / 2 / steps);
    }
    CompressedArray3D density = CompressedArray3D.builder(n, n, n).rate(16).build();
    deposit(points, n, (cells, amounts) -> Points.add(density, cells, amounts));

    double upperHalf = density.view(Box.of(n, n, n / 2).at(0, 0, n / 2)).sum();
    System.out.printf(
        "The cloud began around [32, 48, 32]. After a quarter turn it is around [%.0f, %.0f,"
            + " %.0f]%n",
        mean(points[0]), mean(points[1]), mean(points[2]));
    System.out.printf(
        "The grid holds %.0f particles, and its upper half %.0f%n", density.sum(), upperHalf);
  }

  /** Returns one component of a rotation about axis 0, of one radian in unit time. */
  public static CompressedArray3D.Generator vortex(int n, int axis) {
    return (i, j, k) -> axis == 0 ? 0 : axis == 1 ? n / 2.0 - k : j - n / 2.0;
  }

  /** Returns particles in a small cube beside the vortex's centre. */
  static double[][] cloud(int n, int count) {
    SplittableRandom random = new SplittableRandom(1);
    return DoubleStream.of(0.5, 0.75, 0.5)
        .mapToObj(centre -> random.doubles(count, (centre - 0.1) * n, (centre + 0.1) * n).toArray())
        .toArray(double[][]::new);
  }

  /** Moves the particles by the midpoint rule. */
  static void advect(double[][] points, List<Sampler> velocity, double dt) {
    double[][] midpoints = new double[3][points[0].length];
    move(points, points, velocity, dt / 2, midpoints);
    move(points, midpoints, velocity, dt, points);
  }

  private static void move(
      double[][] from, double[][] at, List<Sampler> velocity, double dt, double[][] to) {
    double[] speeds = new double[from[0].length];
    for (int axis = 0; axis < 3; axis++) {
      velocity.get(axis).at(at, speeds);
      for (int p = 0; p < speeds.length; p++) {
        to[axis][p] = from[axis][p] + dt * speeds[p];
      }
    }
  }

  /** Adds 1 to the cell that is nearest to each particle. */
  static void deposit(double[][] points, int n, Accumulator density) {
    long[] cells = new long[points[0].length];
    Arrays.setAll(
        cells,
        p ->
            (Math.round(points[0][p]) * n + Math.round(points[1][p])) * n
                + Math.round(points[2][p]));
    density.add(cells, DoubleStream.generate(() -> 1).limit(cells.length).toArray());
  }

  /** Returns the sampler of a plain array, which the compressed run has an interpolator for. */
  public static Sampler trilinear(double[][][] field) {
    return (points, into) -> {
      for (int p = 0; p < points[0].length; p++) {
        int i = (int) points[0][p];
        double low = inPlane(field[i], points[1][p], points[2][p]);
        double high = inPlane(field[i + 1], points[1][p], points[2][p]);
        into[p] = low + (points[0][p] - i) * (high - low);
      }
    };
  }

  private static double inPlane(double[][] plane, double y, double z) {
    int j = (int) y;
    int k = (int) z;
    double low = plane[j][k] + (z - k) * (plane[j][k + 1] - plane[j][k]);
    double high = plane[j + 1][k] + (z - k) * (plane[j + 1][k + 1] - plane[j + 1][k]);
    return low + (y - j) * (high - low);
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }
}
