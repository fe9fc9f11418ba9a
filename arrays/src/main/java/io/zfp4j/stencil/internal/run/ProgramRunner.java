package io.zfp4j.stencil.internal.run;

import static java.util.Objects.requireNonNull;

import io.zfp4j.stencil.internal.equations.Operator;
import io.zfp4j.stencil.internal.equations.Program;
import io.zfp4j.stencil.internal.equations.RowLoops;
import io.zfp4j.stencil.internal.equations.Term;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Computes a stage of equations, by running its program for each row.
 *
 * <p>A register holds the number of a row, and not the row: storing a reference would cost a memory
 * fence in the garbage collector. An input register points into a buffer where it can. Only values
 * that are shifted along the row, or lie beyond an edge, are copied to the register's spare row.
 */
final class ProgramRunner implements StageRunner {
  /** An instruction, ready to run. */
  private static final class Step {
    // For a fetch. Without a slot, it fetches the cells' indices.
    int register;
    RowCursor.@Nullable Slot slot;
    int di;
    int dj;
    int dk;

    /** How many more cells are copied than are computed. */
    int padding;

    @Nullable Shift shift;

    // For a loop.
    RowLoops.@Nullable RowLoop loop;
    int[] operands = {};

    // For "c ? a : b", where c is an operand: the loops for a row in which c has one value.
    int condition = -1;
    boolean conditionIsScalar;
    RowLoops.@Nullable RowLoop ifTrue;
    RowLoops.@Nullable RowLoop ifFalse;
  }

  private final RowCursor cursor;
  private final Object[] rows;
  private final Term[] scalarTerms;
  private final double[] scalars;

  /** The scalars that depend on the index of the row. */
  private final int[] rowScalars;

  private final Step[] steps;
  private final int[] registers;
  private final List<Integer> outputVariables;
  private final RowCursor.Slot[] outputs;

  // The last two spare rows are never registers: one stays all zeros, and one has the indices.
  private final int zeroRow;
  private final int indexRow;
  private boolean needsIndices;

  ProgramRunner(Program program, RowCursor cursor) {
    this.cursor = cursor;
    rows = cursor.buffers.rows;
    zeroRow = rows.length - 1;
    indexRow = rows.length - 2;
    scalarTerms = program.scalars().toArray(Term[]::new);
    scalars = new double[scalarTerms.length];
    BitSet varying = new BitSet();
    for (int n = 0; n < scalars.length; n++) {
      varying.set(
          n,
          scalarTerms[n].operator() == Operator.ROW_INDEX
              || scalarTerms[n].arguments().stream().anyMatch(varying::get));
    }
    rowScalars = varying.stream().toArray();
    steps =
        program.instructions().stream()
            .map(
                instruction ->
                    instruction instanceof Program.Loop loop
                        ? prepare(loop)
                        : prepare((Program.Fetch) instruction))
            .toArray(Step[]::new);
    registers = new int[program.registers()];
    outputVariables = program.outputs();
    outputs =
        outputVariables.stream()
            .map(variable -> cursor.slots[variable])
            .toArray(RowCursor.Slot[]::new);
  }

  private Step prepare(Program.Fetch fetch) {
    Step step = new Step();
    step.register = fetch.register();
    Term source = fetch.source();
    needsIndices |= source.operator() == Operator.CELL_INDEX;
    if (source.operator() != Operator.CELL_INDEX) {
      step.slot = cursor.slots[source.number()];
      step.di = source.offset().get(0);
      step.dj = source.offset().get(1);
      int halo =
          source.operator() == Operator.PADDED_READ ? step.slot.declaration.edges().width() : 0;
      step.dk = source.offset().get(2) - halo;
      step.padding = 2 * halo;
      step.shift = cursor.newShift();
    }
    return step;
  }

  private Step prepare(Program.Loop loop) {
    boolean floats = cursor.domain.scheme().floats();
    Program.Formula formula = loop.formula();
    Step step = new Step();
    step.register = loop.rows().get(loop.output());
    step.loop = RowLoops.of(loop, formula, floats);
    step.operands =
        Stream.concat(loop.rows().stream(), loop.scalars().stream())
            .mapToInt(operand -> operand)
            .toArray();
    // A loop with a choice is not vectorized, but a mask is false in most rows.
    if (formula.operator() == Operator.SELECT && formula.arguments().get(0).arguments().isEmpty()) {
      Program.Formula condition = formula.arguments().get(0);
      step.conditionIsScalar = condition.operator() == Operator.CONSTANT;
      step.condition =
          (step.conditionIsScalar ? loop.scalars() : loop.rows()).get(condition.operand());
      step.ifTrue =
          step.conditionIsScalar
              ? RowLoops.of(loop, formula.arguments().get(1), floats)
              : step.loop;
      step.ifFalse = RowLoops.of(loop, formula.arguments().get(2), floats);
    }
    return step;
  }

  @Override
  public void beginCells() {
    for (int n = 0; n < scalars.length; n++) {
      evaluate(n);
    }
    for (Step step : steps) {
      if (step.slot != null && step.shift != null) {
        cursor.prepare(step.shift, step.slot, step.dk, cursor.first, cursor.length + step.padding);
      }
    }
    for (int x = 0; needsIndices && x < cursor.length; x++) {
      Rows.set(rows[indexRow], cursor.first + x, (double) (cursor.k + x));
    }
  }

  private void evaluate(int scalar) {
    Term term = scalarTerms[scalar];
    scalars[scalar] =
        cursor.rounded(
            switch (term.operator()) {
              case CONSTANT -> term.value();
              case PARAMETER -> cursor.parameters[term.number()];
              case STEP -> (double) cursor.step;
              case EXTENT ->
                  (double) cursor.domain.shape().extent(cursor.domain.arrayAxis(term.number()));
              case ROW_INDEX -> (double) (term.number() == 0 ? cursor.i : cursor.j);
              default ->
                  term.operator().apply(argument(term, 0), argument(term, 1), argument(term, 2));
            });
  }

  private double argument(Term term, int number) {
    return number < term.arguments().size() ? scalars[term.arguments().get(number)] : 0;
  }

  @Override
  public void computeRow() {
    for (int scalar : rowScalars) {
      evaluate(scalar);
    }
    int firstSpare = cursor.buffers.firstSpare;
    for (int output = 0; output < outputs.length; output++) {
      int start = outputs[output].writeStart;
      registers[output] = start == RowCursor.NONE ? firstSpare + output : cursor.own(start);
    }
    int from = cursor.first;
    int to = from + cursor.length;
    for (Step step : steps) {
      RowLoops.RowLoop loop = step.loop;
      if (loop == null) {
        registers[step.register] = fetch(step, firstSpare + step.register);
        continue;
      }
      if (step.register >= outputs.length) {
        registers[step.register] = firstSpare + step.register;
      }
      if (step.condition >= 0) {
        loop = requireNonNull(isEverTrue(step, from, to) ? step.ifTrue : step.ifFalse);
      }
      loop.run(rows, registers, scalars, step.operands, from, to);
    }
    for (RowCursor.Slot output : outputs) {
      cursor.constrain(output);
    }
  }

  private boolean isEverTrue(Step step, int from, int to) {
    return step.conditionIsScalar
        ? scalars[step.condition] != 0
        : !Rows.areEqual(rows[registers[step.condition]], rows[zeroRow], from, to);
  }

  private int fetch(Step step, int spare) {
    RowCursor.Slot slot = step.slot;
    if (slot == null) {
      return indexRow;
    }
    int row = step.dk == 0 ? cursor.find(slot, step.di, step.dj) : RowCursor.NONE;
    if (row != RowCursor.NONE) {
      return row;
    }
    cursor.copy(
        slot,
        step.di,
        step.dj,
        requireNonNull(step.shift),
        rows[spare],
        cursor.first,
        cursor.length + step.padding);
    return spare;
  }

  @Override
  public Object terms(int reduction) {
    return rows[cursor.buffers.firstSpare + outputVariables.indexOf(reduction)];
  }
}
