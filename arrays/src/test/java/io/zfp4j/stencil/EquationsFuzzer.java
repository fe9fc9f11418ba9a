package io.zfp4j.stencil;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.Edge;
import io.zfp4j.array.Halo;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** A Jazzer target that reads its input as equations. What is not refused must take a step. */
public final class EquationsFuzzer {
  private static final Variable U = Variable.named("u");
  private static final Variable V = Variable.named("v");
  private static final Variable TOTAL = Variable.named("total");
  private static final List<Shape> SHAPES = List.of(Shape.of(5), Shape.of(2, 3), Shape.of(2, 1, 3));

  private EquationsFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    for (Shape shape : SHAPES) {
      Solver solver;
      try {
        solver = solver(input, shape);
      } catch (IllegalArgumentException | IllegalStateException refused) {
        continue;
      }
      solver.measure(TOTAL);
      solver.advance(1);
    }
  }

  /** No edge is periodic, because then each line would widen the margin that is computed. */
  private static Solver solver(byte[] input, Shape shape) {
    return Stencil.builder()
        .variable(U, Halo.of(8, Edge.negatedAtNode()))
        .variable(V, Halo.constant(1, 2))
        .scratch(Variable.named("s"), Halo.clamped(2))
        .parameter(Variable.named("dt"), 0.5)
        .sum(TOTAL)
        .arithmetic(input.length % 2 == 0 ? ScalarType.DOUBLE : ScalarType.FLOAT)
        .equations("s = v; total = u")
        .equations(new String(input, StandardCharsets.UTF_8))
        .build()
        .solver()
        .bind(U, new double[(int) shape.size()], shape)
        .bind(V, new float[(int) shape.size()], shape)
        .stepsPerWriteBack(1)
        .build();
  }
}
