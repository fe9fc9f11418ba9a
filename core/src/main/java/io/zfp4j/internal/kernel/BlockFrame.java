package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.format.BlockFormat;

/**
 * Step 8: puts a header before a block's planes, and cuts or pads them to the block's size. A lossy
 * block of floats with exponent 1 starts {@code 1 00000001}: a 1 for "has values", then 1 + 127 in
 * eight bits. A block of zeros is a single 0.
 */
public final class BlockFrame {
  /** {@link #header} returns {@code bits << LENGTH_BITS | length}. */
  public static final int LENGTH_BITS = 5;

  public static final int LENGTH_MASK = (1 << LENGTH_BITS) - 1;

  public final int maxBits;
  public final boolean floating;
  public final boolean reversible;

  /** Whether blocks are lossy, have exponents, and are all of one size. */
  public final boolean fixedRate;

  public final int exponentBits;
  public final int bias;
  public final int mostPlanes;

  /** The tolerance lets a lossy block keep {@code exponent + planesAtZero} planes. */
  public final int planesAtZero;

  private final int minBits;
  private final int countBits;

  // What the last header that was read says.
  public int exponent;
  public int planes;

  public BlockFrame(BlockFormat format) {
    floating = format.type().isFloatingPoint();
    reversible = format.reversible();
    fixedRate = floating && !reversible && format.fixedSize();
    exponentBits = format.exponentBits();
    bias = format.exponentBias();
    countBits = format.planeCountBits();
    mostPlanes = Math.min(format.maxPrecision(), format.width());
    planesAtZero =
        floating ? 2 * format.rank() + 2 - Math.min(format.minExponent(), 1 << 20) : mostPlanes;
    minBits = format.minBits();
    maxBits = format.maxBits();
  }

  /**
   * Returns how many planes a block keeps if the budget allows.
   *
   * @param usedBits the OR of a reversible block's coefficients
   */
  public int planes(int exponent, long usedBits) {
    if (exponent == BlockFloatingPoint.EMPTY) {
      return 0;
    }
    return reversible
        ? Math.max(1, Math.min(mostPlanes, Long.SIZE - Long.numberOfTrailingZeros(usedBits)))
        : Math.max(0, Math.min(mostPlanes, exponent + planesAtZero));
  }

  /** At a fixed rate this nearly always holds, and is quicker to ask than {@link #planes}. */
  private boolean keepsMostPlanes(int exponent) {
    return exponent >= mostPlanes - planesAtZero;
  }

  /** Returns a block's header, with its length in the low {@link #LENGTH_BITS}. */
  public int header(int exponent, int planes) {
    if (planes == 0) {
      return 1;
    }
    if (!reversible) {
      return floating ? (1 | (exponent + bias) << 1) << LENGTH_BITS | (1 + exponentBits) : 0;
    }
    boolean raw = exponent == BlockFloatingPoint.RAW;
    int header = !floating ? 0 : raw ? 3 : 1 | (exponent + bias) << 2;
    int length = !floating ? 0 : raw ? 2 : 2 + exponentBits;
    return (header | (planes - 1) << length) << LENGTH_BITS | (length + countBits);
  }

  /** Sets {@link #exponent} and {@link #planes} from a block's first bits; returns their number. */
  public int readHeader(long bits) {
    int header = (int) bits;
    if (floating && (header & 1) == 0) {
      exponent = BlockFloatingPoint.EMPTY;
      planes = 0;
      return 1;
    }
    int flags = reversible ? 2 : 1;
    boolean raw = reversible && (header & 2) != 0;
    int length = !floating ? 0 : raw ? flags : flags + exponentBits;
    exponent =
        !floating
            ? 0
            : raw ? BlockFloatingPoint.RAW : (header >>> flags & ~(-1 << exponentBits)) - bias;
    planes = reversible ? 1 + (header >>> length & ~(-1 << countBits)) : planes(exponent, 0);
    return reversible ? length + countBits : length;
  }

  /**
   * Writes a block and returns its end. If it needs more planes than the {@code ready} ones that
   * are transposed so far, writes nothing and returns -1.
   */
  public int write(
      EmbeddedCoder coder, long[] out, int start, int lane, int exponent, int planes, int ready) {
    int header = header(exponent, planes);
    Bits.put(out, start, header >>> LENGTH_BITS);
    int limit = start + maxBits;
    int position = start + (header & LENGTH_MASK);
    if (planes > 0) {
      position = Math.min(limit, coder.encode(out, position, limit, lane, Math.min(planes, ready)));
    }
    if (planes > ready && position < limit) {
      Bits.cut(out, start);
      return -1;
    }
    Bits.cut(out, position);
    return pad(out, start, position);
  }

  /** Pads a block that ends at a position, and returns its new end. */
  public int pad(long[] out, int start, int position) {
    int padded = start + minBits;
    if (position >= padded) {
      return position;
    }
    for (int word = (position >>> 6) + 1; word <= padded >>> 6; word++) {
      out[word] = 0;
    }
    return padded;
  }

  /**
   * Reads a block into a zeroed lane and returns its end. A block that does not fit before {@code
   * available} ends beyond it.
   */
  public int read(EmbeddedCoder coder, long[] in, int start, int available, int lane) {
    int position = start + readHeader(Bits.peek(in, start));
    int limit = Math.min(start + maxBits, available + 1);
    if (planes > 0) {
      position = coder.decode(in, position, limit, lane, planes);
    }
    // With a fixed size the next block need not wait for this one's result.
    return minBits == maxBits
        ? start + maxBits
        : Math.max(Math.min(position, limit), start + minBits);
  }

  /** As {@link #read}, for many blocks that are known to fit. Their starts are known too. */
  public int readAtFixedRate(
      EmbeddedCoder coder, long[] in, int start, int lanes, int[] exponents) {
    for (int lane = 0; lane < lanes; lane++) {
      int header = (int) Bits.peek(in, start + lane * maxBits);
      exponents[lane] =
          (header & 1) == 0
              ? BlockFloatingPoint.EMPTY
              : (header >>> 1 & ~(-1 << exponentBits)) - bias;
    }
    int limit = start;
    for (int lane = 0; lane < lanes; lane++) {
      int position = limit + 1 + exponentBits;
      limit += maxBits;
      int count = keepsMostPlanes(exponents[lane]) ? mostPlanes : planes(exponents[lane], 0);
      if (count > 0) {
        coder.decode(in, position, limit, lane, count);
      }
    }
    return limit;
  }

  /** As {@link #write}, for many blocks all of whose planes are ready. Notes where each ends. */
  public int writeAtFixedRate(
      EmbeddedCoder coder, long[] out, int start, int lanes, int[] exponents, int[] ends) {
    int position = start;
    for (int lane = 0; lane < lanes; lane++) {
      int exponent = exponents[lane];
      if (keepsMostPlanes(exponent)) {
        Bits.put(out, position, 1 | (exponent + bias) << 1);
        int limit = position + maxBits;
        int end =
            Math.min(
                limit, coder.encode(out, position + 1 + exponentBits, limit, lane, mostPlanes));
        Bits.cut(out, end);
        pad(out, position, end);
      } else {
        write(coder, out, position, lane, exponent, planes(exponent, 0), Long.SIZE);
      }
      position += maxBits;
      ends[lane] = position;
    }
    return position;
  }
}
