package io.zfp4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Values and parameters on which C zfp goes wrong. */
class BadValuesTest {
  private static final Shape FOUR = Shape.of(4);

  @ParameterizedTest
  @ValueSource(floats = {Float.NaN, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY})
  void lossyModesRefuseNonFiniteValuesAndNameTheIndex(float bad) {
    float[] batch = new float[40 * 50];
    batch[1234] = bad;
    batch[1999] = bad;
    for (Mode mode :
        List.of(
            Mode.fixedRate(8),
            Mode.fixedPrecision(16),
            Mode.fixedAccuracy(1e-3),
            Mode.expert(1, 40, 64, -1075))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Zfp.compress(new float[] {1, bad, 3, 4}, FOUR, mode))
          .withMessageContainingAll("index 1 ", "reversible", "missing");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Zfp.compress(batch, Shape.of(40, 50), mode))
          .withMessageContaining("index 1234 [24, 34]");
    }
  }

  @Test
  void reversibleModeKeepsPayloadsAndNegativeZero() {
    Field field =
        Sample.fromRaw(
            ScalarType.FLOAT, FOUR, new long[] {0x7F800001, 0xFFC12345, 0x80000000, 0xFF800000});
    ZfpCodec codec = ZfpCodec.of(Mode.reversible());

    assertThat(Sample.raw(codec.decompress(codec.compress(field)))).isEqualTo(Sample.raw(field));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 400})
  void tinyValuesKeepTheUsualAccuracy(int length) {
    for (float scale : new float[] {1e-31f, 1e-36f, 3 * Float.MIN_VALUE}) {
      float[] values = new float[length];
      IntStream.range(0, length).forEach(i -> values[i] = (i % 4 + 1) * scale);
      assertThat(
              Zfp.decompressFloats(Zfp.compress(values, Shape.of(length), Mode.fixedPrecision(32))))
          .containsExactly(values, within(scale * 1e-6f));
    }
    for (double scale : new double[] {1e-300, 1e-310}) {
      double[] values = IntStream.range(0, length).mapToDouble(i -> (i % 4 + 1) * scale).toArray();
      assertThat(
              Zfp.decompressDoubles(
                  Zfp.compress(values, Shape.of(length), Mode.fixedPrecision(64))))
          .containsExactly(values, within(scale * 1e-15 + 2 * Double.MIN_VALUE));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 400})
  void theLargestValuesStayFinite(int length) {
    float[] floats = new float[length];
    Arrays.fill(floats, Float.MAX_VALUE);
    double[] doubles = new double[length];
    Arrays.fill(doubles, -Double.MAX_VALUE);

    assertThat(Zfp.decompressFloats(Zfp.compress(floats, Shape.of(length), Mode.fixedPrecision(8))))
        .containsOnly(Float.MAX_VALUE);
    assertThat(
            Zfp.decompressDoubles(Zfp.compress(doubles, Shape.of(length), Mode.fixedPrecision(8))))
        .containsOnly(-Double.MAX_VALUE);
  }

  @Test
  void lossyModesRefuseIntegersThatWouldWrap() {
    for (int bad : new int[] {Integer.MAX_VALUE, 1 << 30, -(1 << 30), Integer.MIN_VALUE}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Zfp.compress(new int[] {0, 0, bad, 0}, FOUR, Mode.fixedPrecision(16)))
          .withMessageContainingAll("index 2 is " + bad, "2^30");
      assertThat(
              Zfp.decompressInts(Zfp.compress(new int[] {0, 0, bad, 0}, FOUR, Mode.reversible())))
          .containsExactly(0, 0, bad, 0);
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Zfp.compress(new long[] {-(1L << 62)}, Shape.of(1), Mode.fixedRate(8)))
        .withMessageContaining("2^62");
    assertThat(
            Zfp.decompressInts(
                Zfp.compress(new int[] {(1 << 30) - 1}, Shape.of(1), Mode.fixedPrecision(32))))
        .containsExactly((1 << 30) - 1);
  }

  @Test
  void integersWithAToleranceAreReadButNotWritten() {
    int[] values = {10, 20, 30, 40};
    Mode accuracy = Mode.fixedAccuracy(4);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Zfp.compress(values, FOUR, accuracy))
        .withMessageContaining("tolerance");

    byte[] stream =
        ZfpCodec.builder()
            .mode(Mode.fixedPrecision(64))
            .headerless(ScalarType.INT32, FOUR)
            .build()
            .compress(Field.of(values, FOUR));
    Field decoded =
        ZfpCodec.builder()
            .mode(accuracy)
            .headerless(ScalarType.INT32, FOUR)
            .build()
            .decompress(stream);
    assertThat(decoded.array(int[].class)).containsExactly(values);
  }

  @Test
  void badParametersAreNamed() {
    for (double rate : new double[] {Double.NaN, 0, -1, Double.POSITIVE_INFINITY}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Mode.fixedRate(rate))
          .withMessageContaining("rate");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Mode.fixedAccuracy(-1e-3))
        .withMessageContaining("tolerance");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Mode.fixedPrecision(-1))
        .withMessageContaining("precision");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Mode.expert(9, 8, 64, 0))
        .withMessageContaining("maxBits");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Zfp.compress(new double[4], FOUR, Mode.expert(1, 11, 64, -1074)))
        .withMessageContaining("maxBits 11");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Zfp.compress(new double[4], FOUR, Mode.fixedRate(8193)))
        .withMessageContaining("32768");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Zfp.compress(new int[4], FOUR, Mode.fixedRate(0.1)))
        .withMessageContaining("0 bits");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ZfpCodec.builder().mode(Mode.fixedRate(8)).mode(Mode.reversible()))
        .withMessageContaining("two modes");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ZfpCodec.builder().mode(Mode.fixedRate(8)).strictTolerance(true).build())
        .withMessageContaining("fixed-accuracy");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Shape.of(3, 0))
        .withMessageContaining("axis 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Field.of(new double[5], FOUR))
        .withMessageContainingAll("5", "4");
  }

  @Test
  void extentsBeyondAHeaderWorkOnlyWithoutOne() {
    Shape shape = Shape.of(1, 65537, 1);
    Field field = Sample.field(new Random(1), ScalarType.FLOAT, shape, 0, false);
    ZfpCodec headerless =
        ZfpCodec.builder().mode(Mode.reversible()).headerless(ScalarType.FLOAT, shape).build();

    assertThatIllegalArgumentException()
        .isThrownBy(() -> ZfpCodec.of(Mode.reversible()).compress(field))
        .withMessageContainingAll("axis 1", "65536");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Header.of(ScalarType.FLOAT, Shape.of(1, 1, 1, 4097), Mode.reversible()))
        .withMessageContainingAll("axis 3", "4096");
    assertThat(Sample.raw(headerless.decompress(headerless.compress(field))))
        .isEqualTo(Sample.raw(field));
  }

  @Test
  void effectiveRatesAndHugeSizesAreExact() {
    assertThat(Mode.fixedRate(1.97).effectiveRate(ScalarType.FLOAT, 2)).isEqualTo(2.0);
    assertThat(Mode.fixedRate(1).effectiveRate(ScalarType.FLOAT, 1)).isEqualTo(2.25);
    assertThat(
            ZfpCodec.of(Mode.fixedRate(16))
                .maxCompressedBytes(ScalarType.DOUBLE, Shape.of(4096, 4096, 4096)))
        .isEqualTo((2L << 36) + 16);
  }
}
