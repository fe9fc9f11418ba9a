package io.zfp4j.stencil.internal.scheme;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The cells around a point between cells, with their weights in multilinear interpolation. A source
 * there adds to each its share, and a receiver takes their weighted sum.
 */
public record Spread(List<Scheme.Cell> cells, List<Double> weights) implements Serializable {
  /**
   * Takes fractional indices, as {@code coordinates[axis][point]}. Cells with no weight are left
   * out.
   */
  public static List<Spread> of(String variable, double[][] coordinates) {
    if (coordinates.length < 1
        || coordinates.length > 3
        || Arrays.stream(coordinates).anyMatch(axis -> axis.length != coordinates[0].length)) {
      throw new IllegalArgumentException(
          "coordinates are given as [axis][point]: an array for each of 1 to 3 axes, all of one"
              + " length");
    }
    return IntStream.range(0, coordinates[0].length)
        .mapToObj(
            point ->
                around(
                    variable,
                    Arrays.stream(coordinates).mapToDouble(axis -> axis[point]).toArray()))
        .toList();
  }

  private static Spread around(String variable, double[] point) {
    if (!Arrays.stream(point).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "the point " + Arrays.toString(point) + " of " + variable + " is not finite");
    }
    List<Scheme.Cell> cells = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    for (int corner = 0; corner < 1 << point.length; corner++) {
      long[] index = new long[point.length];
      double weight = 1;
      for (int axis = 0; axis < point.length; axis++) {
        int upper = corner >> (point.length - 1 - axis) & 1;
        double fraction = point[axis] - Math.floor(point[axis]);
        index[axis] = (long) Math.floor(point[axis]) + upper;
        weight *= upper == 1 ? fraction : 1 - fraction;
      }
      if (weight != 0) {
        cells.add(Scheme.Cell.of(variable, index));
        weights.add(weight);
      }
    }
    return new Spread(List.copyOf(cells), List.copyOf(weights));
  }
}
