package io.zfp4j.internal.codec;

import io.zfp4j.ScalarType;
import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.internal.kernel.BlockKernel;
import io.zfp4j.internal.kernel.BlockRounding;
import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Encodes one block with the {@link Refinements} applied. Not thread-safe. */
final class Refiner {
  private final BlockFormat format;
  private final Refinements refinements;
  private final BlockKernel coder;
  private final @Nullable BlockRounding nearest;

  private final boolean[] holes;
  private final long[] original;
  private final long[] decoded;

  /** One value of the field's own type, which turns a block's widened integers back into it. */
  private Values given;

  Refiner(BlockFormat format, Refinements refinements, BlockKernel coder) {
    this.format = format;
    this.refinements = refinements;
    this.coder = coder;
    nearest = refinements.rounds(format) ? new BlockRounding(format, coder) : null;
    int size = refinements.needsPatches() ? format.size() : 0;
    holes = new boolean[size];
    original = new long[size];
    decoded = new long[size];
    given = Values.allocate(format.type(), 1);
  }

  /** Says of which type the values of the next blocks were, before they were widened. */
  void expect(ScalarType type) {
    if (given.type() != type) {
      given = Values.allocate(type, 1);
    }
  }

  private boolean isMissing(long bits) {
    if (format.type().isFloatingPoint()) {
      return refinements.mask().contains(format.toDouble(bits), format.type());
    }
    given.set(0, bits);
    return refinements.mask().contains(given.toDouble(0), given.type());
  }

  /**
   * Appends a block, whose holes are filled in place, and returns the {@link PatchRecord} that it
   * needs, if any.
   *
   * @param fill how much of the block lies inside the field; see {@link Blocks}
   */
  byte @Nullable [] encode(long[] block, int fill, BitBuffer out) {
    boolean checks = refinements.checksBlocks(format.type());
    if (checks) {
      System.arraycopy(block, 0, original, 0, block.length);
    }
    byte[] record = fillHoles(block);
    if (format.limitsIntegers(given.type())) {
      BlockFormat.requireInRange(block, block.length);
    }
    int start = out.end();
    if (nearest == null) {
      coder.encode(block, out);
    } else {
      nearest.encode(block, fill, out);
    }
    if (!checks) {
      return record;
    }
    int position = out.position();
    out.position(start);
    coder.decode(out, decoded);
    out.position(position);
    if (refinements.strict() && missesTolerance(fill)) {
      boolean[] everything = new boolean[block.length];
      Arrays.fill(everything, true);
      return PatchRecord.of(format, everything, original);
    }
    return !refinements.guardsRealValues(format.type()) || keepsRealValues()
        ? record
        : PatchRecord.of(format, holes, original);
  }

  /** Returns whether no real value was decoded as a missing one. Any that was joins the holes. */
  private boolean keepsRealValues() {
    boolean kept = true;
    for (int i = 0; i < decoded.length; i++) {
      if (!holes[i] && isMissing(decoded[i])) {
        holes[i] = true;
        kept = false;
      }
    }
    return kept;
  }

  /**
   * Replaces a block's missing values by smooth ones, and returns the record that restores them.
   */
  byte @Nullable [] fillHoles(long[] block) {
    boolean any = false;
    for (int i = 0; i < holes.length; i++) {
      holes[i] = isMissing(block[i]);
      any |= holes[i];
    }
    if (!any) {
      return null;
    }
    byte[] record = PatchRecord.of(format, holes, block);
    HoleFilling.fill(format, holes, block);
    return record;
  }

  private boolean missesTolerance(int fill) {
    for (int i = 0; i < decoded.length; i++) {
      if (!holes[i]
          && Blocks.source(fill, i) == i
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
}
