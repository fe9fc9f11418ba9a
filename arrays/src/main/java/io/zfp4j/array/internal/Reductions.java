package io.zfp4j.array.internal;

import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.bounds.ErrorBounds;
import java.util.Arrays;

/** Sums, extremes and norms. NaN spreads as it does in plain loops. */
public final class Reductions {
  /** Below this, squares may have underflowed enough to matter. */
  private static final double SMALL_SUM = 0x1p-900;

  private Reductions() {}

  public static double sum(View array) {
    return sum(array, false);
  }

  private static double sum(View array, boolean magnitudes) {
    return BulkCalls.reduce(
            array,
            null,
            (values, unused, count) -> {
              double sum = 0;
              for (int i = 0; i < count; i++) {
                sum += magnitudes ? Math.abs(values[i]) : values[i];
              }
              return sum;
            })
        .sum();
  }

  public static double dot(View array, View other) {
    return BulkCalls.reduce(array, other, Reductions::dot).sum();
  }

  public static double min(View array) {
    return BulkCalls.reduce(
            array,
            null,
            (values, unused, count) -> Arrays.stream(values, 0, count).min().orElseThrow())
        .min()
        .orElseThrow();
  }

  public static double max(View array) {
    return BulkCalls.reduce(
            array,
            null,
            (values, unused, count) -> Arrays.stream(values, 0, count).max().orElseThrow())
        .max()
        .orElseThrow();
  }

  public static double norm1(View array) {
    return sum(array, true);
  }

  public static double norm2(View array) {
    return BulkCalls.reduce(array, null, (values, unused, count) -> norm2(values, count))
        .reduce(0, (a, b) -> Double.isNaN(a + b) ? Double.NaN : StrictMath.hypot(a, b));
  }

  public static double normInf(View array) {
    return BulkCalls.reduce(array, null, (values, unused, count) -> largest(values, count))
        .max()
        .orElseThrow();
  }

  /** Returns the guaranteed bound on what one write-back of an array's blocks can change. */
  public static double errorBound(View array) {
    Storage storage = array.storage();
    if (storage.format().lossless() || storage.refinements().strict()) {
      return storage.format().lossless() ? 0 : storage.refinements().tolerance();
    }
    View blocks = View.entire(array.state(), storage.shape()).view(array.blocks());
    double largest =
        BulkCalls.reduce(
                blocks,
                null,
                (values, unused, count) ->
                    Arrays.stream(values, 0, count)
                        .filter(
                            value ->
                                Double.isFinite(value)
                                    && !storage
                                        .refinements()
                                        .mask()
                                        .contains(value, storage.type()))
                        .map(Math::abs)
                        .max()
                        .orElse(0))
            .max()
            .orElseThrow();
    return ErrorBounds.absolute(storage.type(), storage.shape().rank(), storage.mode(), largest);
  }

  private static double dot(double[] values, double[] others, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += values[i] * others[i];
    }
    return sum;
  }

  private static double largest(double[] values, int count) {
    double largest = 0;
    for (int i = 0; i < count; i++) {
      largest = Math.max(largest, Math.abs(values[i]));
    }
    return largest;
  }

  private static double norm2(double[] values, int count) {
    double squares = dot(values, values, count);
    if (squares > SMALL_SUM && squares < Double.POSITIVE_INFINITY) {
      return Math.sqrt(squares);
    }
    double largest = largest(values, count);
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    for (int i = 0; i < count; i++) {
      values[i] /= largest;
    }
    return largest * Math.sqrt(dot(values, values, count));
  }
}
