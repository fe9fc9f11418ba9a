package io.zfp4j.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.Zfp;
import io.zfp4j.array.ArrayBuilder;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.CompressedArray2D;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.stencil.Variable;
import io.zfp4j.testing.Subprocess;
import io.zfp4j.zarr.ZarrArray;
import io.zfp4j.zarr.ZarrFormat;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.apache.spark.SparkConf;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Creating, reading, mapping, reducing and saving, on two executors. */
class DistributedArrayTest {
  private static final Shape SHAPE = Shape.of(21, 18, 13);

  @TempDir Path directory;

  private static double noise(long[] at) {
    return new SplittableRandom(Arrays.hashCode(at)).nextDouble(-1, 1)
        * Math.pow(2, (double) at[0]);
  }

  private static CompressedArray local(Consumer<ArrayBuilder<?>> settings) {
    ArrayBuilder<?> builder = CompressedArray.builder(SHAPE);
    settings.accept(builder);
    CompressedArray array = builder.build();
    array.setAllFlat(flat -> noise(SHAPE.indexOf(flat)));
    return array;
  }

  @Test
  void aFunctionAMappingAndABoxAreAsInALocalArray() {
    Consumer<ArrayBuilder<?>> settings =
        builder -> builder.scalarType(ScalarType.FLOAT).rate(5).missingValue(Double.NaN);
    CompressedArray local = local(settings);
    Box box = Box.of(9, 3, 7).at(6, 7, 5);
    try (DistributedArray remote =
            Cluster.tiles(12, 8, 16).generate(SHAPE, settings, DistributedArrayTest::noise);
        DistributedArray before = remote.copy()) {
      remote.map(Math::sqrt);
      assertThat(before.read(box)).isEqualTo(local.view(box).toArray());

      local.map(Math::sqrt);
      assertThat(Cluster.all(remote)).isEqualTo(local.toArray()).contains(Double.NaN);
      assertThat(Zfp.decompressFloats(before.rdd().lookup(4).get(0)))
          .hasSize((int) before.tileBox(4).shape().size());
    }
  }

  @Test
  void reductionsAreExactInAnyTiles() {
    CompressedArray local = local(builder -> builder.rate(20));
    double[] values = local.toArray();
    for (Shape tile : List.of(SHAPE, Shape.of(8, 12, 16))) {
      try (DistributedArray remote = Cluster.tiles(tile.extents()).copyOf(local);
          DistributedArray other = Cluster.tiles(tile.extents()).copyOf(local)) {
        assertThat(remote.sum()).isEqualTo(exactly(Arrays.stream(values)));
        assertThat(remote.dot(other))
            .isEqualTo(exactly(Arrays.stream(values).map(value -> value * value)));
        assertThat(new double[] {remote.min(), remote.max()})
            .containsExactly(local.min(), local.max());
      }
    }
  }

  private static double exactly(DoubleStream terms) {
    return terms.mapToObj(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add).doubleValue();
  }

  @Test
  void filesAndStoresPassWithoutRecoding() throws IOException {
    CompressedArray local = local(builder -> builder.rate(2.5));
    local.save(directory.resolve("a.zfp"));

    try (DistributedArray fromFile = Cluster.tiles(16, 8, 13).load(directory.resolve("a.zfp"))) {
      Files.delete(directory.resolve("a.zfp"));
      ZarrArray store =
          fromFile.save(
              directory.resolve("a.zarr"),
              settings -> settings.format(ZarrFormat.V3).chunks(Shape.of(8, 8, 8)));
      assertThat(store.load().toArray()).isEqualTo(local.toArray());
      assertThatIllegalArgumentException()
          .isThrownBy(
              () ->
                  fromFile.save(
                      directory.resolve("a.zarr"), settings -> settings.chunks(Shape.of(12, 8, 8))))
          .withMessageContaining("must divide");
    }
    try (DistributedArray fromStore = Cluster.tiles(12, 12, 13).load(directory.resolve("a.zarr"))) {
      assertThat(Cluster.all(fromStore)).isEqualTo(local.toArray());
      assertThat(fromStore.mode()).isEqualTo(local.mode());
    }
  }

  @Test
  void whatCannotWorkIsRefusedAndChangesNothing() throws IOException {
    CompressedArray local =
        local(builder -> builder.mode(Mode.fixedAccuracy(0.1)).strictTolerance(true));
    local.save(directory.resolve("a.zfp"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Cluster.tiles(8, 8, 8).load(directory.resolve("a.zfp")))
        .withMessageContaining("fixed rate");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Cluster.tiles(6, 8, 8).copyOf(local))
        .withMessageContaining("multiple of 4");

    DistributedArray remote = Cluster.tiles(12, 18, 13).copyOf(local);
    assertThatThrownBy(() -> remote.map(value -> 1 / 0.0)).hasMessageContaining("Infinity");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Checkpoint.save(directory, 1, Map.of(Variable.named("u"), remote)))
        .withMessageContaining("strict tolerance");
    assertThat(Cluster.all(remote)).isEqualTo(local.toArray());

    remote.close();
    assertThatIllegalStateException().isThrownBy(remote::sum).withMessageContaining("closed");
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 4})
  void aSliceIsCopiedAsItIsLocally(double rate) {
    CompressedArray2D plane = CompressedArray2D.builder(64, 64).rate(rate).build();
    plane.setAll((i, j) -> 5 + 0.4 * Math.sin(0.1 * (i + j)));
    for (CompressedArray part :
        List.of(plane.slice(0, 8), plane.slice(1, 7), plane.view(Box.of(1, 50).at(3, 5)))) {
      try (DistributedArray remote =
          DistributedArray.builder(Cluster.spark())
              .tiles(part.shape().rank() == 1 ? Shape.of(40) : Shape.of(4, 40))
              .copyOf(part)) {
        assertThat(remote.mode()).isEqualTo(part.copy().mode());
        assertThat(Cluster.all(remote))
            .isEqualTo(part.copy().toArray())
            .containsExactly(part.toArray(), within(1.0));
      }
    }
  }

  @Test
  void aTileMayBeLargerThanSparksMessages() {
    CompressedArray3D local = CompressedArray3D.builder(64, 256, 256).rate(32).build();
    local.setAll((i, j, k) -> i + 0.001 * j * k);
    try (DistributedArray remote = Cluster.tiles(64, 256, 256).copyOf(local)) {
      assertThat(remote.payloadBytes()).isGreaterThan(2 * (8 << 20));
      assertThat(remote.read(Box.of(4, 256, 256).at(60, 0, 0)))
          .isEqualTo(local.view(Box.of(4, 256, 256).at(60, 0, 0)).toArray());
    }
  }

  @Test
  void dynamicAllocationWithoutACheckpointDirectoryIsWarnedOfOnce() {
    SparkConf settings = Cluster.spark().sc().conf().set("spark.dynamicAllocation.enabled", "true");
    ThrowingCallable copy =
        () -> Cluster.tiles(24, 20, 16).copyOf(local(builder -> builder.rate(8))).close();
    try {
      Cluster.spark().setCheckpointDir(directory.toString());
      assertThat(Cluster.warningsOf(DistributedArray.class, copy)).isEmpty();
      Cluster.spark().setCheckpointDir(null);
      assertThat(Cluster.warningsOf(DistributedArray.class, copy))
          .singleElement()
          .asString()
          .contains("setCheckpointDir");
      assertThat(Cluster.warningsOf(DistributedArray.class, copy)).isEmpty();
    } finally {
      settings.remove("spark.dynamicAllocation.enabled");
    }
  }

  /** Writes and reads a store, and prints where its Gson came from. */
  static final class WithOldGson {
    public static void main(String[] arguments) throws IOException {
      CompressedArray ones = CompressedArray.builder(Shape.of(8)).rate(16).build();
      ones.fill(1);
      ZarrArray.builder()
          .attributes(Map.of("list", List.of(1, "<")))
          .save(ones, Path.of(arguments[0]))
          .append(ones);
      ZarrArray store = ZarrArray.open(Path.of(arguments[0]));
      System.out.println(
          store.load().sum()
              + " "
              + store.attributes()
              + " "
              + com.google.gson.Gson.class.getProtectionDomain().getCodeSource().getLocation());
    }
  }

  @Test
  void storesWorkWithTheGsonOfOlderSparks() {
    String path =
        "target/gson-2.2.4.jar" + File.pathSeparator + System.getProperty("java.class.path");
    List<String> command =
        List.of(
            ProcessHandle.current().info().command().orElseThrow(),
            "-cp",
            path,
            WithOldGson.class.getName(),
            directory.resolve("a").toString());

    assertThat(Subprocess.run(command).requireSuccess().out())
        .contains("16.0 {list=[1, <]}", "gson-2.2.4.jar");
  }
}
