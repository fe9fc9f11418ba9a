package io.zfp4j.internal.kernel.rows;

import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.format.UncodableValueException;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.internal.kernel.BlockFloatingPoint;
import java.util.Arrays;

/** {@link FloatingRows} for ${real}s. Their integers are transformed in lanes of ${bits} bits. */
final class FloatingRows${bits} implements FloatingRows {
  private static final int BELOW = Long.SIZE - ${bits};

  private final BlockFormat format;
  private final BlockFloatingPoint conversion;
  private final ${real}[][] values;
  private final ${word}[][] integers;
  ${if32}private final long[][] coefficients;${end32}
  private final int[] exponents;
  private final RowPass${bits}[] forward;
  private final RowPass${bits}[] inverse;
  private final ${real}[] largest;
  private final ${real}[] scales;

  // What the reversible mode checks with: the inverse factors, and what the integers have lost.
  private final ${real}[] inverseScales;
  private final ${real}[] losses;

  private final long[] block;

  /** The lanes whose exponents are extreme. The loops give them zeros, which are then replaced. */
  private final int[] extremeLanes;

  FloatingRows${bits}(BlockFormat format, long[][] coefficients, int[] exponents) {
    this.format = format;
    this.exponents = exponents;
    int lanes = exponents.length;
    conversion = new BlockFloatingPoint(format);
    values = new ${real}[format.size()][lanes];
    ${if32}
    integers = new int[format.size()][lanes];
    this.coefficients = coefficients;
    ${end32}
    ${if64}integers = coefficients;${end64}
    forward = RowTransform${bits}.forward(format, integers);
    inverse = RowTransform${bits}.inverse(format, integers);
    largest = new ${real}[lanes];
    scales = new ${real}[lanes];
    inverseScales = new ${real}[format.reversible() ? lanes : 0];
    losses = new ${real}[inverseScales.length];
    block = new long[format.size()];
    extremeLanes = new int[lanes];
  }

  private static long bitsOf(${real} value) {
    return ${widen}${Real}.${real}ToRaw${Word}Bits(value) << BELOW;
  }

  private static ${real} valueOf(long bits) {
    return ${Real}.${word}BitsTo${Real}(${toWord}(bits >> BELOW));
  }

  @Override
  public void gather(Values from, int index, int row, int fromLane, int toLane) {
    from.gather(index, values, row, fromLane, toLane);
  }

  @Override
  public void scatter(Values into, int index, int row, int fromLane, int toLane) {
    into.scatter(index, values, row, fromLane, toLane);
  }

  @Override
  public void put(int lane, long[] bits) {
    for (int i = 0; i < bits.length; i++) {
      values[i][lane] = valueOf(bits[i]);
    }
  }

  @Override
  public void take(int lane, long[] bits) {
    for (int i = 0; i < bits.length; i++) {
      bits[i] = bitsOf(values[i][lane]);
    }
  }

  @Override
  public long largest(int lane) {
    return bitsOf(largest[lane]) & Long.MAX_VALUE;
  }

  @Override
  public void toCoefficients(int lanes) {
    Arrays.fill(largest, 0, lanes, 0);
    for (int i = 0; i < values.length; i += 2) {
      raise(largest, values[i], values[i + 1], lanes);
    }
    int extreme = 0;
    for (int lane = 0; lane < lanes; lane++) {
      int exponent = conversion.exponent(largest(lane));
      exponents[lane] = exponent;
      scales[lane] = ${toPrecision}conversion.forwardScale(exponent);
      if (conversion.isExtreme(exponent)) {
        scales[lane] = 0;
        extremeLanes[extreme++] = lane;
      }
    }
    for (int i = 0; i < values.length; i += 2) {
      multiply(values[i], values[i + 1], scales, integers[i], integers[i + 1], lanes);
    }
    if (format.reversible()) {
      keepBitsOfLossyLanes(lanes);
    }
    for (int i = 0; i < extreme; i++) {
      convertExtreme(extremeLanes[i]);
    }
    RowPass${bits}.run(forward, lanes);
    ${if32}
    for (int i = 0; i < integers.length; i += 2) {
      widen(integers[i], integers[i + 1], coefficients[i], coefficients[i + 1], lanes);
    }
    ${end32}
  }

  private void convertExtreme(int lane) {
    if (!conversion.isFinite(exponents[lane]) && !format.acceptsNonFinite()) {
      throw new UncodableValueException();
    }
    if (largest[lane] == 0 && !format.reversible()) {
      exponents[lane] = BlockFloatingPoint.EMPTY;
      return;
    }
    take(lane, block);
    if (format.reversible()) {
      exponents[lane] = conversion.reversibleExponent(block);
    }
    if (exponents[lane] != BlockFloatingPoint.EMPTY) {
      conversion.toIntegers(block, exponents[lane]);
      for (int i = 0; i < block.length; i++) {
        integers[i][lane] = ${toWord}(block[i] >> BELOW);
      }
    }
  }

  /** Where a value would not come back from its integer, the block's own bits are coded. */
  private void keepBitsOfLossyLanes(int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      inverseScales[lane] = 1 / scales[lane];
    }
    Arrays.fill(losses, 0, lanes, -0f);
    for (int i = 0; i < values.length; i++) {
      subtractLosses(values[i], integers[i], inverseScales, losses, lanes);
    }
    for (int lane = 0; lane < lanes; lane++) {
      if (bitsOf(losses[lane]) != Long.MIN_VALUE && scales[lane] != 0) {
        exponents[lane] = BlockFloatingPoint.RAW;
        for (int i = 0; i < values.length; i++) {
          integers[i][lane] = ${toWord}(conversion.flipNegative(bitsOf(values[i][lane])) >> BELOW);
        }
      }
    }
  }

  @Override
  public void toValues(int lanes) {
    ${if32}
    for (int i = 0; i < integers.length; i += 2) {
      narrow(coefficients[i], coefficients[i + 1], integers[i], integers[i + 1], lanes);
    }
    ${end32}
    RowPass${bits}.run(inverse, lanes);
    int extreme = 0;
    for (int lane = 0; lane < lanes; lane++) {
      int exponent = exponents[lane];
      scales[lane] = ${toPrecision}conversion.inverseScale(exponent);
      if (conversion.isExtreme(exponent)) {
        scales[lane] = 0;
        extremeLanes[extreme] = lane;
        extreme += exponent == BlockFloatingPoint.EMPTY ? 0 : 1;
      }
    }
    for (int i = 0; i < values.length && extreme < lanes; i += 2) {
      multiply(integers[i], integers[i + 1], scales, values[i], values[i + 1], lanes);
    }
    for (int i = 0; i < values.length && extreme > 0; i++) {
      restoreExtremes(integers[i], values[i], extreme);
    }
  }

  private void restoreExtremes(${word}[] from, ${real}[] into, int count) {
    for (int i = 0; i < count; i++) {
      int lane = extremeLanes[i];
      long integer = ${widen}from[lane] << BELOW;
      into[lane] =
          valueOf(
              exponents[lane] == BlockFloatingPoint.RAW
                  ? conversion.flipNegative(integer)
                  : conversion.toValue(integer, exponents[lane]));
    }
  }

  @Override
  public void subtract(long[] decoded, int row, double[] errors, int lanes) {
    ${real}[] wanted = values[row];
    for (int i = 0; i < lanes; i++) {
      errors[i] = (${real}) ${toWord}(decoded[i] >> BELOW) - ${toDouble}wanted[i] * scales[i];
    }
  }

  private static void raise(${real}[] largest, ${real}[] a, ${real}[] b, int lanes) {
    for (int i = 0; i < lanes; i++) {
      largest[i] = Math.max(largest[i], Math.max(Math.abs(a[i]), Math.abs(b[i])));
    }
  }

  private static void multiply(
      ${real}[] a, ${real}[] b, ${real}[] scales, ${word}[] intoA, ${word}[] intoB, int lanes) {
    for (int i = 0; i < lanes; i++) {
      intoA[i] = (${word}) (a[i] * scales[i]);
      intoB[i] = (${word}) (b[i] * scales[i]);
    }
  }

  private static void multiply(
      ${word}[] a, ${word}[] b, ${real}[] scales, ${real}[] intoA, ${real}[] intoB, int lanes) {
    for (int i = 0; i < lanes; i++) {
      ${real} scale = scales[i];
      intoA[i] = (${real}) a[i] * scale;
      intoB[i] = (${real}) b[i] * scale;
    }
  }

  /** A loss stays -0 only while each difference is +0, which a value of -0 does not give. */
  private static void subtractLosses(
      ${real}[] values, ${word}[] integers, ${real}[] scales, ${real}[] losses, int lanes) {
    for (int i = 0; i < lanes; i++) {
      losses[i] -= values[i] - (${real}) integers[i] * scales[i];
    }
  }
  ${if32}
  private static void widen(int[] a, int[] b, long[] intoA, long[] intoB, int lanes) {
    for (int i = 0; i < lanes; i++) {
      intoA[i] = (long) a[i] << BELOW;
      intoB[i] = (long) b[i] << BELOW;
    }
  }

  private static void narrow(long[] a, long[] b, int[] intoA, int[] intoB, int lanes) {
    for (int i = 0; i < lanes; i++) {
      intoA[i] = (int) (a[i] >>> BELOW);
      intoB[i] = (int) (b[i] >>> BELOW);
    }
  }
  ${end32}
}
