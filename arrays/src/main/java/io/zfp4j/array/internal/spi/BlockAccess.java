package io.zfp4j.array.internal.spi;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Values;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The blocks behind a compressed array, or behind a view of one. Boxes are in its own indices. */
public interface BlockAccess extends BoxAccess {

  /** Returns an array's blocks. They are not valid after the array has been resized. */
  static BlockAccess of(CompressedArray array) {
    return Accessor.get().blocks(array);
  }

  /**
   * Begins to use some arrays. Until the lease is closed, other threads' writes to the thread-safe
   * ones among them wait. For those that are written, a new entry of the ledger begins.
   *
   * @throws java.util.concurrent.CancellationException if the thread is interrupted while it waits
   */
  static Lease use(Map<? extends BoxAccess, Use> uses) {
    return Accessor.get().use(uses);
  }

  /**
   * Begins to keep decoded values outside the array. Until that ends, other writes are refused, or
   * wait if another thread makes them to a thread-safe array.
   *
   * @param changing whether the values will change, so that reads are treated likewise
   */
  HeldBlocks hold(boolean changing);

  /** Returns the array that shows just these blocks. */
  default CompressedArray toArray() {
    return Accessor.get().array(this);
  }

  Mode mode();

  /** Returns the rounding, and which values are kept exactly beside the blocks. */
  Refinements refinements();

  /** Returns the threads that the user chose for bulk work on this array. */
  Parallelism parallelism();

  /**
   * Announces about how many values will be decoded and encoded, so that the faster kernel gets
   * ready sooner.
   */
  void expect(double values);

  /** Refuses the first value of a box that cannot be stored, and names its index. */
  void requireStorable(Box box, Region values);

  /** Returns the index of the first value in a range that cannot be stored, or -1. */
  int firstRefused(Values values, int from, int to);

  /** Returns the exception for a value that cannot be stored. */
  IllegalArgumentException refusal(double value, long flatIndex);

  /** As the other {@code write}, from values with any strides. */
  void write(Box box, Region from, @Nullable BlockCodec codec);

  /** Returns whether no block is shared with the rest of the array that this is a view of. */
  boolean hasWholeBlocks();

  /** Returns whether another view's blocks can replace these: both are coded and cut alike. */
  boolean canCopyBlocks(BlockAccess from);

  /** Replaces all blocks that this view touches by another's, without recoding them. */
  void copyBlocks(BlockAccess from);

  /** Fills a whole array from a view of the same shape, and recodes only if it must. */
  void assign(BlockAccess from);

  /** Returns a new array of zeros that is coded as a copy of this one would be. */
  BlockAccess zerosLike(Shape shape);

  /** Returns the zfp stream that {@code save} would write, or that stream without its header. */
  byte[] toBytes(boolean header);

  /** Returns the highest fixed rate worth recoding to; 0 unless {@link #recode} is possible. */
  double highestRate();

  /** Recodes a whole array on the heap at another fixed rate, and returns what that changed. */
  Changes recode(double rate);
}
