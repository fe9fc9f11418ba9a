package io.zfp4j.stencil.internal.run;

import static java.util.Objects.requireNonNull;

import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;

/**
 * The limits on a solver's ledgers.
 *
 * @param limits by field
 * @param lastStep the step until which the limits must last, if rates are to be raised
 */
public record Budgets(Map<Integer, Double> limits, OptionalLong lastStep) {
  public boolean raisesRates() {
    return lastStep.isPresent();
  }

  public void requireRaisable(Scheme scheme, Map<Integer, BoxAccess> arrays) {
    if (raisesRates() && limits.isEmpty()) {
      throw new IllegalArgumentException("raiseRatesUntil needs an errorBudget");
    }
    for (int field : raisesRates() ? limits.keySet() : Set.<Integer>of()) {
      if (!(arrays.get(field) instanceof BlockAccess array && array.highestRate() > 0)) {
        throw new IllegalArgumentException(
            "the rate of "
                + scheme.name(field)
                + " cannot be raised; it needs a whole fixed-rate array on the heap");
      }
    }
  }

  /**
   * Recodes each field whose write-back took more than an even share of what is left of its budget.
   * Returns whether there was one, in which case the pass must be run again.
   */
  public boolean raiseRates(
      Map<Integer, BoxAccess> arrays, History history, Pass pass, Tally tally) {
    long stepsLeft = lastStep.orElseThrow() - pass.firstStep;
    double writeBacksLeft = Math.max(1, Math.ceil((double) stepsLeft / pass.schedule.steps));
    boolean raised = false;
    for (Map.Entry<Integer, Double> budget : limits.entrySet()) {
      int field = budget.getKey();
      BlockAccess array = (BlockAccess) requireNonNull(arrays.get(field));
      double left = Math.max(0, budget.getValue() - history.ledger(field).sumOfMaxErrors());
      double excess = tally.changes(field).largest() / (left / writeBacksLeft);
      if (excess > 1 && array.mode().rate() < array.highestRate()) {
        // Each further bit halves the error.
        double rate =
            Math.min(array.highestRate(), array.mode().rate() + Math.getExponent(excess) + 1);
        history.addRecoding(field, array.recode(rate));
        raised = true;
      }
    }
    return raised;
  }
}
