package io.zfp4j.internal.geometry;

import io.zfp4j.ScalarType;

/**
 * {@link Values} over floating-point arrays. Each class has its own copy of the two hot loops, so
 * that they stay inlined in a program that uses several types.
 */
public final class FloatingValues {
  private FloatingValues() {}

  /** Widens a float. A cast would set the quiet bit of a signalling NaN. */
  public static double widen(float value) {
    if (!Float.isNaN(value)) {
      return value;
    }
    long bits = Float.floatToRawIntBits(value);
    return Double.longBitsToDouble(
        (bits & Long.MIN_VALUE) | 0x7FFL << 52 | (bits & 0x7FFFFF) << 29);
  }

  /** Rounds to a float, and undoes {@link #widen} bit for bit. */
  public static float narrow(double value) {
    if (!Double.isNaN(value)) {
      return (float) value;
    }
    long bits = Double.doubleToRawLongBits(value);
    int payload = (int) (bits >>> 29) & 0x7FFFFF;
    return payload == 0
        ? (float) value
        : Float.intBitsToFloat(((int) (bits >>> 32) & Integer.MIN_VALUE) | 0xFF << 23 | payload);
  }

  public static long bitsOf(float value) {
    return (long) Float.floatToRawIntBits(value) << Integer.SIZE;
  }

  public static float floatOf(long bits) {
    return Float.intBitsToFloat((int) (bits >>> Integer.SIZE));
  }

  static final class Doubles extends Values {
    private final double[] array;

    Doubles(double[] array) {
      super(ScalarType.DOUBLE, array, array.length);
      this.array = array;
    }

    @Override
    public long get(int index) {
      return Double.doubleToRawLongBits(array[index]);
    }

    @Override
    public void set(int index, long bits) {
      array[index] = Double.longBitsToDouble(bits);
    }

    @Override
    public double toDouble(int index) {
      return array[index];
    }

    @Override
    public void gather(int index, double[][] rows, int row, int fromLane, int toLane) {
      double[] a = rows[row];
      double[] b = rows[row + 1];
      double[] c = rows[row + 2];
      double[] d = rows[row + 3];
      int base = index - 4 * fromLane;
      for (int lane = fromLane; lane < toLane; lane++) {
        a[lane] = array[base + 4 * lane];
        b[lane] = array[base + 4 * lane + 1];
        c[lane] = array[base + 4 * lane + 2];
        d[lane] = array[base + 4 * lane + 3];
      }
    }

    @Override
    public void scatter(int index, double[][] rows, int row, int fromLane, int toLane) {
      double[] a = rows[row];
      double[] b = rows[row + 1];
      double[] c = rows[row + 2];
      double[] d = rows[row + 3];
      int base = index - 4 * fromLane;
      for (int lane = fromLane; lane < toLane; lane++) {
        array[base + 4 * lane] = a[lane];
        array[base + 4 * lane + 1] = b[lane];
        array[base + 4 * lane + 2] = c[lane];
        array[base + 4 * lane + 3] = d[lane];
      }
    }
  }

  static final class Floats extends Values {
    private final float[] array;

    Floats(float[] array) {
      super(ScalarType.FLOAT, array, array.length);
      this.array = array;
    }

    @Override
    public long get(int index) {
      return bitsOf(array[index]);
    }

    @Override
    public void set(int index, long bits) {
      array[index] = floatOf(bits);
    }

    @Override
    public double toDouble(int index) {
      return widen(array[index]);
    }

    @Override
    public void gather(int index, float[][] rows, int row, int fromLane, int toLane) {
      float[] a = rows[row];
      float[] b = rows[row + 1];
      float[] c = rows[row + 2];
      float[] d = rows[row + 3];
      int base = index - 4 * fromLane;
      for (int lane = fromLane; lane < toLane; lane++) {
        a[lane] = array[base + 4 * lane];
        b[lane] = array[base + 4 * lane + 1];
        c[lane] = array[base + 4 * lane + 2];
        d[lane] = array[base + 4 * lane + 3];
      }
    }

    @Override
    public void scatter(int index, float[][] rows, int row, int fromLane, int toLane) {
      float[] a = rows[row];
      float[] b = rows[row + 1];
      float[] c = rows[row + 2];
      float[] d = rows[row + 3];
      int base = index - 4 * fromLane;
      for (int lane = fromLane; lane < toLane; lane++) {
        array[base + 4 * lane] = a[lane];
        array[base + 4 * lane + 1] = b[lane];
        array[base + 4 * lane + 2] = c[lane];
        array[base + 4 * lane + 3] = d[lane];
      }
    }
  }

  /** Floats held in a {@code double[]}, as compressed arrays hand them to their users. */
  static final class FloatsInDoubles extends Values {
    private final double[] array;

    FloatsInDoubles(double[] array) {
      super(ScalarType.FLOAT, array, array.length);
      this.array = array;
    }

    @Override
    public long get(int index) {
      return bitsOf(narrow(array[index]));
    }

    @Override
    public void set(int index, long bits) {
      array[index] = widen(floatOf(bits));
    }

    @Override
    public double toDouble(int index) {
      return array[index];
    }

    @Override
    public void gather(int index, float[][] rows, int row, int fromLane, int toLane) {
      float[] a = rows[row];
      float[] b = rows[row + 1];
      float[] c = rows[row + 2];
      float[] d = rows[row + 3];
      int base = index - 4 * fromLane;
      for (int lane = fromLane; lane < toLane; lane++) {
        a[lane] = narrow(array[base + 4 * lane]);
        b[lane] = narrow(array[base + 4 * lane + 1]);
        c[lane] = narrow(array[base + 4 * lane + 2]);
        d[lane] = narrow(array[base + 4 * lane + 3]);
      }
    }

    @Override
    public void scatter(int index, float[][] rows, int row, int fromLane, int toLane) {
      float[] a = rows[row];
      float[] b = rows[row + 1];
      float[] c = rows[row + 2];
      float[] d = rows[row + 3];
      int base = index - 4 * fromLane;
      for (int lane = fromLane; lane < toLane; lane++) {
        array[base + 4 * lane] = widen(a[lane]);
        array[base + 4 * lane + 1] = widen(b[lane]);
        array[base + 4 * lane + 2] = widen(c[lane]);
        array[base + 4 * lane + 3] = widen(d[lane]);
      }
    }
  }

  /** Doubles held in a {@code float[]}. */
  static final class DoublesInFloats extends Values {
    private final float[] array;

    DoublesInFloats(float[] array) {
      super(ScalarType.DOUBLE, array, array.length);
      this.array = array;
    }

    @Override
    public long get(int index) {
      return Double.doubleToRawLongBits(toDouble(index));
    }

    @Override
    public void set(int index, long bits) {
      array[index] = narrow(Double.longBitsToDouble(bits));
    }

    @Override
    public double toDouble(int index) {
      return widen(array[index]);
    }
  }
}
