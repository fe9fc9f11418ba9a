package io.zfp4j.internal.codec;

import io.zfp4j.Mode;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.internal.format.BlockFormat;
import java.util.OptionalDouble;

/**
 * The opt-in promises that go beyond zfp's own.
 *
 * @param mask the values that are kept exactly, and harm no others
 * @param tolerance the error that no value may exceed; NaN if that is not checked
 */
public record Refinements(Mask mask, double tolerance, Rounding rounding) {
  public static final Refinements NONE = new Refinements(Mask.NONE, Double.NaN, Rounding.TRUNCATE);

  public static Refinements of(Mode mode, Mask mask, boolean strict, Rounding rounding) {
    if (strict && mode.kind() != Mode.Kind.FIXED_ACCURACY) {
      throw new IllegalArgumentException(
          "a strict tolerance needs fixed-accuracy mode, not " + mode);
    }
    return new Refinements(mask, strict ? mode.tolerance() : Double.NaN, rounding);
  }

  public boolean missing() {
    return !mask.isEmpty();
  }

  /**
   * Returns whether real values lie right beside missing ones, as they do with a valid range and
   * with integers, so that an error could make them missing.
   */
  boolean guardsRealValues(ScalarType type) {
    return mask.hasRange() || (missing() && !type.isFloatingPoint());
  }

  /** Returns whether blocks must be decoded to see if they keep the promises. */
  public boolean checksBlocks(ScalarType type) {
    return strict() || guardsRealValues(type);
  }

  public OptionalDouble missingValue() {
    return missing() ? OptionalDouble.of(mask.fill()) : OptionalDouble.empty();
  }

  public Refinements withRounding(Rounding other) {
    return new Refinements(mask, tolerance, other);
  }

  public boolean strict() {
    return !Double.isNaN(tolerance);
  }

  /** Returns whether some values may be stored apart from the blocks. */
  public boolean needsPatches() {
    return missing() || strict();
  }

  /** Returns whether blocks of a format can hold NaN and the infinities. */
  public boolean acceptsNonFinite(BlockFormat format) {
    return missing() || format.acceptsNonFinite();
  }

  /** Returns whether blocks of a format are rounded to nearest. */
  public boolean rounds(BlockFormat format) {
    return rounding == Rounding.NEAREST && !format.reversible();
  }
}
