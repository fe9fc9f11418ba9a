package io.zfp4j.stencil.internal.equations;

import static java.util.Objects.requireNonNull;

import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Gathers the lines of one text into as few stages as keep their meaning.
 *
 * <p>A stage computes all of its lines for one row before it goes on to the next. So a line can use
 * an earlier line's result at the same cell, but not at a neighbour, which may not be there yet.
 * Such a line starts a new stage. So does one that needs a value after its sources, bounds or fixed
 * faces, because those apply at the end of a stage.
 */
final class Lowering {
  private final Terms terms;
  private final IntPredicate hasAfterEffects;
  private final Scheme declared;

  Lowering(Terms terms, IntPredicate hasAfterEffects, Scheme declared) {
    this.terms = terms;
    this.hasAfterEffects = hasAfterEffects;
    this.declared = declared;
  }

  List<Term> reads(Parser.Assignment line) {
    return Arrays.stream(terms.neededBy(List.of(line.term())))
        .mapToObj(terms::get)
        .filter(term -> term.operator() == Operator.READ)
        .toList();
  }

  List<Scheme.Stage> stages(List<Parser.Assignment> lines) {
    List<List<Parser.Assignment>> groups = new ArrayList<>();
    Map<Integer, Integer> lastReadingGroup = new HashMap<>();
    Set<Integer> written = new HashSet<>();
    for (Parser.Assignment line : lines) {
      List<Term> reads = reads(line);
      boolean needsNewStage =
          groups.isEmpty()
              || (written.contains(line.variable()) && hasAfterEffects.test(line.variable()))
              || reads.stream()
                  .anyMatch(
                      read ->
                          written.contains(read.number())
                              && (read.reach() > 0 || hasAfterEffects.test(read.number())));
      if (needsNewStage) {
        groups.add(new ArrayList<>());
        written.clear();
      }
      groups.get(groups.size() - 1).add(line);
      written.add(line.variable());
      reads.forEach(read -> lastReadingGroup.put(read.number(), groups.size() - 1));
    }
    return IntStream.range(0, groups.size())
        .mapToObj(
            group ->
                stage(
                    groups.get(group),
                    variable ->
                        variable < declared.size()
                            || lastReadingGroup.getOrDefault(variable, -1) > group))
        .toList();
  }

  /** Joins lines into one set of terms, whose reads are all of the values before the stage. */
  private Scheme.Stage stage(List<Parser.Assignment> lines, IntPredicate outlivesStage) {
    Terms joined = new Terms();
    Map<Integer, Integer> results = new LinkedHashMap<>();
    for (Parser.Assignment line : lines) {
      Map<Integer, Integer> renumbered = new HashMap<>();
      for (int number : terms.neededBy(List.of(line.term()))) {
        Term term = terms.get(number);
        Integer earlier = term.operator() == Operator.READ ? results.get(term.number()) : null;
        renumbered.put(
            number,
            earlier != null
                ? earlier
                : joined.add(
                    term.withArguments(argument -> requireNonNull(renumbered.get(argument)))));
      }
      results.put(line.variable(), requireNonNull(renumbered.get(line.term())));
    }
    results.keySet().removeIf(variable -> !outlivesStage.test(variable));
    List<Integer> writes = List.copyOf(results.keySet());

    // A line such as "before = p" computes nothing: the two names then share their rows.
    Map<Integer, Integer> renames = new HashMap<>();
    results.forEach(
        (variable, number) -> {
          Term term = joined.get(number);
          if (term.operator() == Operator.READ
              && term.reach() == 0
              && !hasAfterEffects.test(variable)) {
            renames.put(variable, term.number());
          }
        });
    results.keySet().removeAll(renames.keySet());

    ProgramBuilder builder = ProgramBuilder.of(joined, results, declared::reach);
    Map<Integer, Integer> reaches = new HashMap<>();
    renames.values().forEach(variable -> reaches.put(variable, 0));
    Arrays.stream(joined.neededBy(results.values()))
        .mapToObj(joined::get)
        .filter(term -> term.operator() == Operator.READ)
        .forEach(read -> reaches.merge(read.number(), read.reach(), Math::max));
    return new Scheme.Stage(builder.program(), writes, reaches, renames, builder.stillNeeded());
  }
}
