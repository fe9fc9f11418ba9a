package io.zfp4j.array;

import io.zfp4j.ScalarType;
import io.zfp4j.array.internal.held.HeldPlanes;
import java.lang.reflect.Array;
import java.util.Objects;

/**
 * A compressed array as a real {@code double[][][]} or {@code float[][][]}, so that existing loops
 * run on it unchanged. Only the planes near the loop are there. A plane is all values with one
 * first index; in 2D it is a row.
 *
 * <pre>{@code
 * try (Planes<double[][][]> in = Planes.reading(u, double[][][].class);
 *     Planes<double[][][]> out = Planes.updating(next, double[][][].class)) {
 *   double[][][] a = in.array(), b = out.array();
 *   for (int i = 1; i < n - 1; i++) {
 *     in.hold(i - 1, i + 2);
 *     out.hold(i, i + 1);
 *     stepPlane(a, b, i); // your own code, on a[i - 1][j][k] and so on
 *   }
 * }
 * }</pre>
 *
 * <p>It works for ranks 2 to 4, and for views. An array of floats can be had as floats or as
 * doubles, and one of doubles as doubles.
 *
 * <p>Four planes share a layer of blocks. A layer is decoded when one of its planes is first held,
 * and written back when none of them is held any more. So a pass in either direction decodes each
 * block once. If the array has {@linkplain CompressedArray#setParallelism threads}, they decode
 * ahead and encode behind, which changes no bit. Your own code may work on the held planes with any
 * number of threads, but this object's methods are for one thread at a time.
 *
 * <p>Until {@link #close}, any other write to the array is an {@link IllegalStateException}, and so
 * is any other read unless these planes are only {@link #reading}. On a thread-safe array, other
 * threads wait instead. Views that share no block can have planes at the same time.
 *
 * @param <T> the nested array's type, such as {@code double[][][]}
 */
public final class Planes<T> implements AutoCloseable {
  private final T array;
  private final int length;
  private final HeldPlanes planes;
  private boolean closed;

  private Planes(CompressedArray source, Class<T> type, HeldPlanes.Purpose purpose) {
    int rank = source.shape().rank();
    if (rank == 1) {
      throw new IllegalArgumentException(
          "a 1D array has no planes; use Lines, or read(box, values) and write(box, values)");
    }
    String brackets = "[]".repeat(rank);
    boolean storesFloats = source.scalarType() == ScalarType.FLOAT;
    boolean asFloats = storesFloats && type.getTypeName().equals("float" + brackets);
    if (!asFloats && !type.getTypeName().equals("double" + brackets)) {
      throw new IllegalArgumentException(
          String.format(
              "the planes of a %dD array of %ss are a %sdouble%s, not a %s",
              rank,
              source.scalarType(),
              storesFloats ? "float" + brackets + " or a " : "",
              brackets,
              type.getTypeName()));
    }
    length = (int) source.shape().extent(0);
    array = type.cast(Array.newInstance(type.componentType(), length));
    planes =
        new HeldPlanes(
            source.shown(),
            purpose,
            asFloats ? ScalarType.FLOAT : ScalarType.DOUBLE,
            (Object[]) array);
  }

  /**
   * Returns planes to read. Nothing is written back, so a value that you change in them is lost.
   *
   * @throws IllegalArgumentException if the class does not suit the array's rank and type
   */
  public static <T> Planes<T> reading(CompressedArray array, Class<T> type) {
    return new Planes<>(array, type, HeldPlanes.Purpose.READING);
  }

  /**
   * Returns planes to read and write. Only blocks whose values have changed are compressed again.
   * To tell which, each layer is held twice.
   *
   * @throws UnsupportedOperationException if the array is read-only
   */
  public static <T> Planes<T> updating(CompressedArray array, Class<T> type) {
    return new Planes<>(array, type, HeldPlanes.Purpose.UPDATING);
  }

  /**
   * Returns planes to write, which saves decoding the old values. Each plane is all zeros when it
   * is first held. Planes that are never held keep their values.
   *
   * @throws UnsupportedOperationException if the array is read-only
   */
  public static <T> Planes<T> writing(CompressedArray array, Class<T> type) {
    return new Planes<>(array, type, HeldPlanes.Purpose.WRITING);
  }

  /**
   * Returns the nested array, which is always the same object and has the full length. Planes that
   * are neither held nor pinned are null. Their memory is reused, so keep no plane or row in a
   * variable of your own once it is no longer held.
   */
  public T array() {
    requireOpen();
    return array;
  }

  /**
   * Holds the planes {@code from} up to but not including {@code to}, and lets go of those held
   * before. The range is clipped to the array, and may go forward, go back or jump.
   *
   * @throws IllegalArgumentException if {@code to} is less than {@code from}; or if a plane that
   *     was let go has a value that the array cannot store, such as NaN. The message has its index.
   *     The blocks with such values stay as they were, and all others are written.
   */
  public void hold(int from, int to) {
    requireOpen();
    if (to < from) {
      throw new IllegalArgumentException(
          "a range cannot end at " + to + ", before its start at " + from);
    }
    planes.hold(Math.max(0, Math.min(length, from)), Math.max(0, Math.min(length, to)));
  }

  /**
   * Keeps a plane from now until the end, whatever is held, as a periodic edge needs.
   *
   * @throws IndexOutOfBoundsException if the array has no such plane
   */
  public void pin(int plane) {
    requireOpen();
    planes.pin(Objects.checkIndex(plane, length));
  }

  /**
   * Returns the most memory that these planes have taken so far: their layers, and a codec for each
   * thread. It can also be asked after {@link #close}.
   */
  public long bytes() {
    return planes.bytes();
  }

  /**
   * Writes back what is held, and frees the array for other use. Closing again does nothing.
   *
   * @throws IllegalArgumentException as {@link #hold} does; the planes are closed all the same
   */
  @Override
  public void close() {
    if (!closed) {
      closed = true;
      planes.close();
    }
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("these planes have been closed");
    }
  }
}
