package io.zfp4j;

import java.util.Locale;

/**
 * The type of a field's values.
 *
 * <p>A stream holds one of the first four. The 8- and 16-bit types are widened to {@link #INT32} by
 * shifting left 31 - n bits (unsigned: after subtracting 2<sup>n-1</sup>), and clamped on the way
 * back, as in C zfp and Zarr.
 */
public enum ScalarType {
  /** Signed 32-bit integer. */
  INT32(4),
  /** Signed 64-bit integer. */
  INT64(8),
  /** IEEE single precision. */
  FLOAT(4),
  /** IEEE double precision. */
  DOUBLE(8),
  /** Signed 8-bit integer. */
  INT8(1),
  /** Unsigned 8-bit integer. */
  UINT8(1),
  /** Signed 16-bit integer. */
  INT16(2),
  /** Unsigned 16-bit integer. */
  UINT16(2);

  private final int bytes;

  ScalarType(int bytes) {
    this.bytes = bytes;
  }

  /** Returns the size of one uncompressed value. */
  public int bytes() {
    return bytes;
  }

  /** Returns whether this is {@link #FLOAT} or {@link #DOUBLE}. */
  public boolean isFloatingPoint() {
    return this == FLOAT || this == DOUBLE;
  }

  /** Returns the type that a stream stores for this one: itself, or {@link #INT32} if narrower. */
  public ScalarType widened() {
    return bytes < Integer.BYTES ? INT32 : this;
  }

  /** Returns the name in lower case, such as {@code double} or {@code int32}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
