package io.zfp4j.stencil.internal.run;

import static java.util.Objects.requireNonNull;

import io.zfp4j.array.internal.spi.Changes;
import io.zfp4j.bounds.ErrorLedger;
import io.zfp4j.stencil.internal.scheme.Scheme;
import io.zfp4j.stencil.internal.scheme.Spread;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What a solver has recorded: a value a step for each reduction and receiver, and its ledgers. */
public final class History {
  private final Scheme scheme;
  private final int[] reductions;

  /** For each variable, then each receiver. Only the first {@link #length} entries count. */
  private final double[][] series;

  private final ErrorLedger[] ledgers;
  private int length;

  public History(Scheme scheme) {
    this(
        scheme,
        new double[scheme.size() + scheme.receivers().size()][0],
        Collections.nCopies(scheme.size(), ErrorLedger.empty()).toArray(ErrorLedger[]::new),
        0);
  }

  private History(Scheme scheme, double[][] series, ErrorLedger[] ledgers, int length) {
    this.scheme = scheme;
    this.series = series;
    this.ledgers = ledgers;
    this.length = length;
    reductions = scheme.numbers(Scheme.Role::isReduction);
  }

  /** Returns this history as it is now. Entries are only ever appended, so they can be shared. */
  public History snapshot() {
    return new History(scheme, series.clone(), ledgers.clone(), length);
  }

  public void clearSeries() {
    Arrays.fill(series, new double[0]);
    length = 0;
  }

  /** Makes room for a pass before it runs, so that recording it cannot run out of memory. */
  public void reserve(int steps) {
    for (int i = 0; i < series.length; i++) {
      if ((i >= scheme.size() || scheme.role(i).isReduction())
          && series[i].length - length < steps) {
        series[i] = Arrays.copyOf(series[i], Math.addExact(length, Math.max(steps, length / 2)));
      }
    }
  }

  public void append(Pass pass, Tally tally) {
    int steps = pass.schedule.steps;
    for (int reduction : reductions) {
      for (int step = 0; step < steps; step++) {
        series[reduction][length + step] = tally.reduction(reduction, step);
      }
    }
    for (int receiver = 0; receiver < pass.traces.length; receiver++) {
      System.arraycopy(pass.traces[receiver], 0, series[scheme.size() + receiver], length, steps);
    }
    length += reductions.length + pass.traces.length > 0 ? steps : 0;
    if (pass.settings.trackErrors()) {
      for (int field : scheme.writtenFields()) {
        ledgers[field] = tally.changes(field).addedTo(ledgers[field]);
      }
    }
  }

  public void addRecoding(int field, Changes changes) {
    ledgers[field] = changes.addedTo(ledgers[field]);
  }

  public double latest(int reduction) {
    if (length == 0) {
      throw new IllegalStateException(
          scheme.name(reduction) + " has no value yet; call advance first");
    }
    return series[reduction][length - 1];
  }

  public double[] series(int reduction) {
    return Arrays.copyOf(series[reduction], length);
  }

  public double[] trace(int receiver) {
    return series(scheme.size() + receiver);
  }

  public double[][] traces(List<Spread> points) {
    Map<Scheme.Cell, double[]> byCell = new HashMap<>();
    IntStream.range(0, scheme.receivers().size())
        .forEach(
            receiver ->
                byCell.put(scheme.receivers().get(receiver), series[scheme.size() + receiver]));
    double[][] traces = new double[points.size()][length];
    for (int point = 0; point < traces.length; point++) {
      Spread spread = points.get(point);
      for (int corner = 0; corner < spread.cells().size(); corner++) {
        double[] values = requireNonNull(byCell.get(spread.cells().get(corner)));
        for (int step = 0; step < length; step++) {
          traces[point][step] += spread.weights().get(corner) * values[step];
        }
      }
    }
    return traces;
  }

  public ErrorLedger ledger(int field) {
    return ledgers[field];
  }
}
