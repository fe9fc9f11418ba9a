package io.zfp4j.stencil.internal.equations;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * One operation or input of an expression. Its arguments are the numbers of earlier terms of a
 * {@link Terms}, so a list of terms can be worked through in order, without recursion.
 *
 * @param number the variable of a read or a parameter, the engine's axis of an index or extent, or
 *     the first element of a shift
 * @param offset of a read, along each of the engine's three axes; otherwise empty
 * @param value of a constant
 */
public record Term(
    Operator operator, List<Integer> arguments, int number, List<Integer> offset, double value)
    implements Serializable {
  static final List<Integer> OWN_CELL = List.of(0, 0, 0);

  static Term constant(double value) {
    return new Term(Operator.CONSTANT, List.of(), 0, List.of(), value);
  }

  static Term input(Operator operator, int number) {
    return new Term(operator, List.of(), number, List.of(), 0);
  }

  static Term read(int variable, List<Integer> offset) {
    return new Term(Operator.READ, List.of(), variable, offset, 0);
  }

  boolean isRead() {
    return operator == Operator.READ || operator == Operator.PADDED_READ;
  }

  Term withArguments(IntUnaryOperator renumbering) {
    return new Term(
        operator, arguments.stream().map(renumbering::applyAsInt).toList(), number, offset, value);
  }

  /** Returns how many cells away a read is, along the axis where that is most. */
  int reach() {
    return offset.stream().mapToInt(Math::abs).max().orElse(0);
  }
}
