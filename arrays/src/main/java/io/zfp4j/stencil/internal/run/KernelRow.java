package io.zfp4j.stencil.internal.run;

import io.zfp4j.stencil.internal.plan.TilePlan;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a user's kernel sees of the current row: arrays of doubles that start at element 0. They are
 * the buffers' own rows where those happen to be just that, and otherwise copies. Variables are
 * named by interned strings.
 */
public final class KernelRow {
  /** A stage that a user's kernel computes. */
  public interface Computation extends Scheme.Computation {
    /** Returns what runs the kernel on whatever row is current, for one thread. */
    Runnable on(KernelRow row);
  }

  /** A variable at an offset, as a kernel has asked for it. */
  private static final class Read {
    final String variable;
    final int di;
    final int dj;
    final int dk;
    final boolean padded;
    final RowCursor.Slot slot;
    final Shift shift;

    /** Where the current row's values are: a row of the buffers, or else a copy. */
    int row;

    int copy;

    Read(
        String variable, int di, int dj, int dk, boolean padded, RowCursor.Slot slot, Shift shift) {
      this.variable = variable;
      this.di = di;
      this.dj = dj;
      this.dk = dk;
      this.padded = padded;
      this.slot = slot;
      this.shift = shift;
    }

    @SuppressWarnings("ReferenceEquality")
    boolean is(String variable, int di, int dj, int dk, boolean padded) {
      return this.variable == variable
          && ((this.di ^ di) | (this.dj ^ dj) | (this.dk ^ dk)) == 0
          && this.padded == padded;
    }

    int halo() {
      return padded ? slot.declaration.edges().width() : 0;
    }
  }

  /**
   * All reads that a stage's kernel has made. The first few are those of its last row, in order.
   */
  private static final class Reads {
    Read[] all = {};
    int count;
  }

  private final RowCursor cursor;

  private final Object[] rows;
  private final Scheme scheme;
  private final String[] names;

  /** For each variable, what takes its output if the buffer's own row cannot. */
  private final double[][] outputs;

  /**
   * A kernel mostly makes the same reads in each row. So they are fetched before it runs, which
   * leaves {@link #in} small enough for the JIT to inline.
   */
  private Reads reads = new Reads();

  /** How many of them the kernel has asked for in this row. */
  private int asked;

  /** Rows for copies and temporaries. The current row has handed out the first few. */
  private double[][] copies;

  private int copyCount;

  private List<Integer> writes = List.of();
  private @Nullable KernelCheck check;

  /** Whether the buffers' rows are doubles, and have the first cell at element 0. */
  private boolean direct;

  KernelRow(TilePlan plan, RowCursor cursor) {
    this.cursor = cursor;

    rows = cursor.buffers.rows;
    scheme = plan.domain.scheme();
    names =
        IntStream.range(0, scheme.size())
            .takeWhile(number -> scheme.role(number) != Scheme.Role.TEMPORARY)
            .mapToObj(number -> scheme.name(number).intern())
            .toArray(String[]::new);
    outputs = new double[plan.shiftedRows() == 0 ? 0 : names.length][cursor.buffers.rowLength];
    copies = new double[(int) plan.shiftedRows()][cursor.buffers.rowLength];
  }

  void beginTile(Pass pass) {
    check = pass.settings.checkKernels() ? new KernelCheck() : null;
  }

  /** Returns the bytes of the rows that kernels have needed beyond those that were planned. */
  long grownBytes(TilePlan plan) {
    return (copies.length - plan.shiftedRows()) * plan.rowBytes();
  }

  /** Returns the runner of a stage. All of a thread's kernels share this row's memory. */
  StageRunner runner(Scheme.Stage stage) {
    Runnable kernel = ((Computation) stage.computation()).on(this);
    int[] written = stage.writes().stream().mapToInt(number -> number).toArray();
    Reads ownReads = new Reads();
    return new StageRunner() {
      @Override
      public void beginCells() {
        writes = stage.writes();
        reads = ownReads;
        for (int n = 0; n < reads.count; n++) {
          prepare(reads.all[n]);
        }
        direct = cursor.first == 0 && !scheme.floats();
      }

      @Override
      public void computeRow() {
        beginRow(written);
        kernel.run();
        reads.count = asked;
        endRow(written);
      }

      @Override
      public Object terms(int reduction) {
        return outputs[reduction];
      }
    };
  }

  /** Fetches the inputs, and gives the outputs their starting values. */
  private void beginRow(int[] written) {

    copyCount = 0;
    asked = 0;
    for (int n = 0; n < reads.count; n++) {
      fetch(reads.all[n]);
    }
    if (check != null) {
      check.beginRow();
    }
    for (int number : written) {
      RowCursor.Slot slot = cursor.slots[number];
      if (slot.readStart == RowCursor.NONE) {
        Arrays.fill(output(number), 0, cursor.length, slot.declaration.initial());
      } else {
        Rows.copy(rows[cursor.own(slot.readStart)], cursor.first, output(number), 0, cursor.length);
      }
    }
  }

  private void endRow(int[] written) {
    if (check != null) {
      check.endRow();
    }
    for (int number : written) {
      RowCursor.Slot slot = cursor.slots[number];
      if (slot.writeStart != RowCursor.NONE) {
        if (!direct) {
          Rows.copy(
              outputs[number], 0, rows[cursor.own(slot.writeStart)], cursor.first, cursor.length);
        }
        cursor.constrain(slot);
      }
    }
  }

  private double[] output(int number) {
    int start = cursor.slots[number].writeStart;
    return direct && start != RowCursor.NONE ? (double[]) rows[cursor.own(start)] : outputs[number];
  }

  public int rank() {
    return cursor.domain.shape().rank();
  }

  public int length() {
    return cursor.length;
  }

  public long step() {
    return cursor.step;
  }

  public long index(int axis) {
    return axis == rank() - 1 ? cursor.k : axis == 0 ? cursor.i : cursor.j;
  }

  @SuppressWarnings("ReferenceEquality")
  private int find(String variable) {
    int number = 0;
    // The JIT would unroll a for loop, and setting that up costs more than this short search.
    while (names[number] != variable) {
      number = number + 1 < names.length ? number + 1 : scheme.numberOf(variable);
    }
    return number;
  }

  public double[] out(String variable) {
    int number = find(variable);
    if (cursor.slots[number].writeStart == RowCursor.NONE && !writes.contains(number)) {
      throw new IllegalArgumentException(
          "this stage does not write " + variable + "; name it after the kernel in stage(...)");
    }
    return output(number);
  }

  public double parameter(String variable) {
    int number = find(variable);
    if (scheme.role(number) != Scheme.Role.PARAMETER) {
      throw new IllegalArgumentException(variable + " is not a parameter");
    }
    return cursor.rounded(cursor.parameters[number]);
  }

  public double[] in(String variable, int di, int dj, int dk) {
    return read(variable, di, dj, dk, false);
  }

  public double[] padded(String variable, int di, int dj) {
    return read(variable, di, dj, 0, true);
  }

  public double[] temporary() {
    int number = nextCopy();
    Arrays.fill(copies[number], 0);
    return copies[number];
  }

  private double[] read(String variable, int di, int dj, int dk, boolean padded) {
    Read read =
        asked < reads.count && reads.all[asked].is(variable, di, dj, dk, padded)
            ? reads.all[asked++]
            : unexpected(variable, di, dj, dk, padded);
    double[] values = read.row == RowCursor.NONE ? copies[read.copy] : (double[]) rows[read.row];
    return check == null ? values : check.lend(variable, values);
  }

  /** Finds or fetches a read that is out of turn. A kernel that asks twice gets the same copy. */
  private Read unexpected(String variable, int di, int dj, int dk, boolean padded) {
    int found = 0;
    while (found < reads.all.length && !reads.all[found].is(variable, di, dj, dk, padded)) {
      found++;
    }
    if (found < asked) {
      return reads.all[found];
    }
    if (found == reads.all.length) {
      Read read =
          new Read(variable, di, dj, dk, padded, readable(variable, di, dj, dk), cursor.newShift());
      reads.all = Arrays.copyOf(reads.all, found + 1);
      reads.all[found] = read;
    }
    Read read = reads.all[found];
    if (found >= reads.count) {
      prepare(read);
      fetch(read);
      reads.count++;
    }
    System.arraycopy(reads.all, asked, reads.all, asked + 1, found - asked);
    reads.all[asked++] = read;
    return read;
  }

  private RowCursor.Slot readable(String variable, int di, int dj, int dk) {
    RowCursor.Slot slot = cursor.slots[find(variable)];
    int r = slot.declaration.edges().width();
    if (((r + di) | (r - di) | (r + dj) | (r - dj) | (r + dk) | (r - dk) | slot.readStart) < 0) {
      throw unreadable(slot, di, dj, dk);
    }
    return slot;
  }

  private IllegalArgumentException unreadable(RowCursor.Slot slot, int di, int dj, int dk) {
    String variable = slot.declaration.name();
    if (slot.readStart != RowCursor.NONE) {
      return new IllegalArgumentException(
          String.format(
              "the offset %s of %s is beyond the reach of its halo, whose width is %d",
              Arrays.toString(cursor.domain.toArrayAxes(di, dj, dk)),
              variable,
              slot.declaration.edges().width()));
    }
    return new IllegalArgumentException(
        slot.declaration.role().hasCells()
            ? "the scratch value "
                + variable
                + " is read before a stage of this step has written it"
            : variable + " has no cells to read; it is a parameter or a reduction");
  }

  private void prepare(Read read) {
    cursor.prepare(
        read.shift, read.slot, read.dk - read.halo(), 0, cursor.length + 2 * read.halo());
  }

  private void fetch(Read read) {
    read.row =
        direct && read.dk == 0 && !read.padded
            ? cursor.find(read.slot, read.di, read.dj)
            : RowCursor.NONE;
    if (read.row == RowCursor.NONE) {
      read.copy = nextCopy();
      cursor.copy(
          read.slot,
          read.di,
          read.dj,
          read.shift,
          copies[read.copy],
          0,
          cursor.length + 2 * read.halo());
    }
  }

  private int nextCopy() {
    if (copyCount == copies.length) {
      copies = Arrays.copyOf(copies, copyCount + 1);
      copies[copyCount] = new double[cursor.buffers.rowLength];
    }
    return copyCount++;
  }
}
