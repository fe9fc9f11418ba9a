package io.zfp4j.zarr.internal;

import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.format.Element;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a variable's stored values stand for, by the netCDF and CF conventions as netCDF4-python and
 * xarray apply them.
 *
 * @param element the stored type, with the sign that {@code _Unsigned} gives it
 * @param mask the stored values that mean "no data", as the codec holds them
 * @param fill the one among those that stands for them all; null if none was declared
 * @param scale each stored value stands for itself times this, plus the offset
 * @param unpacked the type of those products
 * @param doubts attributes that could not be applied, for the user
 */
public record Meaning(
    Element element,
    Mask mask,
    @Nullable Number fill,
    double scale,
    double offset,
    Element unpacked,
    List<String> doubts) {
  public static final String FILL = "_FillValue";
  public static final String MISSING = "missing_value";
  public static final String UNSIGNED = "_Unsigned";
  public static final String SCALE = "scale_factor";
  public static final String OFFSET = "add_offset";

  /** The attributes that describe stored values, and so no longer hold once those are unpacked. */
  public static final List<String> OF_STORED_VALUES =
      List.of(FILL, MISSING, UNSIGNED, SCALE, OFFSET, "valid_range", "valid_min", "valid_max");

  /** Returns the meaning of values that are just themselves. */
  public static Meaning plain(Element element) {
    return of(element, Map.of(), null, false);
  }

  /**
   * Reads a variable's attributes.
   *
   * @param unwritten what the format gives cells that were never written, if that means "no data"
   * @param isNetcdf whether netCDF's default fill value holds where none is declared
   */
  public static Meaning of(
      Element stored, Map<String, ?> attributes, @Nullable Number unwritten, boolean isNetcdf) {
    boolean real = stored.heldAs().isFloatingPoint();
    String sign = String.valueOf(attributes.get(UNSIGNED)).toLowerCase(Locale.ROOT);
    Element element =
        real || !(sign.equals("true") || sign.equals("false"))
            ? stored
            : Element.ofCode((sign.equals("true") ? "u" : "i") + stored.bytes()).orElseThrow();
    Attributes given = new Attributes(stored, element, attributes, new ArrayList<>());

    List<Number> fills = new ArrayList<>(given.values(FILL, 1));
    boolean hasFillValue = !fills.isEmpty();
    fills.addAll(given.values(MISSING, -1));
    List<Number> range = given.values("valid_range", 2);
    double least =
        (range.isEmpty() ? given.values("valid_min", 1) : range)
            .stream().mapToDouble(Number::doubleValue).findFirst().orElse(Double.NEGATIVE_INFINITY);
    double greatest =
        (range.isEmpty() ? given.values("valid_max", 1) : range.subList(1, 2))
            .stream().mapToDouble(Number::doubleValue).findFirst().orElse(Double.POSITIVE_INFINITY);
    Mask mask = Mask.NONE;
    if (least <= greatest) {
      mask = mask.withRange(least, greatest);
    } else {
      given.doubts.add(
          "its valid range, " + least + " to " + greatest + ", is empty, so it is not applied");
    }
    if (fills.isEmpty() && mask.hasRange() && real) {
      fills.add(Double.NaN);
    }
    Stream.of(
            unwritten, isNetcdf && !hasFillValue && element == stored ? defaultFill(stored) : null)
        .filter(Objects::nonNull)
        .map(given::typed)
        .filter(Objects::nonNull)
        .forEach(fills::add);
    if (fills.isEmpty() && mask.hasRange()) {
      Stream.of(least - 1, greatest + 1)
          .map(given::typed)
          .filter(Objects::nonNull)
          .filter(outside -> outside.doubleValue() < least || outside.doubleValue() > greatest)
          .limit(1)
          .forEach(fills::add);
    }
    mask = mask.withFills(fills.stream().mapToDouble(fill -> held(element, fill)).toArray());

    Number scale = given.factor(SCALE);
    Number offset = given.factor(OFFSET);
    boolean small = element == Element.FLOAT || element.bytes() <= 2;
    boolean inFloats =
        small
            && !(scale instanceof Double)
            && !(offset instanceof Double)
            && (scale instanceof Float || offset instanceof Float);
    return new Meaning(
        element,
        mask,
        fills.isEmpty() ? null : fills.get(0),
        scale == null ? 1 : scale.doubleValue(),
        offset == null ? 0 : offset.doubleValue(),
        inFloats ? Element.FLOAT : Element.DOUBLE,
        List.copyOf(given.doubts));
  }

  /**
   * Reads a Zarr array's attributes. A fill value of 0 is mostly just Zarr's default, but xarray
   * masks it in version 2.
   */
  public static Meaning ofZarr(Element stored, ArrayDocument document, Json attributes) {
    Map<String, Object> all = withPlainFill(attributes);
    Number fill = document.fill(stored);
    boolean forXarray =
        attributes.has(ArrayDocument.DIMENSIONS) || document.json.has("dimension_names");
    if (fill != null && forXarray && document.version == 2) {
      all.put(FILL, fill);
    }
    // A float that came from netCDF may still have that format's default.
    boolean mayBeNetcdf = forXarray && fill == null && stored.heldAs().isFloatingPoint();
    return of(stored, all, fill == null || fill.doubleValue() == 0 ? null : fill, mayBeNetcdf);
  }

  /**
   * Returns a Zarr array's attributes. In version 3, xarray writes the bytes of a float's fill
   * value in Base64.
   */
  public static Map<String, Object> withPlainFill(Json attributes) {
    Map<String, Object> all = attributes.toMap();
    if (all.get(FILL) instanceof String text && text.matches("[A-Za-z0-9+/]{11}=")) {
      all.put(FILL, Packers.littleEndian(Base64.getDecoder().decode(text)).getDouble());
    }
    return all;
  }

  /** Returns what netCDF gives cells that were never written, unless a variable says otherwise. */
  public static @Nullable Number defaultFill(Element element) {
    if (element.heldAs().isFloatingPoint()) {
      return element == Element.FLOAT16 ? null : (Number) 0x1.ep122;
    }
    int bits = Byte.SIZE * element.bytes();
    BigInteger inset = BigInteger.valueOf(bits == Long.SIZE ? 2 : 1);
    return element.isUnsigned()
        ? BigInteger.ONE.shiftLeft(bits).subtract(inset)
        : BigInteger.ONE.shiftLeft(bits - 1).negate().add(inset);
  }

  /** Returns a value as the codec holds it, where the largest unsigned longs are negative. */
  public static double held(Element element, Number value) {
    return element == Element.UINT64 ? (double) value.longValue() : value.doubleValue();
  }

  public boolean isPacked() {
    return scale != 1 || offset != 0;
  }

  /** Returns the meaning of the values once they are unpacked, where NaN stands for no data. */
  public Meaning afterUnpacking() {
    return new Meaning(
        unpacked,
        mask.isEmpty() ? mask : Mask.of(Double.NaN),
        mask.isEmpty() ? null : (Number) Double.NaN,
        1,
        0,
        unpacked,
        doubts);
  }

  /** Returns this with more values that stand for no data. */
  public Meaning withMissing(List<Double> values) {
    if (values.isEmpty()) {
      return this;
    }
    double[] more =
        values.stream()
            .mapToDouble(
                value ->
                    element == Element.UINT64 && value >= 0x1p63
                        ? Math.min(-1, value - 0x1p64)
                        : element.round(value))
            .toArray();
    Mask.of(more).requireSuits(element.heldAs());
    Mask wider =
        mask.withFills(
            DoubleStream.concat(Arrays.stream(more), Arrays.stream(mask.fills())).toArray());
    Number main =
        element.heldAs().isFloatingPoint()
            ? (Number) more[0]
            : new BigDecimal(values.get(0)).toBigInteger();
    return new Meaning(element, wider, main, scale, offset, unpacked, doubts);
  }

  /** Attributes as values of a variable's type. */
  private record Attributes(
      Element stored, Element element, Map<String, ?> all, List<String> doubts) {
    /** Returns an attribute's values, or none if it does not have so many; -1 is for any number. */
    List<Number> values(String name, int count) {
      Object value = all.get(name);
      List<?> list =
          value == null ? List.of() : value instanceof List<?> many ? many : List.of(value);
      List<Number> numbers = new ArrayList<>();
      for (Object each : list) {
        Number number =
            each instanceof Number given
                ? typed(given)
                : "NaN".equals(each) ? typed(Double.NaN) : null;
        if (number != null) {
          numbers.add(number);
        }
      }
      if (numbers.size() < list.size()
          || (count > 0
              ? numbers.size() != count && !list.isEmpty()
              : numbers.size() > Mask.MOST_FILLS / 2)) {
        doubts.add(
            "its "
                + name
                + ", "
                + value
                + ", does not suit "
                + element
                + " values, so it is not applied");
        return List.of();
      }
      return numbers;
    }

    /** Returns null if the type has no such value. */
    @Nullable Number typed(Number value) {
      if (element.heldAs().isFloatingPoint()) {
        return element.round(value.doubleValue());
      }
      if (!Double.isFinite(value.doubleValue())
          || value.doubleValue() != Math.rint(value.doubleValue())) {
        return null;
      }
      BigInteger integer = new BigDecimal(value.toString()).toBigInteger();
      if (element.holds(integer)) {
        return integer;
      }
      BigInteger span = BigInteger.ONE.shiftLeft(Byte.SIZE * element.bytes());
      return !stored.holds(integer)
          ? null
          : element.isUnsigned() ? integer.add(span) : integer.subtract(span);
    }

    @Nullable Number factor(String name) {
      Object value =
          all.get(name) instanceof List<?> list && list.size() == 1 ? list.get(0) : all.get(name);
      if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
        return number;
      }
      if (value != null) {
        doubts.add(
            "its " + name + ", " + value + ", is not one finite number, so it is not applied");
      }
      return null;
    }
  }
}
