package io.zfp4j.stencil.internal.run;

import io.zfp4j.array.internal.spi.Edges;
import io.zfp4j.stencil.internal.plan.Domain;
import io.zfp4j.stencil.internal.plan.Schedule;
import io.zfp4j.stencil.internal.plan.TilePlan;
import io.zfp4j.stencil.internal.scheme.Scheme;
import org.jspecify.annotations.Nullable;

/**
 * The row that a stage is computing. It finds any variable's row at an offset from there in the
 * buffers, and supplies the values beyond the edges.
 */
final class RowCursor {
  static final int NONE = -1;

  /** One variable, as the current operation sees it. */
  static final class Slot {
    final Scheme.Declaration declaration;

    /** Where its buffers start among the rows, or {@link #NONE}. */
    int readStart;

    int writeStart;

    /** By axis, side and distance beyond the edge. */
    private final Edges.Ghost[][][] ghosts = new Edges.Ghost[Domain.AXES][2][];

    /** By axis and side: whether a periodic margin is loaded, so that no edge rule is needed. */
    private final boolean[][] continues = new boolean[Domain.AXES][2];

    private final boolean constrained;

    private Slot(Scheme.Declaration declaration, TilePlan plan) {
      this.declaration = declaration;
      constrained = declaration.isConstrained();
      Edges edges = declaration.edges();
      for (int axis = 0; axis < Domain.AXES; axis++) {
        int own = plan.domain.arrayAxis(axis);
        long extent = plan.axis(axis).extent();
        for (int side = 0; side < 2 && own >= 0; side++) {
          continues[axis][side] = plan.axis(axis).wraps() && edges.isPeriodic(own, side == 1);
          ghosts[axis][side] = new Edges.Ghost[edges.width()];
          for (int beyond = 0; beyond < edges.width(); beyond++) {
            ghosts[axis][side][beyond] =
                edges.ghost(own, side == 0 ? -1 - beyond : extent + beyond, extent);
          }
        }
      }
    }

    /**
     * Returns what stands in for an index beyond an edge, or null if the buffers hold that cell.
     */
    private Edges.@Nullable Ghost ghost(int axis, long index, long extent) {
      if (index < 0) {
        return continues[axis][0] ? null : ghosts[axis][0][(int) (-1 - index)];
      }
      return index < extent || continues[axis][1] ? null : ghosts[axis][1][(int) (index - extent)];
    }
  }

  final Domain domain;
  final RowBuffers buffers;
  final Slot[] slots;

  /** The parameters' values, by the variables' numbers. */
  double[] parameters = {};

  long step;

  // The index of the row's first cell, along each of the engine's axes.
  long i;
  long j;
  long k;

  /** Where the cells start in the buffers' rows, and how many they are. */
  int first;

  int length;

  private final Constraints constraints;
  private final int[] planeStarts;
  private final long planes;
  private final long planeRows;
  private final long cells;
  private final int planeReach;
  private final int rowReach;
  private int plane;
  private int row;
  private long position;

  /** Whether no edge of the first two axes is within reach. */
  private boolean inner;

  RowCursor(TilePlan plan, RowBuffers buffers) {
    domain = plan.domain;
    this.buffers = buffers;
    constraints = new Constraints(domain);
    planeStarts = buffers.planeStarts;
    planes = plan.axis(0).extent();
    planeRows = plan.axis(1).extent();
    cells = plan.axis(2).extent();
    planeReach = plan.axis(0).present() ? domain.scheme().longestReach() : 0;
    rowReach = plan.axis(1).present() ? domain.scheme().longestReach() : 0;
    slots =
        domain.scheme().declarations().stream()
            .map(declared -> new Slot(declared, plan))
            .toArray(Slot[]::new);
  }

  void enter(Schedule.Operation operation, Pass pass) {
    step = pass.firstStep + operation.step;
    parameters = pass.parameters;
    for (int variable = 0; variable < slots.length; variable++) {
      slots[variable].readStart = start(operation.reads[variable]);
      slots[variable].writeStart = start(operation.targets[variable]);
    }
  }

  private int start(int buffer) {
    return buffer == Schedule.NONE ? NONE : buffers.start(buffer);
  }

  /**
   * Chooses the cells along the last axis. They lie on one side of the tile's start, and of an
   * edge.
   */
  void moveToCells(long position, long index, int length) {
    this.position = position;
    this.length = length;
    k = index;
    first = buffers.cell(position);
  }

  void moveToPlane(long position, long index) {
    plane = buffers.plane(position);
    i = index;
  }

  void moveToRow(long position, long index) {
    row = buffers.row(position);
    j = index;
    inner =
        ((i - planeReach)
                | (planes - 1 - planeReach - i)
                | (j - rowReach)
                | (planeRows - 1 - rowReach - j))
            >= 0;
  }

  /** Returns the number of this row in the buffer that starts somewhere. */
  int own(int start) {
    return start + planeStarts[plane] + row;
  }

  boolean isInner() {
    return inner;
  }

  /** As {@link #own}, some planes further. The row must be an inner one. */
  int inner(int start, int di) {
    return start + planeStarts[plane + di] + row;
  }

  /** Returns the number of the row that has a variable's values at an offset, or {@link #NONE}. */
  int find(Slot slot, int di, int dj) {
    if (inner) {
      return inner(slot.readStart + dj, di);
    }
    Edges.Ghost outer = slot.ghost(0, i + di, planes);
    Edges.Ghost middle = slot.ghost(1, j + dj, planeRows);
    return isConstant(outer) || isConstant(middle) || isNegated(outer) != isNegated(middle)
        ? NONE
        : source(slot, outer, di, middle, dj);
  }

  private static boolean isConstant(Edges.@Nullable Ghost ghost) {
    return ghost != null && ghost.isConstant();
  }

  private static boolean isNegated(Edges.@Nullable Ghost ghost) {
    return ghost != null && ghost.negated();
  }

  private int source(
      Slot slot, Edges.@Nullable Ghost outer, int di, Edges.@Nullable Ghost middle, int dj) {
    return slot.readStart
        + planeStarts[plane + (outer == null ? di : (int) (outer.index() - i))]
        + row
        + (middle == null ? dj : (int) (middle.index() - j));
  }

  /** Copies a variable's values at an offset from the cells, with those beyond any edge. */
  void copy(Slot slot, int di, int dj, Shift shift, Object to, int at, int count) {
    Edges.Ghost outer = inner ? null : slot.ghost(0, i + di, planes);
    Edges.Ghost middle = inner ? null : slot.ghost(1, j + dj, planeRows);
    if (outer != null && outer.isConstant()) {
      Rows.fill(to, at, count, rounded(outer.constant()));
    } else if (middle != null && middle.isConstant()) {
      Rows.fill(to, at, count, rounded(isNegated(outer) ? -middle.constant() : middle.constant()));
    } else {
      shift.apply(buffers.rows[source(slot, outer, di, middle, dj)], to);
      for (int x = at; isNegated(outer) != isNegated(middle) && x < at + count; x++) {
        Rows.set(to, x, -Rows.get(to, x));
      }
    }
  }

  /** Works out how to copy the values {@code dk} further along than the cells, for any row. */
  void prepare(Shift shift, Slot slot, int dk, int at, int count) {
    long start = k + dk;
    int from = (int) Math.min(count, Math.max(0, -start));
    int end = (int) Math.max(from, Math.min(count, cells - start));
    shift.clear();
    buffers.addRuns(shift, position + dk + from, at + from, end - from);
    for (int x = 0; x < from; x++) {
      addBeyondEdge(shift, slot, start + x, at + x);
    }
    for (int x = end; x < count; x++) {
      addBeyondEdge(shift, slot, start + x, at + x);
    }
  }

  Shift newShift() {
    return new Shift(domain.scheme().longestReach());
  }

  private void addBeyondEdge(Shift shift, Slot slot, long index, int to) {
    Edges.Ghost ghost = slot.ghost(2, index, cells);
    if (ghost != null && ghost.isConstant()) {
      shift.addConstant(to, rounded(ghost.constant()));
    } else {
      shift.addCell(
          buffers.cell(position - k + (ghost == null ? index : ghost.index())),
          to,
          isNegated(ghost) ? -1 : 1);
    }
  }

  /** Returns a number as the stencil's arithmetic has it. */
  double rounded(double value) {
    return domain.scheme().floats() ? (float) value : value;
  }

  /** Applies a variable's bounds and fixed cells to the row that a stage has written. */
  void constrain(Slot slot) {
    if (slot.constrained) {
      boolean keeps = slot.declaration.keepsBoundary();
      constraints.moveTo(i, j, k);
      constraints.apply(
          slot.declaration,
          buffers.rows[own(slot.writeStart)],
          keeps ? buffers.rows[own(slot.readStart)] : null,
          first,
          length);
    }
  }
}
