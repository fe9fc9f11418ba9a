package io.zfp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.files.DataFile;
import io.zfp4j.testing.Datasets;
import io.zfp4j.testing.Reference;
import io.zfp4j.zarr.ZarrArray;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The command on packed and masked variables, and on whole datasets. */
class DatasetsTest {
  @TempDir Path directory;

  private Path path(String name) {
    return directory.resolve(name);
  }

  private static double[] doubles(Path file) throws IOException {
    Field field = DataFile.of(file).onWarning(warning -> {}).read();
    return LongStream.range(0, field.shape().size()).mapToDouble(field::getFlat).toArray();
  }

  @Test
  void xarrayOpensAGroupAsItOpensItsSource() throws IOException {
    List<Object> pairs = new ArrayList<>();
    for (String name : List.of("whole4.nc", "whole3.nc", "whole.zarr")) {
      Run run =
          Run.ok(
              "compress {} {} --all --accuracy 0.05 --mode wind=rate:8",
              Datasets.file(name),
              path(name + ".zarr"));
      assertThat(run.err)
          .containsPattern("wind +30x34 float +fixed rate 8.0 +\\d+ +[\\d.]+ +[\\d.]+e-0\\d")
          .containsPattern("packed +30x34 int16 +exact +\\d+ +[\\d.]+ +0\\R")
          .containsPattern("gaps .* 1 of 1 chunks exact");
      assertThat(run.err.lines().filter(line -> line.contains("warning")))
          .as(name)
          .allMatch(line -> line.contains("pairs was not carried over"))
          .hasSize(name.equals("whole4.nc") ? 1 : 0);
      pairs.addAll(List.of(Datasets.file(name), path(name + ".zarr")));
    }

    assertThat(
            Reference.python(
                    "xarray, numpy, warnings",
                    """
                    warnings.simplefilter('ignore')
                    def compare(a, b):
                        assert set(a.variables) - {'pairs'} == set(b.variables) and set(a.coords) == set(b.coords), (a, b)
                        for x, y in [(a, b)] + [(a[name], b[name]) for name in b.variables]:
                            numpy.testing.assert_equal({k: numpy.array(v).tolist() for k, v in x.attrs.items()}, y.attrs)
                        for name in b.variables:
                            x, y = a[name].variable, b[name].variable
                            assert x.dims == y.dims and (x.dtype == y.dtype or x.dtype == object or name == 'packed'), (name, x, y)
                            if name in ('t', 'short', 'rain', 'wind', 'gaps', 'five', 'depth'):
                                numpy.testing.assert_allclose(y.values, x.values, rtol=0, atol=0.05, err_msg=name)
                                assert name != 'rain' or y.values.min() >= 0
                                assert name != 'five' or (x.values != y.values).any()
                            else:
                                numpy.testing.assert_array_equal(y.values, x.values, err_msg=name)
                        print(len(b.variables))
                    for source, copy in zip(sys.argv[1::2], sys.argv[2::2]):
                        compare(xarray.open_zarr(source) if source.endswith('zarr') else xarray.open_dataset(source), xarray.open_zarr(copy, consolidated=True))
                    compare(xarray.open_dataset(sys.argv[1], group='ocean'), xarray.open_zarr(sys.argv[2], group='ocean'))
                    """,
                    pairs.toArray())
                .out()
                .lines())
        .containsExactly("15", "14", "12", "1");
  }

  @Test
  void aGroupIsReplacedOnlyByForceAndBadOptionsLeaveNothing() throws IOException {
    Path source = Datasets.file("committed.h5");
    Run.ok("compress {} {} --all --rate 8", source, path("a.zarr"));

    assertThat(path("a.zarr/t/.zattrs")).content().contains("phony_dim_0", "phony_dim_1");
    assertThat(Run.failure("compress {} {} --all --rate 8", source, path("a.zarr")))
        .contains("--force");
    assertThat(
            Run.ok("compress {} {} --all --mode t=reversible --force", source, path("a.zarr")).err)
        .containsPattern("other .* exact");
    assertThat(Run.failure("compress {} {} --all --rate 8 --mode u=rate:4", source, path("b.zarr")))
        .contains("other, t");
    assertThat(Run.failure("compress {} {} --all --mode t=fast", source, path("b.zarr")))
        .contains("rate:R");
    assertThat(Run.failure("compress {} {} --all --rate 8", source, path("b.zfp")))
        .contains(".zarr");
    assertThat(directory.toFile().list()).containsExactly("a.zarr");
  }

  @Test
  void aGroupInsideAnotherLeavesNoTraceOfItsDraftThere() throws IOException {
    Run.ok("compress {} {} --all --rate 8", Datasets.file("committed.h5"), path("a.zarr"));
    Run.ok("compress {} {} --all --rate 8", Datasets.file("committed.h5"), path("a.zarr/b.zarr"));

    assertThat(path("a.zarr/.zmetadata")).content().contains("t/.zarray").doesNotContain(".new");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nan-and-missing4.nc",
        "two-missing3.nc",
        "range4.nc",
        "integer-range3.nc",
        "unsigned4.nc",
        "huge-fill4.nc",
        "records4.nc",
        "filled.zarr"
      })
  void maskedCellsStayAndHarmNothing(String name) throws IOException {
    Field stored = DataFile.of(Datasets.file(name)).array("t").asStored().read();
    double[] meant = Datasets.meant(name);
    for (String out :
        stored.type().isFloatingPoint() ? List.of("a.zfp", "a.zarr") : List.of("a.zfp")) {
      assertThat(
              Run.ok("compress {} {} --array t --rate 16", Datasets.file(name), path(out))
                  .err
                  .lines())
          .as("only the real outlier is warned of")
          .noneMatch(line -> line.contains("warning") && !line.contains("400.0 occurs"));
      Run.ok("decompress {} {}", path(out), path("a.npy"));
      double[] got = doubles(path("a.npy"));

      for (int i = 0; i < got.length; i++) {
        assertThat(got[i])
            .as("%s, cell %d", out, i)
            .isCloseTo(
                stored.getFlat(i),
                within(Double.isNaN(meant[i]) ? 0 : stored.type().isFloatingPoint() ? 0.02 : 8));
      }
    }
  }

  @Test
  void aStoreKeepsTheFillValueAndTheAttributesOfItsSource() throws IOException {
    Run.ok("compress {} {} --rate 8", Datasets.file("filled.zarr"), path("a.zarr"));
    ZarrArray copy = ZarrArray.open(path("a.zarr"));

    assertThat(copy.fillValue()).isEqualTo(-999);
    assertThat(copy.attributes())
        .isEqualTo(Map.of("units", "K", "_ARRAY_DIMENSIONS", List.of("y", "x")));
  }

  @Test
  void packedValuesAreUnpackedOrTheirScaleIsRecorded() throws IOException {
    Path source = Datasets.file("packed3.nc");
    double[] meant = Datasets.meant("packed3.nc");
    for (String out : List.of("a.zfp", "a.zarr")) {
      for (String mode : List.of("--accuracy 0.001", "--reversible --unpack")) {
        assertThat(Run.ok("compress {} {} " + mode, source, path(out)).err).contains("unpacked");
        Run.ok("decompress {} {}", path(out), path("a.npy"));
        assertThat(doubles(path("a.npy"))).containsExactly(meant, within(0.001));
      }
      assertThat(Run.ok("compress {} {} --reversible", source, path(out)).err)
          .contains("times 0.01 plus 280");
      assertThat(Run.ok("info {}", path(out)).out).contains("int16", "times 0.01 plus 280");
      assertThat(Run.ok("decompress {} {}", path(out), path("a.npy")).err).contains("--unpack");
      assertThat(doubles(path("a.npy"))).startsWith(200);
      Run.ok("decompress {} {} --unpack", path(out), path("a.npy"));
      assertThat(doubles(path("a.npy"))).containsExactly(meant, within(1e-9));
    }
  }

  @Test
  void integersGetBothWarningsAndTheirAdviceWorks() throws IOException {
    ByteBuffer heights = ByteBuffer.allocate(2 * 400);
    IntStream.range(0, 400)
        .forEach(i -> heights.putShort((short) (i == 77 ? -32768 : 900 + i % 20 + i / 20)));
    Files.write(path("n.hgt"), heights.array());
    String line = "compress {} {} --type i16 --shape 20x20 --rate 4";

    assertThat(Run.ok(line, path("n.hgt"), path("a.zfp")).err).contains("--byte-order big");
    assertThat(Run.ok(line + " --byte-order big", path("n.hgt"), path("a.zfp")).err)
        .contains("--missing -32768");
    assertThat(Run.ok(line + " --byte-order big", path("n.hgt"), path("a.zarr")).err)
        .contains("-32768 occurs", "--reversible")
        .doesNotContain("--missing");
    assertThat(
            Run.ok(
                    line + " --byte-order big --missing -32768 --missing 0",
                    path("n.hgt"),
                    path("a.zfp"))
                .err)
        .doesNotContain("warning");
    Run.ok("decompress {} {}", path("a.zfp"), path("a.npy"));
    assertThat(doubles(path("a.npy")))
        .containsExactly(
            IntStream.range(0, 400).mapToDouble(i -> heights.getShort(2 * i)).toArray(),
            within(4.0));
    assertThat(
            Run.ok("compress {} {} --rate 8", Datasets.file("no-cell-filled4.nc"), path("a.zarr"))
                .err)
        .doesNotContain("fill");
    assertThat(Run.ok("compress {} {} --rate 8", Datasets.file("packed4.nc"), path("a.zarr")).err)
        .contains("45 cells", "--reversible");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2", "3"})
  void adviceForAStoreWorksToo(String version) throws IOException {
    float[] values = {12.5f, -9999, 12.7f, -9999, 13, 12.9f, 12.1f, 12, 1e8f, 0.01f, 1, 3};
    Files.write(path("a.f32"), Run.floats(values));
    String line =
        "compress {} {} --type f32 --shape 12 --chunks 4 --accuracy 1e-4 --zarr-format " + version;

    assertThat(Run.ok(line, path("a.f32"), path("a.zarr")).err).contains("--strict", "--missing");
    Run.ok(line + " --strict --missing -9999", path("a.f32"), path("a.zarr"));
    assertThat(ZarrArray.open(path("a.zarr")).read(Box.of(12)).array(float[].class))
        .containsExactly(values, within(1e-4f))
        .contains(-9999);
  }

  @Test
  void aFileOfAnotherFormatIsReplacedOnlyByForce() throws IOException {
    Path precious = Files.copy(Datasets.file("packed4.nc"), path("run.nc"));
    Path source = Datasets.file("range3.nc");
    Run.ok("compress {} {} --rate 8", source, path("z.zfp"));

    assertThat(
            List.of(
                Run.failure("decompress {} {}", path("z.zfp"), precious),
                Run.failure("compress {} {} --rate 8", source, precious),
                Run.failure("-h -z {} -o {}", path("z.zfp"), precious)))
        .allSatisfy(error -> assertThat(error).contains("netCDF", "--force"));
    assertThat(precious).hasSameBinaryContentAs(Datasets.file("packed4.nc"));
    assertThat(Run.ok("compress {} {} --rate 8 --force", source, precious).err)
        .contains("holds a zfp stream, whatever its name suggests");
    assertThat(precious).hasSameBinaryContentAs(path("z.zfp"));
  }

  @Test
  void formatsAreCalledWhatTheyAre() throws IOException {
    Files.write(path("dem.tif"), Arrays.copyOf(new byte[] {'I', 'I', 42, 0, 8}, 300));

    assertThat(
            List.of(
                Run.failure("info {}", path("dem.tif")),
                Run.failure("compress {} - --rate 8", path("dem.tif")),
                Run.failure("decompress {} -", path("dem.tif"))))
        .allSatisfy(error -> assertThat(error).contains("GeoTIFF", "gdal_translate"));
    assertThat(Run.ok("info {}", Datasets.file("user-block.h5")).out).contains("HDF5", "30x34");
  }
}
