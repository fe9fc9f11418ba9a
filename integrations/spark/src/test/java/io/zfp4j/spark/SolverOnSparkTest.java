package io.zfp4j.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Edge;
import io.zfp4j.array.Halo;
import io.zfp4j.examples.Heat;
import io.zfp4j.examples.compare.AcousticWaveComparison;
import io.zfp4j.examples.compare.Example;
import io.zfp4j.examples.compare.GrayScottComparison;
import io.zfp4j.examples.compare.HeatComparison;
import io.zfp4j.examples.compare.ShallowWaterComparison;
import io.zfp4j.examples.compare.State;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.SolverBuilder;
import io.zfp4j.stencil.SolverException;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import io.zfp4j.testing.RandomExpressions;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.rdd.RDD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import scala.jdk.javaapi.CollectionConverters;

/** Solvers on two executors, against the local engine's bits. */
class SolverOnSparkTest {
  @TempDir Path directory;

  /** An example's state, here and on the cluster. */
  private static final class Twins implements AutoCloseable {
    final Example example;
    final State local;
    final Map<Variable, DistributedArray> remote = new HashMap<>();

    Twins(Example example, Rounding rounding, long... tile) {
      this.example = example;
      local = new State(example, builder -> builder.rate(12).rounding(rounding));
      example
          .fields()
          .forEach(field -> remote.put(field, Cluster.tiles(tile).copyOf(local.array(field))));
    }

    static Twins of(String name, Rounding rounding) {
      return switch (name) {
        case "heat" -> new Twins(HeatComparison.cube(30), rounding, 16, 30, 30);
        case "water" -> new Twins(new ShallowWaterComparison(50), rounding, 28, 50);
        case "wave" -> new Twins(new AcousticWaveComparison(30, 3), rounding, 16, 16, 32);
        default -> new Twins(new GrayScottComparison(45), rounding, 24, 16);
      };
    }

    SolverBuilder onSpark() {
      SolverBuilder builder = example.stencil().solver();
      remote.forEach(builder::bind);
      return builder;
    }

    void requireSameBits() {
      remote.forEach(
          (field, array) ->
              assertThat(Cluster.all(array))
                  .as("%s", field)
                  .isEqualTo(local.array(field).toArray()));
    }

    @Override
    public void close() {
      remote.values().forEach(DistributedArray::close);
    }
  }

  private static int lineage(RDD<?> rdd) {
    return 1
        + CollectionConverters.asJava(rdd.dependencies()).stream()
            .limit(1)
            .mapToInt(parent -> lineage(parent.rdd()))
            .sum();
  }

  @ParameterizedTest
  @ValueSource(strings = {"heat", "water"})
  void aHundredWriteBacksGiveTheLocalBitsAndLeaveLittleBehind(String name) {
    int cachedBefore = Cluster.spark().getPersistentRDDs().size();
    try (Twins twins = Twins.of(name, Rounding.TRUNCATE)) {
      DistributedArray first = twins.remote.get(twins.example.fields().get(0));
      twins.local.solver().stepsPerWriteBack(3).build().advance(300);

      twins
          .onSpark()
          .stepsPerWriteBack(3)
          .onProgress(
              step -> {
                int most = 2 * (cachedBefore + 1 + twins.remote.size());
                assertThat(Cluster.cachedPartitions(most)).isLessThanOrEqualTo(most);
                assertThat(lineage(first.rdd().rdd())).isLessThan(5 * Generation.BETWEEN_BASES);
              })
          .build()
          .advance(300);

      twins.requireSameBits();
      assertThat(first.rdd().partitioner().get()).isEqualTo(new HashPartitioner(2));
    }
    assertThat(Cluster.spark().getPersistentRDDs()).hasSize(cachedBefore);
  }

  @ParameterizedTest
  @CsvSource({"heat, 38, false", "water, 8, false", "water, 36, true"})
  void losingAnExecutorChangesNoBit(String name, long fatalStep, boolean sparkHasAFolder)
      throws InterruptedException, IOException {
    Cluster.awaitBothExecutors();
    Cluster.spark().setCheckpointDir(sparkHasAFolder ? directory.toString() : null);
    try (Twins twins = Twins.of(name, Rounding.TRUNCATE)) {

      long steps = fatalStep + 6;
      List<ProcessHandle> ended = new ArrayList<>();
      twins.local.solver().stepsPerWriteBack(2).build().advance(steps);

      twins
          .onSpark()
          .stepsPerWriteBack(2)
          .onProgress(
              step -> {
                if (step == fatalStep) {
                  ended.add(Cluster.endExecutorOf(twins.remote.values().iterator().next()));
                }
              })
          .build()
          .advance(steps);

      assertThat(ended).singleElement().matches(executor -> !executor.isAlive());
      twins.requireSameBits();
      assertThat(filesLeft() > 0).isEqualTo(sparkHasAFolder);
    } finally {
      Cluster.spark().setCheckpointDir(null);
    }
    assertThat(filesLeft()).isZero();
    Cluster.awaitBothExecutors();
  }

  private long filesLeft() throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      return files.filter(Files::isRegularFile).count();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"heat", "water"})
  void aRestartInOtherTilesContinuesBitForBit(String name) throws IOException {
    try (Twins twins = Twins.of(name, Rounding.NEAREST)) {
      twins.local.solver().stepsPerWriteBack(4).build().advance(15);
      assertThat(Checkpoint.latest(directory.resolve("none"))).isEmpty();
      Checkpoint.save(directory, 0, twins.remote);
      twins.onSpark().stepsPerWriteBack(4).build().advance(8);
      Checkpoint.save(directory, 8, twins.remote);
      Files.createDirectory(directory.resolve("step-12"));
      assertThatExceptionOfType(FileAlreadyExistsException.class)
          .isThrownBy(() -> Checkpoint.save(directory, 8, twins.remote));
      twins.remote.values().forEach(DistributedArray::close);

      Checkpoint latest = Checkpoint.latest(directory).orElseThrow();
      for (Variable field : twins.example.fields()) {
        twins.remote.put(
            field,
            latest.load(
                field, name.equals("heat") ? Cluster.tiles(30, 20, 12) : Cluster.tiles(20, 32)));
      }
      twins.onSpark().stepsPerWriteBack(4).startStep(latest.step()).build().advance(7);

      twins.requireSameBits();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"wave", "gray-scott"})
  void sourcesReadOnlyFieldsPeriodicEdgesAndLedgersWork(String name) {
    try (Twins twins = Twins.of(name, Rounding.TRUNCATE)) {
      Solver here = twins.local.solver().stepsPerWriteBack(3).trackErrors(true).build();
      Solver there = twins.onSpark().stepsPerWriteBack(3).trackErrors(true).build();

      here.advance(11);
      there.advance(11);

      twins.requireSameBits();
      Variable first = twins.example.fields().get(0);
      assertThat(there.errors(first)).isEqualTo(here.errors(first));
    }
  }

  @Test
  void receiversAndSumsComeBackAndAFailedWriteBackChangesNothing() {
    Variable u = Variable.named("u");
    Variable total = Variable.named("total");
    Stencil stencil =
        Stencil.builder()
            .variable(u, Halo.periodic(1))
            .sum(total)
            .stage(
                row -> {
                  if (row.step() == 25 && row.index(0) >= 32) {
                    throw new ArithmeticException("too late");
                  }
                  System.arraycopy(row.in(u, -1), 0, row.out(u), 0, row.length());
                  System.arraycopy(row.in(u), 0, row.out(total), 0, row.length());
                },
                u,
                total)
            .source(u, step -> (double) step, 30)
            .receiver(u, 2)
            .build();
    CompressedArray local = CompressedArray.builder(Shape.of(41)).mode(Mode.reversible()).build();
    try (DistributedArray remote = Cluster.tiles(16).copyOf(local)) {
      Solver here = stencil.solver().bind(u, local).stepsPerWriteBack(8).build();
      Solver there = stencil.solver().bind(u, remote).stepsPerWriteBack(8).build();
      here.advance(24);

      assertThatExceptionOfType(SolverException.class)
          .isThrownBy(() -> there.advance(32))
          .withMessageContainingAll("in step 25", "nothing is new")
          .withCauseInstanceOf(ArithmeticException.class);

      assertThat(Cluster.all(remote)).isEqualTo(local.toArray());
      assertThat(there.trace(u, 2)).isEqualTo(here.trace(u, 2)).contains(5);
      assertThat(there.history(total)).isEqualTo(here.history(total));
    }
  }

  @ParameterizedTest
  @CsvSource({"1, FLOAT", "2, DOUBLE"})
  void randomEquationsGiveTheLocalBits(long seed, ScalarType arithmetic) {
    Random random = new Random(seed);
    Variable u = Variable.named("u");
    Variable sponge = Variable.named("sponge");
    Variable total = Variable.named("total");
    RandomExpressions expressions = new RandomExpressions(random, 2);
    expressions.addVariable("u", 2);
    expressions.addVariable("sponge", 0);
    Stencil stencil =
        Stencil.builder()
            .variable(u, Halo.periodic(2).with(0, Edge.negatedAtNode(), Edge.mirroredAtNode()))
            .variable(sponge)
            .sum(total)
            .arithmetic(arithmetic)
            .equations(
                String.join(
                    "\n",
                    expressions.define("f").text(),
                    "total = u + " + expressions.tame(3).text(),
                    "u = sponge * u[1, -1] + " + expressions.tame(4).text()))
            .fixLowFace(u, 0, index -> (double) index[1])
            .sources(u, (point, step) -> 1, new double[][] {{15.5}, {11.25}})
            .receivers(u, new double[][] {{15.75}, {11.5}})
            .build();
    double[] profile = random.doubles(22).toArray();
    CompressedArray local = CompressedArray.builder(Shape.of(30, 22)).rate(20).build();
    local.copyFrom(random.doubles(30 * 22).toArray());
    try (DistributedArray remote = Cluster.tiles(16, 12).copyOf(local)) {
      Solver here = stencil.solver().bind(u, local).bindProfile(sponge, 1, profile).build();
      Solver there = stencil.solver().bind(u, remote).bindProfile(sponge, 1, profile).build();

      here.advance(10);
      there.advance(10);

      assertThat(there.measure(total)).isEqualTo(here.measure(total));
      assertThat(Cluster.all(remote)).isEqualTo(local.toArray());
      assertThat(there.history(total)).isEqualTo(here.history(total));
      assertThat(there.traces(u)).isDeepEqualTo(here.traces(u));
    }
  }

  @Test
  void aStateLargerThanBothExecutorsHeapsAdvances() {
    Shape shape = Shape.of(1088, 512, 512);
    assertThat(shape.size() * Double.BYTES).isGreaterThan(2 * Cluster.EXECUTOR_HEAP);
    Stencil heat = new HeatComparison(shape, flat -> 0).stencil();
    // The middle of this box lies where tiles meet, and is too far from its edges to feel them.
    Box sample = Box.of(24, 24, 24).at(532, 244, 100);
    Box middle = Box.of(8, 8, 8).at(8, 8, 8);
    DistributedArray.Generator start = at -> (double) ((at[0] * at[1] + at[2] * at[2]) & 255);
    CompressedArray3D local = CompressedArray3D.builder(24, 24, 24).rate(16).build();
    local.setAll((i, j, k) -> start.at(new long[] {i + 532, j + 244, k + 100}));
    HeatComparison.cube(24)
        .stencil()
        .solver()
        .bind(Heat.U, local)
        .stepsPerWriteBack(2)
        .build()
        .advance(4);

    try (DistributedArray u =
        DistributedArray.builder(Cluster.spark()).generate(shape, tile -> tile.rate(16), start)) {
      heat.solver().bind(Heat.U, u).stepsPerWriteBack(2).build().advance(4);

      assertThat(u.payloadBytes()).isGreaterThan(Runtime.getRuntime().maxMemory());
      assertThat(u.read(Boxes.absolute(middle, sample))).isEqualTo(local.view(middle).toArray());
    }
  }
}
