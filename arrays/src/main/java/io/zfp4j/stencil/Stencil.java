package io.zfp4j.stencil;

import io.zfp4j.stencil.internal.equations.Recipe;
import io.zfp4j.stencil.internal.scheme.Scheme;
import io.zfp4j.stencil.internal.scheme.Spread;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What one time step of a solver does. A stencil is immutable and holds no arrays, and it is
 * serializable if what its lambdas capture is.
 *
 * <pre>{@code
 * Variable u = Variable.named("u");
 * Stencil heat = Stencil.builder()
 *     .variable(u, Halo.constant(1, 0))
 *     .equations("u = u + 0.125 * laplace(u, 2)")
 *     .build();
 * heat.solver().bind(u, array).build().advance(1000);
 * }</pre>
 *
 * <p>A step is its {@linkplain StencilBuilder#equations equations} and {@linkplain
 * StencilBuilder#stage kernels} in order. Each line or kernel sees what earlier ones wrote, and the
 * old values of what it writes itself. Edges are applied before each. Between write-backs all
 * values have the type of the {@linkplain StencilBuilder#arithmetic arithmetic}, whatever type
 * stores them.
 *
 * @serial exclude
 */
@SuppressWarnings("InvalidBlockTag") // Without the tag, JDK 17's javadoc fails on the recipe.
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

  /** What each of many point sources adds. */
  @FunctionalInterface
  public interface Signals extends Serializable {
    /** Returns the amount for one of the points in a step. It must be a pure function. */
    double at(int point, long step);
  }

  /** The values of a fixed boundary. */
  @FunctionalInterface
  public interface BoundaryValues extends Serializable {
    /** Returns a cell's value. It must be a pure function, and must not keep the index. */
    double at(long[] index);
  }

  final Recipe recipe;

  /** Tells the variables' roles, and which are written. Solvers make their own, for their rank. */
  final Scheme scheme;

  /** The receivers between cells, by their variables. */
  final HashMap<Variable, List<Spread>> receivers;

  Stencil(Recipe recipe, Scheme scheme, Map<Variable, List<Spread>> receivers) {
    this.recipe = recipe;
    this.scheme = scheme;
    this.receivers = new HashMap<>(receivers);
  }

  /** Returns a builder without variables or stages. */
  public static StencilBuilder builder() {
    return new StencilBuilder();
  }

  /** Returns a builder of a solver that runs this stencil on arrays. */
  public SolverBuilder solver() {
    return new SolverBuilder(this);
  }
}
