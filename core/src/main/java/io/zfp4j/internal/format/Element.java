package io.zfp4j.internal.format;

import io.zfp4j.ScalarType;
import io.zfp4j.SourceType;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The type of a file's values. */
public enum Element {
  FLOAT16("f2", SourceType.FLOAT16),
  FLOAT("f4", ScalarType.FLOAT),
  DOUBLE("f8", ScalarType.DOUBLE),
  INT8("i1", ScalarType.INT8),
  INT16("i2", ScalarType.INT16),
  INT32("i4", ScalarType.INT32),
  INT64("i8", ScalarType.INT64),
  UINT8("u1", ScalarType.UINT8),
  UINT16("u2", ScalarType.UINT16),
  UINT32("u4", SourceType.UINT32),
  UINT64("u8", SourceType.UINT64);

  private final String code;
  private final ScalarType heldAs;
  private final @Nullable SourceType sourceType;

  Element(String code, ScalarType type) {
    this.code = code;
    heldAs = type;
    sourceType = null;
  }

  Element(String code, SourceType type) {
    this.code = code;
    heldAs = type.heldAs();
    sourceType = type;
  }

  public static Element of(ScalarType type) {
    return valueOf(type.name());
  }

  public static Element of(SourceType type) {
    return valueOf(type.name());
  }

  /** Returns the type with a NumPy code, such as {@code f4}. */
  public static Optional<Element> ofCode(String code) {
    return Arrays.stream(values()).filter(element -> element.code.equals(code)).findFirst();
  }

  public String code() {
    return code;
  }

  public int bytes() {
    return code.charAt(1) - '0';
  }

  /** Returns the type in which the codec takes such values. */
  public ScalarType heldAs() {
    return heldAs;
  }

  public Optional<SourceType> sourceType() {
    return Optional.ofNullable(sourceType);
  }

  /** Returns a number as a value of this type would hold it, if that is floating point. */
  public double round(double value) {
    return this == FLOAT16 ? Halves.round((float) value) : this == FLOAT ? (float) value : value;
  }

  public boolean isUnsigned() {
    return code.startsWith("u");
  }

  /** Returns whether this integer type has a value. */
  public boolean holds(BigInteger value) {
    return isUnsigned()
        ? value.signum() >= 0 && value.bitLength() <= Byte.SIZE * bytes()
        : value.bitLength() < Byte.SIZE * bytes();
  }

  /** Writes a value of this type. An integer keeps its lowest bits. */
  public void put(ByteBuffer into, Number value) {
    switch (this) {
      case DOUBLE -> into.putDouble(value.doubleValue());
      case FLOAT -> into.putFloat(value.floatValue());
      case FLOAT16 ->
          into.putShort(Halves.ofFloatBits(Float.floatToRawIntBits(value.floatValue())));
      case INT64, UINT64 -> into.putLong(value.longValue());
      case INT32, UINT32 -> into.putInt((int) value.longValue());
      case INT16, UINT16 -> into.putShort((short) value.longValue());
      case INT8, UINT8 -> into.put((byte) value.longValue());
    }
  }

  /**
   * Reads a value of this type, as a {@code Float}, a {@code Double}, a {@code Long} or beyond that
   * a {@code BigInteger}.
   */
  public Number get(ByteBuffer from) {
    return switch (this) {
      case DOUBLE -> (Number) from.getDouble();
      case FLOAT -> (Number) from.getFloat();
      case FLOAT16 -> (Number) Float.intBitsToFloat(Halves.toFloatBits(from.getShort()));
      case UINT64 -> new BigInteger(Long.toUnsignedString(from.getLong()));
      default -> (Number) getInteger(from);
    };
  }

  /** Reads an integer of this type as the codec holds it. */
  public long getInteger(ByteBuffer from) {
    return switch (this) {
      case INT8 -> from.get();
      case UINT8 -> Byte.toUnsignedLong(from.get());
      case INT16 -> from.getShort();
      case UINT16 -> Short.toUnsignedLong(from.getShort());
      case INT32 -> from.getInt();
      case UINT32 -> Integer.toUnsignedLong(from.getInt());
      default -> from.getLong();
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
