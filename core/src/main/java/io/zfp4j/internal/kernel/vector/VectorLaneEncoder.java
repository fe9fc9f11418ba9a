package io.zfp4j.internal.kernel.vector;

import static io.zfp4j.internal.kernel.vector.VectorTransform.GROUP;
import static io.zfp4j.internal.kernel.vector.Vectors.BIT_COUNT;
import static io.zfp4j.internal.kernel.vector.Vectors.INTS;
import static io.zfp4j.internal.kernel.vector.Vectors.LEADING_ZEROS;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.kernel.BlockFrame;
import io.zfp4j.internal.kernel.EmbeddedCoder;
import io.zfp4j.internal.kernel.Runs;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;

/**
 * Steps 6 to 8 for a group of 1D or 2D blocks at once, a plane of each in a 32-bit lane. Code
 * collects in <em>pieces</em> of up to 64 bits, which then go to the stream a block at a time.
 *
 * <p>Each coefficient is in a run in just one plane. So the {@link Runs} of all planes are slices
 * of one word, which has {@code 11} for a coefficient that ends a run and {@code 0} for any other.
 * For this 1D block it is {@code 11 0 11 11}, and each slice has its last bit cleared:
 *
 * <pre>
 * plane   verbatim  test  slice   code
 * 1000              1     11      110
 * 0010    0         1     0 11    01010
 * 1101    110       1             1101
 * </pre>
 *
 * <p>The last coefficient never counts as significant here. Its test bit is its own bit, as in the
 * last line, so the code is the same, and no plane's code is longer than 31 bits.
 */
final class VectorLaneEncoder implements VectorKernel.Encoder {
  // Rows of the state: bits left in the budget, the significant count, and the runs to come.
  private static final int LEFT = 0;
  private static final int SIGNIFICANT = GROUP;
  private static final int RUNS = 2 * GROUP;

  // The code of the last few planes, and its length.
  private static final int CODE = 3 * GROUP;
  private static final int CODE_LENGTH = 4 * GROUP;

  // Rows of a piece: the two halves of its 64 bits, and how many are used.
  private static final int LOW = 0;
  private static final int HIGH = GROUP;
  private static final int LENGTH = 2 * GROUP;
  private static final int PIECE = 3 * GROUP;

  private final VectorTransform transform;
  private final BlockFrame frame;
  private final int size;
  private final int[] coefficients;
  private final int[] planes;
  private final int[] state = new int[5 * GROUP];

  /** Every piece but the first and last holds two planes or more, which bounds their number. */
  private final int[] pieces = new int[(Long.SIZE / 2 + 2) * PIECE];

  /** How many planes always fit a lane: 7 in 1D and 1 in 2D, with room for the test bits. */
  private final int planesAtOnce;

  VectorLaneEncoder(VectorTransform transform) {
    this.transform = transform;
    frame = transform.frame;
    size = transform.size;
    coefficients = transform.coefficients;
    planes = transform.planes;
    planesAtOnce = Integer.SIZE / size - 1;
  }

  @Override
  public int encode(long[] out, int start, int lanes, int[] ends, int first) {
    writeHeaders();
    findRuns();
    VectorTransposition.run(coefficients, 0, size);
    int width = transform.format.width();
    int piece = 0;
    for (int plane = 0; wantsPlane(plane); plane += planesAtOnce) {
      int end = Math.min(plane + planesAtOnce, width);
      if (plane <= Integer.SIZE && end > Integer.SIZE) {
        VectorTransposition.run(coefficients, transform.lowRows, size);
      }
      encodePlanes(plane, end);
      piece = collect(piece);
    }
    int position = start;
    for (int lane = 0; lane < lanes; lane++) {
      position = frame.pad(out, position, append(out, position, lane, piece + GROUP));
      ends[first + lane] = position;
    }
    return position;
  }

  private void writeHeaders() {
    if (frame.reversible) {
      for (int lane = 0; lane < GROUP; lane++) {
        pieces[lane] = frame.header(transform.exponents[lane], planes[lane]);
      }
    } else {
      IntVector exponents = IntVector.fromArray(INTS, transform.exponents, 0);
      exponents
          .mul(frame.header(1, 1) - frame.header(0, 1))
          .add(frame.header(0, 1))
          .blend(frame.header(0, 0), IntVector.fromArray(INTS, planes, 0).eq(0))
          .intoArray(pieces, LOW);
    }
    IntVector headers = IntVector.fromArray(INTS, pieces, LOW);
    IntVector lengths = headers.and(BlockFrame.LENGTH_MASK);
    headers.lanewise(LSHR, BlockFrame.LENGTH_BITS).intoArray(pieces, LOW);
    IntVector.zero(INTS).intoArray(pieces, HIGH);
    lengths.intoArray(pieces, LENGTH);
    lengths.neg().add(frame.maxBits).intoArray(state, LEFT);
    IntVector.zero(INTS).intoArray(state, SIGNIFICANT);
  }

  private boolean wantsPlane(int plane) {
    IntVector left = IntVector.fromArray(INTS, state, LEFT);
    return !IntVector.fromArray(INTS, planes, 0).sub(plane).min(left).lt(1).allTrue();
  }

  /** Builds the word of runs. A run ends at a coefficient unless a later one has an earlier 1. */
  private void findRuns() {
    IntVector earliest = IntVector.broadcast(INTS, Long.SIZE);
    IntVector doubled = IntVector.zero(INTS);
    // A 32-bit type reads its one row twice, which counts twice as many zeros if there is no 1.
    int low = coefficients.length - transform.lowRows;
    for (int at = transform.lowRows - GROUP; at >= 0; at -= GROUP) {
      IntVector zeros = IntVector.fromArray(INTS, coefficients, at).lanewise(LEADING_ZEROS);
      zeros =
          zeros.add(
              IntVector.fromArray(INTS, coefficients, low + at).lanewise(LEADING_ZEROS),
              zeros.eq(Integer.SIZE));
      earliest = earliest.min(zeros);
      doubled = doubled.add(doubled).blend(doubled.lanewise(LSHL, 2).or(3), earliest.eq(zeros));
    }
    doubled.intoArray(state, RUNS);
  }

  private void encodePlanes(int from, int to) {
    IntVector ones = IntVector.broadcast(INTS, -1);
    IntVector n = IntVector.fromArray(INTS, state, SIGNIFICANT);
    IntVector doubled = IntVector.fromArray(INTS, state, RUNS);
    IntVector wanted = IntVector.fromArray(INTS, planes, 0);
    IntVector code = IntVector.zero(INTS);
    IntVector length = code;
    for (int plane = from; plane < to; plane++) {
      IntVector bits =
          IntVector.fromArray(INTS, coefficients, VectorTransposition.row(plane, size))
              .lanewise(LSHR, VectorTransposition.shift(plane, size))
              .and((1 << size) - 1);
      IntVector rest = bits.lanewise(LSHR, n);
      // The last coefficient's 1 is implied, and no test bit follows it.
      IntVector implied = bits.lanewise(LSHR, size - 1);
      IntVector passed = Vectors.bitLength(rest).sub(implied);
      IntVector taken =
          passed.add(
              !Vectors.HAS_AVX512 && size == 4
                  ? Vectors.onesOfFour(rest)
                  : rest.lanewise(BIT_COUNT));
      IntVector runs = doubled.add(doubled).or(1).and(ones.lanewise(LSHL, taken).not());
      code =
          code.or(
              bits.lanewise(XOR, rest.lanewise(XOR, runs).lanewise(LSHL, n))
                  .lanewise(LSHL, length));
      length = length.add(n.add(taken).sub(implied).add(1), wanted.neg().lt(-plane));
      doubled = doubled.lanewise(LSHR, taken);
      n = n.add(passed);
    }
    n.intoArray(state, SIGNIFICANT);
    doubled.intoArray(state, RUNS);
    IntVector left = IntVector.fromArray(INTS, state, LEFT);
    length = length.min(left);
    left.sub(length).intoArray(state, LEFT);
    length.intoArray(state, CODE_LENGTH);
    code.and(ones.lanewise(LSHL, length).not()).intoArray(state, CODE);
  }

  /** Adds the code to a piece, or to a new one if a lane has no room. Returns the piece. */
  private int collect(int piece) {
    IntVector code = IntVector.fromArray(INTS, state, CODE);
    IntVector added = IntVector.fromArray(INTS, state, CODE_LENGTH);
    IntVector length = IntVector.fromArray(INTS, pieces, piece + LENGTH);
    if (!length.add(added).lt(Long.SIZE + 1).allTrue()) {
      code.intoArray(pieces, piece + PIECE + LOW);
      IntVector.zero(INTS).intoArray(pieces, piece + PIECE + HIGH);
      added.intoArray(pieces, piece + PIECE + LENGTH);
      return piece + PIECE;
    }
    VectorMask<Integer> startsLow = length.lt(Integer.SIZE);
    IntVector shifted = code.lanewise(LSHL, length);
    IntVector low = IntVector.fromArray(INTS, pieces, piece + LOW);
    low.blend(low.or(shifted), startsLow).intoArray(pieces, piece + LOW);
    shifted
        .blend(code.lanewise(LSHR, 1).lanewise(LSHR, length.not()), startsLow)
        .or(IntVector.fromArray(INTS, pieces, piece + HIGH))
        .intoArray(pieces, piece + HIGH);
    length.add(added).intoArray(pieces, piece + LENGTH);
    return piece;
  }

  /** Copies one lane of the pieces to the stream, and returns the position after them. */
  private int append(long[] out, int start, int lane, int end) {
    int position = start;
    int at = lane;
    do {
      Bits.put(
          out,
          position,
          (pieces[at + LOW] & 0xFFFFFFFFL) | (long) pieces[at + HIGH] << Integer.SIZE);
      position += pieces[at + LENGTH];
      at += PIECE;
    } while (EmbeddedCoder.allPositive(end - at, 1, 1));
    return position;
  }
}
