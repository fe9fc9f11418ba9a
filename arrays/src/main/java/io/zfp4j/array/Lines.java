package io.zfp4j.array;

import io.zfp4j.array.internal.held.LineWalk;

/**
 * Hands each line of an array along one axis to your code, as a plain {@code double[]}. This suits
 * tridiagonal solves, transforms and filters, which need a whole line at once. Each block is
 * decoded once, and encoded once.
 *
 * <pre>{@code
 * Lines.update(u, 0, (line, index) -> Arrays.parallelPrefix(line, Double::sum));
 * }</pre>
 *
 * <p>Lines come in no particular order. If the array has {@linkplain CompressedArray#setParallelism
 * threads}, they call the action at once, which changes no bit. Each thread holds the lines that
 * share blocks: 16 in 3D, or more if they are short. Other use of the array during the call is
 * refused or waits, as with {@link Planes}.
 */
public final class Lines {
  /** What is done with each line. */
  @FunctionalInterface
  public interface Action {
    /**
     * Works on one line. Both arrays are reused after the call.
     *
     * @param line the values, exactly as many as the axis is long
     * @param index the index of the line's first cell, with an entry for each axis
     */
    void apply(double[] line, long[] index);
  }

  private Lines() {}

  /**
   * Gives each line to an action. What the action changes in a line is lost.
   *
   * @throws IndexOutOfBoundsException if the array has no such axis
   */
  public static void read(CompressedArray array, int axis, Action action) {
    walk(array, axis, false, action);
  }

  /**
   * Gives each line to an action, and stores what that leaves in it. If the action throws, or
   * leaves a value that cannot be stored, each block is left wholly old or wholly new.
   *
   * @throws IllegalArgumentException with its index, if a value cannot be stored
   * @throws UnsupportedOperationException if the array is read-only
   */
  public static void update(CompressedArray array, int axis, Action action) {
    walk(array, axis, true, action);
  }

  private static void walk(CompressedArray array, int axis, boolean writes, Action action) {
    if (axis < 0 || axis >= array.shape().rank()) {
      throw new IndexOutOfBoundsException(
          "an array of shape " + array.shape() + " has no axis " + axis);
    }
    LineWalk.run(array.shown(), axis, writes, action::apply);
  }
}
