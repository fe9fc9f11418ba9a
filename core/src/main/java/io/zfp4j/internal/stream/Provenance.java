package io.zfp4j.internal.stream;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.SourceType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a field was in the file that it came from, where no {@link ScalarType} or {@link Shape} can
 * say it.
 *
 * @param extents empty if the field's shape says it all
 * @param scale each value stands for itself times this, plus the offset
 */
public record Provenance(
    @Nullable SourceType type, List<Long> extents, double scale, double offset) {
  public static final Provenance NONE = new Provenance(null, List.of(), 1, 0);

  /** As in NumPy 2. */
  public static final int MOST_AXES = 64;

  /** Returns whether a reader that does not know of it would misread some values. */
  boolean changesValues() {
    return type == SourceType.UINT64;
  }

  boolean isPacked() {
    return scale != 1 || offset != 0;
  }

  /** The first call of a record's own {@code equals} would add 15 ms to the command's start. */
  boolean isNone() {
    return type == null && extents.isEmpty() && !isPacked();
  }

  boolean suits(ScalarType held, Shape shape) {
    long rest = shape.size();
    for (long extent : extents) {
      if (extent < 1 || rest % extent != 0) {
        return false;
      }
      rest /= extent;
    }
    return Double.isFinite(scale)
        && Double.isFinite(offset)
        && (type == null || type.heldAs() == held)
        && extents.size() <= MOST_AXES
        && (extents.isEmpty() || rest == 1);
  }

  @Override
  public String toString() {
    return ((type == null ? "" : type) + " " + (extents.isEmpty() ? "" : extents)).strip();
  }
}
