package io.zfp4j.cli.internal.data;

import io.zfp4j.Field;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.cli.internal.Terminal;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that describe a raw file. A {@code .npy} file describes itself. */
public final class InputOptions {
  @Option(
      names = "--type",
      paramLabel = "TYPE",
      description = "Type of raw input: f32, f64, i32, i64, i16, u16, i8 or u8.")
  @Nullable ScalarType type;

  @Option(
      names = "--shape",
      paramLabel = "SHAPE",
      description = "Shape of raw input, slowest axis first, as in NumPy: 41x128x128.")
  @Nullable Shape shape;

  @Option(
      names = "--byte-order",
      paramLabel = "ORDER",
      description = "Byte order of raw input: little (default) or big.")
  @Nullable ByteOrder byteOrder;

  public static InputOptions raw(ScalarType type, Shape shape) {
    InputOptions options = new InputOptions();
    options.type = type;
    options.shape = shape;
    return options;
  }

  /** Returns whether any of these options was given. */
  public boolean given() {
    return type != null || shape != null || byteOrder != null;
  }

  public FieldInput describe(Input input) throws IOException {
    if (type != null && shape != null && !(input.isFile() && Npy.startsWithMagic(input.asFile()))) {
      return FieldInput.of(
          input,
          new Layout(
              type, shape, Objects.requireNonNullElse(byteOrder, ByteOrder.LITTLE_ENDIAN), false));
    }
    Layout layout = Npy.read(input.channel());
    if ((type != null && type != layout.type())
        || (shape != null && !shape.equals(layout.shape()))
        || (byteOrder != null && !byteOrder.equals(layout.byteOrder()))) {
      throw new IllegalArgumentException(
          input.name()
              + " is a .npy file of "
              + layout.shape()
              + " "
              + layout.type()
              + " values; leave out --type, --shape and --byte-order");
    }
    return FieldInput.of(input, layout);
  }

  /** Reads a field of floats or doubles into memory. */
  public Field load(Terminal terminal, String name) throws IOException {
    try (Input input = Input.open(terminal, name);
        FieldInput field = describe(input)) {
      return field.load();
    }
  }
}
