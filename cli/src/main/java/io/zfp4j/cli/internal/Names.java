package io.zfp4j.cli.internal;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.files.internal.Layout;
import io.zfp4j.internal.format.Element;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** How types, shapes and byte orders are written on the command line. */
public final class Names {
  /** A type, and the byte order if its name has one. */
  public record TypeName(Element element, @Nullable ByteOrder byteOrder) {}

  /** Any number of extents. */
  public record Extents(List<Long> extents) {}

  private Names() {}

  /** Without a sign of the byte order, i8 and u8 count bits, and not bytes as they do in NumPy. */
  static TypeName typeName(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    for (Element element : Element.values()) {
      String bits = Integer.toString(Byte.SIZE * element.bytes());
      if (lower.equals(element.toString())
          || lower.equals(element.code().charAt(0) + bits)
          || (element.heldAs().isFloatingPoint() && lower.equals("float" + bits))) {
        return new TypeName(element, null);
      }
    }
    ByteOrder order =
        lower.startsWith("<")
            ? ByteOrder.LITTLE_ENDIAN
            : lower.startsWith(">")
                ? ByteOrder.BIG_ENDIAN
                : lower.startsWith("=") ? ByteOrder.nativeOrder() : null;
    return Element.ofCode(lower.replaceFirst("^[<>=|]", ""))
        .map(element -> new TypeName(element, order))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'"
                        + name
                        + "' is not one of f16, f32, f64, i8, i16, i32, i64, u8, u16, u32, u64"));
  }

  public static ScalarType type(String name) {
    TypeName type = typeName(name);
    if (type.element().sourceType().isPresent()
        || (type.byteOrder() != null && !ByteOrder.nativeOrder().equals(type.byteOrder()))) {
      throw new IllegalArgumentException("only compress --type takes '" + name + "'");
    }
    return type.element().heldAs();
  }

  static Extents extents(String text) {
    String bare = text.strip().replaceFirst("^[(\\[]\\s*(.*?)[\\s,]*[)\\]]$", "$1");
    try {
      List<Long> extents =
          Arrays.stream(bare.split("\\s*[xX,]\\s*|\\s+", -1)).map(Long::valueOf).toList();
      Layout.shapeOf(extents);
      return new Extents(extents);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("'" + text + "' is not a shape such as 41x128x128", e);
    }
  }

  public static Shape shape(String text) {
    return Shape.of(extents(text).extents.stream().mapToLong(Long::longValue).toArray());
  }

  static ByteOrder byteOrder(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "little" -> ByteOrder.LITTLE_ENDIAN;
      case "big" -> ByteOrder.BIG_ENDIAN;
      default -> throw new IllegalArgumentException("'" + name + "' is neither little nor big");
    };
  }

  /** Reads {@code rate:8}, {@code precision:20}, {@code accuracy:0.01} or {@code reversible}. */
  public static Mode mode(String text) {
    String number = text.substring(text.indexOf(':') + 1);
    try {
      return switch (text.replaceFirst("(?s):.*", ":")) {
        case "rate:" -> Mode.fixedRate(Double.parseDouble(number));
        case "precision:" -> Mode.fixedPrecision(Integer.parseInt(number));
        case "accuracy:" -> Mode.fixedAccuracy(Double.parseDouble(number));
        case "reversible" -> Mode.reversible();
        default -> throw new NumberFormatException();
      };
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "'" + text + "' is not one of rate:R, precision:P, accuracy:T and reversible", e);
    }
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
