package io.zfp4j.examples.compare;

import io.zfp4j.array.CompressedArray;
import java.util.DoubleSummaryStatistics;

/**
 * How far a compressed solution is from the plain twin's.
 *
 * @param range the difference between the twin's greatest and least value, or 1 if there is none
 */
public record Deviation(double max, double rms, double range) {
  public static Deviation of(Example.Twin exact, CompressedArray solution) {
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    solution.stream()
        .forEachOrdered(
            value -> {
              double wanted = exact.get(values.getCount());
              values.accept(wanted);
              squares.accept((value - wanted) * (value - wanted));
            });
    double range = values.getMax() - values.getMin();
    return new Deviation(
        Math.sqrt(squares.getMax()), Math.sqrt(squares.getAverage()), range > 0 ? range : 1);
  }
}
