package io.zfp4j.internal.kernel.vector;

import static io.zfp4j.internal.kernel.Runs.EVEN;
import static io.zfp4j.internal.kernel.vector.VectorTransform.GROUP;
import static io.zfp4j.internal.kernel.vector.Vectors.BIT_COUNT;
import static io.zfp4j.internal.kernel.vector.Vectors.INTS;
import static io.zfp4j.internal.kernel.vector.Vectors.LEADING_ZEROS;
import static io.zfp4j.internal.kernel.vector.Vectors.LONGS;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.MAX;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.kernel.BlockFrame;
import io.zfp4j.internal.kernel.EmbeddedCoder;
import io.zfp4j.internal.kernel.Masks;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;

/**
 * Steps 6 to 8 for 3D blocks, half a group at once in 64-bit lanes. As in {@link
 * VectorLaneEncoder}, the last coefficient never counts as significant, and all runs are slices of
 * one word.
 *
 * <p>Count each test bit with the coefficient after it. Then 32 coefficients have at most 64 bits
 * of code, which is a <em>piece</em>. Each lane packs its pieces into words, so a block reaches the
 * stream a word at a time. For three planes:
 *
 * <pre>
 * ones at    piece for 0 to 31      piece for 32 to 63
 * 0          1 1 0
 * 2          0 1 01 0
 * 0 and 33   100 1, then 29 zeros   01 0
 * </pre>
 */
final class VectorWideEncoder implements VectorKernel.Encoder {
  private static final int LANES = GROUP / 2;
  private static final int SIZE = 64;
  private static final int HALF = 32;
  private static final int LAST = SIZE - 1;
  private static final int MOST_PIECES = 2 * Long.SIZE + 1;

  // Rows of the state: how many planes a block wants, and the length of its code so far.
  private static final int PLANES = 0;
  private static final int END = LANES;

  // The word that is being packed, which starts with the header, and how many bits it has.
  private static final int WORD = 2 * LANES;
  private static final int USED = 3 * LANES;

  /** A bit for each coefficient that ends a run: 0, 2 and 33 in the example. */
  private static final int ONES = 4 * LANES;

  /** For each half, the coefficients that follow a test bit: 0, 1, 3 and 34 in the example. */
  private static final int TESTED = 5 * LANES;

  private static final int RUNS = 7 * LANES;

  private final VectorTransform transform;
  private final BlockFrame frame;
  private final int[] coefficients;
  private final long[] state = new long[9 * LANES];

  // A row for each plane: its bits, and how many coefficients are significant before it.
  private final long[] planes = new long[Long.SIZE * LANES];
  private final long[] significant = new long[(Long.SIZE + 1) * LANES];

  // A row for each piece. Packing replaces its code by the word that it starts in.
  private final long[] pieces = new long[MOST_PIECES * LANES];
  private final long[] lengths = new long[MOST_PIECES * LANES];

  /** For each lane, a bit for each piece that completes a word. */
  private final long[] completing = new long[3 * LANES];

  private boolean hasLowPlanes;

  VectorWideEncoder(VectorTransform transform) {
    this.transform = transform;
    frame = transform.frame;
    coefficients = transform.coefficients;
  }

  @Override
  public int encode(long[] out, int start, int lanes, int[] ends, int first) {
    VectorTransposition.run(coefficients, 0, SIZE);
    hasLowPlanes = false;
    int position = start;
    for (int from = 0; from < lanes; from += LANES) {
      begin(from);
      int coded = measure(from, 0, HALF);
      if (coded == HALF && planesWanted(HALF) > HALF) {
        transposeLowPlanes();
        coded = measure(from, HALF, Long.SIZE);
      }
      findRuns();
      encodeHalves(0, coded);
      encodeHalves(1, coded);
      endPlanes(coded);
      int count = planesWanted(coded);
      if (count > HALF) {
        transposeLowPlanes();
      }
      for (int plane = coded; plane < count; plane++) {
        loadPlane(from, plane, pieces, coded + plane);
      }
      int marked = pack(2 * coded);
      packVerbatim(coded, count);
      for (int lane = from; lane < Math.min(lanes, from + LANES); lane++) {
        position = frame.pad(out, position, append(out, position, lane - from, marked));
        ends[first + lane] = position;
      }
    }
    return position;
  }

  private void begin(int from) {
    for (int lane = 0; lane < LANES; lane++) {
      int header = frame.header(transform.exponents[from + lane], transform.planes[from + lane]);
      state[PLANES + lane] = transform.planes[from + lane];
      state[WORD + lane] = (long) header >>> BlockFrame.LENGTH_BITS;
      state[USED + lane] = header & BlockFrame.LENGTH_MASK;
      state[END + lane] = header & BlockFrame.LENGTH_MASK;
      state[ONES + lane] = 0;
    }
  }

  private void transposeLowPlanes() {
    if (!hasLowPlanes) {
      VectorTransposition.run(coefficients, transform.lowRows, SIZE);
      hasLowPlanes = true;
    }
  }

  /** Returns the most planes that any lane needs, if each from this one on takes 64 bits. */
  private int planesWanted(int plane) {
    LongVector fitting =
        LongVector.fromArray(LONGS, state, END)
            .neg()
            .add(frame.maxBits + LAST)
            .max(0)
            .lanewise(LSHR, 6);
    return (int)
        fitting
            .add(plane)
            .min(LongVector.fromArray(LONGS, state, PLANES))
            .max(plane)
            .reduceLanes(MAX);
  }

  /** Adds up code lengths, plane by plane; returns the first plane in which no lane has runs. */
  private int measure(int from, int fromPlane, int toPlane) {
    LongVector wanted = LongVector.fromArray(LONGS, state, PLANES).neg();
    LongVector end = LongVector.fromArray(LONGS, state, END);
    LongVector ones = LongVector.fromArray(LONGS, state, ONES);
    LongVector n = LongVector.fromArray(LONGS, significant, fromPlane * LANES);
    int plane = fromPlane;
    for (; plane < toPlane; plane++) {
      VectorMask<Long> active = wanted.lt(-plane).and(end.lt(frame.maxBits));
      if (!n.lt(LAST).and(active).anyTrue()) {
        break;
      }
      loadPlane(from, plane, planes, plane);
      LongVector bits = LongVector.fromArray(LONGS, planes, plane * LANES);
      LongVector added = bits.lanewise(LSHR, n).lanewise(LSHL, n);
      ones = ones.or(added);
      n = LongVector.broadcast(LONGS, SIZE).sub(bits.lanewise(LEADING_ZEROS)).max(n).min(LAST);
      n.intoArray(significant, (plane + 1) * LANES);
      // Each new 1 has a test bit before it. The last coefficient's own bit is implied.
      end = end.add(n.add(added.lanewise(BIT_COUNT)).add(1).sub(bits.lanewise(LSHR, LAST)), active);
    }
    end.intoArray(state, END);
    ones.intoArray(state, ONES);
    return plane;
  }

  private void loadPlane(int from, int plane, long[] into, int intoRow) {
    int row = (plane >>> 5) * transform.lowRows + (~plane & (HALF - 1)) * GROUP;
    IntVector low = IntVector.fromArray(INTS, coefficients, row);
    IntVector high = IntVector.fromArray(INTS, coefficients, row + HALF * GROUP);
    if (from == 0) {
      low.rearrange(Vectors.LOWER_TWICE)
          .blend(high.rearrange(Vectors.LOWER_TWICE), Vectors.ODD_LANES)
          .reinterpretAsLongs()
          .intoArray(into, intoRow * LANES);
    } else {
      low.rearrange(Vectors.UPPER_TWICE)
          .blend(high.rearrange(Vectors.UPPER_TWICE), Vectors.ODD_LANES)
          .reinterpretAsLongs()
          .intoArray(into, intoRow * LANES);
    }
  }

  /** Puts a set test bit before the first coefficient, and before each that follows a 1. */
  private void findRuns() {
    for (int i = 0; i < 2 * LANES; i++) {
      long ones = state[ONES + i % LANES];
      int shift = i / LANES * HALF;
      long tested = (ones << 1 | 1) >>> shift;
      state[TESTED + i] = tested;
      state[RUNS + i] =
          Masks.extract(
              Masks.deposit(ones >>> shift, ~EVEN) | EVEN, Masks.deposit(tested, EVEN) | ~EVEN);
    }
  }

  /** Codes one half of each plane, but for the test bit that ends the plane. */
  private void encodeHalves(int half, int count) {
    int lowest = half * HALF;
    LongVector all = LongVector.broadcast(LONGS, -1);
    LongVector tested = LongVector.fromArray(LONGS, state, TESTED + half * LANES);
    LongVector runs = LongVector.fromArray(LONGS, state, RUNS + half * LANES);
    LongVector before = LongVector.zero(LONGS);
    for (int plane = 0; plane < count; plane++) {
      LongVector after =
          LongVector.fromArray(LONGS, significant, (plane + 1) * LANES)
              .sub(lowest)
              .max(0)
              .min(HALF);
      LongVector passed = after.sub(before);
      LongVector beyond = all.lanewise(LSHL, passed);
      LongVector tests = tested.and(beyond.not()).lanewise(BIT_COUNT);
      LongVector slice = runs.and(beyond.lanewise(LSHL, tests).not());
      int piece = (2 * plane + half) * LANES;
      LongVector.fromArray(LONGS, planes, plane * LANES)
          .lanewise(LSHR, lowest)
          .and(all.lanewise(LSHL, before).not())
          .or(slice.lanewise(LSHL, before))
          .intoArray(pieces, piece);
      after.add(tests).intoArray(lengths, piece);
      tested = tested.lanewise(LSHR, passed);
      runs = runs.lanewise(LSHR, passed).lanewise(LSHR, tests);
      before = after;
    }
  }

  /** Ends each plane: with 0, or for a last coefficient that is 1, with 1 unless zeros imply it. */
  private void endPlanes(int count) {
    for (int plane = 0; plane < count; plane++) {
      int low = 2 * plane * LANES;
      int high = low + LANES;
      LongVector bits = LongVector.fromArray(LONGS, planes, plane * LANES);
      LongVector last = bits.lanewise(LSHR, LAST);
      LongVector set =
          last.and(bits.lanewise(LSHR, LAST - 1))
              .blend(last, LongVector.fromArray(LONGS, significant, plane * LANES).eq(LAST));
      LongVector endsHigh =
          LongVector.fromArray(LONGS, significant, (plane + 1) * LANES).lanewise(LSHR, 5);
      LongVector length = LongVector.fromArray(LONGS, lengths, high);
      LongVector.fromArray(LONGS, pieces, high)
          .or(set.lanewise(LSHL, length))
          .intoArray(pieces, high);
      length.add(endsHigh).add(set).sub(last).intoArray(lengths, high);
      LongVector.fromArray(LONGS, lengths, low)
          .add(endsHigh.lanewise(XOR, 1))
          .intoArray(lengths, low);
    }
  }

  /** Joins each lane's pieces into words; returns how many pieces {@link #completing} covers. */
  private int pack(int count) {
    LongVector word = LongVector.fromArray(LONGS, state, WORD);
    LongVector used = LongVector.fromArray(LONGS, state, USED);
    LongVector completed = LongVector.zero(LONGS);
    for (int piece = 0; piece < count; piece++) {
      LongVector code = LongVector.fromArray(LONGS, pieces, piece * LANES);
      word = word.or(code.lanewise(LSHL, used));
      word.intoArray(pieces, piece * LANES);
      LongVector total = used.add(LongVector.fromArray(LONGS, lengths, piece * LANES));
      word = code.lanewise(LSHR, 1).lanewise(LSHR, used.not()).blend(word, total.lt(Long.SIZE));
      completed = completed.and(~(-1L << piece)).or(total.lanewise(LSHR, 6).lanewise(LSHL, piece));
      completed.intoArray(completing, (piece >>> 6) * LANES);
      used = total.and(Long.SIZE - 1);
    }
    word.intoArray(state, WORD);
    used.intoArray(state, USED);
    // Verbatim pieces all complete a word. With a few of them here, a block at a low rate takes one
    // loop of a fixed length, whose end the processor predicts.
    completed
        .and(~(-1L << count))
        .or(0xFFFFL << count)
        .intoArray(completing, count / Long.SIZE * LANES);
    return Math.min(count + 16, (count | (Long.SIZE - 1)) + 1);
  }

  private void packVerbatim(int fromPlane, int toPlane) {
    LongVector word = LongVector.fromArray(LONGS, state, WORD);
    LongVector used = LongVector.fromArray(LONGS, state, USED);
    for (int piece = 2 * fromPlane; piece < fromPlane + toPlane; piece++) {
      LongVector code = LongVector.fromArray(LONGS, pieces, piece * LANES);
      word.or(code.lanewise(LSHL, used)).intoArray(pieces, piece * LANES);
      word = code.lanewise(LSHR, 1).lanewise(LSHR, used.not());
    }
    word.intoArray(pieces, (fromPlane + toPlane) * LANES);
    LongVector.fromArray(LONGS, state, PLANES)
        .sub(fromPlane)
        .max(0)
        .lanewise(LSHL, 6)
        .add(LongVector.fromArray(LONGS, state, END))
        .min(frame.maxBits)
        .intoArray(state, END);
  }

  private int append(long[] out, int start, int lane, int marked) {
    int end = start + (int) state[END + lane];
    int index = start >>> 6;
    int stop = index + (int) Bits.words(end - start);
    long carry = out[index];
    for (int first = 0; EmbeddedCoder.allPositive(marked - first, 1, 1); first += Long.SIZE) {
      for (long left = completing[first / Long.SIZE * LANES + lane];
          left != 0 && index < stop;
          left &= left - 1) {
        long word = pieces[(first + Long.numberOfTrailingZeros(left)) * LANES + lane];
        out[index++] = carry | word << start;
        carry = word >>> 1 >>> ~start;
      }
    }
    for (int at = marked * LANES + lane; index < stop; at += LANES) {
      out[index++] = carry | pieces[at] << start;
      carry = pieces[at] >>> 1 >>> ~start;
    }
    out[index] = carry;
    Bits.cut(out, end);
    return end;
  }
}
