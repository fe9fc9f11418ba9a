package io.zfp4j.array;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.ArrayFiles;
import io.zfp4j.array.internal.ArrayState;
import io.zfp4j.array.internal.BulkCalls;
import io.zfp4j.array.internal.Recoding;
import io.zfp4j.array.internal.Reductions;
import io.zfp4j.array.internal.Sweep;
import io.zfp4j.array.internal.ValueSpliterator;
import io.zfp4j.array.internal.View;
import io.zfp4j.array.internal.spi.Accessor;
import io.zfp4j.array.internal.spi.NestedArrays;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.cache.CacheStats;
import io.zfp4j.cache.internal.CacheLine;
import io.zfp4j.cache.internal.LineCache;
import io.zfp4j.cache.internal.LineLayout;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.internal.stream.ByteSink;
import io.zfp4j.internal.stream.StreamPlan;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.Spliterators;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.StreamSupport;

/**
 * An array of floats or doubles that stays compressed in memory, and what its four ranks have in
 * common. Indices are in Java's order, last axis fastest; a <em>flat</em> index counts values in
 * that order. A new array is all zeros.
 *
 * <h2>When values change</h2>
 *
 * <p>Single values go through a write-back cache. A value that was set reads back exactly until its
 * block is written back, which compresses the block again and, in a lossy mode, changes its values
 * slightly. That happens when later writes need the room, and on {@link #flush}, {@code save},
 * {@link #setCacheBytes} and {@link #releaseCache}. It never depends on reads, so the same writes
 * and settings give the same bits on every run. A block that was not written is never compressed
 * again.
 *
 * <p>To run your own loops, use {@link Planes}, {@link Lines} or {@link Points}.
 *
 * <p>Bulk calls run at the codec's speed, past the cache. They see what {@code get} sees, and
 * compress each block that they write at once. One that meets a value it cannot store leaves each
 * block wholly old or wholly new; {@code set}, {@code copyFrom} of a Java array and {@link
 * #write(Box, double[])} then change nothing.
 *
 * <h2>Threads</h2>
 *
 * <p>An array and its views are for one thread at a time, even for reading; misuse is reported by a
 * {@link ConcurrentModificationException} where it is noticed. See {@link #reader}, {@link
 * #partition}, {@link ArrayBuilder#threadSafe} and {@link #setParallelism}.
 *
 * <h2>Exceptions</h2>
 *
 * <ul>
 *   <li>{@link IndexOutOfBoundsException}: an index or a box is outside the array.
 *   <li>{@link IllegalArgumentException}: lengths or shapes do not match; or a value is NaN or
 *       infinite after rounding to the stored type, and the array is neither reversible nor has
 *       missing values.
 *   <li>{@link UnsupportedOperationException}: a write to a read-only view; or a change of shape or
 *       mode of a view, a part or a mapped array.
 *   <li>{@link IllegalStateException}: the array is partitioned or closed, or is a view of one that
 *       has been resized; or waiting for a thread-safe array would never end.
 *   <li>{@link java.util.concurrent.CancellationException}: the thread was interrupted while it
 *       waited for another thread's solver or bulk call on a thread-safe array. It stays
 *       interrupted.
 * </ul>
 *
 * <p>Arrays are equal only to themselves. Serializing an array saves it, with a checksum.
 */
public abstract sealed class CompressedArray implements Serializable
    permits CompressedArray1D, CompressedArray2D, CompressedArray3D, CompressedArray4D {
  private static final long serialVersionUID = 1L;

  static {
    Accessor.register(new ArrayAccessor());
  }

  private transient View shown;

  // What get and set need is copied here, one load away. A hit is still 35 to 45 instructions: each
  // index is checked, and the call on the miss path makes the JIT reload these in the user's loop.
  // Unless misses were very rare during warm-up, it also keeps that loop's sums on the stack.
  private transient ArrayState state;
  private transient LineCache cache;
  private transient boolean isFloat;
  transient long base;

  /** Magnitudes from this on need a closer look. It is negative if the array is read-only. */
  private transient double limit;

  CompressedArray(View shown) {
    attach(shown);
  }

  private void attach(View shown) {
    this.shown = shown;
    state = shown.state();
    cache = state.cache();
    base = shown.base();
    isFloat = storage().type() == ScalarType.FLOAT;
    limit = shown.isReadOnly() ? -1 : storage().overflow();
  }

  /** Lets a rank's class copy what its arithmetic needs, at first and after a resize. */
  abstract void copyGeometry();

  /** Returns an axis's share of an address, from its table if that has it. */
  final long share(long[] table, int axis, int index) {
    return index >= 0 && index < table.length ? table[index] : shown.axis(axis).share(index);
  }

  static CompressedArray over(View shown) {
    return switch (shown.shape().rank()) {
      case 1 -> new CompressedArray1D(shown);
      case 2 -> new CompressedArray2D(shown);
      case 3 -> new CompressedArray3D(shown);
      default -> new CompressedArray4D(shown);
    };
  }

  /** Returns a builder of an array whose rank is known only at run time. */
  public static ArrayBuilder<CompressedArray> builder(Shape shape) {
    return new ArrayBuilder<>(CompressedArray.class, shape.rank(), shape);
  }

  /** Returns a builder for loading or mapping an array of any rank. */
  public static ArrayBuilder<? extends CompressedArray> builder() {
    return new ArrayBuilder<>(CompressedArray.class, ArrayBuilder.ANY_RANK, null);
  }

  /** Loads an array of any rank with default settings; see {@link ArrayBuilder#load(Path)}. */
  public static CompressedArray load(Path file) throws IOException {
    return builder().load(file);
  }

  /** Returns the extents. */
  public final Shape shape() {
    return shown.shape();
  }

  /** Returns the number of values. */
  public final long size() {
    return shape().size();
  }

  /** Returns the stored type, float or double. */
  public final ScalarType scalarType() {
    return storage().type();
  }

  /** Returns the mode. A fixed rate is the effective one. */
  public final Mode mode() {
    return storage().mode();
  }

  /**
   * Returns the bits a value: the effective fixed rate, or else what the stored blocks now average.
   */
  public final double rate() {
    return mode().kind() == Mode.Kind.FIXED_RATE
        ? mode().rate()
        : 8.0 * (double) payloadBytes() / (double) storage().shape().size();
  }

  /** Returns whether writes are refused. */
  public final boolean isReadOnly() {
    return shown.isReadOnly();
  }

  /** Returns the value at a flat index. */
  public final double getFlat(long flatIndex) {
    return read(shown.addressOfFlat(flatIndex));
  }

  /** Sets the value at a flat index. */
  public final void setFlat(long flatIndex, double value) {
    write(shown.addressOfFlat(flatIndex), value);
  }

  /** Adds to the value at a flat index. */
  public final void addFlat(long flatIndex, double increment) {
    increase(shown.addressOfFlat(flatIndex), increment);
  }

  final double read(long address) {
    return read(LineLayout.key(address), LineLayout.position(address));
  }

  final double read(long key, int position) {
    CacheLine line = cache.firstAt(key);
    if (line.readTag != key) {
      return readSharedOrMissing(LineLayout.address(key, position));
    }
    cache.hits++;
    return line.values[position];
  }

  private double readSharedOrMissing(long address) {
    long key = LineLayout.key(address);
    CacheLine line = cache.firstAt(key);
    return line.readTag == ~key && cache.trySharedHit()
        ? line.values[LineLayout.position(address)]
        : state.getAfterMiss(address);
  }

  final void write(long address, double value) {
    if (!(Math.abs(value) < limit)) {
      writeUnusual(address, value);
      return;
    }
    double rounded = isFloat ? (float) value : value;
    long key = LineLayout.key(address);
    CacheLine line = cache.firstAt(key);
    if (line.writeTag == key) {
      cache.hits++;
      line.written |= 1L << LineLayout.position(address);
      line.values[LineLayout.position(address)] = rounded;
    } else {
      state.setAfterMiss(address, rounded);
    }
  }

  private void writeUnusual(long address, double value) {
    shown.requireWritable();
    state.locked(
        true,
        () -> {
          if (!storage().acceptsNonFinite()) {
            long[] index =
                state
                    .layout()
                    .index(
                        LineLayout.key(address),
                        LineLayout.position(address),
                        storage().shape().extents());
            throw shown.refusal(value, shown.flatIndex(index));
          }
          state.setAfterMiss(address, storage().toDouble(storage().toBits(value)));
        });
  }

  final void increase(long address, double increment) {
    if (state.isThreadSafe()) {
      state.locked(true, () -> write(address, read(address) + increment));
    } else {
      write(address, read(address) + increment);
    }
  }

  /** Returns all values in row-major order. */
  public final double[] toArray() {
    double[] values = new double[Values.arrayLength(shape())];
    read(Box.of(shape()), values);
    return values;
  }

  /** Returns all values in row-major order, rounded to floats. */
  public final float[] toFloatArray() {
    float[] values = new float[Values.arrayLength(shape())];
    read(Box.of(shape()), values);
    return values;
  }

  /** Replaces all values by those of a row-major array of the same size. */
  public final void copyFrom(double[] values) {
    Values.requireLength(values.length, shape());
    write(Box.of(shape()), values);
  }

  /** Replaces all values by those of a row-major array of the same size. */
  public final void copyFrom(float[] values) {
    Values.requireLength(values.length, shape());
    write(Box.of(shape()), values);
  }

  /** Replaces all values by those of an array of the same shape, which may overlap this one. */
  public final void copyFrom(CompressedArray source) {
    BulkCalls.assign(writable(), source.shown);
  }

  /** Copies the values of a box to the start of a buffer, in row-major order. */
  public final void read(Box box, double[] into) {
    BulkCalls.read(shown.view(box), Values.of(into, scalarType()));
  }

  /**
   * Copies the values of a box, rounded to floats, to the start of a buffer, in row-major order.
   */
  public final void read(Box box, float[] into) {
    BulkCalls.read(shown.view(box), Values.of(into, scalarType()));
  }

  /** Replaces the values of a box by those at the start of a buffer, in row-major order. */
  public final void write(Box box, double[] values) {
    BulkCalls.write(writable(), box, Values.of(values, scalarType()));
  }

  /** Replaces the values of a box by those at the start of a buffer, in row-major order. */
  public final void write(Box box, float[] values) {
    BulkCalls.write(writable(), box, Values.of(values, scalarType()));
  }

  /** Sets every value. */
  public final void fill(double value) {
    BulkCalls.generate(writable(), (tile, values, count) -> Arrays.fill(values, 0, count, value));
  }

  /** Sets every value from its flat index. Indices are visited in no particular order. */
  public final void setAllFlat(LongToDoubleFunction generator) {
    Shape shape = shape();
    setRows(
        (index, values, start, length) -> {
          long flat = Boxes.flatIndex(shape, index);
          for (int i = 0; i < length; i++) {
            values[start + i] = generator.applyAsDouble(flat + i);
          }
        });
  }

  final void setRows(RowGenerator generator) {
    BulkCalls.generate(
        writable(),
        (tile, values, count) ->
            NestedArrays.forEachRow(
                tile, (index, start, length) -> generator.fill(index, values, start, length)));
  }

  /** Produces a row of values, given the index of its first. */
  interface RowGenerator {
    void fill(long[] index, double[] values, int start, int length);
  }

  /**
   * Replaces every value by a function of it. On a thread-safe array, other threads' writes wait
   * until the call ends.
   */
  public final void map(DoubleUnaryOperator function) {
    BulkCalls.update(
        writable(),
        null,
        (values, unused, count) -> {
          for (int i = 0; i < count; i++) {
            values[i] = function.applyAsDouble(values[i]);
          }
        });
  }

  /** Multiplies every value. */
  public final void scale(double factor) {
    BulkCalls.update(
        writable(),
        null,
        (values, unused, count) -> {
          for (int i = 0; i < count; i++) {
            values[i] *= factor;
          }
        });
  }

  /** Adds {@code factor * x} to this array. The two have the same shape, and may overlap. */
  public final void axpy(double factor, CompressedArray x) {
    BulkCalls.update(
        writable(),
        x.shown,
        (values, others, count) -> {
          for (int i = 0; i < count; i++) {
            values[i] += factor * others[i];
          }
        });
  }

  /** Returns the sum of the products with an array of the same shape. */
  public final double dot(CompressedArray other) {
    return Reductions.dot(shown, other.shown);
  }

  /** Returns the sum. Here, as in the other reductions, missing values count like any others. */
  public final double sum() {
    return Reductions.sum(shown);
  }

  /** Returns the least value. */
  public final double min() {
    return Reductions.min(shown);
  }

  /** Returns the greatest value. */
  public final double max() {
    return Reductions.max(shown);
  }

  /** Returns the sum of the magnitudes. */
  public final double norm1() {
    return Reductions.norm1(shown);
  }

  /** Returns the Euclidean norm, without overflow or underflow on the way. */
  public final double norm2() {
    return Reductions.norm2(shown);
  }

  /** Returns the largest magnitude. */
  public final double normInf() {
    return Reductions.normInf(shown);
  }

  /**
   * Computes a target of the same shape from this array's values and their neighbours, a slab of
   * whole planes at a time. Each block is decoded once and encoded once. The target may be this
   * array: the slab still holds only old values. If this array has {@linkplain #setParallelism
   * several threads}, they call the kernel at once, on different slabs. For several fields, several
   * steps or large planes, use {@link io.zfp4j.stencil.Stencil}.
   *
   * <p>The halo begins where this array ends, so a view or a part takes its seam for an edge.
   * Inside the kernel, {@code get} on the target gives new values for slabs that are finished and
   * old ones for the rest. If the kernel throws or a value is refused, each slab of the target is
   * left wholly old or wholly new; with one thread, the new ones are those before the failure.
   *
   * @throws OutOfMemoryError before anything is written, with the size needed, if the slabs do not
   *     fit the heap
   */
  public final void sweep(Halo halo, CompressedArray target, Slab.Kernel kernel) {
    BulkCalls.readingWhileWriting(
        shown,
        target.writable(),
        source ->
            Sweep.run(
                source,
                target.shown,
                shown.parallelism(),
                halo.edges,
                (box, in, out, strides) ->
                    kernel.apply(new Slab(box, halo.width(), in, out, strides))));
  }

  /**
   * Returns a cursor that visits the values block by block, so that one line of cache is enough.
   */
  public final Cursor cursor() {
    return new Cursor(this);
  }

  /**
   * Returns the values in row-major order. The iterator reads ahead, so it may not see later
   * writes.
   */
  public final PrimitiveIterator.OfDouble iterator() {
    return Spliterators.iterator(new ValueSpliterator(shown));
  }

  /**
   * Returns the values in row-major order. The stream splits between layers of blocks, and may be
   * made parallel for any array that is not used otherwise meanwhile.
   */
  public final DoubleStream stream() {
    return StreamSupport.doubleStream(new ValueSpliterator(shown), false);
  }

  /** Returns a live view of a box, indexed from 0. It shares this array's cache. */
  public CompressedArray view(Box box) {
    return over(shown.view(box));
  }

  final CompressedArray sliceAt(int axis, int index) {
    return over(shown.slice(axis, index));
  }

  /** Returns a live view that refuses writes. It shares this array's cache. */
  public CompressedArray readOnly() {
    return over(shown.readOnly());
  }

  /**
   * Returns a read-only view with a cache of its own, for another thread. It shows the values as
   * they are now. Once this array has written a block back, or in bulk, the reader's next miss
   * throws {@link ConcurrentModificationException}.
   */
  public CompressedArray reader() {
    return reader(cache.requestedBytes());
  }

  final CompressedArray reader(long cacheBytes) {
    return over(shown.through(state.reader(cacheBytes)));
  }

  /**
   * Returns an independent, writable copy on the heap. The copy of a whole array is exact, pending
   * writes included; that of a smaller view is compressed anew. Fewer axes compress less well, and
   * the copy of a slice has a slightly higher fixed rate, to pay for its blocks' exponents.
   */
  public CompressedArray copy() {
    return over(shown.isEntire() ? View.entire(state.copy(), shape()) : Recoding.copyOfView(shown));
  }

  /**
   * Flushes this array and splits it into block-aligned parts that threads can write at once. There
   * are fewer parts than asked for if no axis has enough blocks. This array and its views are
   * locked until the partition is closed.
   *
   * @throws IllegalArgumentException if {@code parts} is less than 1
   */
  public ArrayPartition<? extends CompressedArray> partition(int parts) {
    return new ArrayPartition<>(CompressedArray.class, writable(), parts);
  }

  /** Recodes the contents at another fixed rate. Views stay live. */
  public final void setRate(double rate) {
    setMode(Mode.fixedRate(rate));
  }

  /**
   * Recodes the contents in another mode, or changes nothing if that cannot hold them. Views stay
   * live. A strict tolerance stays strict if the new mode has a tolerance.
   */
  public final void setMode(Mode mode) {
    requireOwner("recoded");
    Recoding.changeMode(shown, mode);
  }

  /**
   * Changes the extents, but not the rank. Values keep their indices. New blocks are exactly zero.
   * A block that gains values is written back with zeros in them, so in a lossy mode both its old
   * and its new values carry that error. All blocks are, if the array came from a file without its
   * axes of length 1. Views become invalid. This is never thread-safe.
   */
  public final void resize(Shape shape) {
    requireOwner("resized");
    ArrayBuilder.requireIndexable(shape, shape().rank());
    flush();
    View resized = Recoding.resized(shown, shape);
    state.close("resized", "this is a view of an array that has since been resized");
    attach(resized);
    copyGeometry();
  }

  /**
   * Returns the most that one write-back can change any value, given the current contents. It reads
   * the whole array. Errors of successive write-backs can add up.
   */
  public final double errorBound() {
    return Reductions.errorBound(shown);
  }

  /** Writes back every block that has been written. On a read-only view it does nothing. */
  public final void flush() {
    if (!isReadOnly()) {
      state.flush();
    }
  }

  /**
   * Flushes, empties the cache and gives it a new budget, which is raised to one line if it is
   * less. A reader and a read-only mapped array may do this to their own cache, but a read-only
   * view may not.
   */
  public final void setCacheBytes(long bytes) {
    resetCache(ArrayBuilder.requireCacheBytes(bytes));
  }

  private void resetCache(long bytes) {
    if (!shown.mayChangeState()) {
      shown.requireWritable();
    }
    state.resetCache(bytes);
  }

  /**
   * Flushes and frees the cache, so that an idle array costs only its payload. It refills on use.
   */
  public final void releaseCache() {
    resetCache(cache.requestedBytes());
  }

  /**
   * Sets the threads for bulk calls on this array and its views, which then call functions at once.
   * On a read-only view it sets those of that view alone.
   */
  public final void setParallelism(Parallelism parallelism) {
    shown.parallelism(requireNonNull(parallelism, "parallelism"));
  }

  /**
   * Returns the bytes of the compressed blocks and of values kept exactly. A view reports its
   * array's.
   */
  public final long payloadBytes() {
    return storage().blocks().payloadBytes() + storage().patches().bytes();
  }

  /** Returns the bytes of a variable-rate array's block index; 0 for a fixed rate. */
  public final long indexBytes() {
    return storage().blocks().indexBytes();
  }

  /** Returns the bytes that the cache holds now, its bookkeeping included. */
  public final long cacheBytes() {
    return cache.bytes();
  }

  /** Returns the most that {@link #cacheBytes} can be. */
  public final long maxCacheBytes() {
    return cache.maxBytes();
  }

  /** Returns payload, index and cache together. */
  public final long totalBytes() {
    return payloadBytes() + indexBytes() + cacheBytes();
  }

  /** Returns what the cache has done so far. */
  public final CacheStats cacheStats() {
    return state.cacheStats();
  }

  /**
   * Flushes and writes the array as a zfp file with a header. The file is replaced atomically. A
   * view that is read-only or smaller than its array saves what its {@linkplain #copy copy} would.
   *
   * @throws IllegalArgumentException before anything changes, if an extent exceeds what a header
   *     holds (2<sup>48/rank</sup>), an option cannot be met, or the file is the one that this
   *     array is mapped from
   */
  public final void save(Path file, SaveOption... options) throws IOException {
    ArrayFiles.save(shown, plan(options), file);
  }

  /** As {@link #save(Path, SaveOption...)}, to a blocking channel, which is left open. */
  public final void save(WritableByteChannel channel, SaveOption... options) throws IOException {
    ArrayFiles.save(shown, plan(options), channel);
  }

  /**
   * As {@link #save(Path, SaveOption...)}, to a buffer, whose position moves past the stream.
   *
   * @throws IllegalArgumentException if the buffer runs out; its position then stays as it was
   */
  public final void save(ByteBuffer buffer, SaveOption... options) {
    long length = ArrayFiles.save(shown, plan(options), ByteSink.of(buffer.duplicate()));
    buffer.position(buffer.position() + (int) length);
  }

  /** Returns a size that saving cannot exceed, whatever the values. */
  public final long maxSavedBytes(SaveOption... options) {
    return plan(options).maxBytes();
  }

  /** Refuses whatever can be refused, before the array is flushed. */
  private StreamPlan plan(SaveOption... options) {
    List<SaveOption> chosen = List.of(options);
    StreamPlan plan =
        ArrayFiles.plan(
            shown, chosen.contains(SaveOption.CHECKSUM), chosen.contains(SaveOption.INDEX));
    if (chosen.contains(SaveOption.CPP_COMPATIBLE)) {
      ArrayFiles.requireReadableByCpp(plan);
    }
    return plan;
  }

  /** Starts a bulk call that writes. */
  final View writable() {
    shown.requireWritable();
    storage().endRound();
    return shown;
  }

  final ArrayState state() {
    return state;
  }

  final View shown() {
    return shown;
  }

  private Storage storage() {
    return state.storage();
  }

  private void requireOwner(String change) {
    shown.requireWritable();
    if (state.role() != ArrayState.Role.OWNER || shown.isDerived()) {
      throw new UnsupportedOperationException(
          "a view, a part or a mapped array cannot be " + change);
    }
  }

  /** Returns the compressed form that is serialized in this array's place. */
  @Serial
  final Object writeReplace() {
    return new SerializedArray(this);
  }

  /** Refuses a stream that does not come from {@link #writeReplace}. */
  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw new InvalidObjectException("an array is serialized in its compressed form");
  }

  /** Returns the shape, type and mode, but no values. */
  @Override
  public final String toString() {
    return getClass().getSimpleName() + "[" + shape() + " " + scalarType() + ", " + mode() + "]";
  }
}
