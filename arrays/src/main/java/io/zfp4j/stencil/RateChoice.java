package io.zfp4j.stencil;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.Rounding;
import io.zfp4j.array.ArrayErrors;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.internal.format.BlockFormat;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The least rate at which a small run stays close to the same run on exact storage, and the trials
 * behind it. Errors grow with the number of write-backs and with the field's roughness from cell to
 * cell, so make those like the real run's. Immutable.
 */
public final class RateChoice {
  /**
   * One rate, tried. Its errors are the worst of all fields that the stencil writes, at the end of
   * the run; they are infinite if it blew up.
   *
   * @param sumOfMaxErrors the ledger's figure, plus the error of storing the start
   */
  public record Trial(double rate, double maxError, double rmsError, double sumOfMaxErrors) {}

  private final List<Trial> trials;
  private final OptionalDouble rate;

  private RateChoice(List<Trial> trials, OptionalDouble rate) {
    this.trials = List.copyOf(trials);
    this.rate = rate;
  }

  /**
   * As the other {@code find}, with truncation, and the steps for each write-back that a solver of
   * {@code start}'s shape takes by default.
   */
  public static RateChoice find(
      Stencil stencil, Map<Variable, Field> start, long steps, double target) {
    int usual =
        start.values().stream()
            .findAny()
            .map(field -> stencil.recipe.usualSteps(field.shape()))
            .orElse(1);
    return find(stencil, start, steps, target, usual, Rounding.TRUNCATE);
  }

  /**
   * Tries whole rates, from the least upward, until no value is further than a target from the run
   * on plain doubles.
   *
   * @param start floats or doubles for each of the stencil's fields, which are not changed
   * @throws IllegalArgumentException if the target is negative or NaN, a field holds integers, or
   *     as {@link SolverBuilder} does
   * @throws SolverException if the exact run fails
   */
  public static RateChoice find(
      Stencil stencil,
      Map<Variable, Field> start,
      long steps,
      double target,
      int stepsPerWriteBack,
      Rounding rounding) {
    return find(stencil::solver, start, steps, target, stepsPerWriteBack, rounding);
  }

  /**
   * As the other {@code find}, for a stencil with profiles or masks, which stay exact.
   *
   * @param solvers gives a new builder for each run, with those bound and no other fields
   */
  public static RateChoice find(
      Supplier<SolverBuilder> solvers,
      Map<Variable, Field> start,
      long steps,
      double target,
      int stepsPerWriteBack,
      Rounding rounding) {
    if (!(target >= 0)) {
      throw new IllegalArgumentException("the target must be 0 or more, not " + target);
    }
    Runs runs = new Runs(solvers, start, steps, stepsPerWriteBack, rounding);
    List<Trial> trials = new ArrayList<>();
    for (int rate = runs.leastRate; rate <= runs.highestRate; rate++) {
      Trial trial = runs.at(rate);
      trials.add(trial);
      if (trial.maxError <= target) {
        return new RateChoice(trials, OptionalDouble.of(rate));
      }
    }
    return new RateChoice(trials, OptionalDouble.empty());
  }

  /** Returns the least rate that met the target; empty if none did. */
  public OptionalDouble rate() {
    return rate;
  }

  /** Returns the trials, in rising order of rate. */
  public List<Trial> trials() {
    return trials;
  }

  /** Returns the trials as a table. */
  @Override
  public String toString() {
    return trials.stream()
        .map(
            trial ->
                String.format(
                    Locale.ROOT,
                    "%4.0f %11.2e %11.2e %11.2e%n",
                    trial.rate,
                    trial.maxError,
                    trial.rmsError,
                    trial.sumOfMaxErrors))
        .collect(
            Collectors.joining(
                "",
                String.format("%4s %11s %11s %11s%n", "rate", "max error", "RMS error", "ledger"),
                ""));
  }

  /** The exact run, and any number of compressed ones beside it. */
  private static final class Runs {
    private final Supplier<SolverBuilder> solvers;
    private final Map<Variable, Field> start;
    private final long steps;
    private final int stepsPerWriteBack;
    private final Rounding rounding;
    private final Map<Variable, Field> exact = new HashMap<>();
    private int leastRate = 1;
    private int highestRate;

    Runs(
        Supplier<SolverBuilder> solvers,
        Map<Variable, Field> start,
        long steps,
        int stepsPerWriteBack,
        Rounding rounding) {
      this.solvers = solvers;
      this.start = start;
      this.steps = steps;
      this.stepsPerWriteBack = stepsPerWriteBack;
      this.rounding = requireNonNull(rounding, "rounding");
      SolverBuilder builder = solvers.get().stepsPerWriteBack(stepsPerWriteBack);
      start.forEach(
          (variable, field) -> {
            if (!field.type().isFloatingPoint()) {
              throw new IllegalArgumentException(
                  variable + " must start as floats or doubles, not " + field.type());
            }
            BlockFormat format =
                BlockFormat.of(field.type(), field.shape().rank(), Mode.fixedPrecision(1));
            leastRate = Math.max(leastRate, format.headerBits() / format.size() + 1);
            highestRate = Math.max(highestRate, format.width());
            double[] values = doubles(field);
            builder.bind(variable, values, field.shape());
            if (builder.stencil.scheme.isWritten(
                builder.stencil.scheme.numberOf(variable.name()))) {
              exact.put(variable, Field.of(values, field.shape()));
            }
          });
      builder.build().advance(steps);
    }

    private static double[] doubles(Field field) {
      return LongStream.range(0, field.shape().size()).mapToDouble(field::getFlat).toArray();
    }

    Trial at(int rate) {
      SolverBuilder builder = solvers.get().stepsPerWriteBack(stepsPerWriteBack).trackErrors(true);
      Map<Variable, CompressedArray> arrays = new HashMap<>();
      Map<Variable, Double> startErrors = new HashMap<>();
      start.forEach(
          (variable, field) -> {
            CompressedArray array =
                CompressedArray.builder(field.shape())
                    .scalarType(field.type())
                    .rate(rate)
                    .rounding(rounding)
                    .trackErrors(true)
                    .build();
            array.copyFrom(doubles(field));
            builder.bind(variable, array);
            arrays.put(variable, array);
            startErrors.put(variable, ArrayErrors.ledger(array).sumOfMaxErrors());
          });
      Solver solver = builder.build();
      try {
        solver.advance(steps);
      } catch (SolverException e) {
        if (Thread.currentThread().isInterrupted()) {
          throw e;
        }
        return new Trial(
            rate, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
      }
      Trial worst = new Trial(rate, 0, 0, 0);
      for (Map.Entry<Variable, Field> wanted : exact.entrySet()) {
        double[] got = requireNonNull(arrays.get(wanted.getKey())).toArray();
        DoubleSummaryStatistics errors =
            IntStream.range(0, got.length)
                .mapToDouble(i -> Math.abs(got[i] - wanted.getValue().getFlat(i)))
                .summaryStatistics();
        double squares =
            IntStream.range(0, got.length)
                .mapToDouble(i -> Math.pow(got[i] - wanted.getValue().getFlat(i), 2))
                .sum();
        worst =
            new Trial(
                rate,
                Math.max(worst.maxError, errors.getMax()),
                Math.max(worst.rmsError, Math.sqrt(squares / got.length)),
                Math.max(
                    worst.sumOfMaxErrors,
                    requireNonNull(startErrors.get(wanted.getKey()))
                        + solver.errors(wanted.getKey()).sumOfMaxErrors()));
      }
      return worst;
    }
  }
}
