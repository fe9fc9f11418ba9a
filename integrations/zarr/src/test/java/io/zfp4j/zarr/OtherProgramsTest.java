package io.zfp4j.zarr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.Zfp;
import io.zfp4j.ZfpCodec;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.testing.RealData;
import io.zfp4j.testing.Reference;
import io.zfp4j.zarr.internal.FolderStore;
import io.zfp4j.zarr.internal.Json;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stores that other programs wrote, and ours as they read them. */
class OtherProgramsTest {
  private static final String PYTHON = "zarr, numcodecs.zfpy, numpy";

  @TempDir Path directory;

  private double[] saved(String name) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(directory.resolve(name)));
    double[] values = new double[bytes.remaining() / Double.BYTES];
    bytes.asDoubleBuffer().get(values);
    return values;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "f8; mode=2, rate=10; .",
        "f4; mode=3, precision=14; /",
        "f8; mode=4, tolerance=0.01; /",
        "i4; mode=4; .",
        "i8; mode=2, rate=40; ."
      })
  void pythonsStoresAreReadAndExtended(String type, String codec, String separator)
      throws IOException {
    Path folder = directory.resolve("a.zarr");
    String open =
        "store = zarr.DirectoryStore(sys.argv[1], dimension_separator='" + separator + "')\n";
    String dump = "z[:].astype('>f8').tofile(sys.argv[2])\n";
    Reference.python(
        PYTHON,
        open
            + "z = zarr.create((13, 10, 9), chunks=(5, 8, 4), dtype='"
            + type
            + "', fill_value=3, store=store,"
            + " compressor=numcodecs.zfpy.ZFPY("
            + codec
            + "))\n"
            + "z[:10, :, 2:] = 1000 * numpy.sin(numpy.arange(700) / 50).reshape(10, 10, 7)\n"
            + "z.attrs.update(unit='K', low=float('nan'))\n"
            + dump,
        folder,
        directory.resolve("values"));

    ZarrArray store = ZarrArray.open(folder);
    assertThat(Samples.all(store)).isEqualTo(saved("values"));
    assertThat(store.attributes()).containsEntry("unit", "K");

    store.append(store.read(Box.of(4, 10, 9)));
    Reference.python(
        PYTHON, "z = zarr.open(sys.argv[1])\n" + dump, folder, directory.resolve("values"));
    assertThat(saved("values")).hasSize(17 * 90).isEqualTo(Samples.all(store));
  }

  @Test
  void pythonReadsAndRewritesOurStores() throws IOException {
    Path folder = directory.resolve("a.zarr");
    for (Mode mode :
        List.of(
            Mode.fixedRate(9),
            Mode.fixedPrecision(20),
            Mode.fixedAccuracy(0.01),
            Mode.reversible())) {
      CompressedArray state = Samples.array(Shape.of(10, 13), mode, 0);
      ZarrArray store =
          ZarrArray.builder()
              .extents(0, 10, 13)
              .chunks(Shape.of(1, 8, 8))
              .mode(mode)
              .attributes(Map.of("step", 7))
              .separator(mode.equals(Mode.reversible()) ? '/' : '.')
              .create(folder);
      store.append(state);
      store.append(state);

      Reference.python(
          PYTHON,
          """
          z = zarr.open(sys.argv[1])
          assert z.attrs['step'] == 7
          assert numpy.array_equal(z[0:1, :8, :8], z[1:2, :8, :8])
          z[0].astype('>f8').tofile(sys.argv[2])
          z[1] = z[0] - 300
          z[1].astype('>f8').tofile(sys.argv[3])
          """,
          folder,
          directory.resolve("first"),
          directory.resolve("second"));

      assertThat(saved("first")).isEqualTo(state.toArray());
      assertThat(Samples.doubles(store.read(Box.of(1, 10, 13).at(1, 0, 0))))
          .isEqualTo(saved("second"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"v2", "v3"})
  void theSampleStoresCountFromZero(String version) throws IOException {
    ZarrArray store = ZarrArray.open(RealData.file("streams/zarr/" + version + ".zarr"));

    double[] counting = IntStream.range(0, 100).asDoubleStream().toArray();
    assertThat(Samples.all(store)).containsExactly(counting, within(0.01));
    assertThat(store.load().toArray()).containsExactly(counting, within(0.02));
    assertThat(store.attributes()).isEqualTo(Map.of("key", "value"));
  }

  @Test
  void aFlattenedChunkIsReadByItsHeader() throws IOException {
    double[] values = Samples.wave(Shape.of(4, 8), 0);
    ZarrArray store =
        ZarrArray.builder().extents(4, 8).mode(Mode.fixedAccuracy(1e-9)).create(directory);
    Files.write(directory.resolve("0.0"), Zfp.compress(values, Shape.of(32), Mode.reversible()));

    assertThat(Samples.all(store)).isEqualTo(values);
    store.write(Box.of(1, 1), Field.of(new double[] {5}, Shape.of(1)));
    values[0] = 5;
    assertThat(store.load().toArray()).containsExactly(values, within(1e-8));
  }

  /** zarrs gives 4 times the stated rate in 2D. */
  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void aChunksLengthTellsWhatItsRateMeans(int factor) throws IOException {
    Files.writeString(
        directory.resolve("zarr.json"),
        """
        {"zarr_format": 3, "node_type": "array", "shape": [8, 16], "data_type": "float64",
         "chunk_grid": {"name": "regular", "configuration": {"chunk_shape": [8, 8]}},
         "chunk_key_encoding": {"name": "v2"}, "fill_value": "0x4000000000000000",
         "codecs": [{"name": "zfp", "configuration": {"mode": "fixed_rate", "rate": 10.5}}]}
        """);
    Shape shape = Shape.of(8, 8);
    ZfpCodec codec =
        ZfpCodec.builder()
            .mode(Mode.fixedRate(10.5 * factor))
            .headerless(ScalarType.DOUBLE, shape)
            .build();
    Field values = Field.of(Samples.wave(shape, 0), shape);
    Files.write(directory.resolve("0.0"), codec.compress(values));
    ZarrArray store = ZarrArray.open(directory);

    assertThat(Samples.doubles(store.read(Box.of(shape))))
        .isEqualTo(Samples.doubles(codec.decompress(codec.compress(values))));
    assertThat(Samples.doubles(store.read(Box.of(shape).at(0, 8)))).containsOnly(2);
    store.write(Box.of(shape).at(0, 8), values);
    assertThat(directory.resolve("0.1")).hasSameBinaryContentAs(directory.resolve("0.0"));
  }

  @Test
  void theZfpCodecsChunksAreThoseOfCZfpAndARateOutside3DIsSpelledOut() throws IOException {
    Reference.assumeZfp();
    Shape shape = Shape.of(8, 16);
    ByteBuffer raw = ByteBuffer.allocate(1024).order(ByteOrder.nativeOrder());
    raw.asDoubleBuffer().put(Samples.wave(shape, 0));
    Path input = Files.write(directory.resolve("raw"), raw.array());
    Path folder = directory.resolve("a.zarr");

    ZarrArray.builder()
        .format(ZarrFormat.V3)
        .save(Samples.array(shape, Mode.fixedRate(8), 0), folder);

    assertThat(
            Json.of("codec", Json.read(new FolderStore(folder), "zarr.json").list("codecs").get(0))
                .child("configuration")
                .toMap())
        .isEqualTo(
            Map.of(
                "mode", "expert", "minbits", 128L, "maxbits", 128L, "maxprec", 64L, "minexp",
                -1074L));
    assertThat(folder.resolve("c/0/0"))
        .hasBinaryContent(
            Reference.zfp(
                    List.of(
                        "-d",
                        "-2",
                        "16",
                        "8",
                        "-c",
                        "128",
                        "128",
                        "64",
                        "-1074",
                        "-i",
                        input.toString(),
                        "-z",
                        "-"))
                .requireSuccess()
                .outBytes());
    assertThat(ZarrArray.open(folder).mode()).isEqualTo(Mode.fixedRate(8));
  }
}
