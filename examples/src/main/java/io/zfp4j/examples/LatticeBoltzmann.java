package io.zfp4j.examples;

import io.zfp4j.array.CompressedArray2D;
import io.zfp4j.array.Edge;
import io.zfp4j.array.Halo;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.SolverBuilder;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.StencilBuilder;
import io.zfp4j.stencil.Variable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A fluid flows past a cylinder, by the lattice Boltzmann method with nine directions. Each cell
 * holds how much fluid moves in each direction. A step moves that to the next cell, and then
 * relaxes it towards equilibrium. Inside the cylinder it bounces back.
 *
 * <p>Beyond {@code GrayScott}, this shows a mask, and another edge on each side: the fluid comes in
 * on the left and leaves on the right, and the top is joined to the bottom.
 */
public final class LatticeBoltzmann {
  /** The directions. East is along axis 1, and south along axis 0. */
  public static final List<Variable> DIRECTIONS =
      Stream.of("e", "w", "s", "n", "se", "nw", "ne", "sw", "rest").map(Variable::named).toList();

  public static final Variable SOLID = Variable.named("solid");

  /** The speed at which the fluid comes in, in cells a step. */
  public static final double INFLOW = 0.08;

  /** How fast the fluid relaxes. The nearer this is to 2, the lower the viscosity. */
  public static final double OMEGA = 1.7;

  private LatticeBoltzmann() {}

  public static void main(String[] args) {
    int n = 64;
    SolverBuilder builder = stencil().solver().bindMask(SOLID, cylinder(n));
    Map<String, CompressedArray2D> amounts = new HashMap<>();
    for (Variable direction : DIRECTIONS) {
      // 24 bits for each value: the flow is a small change in nearly equal amounts.
      CompressedArray2D amount = CompressedArray2D.builder(n, 2 * n).rate(24).build();
      amount.fill(inflow(direction));
      amounts.put(direction.name(), amount);
      builder.bind(direction, amount);
    }
    Solver solver = builder.build();
    solver.advance(800);

    System.out.printf("The flow comes in with momentum %.3f%n", INFLOW);
    System.out.printf(
        "Beside the cylinder it has momentum %.3f%n", momentum(amounts, n / 4, n / 2));
    System.out.printf(
        "Just behind it, it has momentum %.3f%n", momentum(amounts, n / 2, 5 * n / 8));
    System.out.println(solver.plan());
  }

  private static double momentum(Map<String, CompressedArray2D> amounts, int i, int j) {
    return amounts.entrySet().stream()
        .mapToDouble(amount -> eastward(amount.getKey()) * amount.getValue().get(i, j))
        .sum();
  }

  private static int eastward(String direction) {
    return direction.endsWith("e") ? 1 : direction.endsWith("w") ? -1 : 0;
  }

  /** Returns a direction's amount in the even flow that comes in. */
  public static double inflow(Variable direction) {
    String name = direction.name();
    double weight = name.equals("rest") ? 4.0 / 9 : name.length() == 1 ? 1.0 / 9 : 1.0 / 36;
    double along = eastward(name) * INFLOW;
    return weight * (1 - 1.5 * INFLOW * INFLOW + along * (3 + 4.5 * along));
  }

  /** Returns the solid cells of a channel of n by 2n cells. Off centre, they soon shed eddies. */
  public static boolean[][] cylinder(int n) {
    boolean[][] solid = new boolean[n][2 * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < 2 * n; j++) {
        solid[i][j] = Math.hypot(i - 0.49 * n, j - 0.5 * n) < n / 12.0;
      }
    }
    return solid;
  }

  /** Returns one time step. */
  public static Stencil stencil() {
    StencilBuilder stencil =
        Stencil.builder().variable(SOLID).parameter(Variable.named("omega"), OMEGA);
    for (Variable direction : DIRECTIONS) {
      stencil.variable(
          direction, Halo.periodic(1).with(1, Edge.constant(inflow(direction)), Edge.clamped()));
    }
    return stencil
        .equations(
            """
            // What arrives from the neighbours.
            E = e[0, -1];    W = w[0, 1];    S = s[-1, 0];    N = n[1, 0]
            SE = se[-1, -1]; NW = nw[1, 1];  NE = ne[1, -1];  SW = sw[-1, 1]

            density = rest + E + W + S + N + SE + NW + NE + SW
            ux = (E + SE + NE - W - NW - SW) / density
            uy = (S + SE + SW - N - NW - NE) / density
            base = 1 - 1.5 * (ux * ux + uy * uy)
            def relaxed(f, weight, along) =
                (1 - omega) * f + omega * weight * density * (base + along * (3 + 4.5 * along))

            e = solid ? W : relaxed(E, 1 / 9, ux)
            w = solid ? E : relaxed(W, 1 / 9, -ux)
            s = solid ? N : relaxed(S, 1 / 9, uy)
            n = solid ? S : relaxed(N, 1 / 9, -uy)
            se = solid ? NW : relaxed(SE, 1 / 36, ux + uy)
            nw = solid ? SE : relaxed(NW, 1 / 36, -(ux + uy))
            ne = solid ? SW : relaxed(NE, 1 / 36, ux - uy)
            sw = solid ? NE : relaxed(SW, 1 / 36, -(ux - uy))
            rest = solid ? rest : (1 - omega) * rest + omega * (4 / 9) * density * base
            """)
        .build();
  }
}
