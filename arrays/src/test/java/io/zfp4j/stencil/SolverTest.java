package io.zfp4j.stencil;

import static io.zfp4j.stencil.Diffusion.U;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.CompressedArray2D;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.CompressedArray4D;
import io.zfp4j.array.Halo;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The solver's calls, and what it refuses. */
class SolverTest {
  private static final Variable V = Variable.named("v");

  private static CompressedArray2D square() {
    CompressedArray2D array = CompressedArray2D.builder(12, 12).rate(12).build();
    array.setAll((i, j) -> Math.sin(i + 0.3 * j));
    return array;
  }

  @Test
  void aStencilSurvivesSerialization() throws Exception {
    Stencil stencil =
        Diffusion.builder(2, row -> {}).source(U, step -> 0.5 * (double) step, 3, 4).build();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(stencil);
    }
    Stencil copy =
        (Stencil) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    CompressedArray a = square();
    CompressedArray b = square();

    stencil.solver().bind(U, a).build().advance(3);
    copy.solver().bind(U, b).build().advance(3);

    assertThat(b.toArray()).isEqualTo(a.toArray()).isNotEqualTo(square().toArray());
  }

  @Test
  void progressFollowsEachWriteBackAndACheckpointRestartsBitForBit(@TempDir Path directory)
      throws IOException {
    Stencil stencil =
        Diffusion.builder(2, row -> {}).source(U, step -> Math.sin((double) step), 3, 4).build();
    CompressedArray2D u = square();
    List<Long> reported = new ArrayList<>();
    Map<Long, CompressedArray> checkpoints = new HashMap<>();

    stencil
        .solver()
        .bind(U, u)
        .stepsPerWriteBack(4)
        .onProgress(
            step -> {
              reported.add(step);
              checkpoints.put(step, u.copy());
            })
        .build()
        .advance(14);
    checkpoints.get(8L).save(directory.resolve("u.zfp"));
    CompressedArray restarted = CompressedArray.load(directory.resolve("u.zfp"));
    stencil.solver().bind(U, restarted).stepsPerWriteBack(4).startStep(8).build().advance(6);

    assertThat(reported).containsExactly(4L, 8L, 12L, 14L);
    assertThat(restarted.toArray()).isEqualTo(u.toArray());
  }

  @Test
  void aStageThatOnlyReadsSeesEachCellOnceAndRecodesNothing() {
    CompressedArray2D u = CompressedArray2D.builder(90, 300).rate(4).build();
    u.set(5, 6, 0.123456789);
    AtomicIntegerArray visits = new AtomicIntegerArray(90 * 300);
    SolverBuilder builder =
        Stencil.builder()
            .variable(U, Halo.periodic(2))
            .stage(
                row ->
                    IntStream.range(0, row.length())
                        .forEach(
                            x ->
                                visits.incrementAndGet(
                                    (int) (row.index(0) * 300 + row.index(1)) + x)))
            .build()
            .solver()
            .bind(U, u.readOnly())
            .stepsPerWriteBack(2)
            .parallelism(Parallelism.commonPool());

    builder.workspaceBytes(builder.leastWorkspaceBytes()).build().advance(3);

    assertThat(IntStream.range(0, visits.length()).map(visits::get).distinct()).containsExactly(3);
    assertThat(u.get(5, 6)).isEqualTo(0.123456789);
  }

  @Test
  void plainArraysOfEachKindAreUpdatedInPlace() {
    double[][] doubles = {{0, 8, 0}, {0, 0, 0}};
    float[][] floats = {{0, 8, 0}, {0, 0, 0}};
    float[] flat = {0, 8, 0, 0, 0, 0};
    double[][][] cube = {{{0, 8, 0}, {0, 0, 0}}};
    float[][][] floatCube = {{{0, 8, 0}, {0, 0, 0}}};

    Diffusion.of(2).solver().bind(U, doubles).build().advance(1);
    Diffusion.of(2).solver().bind(U, floats).build().advanceAtomically(1);
    Diffusion.of(2).solver().bind(U, flat, Shape.of(2, 3)).build().advance(1);
    Diffusion.of(3).solver().bind(U, cube).build().advanceAtomically(1);
    Diffusion.of(3).solver().bind(U, floatCube).build().advance(1);

    assertThat(List.of(doubles, cube[0])).containsOnly(new double[][] {{1, 5, 1}, {0, 1, 0}});
    assertThat(List.of(floats, floatCube[0])).containsOnly(new float[][] {{1, 5, 1}, {0, 1, 0}});
    assertThat(flat).containsExactly(1, 5, 1, 0, 1, 0);
  }

  @Test
  void aSliceAdvancesAsAPlainArrayDoes() {
    CompressedArray3D cube = CompressedArray3D.builder(70, 6, 90).mode(Mode.reversible()).build();
    cube.setAllFlat(i -> Math.sin((double) i));
    double[] plain = cube.slice(1, 5).toArray();
    double[] other = cube.slice(1, 4).toArray();
    SolverBuilder builder = Diffusion.of(2).solver().bind(U, cube.slice(1, 5)).stepsPerWriteBack(3);

    builder.workspaceBytes(builder.leastWorkspaceBytes()).build().advance(5);
    Diffusion.of(2).solver().bind(U, plain, Shape.of(70, 90)).build().advance(5);

    assertThat(cube.slice(1, 5).toArray()).isEqualTo(plain);
    assertThat(cube.slice(1, 4).toArray()).isEqualTo(other);
  }

  @Test
  void anArrayMayBeRecodedResizedAndWrittenBetweenCalls() {
    CompressedArray2D u = square();
    Solver solver = Diffusion.of(2).solver().bind(U, u).build();
    solver.advance(1);
    u.setRate(30);
    u.resize(Shape.of(20, 12));
    u.set(17, 3, 5);
    CompressedArray2D expected = u.copy();

    solver.advance(1);
    Diffusion.of(2).solver().bind(U, expected).build().advance(1);

    assertThat(u.toArray()).isEqualTo(expected.toArray());
    assertThat(u.get(17, 4)).isCloseTo(0.625, within(1e-6));
  }

  @Test
  void aKernelMayAskForAWholeBoxOfOffsetsAndForEachManyTimes() {
    Stencil box =
        Stencil.builder()
            .variable(U, Halo.periodic(3))
            .stage(
                row -> {
                  for (int x = 0; x < row.length(); x++) {
                    row.out(U)[x] = 0;
                    for (int d = 0; d < 343; d++) {
                      row.out(U)[x] += row.in(U, d / 49 - 3, d / 7 % 7 - 3, d % 7 - 3)[x];
                    }
                  }
                },
                U)
            .build();
    double[] values = IntStream.range(0, 343).asDoubleStream().toArray();

    box.solver().bind(U, values, Shape.of(7, 7, 7)).build().advance(1);

    assertThat(values).containsOnly(343 * 171);
  }

  @Test
  void sumsAreExactAndMindWhatIsNotFinite() {
    Variable sum = Variable.named("sum");
    double[] values = {1e308, 1e308, 1, -1e308, 0x1p-53, -1e308, Double.MIN_VALUE};
    Solver solver =
        Stencil.builder()
            .variable(U)
            .sum(sum)
            .stage(row -> System.arraycopy(row.in(U), 0, row.out(sum), 0, row.length()), sum)
            .build()
            .solver()
            .bind(U, values, Shape.of(7))
            .build();
    assertThatIllegalStateException().isThrownBy(() -> solver.value(sum));

    for (double last :
        new double[] {Double.MIN_VALUE, 0, -1, Double.NEGATIVE_INFINITY, Double.NaN}) {
      values[6] = last;
      solver.advance(1);
    }

    assertThat(solver.history(sum))
        .containsExactly(Math.nextUp(1.0), 1, 0x1p-53, Double.NEGATIVE_INFINITY, Double.NaN);
    solver.clearHistory();
    assertThat(solver.history(sum)).isEmpty();
  }

  @Test
  void aKernelsMistakesAreNamed() {
    Variable scratch = Variable.named("flux");
    Map<String, Stencil.Kernel> mistakes =
        Map.of(
            "offset [0, -2] of u is beyond the reach", row -> row.in(U, 0, -2),
            "offset [1, 0] of v", row -> row.in(V, 1, 0),
            "takes 2 offsets, not 3", row -> row.in(U, 0, 0, 0),
            "does not declare the variable w", row -> row.in(Variable.named("w")),
            "does not write v", row -> row.out(V),
            "flux is read before", row -> row.in(scratch),
            "u is not a parameter", row -> row.parameter(U));

    mistakes.forEach(
        (message, kernel) -> {
          Solver solver =
              Stencil.builder()
                  .variable(U, Halo.clamped(1))
                  .variable(V)
                  .scratch(scratch)
                  .stage(kernel, U, scratch)
                  .build()
                  .solver()
                  .bind(U, square())
                  .bind(V, square())
                  .build();
          assertThatThrownBy(() -> solver.advance(1))
              .hasCauseInstanceOf(IllegalArgumentException.class)
              .hasMessageContainingAll(message, "in step 0");
        });
  }

  @Test
  void badDeclarationsAndBindingsAreRefused() {
    Stencil two = Stencil.builder().variable(U).variable(V).stage(row -> {}, U, V).build();
    CompressedArray2D array = square();
    CompressedArray hypercube = CompressedArray4D.builder(2, 2, 2, 2).rate(8).build();
    Map<String, Runnable> refusals = new HashMap<>();
    refusals.put("declared twice", () -> Stencil.builder().variable(U).sum(U));
    refusals.put(
        "does not declare the variable v",
        () -> Stencil.builder().variable(U).stage(row -> {}, V).build());
    refusals.put("no stage writes v", () -> Diffusion.builder(2, row -> {}).scratch(V).build());
    refusals.put(
        "v, which has a source",
        () -> Diffusion.builder(2, row -> {}).variable(V).receiver(V, 0, 0).build());
    refusals.put(
        "u is 12x12, but v is 12x8",
        () -> two.solver().bind(U, array).bind(V, square().view(Box.of(12, 8))).build());
    refusals.put(
        "shares its array's blocks",
        () ->
            two.solver()
                .bind(U, array.view(Box.of(6, 6)))
                .bind(V, array.view(Box.of(6, 6).at(6, 6)))
                .build());
    refusals.put(
        "multiples of 4",
        () ->
            two.solver()
                .bind(U, array.view(Box.of(6, 6)))
                .bind(V, square().view(Box.of(6, 6).at(0, 1)))
                .build());
    refusals.put("read-only", () -> two.solver().bind(U, array.readOnly()));
    refusals.put("bound twice", () -> two.solver().bind(U, array).bind(U, array));
    refusals.put("1D to 3D", () -> Diffusion.of(3).solver().bind(U, hypercube).build());
    refusals.put(
        "[12, 0] is not a cell",
        () ->
            Diffusion.builder(2, row -> {})
                .receiver(U, 12, 0)
                .build()
                .solver()
                .bind(U, array)
                .build());
    refusals.put(
        "axis 2, which a 2D",
        () ->
            Stencil.builder()
                .variable(U, Halo.clamped(1).withPeriodicAxis(2))
                .stage(row -> {})
                .build()
                .solver()
                .bind(U, array)
                .build());
    refusals.put("stepsPerWriteBack must", () -> two.solver().stepsPerWriteBack(0));
    refusals.put(
        "steps must not", () -> Diffusion.of(2).solver().bind(U, array).build().advance(-1));

    refusals.forEach(
        (message, call) ->
            assertThatIllegalArgumentException()
                .isThrownBy(call::run)
                .withMessageContaining(message));
    assertThatIllegalStateException()
        .isThrownBy(() -> two.solver().bind(U, array).build())
        .withMessageContaining("v is not bound");
    assertThatIllegalStateException()
        .isThrownBy(() -> Diffusion.of(2).solver().bind(U, array).build().errors(U))
        .withMessageContaining("trackErrors");
  }

  @Test
  void aKernelMayMakeOtherReadsInEachRowAndInAnyOrder() {
    Variable in = Variable.named("in");
    Variable out = Variable.named("out");
    double[][] values = new double[40][9];
    for (int i = 0; i < 40; i++) {
      int first = 9 * i;
      Arrays.setAll(values[i], j -> first + j);
    }
    CompressedArray2D result = CompressedArray2D.builder(40, 9).mode(Mode.reversible()).build();
    CompressedArray2D source = result.copy();
    source.setAll((i, j) -> values[i][j]);
    Stencil.Kernel kernel =
        row -> {
          SplittableRandom random = new SplittableRandom(row.index(0));
          for (int read = random.nextInt(8); read > 0; read--) {
            double[] shifted = row.in(in, random.nextInt(-1, 1), random.nextInt(-1, 2));
            double[] scaled = row.temporary();
            for (int x = 0; x < row.length(); x++) {
              scaled[x] += read * shifted[x];
              row.out(out)[x] += scaled[x];
            }
          }
        };

    Stencil.builder()
        .variable(in, Halo.clamped(1))
        .variable(out, Halo.clamped(0))
        .stage(kernel, out)
        .build()
        .solver()
        .bind(in, source)
        .bind(out, result)
        .build()
        .advance(1);

    for (int i = 0; i < 40; i++) {
      for (int j = 0; j < 9; j++) {
        SplittableRandom random = new SplittableRandom(i);
        double sum = 0;
        for (int read = random.nextInt(8); read > 0; read--) {
          double[] row = values[Math.max(0, i + random.nextInt(-1, 1))];
          sum += read * row[Math.max(0, Math.min(8, j + random.nextInt(-1, 2)))];
        }
        assertThat(result.get(i, j)).isEqualTo(sum);
      }
    }
  }
}
