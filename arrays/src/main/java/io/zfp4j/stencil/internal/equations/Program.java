package io.zfp4j.stencil.internal.equations;

import io.zfp4j.stencil.internal.scheme.Scheme;
import java.io.Serializable;
import java.util.List;

/**
 * What a stage of equations does for each row, as plain data.
 *
 * <p>Values that are the same along a row are <em>scalars</em>, and are computed first. All others
 * are rows, held in numbered <em>registers</em>. The first registers are the stage's outputs.
 *
 * @param scalars whose arguments are places in this list
 * @param outputs the variable that each of the first registers goes to
 */
public record Program(
    List<Term> scalars, List<Instruction> instructions, List<Integer> outputs, int registers)
    implements Scheme.Computation {
  /** One thing to do for a row. */
  public sealed interface Instruction extends Serializable {}

  /** Points a register at a variable's row, or at the cells' indices. */
  public record Fetch(int register, Term source) implements Instruction {}

  /**
   * Computes a formula for all cells of a row.
   *
   * @param rows the registers of the formula's row operands
   * @param scalars the places of its scalar operands
   * @param output the one of {@code rows} that takes the result
   */
  public record Loop(Formula formula, List<Integer> rows, List<Integer> scalars, int output)
      implements Instruction {}

  /**
   * An operator on other formulas; or one of a loop's operands, which is a row if the operator is
   * {@code READ} and a scalar if it is {@code CONSTANT}. The operand of a {@code SHIFT} is its
   * first element.
   */
  public record Formula(Operator operator, int operand, List<Formula> arguments)
      implements Serializable {}

  @Override
  public int spareRows() {
    return registers;
  }

  @Override
  public boolean isKernel() {
    return false;
  }
}
