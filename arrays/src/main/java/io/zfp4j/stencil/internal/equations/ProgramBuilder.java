package io.zfp4j.stencil.internal.equations;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/**
 * Cuts a stage's terms into loops, and gives their results registers.
 *
 * <p>Each loop costs a pass over its rows, so fewer are better. But the JIT vectorizes only small
 * loops, and one that it does not is several times slower. So a term is computed inside the loop
 * that uses it until that loop would grow too large; then it gets a loop and a row of its own. A
 * term that is used twice also gets a row.
 */
final class ProgramBuilder {
  /** The terms that are computed together with one: the rows that they read, and their number. */
  private record Cone(Set<Integer> rows, int operations) {
    /** Counts the output too. A row weighs with the JIT as seven operations do. */
    int size() {
      return (VectorCode.IS_USED ? 4 : 7) * (rows.size() + 1) + operations;
    }

    /**
     * The plain limits lie just within what JDK 17, 21 and 25 vectorize: six rows in, at most.
     * Explicit vectors are limited only by how much the JIT inlines.
     */
    boolean fitsOneLoop() {
      return VectorCode.IS_USED ? size() <= 128 : size() <= 57 && operations <= 24;
    }
  }

  private final Terms terms;
  private final Map<Integer, Integer> results;
  private final List<Integer> outputVariables;
  private final int[] needed;
  private final List<Integer> readTerms;

  /** The terms that have a row of their own. */
  private final BitSet stored = new BitSet();

  private final Map<Integer, Cone> cones = new HashMap<>();
  private final List<Term> scalars = new ArrayList<>();
  private final Map<Integer, Integer> scalarPlaces = new HashMap<>();
  private final List<Program.Instruction> instructions = new ArrayList<>();
  private final Map<Integer, Integer> registerOf = new HashMap<>();
  private final Deque<Integer> freeRegisters = new ArrayDeque<>();
  private int registers;

  /** For each term that has a row, how many loops have yet to read it. */
  private final int[] readers;

  private final Map<Integer, Set<Integer>> stillNeeded = new HashMap<>();

  /** Takes the term that each output variable gets, and the width of each variable's halo. */
  static ProgramBuilder of(Terms terms, Map<Integer, Integer> results, IntUnaryOperator halos) {
    if (!VectorCode.IS_USED) {
      return new ProgramBuilder(terms, results);
    }
    // Explicit vectors can read at any element, so all neighbours along a row share one copy.
    Terms padded = new Terms();
    int[] numbers = new int[terms.size()];
    for (int number : terms.neededBy(results.values())) {
      Term term = terms.get(number).withArguments(argument -> numbers[argument]);
      if (term.isRead() && term.offset().get(2) != 0) {
        List<Integer> ofRow = List.of(term.offset().get(0), term.offset().get(1), 0);
        int row = padded.add(new Term(Operator.PADDED_READ, List.of(), term.number(), ofRow, 0));
        int first = halos.applyAsInt(term.number()) + term.offset().get(2);
        term = new Term(Operator.SHIFT, List.of(row), first, List.of(), 0);
      }
      numbers[number] = padded.add(term);
    }
    Map<Integer, Integer> renumbered = new LinkedHashMap<>(results);
    renumbered.replaceAll((variable, number) -> numbers[number]);
    return new ProgramBuilder(padded, renumbered);
  }

  private ProgramBuilder(Terms terms, Map<Integer, Integer> results) {
    this.terms = terms;
    this.results = results;
    needed = terms.neededBy(results.values());
    outputVariables = List.copyOf(results.keySet());
    readTerms = Arrays.stream(needed).filter(number -> terms.get(number).isRead()).boxed().toList();
    readers = new int[terms.size()];
    registers = results.size();
    chooseLoops();
    emitLoops();
  }

  Program program() {
    return new Program(List.copyOf(scalars), List.copyOf(instructions), outputVariables, registers);
  }

  /** Returns, for each output, the variables that are read again after it has been written. */
  Map<Integer, Set<Integer>> stillNeeded() {
    return stillNeeded;
  }

  private boolean isComputed(int number) {
    return !terms.isUniform(number) && terms.get(number).operator().arity > 0;
  }

  private boolean isShift(int number) {
    return terms.get(number).operator() == Operator.SHIFT;
  }

  private void chooseLoops() {
    int[] uses = new int[terms.size()];
    Arrays.stream(needed)
        .forEach(number -> terms.get(number).arguments().forEach(argument -> uses[argument]++));
    Set<Integer> outputs = new HashSet<>(results.values());
    for (int number : needed) {
      Term term = terms.get(number);
      if (terms.isUniform(number)) {
        scalarPlaces.put(number, scalars.size());
        scalars.add(term.withArguments(argument -> requireNonNull(scalarPlaces.get(argument))));
        continue;
      }
      stored.set(
          number,
          !isComputed(number)
              || (uses[number] > 1 && !isShift(number))
              || outputs.contains(number));
      if (isComputed(number)) {
        cones.put(number, fittingCone(term));
      }
    }
  }

  private Cone fittingCone(Term term) {
    for (int argument : term.arguments()) {
      // One operation that is not vectorized would spoil a loop of others.
      if (term.operator().vectorizes()
          && isComputed(argument)
          && !terms.get(argument).operator().vectorizes()) {
        stored.set(argument);
      }
    }
    while (true) {
      Set<Integer> rows = new LinkedHashSet<>();
      int operations = 1;
      int largest = -1;
      for (int argument : term.arguments()) {
        if (stored.get(argument)) {
          rows.add(argument);
        } else if (isComputed(argument)) {
          rows.addAll(cone(argument).rows);
          operations += cone(argument).operations;
          if (!isShift(argument) && (largest < 0 || cone(argument).size() > cone(largest).size())) {
            largest = argument;
          }
        }
      }
      Cone cone = new Cone(rows, operations);
      if (cone.fitsOneLoop() || largest < 0) {
        return cone;
      }
      stored.set(largest);
    }
  }

  private Cone cone(int number) {
    return requireNonNull(cones.get(number));
  }

  private void emitLoops() {
    List<Integer> outputs = List.copyOf(results.values());
    int[] loops =
        Arrays.stream(needed).filter(number -> stored.get(number) && isComputed(number)).toArray();
    Arrays.stream(loops).forEach(number -> cone(number).rows.forEach(row -> readers[row]++));
    // An output that is a plain read or a scalar, or the same as another, is copied at the end.
    Map<Integer, Integer> firstOutput = new HashMap<>();
    List<Integer> copies = new ArrayList<>();
    for (int output = 0; output < outputs.size(); output++) {
      int number = outputs.get(output);
      if (!isComputed(number) || firstOutput.putIfAbsent(number, output) != null) {
        copies.add(output);
        readers[number]++;
      }
    }
    for (int number : loops) {
      emit(number, cone(number).rows, firstOutput.getOrDefault(number, -1), false);
    }
    for (int output : copies) {
      int number = outputs.get(output);
      emit(number, terms.isUniform(number) ? Set.of() : Set.of(number), output, true);
    }
  }

  /** Adds the loop for a term, given its output register, or -1 if any will do. */
  private void emit(int number, Set<Integer> reads, int output, boolean copies) {
    List<Integer> operands = List.copyOf(reads);
    List<Integer> rows = new ArrayList<>();
    operands.forEach(operand -> rows.add(fetch(operand)));
    List<Integer> scalarOperands = new ArrayList<>();
    Program.Formula formula = formula(number, !copies, operands, scalarOperands);

    // Writing over a row that this loop reads for the last time makes it one array smaller.
    int register = output;
    List<Integer> freed = new ArrayList<>();
    for (int n = 0; n < operands.size(); n++) {
      if (--readers[operands.get(n)] == 0 && rows.get(n) >= results.size()) {
        if (register < 0 && isComputed(operands.get(n))) {
          register = rows.get(n);
        } else {
          freed.add(rows.get(n));
        }
      }
    }
    register = register < 0 ? newRegister() : register;
    freed.forEach(freeRegisters::push);
    rows.addAll(rows.contains(register) ? List.of() : List.of(register));
    instructions.add(
        new Program.Loop(
            formula, List.copyOf(rows), List.copyOf(scalarOperands), rows.indexOf(register)));
    registerOf.putIfAbsent(number, register);
    if (output >= 0) {
      stillNeeded.put(outputVariables.get(output), stillRead());
    }
  }

  private Set<Integer> stillRead() {
    return readTerms.stream()
        .filter(number -> readers[number] > 0)
        .map(number -> terms.get(number).number())
        .collect(Collectors.toSet());
  }

  private int fetch(int number) {
    return registerOf.computeIfAbsent(
        number,
        key -> {
          int register = newRegister();
          instructions.add(new Program.Fetch(register, terms.get(number)));
          return register;
        });
  }

  private int newRegister() {
    return freeRegisters.isEmpty() ? registers++ : freeRegisters.pop();
  }

  private Program.Formula formula(
      int number, boolean isRoot, List<Integer> rows, List<Integer> scalarOperands) {
    if (terms.isUniform(number)) {
      int place = requireNonNull(scalarPlaces.get(number));
      scalarOperands.addAll(scalarOperands.contains(place) ? List.of() : List.of(place));
      return new Program.Formula(Operator.CONSTANT, scalarOperands.indexOf(place), List.of());
    }
    if (stored.get(number) && !isRoot) {
      return new Program.Formula(Operator.READ, rows.indexOf(number), List.of());
    }
    Term term = terms.get(number);
    return new Program.Formula(
        term.operator(),
        term.number(),
        term.arguments().stream()
            .map(argument -> formula(argument, false, rows, scalarOperands))
            .toList());
  }
}
