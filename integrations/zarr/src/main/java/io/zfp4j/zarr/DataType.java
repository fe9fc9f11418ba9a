package io.zfp4j.zarr;

import io.zfp4j.Field;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.internal.format.Element;
import io.zfp4j.internal.format.Halves;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.zarr.internal.ArrayDocument;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A store's type of value: its names, its fill value, and how zfp holds it. */
record DataType(Element element) {
  private static final Shape ONE = Shape.of(1);

  static DataType ofV2(String name) {
    return find(name, DataType::v2Name);
  }

  static DataType ofV3(String name) {
    return find(name, DataType::v3Name);
  }

  private static DataType find(String name, Function<DataType, String> naming) {
    return Arrays.stream(Element.values())
        .map(DataType::new)
        .filter(type -> naming.apply(type).equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the data type " + name + " is not a little-endian float or integer"));
  }

  String v2Name() {
    return (element.bytes() == 1 ? "|" : "<") + element.code();
  }

  String v3Name() {
    return ArrayDocument.v3Name(element);
  }

  /** Returns the type in which users get the values. */
  ScalarType held() {
    return element.heldAs();
  }

  /** Returns the type in which the codec gets them. */
  ScalarType coded() {
    return element == Element.UINT32 ? ScalarType.INT32 : held();
  }

  /** Returns whether a compressed array's blocks can be a chunk's. */
  boolean suitsArrays() {
    return element == Element.FLOAT || element == Element.DOUBLE;
  }

  /** Returns a dense field of decoded values as the nearest of this type. */
  Field fromCodec(Field decoded) {
    if (element == Element.FLOAT16) {
      float[] floats = decoded.array(float[].class);
      for (int i = 0; i < floats.length; i++) {
        floats[i] = Halves.round(floats[i]);
      }
    } else if (element == Element.UINT32) {
      return Field.of(
          Arrays.stream(decoded.array(int[].class)).mapToLong(v -> Math.max(0, v)).toArray(),
          decoded.shape());
    } else if (element == Element.UINT64) {
      long[] longs = decoded.array(long[].class);
      Arrays.setAll(longs, i -> Math.max(0, longs[i]));
    }
    return decoded;
  }

  /** Returns a dense field as the codec takes it. */
  Field toCodec(Field values) {
    if (element != Element.UINT32 && element != Element.UINT64) {
      return values;
    }
    long[] longs = values.array(long[].class);
    int bits = Byte.SIZE * element.bytes() - 1;
    for (long value : longs) {
      if (value >>> bits != 0) {
        throw new IllegalArgumentException(
            "Zarr's zfp codec holds "
                + element
                + " values only below 2^"
                + bits
                + ", not "
                + Long.toUnsignedString(value));
      }
    }
    return element == Element.UINT64
        ? values
        : Field.of(Arrays.stream(longs).mapToInt(v -> (int) v).toArray(), values.shape());
  }

  /** Returns a field of one value, which is 0 for null. */
  Field one(@Nullable Number value) {
    Field one = Field.allocate(held(), ONE);
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES);
    Element.of(held()).put(bytes, value == null ? 0 : value);
    Values.wrap(one.array(Object.class), held()).read(bytes.clear(), 0, 1);
    return one;
  }

  /** Returns a fill value as metadata spells it. */
  Object spell(Number fill) {
    double value = fill.doubleValue();
    return !Double.isFinite(value)
        ? Double.toString(value)
        : held().isFloatingPoint()
            ? (Object) element.round(value)
            : fill instanceof Double ? new BigDecimal(value) : fill;
  }
}
