package io.zfp4j.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.zfp4j.Shape;
import io.zfp4j.stencil.Variable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checkpoints that are not whole. */
class CheckpointTest {
  private static final Variable U = CheckpointFixture.U;

  @TempDir Path directory;

  private static DistributedArray ramp() {
    return Cluster.tiles(8, 12)
        .generate(Shape.of(14, 16), tile -> tile.rate(16), at -> (double) (at[0] + at[1]));
  }

  private static void damage(Path file, String how) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.delete(file);
    if (!how.equals("gone")) {
      Files.write(file, how.equals("short") ? Arrays.copyOf(bytes, bytes.length - 8) : bytes);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "u/1.0, gone",
    "u/0.1, changed",
    "u/0.0, short",
    "u/.zattrs, changed",
    "manifest.json, gone",
    "manifest.json, short"
  })
  void latestPassesOverItAndLoadThrows(String file, String how) throws IOException {
    try (DistributedArray u = ramp()) {
      Checkpoint.save(directory, 1, Map.of(U, u));
      Checkpoint newest = Checkpoint.save(directory, 2, Map.of(U, u));
      damage(newest.folder().resolve(file), how);
      String named = file.replace(".json", "");

      assertThat(
              Cluster.warningsOf(
                  Checkpoint.class,
                  () -> {
                    assertThat(Checkpoint.latest(directory).orElseThrow().step()).isOne();
                    assertThat(
                            Checkpoint.latest(Cluster.spark(), directory.toString())
                                .orElseThrow()
                                .step())
                        .isOne();
                  }))
          .hasSize(2)
          .allSatisfy(warning -> assertThat(warning).contains("step-2", named));
      assertThatIOException()
          .isThrownBy(() -> newest.load(U, Cluster.tiles(8, 12)))
          .withMessageContaining(named);

      Checkpoint.save(directory, 2, Map.of(U, u));
      assertThat(Checkpoint.latest(directory).orElseThrow().step()).isEqualTo(2);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gone", "short"})
  void theReleasesCheckpointsAreCheckedAsFarAsTheyCanBe(String how) throws IOException {
    Path fixture = Path.of("src/test/resources/release-7297268");
    Path copy = directory.resolve("copy");
    try (Stream<Path> files = Files.walk(fixture)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(fixture.relativize(file)));
      }
    }
    Checkpoint whole = Checkpoint.latest(copy).orElseThrow();
    damage(whole.folder().resolve("u/1.0"), how);

    assertThat(
            Cluster.warningsOf(
                Checkpoint.class, () -> assertThat(Checkpoint.latest(copy)).isEmpty()))
        .singleElement()
        .asString()
        .contains("u/1.0");
    assertThatIOException()
        .isThrownBy(() -> whole.load(U, Cluster.tiles(8, 12)))
        .withMessageContaining("u/1.0");
  }

  @Test
  void theFixtureWithAManifestStillLoads() throws IOException {
    Checkpoint checkpoint =
        Checkpoint.latest(Path.of("src/test/resources/checkpoint-v2")).orElseThrow();

    try (DistributedArray loaded = checkpoint.load(U, Cluster.tiles(16, 8));
        DistributedArray expected = ramp()) {
      assertThat(Cluster.all(loaded)).isEqualTo(Cluster.all(expected));
    }
    assertThatIOException()
        .isThrownBy(() -> checkpoint.load(Variable.named("w"), Cluster.tiles(8, 8)))
        .withMessageContaining("no field w");
  }

  @Test
  void aHadoopPathIsNeverTakenForALocalFolder() {
    Path mistaken = directory.resolve("hdfs://name/run");
    try (DistributedArray u = ramp()) {
      for (ThrowingCallable call :
          List.<ThrowingCallable>of(
              () -> Checkpoint.latest(mistaken),
              () -> Checkpoint.save(mistaken, 1, Map.of(U, u)),
              () -> u.save(mistaken),
              () -> Cluster.tiles(8, 8).load(mistaken))) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining("as a String");
      }
      assertThatIOException()
          .isThrownBy(() -> Checkpoint.latest(Cluster.spark(), "nothing://bucket/run"))
          .withMessageContaining("nothing");
    }
    assertThat(directory).isEmptyDirectory();
  }
}
