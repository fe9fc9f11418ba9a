package io.zfp4j.internal.kernel.vector;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.format.UncodableValueException;
import io.zfp4j.internal.kernel.BlockFloatingPoint;
import io.zfp4j.internal.kernel.Negabinary;
import jdk.incubator.vector.${Real}Vector;
import jdk.incubator.vector.IntVector;
${if64} import jdk.incubator.vector.LongVector; ${end64}
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link VectorTransform} for ${real}s and ${word}s. The build makes a class for each width from
 * one template in {@code src/main/templates}, with the same line numbers.
 */
final class VectorTransform${bits} extends VectorTransform {
  private static final VectorSpecies<${Boxed}> WORDS = Vectors.INTS.withLanes(${word}.class);
  private static final VectorSpecies<${Real}> REALS = Vectors.INTS.withLanes(${real}.class);
  private static final int STEP = WORDS.length();
  private static final boolean CONVERTS = ${bits} == Integer.SIZE || Vectors.HAS_AVX512;
  private static final int BIAS = ${Real}.MAX_EXPONENT;
  private static final int FRACTION_BITS = ${fractionBits};
  private static final int INTEGER_BITS = ${bits} - 2;
  private static final ${word} NEGABINARY = ${negabinary};

  // Lines abcd abcd ... become rows aa.., bb.., cc.. and dd..: SORT puts each letter in a quarter
  // of its vector, two blends collect a letter's quarters from four vectors, and SWAP orders them.
  private static final VectorShuffle<${Boxed}> SORT_0 = sorting(WORDS, 0, false);
  private static final VectorShuffle<${Boxed}> SORT_1 = sorting(WORDS, 1, false);
  private static final VectorShuffle<${Boxed}> SORT_2 = sorting(WORDS, 2, false);
  private static final VectorShuffle<${Boxed}> SORT_3 = sorting(WORDS, 3, false);
  private static final VectorShuffle<${Boxed}> UNSORT_0 = sorting(WORDS, 0, true);
  private static final VectorShuffle<${Boxed}> UNSORT_1 = sorting(WORDS, 1, true);
  private static final VectorShuffle<${Boxed}> UNSORT_2 = sorting(WORDS, 2, true);
  private static final VectorShuffle<${Boxed}> UNSORT_3 = sorting(WORDS, 3, true);
  private static final VectorShuffle<${Boxed}> SWAP_1 =
      VectorShuffle.fromOp(WORDS, i -> i ^ (STEP / 4));
  private static final VectorShuffle<${Boxed}> SWAP_2 =
      VectorShuffle.fromOp(WORDS, i -> i ^ (STEP / 2));
  private static final VectorShuffle<${Boxed}> SWAP_3 =
      VectorShuffle.fromOp(WORDS, i -> i ^ (3 * STEP / 4));
  private static final VectorMask<${Boxed}> ODD_QUARTERS = Vectors.oddQuarters(WORDS);
  private static final VectorMask<${Boxed}> UPPER_HALF = Vectors.upperHalf(WORDS);

  /** The values of the whole batch, a row for each position. */
  private final ${word}[] rows;

  /** The integers of one group. */
  private final ${word}[] group;

  /** A reversible group converted back from its integers, to compare with its values. */
  private final ${word}[] scratch;

  VectorTransform${bits}(BlockFormat format, int lanes) {
    super(format, lanes);
    rows = new ${word}[size * stride];
    group = new ${word}[size * GROUP];
    scratch = new ${word}[format.reversible() ? group.length : 0];
  }

  @Override
  void deal(Object from, int index, int at, int lanes) {
    for (int lane = 0; lane < lanes; lane += STEP) {
      int first = Math.min(lane, lanes - STEP);
      dealVectors(from, index + 4 * first, at + first);
    }
  }

  private void dealVectors(Object from, int index, int at) {
    ${Word}Vector a;
    ${Word}Vector b;
    ${Word}Vector c;
    ${Word}Vector d;
    if (from instanceof ${real}[] reals) {
      a = ${Real}Vector.fromArray(REALS, reals, index).reinterpretAs${Word}s().rearrange(SORT_0);
      b = ${Real}Vector.fromArray(REALS, reals, index + STEP)
          .reinterpretAs${Word}s().rearrange(SORT_1);
      c = ${Real}Vector.fromArray(REALS, reals, index + 2 * STEP)
          .reinterpretAs${Word}s().rearrange(SORT_2);
      d = ${Real}Vector.fromArray(REALS, reals, index + 3 * STEP)
          .reinterpretAs${Word}s().rearrange(SORT_3);
    } else {
      a = ${Word}Vector.fromArray(WORDS, (${word}[]) from, index).rearrange(SORT_0);
      b = ${Word}Vector.fromArray(WORDS, (${word}[]) from, index + STEP).rearrange(SORT_1);
      c = ${Word}Vector.fromArray(WORDS, (${word}[]) from, index + 2 * STEP).rearrange(SORT_2);
      d = ${Word}Vector.fromArray(WORDS, (${word}[]) from, index + 3 * STEP).rearrange(SORT_3);
    }
    ${Word}Vector ab = a.blend(b, ODD_QUARTERS);
    ${Word}Vector ba = b.blend(a, ODD_QUARTERS);
    ${Word}Vector cd = c.blend(d, ODD_QUARTERS);
    ${Word}Vector dc = d.blend(c, ODD_QUARTERS);
    ab.blend(cd, UPPER_HALF).intoArray(rows, at);
    ba.blend(dc, UPPER_HALF).rearrange(SWAP_1).intoArray(rows, at + stride);
    cd.blend(ab, UPPER_HALF).rearrange(SWAP_2).intoArray(rows, at + 2 * stride);
    dc.blend(ba, UPPER_HALF).rearrange(SWAP_3).intoArray(rows, at + 3 * stride);
  }

  @Override
  void collect(Object into, int index, int at, int lanes) {
    for (int lane = 0; lane < lanes; lane += STEP) {
      int first = Math.min(lane, lanes - STEP);
      collectVectors(into, index + 4 * first, at + first);
    }
  }

  private void collectVectors(Object into, int index, int at) {
    ${Word}Vector a = ${Word}Vector.fromArray(WORDS, rows, at);
    ${Word}Vector b = ${Word}Vector.fromArray(WORDS, rows, at + stride).rearrange(SWAP_1);
    ${Word}Vector c = ${Word}Vector.fromArray(WORDS, rows, at + 2 * stride).rearrange(SWAP_2);
    ${Word}Vector d = ${Word}Vector.fromArray(WORDS, rows, at + 3 * stride).rearrange(SWAP_3);
    ${Word}Vector ab = a.blend(b, ODD_QUARTERS);
    ${Word}Vector ba = b.blend(a, ODD_QUARTERS);
    ${Word}Vector cd = c.blend(d, ODD_QUARTERS);
    ${Word}Vector dc = d.blend(c, ODD_QUARTERS);
    a = ab.blend(cd, UPPER_HALF).rearrange(UNSORT_0);
    b = ba.blend(dc, UPPER_HALF).rearrange(UNSORT_1);
    c = cd.blend(ab, UPPER_HALF).rearrange(UNSORT_2);
    d = dc.blend(ba, UPPER_HALF).rearrange(UNSORT_3);
    if (into instanceof ${real}[] reals) {
      a.reinterpretAs${Real}s().intoArray(reals, index);
      b.reinterpretAs${Real}s().intoArray(reals, index + STEP);
      c.reinterpretAs${Real}s().intoArray(reals, index + 2 * STEP);
      d.reinterpretAs${Real}s().intoArray(reals, index + 3 * STEP);
    } else {
      a.intoArray((${word}[]) into, index);
      b.intoArray((${word}[]) into, index + STEP);
      c.intoArray((${word}[]) into, index + 2 * STEP);
      d.intoArray((${word}[]) into, index + 3 * STEP);
    }
  }

  @Override
  void toIntegers(int first, boolean limited) {
    for (int lane = 0; lane < GROUP; lane += STEP) {
      if (!format.type().isFloatingPoint()) {
        copyIntegers(first, lane, limited);
        continue;
      }
      findExponents(first, lane);
      scaleUp(first, lane);
      if (format.reversible()) {
        scaleDown(lane, scratch, lane, GROUP);
        keepBitsOfChanged(first, lane);
      }
      ${if64} narrowExponents(lane); ${end64}
    }
  }

  private void copyIntegers(int first, int lane, boolean limited) {
    ${Word}Vector faults = ${Word}Vector.zero(WORDS);
    for (int i = 0; i < size; i++) {
      ${Word}Vector integers = ${Word}Vector.fromArray(WORDS, rows, i * stride + first + lane);
      integers.intoArray(group, i * GROUP + lane);
      ${Word}Vector raised = integers.add(${one} << INTEGER_BITS);
      faults = faults.or(raised).or(raised.sub(1));
    }
    if (limited && faults.lt(0).anyTrue()) {
      throw new UncodableValueException();
    }
  }

  private void findExponents(int first, int lane) {
    ${Word}Vector largest = ${Word}Vector.zero(WORDS);
    for (int i = 0; i < size; i++) {
      largest =
          largest.max(
              ${Word}Vector.fromArray(WORDS, rows, i * stride + first + lane).and(${Boxed}.MAX_VALUE));
    }
    ${Word}Vector exponent = largest.lanewise(LSHR, FRACTION_BITS).sub(BIAS - 1);
    if (!acceptsNonFinite && exponent.eq(BIAS + 2).anyTrue()) {
      throw new UncodableValueException();
    }
    exponent.blend(BlockFloatingPoint.EMPTY, largest.eq(0)).intoArray(${exponents}, lane);
  }

  /** Multiplies values up to integers, by two factors: a tiny block's one factor would overflow. */
  private void scaleUp(int first, int lane) {
    ${Word}Vector power =
        ${Word}Vector.fromArray(WORDS, ${exponents}, lane).max(-BIAS).neg().add(INTEGER_BITS);
    ${Word}Vector part = power.min(BIAS);
    ${Real}Vector factor = part.add(BIAS).lanewise(LSHL, FRACTION_BITS).reinterpretAs${Real}s();
    ${Real}Vector rest =
        power.sub(part).add(BIAS).lanewise(LSHL, FRACTION_BITS).reinterpretAs${Real}s();
    for (int i = 0; i < size; i++) {
      ${Real}Vector values =
          ${Word}Vector.fromArray(WORDS, rows, i * stride + first + lane).reinterpretAs${Real}s();
      if (CONVERTS) {
        ((${Word}Vector) values.mul(factor).mul(rest).convert(VectorOperators.${toInteger}, 0))
            .intoArray(group, i * GROUP + lane);
      } else {
        values.mul(factor).mul(rest).reinterpretAs${Word}s().intoArray(group, i * GROUP + lane);
      }
    }
    ${if64} if (!CONVERTS) { truncateByShifts(lane); } ${end64}
  }

  /** Undoes {@link #scaleUp}. The first factor is exact, so a tiny result is rounded only once. */
  private void scaleDown(int lane, ${word}[] into, int at, int step) {
    ${Word}Vector power =
        ${Word}Vector.fromArray(WORDS, ${exponents}, lane).max(-BIAS).min(BIAS + 1).sub(INTEGER_BITS);
    ${Word}Vector part = power.max(1 - BIAS);
    ${Real}Vector factor =
        power.sub(part).add(BIAS).lanewise(LSHL, FRACTION_BITS).reinterpretAs${Real}s();
    ${Real}Vector rest = part.add(BIAS).lanewise(LSHL, FRACTION_BITS).reinterpretAs${Real}s();
    ${if64} if (!CONVERTS) { convertByHalves(lane, into, at, step); } ${end64}
    for (int i = 0; i < size; i++) {
      ${Real}Vector integers =
          CONVERTS
              ? (${Real}Vector)
                  ${Word}Vector.fromArray(WORDS, group, i * GROUP + lane).convert(VectorOperators.${toReal}, 0)
              : ${Word}Vector.fromArray(WORDS, into, at + i * step).reinterpretAs${Real}s();
      ${Word}Vector bits = integers.mul(factor).mul(rest).reinterpretAs${Word}s();
      // Only the largest exponents can overflow. One less than infinity is the largest value.
      bits.sub(1, bits.and(${Boxed}.MAX_VALUE).eq(${infinity}))
          .intoArray(into, at + i * step);
    }
  }

  /** Marks blocks that their integers would change as raw, and takes their IEEE bits instead. */
  private void keepBitsOfChanged(int first, int lane) {
    ${Word}Vector changed = ${Word}Vector.zero(WORDS);
    for (int i = 0; i < size; i++) {
      ${Word}Vector bits = ${Word}Vector.fromArray(WORDS, rows, i * stride + first + lane);
      changed =
          changed.or(bits.lanewise(XOR, ${Word}Vector.fromArray(WORDS, scratch, i * GROUP + lane)));
    }
    ${Word}Vector exponent = ${Word}Vector.fromArray(WORDS, ${exponents}, lane);
    VectorMask<${Boxed}> tiny =
        exponent.lt(INTEGER_BITS - BIAS).andNot(exponent.eq(BlockFloatingPoint.EMPTY));
    VectorMask<${Boxed}> raw = changed.eq(0).not().or(tiny).or(exponent.eq(BIAS + 2));
    exponent.blend(BlockFloatingPoint.RAW, raw).intoArray(${exponents}, lane);
    flipRaw(lane, rows, first + lane, stride, group, lane, GROUP);
  }

  /** Maps IEEE bits to integers of the same order, or back, in the lanes of raw blocks. */
  private void flipRaw(
      int lane, ${word}[] from, int fromAt, int fromStep, ${word}[] to, int toAt, int toStep) {
    VectorMask<${Boxed}> raw =
        ${Word}Vector.fromArray(WORDS, ${exponents}, lane).eq(BlockFloatingPoint.RAW);
    for (int i = 0; i < size; i++) {
      ${Word}Vector bits = ${Word}Vector.fromArray(WORDS, from, fromAt + i * fromStep);
      ${Word}Vector flipped = bits.lanewise(XOR, bits.lanewise(ASHR, ${bits} - 1).lanewise(LSHR, 1));
      ${Word}Vector.fromArray(WORDS, to, toAt + i * toStep)
          .blend(flipped, raw)
          .intoArray(to, toAt + i * toStep);
    }
  }

  @Override
  void toValues(int first) {
    for (int lane = 0; lane < GROUP; lane += STEP) {
      if (format.type().isFloatingPoint()) {
        ${if64} widenExponents(lane); ${end64}
        scaleDown(lane, rows, first + lane, stride);
      } else {
        for (int i = 0; i < size; i++) {
          ${Word}Vector.fromArray(WORDS, group, i * GROUP + lane)
              .intoArray(rows, i * stride + first + lane);
        }
      }
      if (format.type().isFloatingPoint() && format.reversible()) {
        flipRaw(lane, group, lane, GROUP, rows, first + lane, stride);
      }
    }
  }

  @Override
  void lift(int step) {
    for (int n = 0; n < group.length / 4; n += STEP) {
      int at = lineStart(n, step);
      ${Word}Vector a = ${Word}Vector.fromArray(WORDS, group, at);
      ${Word}Vector b = ${Word}Vector.fromArray(WORDS, group, at + step);
      ${Word}Vector c = ${Word}Vector.fromArray(WORDS, group, at + 2 * step);
      ${Word}Vector d = ${Word}Vector.fromArray(WORDS, group, at + 3 * step);
      a = a.add(d).lanewise(ASHR, 1);
      d = d.sub(a);
      c = c.add(b).lanewise(ASHR, 1);
      b = b.sub(c);
      a = a.add(c).lanewise(ASHR, 1);
      d = d.add(b).lanewise(ASHR, 1);
      b = b.sub(d);
      d = d.add(b.lanewise(ASHR, 1));
      a.intoArray(group, at);
      b.sub(d.lanewise(ASHR, 1)).intoArray(group, at + step);
      c.sub(a).intoArray(group, at + 2 * step);
      d.intoArray(group, at + 3 * step);
    }
  }

  @Override
  void unlift(int step) {
    for (int n = 0; n < group.length / 4; n += STEP) {
      int at = lineStart(n, step);
      ${Word}Vector a = ${Word}Vector.fromArray(WORDS, group, at);
      ${Word}Vector c = ${Word}Vector.fromArray(WORDS, group, at + 2 * step);
      ${Word}Vector d = ${Word}Vector.fromArray(WORDS, group, at + 3 * step);
      ${Word}Vector b = ${Word}Vector.fromArray(WORDS, group, at + step).add(d.lanewise(ASHR, 1));
      d = d.sub(b.lanewise(ASHR, 1));
      a.sub(c).sub(d.sub(b)).intoArray(group, at);
      a.add(c).add(d.add(b)).intoArray(group, at + step);
      a.add(c).sub(d.add(b)).intoArray(group, at + 2 * step);
      a.sub(c).add(d.sub(b)).intoArray(group, at + 3 * step);
    }
  }

  @Override
  void difference(int step) {
    for (int n = 0; n < group.length / 4; n += STEP) {
      int at = lineStart(n, step);
      ${Word}Vector b = ${Word}Vector.fromArray(WORDS, group, at + step);
      ${Word}Vector c = ${Word}Vector.fromArray(WORDS, group, at + 2 * step);
      ${Word}Vector first = b.sub(${Word}Vector.fromArray(WORDS, group, at));
      ${Word}Vector middle = c.sub(b);
      ${Word}Vector last = ${Word}Vector.fromArray(WORDS, group, at + 3 * step).sub(c);
      first.intoArray(group, at + step);
      middle.sub(first).intoArray(group, at + 2 * step);
      last.sub(middle).sub(middle.sub(first)).intoArray(group, at + 3 * step);
    }
  }

  @Override
  void accumulate(int step) {
    for (int n = 0; n < group.length / 4; n += STEP) {
      int at = lineStart(n, step);
      ${Word}Vector first = ${Word}Vector.fromArray(WORDS, group, at + step);
      ${Word}Vector second = ${Word}Vector.fromArray(WORDS, group, at + 2 * step);
      ${Word}Vector middle = first.add(second);
      ${Word}Vector last = middle.add(second).add(${Word}Vector.fromArray(WORDS, group, at + 3 * step));
      ${Word}Vector b = ${Word}Vector.fromArray(WORDS, group, at).add(first);
      b.intoArray(group, at + step);
      b.add(middle).intoArray(group, at + 2 * step);
      b.add(middle).add(last).intoArray(group, at + 3 * step);
    }
  }

  ${if32}
  @Override
  long get(int at) {
    return (long) rows[at] << Integer.SIZE;
  }

  @Override
  void set(int at, long bits) {
    rows[at] = (int) (bits >> Integer.SIZE);
  }

  @Override
  void toCoefficients() {
    for (int i = 0; i < size; i++) {
      IntVector.fromArray(WORDS, group, order[i] * GROUP)
          .add(NEGABINARY)
          .lanewise(XOR, NEGABINARY)
          .intoArray(coefficients, i * GROUP);
    }
  }

  @Override
  void fromCoefficients() {
    for (int i = 0; i < size; i++) {
      IntVector.fromArray(WORDS, coefficients, i * GROUP)
          .lanewise(XOR, NEGABINARY)
          .sub(NEGABINARY)
          .intoArray(group, order[i] * GROUP);
    }
  }
  ${end32}

  ${if64}
  private static final VectorSpecies<Integer> NARROW =
      VectorSpecies.of(int.class, Vectors.HALF_SHAPE);

  private final long[] wideExponents = new long[GROUP];

  @Override
  long get(int at) {
    return rows[at];
  }

  @Override
  void set(int at, long bits) {
    rows[at] = bits;
  }

  private void widenExponents(int lane) {
    IntVector narrow = IntVector.fromArray(NARROW, exponents, lane);
    ((LongVector) narrow.convertShape(VectorOperators.I2L, WORDS, 0))
        .intoArray(wideExponents, lane);
  }

  private void narrowExponents(int lane) {
    LongVector wide = LongVector.fromArray(WORDS, wideExponents, lane);
    ((IntVector) wide.convertShape(VectorOperators.L2I, NARROW, 0))
        .intoArray(exponents, lane);
  }

  // Turns doubles below 2^62 into longs, as a cast would. The 53 digits are put just below the top
  // bit, and shifted down by what the exponent lacks of 62. A shift of 63 leaves none.
  private void truncateByShifts(int lane) {
    for (int at = lane; at < group.length; at += GROUP) {
      LongVector bits = LongVector.fromArray(WORDS, group, at);
      LongVector lacking = bits.lanewise(LSHR, FRACTION_BITS).not().and(0x7FF).sub(2047 - 1085);
      // Ints have a minimum of their own. The high halves are 0, and stay so.
      LongVector shift = lacking.reinterpretAsInts().min(63).reinterpretAsLongs();
      LongVector magnitude =
          bits.lanewise(VectorOperators.LSHL, 11).or(Long.MIN_VALUE).lanewise(LSHR, 1).lanewise(LSHR, shift);
      magnitude.blend(magnitude.neg(), bits.lt(0)).intoArray(group, at);
    }
  }

  // Turns longs into doubles, as a cast would. Each half becomes the last digits of a double, at
  // 2^84 and 2^52, so only their sum is rounded. Flipping the top bit adds 2^63 to the long.
  private void convertByHalves(int lane, long[] into, int at, int step) {
    for (int i = 0; i < size; i++) {
      LongVector integers = LongVector.fromArray(WORDS, group, i * GROUP + lane);
      integers.lanewise(LSHR, 32).lanewise(XOR, 0x4530000080000000L).reinterpretAsDoubles()
          .sub(0x1p84 + 0x1p63 + 0x1p52)
          .add(integers.and(0xFFFFFFFFL).or(0x4330000000000000L).reinterpretAsDoubles())
          .reinterpretAsLongs()
          .intoArray(into, at + i * step);
    }
  }

  // The high and low halves of each coefficient go to separate rows of ints.
  @Override
  void toCoefficients() {
    for (int i = 0; i < size; i++) {
      int at = order[i] * GROUP;
      IntVector a =
          LongVector.fromArray(WORDS, group, at)
              .add(NEGABINARY)
              .lanewise(XOR, NEGABINARY)
              .reinterpretAsInts();
      IntVector b =
          LongVector.fromArray(WORDS, group, at + STEP)
              .add(NEGABINARY)
              .lanewise(XOR, NEGABINARY)
              .reinterpretAsInts();
      a.rearrange(Vectors.ODDS)
          .blend(b.rearrange(Vectors.ODDS), Vectors.UPPER_HALF)
          .intoArray(coefficients, i * GROUP);
      a.rearrange(Vectors.EVENS)
          .blend(b.rearrange(Vectors.EVENS), Vectors.UPPER_HALF)
          .intoArray(coefficients, (size + i) * GROUP);
    }
  }

  @Override
  void fromCoefficients() {
    for (int i = 0; i < size; i++) {
      int at = order[i] * GROUP;
      IntVector high = IntVector.fromArray(Vectors.INTS, coefficients, i * GROUP);
      IntVector low = IntVector.fromArray(Vectors.INTS, coefficients, (size + i) * GROUP);
      low.rearrange(Vectors.LOWER_TWICE)
          .blend(high.rearrange(Vectors.LOWER_TWICE), Vectors.ODD_LANES)
          .reinterpretAsLongs()
          .lanewise(XOR, NEGABINARY)
          .sub(NEGABINARY)
          .intoArray(group, at);
      low.rearrange(Vectors.UPPER_TWICE)
          .blend(high.rearrange(Vectors.UPPER_TWICE), Vectors.ODD_LANES)
          .reinterpretAsLongs()
          .lanewise(XOR, NEGABINARY)
          .sub(NEGABINARY)
          .intoArray(group, at + STEP);
    }
  }
  ${end64}
}
