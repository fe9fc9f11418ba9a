package io.zfp4j.array;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.ZfpFormatException;
import io.zfp4j.array.internal.ArrayFiles;
import io.zfp4j.array.internal.ArrayState;
import io.zfp4j.array.internal.BulkCalls;
import io.zfp4j.array.internal.MappedFile;
import io.zfp4j.array.internal.View;
import io.zfp4j.array.internal.store.RunningLedger;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.bounds.ErrorBounds;
import io.zfp4j.bounds.ErrorLedger;
import io.zfp4j.cache.internal.WriteBackSchedule;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.internal.stream.ByteSource;
import io.zfp4j.internal.stream.StreamHeader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Creates, loads or maps an array. Not thread-safe.
 *
 * <p>The shape, type, mode, missing value and strictness describe the contents: a new array needs a
 * shape and a mode, and a file must match whichever of them were given. The other settings are not
 * stored in a file. A run continues bit for bit from a checkpoint if it is loaded with the same
 * cache size and rounding. A setting that is out of range or conflicts with another is an {@link
 * IllegalArgumentException}.
 *
 * @param <A> the class of the array
 */
public final class ArrayBuilder<A extends CompressedArray> {
  static final int ANY_RANK = 0;

  private final Class<A> arrayClass;
  private final int rank;
  private final @Nullable Shape shape;

  private @Nullable ScalarType type;
  private @Nullable String modeSetting;
  private @Nullable BiFunction<ScalarType, Integer, Mode> modeFor;
  Mask mask = Mask.NONE;
  private boolean strictTolerance;
  private Rounding rounding = Rounding.TRUNCATE;
  private long cacheBytes = WriteBackSchedule.DEFAULT_BYTES;
  private boolean threadSafe;
  private boolean reserveSpace;
  private boolean trackErrors;
  private Parallelism parallelism = Parallelism.serial();

  ArrayBuilder(Class<A> arrayClass, int rank, @Nullable Shape shape) {
    this.arrayClass = arrayClass;
    this.rank = rank;
    this.shape = shape;
    if (shape != null) {
      requireIndexable(shape, rank);
    }
  }

  static void requireIndexable(Shape shape, int rank) {
    if (shape.rank() != rank) {
      throw new IllegalArgumentException("a " + rank + "D array cannot have the shape " + shape);
    }
    if (rank > 1 && Arrays.stream(shape.extents()).anyMatch(extent -> extent > Integer.MAX_VALUE)) {
      throw new IllegalArgumentException(
          "the shape " + shape + " has an axis that an int cannot index");
    }
  }

  static long requireCacheBytes(long bytes) {
    if (bytes < 0) {
      throw new IllegalArgumentException("cacheBytes must not be negative, but is " + bytes);
    }
    return bytes;
  }

  /**
   * Stores this many bits a value, rounded to whole bits a block. They must exceed its exponent's.
   */
  public ArrayBuilder<A> rate(double rate) {
    Mode mode = Mode.fixedRate(rate);
    return modeSetting("rate(" + rate + ")", (type, rank) -> mode);
  }

  /** Stores at least this many bits a value, in whole 64-bit words a block, as C++'s arrays do. */
  public ArrayBuilder<A> wordAlignedRate(double rate) {
    Mode mode = Mode.fixedRate(rate);
    return modeSetting(
        "wordAlignedRate(" + rate + ")",
        (type, rank) ->
            Mode.fixedRate(
                (double) Bits.words(mode.maxBits(type, rank))
                    * Long.SIZE
                    / BlockFormat.blockSize(rank)));
  }

  /**
   * Uses the least rate at which one write-back is guaranteed to change no value by more than this
   * fraction of the largest magnitude in its block. Building fails if no rate does.
   */
  public ArrayBuilder<A> relativeError(double error) {
    if (!(error > 0 && Double.isFinite(error))) {
      throw new IllegalArgumentException("relativeError must be a positive number, not " + error);
    }
    return modeSetting(
        "relativeError(" + error + ")",
        (type, rank) ->
            Mode.fixedRate(
                ErrorBounds.leastRate(type, rank, error)
                    .orElseThrow(
                        () ->
                            new IllegalArgumentException(
                                "no rate guarantees a relative error of "
                                    + error
                                    + " for "
                                    + rank
                                    + "D "
                                    + type
                                    + " values; the least is "
                                    + ErrorBounds.blockRelative(type, rank, Long.SIZE)
                                    + ", and reversible mode is exact"))));
  }

  /** Uses any mode. Without a fixed rate, the array's size follows its contents. */
  public ArrayBuilder<A> mode(Mode mode) {
    requireNonNull(mode, "mode");
    return modeSetting("mode(" + mode + ")", (type, rank) -> mode);
  }

  private ArrayBuilder<A> modeSetting(String setting, BiFunction<ScalarType, Integer, Mode> mode) {
    if (modeSetting != null && !modeSetting.equals(setting)) {
      throw new IllegalArgumentException(
          setting + " conflicts with " + modeSetting + ": an array has one mode");
    }
    modeSetting = setting;
    modeFor = mode;
    return this;
  }

  /** Stores doubles (the default) or floats. */
  public ArrayBuilder<A> scalarType(ScalarType type) {
    if (!type.isFloatingPoint()) {
      throw new IllegalArgumentException("scalarType must be float or double, not " + type);
    }
    this.type = type;
    return this;
  }

  /**
   * Keeps NaN, the infinities and this value (rounded to the stored type) exactly, without harm to
   * their neighbours. Pass NaN if there is no fill value.
   */
  public ArrayBuilder<A> missingValue(double fillValue) {
    mask = Mask.of(fillValue);
    return this;
  }

  /**
   * In fixed-accuracy mode, keeps exactly each block that a write-back would change by more than
   * the tolerance.
   */
  public ArrayBuilder<A> strictTolerance(boolean strict) {
    strictTolerance = strict;
    return this;
  }

  /** Sets the rounding. To nearest, values drift far less under repeated write-back. */
  public ArrayBuilder<A> rounding(Rounding rounding) {
    this.rounding = requireNonNull(rounding, "rounding");
    return this;
  }

  /**
   * Sets the cache's budget, which is raised to one line if it is less. The default is three layers
   * of lines, which is what a nearest-neighbour sweep needs, between 64 KiB and 64 MiB.
   */
  public ArrayBuilder<A> cacheBytes(long bytes) {
    cacheBytes = requireCacheBytes(bytes);
    return this;
  }

  /**
   * Lets any number of threads use the array at once. Reads of cached values take no lock, writes
   * take turns, {@code add} is atomic, and a bulk call is atomic for each block. Single accesses
   * are several times slower. When threads write a lossy array, the moments of write-back, and so
   * the last bits of the results, depend on how they interleave.
   */
  public ArrayBuilder<A> threadSafe(boolean threadSafe) {
    this.threadSafe = threadSafe;
    return this;
  }

  /**
   * Makes {@link #createMapped} and {@link #openMapped} write the whole file first, so that a lack
   * of space is an {@link IOException} then, and not an {@link InternalError} at some later write.
   * A file system that compresses or copies on write can still run out.
   */
  public ArrayBuilder<A> reserveSpace(boolean reserve) {
    reserveSpace = reserve;
    return this;
  }

  /**
   * Measures what each write-back changes, for {@link ArrayErrors#ledger}. It changes no results.
   */
  public ArrayBuilder<A> trackErrors(boolean track) {
    trackErrors = track;
    return this;
  }

  /** Sets the threads for bulk calls. */
  public ArrayBuilder<A> parallelism(Parallelism parallelism) {
    this.parallelism = requireNonNull(parallelism, "parallelism");
    return this;
  }

  /**
   * Returns a new array of zeros on the heap.
   *
   * @throws IllegalStateException if there is no shape or no mode
   */
  public A build() {
    Mode mode = newMode();
    Storage storage =
        Storage.zeros(
            newType(), newShape(), mode, Refinements.of(mode, mask, strictTolerance, rounding));
    return assemble(storage, newShape(), ArrayState.Role.OWNER);
  }

  /**
   * Loads any zfp stream of floats or doubles that has a header, whoever wrote it, without recoding
   * it.
   *
   * @throws ZfpFormatException if the stream is cut short or damaged, fails its checksum, or does
   *     not match this builder
   */
  public A load(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      return load(channel);
    }
  }

  /**
   * As {@link #load(Path)}. A channel that can seek is left after the stream; any other is read
   * ahead.
   */
  public A load(ReadableByteChannel channel) throws IOException {
    return adopt(ArrayFiles.read(ByteSource.of(channel), rounding), ArrayState.Role.OWNER);
  }

  /** As {@link #load(Path)}, from a buffer, whose position moves past the stream. */
  public A load(ByteBuffer buffer) {
    try {
      return adopt(ArrayFiles.read(ByteSource.of(buffer), rounding), ArrayState.Role.OWNER);
    } catch (IOException e) {
      throw new AssertionError("a buffer has no I/O to fail", e);
    }
  }

  /**
   * Replaces a file, atomically, by a fixed-rate array of zeros, and maps it.
   *
   * @throws IllegalStateException if there is no shape or no mode
   */
  public MappedArray<A> createMapped(Path file) throws IOException {
    if (!mask.isEmpty() || strictTolerance) {
      throw new IllegalArgumentException(
          "a mapped array cannot have missing values or a strict tolerance");
    }
    MappedFile.create(file, newType(), newShape(), newMode(), reserveSpace);
    return map(file, true, false);
  }

  /**
   * Maps a fixed-rate zfp file, which is then updated in place. Only its header is read now.
   *
   * @throws IllegalArgumentException if the file has another mode, a checksum or missing values
   * @throws ZfpFormatException if it is cut short or damaged, or does not match this builder
   */
  public MappedArray<A> openMapped(Path file) throws IOException {
    return map(file, true, reserveSpace);
  }

  /**
   * As {@link #openMapped}, for reading. The file may have missing values or a checksum, which is
   * not verified.
   */
  public MappedArray<A> openMappedReadOnly(Path file) throws IOException {
    return map(file, false, false);
  }

  private MappedArray<A> map(Path file, boolean writable, boolean reserve) throws IOException {
    MappedFile mapped = MappedFile.open(file, writable, reserve, rounding);
    A array =
        adopt(mapped.contents(), writable ? ArrayState.Role.BORROWER : ArrayState.Role.READER);

    return new MappedArray<>(array, mapped.bits());
  }

  private ScalarType newType() {
    return type == null ? ScalarType.DOUBLE : type;
  }

  private Shape newShape() {
    if (shape == null) {
      throw new IllegalStateException(
          "a new array needs a shape; give the extents to builder(...)");
    }
    return shape;
  }

  private Mode newMode() {
    if (modeFor == null) {
      throw new IllegalStateException(
          "a new array needs a mode; call rate(...), relativeError(...) or mode(...)");
    }
    int newRank = newShape().rank();
    return BlockFormat.requireBitsForValues(newType(), newRank, modeFor.apply(newType(), newRank));
  }

  private A adopt(ArrayFiles.Contents contents, ArrayState.Role role) {
    Storage storage = contents.storage();
    int storedRank = storage.shape().rank();
    Shape found = rank == storedRank ? storage.shape() : contents.shape();
    requireMatch(
        rank == ANY_RANK || rank == found.rank(), found.rank() + "D (" + found + ")", rank + "D");
    requireMatch(shape == null || shape.equals(found), "of shape " + found, String.valueOf(shape));
    requireMatch(
        type == null || type == storage.type(), "of type " + storage.type(), String.valueOf(type));
    if (modeFor != null) {
      Mode wanted = modeFor.apply(storage.type(), storedRank);
      requireMatch(
          StreamHeader.absent(storage.type(), storage.shape(), wanted)
              .format()
              .equals(storage.format()),
          "in " + storage.mode(),
          wanted.toString());
    }
    Refinements stored = storage.refinements();
    requireMatch(
        mask.isEmpty()
            || (stored.missing() && Double.compare(mask.fill(), stored.mask().fill()) == 0),
        stored.missing() ? "with the missing value " + stored.mask() : "without missing values",
        "with " + mask);
    requireMatch(!strictTolerance || stored.strict(), "lenient in its tolerance", "strict");
    return assemble(storage, found, role);
  }

  private static void requireMatch(boolean matches, String found, String wanted) {
    if (!matches) {
      throw new ZfpFormatException("the stored array is " + found + ", not " + wanted, 4);
    }
  }

  private A assemble(Storage storage, Shape shown, ArrayState.Role role) {
    storage.keeping(trackErrors ? new RunningLedger(ErrorLedger.empty()) : null);
    ArrayState state =
        new ArrayState(storage, Box.of(storage.shape()), role, cacheBytes, threadSafe);
    View entire = View.entire(state, shown);
    entire.parallelism(parallelism);
    return arrayClass.cast(CompressedArray.over(entire));
  }

  /** Builds an array with the contents of nested arrays. */
  A copyOfNested(Object nested) {
    A array = build();
    BulkCalls.writeNested(array.shown(), nested);
    return array;
  }

  A copyOf(double[] values) {
    Values.requireLength(values.length, newShape());
    A array = build();
    array.copyFrom(values);
    return array;
  }

  A copyOf(float[] values) {
    Values.requireLength(values.length, newShape());
    A array = scalarType(ScalarType.FLOAT).build();
    array.copyFrom(values);
    return array;
  }
}
