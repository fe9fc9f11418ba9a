package io.zfp4j.internal.stream;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.BlockFormat;
import org.jspecify.annotations.Nullable;

/**
 * A mode's four parameters as a header stores them: in 12 bits where they have a short form, else
 * in 64.
 */
record ModeCode(int minBits, int maxBits, int maxPrecision, int minExponent) {
  static final int SHORT_BITS = 12;
  static final int LONG_FORM = 4095;

  private static final int RATES = 2048;
  private static final int PRECISION_BASE = 2047;
  private static final int REVERSIBLE = 2176;
  private static final int ACCURACY_BASE = 3251;
  private static final int EXPONENT_BIAS = 16495;
  private static final int FIELD_MAX = 32767;
  private static final int FULL = BlockFormat.MAX_PRECISION;
  private static final int LOWEST = BlockFormat.MIN_EXPONENT;
  private static final int UNBOUNDED = BlockFormat.UNBOUNDED_BITS;

  static ModeCode of(ScalarType type, int rank, Mode mode) {
    return new ModeCode(
        mode.minBits(type, rank),
        mode.maxBits(type, rank),
        mode.maxPrecision(),
        mode.minExponent());
  }

  /** Returns the parameters of a short code, or null if it is not in use. */
  static @Nullable ModeCode ofShort(int code) {
    if (code < RATES) {
      return new ModeCode(code + 1, code + 1, FULL, LOWEST);
    }
    if (code <= PRECISION_BASE + FULL) {
      return new ModeCode(1, UNBOUNDED, code - PRECISION_BASE, LOWEST);
    }
    return code < REVERSIBLE ? null : new ModeCode(1, UNBOUNDED, FULL, code - ACCURACY_BASE);
  }

  static ModeCode readLong(BitBuffer in) {
    return new ModeCode(
        (int) in.read(15) + 1,
        (int) in.read(15) + 1,
        (int) in.read(7) + 1,
        (int) in.read(15) - EXPONENT_BIAS);
  }

  void writeLong(BitBuffer out) {
    out.append(LONG_FORM, SHORT_BITS);
    out.append(clamp(minBits - 1L), 15);
    out.append(clamp(maxBits - 1L), 15);
    out.append(maxPrecision - 1L, 7);
    out.append(clamp((long) minExponent + EXPONENT_BIAS), 15);
  }

  private static long clamp(long field) {
    return Math.max(0, Math.min(FIELD_MAX, field));
  }

  private boolean isRate() {
    return minBits == maxBits && maxPrecision == FULL && minExponent == LOWEST;
  }

  private boolean isUnbounded() {
    return minBits <= 1 && maxBits >= UNBOUNDED;
  }

  private boolean isDefault() {
    return minBits == 1 && maxBits == UNBOUNDED && maxPrecision == FULL && minExponent == LOWEST;
  }

  boolean isAccuracy() {
    return isUnbounded() && maxPrecision == FULL && minExponent > LOWEST;
  }

  /** Returns the 12-bit code, which is {@link #LONG_FORM} if there is no other. */
  int shortCode() {
    if (isRate() && maxBits <= RATES) {
      return maxBits - 1;
    }
    if (!isUnbounded() || isDefault()) {
      return LONG_FORM;
    }
    if (minExponent == LOWEST) {
      return PRECISION_BASE + maxPrecision;
    }
    if (maxPrecision < FULL || minExponent >= LONG_FORM - ACCURACY_BASE) {
      return LONG_FORM;
    }
    return minExponent < LOWEST ? REVERSIBLE : ACCURACY_BASE + minExponent;
  }

  /** Returns parameters with the same effect that have a short form, if any do. */
  ModeCode preferringShortForm() {
    return isDefault() ? new ModeCode(1, UNBOUNDED + 1, FULL, LOWEST) : this;
  }

  /**
   * Returns the simplest mode with this effect. Invalid parameters are an IllegalArgumentException.
   */
  Mode toMode(ScalarType type, int rank) {
    Mode expert = Mode.expert(minBits, maxBits, maxPrecision, minExponent);
    BlockFormat.of(type, rank, expert);
    if (isRate()) {
      return Mode.fixedRate((double) maxBits / BlockFormat.blockSize(rank));
    }
    if (isUnbounded() && minExponent == LOWEST) {
      return Mode.fixedPrecision(maxPrecision);
    }
    if (isAccuracy() && minExponent <= Double.MAX_EXPONENT) {
      return Mode.fixedAccuracy(Math.scalb(1.0, minExponent));
    }
    return isUnbounded() && maxPrecision == FULL && minExponent < LOWEST
        ? Mode.reversible()
        : expert;
  }
}
