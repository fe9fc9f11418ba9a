package io.zfp4j.stencil.internal.run;

import io.zfp4j.stencil.internal.plan.Axis;
import io.zfp4j.stencil.internal.plan.Domain;
import io.zfp4j.stencil.internal.plan.Schedule;
import io.zfp4j.stencil.internal.plan.TilePlan;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The sources and receivers within reach of one tile. */
final class TilePoints {
  /**
   * A source or a receiver at a position.
   *
   * @param signal null for a receiver
   * @param stage the stage after which it acts
   */
  private record Point(
      int variable,
      int stage,
      @Nullable LongToDoubleFunction signal,
      int receiver,
      long i,
      long j,
      long k) {}

  /** Sources come first, in the order of their declaration. */
  private final List<Point> all = new ArrayList<>();

  private final NavigableMap<Long, List<Point>> byPlane = new TreeMap<>();

  private final Scheme scheme;

  TilePoints(Domain domain) {
    scheme = domain.scheme();
    scheme.sources().stream()
        .filter(source -> !isFixed(source.cell(), domain))
        .forEach(source -> add(domain, source.cell(), source.signal(), -1));
    for (int receiver = 0; receiver < scheme.receivers().size(); receiver++) {
      add(domain, scheme.receivers().get(receiver), null, receiver);
    }
  }

  /** Loading would undo a source on a fixed cell, so results would depend on the write-backs. */
  private static boolean isFixed(Scheme.Cell cell, Domain domain) {
    List<Scheme.Face> faces =
        domain.scheme().declaration(domain.scheme().numberOf(cell.variable())).faces();
    for (int end = 0; end < 2 * cell.index().size(); end++) {
      int axis = end / 2;
      boolean high = end % 2 == 1;
      if (cell.index().get(axis) == (high ? domain.shape().extent(axis) - 1 : 0)
          && faces.stream().anyMatch(face -> face.covers(axis, high))) {
        return true;
      }
    }
    return false;
  }

  private void add(
      Domain domain, Scheme.Cell cell, @Nullable LongToDoubleFunction signal, int receiver) {
    long[] index = new long[Domain.AXES];
    Arrays.setAll(
        index, axis -> domain.arrayAxis(axis) < 0 ? 0 : cell.index().get(domain.arrayAxis(axis)));
    int variable = domain.scheme().numberOf(cell.variable());
    all.add(
        new Point(
            variable,
            domain.scheme().lastWriter(variable),
            signal,
            receiver,
            index[0],
            index[1],
            index[2]));
  }

  /**
   * Finds the points of a tile. Margins are computed too, so sources in them count, and on a
   * periodic axis one source can lie at several positions.
   */
  void moveTo(TilePlan plan, long[] place) {
    byPlane.clear();
    for (Point p : all) {
      long margin = p.signal == null ? 0 : plan.schedule.margin;
      for (long i : positions(plan.axis(0), place[0], margin, p.i)) {
        for (long j : positions(plan.axis(1), place[1], margin, p.j)) {
          for (long k : positions(plan.axis(2), place[2], margin, p.k)) {
            byPlane
                .computeIfAbsent(i, key -> new ArrayList<>())
                .add(new Point(p.variable, p.stage, p.signal, p.receiver, i, j, k));
          }
        }
      }
    }
  }

  private static long[] positions(Axis axis, long tile, long margin, long index) {
    long from = axis.from(tile, margin);
    long to = axis.to(tile, margin);
    return LongStream.iterate(
            from + Math.floorMod(index - from, axis.extent()),
            at -> at < to,
            at -> at + axis.extent())
        .toArray();
  }

  /** Acts on the cells between two corners, which an operation has just computed. */
  void apply(Pass pass, Schedule.Operation operation, long[] from, long[] to, RowBuffers buffers) {
    if (byPlane.isEmpty()) {
      return;
    }
    for (List<Point> plane : byPlane.subMap(from[0], to[0]).values()) {
      for (Point p : plane) {
        if (p.stage == operation.stage
            && p.j >= from[1]
            && p.j < to[1]
            && p.k >= from[2]
            && p.k < to[2]) {
          Object row = buffers.row(operation.targets[p.variable], p.i, p.j);
          int cell = buffers.cell(p.k);
          if (p.signal != null) {
            double amount = p.signal.applyAsDouble(pass.firstStep + operation.step);
            double sum = Rows.get(row, cell) + (scheme.floats() ? (float) amount : amount);
            Rows.set(row, cell, Constraints.clamp(scheme.declaration(p.variable), sum));
          } else {
            pass.traces[p.receiver][operation.step] = Rows.get(row, cell);
          }
        }
      }
    }
  }
}
