package io.zfp4j.spark;

import static io.zfp4j.spark.CheckpointFixture.U;
import static io.zfp4j.spark.CheckpointFixture.V;
import static io.zfp4j.spark.CheckpointFixture.digest;
import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.zarr.ZarrArray;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A checkpoint that a release wrote with {@link CheckpointFixture} restarts to the same bits. */
class ReleasedCheckpointTest {
  private static final Path FIXTURE =
      Path.of("src/test/resources/release-7297268").toAbsolutePath();

  @ParameterizedTest(name = "in tiles of {0} x {1}")
  @CsvSource({"8, 12", "14, 16"})
  void aRestartGivesTheReleasesBits(long tileRows, long tileColumns) throws IOException {
    Properties released = new Properties();
    try (Reader reader = Files.newBufferedReader(FIXTURE.resolve(CheckpointFixture.DIGESTS))) {
      released.load(reader);
    }
    Checkpoint checkpoint = Checkpoint.latest(FIXTURE).orElseThrow();
    assertThat(checkpoint.step()).isEqualTo(CheckpointFixture.SAVED_STEP);

    try (DistributedArray u = checkpoint.load(U, Cluster.tiles(tileRows, tileColumns));
        DistributedArray v = checkpoint.load(V, Cluster.tiles(tileRows, tileColumns))) {
      assertThat(u.shape()).isEqualTo(CheckpointFixture.SHAPE);
      assertThat(u.scalarType()).isEqualTo(ScalarType.DOUBLE);
      assertThat(u.mode()).isEqualTo(Mode.fixedRate(12));
      assertThat(digest(u)).isEqualTo(released.getProperty("saved.u"));
      assertThat(v.shape()).isEqualTo(CheckpointFixture.SHAPE);
      assertThat(v.scalarType()).isEqualTo(ScalarType.FLOAT);
      assertThat(v.mode()).isEqualTo(Mode.fixedRate(10));
      assertThat(digest(v)).isEqualTo(released.getProperty("saved.v"));

      CheckpointFixture.advance(u, v, checkpoint.step(), CheckpointFixture.STEPS_AFTER_RESTART);

      assertThat(digest(u)).isEqualTo(released.getProperty("restarted.u"));
      assertThat(digest(v)).isEqualTo(released.getProperty("restarted.v"));
    }
  }

  @Test
  void eachFieldIsAZarrStoreThatNamesItsRounding() throws IOException {
    Path folder = Checkpoint.latest(FIXTURE).orElseThrow().folder();
    ZarrArray u = ZarrArray.open(folder.resolve("u"));
    ZarrArray v = ZarrArray.open(folder.resolve("v%2Ex%2Fdt"));

    assertThat(u.chunkShape()).isEqualTo(CheckpointFixture.TILE);
    assertThat(u.attributes()).isEqualTo(Map.of("zfp4j_rounding", "NEAREST"));
    assertThat(v.chunkShape()).isEqualTo(CheckpointFixture.TILE);
    assertThat(v.attributes()).isEqualTo(Map.of("zfp4j_rounding", "TRUNCATE"));
  }
}
