package io.zfp4j.array.internal.spi;

import io.zfp4j.Box;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.geometry.FloatingValues;
import io.zfp4j.internal.geometry.Values;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A Java array of doubles or floats, either flat in row-major order or nested. One of booleans can
 * only be read.
 */
public final class PlainAccess implements BoxAccess {
  private static final int HEADER_BYTES = 20;

  private final Object values;
  private final Shape shape;
  private final boolean nested;

  private PlainAccess(Object values, Shape shape, boolean nested) {
    this.values = values;
    this.shape = shape;
    this.nested = nested;
  }

  public static PlainAccess flat(Object values, Shape shape) {
    Values.requireLength(Array.getLength(values), shape);
    return new PlainAccess(values, shape, false);
  }

  public static PlainAccess nested(Object values, int rank) {
    return new PlainAccess(values, NestedArrays.shapeOf(values, rank), true);
  }

  /** Returns new nested arrays of {@code double.class} or {@code float.class}. */
  public static PlainAccess zeros(Class<?> element, Shape shape) {
    int[] extents = Arrays.stream(shape.extents()).mapToInt(Math::toIntExact).toArray();
    return new PlainAccess(Array.newInstance(element, extents), shape, true);
  }

  public Object values() {
    return values;
  }

  /** Returns the innermost array that holds a cell. */
  private Object row(long[] index) {
    return nested ? NestedArrays.row(values, index) : values;
  }

  private int position(long[] index) {
    long position = 0;
    for (int axis = nested ? index.length - 1 : 0; axis < index.length; axis++) {
      position = position * shape.extent(axis) + index[axis];
    }
    return (int) position;
  }

  private Object firstRow() {
    return row(new long[shape.rank()]);
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public ScalarType type() {
    return firstRow() instanceof float[] ? ScalarType.FLOAT : ScalarType.DOUBLE;
  }

  @Override
  public int skew(int axis) {
    return -1;
  }

  @Override
  public double limit() {
    return Double.NaN;
  }

  @Override
  public boolean interferes(BoxAccess other) {
    return other instanceof PlainAccess that && firstRow() == that.firstRow();
  }

  @Override
  public Object layout() {
    return List.of(shape, type());
  }

  @Override
  public long bytes() {
    return shape.size() * (firstRow() instanceof boolean[] ? 1 : type().bytes())
        + shape.size() / shape.extent(shape.rank() - 1) * HEADER_BYTES;
  }

  @Override
  public BoxAccess blank(Box box) {
    return zeros(firstRow().getClass().componentType(), box.shape());
  }

  @Override
  public void copy(Box from, BoxAccess target, Box to) {
    PlainAccess other = (PlainAccess) target;
    long[] there = new long[shape.rank()];
    NestedArrays.forEachRow(
        from,
        (index, start, length) -> {
          Arrays.setAll(there, axis -> index[axis] - from.origin(axis) + to.origin(axis));
          System.arraycopy(
              row(index), position(index), other.row(there), other.position(there), length);
        });
  }

  @Override
  public void read(Box box, Object into, @Nullable BlockCodec codec) {
    NestedArrays.forEachRow(
        box, (index, start, length) -> convert(row(index), position(index), into, start, length));
  }

  @Override
  public void write(Box box, Object from, @Nullable BlockCodec codec) {
    NestedArrays.forEachRow(
        box, (index, start, length) -> convert(from, start, row(index), position(index), length));
  }

  /** Copies doubles, floats or booleans to doubles or floats. True becomes 1. */
  public static void convert(Object from, int fromStart, Object to, int toStart, int count) {
    if (from.getClass() == to.getClass()) {
      System.arraycopy(from, fromStart, to, toStart, count);
    } else if (from instanceof float[] floats) {
      double[] doubles = (double[]) to;
      for (int x = 0; x < count; x++) {
        doubles[toStart + x] = FloatingValues.widen(floats[fromStart + x]);
      }
    } else if (from instanceof double[] doubles) {
      float[] floats = (float[]) to;
      for (int x = 0; x < count; x++) {
        floats[toStart + x] = (float) doubles[fromStart + x];
      }
    } else if (to instanceof float[] floats) {
      for (int x = 0; x < count; x++) {
        floats[toStart + x] = ((boolean[]) from)[fromStart + x] ? 1 : 0;
      }
    } else {
      for (int x = 0; x < count; x++) {
        ((double[]) to)[toStart + x] = ((boolean[]) from)[fromStart + x] ? 1 : 0;
      }
    }
  }
}
