package io.zfp4j.zarr;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.SourceType;
import io.zfp4j.array.ArrayBuilder;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.Snapshots;
import io.zfp4j.internal.geometry.Boxes;
import java.io.IOException;
import java.io.Serial;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * A Zarr array whose chunks are zfp, in a folder of any {@code java.nio.file} file system.
 *
 * <pre>{@code
 * ZarrArray.builder().save(array, Path.of("state.zarr"));
 * Field corner = ZarrArray.open(Path.of("state.zarr")).read(Box.of(8, 8, 8));
 * }</pre>
 *
 * <p>Each chunk is replaced atomically, but a box of several is not. Threads may share an instance.
 * Processes must not write one chunk, or append, at the same time. A serialized instance stands for
 * the same folder.
 *
 * <p>Values given for a box, or taken from it, may have its shape with more or fewer axes of length
 * 1. A store that is damaged or has another codec is an {@link IOException}, and a box that lies
 * outside an {@link IndexOutOfBoundsException}.
 *
 * @serial exclude
 */
@SuppressWarnings({"serial", "InvalidBlockTag"}) // Only the Handle is ever written.
public final class ZarrArray implements Serializable {
  private static final long serialVersionUID = 1L;

  private record Handle(URI folder, String metadata, Rounding rounding, boolean draft)
      implements Serializable {
    @Serial
    private Object readResolve() {
      return new ZarrArray(Path.of(folder), new Metadata(Json.parse(metadata)), rounding, draft);
    }
  }

  private interface Write {
    void to(BoxWriter writer, Box box) throws IOException;
  }

  private final Path folder;
  private final Rounding rounding;

  /** Whether the metadata is still to be written. */
  private final boolean draft;

  private volatile Metadata metadata;
  private volatile Parallelism parallelism = Parallelism.serial();

  ZarrArray(Path folder, Metadata metadata, Rounding rounding, boolean draft) {
    this.folder = folder;
    this.metadata = metadata;
    this.rounding = rounding;
    this.draft = draft;
  }

  /** Returns a builder of a new store. */
  public static ZarrBuilder builder() {
    return new ZarrBuilder();
  }

  /** Returns whether a path is the folder of a Zarr array, with any codec. */
  public static boolean exists(Path folder) throws IOException {
    return Files.isDirectory(folder) && Metadata.fileIn(folder).isPresent();
  }

  /** Reads a store's metadata. Later changes by others to its shape are not seen. */
  public static ZarrArray open(Path folder) throws IOException {
    return new ZarrArray(folder, Metadata.read(folder), Rounding.TRUNCATE, false);
  }

  /** Returns the extents as the store has them: none for one value, and perhaps with a 0. */
  public long[] extents() {
    return metadata.extents();
  }

  /**
   * Returns the shape.
   *
   * @throws IllegalStateException if an extent is 0
   */
  public Shape shape() {
    return metadata.shape();
  }

  /** Returns the shape of every chunk. */
  public Shape chunkShape() {
    return metadata.chunk;
  }

  /** Returns the type of the fields that are read and written. */
  public ScalarType type() {
    return metadata.type.held();
  }

  /** Returns the store's own type, if it is one that Java lacks. */
  public Optional<SourceType> sourceType() {
    return metadata.type.element().sourceType();
  }

  /** Returns the mode that the metadata states. */
  public Mode mode() {
    return metadata.mode;
  }

  /** Returns the version and the codec. */
  public ZarrFormat format() {
    return metadata.format;
  }

  /** Returns what chunks that were never written read as. */
  public double fillValue() {
    return metadata.fill.getFlat(0);
  }

  /** Sets the threads that read and write chunks; by default only the caller does. */
  public void setParallelism(Parallelism parallelism) {
    this.parallelism = requireNonNull(parallelism, "parallelism");
  }

  /** Returns a copy of the attributes: maps, lists, strings, longs, doubles, booleans and nulls. */
  public Map<String, Object> attributes() throws IOException {
    Path file = folder.resolve(Metadata.V2_ATTRIBUTES);
    if (format() == ZarrFormat.V2) {
      return (Files.exists(file) ? Json.read(file) : Json.pairs()).toMap();
    }
    try {
      return current().json.child("attributes").toMap();
    } catch (IllegalArgumentException e) {
      throw new IOException(metadata.file(folder) + ": " + e.getMessage(), e);
    }
  }

  /**
   * Replaces all attributes.
   *
   * @throws IllegalArgumentException for a value that JSON lacks, such as NaN
   */
  public synchronized void setAttributes(Map<String, ?> attributes) throws IOException {
    if (format() == ZarrFormat.V2) {
      Json.ofMap(attributes).write(folder.resolve(Metadata.V2_ATTRIBUTES));
    } else {
      commit(new Metadata(current().json.with("attributes", Json.ofMap(attributes))));
    }
  }

  /** Returns the values of a box. */
  public Field read(Box box) throws IOException {
    box.requireWithin(shape());
    return new BoxReader(files(metadata), parallelism).read(box);
  }

  /**
   * Replaces all values of an array or a view by those of a box. Blocks are copied as they are
   * where both are coded alike and their blocks line up; elsewhere values are recoded.
   */
  public void read(Box box, CompressedArray into) throws IOException {
    requireFloatingPoint();
    requireShape(box, into.shape());
    new BoxReader(files(metadata), parallelism).read(box, into);
  }

  /** Returns all values as an array in the store's type and mode. */
  public CompressedArray load() throws IOException {
    return load(Box.of(shape()), shape());
  }

  /** Returns the values at one index of the first axis, as an array without that axis. */
  public CompressedArray loadSnapshot(long index) throws IOException {
    Objects.checkIndex(index, shape().extent(0));
    long[] extents = shape().extents();
    return load(
        Boxes.withRange(Box.of(shape()), 0, index, index + 1),
        extents.length == 1
            ? Shape.of(1)
            : Shape.of(Arrays.copyOfRange(extents, 1, extents.length)));
  }

  /**
   * Adds the values at each index of the first axis to a tape, in order. If the tape has the
   * store's type and mode, blocks are copied as they are. If this throws, the tape keeps those
   * before.
   */
  public void addTo(Snapshots tape) throws IOException {
    for (long index = 0, count = extents().length == 0 ? 1 : extents()[0]; index < count; index++) {
      tape.add(loadSnapshot(index));
    }
  }

  /**
   * Returns a builder of arrays that can take this store's blocks, and all its values. They have
   * missing values if an unwritten chunk reads as a NaN that the mode cannot hold.
   */
  public ArrayBuilder<CompressedArray> arrayBuilder(Shape shape) throws IOException {
    requireFloatingPoint();
    ChunkFiles files = files(metadata);
    ArrayBuilder<CompressedArray> builder =
        CompressedArray.builder(shape).scalarType(type()).mode(files.mode).rounding(rounding);
    return files.holdsFillValue()
            || metadata.chunks().numbers(Box.of(shape())).allMatch(files::exists)
        ? builder
        : builder.missingValue(Double.NaN);
  }

  private CompressedArray load(Box box, Shape shape) throws IOException {
    CompressedArray array = arrayBuilder(shape).build();
    read(box, array);
    return array;
  }

  /** Replaces the values of a box by those of a field of the store's {@link #type}. */
  public void write(Box box, Field values) throws IOException {
    requireType(values);
    requireShape(box, values.shape());
    new BoxWriter(files(metadata), parallelism).write(box, values);
  }

  /**
   * Replaces the values of a box, without recoding where {@link #read(Box, CompressedArray)} would
   * not.
   */
  public void write(Box box, CompressedArray values) throws IOException {
    requireFloatingPoint();
    requireShape(box, values.shape());
    new BoxWriter(files(metadata), parallelism).write(box, values);
  }

  /**
   * Lengthens the first axis by some values, which have the store's other extents; without that
   * axis, they are one snapshot. The new shape is written last, so readers see all or none of them.
   */
  public void append(Field values) throws IOException {
    requireType(values);
    append(values.shape(), (writer, box) -> writer.write(box, values));
  }

  /** As {@link #append(Field)}, without recoding where blocks line up. */
  public void append(CompressedArray values) throws IOException {
    requireFloatingPoint();
    append(values.shape(), (writer, box) -> writer.write(box, values));
  }

  private synchronized void append(Shape shape, Write write) throws IOException {
    Metadata old = current();
    long[] extents = old.extents();
    int rank = extents.length;
    int lead = shape.rank() - (rank - 1);
    if (rank == 0
        || (lead != 0 && lead != 1)
        || !Arrays.equals(shape.extents(), lead, shape.rank(), extents, 1, rank)) {
      throw new IllegalArgumentException(
          "values of shape "
              + shape
              + " cannot be appended to the extents "
              + Arrays.toString(extents));
    }
    long start = extents[0];
    extents[0] += lead == 0 ? 1 : shape.extent(0);
    Metadata grown = new Metadata(old.json.with("shape", extents));
    write.to(
        new BoxWriter(files(grown), parallelism),
        Boxes.withRange(Box.of(grown.shape()), 0, start, extents[0]));
    commit(grown);
  }

  private ChunkFiles files(Metadata of) throws IOException {
    return new ChunkFiles(folder, of, rounding);
  }

  private Metadata current() throws IOException {
    return draft ? metadata : Metadata.read(folder);
  }

  private void commit(Metadata changed) throws IOException {
    if (!draft) {
      changed.json.write(changed.file(folder));
    }
    metadata = changed;
  }

  /** Writes a draft's metadata, which makes its folder a store. */
  Metadata publish() throws IOException {
    metadata.json.write(metadata.file(folder));
    return metadata;
  }

  private void requireShape(Box box, Shape values) {
    box.requireWithin(shape());
    if (!Boxes.differOnlyInUnitAxes(box.shape(), values)) {
      throw new IllegalArgumentException(
          "the shapes differ: the box is " + box.shape() + ", and the values " + values);
    }
  }

  private void requireType(Field values) {
    if (values.type() != type()) {
      throw new IllegalArgumentException(
          folder + " takes " + type() + " values, not " + values.type());
    }
  }

  private void requireFloatingPoint() {
    if (!type().isFloatingPoint()) {
      throw new IllegalArgumentException(
          folder
              + " holds "
              + metadata.type.v3Name()
              + " values, which a compressed array cannot; use fields");
    }
  }

  @Serial
  private Object writeReplace() {
    return new Handle(folder.toUri(), metadata.json.toString(), rounding, draft);
  }

  @Override
  public String toString() {
    return folder
        + " ("
        + Arrays.toString(extents())
        + " "
        + metadata.type.v3Name()
        + ", "
        + mode()
        + ")";
  }
}
