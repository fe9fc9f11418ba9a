package io.zfp4j.stencil.internal.run;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.NestedArrays;
import io.zfp4j.array.internal.spi.PlainAccess;
import java.io.Serializable;

/**
 * A field that varies along one axis only, such as a sponge or the spacing of a stretched grid. It
 * is never written.
 */
public final class Profile implements Serializable {
  private static final long serialVersionUID = 1L;

  final int axis;
  private final double[] values;

  public Profile(int axis, double[] values) {
    this.axis = axis;
    this.values = values.clone();
  }

  public void requireSuits(String name, Shape shape) {
    if (axis < 0 || axis >= shape.rank() || values.length != shape.extent(axis)) {
      throw new IllegalArgumentException(
          "the profile of "
              + name
              + " has "
              + values.length
              + " values along axis "
              + axis
              + ", which does not suit the shape "
              + shape);
    }
  }

  /** Reads a box into the start of a buffer, in row-major order. */
  void read(Box box, Object into) {
    boolean alongRows = axis == box.shape().rank() - 1;
    NestedArrays.forEachRow(
        box,
        (index, start, length) -> {
          if (alongRows) {
            PlainAccess.convert(values, (int) index[axis], into, start, length);
          } else {
            Rows.fill(into, start, length, values[(int) index[axis]]);
          }
        });
  }
}
