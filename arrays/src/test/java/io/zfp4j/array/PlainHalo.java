package io.zfp4j.array;

import io.zfp4j.Shape;
import java.util.List;

/** A halo by its definition, for oracles. It shares no code with the product. */
public final class PlainHalo {
  private static final double CONSTANT = 0.75;

  private final int width;
  private final List<String> axes;

  /**
   * Takes a width, then the low and the high edge of each axis; the last pair serves all further
   * axes. The letters are clamped, periodic, k for a constant, mirrored and negated; M and N are
   * the last two at a node.
   */
  public PlainHalo(String description) {
    List<String> words = List.of(description.split(" ", -1));
    width = Integer.parseInt(words.get(0));
    axes = words.subList(1, words.size());
  }

  public int width() {
    return width;
  }

  private char letter(int axis, int side) {
    return axes.get(Math.min(axis, axes.size() - 1)).charAt(side);
  }

  public Halo toHalo(int rank) {
    Halo halo = Halo.clamped(width);
    for (int axis = 0; axis < rank; axis++) {
      halo = halo.with(axis, edge(axis, 0), edge(axis, 1));
    }
    return halo;
  }

  private Edge edge(int axis, int side) {
    return switch (letter(axis, side)) {
      case 'c' -> Edge.clamped();
      case 'p' -> Edge.periodic();
      case 'm' -> Edge.mirrored();
      case 'n' -> Edge.negated();
      case 'M' -> Edge.mirroredAtNode();
      case 'N' -> Edge.negatedAtNode();
      default -> Edge.constant(CONSTANT + 2 * axis + side);
    };
  }

  /** Returns the value at any index of a row-major field. */
  public double get(double[] values, Shape shape, long[] index) {
    long flat = 0;
    for (int axis = 0; axis < index.length; axis++) {
      long n = shape.extent(axis);
      if (index[axis] < 0 || index[axis] >= n) {
        int side = index[axis] < 0 ? 0 : 1;
        long beyond = side == 0 ? -index[axis] : index[axis] - (n - 1);
        char letter = letter(axis, side);
        long[] other = index.clone();
        switch (letter) {
          case 'c' -> other[axis] = side * (n - 1);
          case 'p' -> other[axis] = (index[axis] % n + n) % n;
          case 'm', 'n' -> other[axis] = side == 0 ? beyond - 1 : n - beyond;
          case 'M', 'N' -> other[axis] = n == 1 ? 0 : side == 0 ? beyond : n - 1 - beyond;
          default -> {
            return CONSTANT + 2 * axis + side;
          }
        }
        return letter == 'n' || letter == 'N'
            ? -get(values, shape, other)
            : get(values, shape, other);
      }
      flat = flat * n + index[axis];
    }
    return values[(int) flat];
  }
}
