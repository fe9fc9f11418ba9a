package io.zfp4j.examples.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.examples.HeatKernel;
import io.zfp4j.examples.ReverseTime;
import io.zfp4j.examples.ShallowWater;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.SolverBuilder;
import io.zfp4j.stencil.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each example against its plain twin, and against what its equations must do. */
class ExamplesTest {
  private static final Parallelism TWO = Parallelism.of(ForkJoinPool.commonPool(), 2);

  static Stream<Example> solvers() {
    return Stream.of(
        HeatComparison.cube(37),
        new ShallowWaterComparison(101),
        new GrayScottComparison(90),
        new AcousticWaveComparison(28, 0.01),
        new ElasticWaveComparison(26, 0.01),
        new LatticeBoltzmannComparison(30, 0.01));
  }

  private static Deviation run(Example example, Mode mode, int steps) {
    State state = new State(example, mode);
    state.solver().stepsPerWriteBack(8).parallelism(TWO).build().advance(steps);
    Example.Twin twin = example.twin();
    IntStream.range(0, steps).forEach(step -> twin.step(2));
    return Deviation.of(twin, state.first());
  }

  @ParameterizedTest
  @MethodSource("solvers")
  @Tag("slow")
  void reversibleStateGivesTheTwinsValuesAndLossyStateComesClose(Example example) {
    assertThat(run(example, Mode.reversible(), 203).max()).isZero();
    Deviation lossy = run(example, Mode.fixedRate(20), 203);
    assertThat(lossy.max() / lossy.range()).isPositive().isLessThan(1e-3);
  }

  @Test
  void theRowKernelGivesTheBitsOfTheEquations() {
    State equations = new State(HeatComparison.cube(22), Mode.fixedRate(12));
    State kernel = new State(HeatComparison.cube(22), Mode.fixedRate(12));

    equations.solver().build().advance(40);
    kernel.solver(HeatKernel.stencil()).stepsPerWriteBack(16).build().advance(40);

    assertThat(kernel.first().toArray()).isEqualTo(equations.first().toArray());
  }

  @Test
  void theImageFromCompressedSnapshotsIsThePlainOne() {
    ReverseTimeComparison survey = new ReverseTimeComparison(28, 112);
    ReverseTime.Image plain = survey.plainImage(1);

    assertThat(
            IntStream.range(0, 28 * 28 * 28)
                .mapToDouble(cell -> plain.values()[cell])
                .max()
                .orElseThrow())
        .isGreaterThan(0.1);
    assertThat(ReverseTimeComparison.error(survey.image(Mode.reversible(), 2).image(), plain))
        .isLessThan(1e-5);
    assertThat(ReverseTimeComparison.error(survey.image(Mode.fixedRate(8), 1).image(), plain))
        .isBetween(1e-5, 1e-2);
  }

  @Test
  void theWaveRunsAsOneTileIn80MiB() {
    Example wave = new AcousticWaveComparison(256, 0);
    SolverBuilder builder = wave.stencil().solver();
    long payload = 0;
    for (Variable field : wave.fields()) {
      CompressedArray array =
          CompressedArray.builder(wave.shape()).scalarType(wave.type()).rate(8).build();
      builder.bind(field, array);
      payload += array.totalBytes();
    }

    Solver solver = builder.build();

    assertThat(solver.plan()).contains("tiles: 1 of");
    assertThat(payload + solver.workspaceBytes() + solver.borderBytes()).isLessThan(80 << 20);
  }

  @Test
  void wallsKeepTheWaterIn() {
    State state = new State(new ShallowWaterComparison(60), Mode.reversible());
    double volume = state.first().sum();

    state.solver().stepsPerWriteBack(16).build().advance(600);

    assertThat(state.first().sum()).isCloseTo(volume, within(1e-9));
    assertThat(state.array(ShallowWater.HU).normInf()).isBetween(1e-3, 0.3);
  }

  @Test
  void theLoopThePlanesAndTheSweepAreTheSameStep() {
    HeatComparison heat = HeatComparison.cube(21);
    CompressedArray3D u = (CompressedArray3D) new State(heat, Mode.reversible()).first();
    CompressedArray3D next = u.copy();
    Example.Twin twin = heat.twin();

    twin.step(1);
    for (boolean writing : new boolean[] {false, true}) {
      CompressedArray3D target = u.copy();
      HeatLoops.planes(u, target, writing);
      assertThat(Deviation.of(twin, target).max()).isZero();
    }
    HeatLoops.step(u, next);
    HeatLoops.sweep(u, u);

    assertThat(List.of(Deviation.of(twin, u).max(), Deviation.of(twin, next).max()))
        .containsOnly(0.0);
  }

  @Test
  @Tag("slow")
  void conjugateGradientsConvergeAsTheirTwinDoesWithAnyThreads() {
    Shape shape = Shape.of(21, 26, 30);
    double[] b = new Random(1).doubles(shape.size()).toArray();
    double[] plain =
        ConjugateGradientsComparison.solve(new double[b.length], b.clone(), shape, 1e-7, 500);
    List<double[]> runs = new ArrayList<>();

    for (Parallelism threads : List.of(Parallelism.serial(), TWO)) {
      CompressedArray3D x =
          CompressedArray3D.builder(21, 26, 30).rate(48).parallelism(threads).build();
      CompressedArray3D r = x.copy();
      r.copyFrom(b);
      runs.add(ConjugateGradientsComparison.solve(x, r, 1e-7, 500));
      assertThat(ConjugateGradientsComparison.applyMatrix(x.toArray(), shape))
          .containsExactly(b, within(1e-7));
    }

    assertThat(runs.get(0)).isEqualTo(runs.get(1)).hasSameSizeAs(plain);
    assertThat(runs.get(0)[20]).isCloseTo(plain[20], withinPercentage(1e-6));
  }
}
