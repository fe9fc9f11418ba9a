package io.zfp4j.stencil;

import static java.util.Objects.requireNonNull;

import io.zfp4j.ScalarType;
import io.zfp4j.array.Halo;
import io.zfp4j.array.internal.spi.Accessor;
import io.zfp4j.stencil.internal.equations.Recipe;
import io.zfp4j.stencil.internal.run.KernelRow;
import io.zfp4j.stencil.internal.scheme.Scheme;
import io.zfp4j.stencil.internal.scheme.Scheme.Role;
import io.zfp4j.stencil.internal.scheme.Spread;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Declares a {@link Stencil}. Equations and stages run in the order in which they are given; all
 * else may come in any order. Declaring a name twice is an {@link IllegalArgumentException}. Not
 * thread-safe.
 */
public final class StencilBuilder {
  private static final Halo NO_HALO = Halo.clamped(0);

  private final List<Scheme.Declaration> declarations = new ArrayList<>();

  private final List<Recipe.Part> parts = new ArrayList<>();

  private final List<Scheme.Source> sources = new ArrayList<>();
  private final Set<Scheme.Cell> receivers = new LinkedHashSet<>();

  private final Map<Variable, List<Spread>> receiversBetweenCells = new HashMap<>();

  /**
   * Variables may be declared after their bounds and boundaries, so those wait for {@link #build}.
   */
  private final List<Map.Entry<Variable, UnaryOperator<Scheme.Declaration>>> constraints =
      new ArrayList<>();

  private boolean floats;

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
    return constrain(variable, declaration -> declaration.within(least, most));
  }

  /**
   * Makes all stages leave the outermost cells of a field as they are. A lossy write-back still
   * changes them slightly, as it does all cells; {@link #fixBoundary} holds them exactly.
   */
  public StencilBuilder keepBoundary(Variable field) {
    return constrain(
        field,
        declaration -> {
          if (declaration.role() != Role.FIELD) {
            throw new IllegalArgumentException(
                field + " is not a field, so it has no values to keep");
          }
          return declaration.keepingBoundary();
        });
  }

  /**
   * Gives the outermost cells of a field or a scratch value fixed values, such as {@code index ->
   * 0}. They are set when the cells are loaded, and after each line or stage that writes them. A
   * source does not change them.
   */
  public StencilBuilder fixBoundary(Variable variable, Stencil.BoundaryValues values) {
    return fix(variable, Scheme.Face.ALL_AXES, false, values);
  }

  /**
   * As {@link #fixBoundary}, for the cells whose index along one axis is 0. Where faces meet, the
   * one that was given last counts.
   */
  public StencilBuilder fixLowFace(Variable variable, int axis, Stencil.BoundaryValues values) {
    return fix(variable, Objects.checkIndex(axis, 3), false, values);
  }

  /** As {@link #fixLowFace}, for the cells with the last index along an axis. */
  public StencilBuilder fixHighFace(Variable variable, int axis, Stencil.BoundaryValues values) {
    return fix(variable, Objects.checkIndex(axis, 3), true, values);
  }

  private StencilBuilder fix(
      Variable variable, int axis, boolean high, Stencil.BoundaryValues values) {
    Scheme.Face face =
        new Scheme.Face(axis, high, (ToDoubleFunction<long[]> & Serializable) values::at);
    return constrain(variable, declaration -> declaration.with(face));
  }

  private StencilBuilder constrain(Variable variable, UnaryOperator<Scheme.Declaration> change) {
    constraints.add(Map.entry(requireNonNull(variable, "variable"), change));
    return this;
  }

  /**
   * Sets whether steps are computed in doubles (the default) or in floats, whatever type the arrays
   * store. With floats, each input, constant and result of equations is rounded to a float, which
   * halves the workspace and is faster. Sums over cells stay exact. Row kernels still get doubles,
   * but their inputs and parameters are rounded, as is what they write.
   */
  public StencilBuilder arithmetic(ScalarType type) {
    if (!type.isFloatingPoint()) {
      throw new IllegalArgumentException("the arithmetic must be float or double, not " + type);
    }
    floats = type == ScalarType.FLOAT;
    return this;
  }

  /**
   * Adds equations to the step, one on each line. docs/equations.md has the whole language.
   *
   * <pre>
   * next = 2 * p - before + model * laplace(p, 8)
   * before = p
   * p = next
   * </pre>
   *
   * <p>A line is a statement about whole arrays: its right side sees all earlier lines, and none of
   * its own writes. Names are those of the declared variables, and {@code u[-1, 0, 2]} is a
   * neighbour. Any other name on the left is a temporary, which later lines of this text can read
   * at its own cell. The result has the bits of the Java loop with the same operations.
   */
  public StencilBuilder equations(String text) {
    parts.add(new Recipe.Text(requireNonNull(text, "text")));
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
        Scheme.Declaration.of(variable.name(), role, Accessor.get().edges(halo), initial));
    return this;
  }

  /**
   * Adds a stage that a row kernel computes, for what equations cannot say, with the fields,
   * scratch values and reductions that it writes. A stage that writes no field and no scratch value
   * is called once for each cell and step.
   */
  public StencilBuilder stage(Stencil.Kernel kernel, Variable... writes) {
    requireNonNull(kernel, "kernel");
    KernelRow.Computation computation = row -> Row.calling(kernel, row);
    parts.add(new Recipe.Opaque(computation, Stream.of(writes).map(Variable::name).toList()));
    return this;
  }

  /**
   * Adds a signal to one cell in every step, right after the last line or stage that writes the
   * variable.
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
   * Adds many sources, which may lie between cells. Each one's signal is shared among the cells
   * around it, with the weights of multilinear interpolation.
   *
   * @param coordinates fractional indices, as {@code coordinates[axis][point]}
   */
  public StencilBuilder sources(
      Variable variable, Stencil.Signals signals, double[][] coordinates) {
    requireNonNull(signals, "signals");
    List<Spread> spreads = Spread.of(variable.name(), coordinates);
    for (int n = 0; n < spreads.size(); n++) {
      int point = n;
      for (int corner = 0; corner < spreads.get(n).cells().size(); corner++) {
        double weight = spreads.get(n).weights().get(corner);
        sources.add(
            new Scheme.Source(
                spreads.get(n).cells().get(corner),
                (LongToDoubleFunction & Serializable) step -> weight * signals.at(point, step)));
      }
    }
    return this;
  }

  /**
   * Adds many receivers, which may lie between cells. Each {@linkplain Solver#traces records} the
   * multilinear interpolation of the cells around it, at the end of every step.
   *
   * @param coordinates fractional indices, as {@code coordinates[axis][point]}
   */
  public StencilBuilder receivers(Variable variable, double[][] coordinates) {
    List<Spread> spreads = Spread.of(variable.name(), coordinates);
    spreads.forEach(spread -> receivers.addAll(spread.cells()));
    receiversBetweenCells.merge(
        variable, spreads, (some, more) -> Stream.concat(some.stream(), more.stream()).toList());
    return this;
  }

  /**
   * Returns the stencil.
   *
   * @throws IllegalStateException if there is no field or no stage
   * @throws IllegalArgumentException if a stage writes a parameter or an undeclared variable, or no
   *     stage writes a scratch value, a reduction, or the variable of a source or a receiver; or,
   *     with its line and column, if equations have a mistake
   */
  public Stencil build() {
    Scheme declared = declared(declarations);
    List<Scheme.Declaration> constrained = new ArrayList<>(declarations);
    for (Map.Entry<Variable, UnaryOperator<Scheme.Declaration>> constraint : constraints) {
      int number =
          declared.numberOf(
              constraint.getKey().name(),
              Role::hasCells,
              "a field, so it has no bounds or boundary");
      constrained.set(number, constraint.getValue().apply(constrained.get(number)));
    }
    Recipe recipe = new Recipe(declared(constrained), List.copyOf(parts));
    Scheme scheme = recipe.check();
    if (scheme.fields().length == 0 || scheme.stages().isEmpty()) {
      throw new IllegalStateException(
          "a stencil needs at least one variable(...), and one line of equations(...) or one"
              + " stage(...)");
    }
    for (int number : scheme.numbers(role -> role == Role.SCRATCH || role.isReduction())) {
      requireWritten(scheme, number, "");
    }
    Stream.concat(sources.stream().map(Scheme.Source::cell), receivers.stream())
        .mapToInt(cell -> scheme.numberOf(cell.variable(), Role::hasCells, "a field"))
        .forEach(number -> requireWritten(scheme, number, ", which has a source or a receiver"));
    return new Stencil(recipe, scheme, receiversBetweenCells);
  }

  private static void requireWritten(Scheme scheme, int number, String why) {
    if (!scheme.isWritten(number)) {
      throw new IllegalArgumentException("no stage writes " + scheme.name(number) + why);
    }
  }

  private Scheme declared(List<Scheme.Declaration> variables) {
    return new Scheme(
        List.copyOf(variables),
        List.of(),
        List.copyOf(sources),
        List.copyOf(receivers),
        floats,
        false,
        1);
  }
}
