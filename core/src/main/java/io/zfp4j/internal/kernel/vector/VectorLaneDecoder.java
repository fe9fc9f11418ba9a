package io.zfp4j.internal.kernel.vector;

import static io.zfp4j.internal.kernel.vector.VectorTransform.GROUP;
import static io.zfp4j.internal.kernel.vector.Vectors.BIT_COUNT;
import static io.zfp4j.internal.kernel.vector.Vectors.INTS;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.kernel.BlockFloatingPoint;
import io.zfp4j.internal.kernel.BlockFrame;
import io.zfp4j.internal.kernel.Runs;
import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;

/**
 * Undoes {@link VectorLaneEncoder}, for lossy blocks of one size, whose starts are known. A plane
 * must wait for the one before it, so four groups take turns to keep the processor busy.
 *
 * <p>Take the code {@code 01010} with one coefficient significant. After the verbatim 0 and the
 * test bit, the runs {@code 010} have one mark, as {@link Runs} calls it. A mark moves down one
 * place for each mark before it, to drop their test bits. This one stays, and the plane is {@code
 * 0010}.
 */
final class VectorLaneDecoder implements VectorKernel.Decoder {
  private static final int GROUPS = 4;

  // Rows of a group's state: bits left in the budget, the significant count, the stream's next 64
  // bits (shifted out as they are read), and the header's number of planes and exponent.
  private static final int LEFT = 0;
  private static final int SIGNIFICANT = GROUP;
  private static final int LOOKAHEAD_LOW = 2 * GROUP;
  private static final int LOOKAHEAD_HIGH = 3 * GROUP;
  private static final int PLANES = 4 * GROUP;
  private static final int EXPONENTS = 5 * GROUP;

  /** With fewer bits left than this, the lookahead may not hold the next plane. */
  private static final int REFILL_BELOW = 6 * GROUP;

  // The plane being read: its bits so far, the marks that are not yet among them, and its length.
  private static final int BITS = 7 * GROUP;
  private static final int MARKS = 8 * GROUP;
  private static final int USED = 9 * GROUP;

  private final VectorTransform transform;
  private final BlockFrame frame;
  private final int size;
  private final int[][] states = new int[GROUPS][10 * GROUP];
  private final int[][] planeRows;

  VectorLaneDecoder(VectorTransform transform) {
    this.transform = transform;
    frame = transform.frame;
    size = transform.size;
    planeRows = new int[GROUPS][transform.coefficients.length];
  }

  @Override
  public int decode(long[] in, int start, int available, int lanes) {
    int end = start + lanes * frame.maxBits;
    for (int first = 0; first < lanes && end <= available; first += GROUPS * GROUP) {
      int count = Math.min(GROUPS * GROUP, lanes - first);
      int depth = readPlanes(in, start + first * frame.maxBits, count);
      for (int group = 0; group * GROUP < count; group++) {
        int[] rows = planeRows[group];
        System.arraycopy(rows, 0, transform.coefficients, 0, rows.length);
        System.arraycopy(states[group], EXPONENTS, transform.exponents, 0, GROUP);
        Arrays.fill(rows, 0);
        transform.inverse(first + group * GROUP, depth);
      }
    }
    return end;
  }

  /** Reads the planes of up to four groups; returns the most planes that a lane had. */
  private int readPlanes(long[] in, int start, int lanes) {
    int groups = (lanes + GROUP - 1) / GROUP;
    for (int group = 0; group < groups; group++) {
      IntVector.broadcast(INTS, frame.maxBits).intoArray(states[group], LEFT);
      refill(states[group], in, start + group * GROUP * frame.maxBits, lanes - group * GROUP);
      readHeaders(states[group], lanes - group * GROUP);
    }
    for (int plane = 0; ; plane++) {
      int wanted = 0;
      for (int group = 0; group < groups; group++) {
        int[] state = states[group];
        IntVector left = IntVector.fromArray(INTS, state, LEFT);
        if (left.eq(0).allTrue()) {
          continue;
        }
        if (left.lt(IntVector.fromArray(INTS, state, REFILL_BELOW)).anyTrue()) {
          refill(state, in, start + group * GROUP * frame.maxBits, lanes - group * GROUP);
        }
        findMarks(state);
        wanted |= 1 << group;
      }
      if (wanted == 0) {
        return plane;
      }
      for (int group = 0; group < groups; group++) {
        if ((wanted >> group & 1) != 0) {
          while (size > 4 && squeezeMore(states[group])) {}
          finishPlane(states[group], planeRows[group], plane);
        }
      }
    }
  }

  private void refill(int[] state, long[] in, int start, int lanes) {
    int end = start;
    for (int lane = 0; lane < Math.min(lanes, GROUP); lane++) {
      end += frame.maxBits;
      long lookahead = Bits.peek(in, end - state[LEFT + lane]);
      state[LOOKAHEAD_LOW + lane] = (int) lookahead;
      state[LOOKAHEAD_HIGH + lane] = (int) (lookahead >>> Integer.SIZE);
    }
    IntVector beyond = IntVector.fromArray(INTS, state, LEFT).sub(Long.SIZE);
    beyond.add(2 * size - 1).blend(0, beyond.lt(1)).intoArray(state, REFILL_BELOW);
  }

  private void readHeaders(int[] state, int lanes) {
    if (frame.floating) {
      IntVector low = IntVector.fromArray(INTS, state, LOOKAHEAD_LOW);
      IntVector exponents =
          low.lanewise(LSHR, 1)
              .and(~(-1 << frame.exponentBits))
              .sub(frame.bias)
              .blend(BlockFloatingPoint.EMPTY, low.and(1).eq(0));
      exponents.intoArray(state, EXPONENTS);
      exponents.intoArray(transform.exponents, 0);
    }
    transform.countLossyPlanes();
    IntVector.fromArray(INTS, transform.planes, 0)
        .blend(0, Vectors.LANE_NUMBERS.lt(lanes).not())
        .intoArray(state, PLANES);
    IntVector.zero(INTS).intoArray(state, SIGNIFICANT);
    IntVector.broadcast(INTS, frame.floating ? 1 + frame.exponentBits : 0).intoArray(state, USED);
    advance(state, 0);
  }

  /** Moves past the bits used, and ends the lanes that have had all their planes. */
  private static void advance(int[] state, int planes) {
    IntVector used = IntVector.fromArray(INTS, state, USED);
    IntVector high = IntVector.fromArray(INTS, state, LOOKAHEAD_HIGH);
    IntVector.fromArray(INTS, state, LOOKAHEAD_LOW)
        .lanewise(LSHR, used)
        .or(high.add(high).lanewise(LSHL, used.not()))
        .intoArray(state, LOOKAHEAD_LOW);
    high.lanewise(LSHR, used).intoArray(state, LOOKAHEAD_HIGH);
    IntVector.fromArray(INTS, state, LEFT)
        .sub(used)
        .max(0)
        .blend(0, IntVector.fromArray(INTS, state, PLANES).lt(planes + 1))
        .intoArray(state, LEFT);
  }

  /** Finds a plane's marks, and moves the first three into place, which is all that 1D needs. */
  private static void findMarks(int[] state) {
    IntVector one = IntVector.broadcast(INTS, 1);
    // Where the budget ends inside a run, the format gives the 1 to the next coefficient.
    IntVector edge =
        one.lanewise(LSHL, IntVector.fromArray(INTS, state, LEFT).min(Integer.SIZE - 1));
    IntVector code = IntVector.fromArray(INTS, state, LOOKAHEAD_LOW).and(edge.sub(1));
    IntVector test = one.lanewise(LSHL, IntVector.fromArray(INTS, state, SIGNIFICANT));
    IntVector runs = code.or(edge).lanewise(LSHR, 1).and(test.neg());
    IntVector evenRuns = runs.and(runs.add(runs.and(runs.add(runs).not()).and(0x55555555)).not());
    IntVector marks = runs.and(evenRuns.lanewise(XOR, 0xAAAAAAAA));
    IntVector stops = marks.and(code.lanewise(LSHR, 2).not());
    marks = marks.and(stops.lanewise(XOR, stops.sub(1))).blend(0, code.and(test).eq(0));
    IntVector second = marks.and(marks.sub(1));
    IntVector third = second.and(second.sub(1));
    code.and(test.sub(1))
        .or(marks.lanewise(XOR, second))
        .or(second.lanewise(XOR, third).lanewise(LSHR, 1))
        .intoArray(state, BITS);
    third.lanewise(LSHR, 2).intoArray(state, MARKS);
  }

  /** Moves four more marks into place; returns whether any lane has others left to move. */
  private boolean squeezeMore(int[] state) {
    IntVector first = IntVector.fromArray(INTS, state, MARKS);
    IntVector second = first.and(first.sub(1));
    IntVector third = second.and(second.sub(1));
    IntVector fourth = third.and(third.sub(1));
    IntVector fifth = fourth.and(fourth.sub(1));
    IntVector.fromArray(INTS, state, BITS)
        .or(first.lanewise(XOR, second))
        .or(second.lanewise(XOR, third).lanewise(LSHR, 1))
        .or(third.lanewise(XOR, fourth).lanewise(LSHR, 2))
        .or(fourth.lanewise(XOR, fifth).lanewise(LSHR, 3))
        .intoArray(state, BITS);
    IntVector marks = fifth.lanewise(LSHR, 4);
    marks.intoArray(state, MARKS);
    return !marks.and((1 << size) - 1).eq(0).or(marks.and(marks.sub(1)).eq(0)).allTrue();
  }

  private void finishPlane(int[] state, int[] rows, int plane) {
    int last = 1 << (size - 1);
    IntVector read =
        IntVector.fromArray(INTS, state, BITS).or(IntVector.fromArray(INTS, state, MARKS));
    // A run that passes the last coefficient ended there.
    VectorMask<Integer> implied = read.lt(last).not();
    IntVector bits = read.and(last - 1);
    int row = VectorTransposition.row(plane, size);
    IntVector.fromArray(INTS, rows, row)
        .or(
            bits.blend(bits.or(last), implied)
                .lanewise(LSHL, VectorTransposition.shift(plane, size)))
        .intoArray(rows, row);
    IntVector before = IntVector.fromArray(INTS, state, SIGNIFICANT);
    IntVector n = Vectors.bitLength(read).min(size - 1).max(before);
    n.intoArray(state, SIGNIFICANT);
    IntVector added = bits.lanewise(LSHR, before);
    n.add(!Vectors.HAS_AVX512 && size == 4 ? Vectors.onesOfFour(added) : added.lanewise(BIT_COUNT))
        .add(1)
        .intoArray(state, USED);
    advance(state, plane + 1);
  }
}
