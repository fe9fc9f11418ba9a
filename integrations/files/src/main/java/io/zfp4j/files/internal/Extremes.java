package io.zfp4j.files.internal;

import io.zfp4j.internal.geometry.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The two ends of some values, where a fill value stands out. */
final class Extremes {
  /** A value this many times further from the others than they are from each other is no data. */
  private static final double OUTLIER_GAP = 4;

  /** Less is enough for a repeated value that is a usual choice. */
  private static final double USUAL_FILL_GAP = 0.25;

  private static final Pattern USUAL_FILL =
      Pattern.compile("99+\\.(0|9+)|3276[78]\\.0|6553[45]\\.0|.*E[1-9]\\d+");

  /** A value that looks like a fill value, and how often it occurs. */
  record Suspect(double value, long count) {}

  /** The largest value and the next; of the negated values for the low end. */
  private static final class End {
    double last = Double.NEGATIVE_INFINITY;
    double nextToLast = Double.NEGATIVE_INFINITY;
    long count;

    void note(double value) {
      if (value > last) {
        nextToLast = last;
        last = value;
        count = 1;
      } else if (value == last) {
        count++;
      } else if (value > nextToLast) {
        nextToLast = value;
      }
    }
  }

  private final End high = new End();
  private final End low = new End();

  void note(double value) {
    if (value > high.nextToLast) {
      high.note(value);
    }
    if (-value > low.nextToLast) {
      low.note(-value);
    }
  }

  /** Returns whether {@link #note} would pass over a value. */
  boolean isOrdinary(double value) {
    return value <= high.nextToLast && -value <= low.nextToLast;
  }

  /**
   * Returns the index of the first value in a range that is not ordinary, or the range's end.
   * Nearly all values are.
   */
  int skipOrdinary(Values values, int from, int to) {
    double least = -low.nextToLast;
    double greatest = high.nextToLast;
    int i = from;
    if (values.array() instanceof double[] doubles) {
      while (i < to && doubles[i] >= least && doubles[i] <= greatest) {
        i++;
      }
    } else if (values.array() instanceof float[] floats) {
      while (i < to && floats[i] >= least && floats[i] <= greatest) {
        i++;
      }
    }
    return i;
  }

  /** Returns the value of the largest magnitude, or 0. */
  double largest() {
    return high.count == 0 ? 0 : high.last >= low.last ? high.last : -low.last;
  }

  List<Suspect> suspects() {
    List<Suspect> suspects = new ArrayList<>();
    if (standsOut(high)) {
      suspects.add(new Suspect(high.last, high.count));
    }
    if (standsOut(low)) {
      suspects.add(new Suspect(-low.last, low.count));
    }
    return suspects;
  }

  private boolean standsOut(End end) {
    if (end.last == 0 || Double.isInfinite(end.nextToLast)) {
      return false;
    }
    double gap = end.last - end.nextToLast;
    double rest = high.nextToLast + low.nextToLast;
    boolean usual =
        USUAL_FILL
            .matcher(Float.toString((float) Math.min(Math.abs(end.last), Float.MAX_VALUE)))
            .matches();
    // Masks and point sources have few distinct values, which are all far from each other.
    return rest > 0
        ? gap
            > (usual && end.count > 1 && Math.abs(end.last) < 1e10 ? USUAL_FILL_GAP : OUTLIER_GAP)
                * rest
        : usual && Math.abs(end.last) > OUTLIER_GAP * Math.abs(end.nextToLast);
  }
}
