package io.zfp4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.bounds.ErrorBounds;
import io.zfp4j.bounds.ErrorStatistics;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Missing values, strict tolerance and rounding to nearest. */
class RefinementsTest {
  private static final float FILL = 9.96921e36f;

  @Test
  void theOceanFieldKeepsItsLandAndItsTolerance() {
    Field field = Sample.real("pop_temp_fill_320x384.f32");
    float[] original = field.array(float[].class);
    byte[] stream =
        ZfpCodec.builder()
            .mode(Mode.fixedAccuracy(0.01))
            .missingValue(9.96921e36)
            .build()
            .compress(field);
    float[] decoded = Zfp.decompressFloats(stream);

    assertThat(stream.length).isLessThanOrEqualTo(110_000);
    assertThat(
            IntStream.range(0, original.length)
                .filter(i -> original[i] == FILL && decoded[i] == FILL)
                .count())
        .isEqualTo(36_526);
    assertThat(decoded).containsExactly(original, within(0.01f));
  }

  @Property(tries = 300, seed = "6")
  void holesComeBackExactlyAndLeaveTheirNeighboursWithinTheBound(@ForAll long seed) {
    Random random = new Random(seed);
    Sample sample = Sample.ordinary(seed & ~2L).withoutSpecialValues(random);
    ScalarType type = sample.type();
    long[] raw = Sample.raw(sample.field());
    double largest =
        LongStream.range(0, raw.length)
            .mapToDouble(i -> Math.abs(sample.field().getFlat(i)))
            .max()
            .orElseThrow();
    long[] patterns =
        type == ScalarType.FLOAT
            ? new long[] {
              Float.floatToIntBits(FILL), 0x7F800000, 0xFF800001, 0x7FC00000 | random.nextInt(99)
            }
            : new long[] {
              Double.doubleToLongBits(FILL),
              0x7FFL << 52,
              0xFFFL << 52 | 1,
              0x7FF8L << 48 | random.nextInt(99)
            };
    boolean[] holes = new boolean[raw.length];
    double share = random.nextDouble();
    int kinds = 1 + random.nextInt(4);
    for (int i = 0; i < raw.length; i++) {
      holes[i] = random.nextDouble() < share * 3 * i / raw.length - 0.5;
      raw[i] = holes[i] ? patterns[random.nextInt(kinds)] : raw[i];
    }
    Field field = Sample.fromRaw(type, sample.shape(), raw);
    ZfpCodec codec =
        ZfpCodec.builder()
            .mode(sample.mode())
            .missingValue(FILL)
            .rounding(random.nextBoolean() ? Rounding.NEAREST : Rounding.TRUNCATE)
            .build();
    byte[] stream = codec.compress(field);
    Field decoded = codec.decompress(stream);
    long[] decodedRaw = Sample.raw(decoded);
    double bound = ErrorBounds.absolute(type, sample.shape().rank(), sample.mode(), largest);

    assertThat((long) stream.length)
        .isLessThanOrEqualTo(codec.maxCompressedBytes(type, sample.shape()));
    assertThat(
            IntStream.range(0, raw.length)
                .filter(
                    i ->
                        holes[i]
                            ? decodedRaw[i] != raw[i]
                            : Math.abs(decoded.getFlat(i) - field.getFlat(i)) > bound))
        .isEmpty();
  }

  @Test
  void blocksWithoutHolesCostNothing() {
    Field field = Sample.field(new Random(1), ScalarType.DOUBLE, Shape.of(40, 40, 40), 0, false);
    Mode mode = Mode.fixedAccuracy(1e-6);

    assertThat(
            ZfpCodec.builder().mode(mode).missingValue(Double.NaN).build().compress(field).length
                - ZfpCodec.of(mode).compress(field).length)
        .isBetween(1, 64);
  }

  @Test
  void strictModeKeepsTheToleranceThatPlainModeMisses() {
    float[] values = {1e8f, 0.01f, 1, 3};
    Mode mode = Mode.fixedAccuracy(1e-4);

    assertThat(Math.abs(Zfp.decompressFloats(Zfp.compress(values, Shape.of(4), mode))[1] - 0.01))
        .isGreaterThan(99e-4);
    byte[] strict =
        ZfpCodec.builder()
            .mode(mode)
            .strictTolerance(true)
            .build()
            .compress(Field.of(values, Shape.of(4)));
    assertThat(Zfp.decompressFloats(strict)).containsExactly(values);
    assertThat(Zfp.info(strict).mode()).isEqualTo(mode);
  }

  @Property(tries = 500, seed = "7")
  void strictModeNeverMisses(@ForAll long seed) {
    Random random = new Random(seed);
    Field field = Sample.anywhere(seed & ~2L).field();
    field =
        Sample.field(
            random,
            field.type(),
            field.shape(),
            field.type() == ScalarType.FLOAT
                ? random.nextInt(280) - 150
                : random.nextInt(2100) - 1075,
            false);
    double tolerance =
        random.nextInt(20) == 0 ? 0 : Math.scalb(Math.abs(field.getFlat(0)), -random.nextInt(70));
    ZfpCodec codec =
        ZfpCodec.builder()
            .mode(Mode.fixedAccuracy(tolerance))
            .strictTolerance(true)
            .rounding(random.nextBoolean() ? Rounding.NEAREST : Rounding.TRUNCATE)
            .build();
    byte[] stream = codec.compress(field);

    assertThat(ErrorStatistics.of(field, codec.decompress(stream)).maxError())
        .isLessThanOrEqualTo(tolerance);
    assertThat((long) stream.length)
        .isLessThanOrEqualTo(codec.maxCompressedBytes(field.type(), field.shape()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void roundingLowersTheErrorOfOneCompression(int rank) {
    Shape shape = Shape.of(LongStream.generate(() -> 1 << (12 / rank)).limit(rank).toArray());
    Field field = Field.of(new Random(1).doubles(shape.size()).toArray(), shape);
    for (Mode mode :
        List.of(Mode.fixedRate(16), Mode.fixedPrecision(21), Mode.fixedAccuracy(1e-5))) {
      ErrorStatistics[] errors =
          Arrays.stream(Rounding.values())
              .map(rounding -> ZfpCodec.builder().mode(mode).rounding(rounding).build())
              .map(codec -> ErrorStatistics.of(field, codec.decompress(codec.compress(field))))
              .toArray(ErrorStatistics[]::new);

      assertThat(errors[1].rmsError()).as("%s", mode).isLessThan(0.92 * errors[0].rmsError());
      assertThat(errors[1].maxError())
          .isLessThanOrEqualTo(ErrorBounds.absolute(ScalarType.DOUBLE, rank, mode, 1));
    }
  }
}
