package io.zfp4j.array;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.PlainAccess;
import io.zfp4j.array.internal.tape.Tape;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A <em>tape</em>: compressed snapshots of one field, which are added in order and read in any.
 * Adjoint and imaging codes keep their forward run in one.
 *
 * <pre>{@code
 * try (Snapshots tape = Snapshots.builder(Shape.of(n, n, n))
 *     .mode(Mode.fixedRate(4)).memoryBytes(64 << 20).spillTo(folder).build()) {
 *   for (int step = 0; step < steps; step++) {
 *     forward(u);
 *     tape.add(u);
 *   }
 *   for (int step = tape.size() - 1; step >= 0; step--) {
 *     tape.read(step, u);
 *     backward(u);
 *   }
 * }
 * }</pre>
 *
 * <p>What is read depends only on what was added and on the mode; never on threads, the memory or
 * the folder. Values are converted between floats and doubles as a cast does. Calls from several
 * threads take turns. After {@link #close}, adding and reading throw {@link IllegalStateException}.
 */
public final class Snapshots implements AutoCloseable {
  final Tape tape;
  private final Shape shape;
  private final ScalarType type;
  private final Mode mode;

  private Snapshots(Builder builder, Mode mode) {
    shape = builder.shape;
    type = builder.type;
    this.mode = mode;
    long usual = builder.folder == null ? Long.MAX_VALUE : Runtime.getRuntime().maxMemory() / 4;
    tape =
        new Tape(
            shape,
            type,
            mode,
            builder.memoryBytes.orElse(usual),
            builder.folder,
            builder.parallelism);
  }

  /** Returns a builder of tapes whose snapshots have this shape. */
  public static Builder builder(Shape shape) {
    return new Builder(requireNonNull(shape, "shape"));
  }

  /**
   * Adds a snapshot of values in row-major order. The caller may change them as soon as this
   * returns. If it throws, the tape is as it was.
   *
   * @throws IllegalArgumentException if the size differs, or a value cannot be stored, as NaN
   *     cannot in a lossy mode
   * @throws IllegalStateException if the memory is used up and there is no folder
   * @throws UncheckedIOException if older snapshots cannot be written to the folder
   */
  public void add(double[] values) {
    tape.add(PlainAccess.flat(values, shape));
  }

  /** As {@link #add(double[])}. */
  public void add(float[] values) {
    tape.add(PlainAccess.flat(values, shape));
  }

  /** As {@link #add(double[])}, for a rectangular array. */
  public void add(double[][] values) {
    tape.add(PlainAccess.nested(values, 2));
  }

  /** As {@link #add(double[])}, for a rectangular array. */
  public void add(float[][] values) {
    tape.add(PlainAccess.nested(values, 2));
  }

  /** As {@link #add(double[])}, for a rectangular array. */
  public void add(double[][][] values) {
    tape.add(PlainAccess.nested(values, 3));
  }

  /** As {@link #add(double[])}, for a rectangular array. */
  public void add(float[][][] values) {
    tape.add(PlainAccess.nested(values, 3));
  }

  /**
   * As {@link #add(double[])}. If the array has this tape's type and mode, its blocks and missing
   * values are copied as they are, unless it is a slice, or a view that starts inside a block.
   */
  public void add(CompressedArray array) {
    tape.add(array.shown());
  }

  /**
   * Reads a snapshot in row-major order.
   *
   * @param number from 0 for the first that was added
   * @throws IndexOutOfBoundsException if there is no such snapshot
   * @throws UncheckedIOException if its file is damaged or gone. Some of the values may then have
   *     been replaced. The other snapshots can still be read.
   */
  public void read(long number, double[] into) {
    read(number, Box.of(shape), into);
  }

  /** As {@link #read(long, double[])}. */
  public void read(long number, float[] into) {
    read(number, Box.of(shape), into);
  }

  /** As {@link #read(long, double[])}, for a rectangular array. */
  public void read(long number, double[][] into) {
    tape.read(number, Box.of(shape), PlainAccess.nested(into, 2));
  }

  /** As {@link #read(long, double[])}, for a rectangular array. */
  public void read(long number, float[][] into) {
    tape.read(number, Box.of(shape), PlainAccess.nested(into, 2));
  }

  /** As {@link #read(long, double[])}, for a rectangular array. */
  public void read(long number, double[][][] into) {
    tape.read(number, Box.of(shape), PlainAccess.nested(into, 3));
  }

  /** As {@link #read(long, double[])}, for a rectangular array. */
  public void read(long number, float[][][] into) {
    tape.read(number, Box.of(shape), PlainAccess.nested(into, 3));
  }

  /**
   * As {@link #read(long, double[])}. An array of this tape's type and mode gets the very blocks.
   */
  public void read(long number, CompressedArray into) {
    tape.read(number, into.shown());
  }

  /** Reads only a box of a snapshot, into an array of the box's size. The rest is not decoded. */
  public void read(long number, Box box, double[] into) {
    tape.read(number, box, PlainAccess.flat(into, box.shape()));
  }

  /** As {@link #read(long, Box, double[])}. */
  public void read(long number, Box box, float[] into) {
    tape.read(number, box, PlainAccess.flat(into, box.shape()));
  }

  /** Returns how many snapshots there are. */
  public int size() {
    return tape.size();
  }

  /** Returns the shape of each snapshot. */
  public Shape shape() {
    return shape;
  }

  /** Returns the type that is stored. */
  public ScalarType scalarType() {
    return type;
  }

  /** Returns the mode. */
  public Mode mode() {
    return mode;
  }

  /** Returns the heap that the tape holds, with its buffers. It waits for other threads' adding. */
  public long memoryBytes() {
    return tape.memoryBytes();
  }

  /** Returns the length of the tape's files together. It waits for other threads' adding. */
  public long spilledBytes() {
    return tape.fileBytes();
  }

  /** Removes all snapshots, so that the tape can take another run. */
  public void clear() {
    tape.truncate(0);
  }

  /** Frees the memory and removes the files. Closing again does nothing. */
  @Override
  public void close() {
    tape.close();
  }

  @Override
  public String toString() {
    return "a tape of " + shape() + " " + scalarType() + " values, " + mode();
  }

  /** The settings of a tape. Only the mode is required. Not thread-safe. */
  public static final class Builder {
    private final Shape shape;
    private ScalarType type = ScalarType.DOUBLE;
    private @Nullable Mode mode;
    private OptionalLong memoryBytes = OptionalLong.empty();
    private @Nullable Path folder;
    private Parallelism parallelism = Parallelism.serial();

    private Builder(Shape shape) {
      this.shape = shape;
    }

    /** Stores doubles (the default) or floats. */
    public Builder scalarType(ScalarType type) {
      if (!type.isFloatingPoint()) {
        throw new IllegalArgumentException("scalarType must be float or double, not " + type);
      }
      this.type = type;
      return this;
    }

    /** Sets the mode. A tolerance spends next to no bits where the values are still 0. */
    public Builder mode(Mode mode) {
      this.mode = requireNonNull(mode, "mode");
      return this;
    }

    /**
     * Limits the heap that the tape holds. Beyond it, the oldest snapshots go to the {@linkplain
     * #spillTo folder}; without one, adding fails. By default there is no limit without a folder,
     * and a quarter of the JVM's heap with one.
     *
     * <p>During a call, the snapshot that is being added may come on top, and about a megabyte for
     * each thread. So may those that a solver records or plays between two write-backs.
     */
    public Builder memoryBytes(long bytes) {
      if (bytes < 0) {
        throw new IllegalArgumentException("memoryBytes must not be negative, but is " + bytes);
      }
      memoryBytes = OptionalLong.of(bytes);
      return this;
    }

    /**
     * Sets the folder for snapshots beyond {@link #memoryBytes}, and creates it if need be. Tapes
     * may share one, also across processes. Building removes what tapes of dead processes have left
     * there, and nothing else.
     */
    public Builder spillTo(Path folder) {
      if (!folder.getFileSystem().equals(FileSystems.getDefault())) {
        throw new IllegalArgumentException(
            "spillTo needs a folder of the default file system, not " + folder.toUri());
      }
      this.folder = folder;
      return this;
    }

    /**
     * Lets other threads encode and spill after {@code add} has returned, and read the next or the
     * previous snapshot ahead. For that the tape keeps up to one snapshot raw, within its limit.
     */
    public Builder parallelism(Parallelism parallelism) {
      this.parallelism = requireNonNull(parallelism, "parallelism");
      return this;
    }

    /**
     * Returns an empty tape.
     *
     * @throws IllegalStateException if there is no mode
     * @throws UncheckedIOException if the folder cannot be written
     */
    public Snapshots build() {
      if (mode == null) {
        throw new IllegalStateException("a tape needs a mode; call mode(...)");
      }
      return new Snapshots(this, mode);
    }
  }
}
