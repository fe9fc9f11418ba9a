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
import io.zfp4j.array.internal.spi.Accessor;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.Element;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.zarr.internal.ArrayDocument;
import io.zfp4j.zarr.internal.FolderStore;
import io.zfp4j.zarr.internal.Groups;
import io.zfp4j.zarr.internal.Json;
import io.zfp4j.zarr.internal.Meaning;
import io.zfp4j.zarr.internal.Store;
import io.zfp4j.zarr.internal.ZarrAccess;
import java.io.IOException;
import java.io.Serial;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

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
 * 1. A store that is damaged or has no zfp codec is an {@link IOException}, and a box that lies
 * outside an {@link IndexOutOfBoundsException}.
 *
 * @serial exclude
 */
@SuppressWarnings({"serial", "InvalidBlockTag"}) // Only the Handle is ever written.
public final class ZarrArray implements Serializable {
  private static final long serialVersionUID = 1L;

  static {
    ZarrAccess.register(
        new ZarrAccess() {
          @Override
          public ZarrArray open(Store store) throws IOException {
            return new ZarrArray(store, Metadata.read(store), Refinements.NONE, false);
          }

          @Override
          public ZarrArray create(ZarrBuilder settings, Store store, ZarrBuilder.Contents contents)
              throws IOException {
            return settings.create(store, contents);
          }

          @Override
          public void setFill(ZarrBuilder builder, Number fill) {
            builder.fillValue = fill;
          }

          @Override
          public boolean hasAllChunks(ZarrArray array) throws IOException {
            return array.hasAllChunks();
          }
        });
  }

  private record Handle(
      Store folder, String metadata, double tolerance, Rounding rounding, boolean draft)
      implements Serializable {
    @Serial
    private Object readResolve() {
      return new ZarrArray(
          folder,
          new Metadata(Json.parse(metadata)),
          new Refinements(Mask.NONE, tolerance, rounding),
          draft);
    }
  }

  private interface Write {
    void to(BoxWriter writer, Box box) throws IOException;
  }

  private final Store folder;

  /** The rounding and a strict tolerance, which the store does not record. */
  private final Refinements settings;

  private final AtomicBoolean warned = new AtomicBoolean();

  /** Whether the metadata is still to be written. */
  private final boolean draft;

  private volatile Metadata metadata;

  /** What the attributes declare as missing; null until that is needed. */
  private volatile @Nullable Mask mask;

  private volatile Parallelism parallelism = Parallelism.serial();

  ZarrArray(Store folder, Metadata metadata, Refinements settings, boolean draft) {
    this.folder = folder;
    this.metadata = metadata;
    this.settings = settings;
    this.draft = draft;
  }

  /** Returns a builder of a new store. */
  public static ZarrBuilder builder() {
    return new ZarrBuilder();
  }

  /** Returns whether a path is the folder of a Zarr array, with any codec. */
  public static boolean exists(Path folder) throws IOException {
    return Files.isDirectory(folder) && ArrayDocument.isIn(new FolderStore(folder));
  }

  /** Reads a store's metadata. Later changes by others to its shape are not seen. */
  public static ZarrArray open(Path folder) throws IOException {
    return ZarrAccess.get().open(new FolderStore(folder));
  }

  /** Returns the extents as the store has them: none for one value, and perhaps with a 0. */
  public long[] extents() {
    return metadata.extents();
  }

  /**
   * Returns the shape. Of more than four axes, the slowest are joined into one.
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
    return (format() == ZarrFormat.V2 ? metadata : current()).document.attributes(folder).toMap();
  }

  /**
   * Replaces all attributes. NaN and the infinities are written as Python writes them, though JSON
   * lacks them.
   *
   * <p>xarray takes a version 2 store's fill value for "no data". So when {@code _ARRAY_DIMENSIONS}
   * is first set, a fill value of 0 is removed, and chunks that were never written are written as
   * zeros.
   */
  public synchronized void setAttributes(Map<String, ?> attributes) throws IOException {
    Json json = Json.ofMap(attributes);
    if (format() == ZarrFormat.V2
        && json.has(ArrayDocument.DIMENSIONS)
        && !attributes().containsKey(ArrayDocument.DIMENSIONS)) {
      dropZeroFill();
    }
    writeAttributes(json);
  }

  private void writeAttributes(Json attributes) throws IOException {
    if (format() == ZarrFormat.V2) {
      attributes.write(folder, ArrayDocument.V2_ATTRIBUTES);
      refreshGroups();
    } else {
      commit(current().with("attributes", attributes));
    }
    mask = null;
  }

  /**
   * Without a fill value, zarr-python 2 reads arbitrary numbers from a chunk that was never
   * written.
   */
  private void dropZeroFill() throws IOException {
    Metadata now = current();
    if (now.document.json.has("fill_value")
        && now.fill.getFlat(0) == 0
        && now.document.codecs.isWritable()) {
      if (!now.isEmpty()) {
        files(now).writeAbsentAsZeros();
      }
      commit(now.with("fill_value", null));
      mask = null;
    }
  }

  private boolean hasAllChunks() throws IOException {
    ChunkFiles files = files(metadata);
    for (long number = 0; !metadata.isEmpty() && number < metadata.chunks().count(); number++) {
      if (!files.exists(number)) {
        return false;
      }
    }
    return true;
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
   * missing values if the store has cells without data, which would harm their neighbours.
   */
  public ArrayBuilder<CompressedArray> arrayBuilder(Shape shape) throws IOException {
    return arrayBuilder(shape, metadata.isEmpty() ? null : Box.of(shape()));
  }

  private ArrayBuilder<CompressedArray> arrayBuilder(Shape shape, @Nullable Box source)
      throws IOException {
    requireFloatingPoint();
    ChunkFiles files = files(metadata);
    ArrayBuilder<CompressedArray> builder =
        CompressedArray.builder(shape)
            .scalarType(type())
            .mode(files.mode)
            .rounding(settings.rounding());
    if (source != null && files.isLossy() && files.refinements.missing()) {
      for (long number : (Iterable<Long>) metadata.chunks().numbers(source)::iterator) {
        if (files.isExact(number)
            || (fillValue() != 0
                && !files.exists(number)
                && (files.canBeExact() || !files.holdsFillValue()))) {
          Accessor.get().setMask(builder, files.refinements.mask());
          break;
        }
      }
    }
    return builder;
  }

  private CompressedArray load(Box box, Shape shape) throws IOException {
    CompressedArray array = arrayBuilder(shape, box).build();
    read(box, array);
    return array;
  }

  /** Replaces the values of a box by those of a field of the store's {@link #type}. */
  public void write(Box box, Field values) throws IOException {
    requireType(values);
    requireShape(box, values.shape());
    new BoxWriter(files(metadata), parallelism, false, warned).write(box, values);
  }

  /**
   * Replaces the values of a box, without recoding where {@link #read(Box, CompressedArray)} would
   * not.
   */
  public void write(Box box, CompressedArray values) throws IOException {
    requireFloatingPoint();
    requireShape(box, values.shape());
    new BoxWriter(files(metadata), parallelism, false, warned).write(box, values);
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
        || rank > 4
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
    Metadata grown = old.with("shape", extents);
    write.to(
        new BoxWriter(files(grown), parallelism, true, warned),
        Boxes.withRange(Box.of(grown.shape()), 0, start, extents[0]));
    commit(grown);
  }

  private ChunkFiles files(Metadata of) throws IOException {
    Mask known = mask;
    if (known == null) {
      Element element = of.type.element();
      Meaning meaning = Meaning.ofZarr(element, of.document, of.document.attributes(folder));
      // A sign that the attributes change does not hold for the fields that are read and written.
      known =
          (meaning.element() == element
                  ? meaning
                  : Meaning.ofZarr(element, of.document, Json.pairs()))
              .mask();
      mask = known;
    }
    return new ChunkFiles(
        folder, of, new Refinements(known, settings.tolerance(), settings.rounding()));
  }

  private Metadata current() throws IOException {
    return draft ? metadata : Metadata.read(folder);
  }

  private void commit(Metadata changed) throws IOException {
    if (!draft) {
      changed.document.json.write(folder, changed.document.fileName());
    }
    metadata = changed;
    refreshGroups();
  }

  private void refreshGroups() throws IOException {
    if (!draft) {
      Groups.refresh(folder);
    }
  }

  /** Gives a draft its attributes and its values. */
  void fill(Json attributes, boolean mayDropFill, ZarrBuilder.Contents contents)
      throws IOException {
    boolean forXarray = mayDropFill && attributes.has(ArrayDocument.DIMENSIONS) && fillValue() == 0;
    if (forXarray) {
      metadata = metadata.with("fill_value", null);
    }
    if (!attributes.keys().isEmpty()) {
      writeAttributes(attributes);
    }
    contents.writeTo(this);
    if (forXarray && !metadata.isEmpty()) {
      files(metadata).writeAbsentAsZeros();
    } else if (mayDropFill && hasAllChunks()) {
      dropZeroFill();
    }
  }

  /** Writes a draft's metadata, which makes its folder a store. */
  Metadata publish() throws IOException {
    metadata.document.json.write(folder, metadata.document.fileName());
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
    return new Handle(
        folder,
        metadata.document.json.toString(),
        settings.tolerance(),
        settings.rounding(),
        draft);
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
