package io.zfp4j.internal.refine;

import io.zfp4j.Rounding;
import io.zfp4j.internal.block.BitBuffer;
import io.zfp4j.internal.block.BlockCoder;
import io.zfp4j.internal.block.BlockFormat;
import io.zfp4j.internal.partition.Partition;
import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A {@link BlockCoder} with the {@link Refinements} applied. Not thread-safe. */
public final class RefinedCoder {
  private final BlockFormat format;
  private final Refinements refinements;
  private final BlockCoder coder;
  private final @Nullable NearestRounding nearest;

  private final boolean[] holes;
  private final long[] original;
  private final long[] decoded;

  public RefinedCoder(BlockFormat format, Refinements refinements) {
    this.format = format;
    this.refinements = refinements;
    coder = new BlockCoder(format);
    boolean rounds = refinements.rounding() == Rounding.NEAREST && !format.reversible();
    nearest = rounds ? new NearestRounding(format, coder) : null;
    int size = refinements.needsPatches() ? format.size() : 0;
    holes = new boolean[size];
    original = new long[size];
    decoded = new long[size];
  }

  /**
   * Appends a block, whose holes are filled in place, and returns the {@link PatchRecord} that it
   * needs, if any.
   *
   * @param fill how much of the block lies inside the field; see {@link Partition}
   */
  public byte @Nullable [] encode(long[] block, int fill, BitBuffer out) {
    if (refinements.strict()) {
      System.arraycopy(block, 0, original, 0, block.length);
    }
    byte[] record = refinements.missing() ? fillHoles(block) : null;
    int start = out.end();
    if (nearest == null) {
      coder.encode(block, out);
    } else {
      nearest.encode(block, fill, out);
    }
    if (refinements.strict() && missesTolerance(out, start, fill)) {
      boolean[] everything = new boolean[block.length];
      Arrays.fill(everything, true);
      return PatchRecord.of(format, everything, original);
    }
    return record;
  }

  /**
   * Replaces a block's missing values by smooth ones, and returns the record that restores them.
   */
  public byte @Nullable [] fillHoles(long[] block) {
    boolean any = false;
    for (int i = 0; i < block.length; i++) {
      holes[i] = refinements.isMissing(format.toDouble(block[i]), format.type());
      any |= holes[i];
    }
    if (!any) {
      return null;
    }
    byte[] record = PatchRecord.of(format, holes, block);
    HoleFilling.fill(format, holes, block);
    return record;
  }

  private boolean missesTolerance(BitBuffer bits, int start, int fill) {
    int position = bits.position();
    bits.position(start);
    coder.decode(bits, decoded);
    bits.position(position);
    for (int i = 0; i < decoded.length; i++) {
      if (!holes[i]
          && Partition.source(fill, i) == i
          && exceeds(format.toDouble(original[i]), format.toDouble(decoded[i]))) {
        return true;
      }
    }
    return false;
  }

  private boolean exceeds(double wanted, double got) {
    double tolerance = refinements.tolerance();
    double error = Math.abs(wanted - got);
    if (error != tolerance || wanted == got) {
      return error > tolerance;
    }
    // The subtraction may have rounded down to the tolerance.
    return new BigDecimal(wanted)
            .subtract(new BigDecimal(got))
            .abs()
            .compareTo(new BigDecimal(tolerance))
        > 0;
  }

  /** Decodes the next block, without its patch; returns false if the bits end before it does. */
  public boolean decode(BitBuffer in, long[] block) {
    return coder.decode(in, block);
  }
}
