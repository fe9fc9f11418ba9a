package io.zfp4j.array.internal.spi;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.internal.geometry.Region;

/**
 * The blocks of an array whose values a caller keeps in memory of its own; see {@link
 * BlockAccess#hold}. Coding allocates nothing, and threads may code different blocks at once.
 *
 * <p>Blocks are addressed in the axes of the array's storage. A slice lacks some of those, and an
 * array from a file may have further axes of length 1.
 */
public interface HeldBlocks extends Lease {
  /** Returns the shape of the storage. */
  Shape field();

  /** Returns the box of the storage that the array shows. */
  Box shown();

  /** Returns the storage's axis that one of the array's stands for, or -1 if there is none. */
  int storedAxis(int axis);

  /**
   * Decodes some blocks of a box, with any writes that are pending in the cache.
   *
   * @param origin the box's first index, which starts a block; the region has its shape
   * @param chosen for each of the box's blocks in row-major order, whether to code it
   * @param from with {@code to}, the range of {@code chosen} that counts
   */
  void decode(long[] origin, Region into, boolean[] chosen, int from, int to);

  /**
   * Undoes {@link #decode}, and clears the entry of each block that it has written.
   *
   * @throws UncodableValueException if a value cannot be stored
   */
  void encode(long[] origin, Region values, boolean[] chosen, int from, int to);

  /** Starts a new entry of the ledger, because blocks are about to be written a second time. */
  void endRound();

  /** Returns the bytes of the codec that each thread keeps for this. */
  long codecBytes();
}
