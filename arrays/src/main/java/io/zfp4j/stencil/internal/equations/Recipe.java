package io.zfp4j.stencil.internal.equations;

import io.zfp4j.Shape;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a user has declared. It becomes a scheme only for a rank, which {@code laplace} and the
 * axes' numbers depend on.
 *
 * @param declared a scheme with all but the stages
 */
public record Recipe(Scheme declared, List<Part> parts) implements Serializable {
  /** Some stages of a step. */
  public sealed interface Part extends Serializable {}

  /** Equations. */
  public record Text(String text) implements Part {}

  /** A stage that may read any variable as far as its halo reaches. */
  public record Opaque(Scheme.Computation computation, List<String> writes) implements Part {}

  /**
   * Returns the default steps for each write-back. Row kernels alone have had 1 in every release.
   */
  public int usualSteps(Shape shape) {
    return parts.stream().anyMatch(Text.class::isInstance)
        ? scheme(shape.rank(), false).suggestedSteps(shape)
        : 1;
  }

  /** Finds the mistakes that do not depend on the arrays. The result is not for running. */
  public Scheme check() {
    return scheme(Scope.ANY_RANK, false);
  }

  /**
   * Returns the scheme for arrays of a rank.
   *
   * @param measuring whether to leave out all that would change a field
   */
  public Scheme scheme(int rank, boolean measuring) {
    List<Scheme.Declaration> variables = new ArrayList<>(declared.declarations());
    List<Scheme.Stage> stages = new ArrayList<>();
    Set<Integer> written = new HashSet<>();
    // For each variable, from how many cells away its value depends on the step's first values.
    Map<Integer, Integer> travel = new HashMap<>();
    for (Part part : parts) {
      if (part instanceof Opaque opaque) {
        Scheme.Stage stage = stage(opaque);
        int farthest =
            stage.reaches().entrySet().stream()
                .mapToInt(read -> read.getValue() + travel.getOrDefault(read.getKey(), 0))
                .max()
                .orElse(0);
        stage.writes().forEach(variable -> travel.put(variable, farthest));
        written.addAll(stage.writes());
        stages.add(stage);
        continue;
      }
      Scope scope = new Scope(variables, declared.size(), written, rank);
      List<Parser.Assignment> lines =
          new Parser(((Text) part).text(), scope, declared.floats()).parse();
      lines.removeIf(
          line -> measuring && variables.get(line.variable()).role() == Scheme.Role.FIELD);
      Lowering lowering = new Lowering(scope.terms, this::hasAfterEffects, declared);
      for (Parser.Assignment line : lines) {
        travel.put(
            line.variable(),
            lowering.reads(line).stream()
                .mapToInt(read -> read.reach() + travel.getOrDefault(read.number(), 0))
                .max()
                .orElse(0));
      }
      stages.addAll(lowering.stages(lines));
    }

    int farthest = travel.values().stream().mapToInt(cells -> cells).max().orElse(0);
    return new Scheme(
        List.copyOf(variables),
        List.copyOf(stages),
        measuring ? List.of() : declared.sources(),
        measuring ? List.of() : declared.receivers(),
        declared.floats(),
        measuring,
        Math.max(1, farthest));
  }

  private Scheme.Stage stage(Opaque opaque) {
    List<Integer> writes =
        opaque.writes.stream()
            .map(
                name ->
                    declared.numberOf(
                        name,
                        role -> role != Scheme.Role.PARAMETER,
                        "something that a stage can write"))
            .distinct()
            .toList();
    Map<Integer, Integer> reaches = new HashMap<>();
    Arrays.stream(declared.numbers(Scheme.Role::hasCells))
        .forEach(variable -> reaches.put(variable, declared.reach(variable)));
    return new Scheme.Stage(opaque.computation, writes, reaches, Map.of(), Map.of());
  }

  /** Returns whether the engine does more with a variable's new row than to store it. */
  private boolean hasAfterEffects(int variable) {
    return variable < declared.size()
        && (declared.role(variable).isReduction()
            || declared.declaration(variable).isConstrained()
            || declared.sources().stream()
                .anyMatch(source -> source.cell().variable().equals(declared.name(variable))));
  }
}
