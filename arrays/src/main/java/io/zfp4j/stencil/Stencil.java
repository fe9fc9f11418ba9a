package io.zfp4j.stencil;

import io.zfp4j.stencil.internal.scheme.Scheme;
import java.io.Serializable;

/**
 * What one time step of a solver does. A stencil is immutable and holds no arrays, and it is
 * serializable if what its kernels capture is.
 *
 * <pre>{@code
 * Variable u = Variable.named("u");
 * Stencil heat = Stencil.builder()
 *     .variable(u, Halo.constant(1, 0))
 *     .stage(row -> {
 *       double[] west = row.in(u, -1), centre = row.in(u, 0), east = row.in(u, 1);
 *       double[] out = row.out(u);
 *       for (int x = 0, n = row.length(); x < n; x++) {
 *         out[x] = 0.5 * centre[x] + 0.25 * (west[x] + east[x]);
 *       }
 *     }, u)
 *     .build();
 * heat.solver().bind(u, array).stepsPerWriteBack(16).build().advance(1000);
 * }</pre>
 *
 * <p>A step is its stages in order. A stage sees what earlier stages wrote, and the old values of
 * what it writes itself. Edges are applied before every stage. Between write-backs all values are
 * doubles, whatever type stores them.
 */
public final class Stencil implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Computes a stage, a row at a time. */
  @FunctionalInterface
  public interface Kernel extends Serializable {
    /**
     * Fills the row's outputs. It must be a pure function of the row: it may be called for the same
     * cells more than once, in any order, and from several threads.
     */
    void apply(Row row);
  }

  /** What a point source adds to its cell. */
  @FunctionalInterface
  public interface Signal extends Serializable {
    /** Returns the amount for a step. Like a kernel, it must be a pure function. */
    double at(long step);
  }

  final Scheme scheme;

  Stencil(Scheme scheme) {
    this.scheme = scheme;
  }

  /** Returns a builder without variables or stages. */
  public static StencilBuilder builder() {
    return new StencilBuilder();
  }

  /** Returns a builder of a solver that runs this stencil on arrays. */
  public SolverBuilder solver() {
    return new SolverBuilder(scheme);
  }
}
