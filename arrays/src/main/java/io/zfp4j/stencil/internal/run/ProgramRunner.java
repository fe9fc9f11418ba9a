package io.zfp4j.stencil.internal.run;

import static java.util.Objects.requireNonNull;

import io.zfp4j.stencil.internal.equations.Operator;
import io.zfp4j.stencil.internal.equations.Program;
import io.zfp4j.stencil.internal.equations.RowLoops;
import io.zfp4j.stencil.internal.equations.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Computes a stage of equations, by running its program for each row.
 *
 * <p>A register holds the number of a row, and not the row: storing a reference would cost a memory
 * fence in the garbage collector. After the program's own registers come one for the cells'
 * indices, and one for each of the {@link Fetches}, so that all those can be set before the first
 * loop runs.
 */
final class ProgramRunner implements StageRunner {
  /** An instruction, ready to run. */
  private static final class Step {
    // For a fetch: its number.
    int fetch;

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

  private final Fetches fetches;
  private final Step[] steps;

  /** The steps that are left once {@link Fetches#findAll} has run. */
  private final Step[] innerSteps;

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
    List<Program.Fetch> reads = new ArrayList<>();
    steps = prepare(program, reads);
    registers = new int[program.registers() + 1 + reads.size()];
    Arrays.setAll(registers, register -> cursor.buffers.firstSpare + register);
    registers[program.registers()] = indexRow;
    fetches = new Fetches(cursor, reads, registers, program.registers() + 1);
    innerSteps =
        Stream.of(steps)
            .filter(step -> step.loop != null || fetches.isShifted(step.fetch))
            .toArray(Step[]::new);
    outputVariables = program.outputs();
    outputs =
        outputVariables.stream()
            .map(variable -> cursor.slots[variable])
            .toArray(RowCursor.Slot[]::new);
  }

  /** Returns a program's steps, and lists the fetches among them. */
  private Step[] prepare(Program program, List<Program.Fetch> reads) {
    // For each of the program's registers, the one here that has its latest value.
    int[] renamed = IntStream.range(0, program.registers()).toArray();
    List<Step> all = new ArrayList<>();
    for (Program.Instruction instruction : program.instructions()) {
      if (instruction instanceof Program.Loop loop) {
        int result = loop.rows().get(loop.output());
        renamed[result] = result;
        all.add(prepare(loop, renamed));
        continue;
      }
      Program.Fetch fetch = (Program.Fetch) instruction;
      if (fetch.source().operator() == Operator.CELL_INDEX) {
        renamed[fetch.register()] = program.registers();
        needsIndices = true;
      } else {
        Step step = new Step();
        step.fetch = reads.size();
        renamed[fetch.register()] = program.registers() + 1 + step.fetch;
        all.add(step);
        reads.add(fetch);
      }
    }
    return all.toArray(Step[]::new);
  }

  private Step prepare(Program.Loop loop, int[] renamed) {
    boolean floats = cursor.domain.scheme().floats();
    Program.Formula formula = loop.formula();
    Step step = new Step();
    List<Integer> operands = loop.rows().stream().map(register -> renamed[register]).toList();
    step.loop = RowLoops.of(loop, formula, floats);
    step.operands =
        Stream.concat(operands.stream(), loop.scalars().stream())
            .mapToInt(operand -> operand)
            .toArray();
    // A loop with a choice is not vectorized, but a mask is false in most rows.
    if (formula.operator() == Operator.SELECT && formula.arguments().get(0).arguments().isEmpty()) {
      Program.Formula condition = formula.arguments().get(0);
      step.conditionIsScalar = condition.operator() == Operator.CONSTANT;
      step.condition =
          (step.conditionIsScalar ? loop.scalars() : operands).get(condition.operand());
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
    fetches.beginCells();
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
    boolean inner = cursor.isInner();
    if (inner) {
      fetches.findAll();
    }
    for (Step step : inner ? innerSteps : steps) {
      RowLoops.RowLoop loop = step.loop;
      if (loop == null) {
        if (inner) {
          fetches.shift(step.fetch);
        } else {
          fetches.fetch(step.fetch);
        }
        continue;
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

  @Override
  public Object terms(int reduction) {
    return rows[cursor.buffers.firstSpare + outputVariables.indexOf(reduction)];
  }
}
