package io.zfp4j.cli.internal.data;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import java.nio.ByteOrder;

/**
 * How the values of an uncompressed file are laid out. In Fortran order the first axis is the
 * fastest.
 */
public record Layout(ScalarType type, Shape shape, ByteOrder byteOrder, boolean fortranOrder) {
  public long bytes() {
    return shape.size() * type.bytes();
  }
}
