package io.zfp4j.internal.geometry;

import io.zfp4j.Shape;

/**
 * Values that lie in many Java arrays, as the rows of a {@code double[][][]} do, so that the codec
 * can work on them in place. Value {@code x} of row {@code r} has the index {@code r * pitch + x}.
 * The pitch is longer than a row, so that no two rows ever count as consecutive.
 */
public final class RowValues extends Values {
  private final Values[] rows;
  private final int pitch;

  private RowValues(Values[] rows, int pitch) {
    super(rows[0].type(), rows, Math.multiplyExact(rows.length, pitch));
    this.rows = rows;
    this.pitch = pitch;
  }

  /** Returns rows as a region of a shape, in row-major order. The caller may replace rows later. */
  public static Region region(Values[] rows, Shape shape) {
    long[] padded = shape.extents();
    int pitch = (int) ++padded[padded.length - 1];
    return Region.strided(
        new RowValues(rows, pitch), shape, 0, Region.rowMajorStrides(Shape.of(padded)));
  }

  @Override
  public Values row(int index) {
    return rows[index / pitch];
  }

  @Override
  public int inRow(int index) {
    return index % pitch;
  }

  @Override
  public long get(int index) {
    return row(index).get(inRow(index));
  }

  @Override
  public void set(int index, long bits) {
    row(index).set(inRow(index), bits);
  }

  @Override
  public double toDouble(int index) {
    return row(index).toDouble(inRow(index));
  }

  @Override
  public void get(int index, long[] into, int at, int count) {
    row(index).get(inRow(index), into, at, count);
  }

  @Override
  public void set(int index, long[] from, int at, int count) {
    row(index).set(inRow(index), from, at, count);
  }
}
