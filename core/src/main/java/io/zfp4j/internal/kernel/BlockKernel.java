package io.zfp4j.internal.kernel;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.format.UncodableValueException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Runs all the steps on one block of top-aligned values, for a cache miss. Not thread-safe. */
public final class BlockKernel {
  private final BlockFormat format;
  private final boolean floating;
  private final boolean reversible;
  private final long valueMask;
  private final long negabinaryMask;
  private final int worstCaseBits;
  private final int[] order;
  private final BlockFloatingPoint floatingPoint;
  private final long[] integers;
  private final long[] coefficients;
  private final long[] one = new long[1];

  // Reading needs words that are all zeros, so it does not share them with writing.
  private final EmbeddedCoder encoder;
  private final EmbeddedCoder decoder;
  private final BlockFrame frame;

  public BlockKernel(BlockFormat format) {
    this.format = format;
    floating = format.type().isFloatingPoint();
    reversible = format.reversible();
    valueMask = format.valueMask();
    negabinaryMask = Negabinary.MASK & valueMask;
    worstCaseBits = format.worstCaseBits();
    order = CoefficientOrder.of(format.rank());
    floatingPoint = new BlockFloatingPoint(format);
    integers = new long[format.size()];
    coefficients = new long[format.size()];
    encoder = EmbeddedCoder.over(new long[format.size()][1]);
    decoder = EmbeddedCoder.over(new long[format.size()][1]);
    frame = new BlockFrame(format);
  }

  /** Returns, in 0s and 1s, the code of the first planes of some coefficients. */
  public static String codeOfPlanes(long[] negabinary, int rank, int planes) {
    BitBuffer bits = new BitBuffer();
    // An integer block is its planes and nothing else.
    new BlockKernel(BlockFormat.of(ScalarType.INT64, rank, Mode.fixedPrecision(planes)))
        .write(0, negabinary.clone(), bits);
    return IntStream.range(0, bits.end())
        .mapToObj(i -> Long.toString(bits.read(1)))
        .collect(Collectors.joining());
  }

  /** Appends a block, which is left as it was. */
  public void encode(long[] block, BitBuffer out) {
    write(toCoefficients(block, coefficients), coefficients, out);
  }

  /** Steps 2 to 5: fills in base -2 coefficients, in coding order, and returns the exponent. */
  public int toCoefficients(long[] block, long[] into) {
    System.arraycopy(block, 0, integers, 0, integers.length);
    int exponent = floating ? exponent(block) : 0;
    if (floating && exponent != BlockFloatingPoint.EMPTY) {
      floatingPoint.toIntegers(integers, exponent);
    }
    if (reversible) {
      Transform.forwardDifferences(integers);
    } else {
      Transform.forward(integers, valueMask);
    }
    for (int i = 0; i < order.length; i++) {
      into[i] = Negabinary.encode(integers[order[i]], negabinaryMask);
    }
    return exponent;
  }

  private int exponent(long[] block) {
    long largest = BlockFloatingPoint.largest(block);
    int exponent = floatingPoint.exponent(largest);
    if (!floatingPoint.isFinite(exponent) && !format.acceptsNonFinite()) {
      throw new UncodableValueException();
    }
    if (reversible) {
      return floatingPoint.reversibleExponent(block);
    }
    return largest == 0 ? BlockFloatingPoint.EMPTY : exponent;
  }

  /** Returns how many planes a lossy block with this exponent keeps if the budget allows. */
  public int planes(int exponent) {
    return frame.planes(exponent, 0);
  }

  /** Steps 6 to 8: appends a block's coefficients, and leaves them scrambled. */
  public void write(int exponent, long[] negabinary, BitBuffer out) {
    long usedBits = 0;
    if (reversible) {
      for (long coefficient : negabinary) {
        usedBits |= coefficient;
      }
    }
    int planes = frame.planes(exponent, usedBits);
    Transposition.forward(negabinary, planes, encoder.planes);
    out.end(
        frame.write(encoder, out.reserve(worstCaseBits), out.end(), 0, exponent, planes, planes));
  }

  /** Decodes the block at the buffer's position; returns false if the bits end before it does. */
  public boolean decode(BitBuffer in, long[] block) {
    boolean whole = readCoefficients(in, block);
    int exponent = frame.exponent;
    if (exponent == BlockFloatingPoint.EMPTY) {
      return whole;
    }
    if (reversible) {
      Transform.inverseDifferences(block);
    } else {
      Transform.inverse(block, valueMask);
    }
    if (floating) {
      floatingPoint.toValues(block, exponent);
    }
    return whole;
  }

  /** Returns one value of the block at the buffer's position, without computing the others. */
  public long decodeValue(BitBuffer in, int position) {
    if (reversible || !floating) {
      decode(in, integers);
      return integers[position];
    }
    readCoefficients(in, integers);
    one[0] = Transform.inverseAt(integers, position, valueMask);
    floatingPoint.toValues(one, frame.exponent);
    return one[0];
  }

  /** Undoes {@link #write}, and returns the exponent. */
  int read(BitBuffer in, long[] negabinary) {
    decoder.depth = 0;
    advance(in);
    Transposition.inverse(decoder.planes, decoder.depth, negabinary);
    return frame.exponent;
  }

  private boolean readCoefficients(BitBuffer in, long[] block) {
    read(in, coefficients);
    for (int i = 0; i < order.length; i++) {
      block[order[i]] = Negabinary.decode(coefficients[i], negabinaryMask);
    }
    return in.position() <= in.end();
  }

  /** Moves past a block without computing its values; returns false if the bits end first. */
  public boolean skip(BitBuffer in) {
    boolean whole = advance(in);
    for (long[] word : decoder.planes) {
      word[0] = 0;
    }
    return whole;
  }

  private boolean advance(BitBuffer in) {
    in.position(frame.read(decoder, in.words(), in.position(), in.end(), 0));
    return in.position() <= in.end();
  }
}
