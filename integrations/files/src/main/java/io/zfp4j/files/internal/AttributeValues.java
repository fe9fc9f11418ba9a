package io.zfp4j.files.internal;

import io.zfp4j.internal.format.Element;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.List;

/** The bytes of a netCDF or HDF5 attribute as Java objects. */
final class AttributeValues {
  private AttributeValues() {}

  /** Reads UTF-8, without the zeros that pad it. */
  static String text(ByteBuffer bytes) {
    int end = bytes.limit();
    while (end > bytes.position() && bytes.get(end - 1) == 0) {
      end--;
    }
    return StandardCharsets.UTF_8.decode(bytes.duplicate().limit(end)).toString();
  }

  /** Returns one number as itself, and any other count as a list, which reads from the buffer. */
  static Object numbers(Element element, ByteBuffer bytes) {
    ByteBuffer values = bytes.slice();
    ByteOrder order = bytes.order();
    return oneOrMany(
        new AbstractList<Number>() {
          @Override
          public Number get(int index) {
            return element.get(values.slice(index * element.bytes(), element.bytes()).order(order));
          }

          @Override
          public int size() {
            return values.limit() / element.bytes();
          }
        });
  }

  static Object oneOrMany(List<?> values) {
    return values.size() == 1 ? values.get(0) : values;
  }
}
