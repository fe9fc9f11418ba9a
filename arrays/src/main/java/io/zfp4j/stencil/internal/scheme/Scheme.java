package io.zfp4j.stencil.internal.scheme;

import io.zfp4j.array.internal.spi.Edges;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** What a {@link Stencil} declares. A variable's number is its place among the declarations. */
public record Scheme(
    List<Declaration> declarations, List<Stage> stages, List<Source> sources, List<Cell> receivers)
    implements Serializable {

  /** What a variable is. */
  public enum Role {
    FIELD,
    SCRATCH,
    PARAMETER,
    SUM,
    MIN,
    MAX;

    /** Returns whether it has a value in every cell. */
    public boolean hasCells() {
      return this == FIELD || this == SCRATCH;
    }

    public boolean isReduction() {
      return !hasCells() && this != PARAMETER;
    }
  }

  /**
   * A variable.
   *
   * @param initial a parameter's first value, or what a reduction gives for no cells
   * @param least with {@code most}, the bounds of every value that a stage reads
   */
  public record Declaration(
      String name, Role role, Edges edges, double initial, double least, double most)
      implements Serializable {
    public Declaration within(double low, double high) {
      return new Declaration(name, role, edges, initial, low, high);
    }

    /** Moves some values into the bounds. NaN stays. */
    public void clamp(double[] values, int from, int to) {
      if (least > Double.NEGATIVE_INFINITY || most < Double.POSITIVE_INFINITY) {
        for (int x = from; x < to; x++) {
          values[x] = Math.min(most, Math.max(least, values[x]));
        }
      }
    }
  }

  /** How a stage computes its outputs. The package {@code run} knows the kinds. */
  public interface Computation extends Serializable {}

  /** A computation, and the numbers of the variables that it writes. */
  public record Stage(Computation computation, List<Integer> writes) implements Serializable {}

  /** One cell of a variable. */
  public record Cell(String variable, List<Long> index) implements Serializable {
    public static Cell of(String variable, long[] index) {
      return new Cell(variable, Arrays.stream(index).boxed().toList());
    }

    @Override
    public String toString() {
      return variable + " at " + index;
    }
  }

  /** Adds the signal's value for each step to a cell. The function must be serializable. */
  public record Source(Cell cell, LongToDoubleFunction signal) implements Serializable {}

  public int size() {
    return declarations.size();
  }

  public Declaration declaration(int number) {
    return declarations.get(number);
  }

  public Role role(int number) {
    return declaration(number).role();
  }

  public String name(int number) {
    return declaration(number).name();
  }

  public int numberOf(String variable) {
    for (int number = 0; number < size(); number++) {
      if (name(number).equals(variable)) {
        return number;
      }
    }
    throw new IllegalArgumentException("the stencil does not declare the variable " + variable);
  }

  /**
   * As the other {@code numberOf}, but refuses a variable that is not of a kind, such as "a field".
   */
  public int numberOf(String variable, Predicate<Role> wanted, String kind) {
    int number = numberOf(variable);
    if (!wanted.test(role(number))) {
      throw new IllegalArgumentException(variable + " is not " + kind);
    }
    return number;
  }

  public int[] numbers(Predicate<Role> wanted) {
    return IntStream.range(0, size()).filter(number -> wanted.test(role(number))).toArray();
  }

  /** Returns the variables that are bound to arrays. */
  public int[] fields() {
    return numbers(role -> role == Role.FIELD);
  }

  /** Returns the fields that a stage writes. Only these are written back. */
  public int[] writtenFields() {
    return Arrays.stream(fields()).filter(this::isWritten).toArray();
  }

  public boolean isWritten(int number) {
    return lastWriter(number) >= 0;
  }

  /** Returns the last stage that writes a variable, or -1. */
  public int lastWriter(int variable) {
    int stage = stages.size() - 1;
    while (stage >= 0 && !stages.get(stage).writes().contains(variable)) {
      stage--;
    }
    return stage;
  }

  /** Returns how many cells away from a cell a variable may be read. */
  public int reach(int number) {
    return declaration(number).edges().width();
  }

  public int longestReach() {
    return IntStream.range(0, size()).map(this::reach).max().orElse(0);
  }
}
