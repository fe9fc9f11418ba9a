package io.zfp4j.cli.internal.data;

import io.zfp4j.Field;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.cli.internal.Names;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.files.internal.FieldInput;
import io.zfp4j.files.internal.Formats;
import io.zfp4j.files.internal.Hints;
import io.zfp4j.files.internal.Input;
import io.zfp4j.files.internal.Layout;
import io.zfp4j.files.internal.ObservedChannel;
import io.zfp4j.files.internal.ValueWarnings;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.format.Element;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what a file does not say of itself. */
public final class InputOptions {
  /** For the help of the commands that have these options. */
  public static final String FORMATS =
      ".npy, .npz, netCDF, HDF5, Fortran records or raw values, also gzipped; or a Zarr store";

  @Option(
      names = "--array",
      paramLabel = "NAME",
      description =
          "Which array of a .npz, netCDF or HDF5 file, or a Zarr group, that has several.")
  @Nullable String array;

  @Option(
      names = "--type",
      paramLabel = "TYPE",
      description =
          "Type of raw values or Fortran records: f16, f32, f64, i8 to i64, u8 to u64; or as NumPy"
              + " writes it, '<f4'.")
  Names.@Nullable TypeName type;

  @Option(
      names = "--shape",
      paramLabel = "SHAPE",
      description = "Their shape, slowest axis first, as in NumPy: 41x128x128.")
  Names.@Nullable Extents shape;

  @Option(
      names = "--byte-order",
      paramLabel = "ORDER",
      description = "Byte order of raw values: little (default) or big.")
  @Nullable ByteOrder byteOrder;

  @Option(
      names = "--header-bytes",
      paramLabel = "N",
      description = "Bytes to skip before raw values or Fortran records.")
  long headerBytes;

  public static InputOptions raw(ScalarType type, Shape shape) {
    InputOptions options = new InputOptions();
    options.type = new Names.TypeName(Element.of(type), null);
    options.shape = new Names.Extents(Layout.listOf(shape.extents()));
    return options;
  }

  /** Opens a file, or standard input for {@code -}. */
  public static Input open(Terminal terminal, String name) throws IOException {
    return name.equals(Output.STANDARD)
        ? new Input("standard input", terminal.in())
        : Input.open(Path.of(name));
  }

  /** As {@link #open}, but a Zarr store will do too. */
  public static Input openFileOrStore(Terminal terminal, String name) throws IOException {
    return name.equals(Output.STANDARD)
        ? open(terminal, name)
        : Input.openFileOrStore(Path.of(name));
  }

  /** Returns whether any of these options was given. */
  public boolean given() {
    return !hints().equals(Hints.NONE);
  }

  public Hints hints() {
    ByteOrder ofType = type == null ? null : type.byteOrder();
    if (ofType != null && byteOrder != null && !ofType.equals(byteOrder)) {
      throw new IllegalArgumentException("--type and --byte-order name different byte orders");
    }
    return new Hints(
        array,
        type == null ? null : type.element(),
        shape == null ? null : shape.extents(),
        ofType != null ? ofType : byteOrder,
        headerBytes);
  }

  /** Reads a field of floating-point values into memory, and warns of any that look wrong. */
  public Field load(Terminal terminal, String name) throws IOException {
    try (Input input = openFileOrStore(terminal, name)) {
      FieldInput field = Formats.open(input, hints()).unpacked();
      if (!field.layout().type().isFloatingPoint()) {
        throw new IllegalArgumentException(
            "this needs floats or doubles, but "
                + field.name()
                + " holds "
                + field.layout().element()
                + " values");
      }
      ValueWarnings warnings = new ValueWarnings(field, Mask.NONE, false);
      Field loaded = field.load(new ObservedChannel(field.open(true), warnings::observe));
      warnings.ofValues().forEach(terminal::warn);
      return loaded;
    }
  }
}
