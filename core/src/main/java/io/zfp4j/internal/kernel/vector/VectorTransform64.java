package io.zfp4j.internal.kernel.vector;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.format.UncodableValueException;
import io.zfp4j.internal.kernel.BlockFloatingPoint;
import io.zfp4j.internal.kernel.Negabinary;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link VectorTransform} for doubles and 64-bit integers, eight to a vector. {@link
 * VectorTransform32} is its twin.
 */
final class VectorTransform64 extends VectorTransform {
  private static final VectorSpecies<Long> WORDS = LongVector.SPECIES_512;
  private static final VectorSpecies<Double> REALS = DoubleVector.SPECIES_512;
  private static final int STEP = 8;
  private static final int BIAS = Double.MAX_EXPONENT;
  private static final int FRACTION_BITS = 52;
  private static final int INTEGER_BITS = Long.SIZE - 2;
  private static final long NEGABINARY = Negabinary.MASK;

  // Four vectors of lines become four rows by a shuffle of each, two blends, and a shuffle back.
  private static final VectorShuffle<Long> SORT_0 = sorting(WORDS, 0, false);
  private static final VectorShuffle<Long> SORT_1 = sorting(WORDS, 1, false);
  private static final VectorShuffle<Long> SORT_2 = sorting(WORDS, 2, false);
  private static final VectorShuffle<Long> SORT_3 = sorting(WORDS, 3, false);
  private static final VectorShuffle<Long> UNSORT_0 = sorting(WORDS, 0, true);
  private static final VectorShuffle<Long> UNSORT_1 = sorting(WORDS, 1, true);
  private static final VectorShuffle<Long> UNSORT_2 = sorting(WORDS, 2, true);
  private static final VectorShuffle<Long> UNSORT_3 = sorting(WORDS, 3, true);
  private static final VectorShuffle<Long> SWAP_1 =
      VectorShuffle.fromOp(WORDS, i -> i ^ (STEP / 4));
  private static final VectorShuffle<Long> SWAP_2 =
      VectorShuffle.fromOp(WORDS, i -> i ^ (STEP / 2));
  private static final VectorShuffle<Long> SWAP_3 =
      VectorShuffle.fromOp(WORDS, i -> i ^ (3 * STEP / 4));
  private static final VectorMask<Long> ODD_QUARTERS = VectorMask.fromLong(WORDS, 0xCC);
  private static final VectorMask<Long> UPPER_HALF = VectorMask.fromLong(WORDS, 0xF0);

  /** The values of the whole batch, a row for each position. */
  private final long[] rows;

  /** The integers of one group. */
  private final long[] group;

  /** What a reversible group comes back as. */
  private final long[] scratch;

  private final long[] wideExponents = new long[GROUP];

  VectorTransform64(BlockFormat format, int lanes) {
    super(format, lanes);
    rows = new long[size * stride];
    group = new long[size * GROUP];
    scratch = new long[format.reversible() ? group.length : 0];
  }

  @Override
  long get(int at) {
    return rows[at];
  }

  @Override
  void set(int at, long bits) {
    rows[at] = bits;
  }

  @Override
  void deal(Object from, int index, int at, int lanes) {
    for (int lane = 0; lane < lanes; lane += STEP) {
      int first = Math.min(lane, lanes - STEP);
      dealVectors(from, index + 4 * first, at + first);
    }
  }

  private void dealVectors(Object from, int index, int at) {
    LongVector a;
    LongVector b;
    LongVector c;
    LongVector d;
    if (from instanceof double[] reals) {
      a = DoubleVector.fromArray(REALS, reals, index).reinterpretAsLongs().rearrange(SORT_0);
      b = DoubleVector.fromArray(REALS, reals, index + STEP).reinterpretAsLongs().rearrange(SORT_1);
      c =
          DoubleVector.fromArray(REALS, reals, index + 2 * STEP)
              .reinterpretAsLongs()
              .rearrange(SORT_2);
      d =
          DoubleVector.fromArray(REALS, reals, index + 3 * STEP)
              .reinterpretAsLongs()
              .rearrange(SORT_3);
    } else {
      a = LongVector.fromArray(WORDS, (long[]) from, index).rearrange(SORT_0);
      b = LongVector.fromArray(WORDS, (long[]) from, index + STEP).rearrange(SORT_1);
      c = LongVector.fromArray(WORDS, (long[]) from, index + 2 * STEP).rearrange(SORT_2);
      d = LongVector.fromArray(WORDS, (long[]) from, index + 3 * STEP).rearrange(SORT_3);
    }
    LongVector ab = a.blend(b, ODD_QUARTERS);
    LongVector ba = b.blend(a, ODD_QUARTERS);
    LongVector cd = c.blend(d, ODD_QUARTERS);
    LongVector dc = d.blend(c, ODD_QUARTERS);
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
    LongVector a = LongVector.fromArray(WORDS, rows, at);
    LongVector b = LongVector.fromArray(WORDS, rows, at + stride).rearrange(SWAP_1);
    LongVector c = LongVector.fromArray(WORDS, rows, at + 2 * stride).rearrange(SWAP_2);
    LongVector d = LongVector.fromArray(WORDS, rows, at + 3 * stride).rearrange(SWAP_3);
    LongVector ab = a.blend(b, ODD_QUARTERS);
    LongVector ba = b.blend(a, ODD_QUARTERS);
    LongVector cd = c.blend(d, ODD_QUARTERS);
    LongVector dc = d.blend(c, ODD_QUARTERS);
    a = ab.blend(cd, UPPER_HALF).rearrange(UNSORT_0);
    b = ba.blend(dc, UPPER_HALF).rearrange(UNSORT_1);
    c = cd.blend(ab, UPPER_HALF).rearrange(UNSORT_2);
    d = dc.blend(ba, UPPER_HALF).rearrange(UNSORT_3);
    if (into instanceof double[] reals) {
      a.reinterpretAsDoubles().intoArray(reals, index);
      b.reinterpretAsDoubles().intoArray(reals, index + STEP);
      c.reinterpretAsDoubles().intoArray(reals, index + 2 * STEP);
      d.reinterpretAsDoubles().intoArray(reals, index + 3 * STEP);
    } else {
      a.intoArray((long[]) into, index);
      b.intoArray((long[]) into, index + STEP);
      c.intoArray((long[]) into, index + 2 * STEP);
      d.intoArray((long[]) into, index + 3 * STEP);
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
      narrowExponents(lane);
    }
  }

  private void copyIntegers(int first, int lane, boolean limited) {
    LongVector faults = LongVector.zero(WORDS);
    for (int i = 0; i < size; i++) {
      LongVector integers = LongVector.fromArray(WORDS, rows, i * stride + first + lane);
      integers.intoArray(group, i * GROUP + lane);
      LongVector raised = integers.add(1L << INTEGER_BITS);
      faults = faults.or(raised).or(raised.sub(1));
    }
    if (limited && faults.lt(0).anyTrue()) {
      throw new UncodableValueException();
    }
  }

  private void findExponents(int first, int lane) {
    LongVector largest = LongVector.zero(WORDS);
    for (int i = 0; i < size; i++) {
      largest =
          largest.max(
              LongVector.fromArray(WORDS, rows, i * stride + first + lane).and(Long.MAX_VALUE));
    }
    LongVector exponent = largest.lanewise(LSHR, FRACTION_BITS).sub(BIAS - 1);
    if (!acceptsNonFinite && exponent.eq(BIAS + 2).anyTrue()) {
      throw new UncodableValueException();
    }
    exponent.blend(BlockFloatingPoint.EMPTY, largest.eq(0)).intoArray(wideExponents, lane);
  }

  /** Two factors, because the one that a tiny block needs is beyond the type. */
  private void scaleUp(int first, int lane) {
    LongVector power =
        LongVector.fromArray(WORDS, wideExponents, lane).max(-BIAS).neg().add(INTEGER_BITS);
    LongVector part = power.min(BIAS);
    DoubleVector factor = part.add(BIAS).lanewise(LSHL, FRACTION_BITS).reinterpretAsDoubles();
    DoubleVector rest =
        power.sub(part).add(BIAS).lanewise(LSHL, FRACTION_BITS).reinterpretAsDoubles();
    for (int i = 0; i < size; i++) {
      DoubleVector values =
          LongVector.fromArray(WORDS, rows, i * stride + first + lane).reinterpretAsDoubles();
      ((LongVector) values.mul(factor).mul(rest).convert(VectorOperators.D2L, 0))
          .intoArray(group, i * GROUP + lane);
    }
  }

  /** The first factor loses nothing, so a tiny result is rounded once. */
  private void scaleDown(int lane, long[] into, int at, int step) {
    LongVector power =
        LongVector.fromArray(WORDS, wideExponents, lane).max(-BIAS).min(BIAS + 1).sub(INTEGER_BITS);
    LongVector part = power.max(1 - BIAS);
    DoubleVector factor =
        power.sub(part).add(BIAS).lanewise(LSHL, FRACTION_BITS).reinterpretAsDoubles();
    DoubleVector rest = part.add(BIAS).lanewise(LSHL, FRACTION_BITS).reinterpretAsDoubles();
    for (int i = 0; i < size; i++) {
      DoubleVector integers =
          (DoubleVector)
              LongVector.fromArray(WORDS, group, i * GROUP + lane).convert(VectorOperators.L2D, 0);
      LongVector bits = integers.mul(factor).mul(rest).reinterpretAsLongs();
      // Only the largest exponents can overflow. One less than infinity is the largest value.
      bits.sub(1, bits.and(Long.MAX_VALUE).eq((2L * BIAS + 1) << FRACTION_BITS))
          .intoArray(into, at + i * step);
    }
  }

  /** A reversible block that does not come back from its integers is coded by its own bits. */
  private void keepBitsOfChanged(int first, int lane) {
    LongVector changed = LongVector.zero(WORDS);
    for (int i = 0; i < size; i++) {
      LongVector bits = LongVector.fromArray(WORDS, rows, i * stride + first + lane);
      changed =
          changed.or(bits.lanewise(XOR, LongVector.fromArray(WORDS, scratch, i * GROUP + lane)));
    }
    LongVector exponent = LongVector.fromArray(WORDS, wideExponents, lane);
    VectorMask<Long> tiny =
        exponent.lt(INTEGER_BITS - BIAS).andNot(exponent.eq(BlockFloatingPoint.EMPTY));
    VectorMask<Long> raw = changed.eq(0).not().or(tiny).or(exponent.eq(BIAS + 2));
    exponent.blend(BlockFloatingPoint.RAW, raw).intoArray(wideExponents, lane);
    flipRaw(lane, rows, first + lane, stride, group, lane, GROUP);
  }

  /** Maps IEEE bits to integers of the same order, or back, in the lanes of raw blocks. */
  private void flipRaw(
      int lane, long[] from, int fromAt, int fromStep, long[] to, int toAt, int toStep) {
    VectorMask<Long> raw =
        LongVector.fromArray(WORDS, wideExponents, lane).eq(BlockFloatingPoint.RAW);
    for (int i = 0; i < size; i++) {
      LongVector bits = LongVector.fromArray(WORDS, from, fromAt + i * fromStep);
      LongVector flipped = bits.lanewise(XOR, bits.lanewise(ASHR, Long.SIZE - 1).lanewise(LSHR, 1));
      LongVector.fromArray(WORDS, to, toAt + i * toStep)
          .blend(flipped, raw)
          .intoArray(to, toAt + i * toStep);
    }
  }

  @Override
  void toValues(int first) {
    for (int lane = 0; lane < GROUP; lane += STEP) {
      if (format.type().isFloatingPoint()) {
        widenExponents(lane);
        scaleDown(lane, rows, first + lane, stride);
      } else {
        for (int i = 0; i < size; i++) {
          LongVector.fromArray(WORDS, group, i * GROUP + lane)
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
      LongVector a = LongVector.fromArray(WORDS, group, at);
      LongVector b = LongVector.fromArray(WORDS, group, at + step);
      LongVector c = LongVector.fromArray(WORDS, group, at + 2 * step);
      LongVector d = LongVector.fromArray(WORDS, group, at + 3 * step);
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
      LongVector a = LongVector.fromArray(WORDS, group, at);
      LongVector c = LongVector.fromArray(WORDS, group, at + 2 * step);
      LongVector d = LongVector.fromArray(WORDS, group, at + 3 * step);
      LongVector b = LongVector.fromArray(WORDS, group, at + step).add(d.lanewise(ASHR, 1));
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
      LongVector b = LongVector.fromArray(WORDS, group, at + step);
      LongVector c = LongVector.fromArray(WORDS, group, at + 2 * step);
      LongVector first = b.sub(LongVector.fromArray(WORDS, group, at));
      LongVector middle = c.sub(b);
      LongVector last = LongVector.fromArray(WORDS, group, at + 3 * step).sub(c);
      first.intoArray(group, at + step);
      middle.sub(first).intoArray(group, at + 2 * step);
      last.sub(middle).sub(middle.sub(first)).intoArray(group, at + 3 * step);
    }
  }

  @Override
  void accumulate(int step) {
    for (int n = 0; n < group.length / 4; n += STEP) {
      int at = lineStart(n, step);
      LongVector first = LongVector.fromArray(WORDS, group, at + step);
      LongVector second = LongVector.fromArray(WORDS, group, at + 2 * step);
      LongVector middle = first.add(second);
      LongVector last = middle.add(second).add(LongVector.fromArray(WORDS, group, at + 3 * step));
      LongVector b = LongVector.fromArray(WORDS, group, at).add(first);
      b.intoArray(group, at + step);
      b.add(middle).intoArray(group, at + 2 * step);
      b.add(middle).add(last).intoArray(group, at + 3 * step);
    }
  }

  private void widenExponents(int lane) {
    IntVector narrow = IntVector.fromArray(IntVector.SPECIES_256, exponents, lane);
    ((LongVector) narrow.convertShape(VectorOperators.I2L, WORDS, 0))
        .intoArray(wideExponents, lane);
  }

  private void narrowExponents(int lane) {
    LongVector wide = LongVector.fromArray(WORDS, wideExponents, lane);
    ((IntVector) wide.convertShape(VectorOperators.L2I, IntVector.SPECIES_256, 0))
        .intoArray(exponents, lane);
  }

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
}
