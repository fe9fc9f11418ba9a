package io.zfp4j.examples.compare;

import static io.zfp4j.examples.ConjugateGradients.P;
import static io.zfp4j.examples.ConjugateGradients.R;
import static io.zfp4j.examples.ConjugateGradients.X;

import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.examples.ConjugateGradients;
import io.zfp4j.stencil.Solver;
import java.util.Arrays;
import java.util.stream.IntStream;

/** {@link ConjugateGradients} for any right-hand side, beside its plain twin. */
public final class ConjugateGradientsComparison {
  private ConjugateGradientsComparison() {}

  /**
   * Adds to {@code x} the solution for the right-hand side {@code r}, which becomes the residual.
   * Returns the norm of that after each iteration. With lossy vectors it goes on falling when the
   * true residual no longer does.
   */
  public static double[] solve(
      CompressedArray3D x, CompressedArray3D r, double tolerance, int most) {
    CompressedArray3D p = r.copy();
    Solver turn = ConjugateGradients.turnStencil().solver().bind(P, p).bind(R, r).build();
    Solver move =
        ConjugateGradients.moveStencil().solver().bind(P, p).bind(X, x).bind(R, r).build();
    return ConjugateGradients.iterate(turn, move, r, tolerance, most);
  }

  /** The plain twin, on row-major vectors. */
  public static double[] solve(double[] x, double[] r, Shape shape, double tolerance, int most) {
    double[] p = new double[r.length];
    double[] norms = new double[most];
    double squares = dot(r, r);
    double beta = 0;
    int done = 0;
    for (; squares > tolerance * tolerance && done < most; done++) {
      for (int i = 0; i < p.length; i++) {
        p[i] = r[i] + beta * p[i];
      }
      double[] product = applyMatrix(p, shape);
      double alpha = squares / dot(p, product);
      for (int i = 0; i < p.length; i++) {
        x[i] += alpha * p[i];
        r[i] -= alpha * product[i];
      }
      double before = squares;
      squares = dot(r, r);
      beta = squares / before;
      norms[done] = Math.sqrt(squares);
    }
    return Arrays.copyOf(norms, done);
  }

  /** Returns {@code A p} for a row-major vector. */
  public static double[] applyMatrix(double[] p, Shape shape) {
    double[] product = Arrays.stream(p).map(value -> 6 * value).toArray();
    for (int axis = 2, stride = 1; axis >= 0; stride *= (int) shape.extent(axis--)) {
      for (int i = 0; i < p.length; i++) {
        long index = i / stride % shape.extent(axis);
        product[i] -=
            (index > 0 ? p[i - stride] : 0) + (index < shape.extent(axis) - 1 ? p[i + stride] : 0);
      }
    }
    return product;
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }
}
