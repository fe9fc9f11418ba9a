package io.zfp4j.examples;

import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Planes;

/**
 * Gauss-Seidel relaxation in place: the steady temperature in a cube with one hot face. Read this
 * example first.
 *
 * <p>{@link #relaxPlane} is ordinary code for a {@code double[][][]}. {@link Planes} lets it run on
 * a compressed array, of which only the planes near the loop are decoded.
 */
public final class GaussSeidel {
  private GaussSeidel() {}

  public static void main(String[] args) {
    int n = 25;
    // The rate is the number of bits for each value: 16 takes a quarter of the memory of doubles.
    CompressedArray3D u = CompressedArray3D.builder(n, n, n).rate(16).build();
    u.slice(0, 0).fill(1);

    for (int iteration = 0; iteration < 500; iteration++) {
      relax(u);
    }

    // Six such cubes, each hot on another face, would add up to 1 everywhere.
    System.out.printf(
        "At the centre it is %.4f, which should be 1/6%n", u.get(n / 2, n / 2, n / 2));
  }

  /** Replaces each inner cell of a plane by the mean of its six neighbours. */
  static void relaxPlane(double[][][] u, int i) {
    for (int j = 1; j < u[i].length - 1; j++) {
      for (int k = 1; k < u[i][j].length - 1; k++) {
        u[i][j][k] =
            (u[i - 1][j][k]
                    + u[i + 1][j][k]
                    + u[i][j - 1][k]
                    + u[i][j + 1][k]
                    + u[i][j][k - 1]
                    + u[i][j][k + 1])
                / 6;
      }
    }
  }

  /** One iteration on a plain array. */
  public static void relax(double[][][] u) {
    for (int i = 1; i < u.length - 1; i++) {
      relaxPlane(u, i);
    }
  }

  /** The same on a compressed array. Returns the memory that its planes took. */
  public static long relax(CompressedArray3D array) {
    try (Planes<double[][][]> planes = Planes.updating(array, double[][][].class)) {
      double[][][] u = planes.array();
      for (int i = 1; i < u.length - 1; i++) {
        planes.hold(i - 1, i + 2);
        relaxPlane(u, i);
      }
      return planes.bytes();
    }
  }
}
