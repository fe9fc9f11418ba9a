package io.zfp4j.internal;

import io.zfp4j.Shape;
import io.zfp4j.internal.block.BlockFormat;
import java.util.Arrays;

/**
 * The messages for values that a lossy mode cannot hold, worded once for the codec and the arrays.
 */
public final class Refusals {
  private Refusals() {}

  /** Returns the exception for a top-aligned value at a row-major position of a field. */
  public static IllegalArgumentException uncodable(
      BlockFormat format, long bits, Shape shape, long flatIndex) {
    String place =
        "the value at index "
            + flatIndex
            + (shape.rank() > 1 ? " " + Arrays.toString(shape.indexOf(flatIndex)) : "");
    if (format.type().isFloatingPoint()) {
      return new IllegalArgumentException(
          place
              + " is "
              + format.toDouble(bits)
              + " as a "
              + format.type()
              + ", which a lossy mode cannot hold; use reversible mode, or declare missing values");
    }
    return new IllegalArgumentException(
        place
            + " is "
            + (bits >> (Long.SIZE - format.width()))
            + ", but a lossy mode needs "
            + format.type()
            + " magnitudes below 2^"
            + (format.width() - 2)
            + "; use reversible mode, or scale the values down");
  }
}
