package io.zfp4j.files.internal;

import io.zfp4j.internal.format.Element;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * What a datatype message says, as far as it matters here.
 *
 * @param element null unless the kind is {@code NUMBER} or {@code ENUM}
 */
record Hdf5Type(Kind kind, int bytes, @Nullable Element element, ByteOrder order) {
  enum Kind {
    NUMBER,
    ENUM,
    FIXED_TEXT,
    TEXT,
    LIST_OF_REFERENCES,
    OTHER
  }

  // The format's classes.
  private static final int INTEGER = 0;
  private static final int FLOAT = 1;
  private static final int STRING = 3;
  private static final int REFERENCE = 7;
  private static final int ENUMERATION = 8;
  private static final int VARIABLE_LENGTH = 9;

  private static final int PROPERTIES = 8;

  static Hdf5Type of(ByteBuffer message) {
    ByteBuffer in = message.slice().order(ByteOrder.LITTLE_ENDIAN);
    int type = in.get(0) & 15;
    int flags = in.get(1);
    int bytes = in.getInt(4);
    if (type == ENUMERATION && (in.get(PROPERTIES) & 15) == INTEGER) {
      Hdf5Type base = of(in.position(PROPERTIES));
      return new Hdf5Type(
          base.element == null ? Kind.OTHER : Kind.ENUM, base.bytes, base.element, base.order);
    }
    boolean allBits = type <= FLOAT && in.getChar(PROPERTIES + 2) == (long) bytes * Byte.SIZE;
    // Bit 6 is for VAX floats.
    boolean ieee =
        type == FLOAT
            && (flags & 64) == 0
            && in.get(PROPERTIES + 5) == (bytes == 2 ? 5 : bytes == 4 ? 8 : 11);
    Element element =
        allBits && (type == INTEGER || ieee)
            ? Element.ofCode((ieee ? "f" : (flags & 8) != 0 ? "i" : "u") + bytes).orElse(null)
            : null;
    Kind kind =
        element != null
            ? Kind.NUMBER
            : type == STRING && bytes > 0 && bytes < 1 << 20
                ? Kind.FIXED_TEXT
                : type != VARIABLE_LENGTH || bytes < 8 || bytes > 32
                    ? Kind.OTHER
                    : (flags & 15) == 1
                        ? Kind.TEXT
                        : (in.get(PROPERTIES) & 15) == REFERENCE
                            ? Kind.LIST_OF_REFERENCES
                            : Kind.OTHER;
    return new Hdf5Type(
        kind,
        bytes,
        element,
        element != null && (flags & 1) != 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }
}
