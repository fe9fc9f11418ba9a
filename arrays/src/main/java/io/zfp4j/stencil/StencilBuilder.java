package io.zfp4j.stencil;

import static java.util.Objects.requireNonNull;

import io.zfp4j.array.Halo;
import io.zfp4j.array.internal.spi.Accessor;
import io.zfp4j.stencil.internal.run.RowCursor;
import io.zfp4j.stencil.internal.scheme.Scheme;
import io.zfp4j.stencil.internal.scheme.Scheme.Role;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Declares a {@link Stencil}. Stages run in the order in which they are given; all else may come in
 * any order. Declaring a name twice is an {@link IllegalArgumentException}. Not thread-safe.
 */
public final class StencilBuilder {
  private static final Halo NO_HALO = Halo.clamped(0);

  private final List<Scheme.Declaration> declarations = new ArrayList<>();

  /** Variables may be declared after their stages, so these wait for their numbers. */
  private final List<Function<Scheme, Scheme.Stage>> stages = new ArrayList<>();

  private final List<Scheme.Source> sources = new ArrayList<>();
  private final Set<Scheme.Cell> receivers = new LinkedHashSet<>();

  private final Map<Variable, UnaryOperator<Scheme.Declaration>> bounds = new LinkedHashMap<>();

  StencilBuilder() {}

  /**
   * Declares a field, which a solver binds to an array. The halo says how far it is read, and what
   * lies beyond the edges.
   */
  public StencilBuilder variable(Variable field, Halo halo) {
    return declare(field, Role.FIELD, halo, 0);
  }

  /** Declares a field that is read only at the cell itself. */
  public StencilBuilder variable(Variable field) {
    return variable(field, NO_HALO);
  }

  /**
   * Declares a value for each cell that lives only inside a step, such as a flux or a Runge-Kutta
   * stage. It needs no array and is never compressed. A stage must write it before one reads it.
   */
  public StencilBuilder scratch(Variable scratch, Halo halo) {
    return declare(scratch, Role.SCRATCH, halo, 0);
  }

  /** Declares a scratch value that is read only at the cell itself. */
  public StencilBuilder scratch(Variable scratch) {
    return scratch(scratch, NO_HALO);
  }

  /**
   * Keeps a field or a scratch value within bounds, whenever a stage reads it. A value outside is
   * moved to the nearer bound when it is loaded, and after each stage or source that writes it. Use
   * this for a density or an energy, which compression could make negative beside large values. The
   * array itself still holds what the write-back made of them, and edges are not bounded.
   *
   * @param least may be negative infinity
   * @param most may be infinity
   */
  public StencilBuilder bounds(Variable variable, double least, double most) {
    if (!(least <= most)) {
      throw new IllegalArgumentException(
          "the bounds of " + variable + " must be in order, not " + least + " and " + most);
    }
    bounds.put(
        requireNonNull(variable, "variable"), declaration -> declaration.within(least, most));
    return this;
  }

  /**
   * Declares a number that {@linkplain Row#parameter kernels read}, and that can be {@linkplain
   * Solver#set set} between calls to {@code advance}, such as a time step.
   */
  public StencilBuilder parameter(Variable parameter, double initial) {
    return declare(parameter, Role.PARAMETER, NO_HALO, initial);
  }

  /**
   * Declares a sum. A stage writes a term for each cell, as it writes a field, and the solver
   * {@linkplain Solver#history records} each step's total. Each cell counts once, and the total is
   * the exact sum, rounded once.
   */
  public StencilBuilder sum(Variable sum) {
    return declare(sum, Role.SUM, NO_HALO, 0);
  }

  /** As {@link #sum}, for the least term; NaN if any is NaN. */
  public StencilBuilder min(Variable min) {
    return declare(min, Role.MIN, NO_HALO, Double.POSITIVE_INFINITY);
  }

  /** As {@link #sum}, for the greatest term; NaN if any is NaN. */
  public StencilBuilder max(Variable max) {
    return declare(max, Role.MAX, NO_HALO, Double.NEGATIVE_INFINITY);
  }

  private StencilBuilder declare(Variable variable, Role role, Halo halo, double initial) {
    requireNonNull(variable, "variable");
    if (declarations.stream().anyMatch(other -> other.name().equals(variable.name()))) {
      throw new IllegalArgumentException("the variable " + variable + " is declared twice");
    }
    declarations.add(
        new Scheme.Declaration(
            variable.name(),
            role,
            Accessor.get().edges(halo),
            initial,
            Double.NEGATIVE_INFINITY,
            Double.POSITIVE_INFINITY));
    return this;
  }

  /**
   * Adds a stage, with the fields, scratch values and reductions that it writes. A stage that
   * writes no field and no scratch value is called once for each cell and step.
   */
  public StencilBuilder stage(Stencil.Kernel kernel, Variable... writes) {
    requireNonNull(kernel, "kernel");
    RowCursor.RowComputation computation = cursor -> kernel.apply(new Row(cursor));
    List<Variable> written = List.of(writes);
    stages.add(
        declared ->
            new Scheme.Stage(
                computation,
                written.stream()
                    .map(variable -> writable(declared, variable))
                    .distinct()
                    .toList()));
    return this;
  }

  /**
   * Adds a signal to one cell in every step, right after the last stage that writes the variable.
   */
  public StencilBuilder source(Variable variable, Stencil.Signal signal, long... index) {
    sources.add(
        new Scheme.Source(
            Scheme.Cell.of(variable.name(), index),
            (LongToDoubleFunction & Serializable) signal::at));
    return this;
  }

  /**
   * {@linkplain Solver#trace Records} the value of one cell at the end of every step, before any
   * write-back rounds it.
   */
  public StencilBuilder receiver(Variable variable, long... index) {
    receivers.add(Scheme.Cell.of(variable.name(), index));
    return this;
  }

  /**
   * Returns the stencil.
   *
   * @throws IllegalStateException if there is no field or no stage
   * @throws IllegalArgumentException if a stage writes a parameter or an undeclared variable, or no
   *     stage writes a scratch value, a reduction, or the variable of a source or a receiver
   */
  public Stencil build() {
    Scheme declared = new Scheme(List.copyOf(declarations), List.of(), List.of(), List.of());
    List<Scheme.Declaration> bounded = new ArrayList<>(declarations);
    bounds.forEach(
        (variable, bound) -> {
          int number =
              declared.numberOf(variable.name(), Role::hasCells, "a field, so it has no bounds");
          bounded.set(number, bound.apply(bounded.get(number)));
        });
    Scheme scheme =
        new Scheme(
            List.copyOf(bounded),
            stages.stream().map(stage -> stage.apply(declared)).toList(),
            List.copyOf(sources),
            List.copyOf(receivers));
    if (scheme.fields().length == 0 || stages.isEmpty()) {
      throw new IllegalStateException(
          "a stencil needs at least one variable(...) and one stage(...)");
    }
    for (int number : scheme.numbers(role -> role == Role.SCRATCH || role.isReduction())) {
      requireWritten(scheme, number, "");
    }
    Stream.concat(sources.stream().map(Scheme.Source::cell), receivers.stream())
        .mapToInt(cell -> scheme.numberOf(cell.variable(), Role::hasCells, "a field"))
        .forEach(number -> requireWritten(scheme, number, ", which has a source or a receiver"));
    return new Stencil(scheme);
  }

  private static void requireWritten(Scheme scheme, int number, String why) {
    if (!scheme.isWritten(number)) {
      throw new IllegalArgumentException("no stage writes " + scheme.name(number) + why);
    }
  }

  private static int writable(Scheme scheme, Variable variable) {
    return scheme.numberOf(
        variable.name(), role -> role != Role.PARAMETER, "something that a stage can write");
  }
}
