package io.zfp4j.internal.geometry;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.ZfpFormatException;
import java.nio.ByteBuffer;

/** A primitive array as the kernels see it: each value is top-aligned in a long. */
public abstract class Values {
  /** The longest array that every JVM allocates. */
  public static final int MAX_LENGTH = Integer.MAX_VALUE - 8;

  private final ScalarType type;
  private final Object array;
  private final int length;

  Values(ScalarType type, Object array, int length) {
    this.type = type;
    this.array = array;
    this.length = length;
  }

  public static Values of(double[] array) {
    return new FloatingValues.Doubles(array);
  }

  public static Values of(float[] array) {
    return new FloatingValues.Floats(array);
  }

  public static Values of(int[] array) {
    return new IntegerValues.Ints(array);
  }

  public static Values of(long[] array) {
    return new IntegerValues.Longs(array);
  }

  public static Values of(short[] array, boolean unsigned) {
    return new IntegerValues.Shorts(array, unsigned);
  }

  public static Values of(byte[] array, boolean unsigned) {
    return new IntegerValues.Bytes(array, unsigned);
  }

  /** Returns doubles as values of a floating-point type; reading them as floats rounds. */
  public static Values of(double[] array, ScalarType type) {
    return type == ScalarType.FLOAT ? new FloatingValues.FloatsInDoubles(array) : of(array);
  }

  /** Returns floats as values of a floating-point type; writing doubles to them rounds. */
  public static Values of(float[] array, ScalarType type) {
    return type == ScalarType.DOUBLE ? new FloatingValues.DoublesInFloats(array) : of(array);
  }

  /** Returns a {@code float[]} or a {@code double[]} as values of either floating-point type. */
  public static Values floating(Object array, ScalarType type) {
    return array instanceof float[] floats ? of(floats, type) : of((double[]) array, type);
  }

  /** Returns a primitive array that {@link #allocate} could have made. */
  public static Values wrap(Object array, ScalarType type) {
    return switch (type) {
      case DOUBLE -> of((double[]) array);
      case FLOAT -> of((float[]) array);
      case INT32 -> of((int[]) array);
      case INT64 -> of((long[]) array);
      case INT16, UINT16 -> of((short[]) array, type == ScalarType.UINT16);
      case INT8, UINT8 -> of((byte[]) array, type == ScalarType.UINT8);
    };
  }

  public static Values allocate(ScalarType type, int length) {
    return switch (type) {
      case DOUBLE -> of(new double[length]);
      case FLOAT -> of(new float[length]);
      case INT32 -> of(new int[length]);
      case INT64 -> of(new long[length]);
      case INT16, UINT16 -> of(new short[length], type == ScalarType.UINT16);
      case INT8, UINT8 -> of(new byte[length], type == ScalarType.UINT8);
    };
  }

  /** Allocates for a shape that a stream claims, which must not be able to bring the JVM down. */
  public static Values allocateForStream(ScalarType type, Shape shape) {
    String claim = "decoding needs " + shape + " " + type + " values in memory, more than ";
    if (shape.size() > MAX_LENGTH) {
      throw new ZfpFormatException(
          claim + "a Java array holds; decompress to a seekable channel", 0);
    }
    try {
      return allocate(type, (int) shape.size());
    } catch (OutOfMemoryError e) {
      throw new ZfpFormatException(
          claim + "the heap has room for; decompress to a file, or with a larger heap", 0);
    }
  }

  /** Returns a shape's size as the length of an array. */
  public static int arrayLength(Shape shape) {
    if (shape.size() > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "the shape " + shape + " has " + shape.size() + " values, more than a Java array holds");
    }
    return (int) shape.size();
  }

  public static void requireLength(int length, Shape shape) {
    if (length != shape.size()) {
      throw new IllegalArgumentException(
          "the array has " + length + " values, but the shape " + shape + " has " + shape.size());
    }
  }

  public final ScalarType type() {
    return type;
  }

  public final Object array() {
    return array;
  }

  public final int length() {
    return length;
  }

  public abstract long get(int index);

  public abstract void set(int index, long bits);

  public abstract double toDouble(int index);

  /** Returns the values over the one Java array that holds an index; see {@link RowValues}. */
  public Values row(int index) {
    return this;
  }

  /** Returns where an index lies in its {@link #row}. */
  public int inRow(int index) {
    return index;
  }

  /** Reads consecutive values. */
  public void get(int index, long[] into, int at, int count) {
    for (int i = 0; i < count; i++) {
      into[at + i] = get(index + i);
    }
  }

  /** Writes consecutive values. */
  public void set(int index, long[] from, int at, int count) {
    for (int i = 0; i < count; i++) {
      set(index + i, from[at + i]);
    }
  }

  /** Fills a range from the start of a buffer that holds the array's own type. */
  public final void read(ByteBuffer raw, int index, int count) {
    switch (type) {
      case DOUBLE -> raw.asDoubleBuffer().get((double[]) array, index, count);
      case FLOAT -> raw.asFloatBuffer().get((float[]) array, index, count);
      case INT64 -> raw.asLongBuffer().get((long[]) array, index, count);
      case INT32 -> raw.asIntBuffer().get((int[]) array, index, count);
      case INT16, UINT16 -> raw.asShortBuffer().get((short[]) array, index, count);
      case INT8, UINT8 -> raw.get(0, (byte[]) array, index, count);
    }
  }

  /** Undoes {@link #read}. */
  public final void write(ByteBuffer raw, int index, int count) {
    switch (type) {
      case DOUBLE -> raw.asDoubleBuffer().put((double[]) array, index, count);
      case FLOAT -> raw.asFloatBuffer().put((float[]) array, index, count);
      case INT64 -> raw.asLongBuffer().put((long[]) array, index, count);
      case INT32 -> raw.asIntBuffer().put((int[]) array, index, count);
      case INT16, UINT16 -> raw.asShortBuffer().put((short[]) array, index, count);
      case INT8, UINT8 -> raw.put(0, (byte[]) array, index, count);
    }
  }

  /** Deals consecutive lines of four values to four rows, a line to a lane. */
  public void gather(int index, long[] a, long[] b, long[] c, long[] d, int fromLane, int toLane) {
    for (int lane = fromLane, i = index; lane < toLane; lane++, i += 4) {
      a[lane] = get(i);
      b[lane] = get(i + 1);
      c[lane] = get(i + 2);
      d[lane] = get(i + 3);
    }
  }

  /** Undoes {@link #gather}. */
  public void scatter(int index, long[] a, long[] b, long[] c, long[] d, int fromLane, int toLane) {
    for (int lane = fromLane, i = index; lane < toLane; lane++, i += 4) {
      set(i, a[lane]);
      set(i + 1, b[lane]);
      set(i + 2, c[lane]);
      set(i + 3, d[lane]);
    }
  }

  /** As the other {@code gather}, for doubles and the four rows from {@code row} on. */
  public void gather(int index, double[][] rows, int row, int fromLane, int toLane) {
    for (int i = 0; i < 4 * (toLane - fromLane); i++) {
      rows[row + i % 4][fromLane + i / 4] = Double.longBitsToDouble(get(index + i));
    }
  }

  public void scatter(int index, double[][] rows, int row, int fromLane, int toLane) {
    for (int i = 0; i < 4 * (toLane - fromLane); i++) {
      set(index + i, Double.doubleToRawLongBits(rows[row + i % 4][fromLane + i / 4]));
    }
  }

  public void gather(int index, float[][] rows, int row, int fromLane, int toLane) {
    for (int i = 0; i < 4 * (toLane - fromLane); i++) {
      rows[row + i % 4][fromLane + i / 4] = FloatingValues.floatOf(get(index + i));
    }
  }

  public void scatter(int index, float[][] rows, int row, int fromLane, int toLane) {
    for (int i = 0; i < 4 * (toLane - fromLane); i++) {
      set(index + i, FloatingValues.bitsOf(rows[row + i % 4][fromLane + i / 4]));
    }
  }
}
