package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.BlockFormat;
import java.util.Arrays;

/** {@link NearestRounding} for one block, by coding and decoding it both ways. Not thread-safe. */
public final class BlockRounding {
  private final BlockKernel kernel;
  private final NearestRounding rule;
  private final PlaneBudget budget;
  private final long negabinaryMask;
  private final long[] plain;
  private final long[] centred;
  private final long[] decoded;
  private final BitBuffer plainBits = new BitBuffer();
  private final BitBuffer centredBits = new BitBuffer();

  public BlockRounding(BlockFormat format, BlockKernel kernel) {
    this.kernel = kernel;
    rule = new NearestRounding(format);
    budget = new PlaneBudget(format);
    negabinaryMask = Negabinary.MASK & format.valueMask();
    plain = new long[format.size()];
    centred = new long[format.size()];
    decoded = new long[format.size()];
  }

  /** Appends a block. Its fill says which values are padding, as {@code Blocks} describes. */
  public void encode(long[] block, int fill, BitBuffer out) {
    int exponent = kernel.toCoefficients(block, plain);
    Arrays.setAll(budget.leads, i -> Long.numberOfLeadingZeros(plain[i]));
    int whole = budget.fit(kernel.planes(exponent));
    int further = budget.estimateCutPlane();
    for (int i = 0; i < plain.length; i++) {
      long offset = rule.offset(i < further ? whole + 1 : whole);
      centred[i] =
          Negabinary.encode(Negabinary.decode(plain[i], negabinaryMask) + offset, negabinaryMask);
    }
    boolean better =
        rule.prefersCentred(
            trial(exponent, plain, plainBits, block, fill),
            trial(exponent, centred, centredBits, block, fill),
            exponent,
            whole,
            BlockFloatingPoint.largest(block));
    BitBuffer kept = better ? centredBits : plainBits;
    out.append(kept.words(), 0, kept.end());
  }

  private NearestRounding.Errors trial(
      int exponent, long[] coefficients, BitBuffer bits, long[] block, int fill) {
    bits.clear();
    kernel.write(exponent, coefficients, bits);
    kernel.decode(bits, decoded);
    return rule.errors(block, decoded, exponent, fill);
  }
}
