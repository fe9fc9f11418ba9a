package io.zfp4j.stencil.internal.equations;

import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the names in equations stand for, and which reads and writes of them are mistakes. */
final class Scope {
  /** In place of a rank, while the arrays are not known yet. */
  static final int ANY_RANK = 0;

  private static final List<String> INDICES = List.of("i", "j", "k");
  private static final List<String> EXTENTS = List.of("n0", "n1", "n2");

  final Terms terms = new Terms();

  /** The declared variables, followed by one for each assignment to a temporary. */
  private final List<Scheme.Declaration> variables;

  private final Map<String, Integer> declared = new HashMap<>();
  private final Map<String, Integer> temporaries = new HashMap<>();

  /** The variables that a stage or a line of this step has written so far. */
  private final Set<Integer> written;

  private final int declaredCount;
  private int rank;

  Scope(List<Scheme.Declaration> variables, int declaredCount, Set<Integer> written, int rank) {
    this.variables = variables;
    this.declaredCount = declaredCount;
    this.written = written;
    this.rank = rank;
    IntStream.range(0, declaredCount)
        .forEach(number -> declared.put(variables.get(number).name(), number));
  }

  /** Returns the rank. If that is not known yet, any will do to find the mistakes. */
  int rank() {
    return rank == ANY_RANK ? 3 : rank;
  }

  /** Returns the engine's axis for one of the arrays', which must exist. */
  int engineAxis(int axis, Tokens.Token where) {
    if (axis < 0 || axis >= rank()) {
      throw where.error("a " + rank() + "D array has no axis " + axis);
    }
    return axis == rank() - 1 ? 2 : axis;
  }

  /** Returns the term for a name at the cell itself. */
  int lookUp(Tokens.Token name, Collection<String> otherNames) {
    String text = name.text();
    Integer number = declared.get(text);
    if (number != null) {
      Scheme.Role role = variables.get(number).role();
      if (role.isReduction()) {
        throw name.error(name + " is a reduction, which a line can write but not read");
      }
      if (role == Scheme.Role.SCRATCH && !written.contains(number)) {
        throw name.error("the scratch value " + name + " is read before this step has written it");
      }
      return terms.add(
          role == Scheme.Role.PARAMETER
              ? Term.input(Operator.PARAMETER, number)
              : Term.read(number, Term.OWN_CELL));
    }
    if (temporaries.containsKey(text)) {
      return temporaries.get(text);
    }
    if (INDICES.contains(text)) {
      int axis = engineAxis(INDICES.indexOf(text), name);
      return terms.add(Term.input(axis == 2 ? Operator.CELL_INDEX : Operator.ROW_INDEX, axis));
    }
    if (EXTENTS.contains(text)) {
      return terms.add(Term.input(Operator.EXTENT, engineAxis(EXTENTS.indexOf(text), name)));
    }
    if (text.equals("step")) {
      return terms.add(Term.input(Operator.STEP, 0));
    }
    if (text.equalsIgnoreCase("pi")) {
      throw name.error("there is no name " + name + "; add the line " + text + " = " + Math.PI);
    }
    throw name.unknown(
        "name",
        Stream.of(
                declared.keySet(),
                temporaries.keySet(),
                otherNames,
                INDICES,
                EXTENTS,
                List.of("step"))
            .flatMap(Collection::stream)
            .toList());
  }

  /**
   * Returns the term for a neighbour, given the term for the cell itself and an offset for each
   * axis.
   */
  int neighbour(int own, List<Integer> offsets, Tokens.Token where) {
    rank = rank == ANY_RANK && offsets.size() <= 3 ? offsets.size() : rank;
    if (offsets.size() != rank()) {
      throw where.error(
          "on "
              + rank()
              + "D arrays a neighbour has "
              + rank()
              + " offsets, not "
              + offsets.size());
    }
    Integer[] offset = {0, 0, 0};
    IntStream.range(0, rank).forEach(axis -> offset[engineAxis(axis, where)] = offsets.get(axis));
    return shifted(own, List.of(offset), where);
  }

  /** As {@link #neighbour}, with an offset for each of the engine's axes. */
  int shifted(int own, List<Integer> offset, Tokens.Token where) {
    Term term = terms.get(own);
    if (term.operator() != Operator.READ || term.number() >= declaredCount || term.reach() > 0) {
      throw where.error(
          "only a declared field or scratch value has neighbours; to read those of a result,"
              + " declare it with scratch(variable, halo)");
    }
    Term read = Term.read(term.number(), offset);
    Scheme.Declaration variable = variables.get(term.number());
    if (read.reach() > variable.edges().width()) {
      throw where.error(
          String.format(
              Locale.ROOT,
              "this reads '%s' %d cells away, but its halo has the width %d; declare it with a"
                  + " wider Halo",
              variable.name(),
              read.reach(),
              variable.edges().width()));
    }
    return terms.add(read);
  }

  /** Returns the variable that a line assigns, or -1 if it only gives a name to a uniform term. */
  int assign(Tokens.Token name, int term) {
    Integer number = declared.get(name.text());
    if (number != null) {
      if (variables.get(number).role() == Scheme.Role.PARAMETER) {
        throw name.error(name + " is a parameter, which only solver.set can change");
      }
      written.add(number);
      return number;
    }
    if (INDICES.contains(name.text())
        || EXTENTS.contains(name.text())
        || name.text().equals("step")) {
      throw name.error(name + " is built in, so it cannot be assigned; choose another name");
    }
    if (terms.isUniform(term)) {
      temporaries.put(name.text(), term);
      return -1;
    }
    variables.add(Scheme.Declaration.temporary(name.text()));
    temporaries.put(name.text(), terms.add(Term.read(variables.size() - 1, Term.OWN_CELL)));
    return variables.size() - 1;
  }

  Set<String> declaredNames() {
    return declared.keySet();
  }
}
