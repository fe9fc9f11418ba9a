package io.zfp4j.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.examples.Heat;
import io.zfp4j.examples.compare.HeatComparison;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import io.zfp4j.zarr.ZarrArray;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Stores and checkpoints on a real HDFS in this JVM, on loopback, and on a file system that cannot
 * rename.
 */
class HadoopPathsTest {
  private static final Variable U = Heat.U;
  private static final Stencil HEAT = HeatComparison.cube(24).stencil();

  @TempDir Path directory;

  /** Local files under another scheme, which only the job's configuration knows. */
  public static final class WithoutRename extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("objects:///");
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      throw new IOException("an object store cannot rename");
    }
  }

  private static CompressedArray3D start() {
    CompressedArray3D array = CompressedArray3D.builder(24, 24, 24).rate(12).build();
    array.setAll((i, j, k) -> Math.sin(i * j + k));
    return array;
  }

  private static Solver solver(DistributedArray array, long step) {
    return HEAT.solver().bind(U, array).stepsPerWriteBack(2).startStep(step).build();
  }

  /** Saves, restarts in other tiles, and goes on to step 12. */
  private static void saveAndRestart(String root, boolean losesAnExecutor) throws IOException {
    CompressedArray3D local = start();
    HEAT.solver().bind(U, local).stepsPerWriteBack(2).build().advance(12);
    assertThat(Checkpoint.latest(Cluster.spark(), root + "/run")).isEmpty();
    try (DistributedArray u = Cluster.tiles(12, 24, 24).copyOf(start())) {
      solver(u, 0).advance(4);
      Checkpoint.save(root + "/run", 4, Map.of(U, u, Variable.named("a:b.c"), u));
    }
    Checkpoint latest = Checkpoint.latest(Cluster.spark(), root + "/run").orElseThrow();
    try (DistributedArray u = latest.load(U, Cluster.tiles(24, 8, 24))) {
      Solver solver = solver(u, latest.step());
      solver.advance(4);
      if (losesAnExecutor) {
        Cluster.endExecutorOf(u);
      }
      solver.advance(4);
      ZarrArray store = u.save(root + "/u.zarr");
      store.setAttributes(Map.of("step", 11));
      store.setAttributes(Map.of("step", 12));

      assertThat(store.load().toArray()).isEqualTo(local.toArray());
      assertThat(store.attributes()).isEqualTo(Map.of("step", 12L));
      assertThatThrownBy(() -> u.save(root + "/u.zarr"))
          .isInstanceOf(FileAlreadyExistsException.class);
    }
    try (DistributedArray u = Cluster.tiles(24, 24, 12).load(root + "/u.zarr")) {
      assertThat(Cluster.all(u)).isEqualTo(local.toArray());
    }
    assertThat(latest.location()).endsWith("/run/step-4");
    assertThatIllegalStateException()
        .isThrownBy(latest::folder)
        .withMessageContaining("location()");
  }

  @Test
  void hdfsTakesASaveARestartAndALostExecutor() throws Exception {
    Cluster.awaitBothExecutors();
    Configuration settings = new Configuration();
    settings.set(MiniDFSCluster.HDFS_MINIDFS_BASEDIR, directory.toString());
    try (MiniDFSCluster hdfs = new MiniDFSCluster.Builder(settings).build()) {
      String root = hdfs.getURI().toString();
      FileSystem files = hdfs.getFileSystem();
      assertThat(InetAddress.getByName(hdfs.getURI().getHost()).isLoopbackAddress()).isTrue();
      Cluster.spark().setCheckpointDir(root + "/bases");

      saveAndRestart(root, true);

      assertThat(files.delete(new org.apache.hadoop.fs.Path("/run/step-4/u/1.0.0"), false))
          .isTrue();
      assertThat(
              Cluster.warningsOf(
                  Checkpoint.class,
                  () -> assertThat(Checkpoint.latest(Cluster.spark(), root + "/run")).isEmpty()))
          .singleElement()
          .asString()
          .contains("u/1.0.0", "gone");
      try (DistributedArray u = Cluster.tiles(24, 24, 24).copyOf(start())) {
        Checkpoint.save(root + "/run", 4, Map.of(U, u));
      }
      assertThat(Checkpoint.latest(Cluster.spark(), root + "/run")).isPresent();
    } finally {
      Cluster.spark().setCheckpointDir(null);
    }
    Cluster.awaitBothExecutors();
  }

  @Test
  void nothingNeedsARename() throws IOException {
    Cluster.spark().hadoopConfiguration().set("fs.objects.impl", WithoutRename.class.getName());

    saveAndRestart("objects://" + directory, false);

    assertThat(directory.resolve("run/step-4/manifest.json")).exists();
  }
}
