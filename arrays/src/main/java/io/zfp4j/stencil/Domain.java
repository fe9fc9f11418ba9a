package io.zfp4j.stencil;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The fields of a solver, checked against each other and against its stencil. */
final class Domain {
  static final int AXES = 3;

  final Scheme scheme;
  final Shape shape;

  /** The cells that are advanced here. */
  final Box own;

  private final Map<Integer, Grid> grids;
  private final int[] skews;
  private final Shape stretches;

  /** Takes the grid of each field, by its number. */
  Domain(Scheme scheme, Map<Integer, Grid> grids) {
    this(scheme, grids, null, 0);
  }

  /** As the other, but only one cell of a tiling is advanced, if there is a tiling. */
  Domain(Scheme scheme, Map<Integer, Grid> grids, @Nullable Tiling shares, long share) {
    this.scheme = scheme;
    this.grids = grids;
    int[] fields = scheme.fields();
    for (int field : fields) {
      if (!grids.containsKey(field)) {
        throw new IllegalStateException(
            "the variable " + name(field) + " is not bound to an array; call bind(...)");
      }
    }
    shape = grid(fields[0]).shape();
    for (int field : fields) {
      if (!grid(field).shape().equals(shape)) {
        throw new IllegalArgumentException(
            String.format(
                "the shapes differ: %s is %s, but %s is %s",
                name(fields[0]), shape, name(field), grid(field).shape()));
      }
    }
    own = shares == null ? Box.of(shape) : shares.tile(share);
    stretches = shares == null ? shape : shares.tileShape();
    if (shape.rank() > AXES) {
      throw new IllegalArgumentException("a solver takes 1D to 3D arrays, not " + shape);
    }
    scheme.declarations().forEach(declared -> declared.edges().requireRank(shape.rank()));
    scheme.sources().forEach(source -> requireInside("source", source.cell()));
    scheme.receivers().forEach(cell -> requireInside("receiver", cell));
    Arrays.stream(scheme.writtenFields()).forEach(this::requireApart);
    skews = IntStream.range(0, shape.rank()).map(this::commonSkew).toArray();
  }

  private void requireInside(String kind, Scheme.Cell cell) {
    List<Long> index = cell.index();
    if (index.size() != shape.rank()
        || IntStream.range(0, index.size())
            .anyMatch(axis -> index.get(axis) < 0 || index.get(axis) >= shape.extent(axis))) {
      throw new IllegalArgumentException(
          "the " + kind + " of " + cell + " is not a cell of the shape " + shape);
    }
  }

  private void requireApart(int written) {
    for (int other : scheme.fields()) {
      if (other != written && grid(written).interferes(grid(other))) {
        throw new IllegalArgumentException(
            name(written)
                + " is written, but shares its array's blocks or cells with "
                + name(other)
                + "; give each variable an array of its own");
      }
    }
  }

  /** A block that two tiles wrote would be recoded twice, so all must be cut at the same places. */
  private int commonSkew(int axis) {
    int[] found =
        Arrays.stream(scheme.writtenFields())
            .map(field -> grid(field).skew(axis))
            .filter(skew -> skew >= 0)
            .distinct()
            .toArray();
    if (found.length > 1) {
      throw new IllegalArgumentException(
          "the written variables are views that start at different places within a block of axis "
              + axis
              + "; their origins must differ by multiples of 4");
    }
    return found.length == 0 ? 0 : found[0];
  }

  Variable name(int number) {
    return scheme.declaration(number).variable();
  }

  Grid grid(int field) {
    return requireNonNull(grids.get(field));
  }

  boolean hasGrids(Map<Integer, Grid> others) {
    return grids.equals(others);
  }

  /** Returns the array's axis that one of the engine's three stands for, or -1. */
  int arrayAxis(int axis) {
    return axis == AXES - 1 ? shape.rank() - 1 : axis < shape.rank() - 1 ? axis : -1;
  }

  /** Returns an axis, cut into about this many tiles. */
  Axis axis(int axis, long tiles) {
    int stored = arrayAxis(axis);
    if (stored < 0) {
      return new Axis(false, 1, 0, 1, 0, 4, false);
    }
    long extent = shape.extent(stored);
    long tileBlocks =
        (Blocks.count(own.shape().extent(stored) + skews[stored]) + tiles - 1) / tiles;
    boolean periodic =
        scheme.declarations().stream()
            .map(Scheme.Declaration::edges)
            .anyMatch(
                e -> e.width() > 0 && (e.isPeriodic(stored, false) || e.isPeriodic(stored, true)));
    // A whole row has its other end at hand; the window has not reached it along the other axes.
    boolean wraps =
        periodic && (axis < AXES - 1 || tileBlocks < Blocks.count(extent + skews[stored]));
    return new Axis(
        true,
        extent,
        own.origin(stored),
        stretches.extent(stored),
        skews[stored],
        4 * tileBlocks,
        wraps);
  }

  boolean owns(Scheme.Cell cell) {
    return IntStream.range(0, shape.rank())
        .allMatch(
            axis ->
                cell.index().get(axis) >= own.origin(axis)
                    && cell.index().get(axis) < Boxes.end(own, axis));
  }

  /** Keeps the entries for the axes that the arrays have. */
  long[] toArrayAxes(long i, long j, long k) {
    return switch (shape.rank()) {
      case 1 -> new long[] {k};
      case 2 -> new long[] {i, k};
      default -> new long[] {i, j, k};
    };
  }

  /** Returns the box between two corners that have an entry for each of the engine's axes. */
  Box box(long[] from, long[] to) {
    return Boxes.between(toArrayAxes(from[0], from[1], from[2]), toArrayAxes(to[0], to[1], to[2]));
  }
}
