package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.Halo;
import io.zfp4j.array.Snapshots;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Solvers that record into tapes, play from them, and are reversed. */
class TapesTest {
  private static final Variable U = Variable.named("u");
  private static final Variable SHOWN = Variable.named("shown");
  private static final Shape SQUARE = Shape.of(18, 21);
  private static final Stencil HEAT =
      Stencil.builder()
          .variable(U, Halo.clamped(1))
          .equations("u = u + 0.1 * laplace(u, 2)")
          .source(U, step -> Math.sin((double) step), 5, 6)
          .build();

  private static Snapshots tape(Shape shape) {
    return Snapshots.builder(shape).mode(Mode.reversible()).build();
  }

  private static double[] read(Snapshots tape, int number) {
    double[] values = new double[(int) tape.shape().size()];
    tape.read(number, values);
    return values;
  }

  /** A random problem on plain doubles, which lose nothing at a write-back. */
  private static final class Run {
    final Map<String, double[]> arrays = new TreeMap<>();
    final SolverBuilder builder;

    Run(RandomEquations problem, String unbound) {
      builder = problem.stencil().solver();
      for (RandomEquations.Declared declared : problem.variables) {
        if (declared.kind() != RandomEquations.Kind.SCRATCH && !declared.name().equals(unbound)) {
          arrays.put(
              declared.name(),
              new Random(declared.name().hashCode())
                  .doubles(problem.shape.size(), -1, 1)
                  .toArray());
          builder.bind(Variable.named(declared.name()), arrays.get(declared.name()), problem.shape);
        }
      }
    }

    Solver build(Random random, int rank) {
      builder
          .stepsPerWriteBack(1 + random.nextInt(rank == 3 ? 4 : 9))
          .parallelism(Parallelism.of(ForkJoinPool.commonPool(), 1 + random.nextInt(3)));
      // Twice the least leaves room for any cues, and still cuts most problems into tiles.
      return (random.nextBoolean()
              ? builder.workspaceBytes(2 * builder.leastWorkspaceBytes())
              : builder)
          .build();
    }
  }

  @Property(tries = 40, seed = "1")
  void snapshotsAreTheStateAtTheirStepsAndPlayingIsRebindingInEachStep(@ForAll long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int rank = 1 + random.nextInt(3);
    compareWithSingleSteps(
        random, Shape.of(random.longs(rank, 1, new int[] {300, 50, 14}[rank - 1]).toArray()));
  }

  @Property(tries = 4, seed = "3")
  void soItIsInADomainWiderThanTheWindow(@ForAll long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    compareWithSingleSteps(random, Shape.of(random.nextInt(40, 70), random.nextInt(56, 72), 1));
  }

  private static void compareWithSingleSteps(Random random, Shape shape) {
    int rank = shape.rank();
    RandomEquations problem = new RandomEquations(random, shape);
    String played =
        problem.variables.stream()
            .map(RandomEquations.Declared::name)
            .filter(name -> !problem.isWritten(name))
            .findFirst()
            .orElse("");
    int[] numbers = random.ints(20, 0, 3).toArray();
    int stay = 1 + random.nextInt(4);
    int every = 1 + random.nextInt(5);
    int first = random.nextInt(5);
    Snapshots shown = tape(shape);
    IntStream.range(0, 3)
        .forEach(number -> shown.add(random.doubles(shape.size(), -1, 1).toArray()));
    Snapshots recorded = tape(shape);

    Run taped = new Run(problem, played);
    taped.builder.startStep(first).record(Variable.named("field0"), recorded, every);
    if (!played.isEmpty()) {
      taped.builder.play(Variable.named(played), shown, step -> numbers[(int) step / stay]);
    }
    Solver solver = taped.build(random, rank);
    solver.advance(3);
    solver.advance(9);

    Run single = new Run(problem, "");
    Solver stepwise = single.builder.startStep(first).stepsPerWriteBack(1).build();
    int count = 0;
    for (int step = first; step <= first + 12; step++) {
      if (!played.isEmpty()) {
        shown.read(numbers[step / stay], single.arrays.get(played));
      }
      if (step < first + 12) {
        stepwise.advance(1);
        if ((step + 1) % every == 0) {
          assertThat(read(recorded, count++))
              .as("step %d of %s", step, problem)
              .isEqualTo(single.arrays.get("field0"));
        }
      }
    }
    assertThat(recorded.size()).isEqualTo(count);
    taped.arrays.forEach(
        (name, values) ->
            assertThat(values).as("%s of %s", name, problem).isEqualTo(single.arrays.get(name)));
    Variable total = Variable.named("total");
    assertThat(solver.history(total)).isEqualTo(stepwise.history(total));
    assertThat(Double.valueOf(solver.measure(total)))
        .isEqualTo(Double.valueOf(stepwise.measure(total)));
  }

  @Property(tries = 15, seed = "2")
  void recordingChangesNoBitOfALossyRun(@ForAll long seed) {
    Random random = new Random(seed);
    CompressedArray u = CompressedArray.builder(Shape.of(70, 90)).rate(6).build();
    CompressedArray twin = u.copy();
    int steps = 1 + random.nextInt(20);

    HEAT.solver()
        .bind(U, u)
        .stepsPerWriteBack(steps)
        .record(U, tape(u.shape()), 1 + random.nextInt(7))
        .parallelism(Parallelism.of(ForkJoinPool.commonPool(), 1 + random.nextInt(3)))
        .build()
        .advance(45);
    HEAT.solver().bind(U, twin).stepsPerWriteBack(steps).build().advance(45);

    assertThat(u.toArray()).isEqualTo(twin.toArray());
    assertThat(u.cacheStats().writeBacksPerBlock())
        .isEqualTo(twin.cacheStats().writeBacksPerBlock());
  }

  @Test
  void aSpilledTapeIsRecordedAndPlayedWithinItsLimit(@TempDir Path folder) {
    Shape shape = Shape.of(300, 400);
    double[] sum = new double[(int) shape.size()];
    try (Snapshots tape =
        Snapshots.builder(shape)
            .mode(Mode.fixedRate(8))
            .memoryBytes(600_000)
            .spillTo(folder)
            .parallelism(Parallelism.of(ForkJoinPool.commonPool(), 2))
            .build()) {
      HEAT.solver()
          .bind(U, new Random(1).doubles(shape.size()).toArray(), shape)
          .stepsPerWriteBack(6)
          .record(U, tape, 2)
          .build()
          .advance(20);
      Stencil.builder()
          .variable(U)
          .variable(SHOWN)
          .equations("u = 2 * u + shown")
          .build()
          .solver()
          .bind(U, sum, shape)
          .play(SHOWN, tape, step -> 9 - step)
          .stepsPerWriteBack(3)
          .build()
          .advance(10);

      assertThat(tape.memoryBytes()).isLessThanOrEqualTo(600_000);
      double[] wanted = new double[sum.length];
      for (int number = 9; number >= 0; number--) {
        double[] snapshot = read(tape, number);
        Arrays.setAll(wanted, flat -> 2 * wanted[flat] + snapshot[flat]);
      }
      assertThat(Arrays.equals(sum, wanted)).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFullTapeStopsTheSolverWithBothAtOneStep(boolean fixedRate) {
    Snapshots tape =
        Snapshots.builder(SQUARE)
            .mode(fixedRate ? Mode.fixedRate(32) : Mode.reversible())
            .memoryBytes(20_000)
            .build();
    Solver solver =
        HEAT.solver().bind(U, new double[18][21]).stepsPerWriteBack(4).record(U, tape, 2).build();

    assertThatIllegalStateException()
        .isThrownBy(() -> solver.advanceAtomically(100))
        .withMessageContaining("the tape is full");
    assertThat(solver.step() + tape.size()).isZero();
    assertThatIllegalStateException()
        .isThrownBy(() -> solver.advance(100))
        .withMessageContaining("the tape is full");
    assertThat(solver.step()).isPositive().isEqualTo(2L * tape.size());
  }

  @Test
  void mistakesAreNamed() {
    Snapshots tape = Snapshots.builder(SQUARE).mode(Mode.fixedRate(8)).build();
    tape.add(new double[18][21]);
    Stencil adding =
        Stencil.builder().variable(U).variable(SHOWN).equations("u = u + 1 / shown").build();
    Solver solver =
        adding
            .solver()
            .bind(U, new double[18][21])
            .play(SHOWN, tape, step -> step)
            .record(U, tape, 1)
            .build();
    CompressedArray wider = CompressedArray.builder(Shape.of(20, 24)).rate(8).build();

    assertThatThrownBy(() -> solver.advance(2))
        .hasMessageContaining("in step 1, shown is to show snapshot 1, but its tape has 1");
    assertThatThrownBy(() -> solver.advance(1))
        .hasMessageContaining("it is Infinity at [0, 0], which its tape cannot hold");
    assertThat(solver.step() + tape.size()).isEqualTo(1);
    assertThatThrownBy(() -> solver.bind(SHOWN, new double[18][21]))
        .hasMessageContaining("bound to a tape");
    assertThatThrownBy(() -> solver.reversal(3, 1))
        .hasMessageContaining("would record each replay");
    assertThatThrownBy(() -> adding.solver().play(U, tape, step -> 0))
        .hasMessageContaining("cannot be played");
    assertThatThrownBy(() -> HEAT.solver().bind(U, wider).record(U, tape, 1).build())
        .hasMessageContaining("its tape's snapshots are 18x21");
    assertThatThrownBy(
            () ->
                HEAT.solver()
                    .bind(U, wider.view(Box.of(SQUARE).at(1, 0)))
                    .record(U, tape, 1)
                    .build())
        .hasMessageContaining("multiples of 4");
    CompressedArray fitting = CompressedArray.builder(SQUARE).rate(8).build();
    assertThatThrownBy(
            () ->
                HEAT.solver()
                    .bind(U, new TiledArray(fitting, Shape.of(8, 8)))
                    .record(U, tape, 1)
                    .build())
        .hasMessageContaining("such as Spark's, cannot record or play");
  }

  @Test
  void aReversedSolverOnLossyStateHasTheFirstRunsBitsAndSteps() {
    CompressedArray u = CompressedArray.builder(SQUARE).rate(6).build();
    CompressedArray once = u.copy();
    Solver first = HEAT.solver().bind(U, once).startStep(7).stepsPerWriteBack(2).build();
    List<double[]> states = new ArrayList<>();
    for (int call = 0; call < 12; call++) {
      states.add(once.toArray());
      first.advance(5);
    }
    Solver solver = HEAT.solver().bind(U, u).startStep(7).stepsPerWriteBack(2).build();

    solver
        .reversal(12, 5)
        .maxStates(3)
        .build()
        .run(
            call -> {
              assertThat(solver.step()).isEqualTo(7 + 5L * call);
              assertThat(u.toArray()).isEqualTo(states.remove(call));
              solver.advance(5);
            });
    assertThat(states).isEmpty();
  }
}
