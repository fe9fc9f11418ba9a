package io.zfp4j.internal.kernel.vector;

import static io.zfp4j.internal.kernel.Runs.EVEN;
import static io.zfp4j.internal.kernel.vector.VectorTransform.GROUP;
import static io.zfp4j.internal.kernel.vector.Vectors.BIT_COUNT;
import static io.zfp4j.internal.kernel.vector.Vectors.LONGS;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.kernel.BlockFrame;
import io.zfp4j.internal.kernel.MaskCoder3D;
import io.zfp4j.internal.kernel.Masks;
import io.zfp4j.internal.kernel.Runs;
import java.util.Arrays;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;

/**
 * Reads the planes of a group of 3D blocks of one size together, in 64-bit lanes.
 *
 * <p>Vectors cannot squeeze out test bits, so a lane collects the marks of all its {@link Runs} and
 * squeezes them once. The planes {@code 1|10} and {@code 0|1|010} leave the marks {@code 10 010},
 * which squeeze to {@code 101}. They made 1 and then 3 coefficients significant, so plane 0 gets
 * the first of those bits and plane 1 the other two.
 *
 * <p>A lane is <em>held</em> at the first plane whose runs are very long, reach the last
 * coefficient or outlast the budget. {@link MaskCoder3D} finishes it from there.
 */
final class VectorWideDecoder {
  private static final int LANES = GROUP / 2;
  private static final int LAST = 63;

  // Rows of the state: a lane's next bit, its block's end, its next plane, and its planes in all.
  private static final int POSITION = 0;
  private static final int LIMIT = GROUP;
  private static final int PLANE = 2 * GROUP;
  private static final int PLANES = 3 * GROUP;

  /** Three words of the stream, which {@link #align} makes the verbatim bits and the next 64. */
  private static final int LOOKAHEAD = 4 * GROUP;

  /** Two words of marks, and how many bits of them are used. */
  private static final int MARKS = 7 * GROUP;

  private static final int USED = 9 * GROUP;

  private final VectorTransform transform;
  private final BlockFrame frame;
  private final MaskCoder3D coder;
  private final long[] state = new long[10 * GROUP];

  /** A row for each plane: how many coefficients are significant before it. */
  private final long[] significant = new long[(Long.SIZE + 1) * GROUP];

  VectorWideDecoder(VectorTransform transform, MaskCoder3D coder) {
    this.transform = transform;
    this.coder = coder;
    frame = transform.frame;
  }

  /** Fills the coder's planes; returns the blocks' end, which may be beyond what is available. */
  int read(long[] in, int start, int available, int lanes) {
    int end = start + lanes * frame.maxBits;
    if (end > available) {
      return end;
    }
    readHeaders(in, start, lanes);
    int empty = frame.floating ? 0 : skipEmptyPlanes(in);
    int depth = empty;
    for (boolean more = true; more && depth < Long.SIZE; depth++) {
      refill(in);
      for (int first = 0; first < GROUP; first += LANES) {
        align(first, depth);
      }
      more = false;
      for (int first = 0; first < GROUP; first += LANES) {
        more |= readPlane(first, depth);
      }
    }
    squeeze();
    for (int first = 0; first < GROUP; first += LANES) {
      dealRuns(first, empty, depth);
    }
    finish(in, lanes, depth);
    return end;
  }

  private void readHeaders(long[] in, int start, int lanes) {
    Arrays.fill(state, 0);
    for (int lane = 0; lane < lanes; lane++) {
      int first = start + lane * frame.maxBits;
      state[POSITION + lane] = (long) first + frame.readHeader(Bits.peek(in, first));
      state[LIMIT + lane] = (long) first + frame.maxBits;
      state[PLANES + lane] = frame.planes;
      transform.exponents[lane] = frame.exponent;
    }
  }

  /** Small integers have many empty planes at the top, each of which is one 0 bit. */
  private int skipEmptyPlanes(long[] in) {
    long any = Long.MIN_VALUE;
    for (int lane = 0; lane < GROUP; lane++) {
      long planes = state[PLANES + lane];
      any |= planes == 0 ? 0 : Bits.peek(in, (int) state[POSITION + lane]) | 1L << (planes - 1);
    }
    int empty = Long.numberOfTrailingZeros(any);
    for (int lane = 0; lane < GROUP; lane++) {
      state[POSITION + lane] += empty;
      state[PLANE + lane] = empty;
      significant[empty * GROUP + lane] = 0;
    }
    return empty;
  }

  private void refill(long[] in) {
    for (int lane = 0; lane < GROUP; lane++) {
      int word = (int) state[POSITION + lane] >>> 6;
      state[LOOKAHEAD + lane] = in[word];
      state[LOOKAHEAD + GROUP + lane] = in[word + 1];
      state[LOOKAHEAD + 2 * GROUP + lane] = in[word + 2];
    }
  }

  private void align(int first, int plane) {
    LongVector position = LongVector.fromArray(LONGS, state, POSITION + first);
    LongVector n = LongVector.fromArray(LONGS, significant, plane * GROUP + first);
    LongVector middle = LongVector.fromArray(LONGS, state, LOOKAHEAD + GROUP + first);
    LongVector low =
        LongVector.fromArray(LONGS, state, LOOKAHEAD + first)
            .lanewise(LSHR, position)
            .or(middle.lanewise(LSHL, 1).lanewise(LSHL, position.not()));
    LongVector high =
        LongVector.fromArray(LONGS, state, LOOKAHEAD + 2 * GROUP + first)
            .lanewise(LSHL, 1)
            .lanewise(LSHL, position.not())
            .or(middle.lanewise(LSHR, position));
    LongVector rest = low.lanewise(LSHR, n);
    low.lanewise(XOR, rest.lanewise(LSHL, n)).intoArray(state, LOOKAHEAD + first);
    rest.or(high.lanewise(LSHL, 1).lanewise(LSHL, n.not()))
        .intoArray(state, LOOKAHEAD + GROUP + first);
  }

  /** Reads one plane of half a group, as {@link MaskCoder3D} would; false if all are held. */
  private boolean readPlane(int first, int plane) {
    LongVector lookahead = LongVector.fromArray(LONGS, state, LOOKAHEAD + GROUP + first);
    LongVector code = lookahead.add(lookahead).or(1);
    LongVector starts = code.and(code.add(code).not()).and(EVEN);
    LongVector marks = code.and(code.and(code.add(starts).not()).lanewise(XOR, ~EVEN));
    LongVector stops = marks.and(lookahead.not());
    LongVector covered = stops.lanewise(XOR, stops.sub(1));
    marks = marks.and(covered);
    LongVector length = covered.lanewise(BIT_COUNT);
    LongVector n = LongVector.fromArray(LONGS, significant, plane * GROUP + first);
    LongVector after = n.add(length).sub(marks.lanewise(BIT_COUNT));
    LongVector position = LongVector.fromArray(LONGS, state, POSITION + first);
    LongVector end = position.add(n).add(length);
    LongVector reached = LongVector.fromArray(LONGS, state, PLANE + first);
    VectorMask<Long> held =
        LongVector.fromArray(LONGS, state, LIMIT + first)
            .sub(end)
            .or(LongVector.fromArray(LONGS, state, PLANES + first).sub(plane + 1))
            .or(reached.sub(plane))
            .or(covered)
            .or(after.neg().add(LAST - 1))
            .lt(0);
    end.blend(position, held).intoArray(state, POSITION + first);
    reached.add(1).blend(reached, held).intoArray(state, PLANE + first);
    after.blend(n, held).intoArray(significant, (plane + 1) * GROUP + first);
    LongVector.fromArray(LONGS, state, LOOKAHEAD + first)
        .blend(0, held)
        .intoArray(coder.planes[plane], first);
    LongVector slice = marks.lanewise(LSHR, 2).blend(0, held);
    LongVector used = LongVector.fromArray(LONGS, state, USED + first);
    used.add(length).sub(1).blend(used, held).intoArray(state, USED + first);
    VectorMask<Long> startsLow = used.lt(Long.SIZE);
    LongVector shifted = slice.lanewise(LSHL, used);
    LongVector low = LongVector.fromArray(LONGS, state, MARKS + first);
    low.blend(low.or(shifted), startsLow).intoArray(state, MARKS + first);
    shifted
        .blend(slice.lanewise(LSHR, 1).lanewise(LSHR, used.not()), startsLow)
        .or(LongVector.fromArray(LONGS, state, MARKS + GROUP + first))
        .intoArray(state, MARKS + GROUP + first);
    return !held.allTrue();
  }

  /** Drops the test bits from each lane's marks, so that bit i stands for coefficient i. */
  private void squeeze() {
    for (int lane = 0; lane < GROUP; lane++) {
      long low = state[MARKS + lane];
      long high = state[MARKS + GROUP + lane];
      state[MARKS + lane] =
          Masks.extract(low, ~(low << 1))
              | Masks.extract(high, ~(high << 1 | low >>> LAST)) << -Long.bitCount(low << 1);
    }
  }

  /** Gives each plane the squeezed bits of the coefficients that it made significant. */
  private void dealRuns(int first, int fromPlane, int toPlane) {
    LongVector left = LongVector.fromArray(LONGS, state, MARKS + first);
    for (int plane = fromPlane; plane < toPlane; plane++) {
      LongVector n = LongVector.fromArray(LONGS, significant, (plane + 1) * GROUP + first);
      LongVector later = left.lanewise(LSHR, n).lanewise(LSHL, n);
      long[] row = coder.planes[plane];
      LongVector.fromArray(LONGS, row, first).or(left.lanewise(XOR, later)).intoArray(row, first);
      left = later;
    }
  }

  private void finish(long[] in, int lanes, int depth) {
    for (int lane = 0; lane < lanes; lane++) {
      coder.resume(
          in,
          (int) state[POSITION + lane],
          (int) state[LIMIT + lane],
          lane,
          (int) state[PLANES + lane],
          (int) state[PLANE + lane],
          (int) significant[depth * GROUP + lane]);
    }
  }
}
