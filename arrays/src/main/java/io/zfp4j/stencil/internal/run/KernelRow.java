package io.zfp4j.stencil.internal.run;

import io.zfp4j.array.internal.spi.PlainAccess;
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
    void apply(KernelRow row);
  }

  private final RowCursor cursor;
  private final Shift shift;
  private final Object[] rows;
  private final Scheme scheme;
  private final String[] names;

  /** For each variable, what takes its output if the buffer's own row cannot. */
  private final double[][] outputs;

  // The copies that this row has handed out, and what each is a copy of.
  private double[][] copies;
  private int[] copyKeys;
  private int copyCount;

  private List<Integer> writes = List.of();
  private @Nullable KernelCheck check;

  /** Whether the buffers' rows are doubles, and have the first cell at element 0. */
  private boolean direct;

  /** Changes when a row begins or ends, so that a row that is kept too long can be told. */
  private long serial;

  KernelRow(TilePlan plan, RowCursor cursor) {
    this.cursor = cursor;
    shift = cursor.newShift();
    rows = cursor.buffers.rows;
    scheme = plan.domain.scheme();
    names =
        IntStream.range(0, scheme.size())
            .takeWhile(number -> scheme.role(number) != Scheme.Role.TEMPORARY)
            .mapToObj(number -> scheme.name(number).intern())
            .toArray(String[]::new);
    outputs = new double[plan.shiftedRows() == 0 ? 0 : names.length][cursor.buffers.rowLength];
    copies = new double[(int) plan.shiftedRows()][cursor.buffers.rowLength];
    copyKeys = new int[4 * copies.length];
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
    Computation kernel = (Computation) stage.computation();
    int[] written = stage.writes().stream().mapToInt(number -> number).toArray();
    return new StageRunner() {
      @Override
      public void beginCells() {
        writes = stage.writes();
        direct = cursor.first == 0 && !scheme.floats();
      }

      @Override
      public void computeRow() {
        beginRow(written);
        try {
          kernel.apply(KernelRow.this);
        } finally {
          serial++;
        }
        endRow(written);
      }

      @Override
      public Object terms(int reduction) {
        return outputs[reduction];
      }
    };
  }

  /** Gives the outputs their starting values. */
  private void beginRow(int[] written) {
    serial++;
    copyCount = 0;
    if (check != null) {
      check.beginRow();
    }
    for (int number : written) {
      RowCursor.Slot slot = cursor.slots[number];
      if (slot.readStart == RowCursor.NONE) {
        Arrays.fill(output(number), 0, cursor.length, slot.declaration.initial());
      } else {
        PlainAccess.convert(
            rows[cursor.own(slot.readStart)], cursor.first, output(number), 0, cursor.length);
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
          PlainAccess.convert(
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

  public long serial() {
    return serial;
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
    int number = readable(variable, di, dj, dk);
    int row = dk == 0 && direct ? cursor.find(cursor.slots[number], di, dj) : RowCursor.NONE;
    return checked(
        variable,
        row != RowCursor.NONE ? (double[]) rows[row] : copy(number, di, dj, dk, cursor.length));
  }

  public double[] padded(String variable, int di, int dj) {
    int number = readable(variable, di, dj, 0);
    int reach = scheme.reach(number);
    return checked(variable, copy(number, di, dj, -reach, cursor.length + 2 * reach));
  }

  private double[] checked(String variable, double[] input) {
    return check == null ? input : check.lend(variable, input);
  }

  public double[] temporary() {
    // No variable has this number, and no other copy this offset.
    int number = copyFor(names.length, copyCount, 0, 0);
    Arrays.fill(copies[number], 0);
    return copies[number];
  }

  private int readable(String variable, int di, int dj, int dk) {
    int number = find(variable);
    RowCursor.Slot slot = cursor.slots[number];
    int r = slot.declaration.edges().width();
    if (((r + di) | (r - di) | (r + dj) | (r - dj) | (r + dk) | (r - dk) | slot.readStart) < 0) {
      throw unreadable(slot, di, dj, dk);
    }
    return number;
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

  /** Returns a copy of cells at an offset. A kernel that asks twice gets the same copy. */
  private double[] copy(int variable, int di, int dj, int dk, int count) {
    int before = copyCount;
    int number = copyFor(count == cursor.length ? variable : ~variable, di, dj, dk);
    if (number == before) {
      cursor.prepare(shift, cursor.slots[variable], dk, 0, count);
      cursor.copy(cursor.slots[variable], di, dj, shift, copies[number], 0, count);
    }
    return copies[number];
  }

  /** Returns the number of the copy with these contents, which is a new one if there is none. */
  private int copyFor(int variable, int di, int dj, int dk) {
    int[] keys = copyKeys;
    int at = 4 * copyCount;
    keys[at] = variable;
    keys[at + 1] = di;
    keys[at + 2] = dj;
    keys[at + 3] = dk;
    int found = 0;
    while (((keys[found] ^ variable)
            | (keys[found + 1] ^ di)
            | (keys[found + 2] ^ dj)
            | (keys[found + 3] ^ dk))
        != 0) {
      found += 4;
    }
    if (found == at && ++copyCount == copies.length) {
      copyKeys = Arrays.copyOf(copyKeys, 4 * (copyCount + 1));
      copies = Arrays.copyOf(copies, copyCount + 1);
      copies[copyCount] = new double[cursor.buffers.rowLength];
    }
    return found / 4;
  }
}
