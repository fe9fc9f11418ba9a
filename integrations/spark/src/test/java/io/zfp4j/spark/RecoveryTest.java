package io.zfp4j.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.zfp4j.Mode;
import io.zfp4j.Shape;
import io.zfp4j.array.Halo;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a lost executor costs and changes, and what is shuffled. */
class RecoveryTest {
  private static final Variable U = Variable.named("u");

  private static DistributedArray ones() {
    return Cluster.tiles(16)
        .generate(Shape.of(64), tile -> tile.mode(Mode.reversible()), index -> 1);
  }

  @Test
  void functionsAndKernelsAreReplayedAsTheyWereWhenTheyRan() throws InterruptedException {
    Cluster.awaitBothExecutors();
    double[] k = {2};
    Stencil scaling =
        Stencil.builder()
            .variable(U)
            .stage(
                row -> {
                  for (int i = 0; i < row.length(); i++) {
                    row.out(U)[i] = row.in(U)[i] * k[0];
                  }
                },
                U)
            .build();
    try (DistributedArray u = ones()) {
      u.map(x -> x * k[0]);
      k[0] = 3;
      u.map(x -> x * k[0]);
      Solver solver = scaling.solver().bind(U, u).build();
      k[0] = 5;
      solver.advance(1);
      k[0] = 7;
      solver.advance(1);
      k[0] = 11;

      Cluster.endExecutorOf(u);

      assertThat(Cluster.all(u)).containsOnly(2 * 3 * 5 * 7);
      Object lock = new Object();
      assertThatIllegalArgumentException()
          .isThrownBy(() -> u.map(x -> lock.hashCode()))
          .withMessageContaining("java.lang.Object");
    }
    Cluster.awaitBothExecutors();
  }

  @Test
  void aLostTileIsComputedOnceForEachWriteBackSinceTheBase(@TempDir Path directory)
      throws Exception {
    Cluster.awaitBothExecutors();
    String log = Files.createFile(directory.resolve("passes")).toString();
    Stencil shift =
        Stencil.builder()
            .variable(U, Halo.periodic(1))
            .stage(
                row -> {
                  System.arraycopy(row.in(U, -1), 0, row.out(U), 0, row.length());
                  try {
                    Files.writeString(
                        Path.of(log),
                        row.step() + " " + row.index(0) + "\n",
                        StandardOpenOption.APPEND);
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                },
                U)
            .build();
    try (DistributedArray u = ones()) {
      Solver solver = shift.solver().bind(U, u).build();
      solver.advance(14);
      List<String> first = Files.readAllLines(Path.of(log));
      Files.writeString(Path.of(log), "");

      Cluster.endExecutorOf(u);
      assertThat(u.sum()).isEqualTo(64);

      assertThat(Files.readAllLines(Path.of(log)))
          .hasSizeGreaterThanOrEqualTo(14)
          .doesNotHaveDuplicates()
          .isSubsetOf(first);
      solver.advance(1);
      assertThat(Cluster.cachedPartitions(8))
          .as("the tiles of the base and of the present")
          .isLessThanOrEqualTo(8);
    }
    Cluster.awaitBothExecutors();
  }

  @Test
  void bordersOfAFieldThatIsOnlyReadAreShuffledOnce() throws TimeoutException {
    Variable speed = Variable.named("speed");
    Stencil stencil =
        Stencil.builder()
            .variable(U, Halo.periodic(1))
            .variable(speed, Halo.periodic(1))
            .equations("u = u[-1] * speed[1]")
            .build();
    List<Long> records = new ArrayList<>();
    AtomicLong moved = new AtomicLong();
    SparkListener counter =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd task) {
            moved.addAndGet(task.taskMetrics().shuffleWriteMetrics().recordsWritten());
          }
        };
    try (DistributedArray u = ones();
        DistributedArray factors = ones()) {
      Solver solver = stencil.solver().bind(U, u).bind(speed, factors).stepsPerWriteBack(2).build();
      Cluster.spark().sc().addSparkListener(counter);
      for (int pass = 0; pass < 5; pass++) {
        if (pass == 3) {
          factors.map(x -> 2 * x);
        }
        solver.advance(2);
        Cluster.spark().sc().listenerBus().waitUntilEmpty();
        records.add(moved.getAndSet(0));
      }

      // Four tiles have two neighbours each.
      assertThat(records).containsExactly(16L, 8L, 8L, 16L, 8L);
      assertThat(Cluster.all(u)).containsOnly(16);
    } finally {
      Cluster.spark().sc().removeSparkListener(counter);
    }
  }
}
