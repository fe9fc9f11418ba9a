package io.zfp4j.internal.codec;

import io.zfp4j.ScalarType;
import java.util.Arrays;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Which values stand for "no data": NaN and the infinities, any of some fill values, and all that
 * lies outside a valid range. Immutable.
 */
public final class Mask {
  /** Nothing is missing, not even NaN. */
  public static final Mask NONE =
      new Mask(new double[0], Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** A trailer holds no more, and each value of a field is compared with all of them. */
  public static final int MOST_FILLS = 64;

  /** Empty only in {@link #NONE}. A mask without a fill value has NaN here. */
  private final double[] fills;

  private final double least;
  private final double greatest;

  private Mask(double[] fills, double least, double greatest) {
    this.fills = fills;
    this.least = least;
    this.greatest = greatest;
  }

  /** Returns the mask of some fill values, among which NaN stands for none. */
  public static Mask of(double... fills) {
    return NONE.withFills(fills);
  }

  /** Returns this mask with other fill values. The first that is a number is the main one. */
  public Mask withFills(double... values) {
    double[] numbers =
        Arrays.stream(values).filter(value -> !Double.isNaN(value)).distinct().toArray();
    if (numbers.length > MOST_FILLS) {
      throw new IllegalArgumentException(
          "there may be up to " + MOST_FILLS + " missing values, not " + numbers.length);
    }
    return new Mask(
        numbers.length == 0 && (values.length > 0 || hasRange())
            ? new double[] {Double.NaN}
            : numbers,
        least,
        greatest);
  }

  /** Returns this mask with another valid range, of which either end may be infinite. */
  public Mask withRange(double min, double max) {
    if (!(min <= max)) {
      throw new IllegalArgumentException("a valid range cannot reach from " + min + " to " + max);
    }
    return new Mask(fills, min, max).withFills(fills);
  }

  public boolean isEmpty() {
    return fills.length == 0;
  }

  /** Returns the main fill value; NaN if there is none. */
  public double fill() {
    return isEmpty() ? Double.NaN : fills[0];
  }

  public double[] fills() {
    return Arrays.stream(fills).filter(value -> !Double.isNaN(value)).toArray();
  }

  public double least() {
    return least;
  }

  public double greatest() {
    return greatest;
  }

  public boolean hasRange() {
    return least != Double.NEGATIVE_INFINITY || greatest != Double.POSITIVE_INFINITY;
  }

  /** Returns whether {@link #fill} says all that there is to say. */
  public boolean isSimple() {
    return fills.length <= 1 && !hasRange();
  }

  /** Returns whether a value, already rounded to its type, is missing. */
  public boolean contains(double value, ScalarType type) {
    for (double fill : fills) {
      if (value == rounded(fill, type)) {
        return true;
      }
    }
    return !isEmpty()
        && (!Double.isFinite(value)
            || value < rounded(least, type)
            || value > rounded(greatest, type));
  }

  /** Returns whether every finite value of another mask is in this one. */
  public boolean covers(Mask other, ScalarType type) {
    return Arrays.stream(other.fills())
            .allMatch(fill -> !Double.isFinite(fill) || contains(rounded(fill, type), type))
        && least >= other.least
        && greatest <= other.greatest;
  }

  private static double rounded(double value, ScalarType type) {
    return type == ScalarType.FLOAT ? (float) value : value;
  }

  /** Refuses a mask that no value of an integer type could be in. */
  public void requireSuits(ScalarType type) {
    if (type.isFloatingPoint() || (hasRange() && Double.isNaN(fill()))) {
      return;
    }
    double half = Math.scalb(1.0, Byte.SIZE * type.bytes() - 1);
    double lowest = type == ScalarType.UINT8 || type == ScalarType.UINT16 ? 0 : -half;
    for (double fill : fills) {
      // Both bounds are rounded for 64 bits, as such a fill value was.
      if (fill != Math.rint(fill) || fill < lowest || fill > lowest + 2 * half - 1) {
        throw new IllegalArgumentException(
            "the missing value "
                + fill
                + " needs floating-point data, or a wider type than "
                + type);
      }
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Mask mask
        && Arrays.equals(fills, mask.fills)
        && least == mask.least
        && greatest == mask.greatest;
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(fills);
  }

  /** Lists the fill values and the range, as in "-999.0, 1.0E20, all outside 0.0 to 400.0". */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ").setEmptyValue("NaN");
    Arrays.stream(fills()).forEach(fill -> text.add(Double.toString(fill)));
    return (hasRange() ? text.add("all outside " + least + " to " + greatest) : text).toString();
  }
}
