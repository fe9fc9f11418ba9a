package io.zfp4j.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.Field;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.testing.Datasets;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Packed, unsigned and masked variables, with netCDF4 and xarray as the judges. */
class ConventionsTest {
  private final List<String> warnings = new ArrayList<>();

  @TempDir Path directory;

  private DataFile file(String name) throws IOException {
    return DataFile.of(Datasets.file(name)).onWarning(warnings::add);
  }

  private static double[] doubles(Field field) {
    return LongStream.range(0, field.shape().size()).mapToDouble(field::getFlat).toArray();
  }

  private static void assertMeant(
      double[] got, double[] meant, OptionalDouble missing, double error) {
    assertThat(got).hasSameSizeAs(meant);
    for (int i = 0; i < got.length; i++) {
      assertThat(Double.isNaN(got[i]) || got[i] == missing.orElse(Double.NaN))
          .as("cell %d is masked", i)
          .isEqualTo(Double.isNaN(meant[i]));
      if (!Double.isNaN(meant[i])) {
        assertThat(got[i]).as("cell %d", i).isCloseTo(meant[i], within(error));
      }
    }
  }

  static Stream<String> files() {
    return Stream.concat(
        Stream.of(
                "packed",
                "unsigned",
                "unsigned-unfilled",
                "nan-and-missing",
                "two-missing",
                "range",
                "integer-range",
                "huge-fill",
                "like-an-axis",
                "long-attributes")
            .flatMap(name -> Stream.of(name + "3.nc", name + "4.nc")),
        Stream.of(
            "records1.nc",
            "records2.nc",
            "records5.nc",
            "records4.nc",
            "records-alone.nc",
            "committed.h5",
            "elsewhere.h5",
            "user-block.h5",
            "crowded.h5",
            "zstd.h5",
            "blosc.h5",
            "default.zarr",
            "filled.zarr",
            "packed.zarr",
            "zipped.zip"));
  }

  @ParameterizedTest
  @MethodSource("files")
  void valuesAreThoseThatTheWriterReads(String name) throws IOException {
    DataFile file = file(name).array("t");
    double[] meant = Datasets.meant(name);

    assertThat(file.arrayNames()).contains("t");
    assertMeant(doubles(file.read()), meant, file.missingValue(), 1e-4);
    assertMeant(file.load(builder -> builder.rate(16)).toArray(), meant, file.missingValue(), 0.02);
  }

  @Test
  void theStoredValuesComeOnRequest() throws IOException {
    assertThat(file("packed4.nc").asStored().read().array(short[].class))
        .startsWith((short) 200)
        .contains((short) -32767);
    assertThat(file("two-missing3.nc").asStored().load(builder -> builder.rate(16)).toArray())
        .contains(-9999, 1e20f)
        .satisfies(
            values ->
                assertThat(Arrays.stream(values).filter(value -> value > 279 && value < 288))
                    .hasSize(30 * 34 - 3 * 45));
    assertThat(file("two-missing3.nc").missingValue()).hasValue(-9999);
    assertThat(file("committed.h5").array("t").missingValue()).isEmpty();
    assertThat(warnings).isEmpty();
  }

  @Test
  void everyCommonCodecOfZarrIsRead() throws IOException {
    List<String> names = file("codecs.zarr").arrayNames();

    assertThat(names).hasSize(18);
    for (String name : names) {
      assertThat(doubles(file("codecs.zarr").array(name).read()))
          .as(name)
          .isEqualTo(Datasets.meant("codecs.zarr"));
    }
    assertThatIOException()
        .isThrownBy(file("delta.zarr")::read)
        .withMessageContainingAll("delta", "numpy.save");
  }

  @ParameterizedTest
  @ValueSource(strings = {"default", "shards", "transposed"})
  void soAreStoresOfZarrPython3(String name) throws IOException {
    DataFile file = DataFile.of(Path.of("src/test/resources/zarr-python-3")).array(name);

    assertThat(doubles(file.read()))
        .isEqualTo(IntStream.range(0, 480).mapToDouble(i -> i < 16 * 24 ? i / 8.0 : -1).toArray());
    assertThat(file.missingValue()).hasValue(-1);
  }

  @Test
  void whatCannotBeReadIsNamed() throws IOException {
    assertThatIllegalArgumentException()
        .isThrownBy(file("committed.h5")::read)
        .withMessageContainingAll("other (", "t (", "array(name)");
    assertThatIOException()
        .isThrownBy(file("elsewhere.h5").array("virtual")::read)
        .withMessageContainingAll("virtual dataset", "numpy.save");
    assertThatIOException()
        .isThrownBy(file("szip.h5")::read)
        .withMessageContainingAll("szip", "numpy.save");

    file("elsewhere.h5").read();
    file("odd-scale.h5").read();
    file("odd-mask3.nc").read();
    assertThat(warnings)
        .satisfiesExactly(
            first -> assertThat(first).contains("external in "),
                second -> assertThat(second).contains("virtual in "),
            third -> assertThat(third).contains("scale_factor cannot be read"),
                fourth -> assertThat(fourth).contains("missing_value, none,"));
  }

  @Test
  void theCommandsWarningsReachAProgramInItsOwnWords() throws IOException {
    ByteBuffer heights = ByteBuffer.allocate(2 * 400);
    IntStream.range(0, 400)
        .forEach(i -> heights.putShort((short) (i == 77 ? -32768 : 900 + i % 20 + i / 20)));
    DataFile file =
        DataFile.of(Files.write(directory.resolve("n.hgt"), heights.array()))
            .raw(ScalarType.INT16, Shape.of(20, 20));
    Logger logger = Logger.getLogger(DataFile.class.getName());
    logger.setFilter(entry -> !warnings.add("logged: " + entry.getMessage()));
    try {
      file.read();
    } finally {
      logger.setFilter(null);
    }
    file.byteOrder(ByteOrder.BIG_ENDIAN).onWarning(warnings::add).load(builder -> builder.rate(4));
    file.load(builder -> builder.rate(4).missingValue(-32768));

    assertThat(warnings)
        .satisfiesExactly(
            first ->
                assertThat(first)
                    .startsWith("logged: ")
                    .endsWith("byteOrder(ByteOrder.BIG_ENDIAN)"),
            second ->
                assertThat(second)
                    .startsWith("-32768 occurs once")
                    .endsWith("missingValue(-32768)"));
  }

  @Test
  void aNetcdf3HeaderThatClaimsTooMuchIsRefused() throws IOException {
    byte[] whole = Files.readAllBytes(Datasets.file("records1.nc"));
    Path path = directory.resolve("a.nc");
    int refused = 0;
    for (int at = 4; at < 148; at += 4) {
      Files.write(path, ByteBuffer.wrap(whole.clone()).putInt(at, Integer.MAX_VALUE).array());
      try {
        assertThat(DataFile.of(path).array("t").onWarning(warnings::add).read().shape())
            .isEqualTo(Shape.of(4, 33));
      } catch (IOException | IllegalArgumentException e) {
        refused++;
      }
    }
    Files.write(path, Arrays.copyOf(whole, whole.length - 8));

    assertThat(refused).isGreaterThan(24);
    assertThatIOException()
        .isThrownBy(DataFile.of(path).array("t")::read)
        .withMessageContaining("truncated");
  }
}
