package io.zfp4j.files;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.SourceType;
import io.zfp4j.array.ArrayBuilder;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.internal.spi.Accessor;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.files.internal.Advice;
import io.zfp4j.files.internal.Container;
import io.zfp4j.files.internal.FieldInput;
import io.zfp4j.files.internal.Formats;
import io.zfp4j.files.internal.Hints;
import io.zfp4j.files.internal.Input;
import io.zfp4j.files.internal.Layout;
import io.zfp4j.files.internal.ObservedChannel;
import io.zfp4j.files.internal.ValueWarnings;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.Element;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.zarr.internal.Meaning;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads an array from a file that another program wrote: {@code .npy}, {@code .npz}, netCDF, HDF5,
 * Zarr, Fortran records or raw values, also gzipped. The format is told by the contents. Not
 * thread-safe.
 *
 * <pre>{@code
 * CompressedArray t = DataFile.of(Path.of("run.nc")).array("t").load(builder -> builder.rate(8));
 * }</pre>
 *
 * <p>Values come as the file's owner means them, by the conventions of netCDF and CF. Packed
 * integers are multiplied by {@code scale_factor} and get {@code add_offset}; {@code _Unsigned}
 * gives them their sign; and every cell that {@code _FillValue}, {@code missing_value} or a valid
 * range masks has the one value {@link #missingValue}.
 *
 * <p>A file that cannot be read is an {@link IOException}; settings that do not suit it are an
 * {@link IllegalArgumentException}. An array of more than four axes loses those of length 1, and
 * then has its slowest joined.
 */
public final class DataFile {
  private static final double LARGEST_EXACT_INTEGER = 0x1p53;

  private final Path path;
  private @Nullable String array;
  private @Nullable Element element;
  private @Nullable List<Long> extents;
  private @Nullable ByteOrder byteOrder;
  private long headerBytes;
  private boolean asStored;
  private Consumer<String> onWarning =
      message ->
          System.getLogger(DataFile.class.getName()).log(System.Logger.Level.WARNING, message);

  private DataFile(Path path) {
    this.path = requireNonNull(path, "path");
  }

  /** Names a file. Nothing is read yet. */
  public static DataFile of(Path path) {
    return new DataFile(path);
  }

  /** Chooses among the arrays of a file that has several. */
  public DataFile array(String name) {
    array = requireNonNull(name, "name");
    return this;
  }

  /** Describes raw values or Fortran records, with the slowest axis first. */
  public DataFile raw(ScalarType type, Shape shape) {
    return raw(Element.of(type), shape);
  }

  /** As {@link #raw(ScalarType, Shape)}, for a type that Java lacks. */
  public DataFile raw(SourceType type, Shape shape) {
    return raw(Element.of(type), shape);
  }

  private DataFile raw(Element type, Shape shape) {
    element = type;
    extents = Layout.listOf(shape.extents());
    return this;
  }

  /** Sets the order of raw values; little-endian by default. Fortran records show their own. */
  public DataFile byteOrder(ByteOrder order) {
    byteOrder = requireNonNull(order, "order");
    return this;
  }

  /** Skips this many bytes before raw values or Fortran records. */
  public DataFile headerBytes(long bytes) {
    headerBytes = bytes;
    return this;
  }

  /**
   * Asks for the values as they are stored: packed ones stay counts, and each masked cell keeps its
   * own value.
   */
  public DataFile asStored() {
    asStored = true;
    return this;
  }

  /**
   * Takes the warnings, such as that a value looks like an undeclared fill value. By default they
   * go to {@link System.Logger}.
   */
  public DataFile onWarning(Consumer<String> listener) {
    onWarning = requireNonNull(listener, "listener");
    return this;
  }

  /**
   * Returns the names of the arrays in a {@code .npz}, netCDF, HDF5 or Zarr file; none for other
   * formats. Those that cannot be read are warned of.
   */
  public List<String> arrayNames() throws IOException {
    try (Input input = open()) {
      Optional<Container> container = Formats.container(input);
      container.ifPresent(
          found ->
              found
                  .unreadable()
                  .forEach(
                      (name, reason) ->
                          onWarning.accept(name + " in " + path + " cannot be read: " + reason)));
      return container.map(Container::names).orElse(List.of());
    }
  }

  /**
   * Returns the value of the cells that have no data, if the file can have such cells. It is NaN
   * for unpacked values; otherwise the first that the file declares. No values are read.
   */
  public OptionalDouble missingValue() throws IOException {
    return use(
        field ->
            field.meaning().fill() == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(
                    Meaning.held(field.meaning().element(), field.meaning().fill())));
  }

  /**
   * Returns the values; see {@link SourceType} for the types that Java lacks. Unpacked values are
   * floats if the counts have up to 16 bits and the scale is a float, and otherwise doubles.
   */
  public Field read() throws IOException {
    return use(
        field -> {
          ValueWarnings warnings = new ValueWarnings(field, field.meaning().mask(), false);
          Field values = field.load(new ObservedChannel(field.open(true), warnings::observe));
          warnings.ofValues().forEach(onWarning);
          if (field.layout().element() == Element.UINT64
              && Arrays.stream(values.array(long[].class))
                  .anyMatch(
                      value ->
                          value < 0
                              && !field
                                  .meaning()
                                  .mask()
                                  .contains((double) value, ScalarType.INT64))) {
            onWarning.accept(
                field.name()
                    + " has unsigned values of 2^63 or more, which are negative as longs; see"
                    + " Long.toUnsignedString");
          }
          return values;
        });
  }

  /**
   * Streams the values into a new compressed array, so they need not fit in memory. Floats stay
   * floats, and all else becomes doubles. Masked cells become the array's missing values, so they
   * stay exact and harm no others.
   *
   * @param settings sets at least the mode, and may override the type and the missing value
   * @throws IllegalArgumentException also for an integer that no double equals
   */
  public CompressedArray load(Consumer<ArrayBuilder<?>> settings) throws IOException {
    return use(
        field -> {
          ArrayBuilder<?> builder = CompressedArray.builder(field.layout().shape());
          boolean floats =
              field.layout().type() == ScalarType.FLOAT
                  && (!field.isUnpacked() || field.variable().orElseThrow().type().startsWith("f"));
          builder.scalarType(floats ? ScalarType.FLOAT : ScalarType.DOUBLE);
          Meaning meaning = field.meaning();
          Accessor.get()
              .setMask(
                  builder,
                  asStored || meaning.fill() == null
                      ? meaning.mask()
                      : Mask.of(Meaning.held(meaning.element(), meaning.fill())));
          settings.accept(builder);
          ReadableByteChannel values = field.open(true);
          CompressedArray loaded = builder.build();
          Refinements kept = BlockAccess.of(loaded).refinements();
          ValueWarnings warnings = new ValueWarnings(field, kept.mask(), kept.strict());
          try {
            field.forEachSlab(
                new ObservedChannel(values, warnings::observe),
                (box, slab) -> loaded.write(box, doubles(slab.values(), box, field)));
          } catch (IllegalArgumentException e) {
            throw warnings.explaining(e);
          }
          warnings
              .ofCompression(loaded.scalarType(), loaded.mode(), loaded.shape().rank())
              .forEach(onWarning);
          return loaded;
        });
  }

  private static double[] doubles(Values values, Box box, FieldInput field) {
    double[] doubles = new double[(int) box.shape().size()];
    for (int i = 0; i < doubles.length; i++) {
      doubles[i] = values.toDouble(i);
      if (values.type() == ScalarType.INT64
          && !field.meaning().mask().contains(doubles[i], ScalarType.INT64)) {
        boolean wrapped = field.layout().element() == Element.UINT64 && doubles[i] < 0;
        if (wrapped || Math.abs(doubles[i]) >= LARGEST_EXACT_INTEGER) {
          BigDecimal exact =
              new BigDecimal(
                  wrapped ? Long.toUnsignedString(values.get(i)) : Long.toString(values.get(i)));
          doubles[i] = exact.doubleValue();
          if (new BigDecimal(doubles[i]).compareTo(exact) != 0) {
            throw new IllegalArgumentException("no double equals " + exact + "; use read()");
          }
        }
      }
    }
    return doubles;
  }

  private interface Use<T> {
    T apply(FieldInput field) throws IOException;
  }

  private Input open() throws IOException {
    return Input.openFileOrStore(path).speakingTo(Advice.Audience.PROGRAM);
  }

  private <T> T use(Use<T> use) throws IOException {
    try (Input input = open()) {
      FieldInput field =
          Formats.open(input, new Hints(array, element, extents, byteOrder, headerBytes));
      return use.apply(asStored ? field : field.unpacked().withOneFill());
    }
  }
}
