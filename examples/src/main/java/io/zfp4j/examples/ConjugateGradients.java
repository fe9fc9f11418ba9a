package io.zfp4j.examples;

import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Halo;
import io.zfp4j.stencil.Row;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import java.util.Arrays;

/**
 * Conjugate gradients solve Poisson's equation {@code A x = b} in a cube, with no stored matrix.
 * Here x is the steady temperature of an evenly heated unit cube whose faces are held at 0.
 *
 * <p>Beyond {@code Heat}, this shows parameters, which change between steps, and sums over all
 * cells. An iteration is two passes, which compress each of the three vectors once: {@code A p} is
 * cheaper to compute twice than to store.
 */
public final class ConjugateGradients {
  /** The solution so far. */
  public static final Variable X = Variable.named("x");

  /** The residual, {@code b - A x}. */
  public static final Variable R = Variable.named("r");

  /** The direction in which x moves next. */
  public static final Variable P = Variable.named("p");

  private static final Variable FACTOR = Variable.named("alpha or beta");
  private static final Variable DOT = Variable.named("dot product");

  private ConjugateGradients() {}

  public static void main(String[] args) {
    int n = 31;
    // 32 bits for each value, half of a double. A new array holds zeros, so the residual is b.
    CompressedArray3D x = CompressedArray3D.builder(n, n, n).rate(32).build();
    CompressedArray3D r = x.copy();
    r.fill(rightHandSide(n));
    CompressedArray3D p = r.copy();

    Solver turn = turnStencil().solver().bind(P, p).bind(R, r).build();
    Solver move = moveStencil().solver().bind(P, p).bind(X, x).bind(R, r).build();
    double[] norms = iterate(turn, move, r, 1e-6, 200);

    System.out.printf("After %d iterations the residual is %.1e%n", norms.length, r.norm2());
    System.out.printf("The temperature at the centre is %.5f%n", x.get(n / 2, n / 2, n / 2));
    System.out.println(move.plan());
  }

  /** Returns b for every cell of a cube of side n: a heating of 1, times the squared cell size. */
  public static double rightHandSide(int n) {
    return 1.0 / (n + 1) / (n + 1);
  }

  /**
   * Iterates until the norm of the residual {@code r} is within the tolerance, or {@code most}
   * times. Returns that norm after each iteration. Compression rounds x, so the norm goes on
   * falling when that of the true {@code b - A x} no longer does.
   */
  public static double[] iterate(
      Solver turn, Solver move, CompressedArray3D r, double tolerance, int most) {
    double squares = r.dot(r);
    while (squares > tolerance * tolerance && move.step() < most) {
      turn.advance(1);
      move.set(FACTOR, squares / turn.value(DOT));
      move.advance(1);
      turn.set(FACTOR, move.value(DOT) / squares);
      squares = move.value(DOT);
    }
    return Arrays.stream(move.history(DOT)).map(Math::sqrt).toArray();
  }

  /** {@code p = r + beta p}, then {@code p . A p}. */
  public static Stencil turnStencil() {
    return Stencil.builder()
        .variable(P, Halo.constant(1, 0))
        .variable(R)
        .parameter(FACTOR, 0)
        .sum(DOT)
        .stage(
            row -> {
              double beta = row.parameter(FACTOR);
              double[] r = row.in(R);
              double[] p = row.out(P);
              for (int k = 0, n = row.length(); k < n; k++) {
                p[k] = r[k] + beta * p[k];
              }
            },
            P)
        .stage(
            row -> {
              double[] p = row.in(P);
              double[] terms = applyMatrix(row, row.out(DOT));
              for (int k = 0, n = row.length(); k < n; k++) {
                terms[k] *= p[k];
              }
            },
            DOT)
        .build();
  }

  /** {@code x += alpha p} and {@code r -= alpha A p}, then {@code r . r}. */
  public static Stencil moveStencil() {
    return Stencil.builder()
        .variable(P, Halo.constant(1, 0))
        .variable(X)
        .variable(R)
        .parameter(FACTOR, 0)
        .sum(DOT)
        .stage(
            row -> {
              double alpha = row.parameter(FACTOR);
              double[] p = row.in(P);
              double[] x = row.out(X);
              double[] r = row.out(R);
              double[] terms = applyMatrix(row, row.out(DOT));
              for (int k = 0, n = row.length(); k < n; k++) {
                x[k] += alpha * p[k];
                r[k] -= alpha * terms[k];
                terms[k] = r[k] * r[k];
              }
            },
            X,
            R,
            DOT)
        .build();
  }

  private static double[] applyMatrix(Row row, double[] into) {
    double[] centre = row.in(P);
    double[] down = row.in(P, -1, 0, 0);
    double[] up = row.in(P, 1, 0, 0);
    double[] north = row.in(P, 0, -1, 0);
    double[] south = row.in(P, 0, 1, 0);
    double[] west = row.in(P, 0, 0, -1);
    double[] east = row.in(P, 0, 0, 1);
    int n = row.length();
    for (int k = 0; k < n; k++) {
      into[k] = down[k] + up[k] + north[k] + south[k];
    }
    for (int k = 0; k < n; k++) {
      into[k] = 6 * centre[k] - (into[k] + west[k] + east[k]);
    }
    return into;
  }
}
