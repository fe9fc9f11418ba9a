package io.zfp4j.stencil;

import io.zfp4j.Box;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.stencil.internal.run.Pass;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * A call to {@code advance} stopped early: a kernel threw, which is then the cause; a value could
 * not be stored; or the thread was interrupted, and still is.
 *
 * <p>Arrays are written in place, so part of the state may be ahead of the rest. In every written
 * variable, the cells of {@link #newBoxes} have had {@link #newSteps} steps, and all others {@link
 * #oldSteps}.
 */
public final class SolverException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int BOXES_SHOWN = 4;

  private final long step;
  private final String what;
  private final long oldSteps;
  private final long newSteps;

  /** For each box, its origin and its extents, because a box is not serializable. */
  private final long[][][] boxes;

  SolverException(Pass.Failure failure, long oldSteps, long newSteps, List<Box> newBoxes) {
    super(describe(failure, oldSteps, newSteps, newBoxes), failure.cause());
    step = failure.step();
    what = failure.what();
    this.oldSteps = oldSteps;
    this.newSteps = newSteps;
    boxes =
        newBoxes.stream()
            .map(box -> new long[][] {Boxes.origin(box), box.shape().extents()})
            .toArray(long[][][]::new);
  }

  /** Returns this failure for a state that has been put back. */
  SolverException undoneTo(long steps) {
    return new SolverException(new Pass.Failure(step, what, getCause()), steps, steps, List.of());
  }

  private static String describe(
      Pass.Failure failure, long oldSteps, long newSteps, List<Box> newBoxes) {
    String what =
        "in step "
            + failure.step()
            + ", "
            + failure.what()
            + (failure.cause() == null ? "" : ": " + failure.cause());
    if (newBoxes.isEmpty()) {
      return what + "; nothing is new, and all cells are as they were before step " + oldSteps;
    }
    return String.format(
        Locale.ROOT,
        "%s; the cells of %s%s are new, as after step %d, and all others as before step %d",
        what,
        newBoxes.stream().limit(BOXES_SHOWN).map(Box::toString).collect(Collectors.joining(", ")),
        newBoxes.size() > BOXES_SHOWN
            ? " and " + (newBoxes.size() - BOXES_SHOWN) + " more boxes"
            : "",
        newSteps - 1,
        oldSteps);
  }

  /**
   * Returns the step that failed, as {@link Row#step} counts. A value that has blown up is noticed
   * in the last step before a write-back; an interrupt is put down to the first after one.
   */
  public long step() {
    return step;
  }

  /** Returns what {@link Solver#step} is for the old part of the state. */
  public long oldSteps() {
    return oldSteps;
  }

  /** Returns what {@link Solver#step} would be for the new part of the state. */
  public long newSteps() {
    return newSteps;
  }

  /** Returns the new part, as boxes that do not overlap. If there is none, the solver can go on. */
  public List<Box> newBoxes() {
    return Arrays.stream(boxes).map(box -> Box.of(box[1]).at(box[0])).toList();
  }
}
