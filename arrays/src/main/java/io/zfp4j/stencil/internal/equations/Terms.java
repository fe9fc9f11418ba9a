package io.zfp4j.stencil.internal.equations;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Numbered terms. Equal terms get the same number, so nothing is computed twice. */
final class Terms {
  private final List<Term> terms = new ArrayList<>();
  private final Map<Term, Integer> numbers = new HashMap<>();
  private final BitSet uniform = new BitSet();
  private final BitSet sameEverywhere = new BitSet();

  int size() {
    return terms.size();
  }

  Term get(int number) {
    return terms.get(number);
  }

  /** Returns whether a term has one value for all cells of a row. */
  boolean isUniform(int number) {
    return uniform.get(number);
  }

  /** Returns whether a term has one value for all cells of all rows. */
  boolean isSameEverywhere(int number) {
    return sameEverywhere.get(number);
  }

  int add(Term term) {
    Integer known = numbers.putIfAbsent(term, terms.size());
    if (known != null) {
      return known;
    }
    boolean varies = term.isRead() || term.operator() == Operator.CELL_INDEX;
    uniform.set(terms.size(), !varies && term.arguments().stream().allMatch(uniform::get));
    sameEverywhere.set(
        terms.size(),
        !varies
            && term.operator() != Operator.ROW_INDEX
            && term.arguments().stream().allMatch(sameEverywhere::get));
    terms.add(term);
    return terms.size() - 1;
  }

  int apply(Operator operator, Integer... arguments) {
    return add(new Term(operator, List.of(arguments), 0, List.of(), 0));
  }

  /** Returns the terms that some depend on, themselves included, in rising order. */
  int[] neededBy(Collection<Integer> roots) {
    Set<Integer> needed = new HashSet<>(roots);
    Deque<Integer> open = new ArrayDeque<>(needed);
    while (!open.isEmpty()) {
      get(open.pop()).arguments().stream().filter(needed::add).forEach(open::push);
    }
    return needed.stream().mapToInt(number -> number).sorted().toArray();
  }
}
