package io.zfp4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.testing.RealData;
import io.zfp4j.testing.Reference;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Our streams and decoded values against those of C zfp. */
class ReferenceTest {
  @TempDir Path directory;

  static LongStream seeds() {
    return LongStream.range(1000, 1000 + 640);
  }

  @Test
  void seededCasesMatchInBothDirections() throws IOException {
    for (long seed : seeds().toArray()) {
      compare(Sample.ordinary(seed), seed % 3 != 0);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "vorticity_128x128x41.f32, 1e-7",
    "vorticity_512x512.f32, 1e-7",
    "echam5_temp_192x96x17.f32, 0.01",
    "density_128x128.f64, 1e-9",
    "mpas_psfc_163842.f64, 0.5",
    "ccm_temp_128x64x18x2.f32, 0.01",
    "pop_temp_fill_320x384.f32, 0.01"
  })
  void realFieldsMatchInBothDirections(String name, double tolerance) throws IOException {
    Field field = Sample.real(name);
    for (Mode mode :
        List.of(
            Mode.fixedRate(8),
            Mode.fixedRate(13.3),
            Mode.fixedPrecision(18),
            Mode.fixedAccuracy(tolerance),
            Mode.reversible())) {
      compare(new Sample(field, mode), true);
    }
  }

  private void compare(Sample sample, boolean header) throws IOException {
    ZfpCodec.Builder builder = ZfpCodec.builder().mode(sample.mode());
    if (!header) {
      builder.headerless(sample.type(), sample.shape());
    }
    byte[][] theirs = runReference(sample, header, directory);
    byte[] ours = builder.build().compress(sample.field());

    assertThat(ours.length % 8).isZero();
    assertThat(ours)
        .as("%s", sample)
        .isEqualTo(Arrays.copyOf(theirs[0], (theirs[0].length + 7) & ~7));
    assertThat(Sample.bytes(builder.build().decompress(theirs[0])))
        .as("%s", sample)
        .isEqualTo(theirs[1]);
  }

  /** Returns C zfp's stream and its decoded values. */
  static byte[][] runReference(Sample sample, boolean header, Path directory) throws IOException {
    Path raw = Files.write(directory.resolve("in.raw"), Sample.bytes(sample.field()));
    Path stream = directory.resolve("out.zfp");
    List<String> arguments = new ArrayList<>(sample.zfpArguments());
    arguments.addAll(
        List.of(header ? "-h" : "-q", "-i", raw.toString(), "-z", stream.toString(), "-o", "-"));
    byte[] decoded = Reference.zfp(arguments).outBytes();
    return new byte[][] {Files.readAllBytes(stream), decoded};
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void numcodecsStreamsDecodeExactly(int number) {
    ByteBuffer npy = RealData.bytes("streams/numcodecs/array.0" + number + ".npy");
    byte[] decoded =
        Sample.bytes(
            ZfpCodec.builder()
                .build()
                .decompress(RealData.bytes("streams/numcodecs/encoded.0" + number + ".dat")));

    assertThat(ByteBuffer.wrap(decoded)).isEqualTo(npy.position(10 + npy.getShort(8)));
  }

  @Test
  void stockZfpOpensFilesWithEveryKindOfTrailer() throws IOException {
    float[] values = new float[40 * 30];
    for (int i = 0; i < values.length; i++) {
      values[i] = i % 97 == 0 ? Float.NaN : (float) Math.sin(i * 0.01);
    }
    ZfpCodec codec =
        ZfpCodec.builder()
            .mode(Mode.fixedAccuracy(1e-3))
            .missingValue(Double.NaN)
            .strictTolerance(true)
            .rounding(Rounding.NEAREST)
            .checksum(true)
            .index(true)
            .dropUnitAxes(true)
            .build();
    Path file =
        Files.write(
            directory.resolve("a.zfp"), codec.compress(Field.of(values, Shape.of(1, 40, 30))));

    FloatBuffer decoded =
        ByteBuffer.wrap(Reference.zfp(List.of("-h", "-z", file.toString(), "-o", "-")).outBytes())
            .order(ByteOrder.LITTLE_ENDIAN)
            .asFloatBuffer();

    assertThat(decoded.remaining()).isEqualTo(values.length);
    for (int i = 0; i < values.length; i++) {
      assertThat(decoded.get(i))
          .isCloseTo(
              Float.isNaN(values[i]) ? 0 : values[i],
              within(Float.isNaN(values[i]) ? 1.001f : 1e-3f));
    }
  }
}
