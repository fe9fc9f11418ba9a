package io.zfp4j.hdf5.internal;

import io.zfp4j.Field;
import io.zfp4j.Header;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.ZfpCodec;
import io.zfp4j.ZfpFormatException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Tells chunks that HDF5 stored unfiltered from zfp streams, because jHDF gives both to the filter.
 * A raw chunk has the length of its values. Where a stream could have that length too, it is
 * checked for what every encoder's output has.
 */
public final class RawChunks {
  /** jHDF leaves a Fletcher32 checksum on the chunk. */
  private static final int CHECKSUM_BYTES = 4;

  /** From this rate on, a block's largest value is sure to come back within a factor of 2. */
  private static final int FAITHFUL_RATE = 12;

  private RawChunks() {}

  /**
   * Returns whether a chunk holds raw values.
   *
   * @throws IOException if it could be either
   */
  public static boolean isRaw(ChunkCodec codec, byte[] chunk) throws IOException {
    if (!fits(codec.rawBytes(), chunk)) {
      return false;
    }
    Header header = codec.header();
    // With whole blocks side by side, the decoder shows also the values that lie beyond the edges.
    long[] extents = new long[header.shape().rank()];
    Arrays.fill(extents, 4);
    long blocks =
        Arrays.stream(header.shape().extents())
            .map(extent -> (extent + 3) / 4)
            .reduce(1, (a, b) -> a * b);
    extents[0] *= blocks;
    ZfpCodec wholeBlocks = codec.codec(Shape.of(extents));
    ByteBuffer stream = ByteBuffer.wrap(chunk);
    Field decoded;
    try {
      decoded = wholeBlocks.decompress(stream);
    } catch (ZfpFormatException e) {
      return true;
    }
    if (!fits(stream.position(), chunk)) {
      return true;
    }
    Mode.Kind kind = header.mode().kind();
    if (kind == Mode.Kind.FIXED_RATE && header.type().isFloatingPoint()) {
      BitSet bits = BitSet.valueOf(chunk);
      return !IntStream.range(0, (int) blocks)
          .allMatch(block -> isPossible(header, bits, decoded, block));
    }
    if (comesBack(wholeBlocks, decoded, Arrays.copyOf(chunk, stream.position()))) {
      return false;
    }
    if (kind == Mode.Kind.REVERSIBLE) {
      return true;
    }
    throw new IOException(
        "it could be raw values or a zfp stream, and jHDF does not say whether HDF5 filtered it;"
            + " DataFile in zfp4j-files reads such datasets");
  }

  private static boolean fits(long length, byte[] chunk) {
    return chunk.length == length || chunk.length == length + CHECKSUM_BYTES;
  }

  /** An empty block is all zeros, and any other has the exponent of its largest value. */
  private static boolean isPossible(Header header, BitSet bits, Field decoded, int block) {
    int size = 1 << (2 * header.shape().rank());
    int blockBits = header.mode().maxBits(header.type(), header.shape().rank());
    BitSet own = bits.get(block * blockBits, (block + 1) * blockBits);
    if (!own.get(0)) {
      return own.isEmpty();
    }
    boolean floats = header.type() == ScalarType.FLOAT;
    int biased = (int) (own.toLongArray()[0] >>> 1) & (floats ? 0xFF : 0x7FF);
    double largest =
        IntStream.range(block * size, (block + 1) * size)
            .mapToDouble(i -> Math.abs(decoded.getFlat(i)))
            .max()
            .orElseThrow();
    double fraction =
        Math.scalb(largest, (floats ? Float.MAX_EXPONENT : Double.MAX_EXPONENT) - biased);
    return blockBits < FAITHFUL_RATE * size
        || (fraction < 1.25 && (fraction > 0.25 || biased <= 1));
  }

  private static boolean comesBack(ZfpCodec codec, Field decoded, byte[] stream) {
    try {
      return Arrays.equals(codec.compress(decoded), stream);
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
