package io.zfp4j.zarr;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Stores that a release wrote with {@link StoreFixtures} give the values that it read from them.
 */
class ReleasedStoresTest {
  private static final Path FIXTURES = Path.of("src/test/resources/release-7297268");

  /** Opens a fixture, and checks its metadata and every bit of its values. */
  private static ZarrArray openAndCheck(
      String kind, ZarrFormat format, ScalarType type, Mode mode, Shape shape, Shape chunk)
      throws IOException {
    String name = kind + "-" + format;
    Properties digests = new Properties();
    try (Reader reader = Files.newBufferedReader(FIXTURES.resolve(StoreFixtures.DIGESTS))) {
      digests.load(reader);
    }
    ZarrArray store = ZarrArray.open(FIXTURES.resolve(name));

    assertThat(store.format()).isEqualTo(format);
    assertThat(store.type()).isEqualTo(type);
    assertThat(store.mode()).isEqualTo(mode);
    assertThat(store.shape()).isEqualTo(shape);
    assertThat(store.chunkShape()).isEqualTo(chunk);
    assertThat(StoreFixtures.digest(store.read(Box.of(shape))))
        .isEqualTo(digests.getProperty(name + ".read"));
    if (type.isFloatingPoint()) {
      CompressedArray loaded = store.load();
      assertThat(loaded.scalarType()).isEqualTo(type);
      assertThat(loaded.mode()).isEqualTo(mode);
      assertThat(loaded.shape()).isEqualTo(shape);
      assertThat(StoreFixtures.digest(loaded)).isEqualTo(digests.getProperty(name + ".load"));
      assertThat(StoreFixtures.digest(store.loadSnapshot(1)))
          .isEqualTo(digests.getProperty(name + ".snapshot1"));
    }
    return store;
  }

  @ParameterizedTest
  @EnumSource(ZarrFormat.class)
  void edgeChunksAnUnwrittenChunkAndAttributesAreRead(ZarrFormat format) throws IOException {
    ZarrArray store =
        openAndCheck(
            "sparse",
            format,
            ScalarType.DOUBLE,
            Mode.fixedRate(12),
            Shape.of(10, 13),
            Shape.of(8, 8));

    assertThat(store.attributes()).isEqualTo(StoreFixtures.attributes());
    assertThat(store.fillValue()).isEqualTo(-7.5);
    assertThat(Samples.doubles(store.read(Box.of(2, 5).at(8, 8)))).containsOnly(-7.5);
  }

  @ParameterizedTest
  @EnumSource(ZarrFormat.class)
  void appendedSnapshotsAreRead(ZarrFormat format) throws IOException {
    ZarrArray store =
        openAndCheck(
            "snapshots",
            format,
            ScalarType.FLOAT,
            Mode.fixedAccuracy(0x1p-10),
            Shape.of(2, 5, 6),
            Shape.of(1, 5, 6));

    assertThat(store.attributes()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(ZarrFormat.class)
  void aFurtherSnapshotCanBeAppended(ZarrFormat format, @TempDir Path directory)
      throws IOException {
    Path fixture = FIXTURES.resolve("snapshots-" + format);
    Path copy = directory.resolve("copy");
    try (Stream<Path> entries = Files.walk(fixture)) {
      for (Path entry : entries.toList()) {
        Files.copy(entry, copy.resolve(fixture.relativize(entry)));
      }
    }
    ZarrArray released = ZarrArray.open(fixture);

    ZarrArray.open(copy).append(Field.allocate(ScalarType.FLOAT, Shape.of(5, 6)));

    ZarrArray grown = ZarrArray.open(copy);
    assertThat(grown.extents()).containsExactly(3, 5, 6);
    assertThat(Samples.doubles(grown.read(Box.of(2, 5, 6)))).isEqualTo(Samples.all(released));
    assertThat(grown.loadSnapshot(2).toArray()).containsOnly(0);
  }

  @ParameterizedTest
  @EnumSource(ZarrFormat.class)
  void integersAreRead(ZarrFormat format) throws IOException {
    openAndCheck(
        "integers", format, ScalarType.INT32, Mode.reversible(), Shape.of(11), Shape.of(8));
  }

  @Test
  void reversibleDoublesWithAFillValueOfNaNAreRead() throws IOException {
    ZarrArray store =
        openAndCheck(
            "reversible",
            ZarrFormat.V2,
            ScalarType.DOUBLE,
            Mode.reversible(),
            Shape.of(6, 5),
            Shape.of(4, 5));

    assertThat(store.fillValue()).isNaN();
  }

  @Test
  void aRateAndAPrecisionAreReadIn3D() throws IOException {
    Shape shape = Shape.of(5, 6, 7);
    Shape chunk = Shape.of(4, 8, 8);
    openAndCheck("cube", ZarrFormat.V3, ScalarType.FLOAT, Mode.fixedRate(8), shape, chunk);
    openAndCheck(
        "cube", ZarrFormat.V3_ZFPY, ScalarType.DOUBLE, Mode.fixedPrecision(20), shape, chunk);
  }
}
