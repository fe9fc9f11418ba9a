package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.ArrayErrors;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.bounds.ErrorLedger;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A solver's ledger, its budgets, and the choice of a rate. */
class LedgerTest {
  private static final Variable U = Diffusion.U;

  private static double[] start(Shape shape, long seed) {
    Random random = new Random(seed);
    double noise = Math.pow(10, -random.nextInt(5));
    double wave = 0.05 + 0.3 * random.nextDouble();
    return LongStream.range(0, shape.size())
        .mapToDouble(
            flat ->
                Arrays.stream(shape.indexOf(flat))
                        .mapToDouble(i -> Math.sin(wave * (double) i + 1))
                        .sum()
                    + noise * random.nextDouble())
        .toArray();
  }

  private static CompressedArray array(Shape shape, double rate, Rounding rounding, long seed) {
    CompressedArray array = CompressedArray.builder(shape).rate(rate).rounding(rounding).build();
    array.copyFrom(start(shape, seed));
    return array;
  }

  private static CompressedArray plate() {
    return array(Shape.of(40, 50), 8, Rounding.TRUNCATE, 1);
  }

  private static SolverBuilder heat(CompressedArray u) {
    return Diffusion.of(u.shape().rank()).solver().bind(U, u);
  }

  private static DoubleStream errors(CompressedArray u, double[] exact) {
    double[] values = u.toArray();
    return IntStream.range(0, exact.length).mapToDouble(i -> Math.abs(values[i] - exact[i]));
  }

  private static double[] advancedExactly(CompressedArray u, int steps) {
    double[] exact = u.toArray();
    Diffusion.of(u.shape().rank()).solver().bind(U, exact, u.shape()).build().advance(steps);
    return exact;
  }

  @Property(tries = 120, seed = "1")
  void onDiffusionTheLedgerBoundsTheErrorWithinAThousandTimes(@ForAll long seed) {
    Random random = new Random(seed);
    int rank = 1 + random.nextInt(3);
    Shape shape = Shape.of(random.longs(rank, 9, new int[] {300, 50, 22}[rank - 1]).toArray());
    CompressedArray u =
        array(
            shape,
            8 + random.nextInt(17),
            random.nextBoolean() ? Rounding.NEAREST : Rounding.TRUNCATE,
            seed);
    CompressedArray untracked = u.copy();
    int steps = 1 + random.nextInt(200);
    int fused = 1 << random.nextInt(5);
    double[] exact = advancedExactly(u, steps);

    Solver solver = heat(u).stepsPerWriteBack(fused).trackErrors(true).build();
    solver.advance(steps);
    heat(untracked).stepsPerWriteBack(fused).build().advance(steps);

    double max = errors(u, exact).max().orElseThrow();
    double norm = Math.sqrt(errors(u, exact).map(error -> error * error).sum());
    assertThat(solver.errors(U).sumOfMaxErrors()).isBetween(max - 1e-13, 1000 * max);
    assertThat(solver.errors(U).sumOfNorm2Errors()).isBetween(norm - 1e-12, 1000 * norm);
    assertThat(u.toArray()).isEqualTo(untracked.toArray());
  }

  @Test
  void aSolverStopsWholeAtTheWriteBackThatPassesItsBudget() {
    Solver free = heat(plate()).stepsPerWriteBack(2).trackErrors(true).build();
    free.advance(10);
    CompressedArray wanted = plate();
    heat(wanted).stepsPerWriteBack(2).build().advance(12);
    CompressedArray u = plate();
    Solver limited =
        heat(u).stepsPerWriteBack(2).errorBudget(U, free.errors(U).sumOfMaxErrors()).build();

    for (int call = 0; call < 2; call++) {
      assertThatExceptionOfType(ErrorBudgetException.class)
          .isThrownBy(() -> limited.advance(100))
          .withMessageContainingAll("after 12 steps", "of u", "budget");
    }
    assertThat(u.toArray()).isEqualTo(wanted.toArray());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-5, 1e-9})
  void orRaisesItsRateInTime(double budget) {
    CompressedArray u = plate();
    double[] exact = advancedExactly(u, 100);
    Solver solver =
        heat(u).stepsPerWriteBack(4).errorBudget(U, budget).raiseRatesUntil(100).build();

    solver.advance(100);

    assertThat(u.mode().rate()).isGreaterThan(8);
    assertThat(solver.errors(U).sumOfMaxErrors()).isBetween(budget / 30, budget);
    assertThat(errors(u, exact).max().orElseThrow())
        .isLessThanOrEqualTo(solver.errors(U).sumOfMaxErrors());
  }

  @Test
  void budgetsThatCannotBeKeptAreRefused() {
    CompressedArray floats =
        CompressedArray.builder(Shape.of(40, 50)).scalarType(ScalarType.FLOAT).rate(8).build();
    floats.copyFrom(plate());

    assertThatExceptionOfType(ErrorBudgetException.class)
        .isThrownBy(() -> heat(floats).errorBudget(U, 1e-12).raiseRatesUntil(5).build().advance(5));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> heat(plate().view(Box.of(8, 8))).errorBudget(U, 1).raiseRatesUntil(5).build())
        .withMessageContaining("whole fixed-rate array");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> heat(plate()).raiseRatesUntil(5).build())
        .withMessageContaining("errorBudget");
  }

  @Test
  void theChosenRateIsTheLeastThatMeetsTheTarget() {
    Shape shape = Shape.of(40, 50);
    double[] exact = start(shape, 1);
    Map<Variable, Field> start = Map.of(U, Field.of(exact.clone(), shape));
    Diffusion.of(2).solver().bind(U, exact, shape).build().advance(30);

    RateChoice choice = RateChoice.find(Diffusion.of(2), start, 30, 1e-4);

    for (RateChoice.Trial trial : choice.trials()) {
      CompressedArray u = array(shape, trial.rate(), Rounding.TRUNCATE, 1);
      heat(u).build().advance(30);
      assertThat(errors(u, exact).max()).hasValue(trial.maxError());
      assertThat(trial.sumOfMaxErrors()).isBetween(trial.maxError(), 1000 * trial.maxError());
      assertThat(trial.maxError() <= 1e-4).isEqualTo(trial.rate() == choice.rate().orElseThrow());
    }
    assertThat(choice.trials()).hasSize((int) choice.rate().orElseThrow());
    assertThat(
            RateChoice.find(
                    Diffusion.of(2), Map.of(U, Field.of(plate().toFloatArray(), shape)), 30, 1e-30)
                .rate())
        .isEmpty();
  }

  @Test
  void anArraysLedgerHasJustTheWriteBacksThatItKept() {
    Variable u = Diffusion.U;
    CompressedArray array =
        CompressedArray.builder(Shape.of(30, 30)).rate(8).trackErrors(true).build();
    array.setAllFlat(i -> Math.sin((double) i));
    CompressedArray twin = array.copy();
    ErrorLedger before = ArrayErrors.ledger(array);
    Solver solver =
        Diffusion.builder(2, row -> row.out(u)[0] += row.step() == 5 ? Double.NaN : 0)
            .build()
            .solver()
            .bind(u, array)
            .build();

    assertThatExceptionOfType(SolverException.class).isThrownBy(() -> solver.advanceAtomically(6));
    assertThat(ArrayErrors.ledger(array)).isEqualTo(before);

    solver.advanceAtomically(4);
    Diffusion.of(2).solver().bind(u, twin).build().advance(4);
    assertThat(ArrayErrors.ledger(array)).isEqualTo(ArrayErrors.ledger(twin));
    assertThat(ArrayErrors.ledger(array).writeBacks()).isEqualTo(before.writeBacks() + 4);
  }
}
