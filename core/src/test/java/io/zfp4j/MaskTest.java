package io.zfp4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Several missing values, valid ranges, and missing integers. */
class MaskTest {
  private static final Shape SHAPE = Shape.of(13, 18);
  private static final ZfpCodec DECODER = ZfpCodec.builder().build();

  private static Field field(ScalarType type, IntToDoubleFunction value) {
    Field field = Field.allocate(type, SHAPE);
    Object array = field.array(Object.class);
    for (int i = 0; i < SHAPE.size(); i++) {
      double number = value.applyAsDouble(i);
      switch (type) {
        case DOUBLE -> Array.setDouble(array, i, number);
        case FLOAT -> Array.setFloat(array, i, (float) number);
        case INT64 -> Array.setLong(array, i, (long) number);
        case INT32 -> Array.setInt(array, i, (int) number);
        case INT16, UINT16 -> Array.setShort(array, i, (short) (int) number);
        default -> Array.setByte(array, i, (byte) (int) number);
      }
    }
    return field;
  }

  private static double smooth(int i) {
    return Math.max(0, Math.rint(40 + 45 * Math.sin(0.2 * (i % 18) + 0.1 * Math.floorDiv(i, 18))));
  }

  @ParameterizedTest
  @EnumSource(ScalarType.class)
  void maskedValuesComeBackExactlyAndNoOtherJoinsThem(ScalarType type) {
    double half = Math.scalb(1.0, 8 * type.bytes() - 1);
    double fill = type.toString().startsWith("u") ? 2 * half - 1 : -half;
    Field field =
        field(type, i -> i % 11 == 0 ? fill : i % 37 == 0 ? 120 : i % 41 == 0 ? 60 : smooth(i));
    int planes =
        type.isFloatingPoint() ? 10 : type.bytes() < 4 ? 8 * type.bytes() + 3 : 8 * type.bytes();
    for (Rounding rounding : Rounding.values()) {
      ZfpCodec codec =
          ZfpCodec.builder()
              .mode(Mode.fixedPrecision(planes))
              .rounding(rounding)
              .recordNarrowType(true)
              .missingValues(fill, 60)
              .validRange(0, 100)
              .build();
      byte[] stream = codec.compress(field);
      Field decoded = DECODER.decompress(stream);

      assertThat((long) stream.length).isLessThanOrEqualTo(codec.maxCompressedBytes(type, SHAPE));
      for (int i = 0; i < SHAPE.size(); i++) {
        double value = field.getFlat(i);
        if (value == fill || value == 60 || value == 120) {
          assertThat(decoded.getFlat(i)).isEqualTo(value);
        } else {
          assertThat(decoded.getFlat(i))
              .isCloseTo(value, within(8.0))
              .isBetween(0.0, 100.0)
              .isNotEqualTo(60.0);
        }
      }
    }
  }

  @Test
  void anIntegerThatIsTooLargeIsNamedAndNotTheFillValue() {
    ZfpCodec codec =
        ZfpCodec.builder().mode(Mode.fixedRate(8)).missingValue(Integer.MIN_VALUE).build();

    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                codec.compress(
                    Field.of(new int[] {Integer.MIN_VALUE, 1, 2_000_000_000}, Shape.of(3))))
        .withMessageContaining("2000000000");
  }

  @Test
  void settingsThatCannotHoldAreRefused() {
    for (double fill : new double[] {0.5, 256, -1, Double.NaN}) {
      ZfpCodec codec = ZfpCodec.builder().mode(Mode.fixedRate(8)).missingValue(fill).build();
      assertThatIllegalArgumentException()
          .isThrownBy(() -> codec.compress(field(ScalarType.UINT8, i -> 1)))
          .withMessageContaining("uint8");
    }
    assertThatIllegalArgumentException().isThrownBy(() -> ZfpCodec.builder().validRange(2, 1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ZfpCodec.builder().packing(Double.NaN, 1));
  }

  @Test
  void theFixtureOfPackedAndMaskedIntegersStillOpens() throws IOException {
    byte[] file;
    try (InputStream in = MaskTest.class.getResourceAsStream("/trailer-v1/packed-int16.zfp")) {
      file = in.readAllBytes();
    }
    StreamInfo info = Zfp.info(file);

    assertThat(info.missingValues()).containsExactly(-32768, -999);
    assertThat(List.of(info.validMin(), info.validMax(), info.scaleFactor(), info.addOffset()))
        .containsExactly(0.0, 5000.0, 0.01, 280.0);
    assertThat(DECODER.decompress(file).array(short[].class))
        .containsExactly(new short[] {899, -32768, 901, -999, 904, 30000});
  }
}
