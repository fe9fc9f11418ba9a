package io.zfp4j.examples;

import io.zfp4j.ScalarType;
import io.zfp4j.array.ArrayBuilder;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Edge;
import io.zfp4j.array.Halo;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.SolverBuilder;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.StencilBuilder;
import io.zfp4j.stencil.Variable;
import java.util.List;
import java.util.stream.Stream;

/**
 * A small explosion shakes a block of layered rock. The velocities and stresses lie on a staggered
 * grid, and differences are of fourth order. Axis 0 is the depth z, and axes 1 and 2 are y and x.
 * The top is a free surface, and a sponge along the other sides swallows the waves.
 *
 * <p>Beyond {@code AcousticWave}, this shows staggered differences, edges that reflect, profiles,
 * and receivers between cells.
 */
public final class ElasticWave {
  /** The velocities and the stresses. */
  public static final List<Variable> STATE =
      Stream.of("vz", "vy", "vx", "szz", "syy", "sxx", "syz", "sxz", "sxy")
          .map(Variable::named)
          .toList();

  /** Lame's two constants and the inverse of the density, for a time step and a cell size of 1. */
  public static final List<Variable> ROCK =
      Stream.of("lambda", "mu", "lightness").map(Variable::named).toList();

  private static final List<Variable> SPONGES =
      Stream.of("spongeZ", "spongeY", "spongeX").map(Variable::named).toList();
  private static final int SPONGE_CELLS = 12;

  private ElasticWave() {}

  public static void main(String[] args) {
    int n = 48;
    Variable vz = Variable.named("vz");
    // Two receivers straight above the source, as {z}, {y} and {x}.
    double[][] places = {{6.5, 2.5}, {n / 2.0, n / 2.0}, {n / 2.0, n / 2.0}};
    SolverBuilder builder = stencil(n).receivers(vz, places).build().solver();
    // 16 bits for each value, half of a float. A new array holds zeros: the rock is at rest.
    ArrayBuilder<CompressedArray3D> arrays =
        CompressedArray3D.builder(n, n, n).scalarType(ScalarType.FLOAT).rate(16);
    STATE.forEach(field -> builder.bind(field, arrays.build()));
    for (Variable property : ROCK) {
      CompressedArray3D values = arrays.build();
      values.setAll((i, j, k) -> rock(property, n, i, k));
      builder.bind(property, values);
    }
    Solver solver = bindSponges(builder, n).build();
    solver.advance(80);

    double[][] traces = solver.traces(vz);
    for (int receiver = 0; receiver < traces.length; receiver++) {
      int first = 0;
      while (Math.abs(traces[receiver][first]) < 1e-5) {
        first++;
      }
      System.out.printf(
          "The ground at depth %.1f starts to move at step %d%n", places[0][receiver], first);
    }
    System.out.println(solver.plan());
  }

  /** Returns a property of the rock, which is stiffer and denser below a tilted layer. */
  public static double rock(Variable property, int n, int i, int k) {
    boolean deep = i > 0.45 * n + 0.1 * k;
    double density = deep ? 1.25 : 1;
    double velocity = deep ? 0.45 : 0.3 + 0.05 * i / n;
    // Shear waves are slower by the root of 3, so both of Lame's constants are the same.
    return property.name().equals("lightness") ? 1 / density : density * velocity * velocity / 3;
  }

  /** Returns the factor that damps each step along an axis. It is 1 away from the sides. */
  public static double[] sponge(int n, int axis) {
    double[] factors = new double[n];
    for (int at = 0; at < n; at++) {
      int fromSide = axis == 0 ? n - 1 - at : Math.min(at, n - 1 - at);
      factors[at] = Math.exp(-Math.pow(0.025 * Math.max(0, SPONGE_CELLS - fromSide), 2));
    }
    return factors;
  }

  /** A profile varies along one axis only, so it needs no array. */
  public static SolverBuilder bindSponges(SolverBuilder builder, int n) {
    for (int axis = 0; axis < 3; axis++) {
      builder.bindProfile(SPONGES.get(axis), axis, sponge(n, axis));
    }
    return builder;
  }

  /** Returns one time step in a cube of side n. */
  public static StencilBuilder stencil(int n) {
    StencilBuilder stencil = Stencil.builder().arithmetic(ScalarType.FLOAT);
    for (Variable field : STATE) {
      stencil.variable(field, Halo.constant(2, 0).with(0, aboveSurface(field), Edge.constant(0)));
    }
    ROCK.forEach(stencil::variable);
    SPONGES.forEach(stencil::variable);
    for (Variable normalStress : STATE.subList(3, 6)) {
      stencil.source(normalStress, ElasticWave::pulse, n / 3, n / 2, n / 2);
    }
    return stencil.equations(
        """
        def damped(value) = spongeZ * spongeY * spongeX * value
        vz = damped(vz + lightness * (dplus(szz, 0, 4) + dminus(syz, 1, 4) + dminus(sxz, 2, 4)))
        vy = damped(vy + lightness * (dminus(syz, 0, 4) + dplus(syy, 1, 4) + dminus(sxy, 2, 4)))
        vx = damped(vx + lightness * (dminus(sxz, 0, 4) + dminus(sxy, 1, 4) + dplus(sxx, 2, 4)))

        eyy = dminus(vy, 1, 4)
        exx = dminus(vx, 2, 4)
        // At the surface, the rock stretches just so far that szz stays 0.
        ezz = i == 0 ? -lambda * (eyy + exx) / (lambda + 2 * mu) : dminus(vz, 0, 4)
        swelling = lambda * (ezz + eyy + exx)
        szz = damped(szz + swelling + 2 * mu * ezz)
        syy = damped(syy + swelling + 2 * mu * eyy)
        sxx = damped(sxx + swelling + 2 * mu * exx)
        syz = damped(syz + mu * (dplus(vy, 0, 4) + dplus(vz, 1, 4)))
        sxz = damped(sxz + mu * (dplus(vx, 0, 4) + dplus(vz, 2, 4)))
        sxy = damped(sxy + mu * (dplus(vx, 1, 4) + dplus(vy, 2, 4)))
        """);
  }

  /**
   * Above the surface lies a mirror image, in which the stresses change sign. The surface goes
   * through the first cells, but vz, syz and sxz lie half a cell deeper.
   */
  private static Edge aboveSurface(Variable field) {
    return switch (field.name()) {
      case "vz" -> Edge.mirrored();
      case "syz", "sxz" -> Edge.negated();
      case "szz" -> Edge.negatedAtNode();
      default -> Edge.mirroredAtNode();
    };
  }

  /** Returns the explosion: a push and a pull around step 24. */
  public static double pulse(long step) {
    double phase = (double) (step - 24) / 8;
    return -phase * Math.exp(-phase * phase);
  }
}
