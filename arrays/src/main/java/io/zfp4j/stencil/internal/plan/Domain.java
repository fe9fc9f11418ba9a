package io.zfp4j.stencil.internal.plan;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The cells that a scheme is run on.
 *
 * @param own the cells that this process advances; all, unless the arrays are remote
 * @param stretches the shape of what each process has
 * @param skews for each axis, how far into a block of the written arrays index 0 lies
 * @param profiles for each field that varies along one axis only, that axis of the arrays
 */
public record Domain(
    Scheme scheme,
    Shape shape,
    Box own,
    Shape stretches,
    List<Integer> skews,
    Map<Integer, Integer> profiles) {
  public static final int AXES = 3;

  /** Returns the domain of one tile of remote arrays. */
  public static Domain ofTile(
      Scheme scheme, Tiling tiling, long tile, Map<Integer, Integer> profiles) {
    return new Domain(
        scheme,
        tiling.box().shape(),
        tiling.tile(tile),
        tiling.tileShape(),
        List.of(0, 0, 0),
        profiles);
  }

  /** Returns the one shape that all fields must have, once it is checked against the scheme. */
  public static Shape commonShape(
      Scheme scheme, Map<Integer, Shape> shapes, Set<Integer> profiles) {
    int[] fields =
        Arrays.stream(scheme.fields()).filter(field -> !profiles.contains(field)).toArray();
    if (fields.length == 0) {
      throw new IllegalStateException(
          "all fields are profiles, so none gives the shape; bind an array");
    }
    for (int field : fields) {
      if (!shapes.containsKey(field)) {
        throw new IllegalStateException(
            "the variable " + scheme.name(field) + " is not bound to an array; call bind(...)");
      }
    }
    Shape shape = requireNonNull(shapes.get(fields[0]));
    for (int field : fields) {
      if (!shape.equals(shapes.get(field))) {
        throw new IllegalArgumentException(
            String.format(
                "the shapes differ: %s is %s, but %s is %s",
                scheme.name(fields[0]), shape, scheme.name(field), shapes.get(field)));
      }
    }
    if (shape.rank() > AXES) {
      throw new IllegalArgumentException("a solver takes 1D to 3D arrays, not " + shape);
    }
    for (Scheme.Declaration declared : scheme.declarations()) {
      declared.edges().requireRank(shape.rank());
      if (declared.faces().stream().anyMatch(face -> face.axis() >= shape.rank())) {
        throw new IllegalArgumentException(
            declared.name() + " has a fixed face on an axis that the shape " + shape + " lacks");
      }
    }
    scheme.sources().forEach(source -> requireInside("source", source.cell(), shape));
    scheme.receivers().forEach(cell -> requireInside("receiver", cell, shape));
    return shape;
  }

  private static void requireInside(String kind, Scheme.Cell cell, Shape shape) {
    if (cell.index().size() != shape.rank() || !contains(Box.of(shape), cell)) {
      throw new IllegalArgumentException(
          "the "
              + kind
              + " of "
              + cell
              + " is not a cell of the shape "
              + shape
              + (cell.index().size() != shape.rank()
                  ? "; it needs an index for each axis, and many points are given as [axis][point]"
                  : "; a point must lie between an axis's first cell and its last, even if the axis"
                      + " is periodic"));
    }
  }

  private static boolean contains(Box box, Scheme.Cell cell) {
    List<Long> index = cell.index();
    return IntStream.range(0, index.size())
        .allMatch(
            axis -> index.get(axis) >= box.origin(axis) && index.get(axis) < Boxes.end(box, axis));
  }

  public boolean owns(Scheme.Cell cell) {
    return contains(own, cell);
  }

  /** Returns the arrays' axis that one of the engine's three stands for, or -1 if they lack it. */
  public int arrayAxis(int axis) {
    return axis == AXES - 1 ? shape.rank() - 1 : axis < shape.rank() - 1 ? axis : -1;
  }

  /** Returns one of the engine's axes, cut into about this many tiles. */
  public Axis axis(int axis, long tiles) {
    int stored = Math.max(0, arrayAxis(axis));
    return axisInBlocks(
        axis, (Blocks.count(own.shape().extent(stored) + skews.get(stored)) + tiles - 1) / tiles);
  }

  /** Returns one of the engine's axes, cut into tiles that are this many blocks long. */
  public Axis axisInBlocks(int axis, long tileBlocks) {
    int stored = arrayAxis(axis);
    if (stored < 0) {
      return new Axis(false, 1, 1, 0, new Tiling(Box.of(1), Shape.of(4)), false);
    }
    long extent = shape.extent(stored);
    long length = own.shape().extent(stored);
    int skew = skews.get(stored);

    boolean periodic =
        scheme.declarations().stream()
            .map(Scheme.Declaration::edges)
            .anyMatch(
                e -> e.width() > 0 && (e.isPeriodic(stored, false) || e.isPeriodic(stored, true)));
    // A row that is not cut holds both of its ends, so it needs no margin to wrap around.
    boolean wraps = periodic && (axis < AXES - 1 || tileBlocks < Blocks.count(extent + skew));
    Tiling tiling =
        new Tiling(Box.of(length).at(own.origin(stored) + skew), Shape.of(4 * tileBlocks));
    return new Axis(true, extent, stretches.extent(stored), skew, tiling, wraps);
  }

  /** Takes an entry for each of the engine's axes, and keeps those that the arrays have. */
  public long[] toArrayAxes(long i, long j, long k) {
    return switch (shape.rank()) {
      case 1 -> new long[] {k};
      case 2 -> new long[] {i, k};
      default -> new long[] {i, j, k};
    };
  }

  /** Returns the box between two corners that have an entry for each of the engine's axes. */
  public Box box(long[] from, long[] to) {
    return Boxes.between(toArrayAxes(from[0], from[1], from[2]), toArrayAxes(to[0], to[1], to[2]));
  }
}
