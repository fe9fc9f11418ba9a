package io.zfp4j.zarr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.CompressedArray2D;
import io.zfp4j.testing.Reference;
import io.zfp4j.zarr.internal.FolderStore;
import io.zfp4j.zarr.internal.Json;
import io.zfp4j.zarr.internal.Store;
import io.zfp4j.zarr.internal.ZarrAccess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Groups as xarray sees them, and version 3 stores that zarr-python 3 wrote; see {@code
 * scripts/make-zarr3-fixtures}.
 */
class XarrayAndVersion3Test {
  private static final Path FIXTURES = Path.of("src/test/resources/zarr-python-3");

  @TempDir Path directory;

  private Path copyOfFixtures() throws IOException {
    Path copy = directory.resolve("group");
    try (Stream<Path> files = Files.walk(FIXTURES)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(FIXTURES.relativize(file).toString()));
      }
    }
    return copy;
  }

  @Test
  void xarraySeesZerosNewLengthsAndUnchangedAttributes() throws IOException {
    Path group = directory.resolve("group.zarr");
    Reference.python(
        "xarray, numcodecs, numpy, zfpy",
        """
        t = xarray.DataArray(numpy.ones((4, 8)), dims=('time', 'x'), attrs={'gap': float('nan'), 'word': 'NaN', 'unit': '\\u00b0C'})
        xarray.Dataset({'t': t}).to_zarr(sys.argv[1], consolidated=True, encoding={'t': {'compressor': numcodecs.ZFPY(), 'chunks': (4, 8)}})
        """,
        group);
    ZarrArray old = ZarrArray.open(group.resolve("t"));
    old.append(Field.of(new double[8], Shape.of(8)));
    old.setAttributes(old.attributes());
    CompressedArray2D half = CompressedArray2D.builder(8, 8).rate(16).build();
    half.setAll((i, j) -> i < 4 ? 0 : 1);
    Map<String, Object> axes = Map.of("_ARRAY_DIMENSIONS", List.of("y", "x"));
    ZarrArray.builder().attributes(axes).save(half, group.resolve("saved"));
    ZarrArray late =
        ZarrArray.builder()
            .extents(8, 8)
            .chunks(Shape.of(4, 8))
            .mode(Mode.fixedRate(16))
            .create(group.resolve("late"));
    late.write(Box.of(4, 8).at(4, 0), half.view(Box.of(4, 8).at(4, 0)));
    late.setAttributes(axes);

    assertThat(
            Reference.python(
                    "xarray, numpy",
                    """
                    d = xarray.open_zarr(sys.argv[1], consolidated=True)
                    print(d.t.shape, d.t.attrs['gap'] != d.t.attrs['gap'], ascii([d.t.attrs['word'], d.t.attrs['unit']]))
                    print([(int((d[name] == 0).sum()), int((d[name] == 1).sum())) for name in ('saved', 'late')])
                    """,
                    group)
                .out()
                .lines())
        .containsExactly("(5, 8) True ['NaN', '\\xb0C']", "[(32, 32), (32, 32)]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bare", "zstd", "gzip", "shards", "shards-indexed-first"})
  void chainsAndShardsAreRead(String name) throws IOException {
    ZarrArray store = ZarrArray.open(FIXTURES.resolve(name));
    double[] wanted =
        IntStream.range(0, 20 * 24).mapToDouble(i -> i < 16 * 24 ? i / 8.0 : -1).toArray();

    assertThat(store.load().toArray()).isEqualTo(wanted);
    assertThat(store.read(Box.of(1, 1).at(9, 17)).getFlat(0)).isEqualTo(wanted[9 * 24 + 17]);
  }

  @ParameterizedTest
  @CsvSource({"gzip, c/0/0", "shards, c/0/0", "zstd, c/0/0"})
  void suchStoresAreNotWrittenAndTheirDamageIsFound(String name, String chunk) throws IOException {
    Path folder = copyOfFixtures().resolve(name);
    ZarrArray store = ZarrArray.open(folder);
    byte[] bytes = Files.readAllBytes(folder.resolve(chunk));

    assertThatIOException()
        .isThrownBy(() -> store.write(Box.of(1, 1), Field.of(new float[1], Shape.of(1, 1))))
        .withMessageContaining("can only be read");
    Files.write(folder.resolve(chunk), Arrays.copyOf(bytes, bytes.length - 1));
    assertThatIOException().isThrownBy(store::load).withMessageContaining("is damaged");
  }

  @Test
  void anAppendReachesAVersion3GroupsConsolidatedMetadata() throws IOException {
    Path group = copyOfFixtures();
    ZarrArray.open(group.resolve("bare")).append(Field.of(new float[24], Shape.of(24)));

    assertThat(
            Json.read(new FolderStore(group), "zarr.json")
                .child("consolidated_metadata")
                .child("metadata")
                .child("bare")
                .extents("shape", 0))
        .containsExactly(21, 24);
  }

  @Test
  void extensionsThatNeedNotBeUnderstoodArePassedOver() throws IOException {
    Store folder = new FolderStore(copyOfFixtures().resolve("bare"));
    Json json = Json.read(folder, "zarr.json");
    Map<String, Object> optional = Map.of("name", "statistics", "must_understand", false);
    json.with("codecs", List.of(optional, json.list("codecs").get(0)))
        .with("storage_transformers", List.of(optional))
        .with("other", optional)
        .write(folder, "zarr.json");

    assertThat(ZarrAccess.get().open(folder).read(Box.of(1, 1).at(0, 8)).getFlat(0)).isEqualTo(1);
  }

  @Test
  void aChecksumFindsEveryChangedBit() throws IOException {
    CompressedArray array = Samples.array(Shape.of(4, 8), Mode.fixedRate(8), 0);
    Path folder = directory.resolve("a");
    ZarrArray store = ZarrArray.builder().format(ZarrFormat.V3).checksum(true).save(array, folder);
    byte[] bytes = Files.readAllBytes(folder.resolve("c/0/0"));

    assertThat(ZarrArray.open(folder).load().toArray()).isEqualTo(array.toArray());
    for (int at = 0; at < bytes.length; at++) {
      byte[] changed = bytes.clone();
      changed[at] ^= (byte) (1 << (at % 8));
      Files.write(folder.resolve("c/0/0"), changed);
      assertThatIOException().isThrownBy(store::load).withMessageContaining("checksum");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ZarrArray.builder().checksum(true).save(array, folder))
        .withMessageContaining("version 3");
  }

  @Test
  void aChunkThatAWholeStoreHasLostIsWarnedOf() throws IOException {
    ZarrArray store =
        ZarrArray.builder()
            .save(Samples.array(Shape.of(4, 8), Mode.fixedRate(8), 0), directory.resolve("a"));
    Files.delete(directory.resolve("a/0.0"));
    List<String> warnings = new ArrayList<>();
    Logger logger = Logger.getLogger(ZarrArray.class.getName());
    logger.setFilter(entry -> !warnings.add(entry.getMessage()));
    try {
      assertThat(store.load().toArray()).containsOnly(0);
    } finally {
      logger.setFilter(null);
    }

    assertThat(warnings).singleElement().asString().contains("0.0 is not there");
  }

  @Test
  void moreThanFourAxesAreJoined() throws IOException {
    Field values =
        Field.of(
            IntStream.range(0, 2 * 3 * 2 * 5 * 6).asDoubleStream().toArray(), Shape.of(6, 2, 5, 6));
    Path folder = directory.resolve("a");
    ZarrArray.builder()
        .extents(2, 3, 2, 5, 6)
        .mode(Mode.reversible())
        .create(folder, draft -> draft.write(Box.of(draft.shape()), values));

    assertThat(folder.resolve("1.2.0.0.0")).exists();
    assertThat(ZarrArray.open(folder).load().toArray()).isEqualTo(values.array(double[].class));
  }
}
