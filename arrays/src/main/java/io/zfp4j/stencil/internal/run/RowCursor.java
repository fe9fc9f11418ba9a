package io.zfp4j.stencil.internal.run;

import io.zfp4j.array.internal.spi.Edges;
import io.zfp4j.stencil.internal.plan.Domain;
import io.zfp4j.stencil.internal.plan.Schedule;
import io.zfp4j.stencil.internal.plan.TilePlan;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The row that a stage is computing. It finds the row's inputs and outputs in the buffers, and
 * supplies the values beyond the edges. Variables are named by interned strings.
 */
public final class RowCursor {
  /** A stage that is computed a row at a time. */
  public interface RowComputation extends Scheme.Computation {
    void apply(RowCursor cursor);
  }

  private static final int NONE = -1;

  /** One variable, as the current operation sees it. */
  private static final class Slot {
    final int number;
    final Scheme.Declaration declaration;
    final int reach;

    /** By axis, side and distance beyond the edge. */
    final Edges.Ghost[][][] ghosts = new Edges.Ghost[Domain.AXES][2][];

    /** By axis and side: whether a periodic margin is loaded, so that no edge rule is needed. */
    final boolean[][] continues = new boolean[Domain.AXES][2];

    /** Takes the output if the row does not start at element 0 of a buffer, or is a reduction. */
    final double[] spare;

    int readStart = NONE;
    int writeStart = NONE;
    boolean written;
    double parameter;

    Slot(int number, TilePlan plan) {
      this.number = number;
      declaration = plan.domain.scheme().declaration(number);
      Edges edges = declaration.edges();
      reach = edges.width();
      spare = new double[(int) plan.rowLength()];
      for (int axis = 0; axis < Domain.AXES; axis++) {
        int own = plan.domain.arrayAxis(axis);
        long extent = plan.axis(axis).extent();
        for (int side = 0; side < 2 && own >= 0; side++) {
          continues[axis][side] = plan.axis(axis).wraps() && edges.isPeriodic(own, side == 1);
          ghosts[axis][side] = new Edges.Ghost[reach];
          for (int beyond = 0; beyond < reach; beyond++) {
            ghosts[axis][side][beyond] =
                edges.ghost(own, side == 0 ? -1 - beyond : extent + beyond, extent);
          }
        }
      }
    }

    /**
     * Returns what stands in for an index beyond an edge, or null if the buffers hold that cell.
     */
    Edges.@Nullable Ghost ghost(int axis, long index, long extent) {
      if (index < 0) {
        return continues[axis][0] ? null : ghosts[axis][0][(int) (-1 - index)];
      }
      return index < extent || continues[axis][1] ? null : ghosts[axis][1][(int) (index - extent)];
    }
  }

  private final Domain domain;
  private final RowBuffers buffers;
  private final double[][] rows;
  private final int[] planeStarts;
  private final long planes;
  private final long planeRows;
  private final long cells;
  private final int planeReach;
  private final int rowReach;
  private final String[] names;
  private final Slot[] slots;

  // The copies that this row has handed out, and what each is a copy of.
  private double[][] shifted;
  private int[] shiftedKeys;
  private int shiftedCount;

  private @Nullable KernelCheck check;

  /** Changes when a row begins or ends, so that a row that is kept too long can be told. */
  private long serial;

  private int[] writes = {};
  private long step;

  // Along each axis: the index, and the place in the buffers.
  private long i;
  private long j;
  private long k;
  private int plane;
  private int row;
  private long position;
  private int length;

  /** Whether the first cell is element 0 of the buffers' rows. */
  private boolean aligned;

  /** Whether no edge of the first two axes is within reach. */
  private boolean inner;

  RowCursor(TilePlan plan, RowBuffers buffers) {
    domain = plan.domain;
    this.buffers = buffers;
    rows = buffers.rows;
    planeStarts = buffers.planeStarts;
    planes = plan.axis(0).extent();
    planeRows = plan.axis(1).extent();
    cells = plan.axis(2).extent();
    planeReach = plan.axis(0).present() ? domain.scheme().longestReach() : 0;
    rowReach = plan.axis(1).present() ? domain.scheme().longestReach() : 0;
    slots = new Slot[domain.scheme().size()];
    Arrays.setAll(slots, number -> new Slot(number, plan));
    names = new String[slots.length];
    Arrays.setAll(names, number -> domain.scheme().name(number).intern());
    shifted = new double[(int) plan.shiftedRows()][buffers.rowLength];
    shiftedKeys = new int[4 * shifted.length];
  }

  void beginTile(Pass pass) {
    check = pass.settings.checkKernels() ? new KernelCheck() : null;
    for (Slot slot : slots) {
      slot.parameter = pass.parameters[slot.number];
    }
  }

  void enter(Schedule.Operation operation, long step) {
    this.step = step;
    writes = operation.writes;
    for (Slot slot : slots) {
      int buffer = operation.reads[slot.number];
      boolean readable = slot.declaration.role().hasCells() && buffer != Schedule.UNWRITTEN;
      slot.readStart = readable ? buffers.start(slot.number, buffer) : NONE;
      slot.writeStart = NONE;
      slot.written = false;
    }
    for (int number : writes) {
      Slot slot = slots[number];
      slot.written = true;
      if (slot.declaration.role().hasCells()) {
        slot.writeStart = buffers.start(number, operation.targets[number]);
      }
    }
  }

  /**
   * Chooses the cells along the last axis. They lie on one side of the tile's start, and of an
   * edge.
   */
  void moveToCells(long position, long index, int length) {
    this.position = position;
    this.length = length;
    k = index;
    aligned = buffers.cell(position) == 0;
  }

  void moveToPlane(long position, long index) {
    plane = buffers.plane(position);
    i = index;
  }

  /** Moves to a row, and gives its outputs their starting values. */
  void beginRow(long position, long index) {
    row = buffers.row(position);
    j = index;
    inner =
        ((i - planeReach)
                | (planes - 1 - planeReach - i)
                | (j - rowReach)
                | (planeRows - 1 - rowReach - j))
            >= 0;
    shiftedCount = 0;
    serial++;
    if (check != null) {
      check.beginRow();
    }
    for (int number : writes) {
      Slot slot = slots[number];
      if (slot.readStart == NONE) {
        Arrays.fill(output(slot), 0, length, slot.declaration.initial());
      } else {
        System.arraycopy(own(slot.readStart), buffers.cell(this.position), output(slot), 0, length);
      }
    }
  }

  /** Ends the kernel's right to the row. */
  void leaveRow() {
    serial++;
  }

  void endRow() {
    if (check != null) {
      check.endRow();
    }
    for (int number : writes) {
      Slot slot = slots[number];
      slot.declaration.clamp(output(slot), 0, length);
      if (!aligned && slot.writeStart != NONE) {
        System.arraycopy(slot.spare, 0, own(slot.writeStart), buffers.cell(position), length);
      }
    }
  }

  public long serial() {
    return serial;
  }

  /** Returns the bytes of the rows that kernels have needed beyond those that were planned. */
  long grownBytes(TilePlan plan) {
    return (shifted.length - plan.shiftedRows()) * plan.rowBytes();
  }

  /** Returns the terms that the kernel wrote for a reduction. */
  double[] terms(int reduction) {
    return slots[reduction].spare;
  }

  private double[] own(int start) {
    return rows[start + planeStarts[plane] + row];
  }

  private double[] output(Slot slot) {
    return aligned && slot.writeStart != NONE ? own(slot.writeStart) : slot.spare;
  }

  public int rank() {
    return domain.shape().rank();
  }

  public int length() {
    return length;
  }

  public long step() {
    return step;
  }

  public long index(int axis) {
    return axis == domain.shape().rank() - 1 ? k : axis == 0 ? i : j;
  }

  @SuppressWarnings("ReferenceEquality")
  private Slot find(String variable) {

    int number = 0;
    // The JIT would unroll a for loop, and setting that up costs more than this short search.
    while (names[number] != variable) {
      number = number + 1 < names.length ? number + 1 : domain.scheme().numberOf(variable);
    }
    return slots[number];
  }

  public double[] out(String variable) {
    Slot slot = find(variable);
    if (!slot.written) {
      throw new IllegalArgumentException(
          "this stage does not write " + variable + "; name it after the kernel in stage(...)");
    }
    return output(slot);
  }

  public double parameter(String variable) {
    Slot slot = find(variable);
    if (slot.declaration.role() != Scheme.Role.PARAMETER) {
      throw new IllegalArgumentException(variable + " is not a parameter");
    }
    return slot.parameter;
  }

  public double[] in(String variable, int di, int dj, int dk) {
    Slot slot = readable(variable, di, dj, dk);
    return checked(
        variable,
        dk == 0 && aligned && inner
            ? rows[slot.readStart + planeStarts[plane + di] + row + dj]
            : shifted(slot, di, dj, dk, length));
  }

  public double[] padded(String variable, int di, int dj) {
    Slot slot = readable(variable, di, dj, 0);
    return checked(variable, shifted(slot, di, dj, -slot.reach, length + 2 * slot.reach));
  }

  private double[] checked(String variable, double[] input) {
    return check == null ? input : check.lend(variable, input);
  }

  public double[] temporary() {
    // No variable has this number, and no other copy this offset.
    int number = copyFor(slots.length, shiftedCount, 0, 0);
    Arrays.fill(shifted[number], 0);
    return shifted[number];
  }

  private Slot readable(String variable, int di, int dj, int dk) {
    Slot slot = find(variable);
    int r = slot.reach;
    if (((r + di) | (r - di) | (r + dj) | (r - dj) | (r + dk) | (r - dk) | slot.readStart) < 0) {
      throw unreadable(slot, di, dj, dk);
    }
    return slot;
  }

  private IllegalArgumentException unreadable(Slot slot, int di, int dj, int dk) {
    String variable = slot.declaration.name();
    if (slot.readStart != NONE) {
      return new IllegalArgumentException(
          String.format(
              "the offset %s of %s is beyond the reach of its halo, whose width is %d",
              Arrays.toString(domain.toArrayAxes(di, dj, dk)), variable, slot.reach));
    }
    return new IllegalArgumentException(
        slot.declaration.role().hasCells()
            ? "the scratch value "
                + variable
                + " is read before a stage of this step has written it"
            : variable + " has no cells to read; it is a parameter or a reduction");
  }

  /** Returns cells at an offset. They are copied, unless a buffer's row starts with just these. */
  private double[] shifted(Slot slot, int di, int dj, int dk, int count) {
    Edges.Ghost first = inner ? null : slot.ghost(0, i + di, planes);
    Edges.Ghost middle = inner ? null : slot.ghost(1, j + dj, planeRows);
    double[] source = null;
    boolean negated = first != null && first.negated();
    double constant = 0;
    if (first != null && first.isConstant()) {
      constant = first.constant();
    } else if (middle != null && middle.isConstant()) {
      constant = negated ? -middle.constant() : middle.constant();
    } else {
      negated ^= middle != null && middle.negated();
      source =
          rows[
              slot.readStart
                  + planeStarts[plane + (first == null ? di : (int) (first.index() - i))]
                  + row
                  + (middle == null ? dj : (int) (middle.index() - j))];
      if (dk == 0 && aligned && !negated) {
        return source;
      }
    }
    int before = shiftedCount;
    int number = copyFor(count == length ? slot.number : ~slot.number, di, dj, dk);
    double[] copy = shifted[number];
    if (number < before) {
      return copy;
    }
    if (source == null) {
      Arrays.fill(copy, 0, count, constant);
    } else {
      copyCells(slot, source, dk, copy, count);
      for (int x = 0; negated && x < count; x++) {
        copy[x] = -copy[x];
      }
    }
    return copy;
  }

  /** Returns the number of the copy with these contents, which is a new one if there is none. */
  private int copyFor(int variable, int di, int dj, int dk) {
    int[] keys = shiftedKeys;
    int at = 4 * shiftedCount;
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
    if (found == at && ++shiftedCount == shifted.length) {
      growShifted();
    }
    return found / 4;
  }

  private void growShifted() {
    shiftedKeys = Arrays.copyOf(shiftedKeys, 4 * (shiftedCount + 1));
    shifted = Arrays.copyOf(shifted, shiftedCount + 1);
    shifted[shiftedCount] = new double[buffers.rowLength];
  }

  private void copyCells(Slot slot, double[] source, int dk, double[] to, int count) {
    long first = k + dk;
    int from = (int) Math.min(count, Math.max(0, -first));
    int end = (int) Math.max(from, Math.min(count, cells - first));
    buffers.copy(source, position + dk + from, to, from, end - from);
    for (int x = 0; x < from; x++) {
      to[x] = beyondEdge(slot, source, first + x);
    }
    for (int x = end; x < count; x++) {
      to[x] = beyondEdge(slot, source, first + x);
    }
  }

  private double beyondEdge(Slot slot, double[] source, long index) {
    Edges.Ghost ghost = slot.ghost(2, index, cells);
    if (ghost != null && ghost.isConstant()) {
      return ghost.constant();
    }
    double value = source[buffers.cell(position - k + (ghost == null ? index : ghost.index()))];
    return ghost != null && ghost.negated() ? -value : value;
  }
}
