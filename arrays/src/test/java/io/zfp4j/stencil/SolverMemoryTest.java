package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.Zfp;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Halo;
import io.zfp4j.testing.Subprocess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

/** What a solver allocates, and the heaps that it runs in. */
class SolverMemoryTest {
  @ParameterizedTest
  @CsvSource({"256m, 32x2048x2048", "384m, 64x4000000"})
  @Tag("large")
  void wideDomainsAdvanceInPlaceInLittleMoreThanTheirPayload(String heap, String shape) {
    assertThat(
            Subprocess.run(Subprocess.java(heap, Diffusion.class, shape, 8, 8))
                .requireSuccess()
                .out())
        .contains("error");
  }

  @Test
  @Tag("large")
  void aMappedStateCanExceedTheHeap(@TempDir Path directory) throws IOException {
    Path file = directory.resolve("u.zfp");

    Subprocess.run(Subprocess.java("40m", Diffusion.class, "128x512x512", 16, 4, file))
        .requireSuccess();

    assertThat(Files.size(file)).isGreaterThan(60 << 20);
  }

  @ParameterizedTest
  @CsvSource({"300000, 1", "300 700, 0", "300 700, 1", "60 100 120, 1", "60 100 120, 0"})
  void reportedSizesAreTrueAndNothingGrows(String extents, int tight) {
    Shape shape = shapeOf(extents);
    CompressedArray u = CompressedArray.builder(shape).rate(12).build();
    u.setAllFlat(i -> Math.sin((double) i));
    SolverBuilder builder =
        Diffusion.of(shape.rank()).solver().bind(Diffusion.U, u).stepsPerWriteBack(5);
    long limit = tight == 1 ? 3 * builder.leastWorkspaceBytes() : 64 << 20;
    Solver solver =
        builder.workspaceBytes(limit).parallelism(Parallelism.of(Runnable::run, 2)).build();
    long array = GraphLayout.parseInstance(u).totalSize();
    long before = GraphLayout.parseInstance(solver).totalSize() - array;

    solver.advance(7);

    long after = GraphLayout.parseInstance(solver).totalSize() - array;
    assertThat(solver.workspaceBytes()).isLessThanOrEqualTo(2 * limit);
    assertThat(solver.workspaceBytes() + solver.borderBytes()).isBetween(after, after * 3 / 2);
    assertThat(after - before).isLessThan(8 << 10);
  }

  @Test
  void bordersDoNotGrowWithTheNumberOfTiles() {
    // The vector kernel's buffers count as workspace, so this leaves the tiles the same room.
    long workspace = (1L << 20) + (Zfp.usesVectors() ? 200 << 10 : 0);
    long[] borders =
        IntStream.of(400, 4000)
            .mapToObj(n -> CompressedArray3D.builder(n, 200, 64).rate(2).build())
            .map(
                u ->
                    Diffusion.of(3)
                        .solver()
                        .bind(Diffusion.U, u)
                        .stepsPerWriteBack(4)
                        .workspaceBytes(workspace))
            .mapToLong(builder -> builder.build().borderBytes())
            .toArray();

    assertThat(borders[0]).isPositive();
    assertThat(borders[1]).isLessThan(4000L * 200 * 64 / 4 / 10);
  }

  @Test
  void aWorkspaceThatIsTooSmallIsRefusedWithTheLeastThatWorks() {
    SolverBuilder builder =
        Diffusion.of(3)
            .solver()
            .bind(Diffusion.U, CompressedArray3D.builder(50, 50, 50).rate(8).build())
            .stepsPerWriteBack(8);
    long least = builder.leastWorkspaceBytes();

    assertThatIllegalArgumentException()
        .isThrownBy(builder.workspaceBytes(least - 1)::build)
        .withMessageContaining("at least " + least);
    assertThat(builder.workspaceBytes(least).build().workspaceBytes()).isEqualTo(least);
  }

  @Test
  void aTightWorkspaceGoesToLargerTilesSoThatBordersStaySmall() {
    CompressedArray3D u = CompressedArray3D.builder(96, 96, 96).rate(8).build();
    SolverBuilder builder = Diffusion.of(3).solver().bind(Diffusion.U, u).stepsPerWriteBack(8);

    Solver solver = builder.workspaceBytes(builder.leastWorkspaceBytes() + 500_000).build();

    assertThat(solver.borderBytes()).as(solver.plan()).isLessThan(u.payloadBytes() / 2);
  }

  /** A program may have typed in the least workspace that an earlier release asked for. */
  @ParameterizedTest
  @CsvSource({
    "5000, 1, 36884",
    "5000, 8, 37396",
    "300 300, 1, 57536",
    "300 300, 8, 64892",
    "50 50 50, 1, 308264",
    "50 50 50, 8, 578908"
  })
  void workspacesThatSufficedOnceStillDo(String extents, int steps, long bytes) {
    assumeFalse(Zfp.usesVectors(), "the figures are without the vector kernel's buffers");
    Variable u = Variable.named("u");
    Solver solver =
        Stencil.builder()
            .variable(u, Halo.clamped(1))
            .stage(row -> {}, u)
            .build()
            .solver()
            .bind(u, CompressedArray.builder(shapeOf(extents)).rate(8).build())
            .stepsPerWriteBack(steps)
            .workspaceBytes(bytes)
            .build();

    assertThat(solver.workspaceBytes()).isLessThanOrEqualTo(bytes);
  }

  private static Shape shapeOf(String extents) {
    return Shape.of(Arrays.stream(extents.split(" ", -1)).mapToLong(Long::parseLong).toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void byDefaultManySmallFieldsTakeLessThanPlainOnes(int threads) {
    Variable[] fields =
        IntStream.range(0, 12).mapToObj(n -> Variable.named("f" + n)).toArray(Variable[]::new);
    StencilBuilder elastic =
        Stencil.builder()
            .stage(row -> {}, Arrays.copyOfRange(fields, 0, 3))
            .stage(row -> {}, Arrays.copyOfRange(fields, 3, 9));
    IntStream.range(0, 12)
        .forEach(n -> elastic.variable(fields[n], Halo.constant(n < 9 ? 2 : 0, 0)));
    SolverBuilder builder =
        elastic
            .build()
            .solver()
            .stepsPerWriteBack(4)
            .parallelism(Parallelism.of(Runnable::run, threads));
    long payload = 0;
    for (Variable field : fields) {
      CompressedArray array =
          CompressedArray3D.builder(96, 96, 96).scalarType(ScalarType.FLOAT).rate(8).build();
      builder.bind(field, array);
      payload += array.payloadBytes();
    }

    Solver solver = builder.build();

    assertThat(payload + solver.workspaceBytes() + solver.borderBytes())
        .as(solver.plan())
        .isLessThan(12L * 96 * 96 * 96 * Float.BYTES);
  }
}
