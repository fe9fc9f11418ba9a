package io.zfp4j.internal.kernel.vector;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.format.UncodableValueException;
import io.zfp4j.internal.kernel.BlockFloatingPoint;
import io.zfp4j.internal.kernel.Negabinary;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link VectorTransform} for floats and 32-bit integers, sixteen to a vector. {@link
 * VectorTransform64} is its twin.
 */
final class VectorTransform32 extends VectorTransform {
  private static final VectorSpecies<Integer> WORDS = IntVector.SPECIES_512;
  private static final VectorSpecies<Float> REALS = FloatVector.SPECIES_512;
  private static final int STEP = 16;
  private static final int BIAS = Float.MAX_EXPONENT;
  private static final int FRACTION_BITS = 23;
  private static final int INTEGER_BITS = Integer.SIZE - 2;
  private static final int NEGABINARY = (int) Negabinary.MASK;

  // Four vectors of lines become four rows by a shuffle of each, two blends, and a shuffle back.
  private static final VectorShuffle<Integer> SORT_0 = sorting(WORDS, 0, false);
  private static final VectorShuffle<Integer> SORT_1 = sorting(WORDS, 1, false);
  private static final VectorShuffle<Integer> SORT_2 = sorting(WORDS, 2, false);
  private static final VectorShuffle<Integer> SORT_3 = sorting(WORDS, 3, false);
  private static final VectorShuffle<Integer> UNSORT_0 = sorting(WORDS, 0, true);
  private static final VectorShuffle<Integer> UNSORT_1 = sorting(WORDS, 1, true);
  private static final VectorShuffle<Integer> UNSORT_2 = sorting(WORDS, 2, true);
  private static final VectorShuffle<Integer> UNSORT_3 = sorting(WORDS, 3, true);
  private static final VectorShuffle<Integer> SWAP_1 =
      VectorShuffle.fromOp(WORDS, i -> i ^ (STEP / 4));
  private static final VectorShuffle<Integer> SWAP_2 =
      VectorShuffle.fromOp(WORDS, i -> i ^ (STEP / 2));
  private static final VectorShuffle<Integer> SWAP_3 =
      VectorShuffle.fromOp(WORDS, i -> i ^ (3 * STEP / 4));
  private static final VectorMask<Integer> ODD_QUARTERS = VectorMask.fromLong(WORDS, 0xF0F0);
  private static final VectorMask<Integer> UPPER_HALF = VectorMask.fromLong(WORDS, 0xFF00);

  /** The values of the whole batch, a row for each position. */
  private final int[] rows;

  /** The integers of one group. */
  private final int[] group;

  /** What a reversible group comes back as. */
  private final int[] scratch;

  VectorTransform32(BlockFormat format, int lanes) {
    super(format, lanes);
    rows = new int[size * stride];
    group = new int[size * GROUP];
    scratch = new int[format.reversible() ? group.length : 0];
  }

  @Override
  long get(int at) {
    return (long) rows[at] << Integer.SIZE;
  }

  @Override
  void set(int at, long bits) {
    rows[at] = (int) (bits >> Integer.SIZE);
  }

  @Override
  void deal(Object from, int index, int at, int lanes) {
    for (int lane = 0; lane < lanes; lane += STEP) {
      int first = Math.min(lane, lanes - STEP);
      dealVectors(from, index + 4 * first, at + first);
    }
  }

  private void dealVectors(Object from, int index, int at) {
    IntVector a;
    IntVector b;
    IntVector c;
    IntVector d;
    if (from instanceof float[] reals) {
      a = FloatVector.fromArray(REALS, reals, index).reinterpretAsInts().rearrange(SORT_0);
      b = FloatVector.fromArray(REALS, reals, index + STEP).reinterpretAsInts().rearrange(SORT_1);
      c =
          FloatVector.fromArray(REALS, reals, index + 2 * STEP)
              .reinterpretAsInts()
              .rearrange(SORT_2);
      d =
          FloatVector.fromArray(REALS, reals, index + 3 * STEP)
              .reinterpretAsInts()
              .rearrange(SORT_3);
    } else {
      a = IntVector.fromArray(WORDS, (int[]) from, index).rearrange(SORT_0);
      b = IntVector.fromArray(WORDS, (int[]) from, index + STEP).rearrange(SORT_1);
      c = IntVector.fromArray(WORDS, (int[]) from, index + 2 * STEP).rearrange(SORT_2);
      d = IntVector.fromArray(WORDS, (int[]) from, index + 3 * STEP).rearrange(SORT_3);
    }
    IntVector ab = a.blend(b, ODD_QUARTERS);
    IntVector ba = b.blend(a, ODD_QUARTERS);
    IntVector cd = c.blend(d, ODD_QUARTERS);
    IntVector dc = d.blend(c, ODD_QUARTERS);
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
    IntVector a = IntVector.fromArray(WORDS, rows, at);
    IntVector b = IntVector.fromArray(WORDS, rows, at + stride).rearrange(SWAP_1);
    IntVector c = IntVector.fromArray(WORDS, rows, at + 2 * stride).rearrange(SWAP_2);
    IntVector d = IntVector.fromArray(WORDS, rows, at + 3 * stride).rearrange(SWAP_3);
    IntVector ab = a.blend(b, ODD_QUARTERS);
    IntVector ba = b.blend(a, ODD_QUARTERS);
    IntVector cd = c.blend(d, ODD_QUARTERS);
    IntVector dc = d.blend(c, ODD_QUARTERS);
    a = ab.blend(cd, UPPER_HALF).rearrange(UNSORT_0);
    b = ba.blend(dc, UPPER_HALF).rearrange(UNSORT_1);
    c = cd.blend(ab, UPPER_HALF).rearrange(UNSORT_2);
    d = dc.blend(ba, UPPER_HALF).rearrange(UNSORT_3);
    if (into instanceof float[] reals) {
      a.reinterpretAsFloats().intoArray(reals, index);
      b.reinterpretAsFloats().intoArray(reals, index + STEP);
      c.reinterpretAsFloats().intoArray(reals, index + 2 * STEP);
      d.reinterpretAsFloats().intoArray(reals, index + 3 * STEP);
    } else {
      a.intoArray((int[]) into, index);
      b.intoArray((int[]) into, index + STEP);
      c.intoArray((int[]) into, index + 2 * STEP);
      d.intoArray((int[]) into, index + 3 * STEP);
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
    }
  }

  private void copyIntegers(int first, int lane, boolean limited) {
    IntVector faults = IntVector.zero(WORDS);
    for (int i = 0; i < size; i++) {
      IntVector integers = IntVector.fromArray(WORDS, rows, i * stride + first + lane);
      integers.intoArray(group, i * GROUP + lane);
      IntVector raised = integers.add(1 << INTEGER_BITS);
      faults = faults.or(raised).or(raised.sub(1));
    }
    if (limited && faults.lt(0).anyTrue()) {
      throw new UncodableValueException();
    }
  }

  private void findExponents(int first, int lane) {
    IntVector largest = IntVector.zero(WORDS);
    for (int i = 0; i < size; i++) {
      largest =
          largest.max(
              IntVector.fromArray(WORDS, rows, i * stride + first + lane).and(Integer.MAX_VALUE));
    }
    IntVector exponent = largest.lanewise(LSHR, FRACTION_BITS).sub(BIAS - 1);
    if (!acceptsNonFinite && exponent.eq(BIAS + 2).anyTrue()) {
      throw new UncodableValueException();
    }
    exponent.blend(BlockFloatingPoint.EMPTY, largest.eq(0)).intoArray(exponents, lane);
  }

  /** Two factors, because the one that a tiny block needs is beyond the type. */
  private void scaleUp(int first, int lane) {
    IntVector power =
        IntVector.fromArray(WORDS, exponents, lane).max(-BIAS).neg().add(INTEGER_BITS);
    IntVector part = power.min(BIAS);
    FloatVector factor = part.add(BIAS).lanewise(LSHL, FRACTION_BITS).reinterpretAsFloats();
    FloatVector rest =
        power.sub(part).add(BIAS).lanewise(LSHL, FRACTION_BITS).reinterpretAsFloats();
    for (int i = 0; i < size; i++) {
      FloatVector values =
          IntVector.fromArray(WORDS, rows, i * stride + first + lane).reinterpretAsFloats();
      ((IntVector) values.mul(factor).mul(rest).convert(VectorOperators.F2I, 0))
          .intoArray(group, i * GROUP + lane);
    }
  }

  /** The first factor loses nothing, so a tiny result is rounded once. */
  private void scaleDown(int lane, int[] into, int at, int step) {
    IntVector power =
        IntVector.fromArray(WORDS, exponents, lane).max(-BIAS).min(BIAS + 1).sub(INTEGER_BITS);
    IntVector part = power.max(1 - BIAS);
    FloatVector factor =
        power.sub(part).add(BIAS).lanewise(LSHL, FRACTION_BITS).reinterpretAsFloats();
    FloatVector rest = part.add(BIAS).lanewise(LSHL, FRACTION_BITS).reinterpretAsFloats();
    for (int i = 0; i < size; i++) {
      FloatVector integers =
          (FloatVector)
              IntVector.fromArray(WORDS, group, i * GROUP + lane).convert(VectorOperators.I2F, 0);
      IntVector bits = integers.mul(factor).mul(rest).reinterpretAsInts();
      // Only the largest exponents can overflow. One less than infinity is the largest value.
      bits.sub(1, bits.and(Integer.MAX_VALUE).eq((2 * BIAS + 1) << FRACTION_BITS))
          .intoArray(into, at + i * step);
    }
  }

  /** A reversible block that does not come back from its integers is coded by its own bits. */
  private void keepBitsOfChanged(int first, int lane) {
    IntVector changed = IntVector.zero(WORDS);
    for (int i = 0; i < size; i++) {
      IntVector bits = IntVector.fromArray(WORDS, rows, i * stride + first + lane);
      changed =
          changed.or(bits.lanewise(XOR, IntVector.fromArray(WORDS, scratch, i * GROUP + lane)));
    }
    IntVector exponent = IntVector.fromArray(WORDS, exponents, lane);
    VectorMask<Integer> tiny =
        exponent.lt(INTEGER_BITS - BIAS).andNot(exponent.eq(BlockFloatingPoint.EMPTY));
    VectorMask<Integer> raw = changed.eq(0).not().or(tiny).or(exponent.eq(BIAS + 2));
    exponent.blend(BlockFloatingPoint.RAW, raw).intoArray(exponents, lane);
    flipRaw(lane, rows, first + lane, stride, group, lane, GROUP);
  }

  /** Maps IEEE bits to integers of the same order, or back, in the lanes of raw blocks. */
  private void flipRaw(
      int lane, int[] from, int fromAt, int fromStep, int[] to, int toAt, int toStep) {
    VectorMask<Integer> raw =
        IntVector.fromArray(WORDS, exponents, lane).eq(BlockFloatingPoint.RAW);
    for (int i = 0; i < size; i++) {
      IntVector bits = IntVector.fromArray(WORDS, from, fromAt + i * fromStep);
      IntVector flipped =
          bits.lanewise(XOR, bits.lanewise(ASHR, Integer.SIZE - 1).lanewise(LSHR, 1));
      IntVector.fromArray(WORDS, to, toAt + i * toStep)
          .blend(flipped, raw)
          .intoArray(to, toAt + i * toStep);
    }
  }

  @Override
  void toValues(int first) {
    for (int lane = 0; lane < GROUP; lane += STEP) {
      if (format.type().isFloatingPoint()) {
        scaleDown(lane, rows, first + lane, stride);
      } else {
        for (int i = 0; i < size; i++) {
          IntVector.fromArray(WORDS, group, i * GROUP + lane)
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
      IntVector a = IntVector.fromArray(WORDS, group, at);
      IntVector b = IntVector.fromArray(WORDS, group, at + step);
      IntVector c = IntVector.fromArray(WORDS, group, at + 2 * step);
      IntVector d = IntVector.fromArray(WORDS, group, at + 3 * step);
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
      IntVector a = IntVector.fromArray(WORDS, group, at);
      IntVector c = IntVector.fromArray(WORDS, group, at + 2 * step);
      IntVector d = IntVector.fromArray(WORDS, group, at + 3 * step);
      IntVector b = IntVector.fromArray(WORDS, group, at + step).add(d.lanewise(ASHR, 1));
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
      IntVector b = IntVector.fromArray(WORDS, group, at + step);
      IntVector c = IntVector.fromArray(WORDS, group, at + 2 * step);
      IntVector first = b.sub(IntVector.fromArray(WORDS, group, at));
      IntVector middle = c.sub(b);
      IntVector last = IntVector.fromArray(WORDS, group, at + 3 * step).sub(c);
      first.intoArray(group, at + step);
      middle.sub(first).intoArray(group, at + 2 * step);
      last.sub(middle).sub(middle.sub(first)).intoArray(group, at + 3 * step);
    }
  }

  @Override
  void accumulate(int step) {
    for (int n = 0; n < group.length / 4; n += STEP) {
      int at = lineStart(n, step);
      IntVector first = IntVector.fromArray(WORDS, group, at + step);
      IntVector second = IntVector.fromArray(WORDS, group, at + 2 * step);
      IntVector middle = first.add(second);
      IntVector last = middle.add(second).add(IntVector.fromArray(WORDS, group, at + 3 * step));
      IntVector b = IntVector.fromArray(WORDS, group, at).add(first);
      b.intoArray(group, at + step);
      b.add(middle).intoArray(group, at + 2 * step);
      b.add(middle).add(last).intoArray(group, at + 3 * step);
    }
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
}
