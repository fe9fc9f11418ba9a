package io.zfp4j.internal.kernel.vector;

import static io.zfp4j.internal.kernel.vector.VectorTransform.GROUP;
import static io.zfp4j.internal.kernel.vector.Vectors.INTS;

import io.zfp4j.internal.kernel.BlockFrame;
import io.zfp4j.internal.kernel.EmbeddedCoder;
import io.zfp4j.internal.kernel.MaskCoder3D;
import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import org.jspecify.annotations.Nullable;

/**
 * Steps 6 to 8 a block at a time, by an {@link EmbeddedCoder}: for 4D, whose planes are too wide
 * for a lane, and for decoding 3D, where {@link VectorWideDecoder} helps if blocks have one size.
 *
 * <p>Vectors only move planes between 32-bit rows and the coder's words. If plane 0 of a 4D block
 * has ones at 0 and 65, rows 31 and 95 hold 1 and 2. They are the low halves of words 0 and 1,
 * whose code is {@code 1 11}, 64 zeros and {@code 10}.
 */
final class VectorSerialCoder implements VectorKernel.Encoder, VectorKernel.Decoder {
  private static final int HALF = Integer.SIZE;

  private final VectorTransform transform;
  private final BlockFrame frame;
  private final int[] coefficients;
  private final long[][] words;
  private final EmbeddedCoder coder;
  private final int wordsPerPlane;
  private final @Nullable VectorWideDecoder together;

  VectorSerialCoder(VectorTransform transform) {
    this.transform = transform;
    frame = transform.frame;
    coefficients = transform.coefficients;
    words = new long[transform.size][GROUP];
    coder = transform.size == Long.SIZE ? new MaskCoder3D(words) : EmbeddedCoder.over(words);
    wordsPerPlane = transform.size / Long.SIZE;
    together =
        coder instanceof MaskCoder3D wide && transform.format.fixedSize()
            ? new VectorWideDecoder(transform, wide)
            : null;
  }

  @Override
  public int encode(long[] out, int start, int lanes, int[] ends, int first) {
    int ready = 0;
    int position = start;
    for (int lane = 0; lane < lanes; ) {
      int end =
          ready == 0
              ? -1
              : frame.write(
                  coder,
                  out,
                  position,
                  lane,
                  transform.exponents[lane],
                  transform.planes[lane],
                  ready);
      if (end < 0) {
        VectorTransposition.run(coefficients, ready / HALF * transform.lowRows, transform.size);
        toWords(ready);
        ready += HALF;
      } else {
        position = end;
        ends[first + lane++] = end;
      }
    }
    return position;
  }

  /** Returns the row that has the low half of a word of a plane; the high half is 32 rows on. */
  private int row(int word) {
    int plane = word >>> (wordsPerPlane >> 1);
    return (plane >>> 5) * transform.lowRows
        + ((word & (wordsPerPlane - 1)) * Long.SIZE + (~plane & (HALF - 1))) * GROUP;
  }

  private void toWords(int firstPlane) {
    for (int word = firstPlane * wordsPerPlane;
        word < (firstPlane + HALF) * wordsPerPlane;
        word++) {
      IntVector low = IntVector.fromArray(INTS, coefficients, row(word));
      IntVector high = IntVector.fromArray(INTS, coefficients, row(word) + HALF * GROUP);
      low.rearrange(Vectors.LOWER_TWICE)
          .blend(high.rearrange(Vectors.LOWER_TWICE), Vectors.ODD_LANES)
          .reinterpretAsLongs()
          .intoArray(words[word], 0);
      low.rearrange(Vectors.UPPER_TWICE)
          .blend(high.rearrange(Vectors.UPPER_TWICE), Vectors.ODD_LANES)
          .reinterpretAsLongs()
          .intoArray(words[word], GROUP / 2);
    }
  }

  @Override
  public int decode(long[] in, int start, int available, int lanes) {
    // Later groups find the zeros that fromWords leaves.
    for (long[] row : words) {
      Arrays.fill(row, 0);
    }
    int position = start;
    for (int first = 0; first < lanes; first += GROUP) {
      coder.depth = 0;
      int count = Math.min(GROUP, lanes - first);
      position =
          together == null
              ? readInTurn(in, position, available, count)
              : together.read(in, position, available, count);
      if (position > available) {
        return position;
      }
      Arrays.fill(coefficients, 0);
      fromWords(coder.depth);
      transform.inverse(first, coder.depth);
    }
    return position;
  }

  private int readInTurn(long[] in, int start, int available, int lanes) {
    int position = start;
    for (int lane = 0; lane < lanes && position <= available; lane++) {
      position = frame.read(coder, in, position, available, lane);
      transform.exponents[lane] = frame.exponent;
    }
    return position;
  }

  private void fromWords(int depth) {
    for (int word = 0; word < depth * wordsPerPlane; word++) {
      IntVector a = LongVector.fromArray(Vectors.LONGS, words[word], 0).reinterpretAsInts();
      IntVector b = LongVector.fromArray(Vectors.LONGS, words[word], GROUP / 2).reinterpretAsInts();
      LongVector.zero(Vectors.LONGS).intoArray(words[word], 0);
      LongVector.zero(Vectors.LONGS).intoArray(words[word], GROUP / 2);
      a.rearrange(Vectors.EVENS)
          .blend(b.rearrange(Vectors.EVENS), Vectors.UPPER_HALF)
          .intoArray(coefficients, row(word));
      a.rearrange(Vectors.ODDS)
          .blend(b.rearrange(Vectors.ODDS), Vectors.UPPER_HALF)
          .intoArray(coefficients, row(word) + HALF * GROUP);
    }
  }
}
