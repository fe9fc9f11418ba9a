package io.zfp4j.cli.internal;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** How types, shapes and byte orders are written on the command line. */
public final class Names {
  private static final Map<String, ScalarType> SHORT_TYPES =
      Map.of(
          "f32",
          ScalarType.FLOAT,
          "float32",
          ScalarType.FLOAT,
          "f64",
          ScalarType.DOUBLE,
          "float64",
          ScalarType.DOUBLE,
          "i32",
          ScalarType.INT32,
          "i64",
          ScalarType.INT64,
          "i16",
          ScalarType.INT16,
          "u16",
          ScalarType.UINT16,
          "i8",
          ScalarType.INT8,
          "u8",
          ScalarType.UINT8);

  private Names() {}

  public static ScalarType type(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return Arrays.stream(ScalarType.values())
        .filter(type -> type.toString().equals(lower) || type == SHORT_TYPES.get(lower))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'" + name + "' is not one of f32, f64, i32, i64, i16, u16, i8, u8"));
  }

  public static Shape shape(String text) {
    try {
      return Shape.of(
          Arrays.stream(text.split("[xX,]", -1))
              .map(String::strip)
              .mapToLong(Long::parseLong)
              .toArray());
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("'" + text + "' is not a shape such as 41x128x128", e);
    }
  }

  static ByteOrder byteOrder(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "little" -> ByteOrder.LITTLE_ENDIAN;
      case "big" -> ByteOrder.BIG_ENDIAN;
      default -> throw new IllegalArgumentException("'" + name + "' is neither little nor big");
    };
  }

  /** Reads a number; or {@code nan} or {@code inf}, which both mean that there is no fill value. */
  public static final class FillValue implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      try {
        return text.matches("(?i)[+-]?(nan|inf)") ? Double.NaN : Double.parseDouble(text);
      } catch (NumberFormatException e) {
        throw new TypeConversionException("'" + text + "' is neither nan nor a number");
      }
    }
  }
}
