package io.zfp4j.stencil.internal.run;

import io.zfp4j.stencil.internal.equations.Operator;
import io.zfp4j.stencil.internal.equations.Program;
import io.zfp4j.stencil.internal.equations.Term;
import java.util.List;

/**
 * The rows that a program reads, at their offsets from the cursor. Each fetch has an entry in the
 * program's registers, from {@code first} on, that says which row holds its values.
 *
 * <p>Away from the edges of the first two axes, one short loop finds them all in the buffers. Only
 * values that are shifted along the row, or lie beyond an edge, are copied to a spare row.
 */
final class Fetches {
  private final RowCursor cursor;
  private final Object[] rows;
  private final int[] registers;
  private final int first;
  private final RowCursor.Slot[] slots;
  private final int[] spareRows;

  // The offsets along the engine's three axes.
  private final int[] di;
  private final int[] dj;
  private final int[] dk;

  /** How many more cells are copied than are computed. */
  private final int[] paddings;

  private final Shift[] shifts;

  /** Where each buffer starts among the rows, plus the offset within a plane. */
  private final int[] starts;

  Fetches(RowCursor cursor, List<Program.Fetch> fetches, int[] registers, int first) {
    this.cursor = cursor;
    this.registers = registers;
    this.first = first;
    rows = cursor.buffers.rows;
    spareRows =
        fetches.stream().mapToInt(fetch -> cursor.buffers.firstSpare + fetch.register()).toArray();
    List<Term> reads = fetches.stream().map(Program.Fetch::source).toList();
    slots = reads.stream().map(read -> cursor.slots[read.number()]).toArray(RowCursor.Slot[]::new);
    di = reads.stream().mapToInt(read -> read.offset().get(0)).toArray();
    dj = reads.stream().mapToInt(read -> read.offset().get(1)).toArray();
    dk = reads.stream().mapToInt(read -> read.offset().get(2) - halo(read)).toArray();
    paddings = reads.stream().mapToInt(read -> 2 * halo(read)).toArray();
    shifts = reads.stream().map(read -> cursor.newShift()).toArray(Shift[]::new);
    starts = new int[reads.size()];
  }

  private int halo(Term read) {
    return read.operator() == Operator.PADDED_READ
        ? cursor.slots[read.number()].declaration.edges().width()
        : 0;
  }

  /** Returns whether a fetch is copied in every row. */
  boolean isShifted(int n) {
    return dk[n] != 0;
  }

  void beginCells() {
    for (int n = 0; n < starts.length; n++) {
      starts[n] = slots[n].readStart + dj[n];
      cursor.prepare(shifts[n], slots[n], dk[n], cursor.first, cursor.length + paddings[n]);
    }
  }

  /** Points all registers into the buffers. The cursor must be at an inner row. */
  void findAll() {
    for (int n = 0; n < starts.length; n++) {
      registers[first + n] = cursor.inner(starts[n], di[n]);
    }
  }

  /** Follows {@link #findAll}, for a fetch that is shifted. */
  void shift(int n) {
    shifts[n].apply(rows[registers[first + n]], rows[spareRows[n]]);
    registers[first + n] = spareRows[n];
  }

  /** Fetches for a row near an edge. */
  void fetch(int n) {
    int row = isShifted(n) ? RowCursor.NONE : cursor.find(slots[n], di[n], dj[n]);
    if (row == RowCursor.NONE) {
      row = spareRows[n];
      cursor.copy(
          slots[n], di[n], dj[n], shifts[n], rows[row], cursor.first, cursor.length + paddings[n]);
    }
    registers[first + n] = row;
  }
}
