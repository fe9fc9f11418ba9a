package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.format.UncodableValueException;
import io.zfp4j.internal.geometry.Values;

/** Codes many blocks at once, each in a numbered slot, its <em>lane</em>. Not thread-safe. */
public interface BatchKernel {
  /** Makes kernels of a class that cannot be named in code, because its module may be absent. */
  interface Provider {
    boolean suitsProcessor();

    /** Returns whether it has been measured to beat the plain kernel for such blocks. */
    boolean canWin(BlockFormat format);

    BatchKernel create(BlockFormat format, int lanes);
  }

  /** Loads four consecutive values for each lane, into its block from {@code position} on. */
  void gather(Values from, int index, int position, int fromLane, int toLane);

  /** Undoes {@link #gather}. */
  void scatter(Values into, int index, int position, int fromLane, int toLane);

  void put(int lane, long[] block);

  void take(int lane, long[] block);

  /**
   * Appends the blocks in the first lanes, and notes where each ends. Their values are lost.
   *
   * @param limited whether to refuse integers without two spare bits
   * @throws UncodableValueException for such an integer, or a value that is not finite
   */
  void encode(int lanes, boolean limited, BitBuffer out, int[] ends);

  /** Decodes blocks into the first lanes; returns false if the bits end before the blocks do. */
  boolean decode(int lanes, BitBuffer in);
}
