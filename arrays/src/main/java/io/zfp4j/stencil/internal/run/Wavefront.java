package io.zfp4j.stencil.internal.run;

import io.zfp4j.array.internal.spi.PlainAccess;
import io.zfp4j.stencil.internal.equations.Program;
import io.zfp4j.stencil.internal.plan.Axis;
import io.zfp4j.stencil.internal.plan.Domain;
import io.zfp4j.stencil.internal.plan.Schedule;
import io.zfp4j.stencil.internal.plan.TilePlan;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thread's workspace. It takes a tile through all steps of a pass: a window moves along the
 * first two axes, and loading, each operation and storing follow it, each at its own lag.
 */
final class Wavefront {
  final Tally tally;

  private final TilePlan plan;
  private final Scheme scheme;
  private final RowBuffers buffers;
  private final int[] fullBuffers;
  private final RowCursor cursor;

  private final KernelRow kernelRow;
  private final StageRunner[] runners;

  /** Takes the terms of a reduction, if they are floats. */
  private final double[] terms;

  private final Transfer transfer;
  private final TilePoints points;
  private final int[][] reductionsByStage;

  private long[] place = {};

  // The window's first position, and the corners of what is done there next.
  private long windowPlane;
  private long windowRow;
  private final long[] from = new long[Domain.AXES];
  private final long[] to = new long[Domain.AXES];

  // What has been written back: all planes up to layersEnd, and after those, up to partLayerEnd,
  // the rows up to partRowsEnd.
  private long layersEnd;

  private long partLayerEnd;
  private long partRowsEnd;

  Wavefront(TilePlan plan, Bindings bindings) {
    this.plan = plan;
    scheme = plan.domain.scheme();
    buffers = new RowBuffers(plan);
    fullBuffers = plan.fullBuffers().toArray();
    cursor = new RowCursor(plan, buffers);

    kernelRow = new KernelRow(plan, cursor);
    runners =
        scheme.stages().stream()
            .map(
                stage ->
                    stage.computation() instanceof Program program
                        ? new ProgramRunner(program, cursor)
                        : kernelRow.runner(stage))
            .toArray(StageRunner[]::new);
    terms = new double[buffers.rowLength];
    transfer = new Transfer(plan, bindings, buffers);
    points = new TilePoints(plan.domain);
    tally = new Tally(scheme, plan.schedule.steps);
    reductionsByStage =
        scheme.stages().stream()
            .map(
                stage ->
                    stage.writes().stream()
                        .mapToInt(number -> number)
                        .filter(number -> scheme.role(number).isReduction())
                        .toArray())
            .toArray(int[][]::new);
  }

  long bytes() {
    return plan.bytes() + kernelRow.grownBytes(plan);
  }

  /** Computes and writes a tile, or as much of it as comes before a failure of the pass. */
  void run(Pass pass, Bindings bindings, long tile, List<Borders.Part> parts) {
    place = plan.place(tile);
    layersEnd = start(0, 0);
    partLayerEnd = layersEnd;
    try {
      long margin = pass.schedule.margin;
      buffers.moveTo(start(0, margin), start(1, margin), start(2, 0));
      kernelRow.beginTile(pass);
      points.moveTo(plan, place);
      moveWindow(pass, bindings, parts);
    } catch (RuntimeException | Error e) {
      pass.fail(pass.firstStep, "an array could not be read", e);
    } finally {
      report(pass, start(0, 0), layersEnd, end(1, 0));
      report(pass, layersEnd, partLayerEnd, partRowsEnd);
    }
  }

  private long start(int axis, long margin) {
    return plan.axis(axis).from(place[axis], margin);
  }

  private long end(int axis, long margin) {
    return plan.axis(axis).to(place[axis], margin);
  }

  private long lag(int axis, long lag) {
    return plan.axis(axis).present() ? lag : 0;
  }

  private void moveWindow(Pass pass, Bindings bindings, List<Borders.Part> parts) {
    Schedule schedule = pass.schedule;
    Schedule.Operation[] operations = schedule.operations;
    long firstRow = plan.axis(1).blockStart(start(1, schedule.margin));
    // Operations before the first have passed the tile, and those from the last on have not reached
    // it.
    int first = 0;
    int last = 0;
    for (windowPlane = plan.axis(0).blockStart(start(0, schedule.margin));
        windowPlane < end(0, 0) + lag(0, schedule.storeLag);
        windowPlane += plan.windowPlanes) {
      while (last < operations.length
          && windowPlane + plan.windowPlanes - lag(0, operations[last].lag)
              > start(0, schedule.margin)) {
        last++;
      }
      while (first < last
          && windowPlane - lag(0, operations[first].lag) >= end(0, schedule.margin)) {
        first++;
      }
      for (windowRow = firstRow;
          windowRow < end(1, schedule.margin) + lag(1, schedule.tail);
          windowRow += plan.windowRows) {
        openRows(schedule);
        load(pass, bindings, parts, null);
        for (int number = first; number < last && !pass.hasFailed(); number++) {
          Schedule.Operation operation = operations[number];
          if (operation.cue == null) {
            compute(pass, operation);
          } else if (operation.cue.plays()) {
            load(pass, bindings, parts, operation);
          } else if (select(operation.lag, 0)) {
            transfer.record(pass, operation.cue, operation.reads[operation.cue.field()], from, to);
          }
        }
        if (pass.hasFailed()) {
          return;
        }
        store(pass, bindings);
        closeRows(schedule);
      }
    }
  }

  /**
   * Sets the corners to where the window was {@code lag} cells ago, clipped to the tile and a
   * margin. Returns false if nothing is left.
   */
  private boolean select(long lag, long margin) {
    from[0] = Math.max(start(0, margin), windowPlane - lag(0, lag));
    to[0] = Math.min(end(0, margin), windowPlane + plan.windowPlanes - lag(0, lag));
    from[1] = Math.max(start(1, margin), windowRow - lag(1, lag));
    to[1] = Math.min(end(1, margin), windowRow + plan.windowRows - lag(1, lag));
    from[2] = start(2, margin);
    to[2] = end(2, margin);
    return from[0] < to[0] && from[1] < to[1];
  }

  private void openRows(Schedule schedule) {
    for (int buffer : fullBuffers) {
      if (buffer < schedule.buffers && select(0, schedule.margin)) {
        buffers.open(buffer, from, to);
      }
    }
  }

  private void closeRows(Schedule schedule) {
    for (int buffer : fullBuffers) {
      if (buffer < schedule.buffers && select(schedule.tails[buffer], schedule.margin)) {
        buffers.close(buffer, from, to);
      }
    }
  }

  /** Loads the arrays, or the snapshot of an operation that has a cue. */
  private void load(
      Pass pass, Bindings bindings, List<Borders.Part> parts, Schedule.@Nullable Operation cued) {
    for (Borders.Part part : parts) {
      boolean any =
          cued == null
              ? select(0, pass.schedule.margin)
              : select(cued.lag, Schedule.wholeBlocks(cued.margin));
      for (int axis = 0; axis < Domain.AXES; axis++) {
        Axis.Span span = part.spans[axis];
        from[axis] = Math.max(from[axis], span.position());
        to[axis] = Math.min(to[axis], span.position() + span.length());
        any &= from[axis] < to[axis];
      }
      if (any) {
        transfer.load(pass, bindings, cued, part, from, to);
      }
    }
  }

  private void compute(Pass pass, Schedule.Operation operation) {
    if (!select(operation.lag, operation.margin)) {
      return;
    }
    long step = pass.firstStep + operation.step;
    Axis cells = plan.axis(2);
    long origin = start(2, 0);
    try {
      cursor.enter(operation, pass);
      for (long k = from[2], length; k < to[2]; k += length) {
        long index = cells.index(k);
        length = Math.min((k < origin ? origin : to[2]) - k, cells.extent() - index);
        cursor.moveToCells(k, index, (int) length);
        computeRows(operation, k == origin ? (int) (end(2, 0) - origin) : 0);
      }
      points.apply(pass, operation, from, to, buffers);
    } catch (Throwable e) {
      pass.fail(step, "stage " + operation.stage + " failed", e);
    }
  }

  /**
   * Computes each selected row.
   *
   * @param ownCells how many of its first cells are not margin, and so count in reductions
   */
  private void computeRows(Schedule.Operation operation, int ownCells) {
    StageRunner runner = runners[operation.stage];
    runner.beginCells();
    int[] reductions = reductionsByStage[operation.stage];
    for (long i = from[0]; i < to[0]; i++) {
      cursor.moveToPlane(i, plan.axis(0).index(i));
      for (long j = from[1]; j < to[1]; j++) {
        cursor.moveToRow(j, plan.axis(1).index(j));
        runner.computeRow();
        if (reductions.length > 0 && isOwn(0, i) && isOwn(1, j)) {
          for (int reduction : reductions) {
            tally.addTerms(
                reduction, operation.step, inDoubles(runner.terms(reduction), ownCells), ownCells);
          }
        }
      }
    }
  }

  private double[] inDoubles(Object row, int count) {
    if (row instanceof double[] doubles) {
      return doubles;
    }
    PlainAccess.convert(row, 0, terms, 0, count);
    return terms;
  }

  private boolean isOwn(int axis, long position) {
    return position >= start(axis, 0) && position < end(axis, 0);
  }

  private void store(Pass pass, Bindings bindings) {
    try {
      if (select(pass.schedule.storeLag, 0) && transfer.store(pass, bindings, from, to, tally)) {
        partLayerEnd = to[0];
        partRowsEnd = to[1];
        layersEnd = to[1] == end(1, 0) ? to[0] : from[0];
      }
    } catch (RuntimeException | Error e) {
      pass.failWhileWriting(plan.domain.box(from, to), e);
    }
  }

  private void report(Pass pass, long fromPlane, long toPlane, long toRow) {
    if (fromPlane < toPlane) {
      pass.wrote(
          plan.domain.box(
              new long[] {fromPlane, start(1, 0), start(2, 0)},
              new long[] {toPlane, toRow, end(2, 0)}));
    }
  }
}
