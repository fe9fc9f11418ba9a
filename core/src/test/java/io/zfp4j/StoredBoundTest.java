package io.zfp4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.zfp4j.bounds.ErrorStatistics;
import io.zfp4j.testing.RealData;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoredBoundTest {
  private static double worstError(Field field, Field decoded) {
    return ErrorStatistics.of(field, decoded).maxError();
  }

  /** A bound on a whole field is that of its worst block, so these fields are one block. */
  @Property(tries = 60_000, seed = "1")
  @Tag("slow")
  void noBlockBreaksItsBound(@ForAll long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    ScalarType type = random.nextBoolean() ? ScalarType.FLOAT : ScalarType.DOUBLE;
    Shape shape =
        Shape.of(
            LongStream.generate(() -> 4)
                .limit(1 + random.nextInt(7) / 3 + random.nextInt(9) / 8)
                .toArray());
    int range = type == ScalarType.FLOAT ? 150 : 1075;
    int exponent = random.nextInt(4) == 0 ? random.nextInt(2 * range) - range : 0;
    Mode mode =
        switch (random.nextInt(4)) {
          case 0 -> Mode.fixedPrecision(1 + random.nextInt(64));
          case 1 ->
              Mode.fixedAccuracy(
                  Math.scalb(1.0, Math.min(1000, exponent + 8 - random.nextInt(40))));
          default -> Mode.fixedRate(0.25 + random.nextDouble() * (random.nextBoolean() ? 12 : 64));
        };
    Field field = Sample.field(random, type, shape, exponent, false);
    ZfpCodec codec =
        ZfpCodec.builder()
            .mode(mode)
            .rounding(random.nextBoolean() ? Rounding.NEAREST : Rounding.TRUNCATE)
            .build();
    byte[] stream = codec.compress(field);

    assertThat(worstError(field, codec.decompress(stream)))
        .isLessThanOrEqualTo(codec.storedErrorBound(ByteBuffer.wrap(stream)));
  }

  @Test
  void theBoundIsAllButReachedIn1D() {
    SplittableRandom random = new SplittableRandom(1);
    Field field = Field.of(random.doubles(400_000, 0.5, 1).toArray(), Shape.of(400_000));
    ZfpCodec codec = ZfpCodec.of(Mode.fixedPrecision(12));
    byte[] stream = codec.compress(field);

    assertThat(
            codec.storedErrorBound(ByteBuffer.wrap(stream))
                / worstError(field, codec.decompress(stream)))
        .isBetween(1.0, 1.5);
  }

  @Test
  void exactAndStrictStreamsSaySo() {
    Field field = Field.of(new float[] {1e8f, 0.01f, 1, 3}, Shape.of(4));
    ZfpCodec strict =
        ZfpCodec.builder().mode(Mode.fixedAccuracy(1e-4)).strictTolerance(true).build();

    assertThat(strict.storedErrorBound(ByteBuffer.wrap(strict.compress(field)))).isEqualTo(1e-4);
    assertThat(
            strict.storedErrorBound(
                ByteBuffer.wrap(ZfpCodec.of(Mode.reversible()).compress(field))))
        .isZero();
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                strict.storedErrorBound(
                    ByteBuffer.wrap(Zfp.compress(new int[4], Shape.of(4), Mode.fixedRate(8)))))
        .withMessageContaining("int32");
  }

  @ParameterizedTest
  @CsvSource({
    "echam5_temp_192x96x17.f32, 17 96 192",
    "vorticity_512x512.f32, 512 512",
    "vorticity_128x128x41.f32, 41 128 128",
    "mpas_psfc_163842.f64, 163842",
    "density_128x128.f64, 128 128",
    "ccm_temp_128x64x18x2.f32, 2 18 64 128"
  })
  void onRealFieldsItIsWithinThirtyTimesTheError(String name, String extents) {
    Shape shape =
        Shape.of(Arrays.stream(extents.split(" ", -1)).mapToLong(Long::parseLong).toArray());
    Field field = Field.allocate(name.endsWith("32") ? ScalarType.FLOAT : ScalarType.DOUBLE, shape);
    field.region().values().read(RealData.bytes("fields/" + name), 0, (int) shape.size());

    for (int rate : new int[] {8, 16}) {
      ZfpCodec codec = ZfpCodec.of(Mode.fixedRate(rate));
      byte[] stream = codec.compress(field);
      double ratio =
          codec.storedErrorBound(ByteBuffer.wrap(stream))
              / worstError(field, codec.decompress(stream));
      assertThat(ratio).as("rate %d", rate).isBetween(1.0, 30.0);
    }
  }
}
