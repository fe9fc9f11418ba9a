package io.zfp4j.stencil.internal.scheme;

import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.Edges;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What one step does. A variable's number is its place among the declarations.
 *
 * @param floats whether the arithmetic, and so the window, is in floats
 * @param measuring whether only the reductions count, and what stages write to fields is dropped
 * @param travel from how many cells away a step can change a cell, and at least 1
 */
public record Scheme(
    List<Declaration> declarations,
    List<Stage> stages,
    List<Source> sources,
    List<Cell> receivers,
    boolean floats,
    boolean measuring,
    int travel)
    implements Serializable {
  /** What a variable is. */
  public enum Role {
    FIELD,
    SCRATCH,

    /**
     * A result of equations that has no declaration. It has rows only if a later stage reads it.
     */
    TEMPORARY,

    PARAMETER,
    SUM,
    MIN,
    MAX;

    /** Returns whether it has a value in every cell. */
    public boolean hasCells() {
      return this == FIELD || this == SCRATCH || this == TEMPORARY;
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
   * @param keepsBoundary whether stages leave its outermost cells as they are
   */
  public record Declaration(
      String name,
      Role role,
      Edges edges,
      double initial,
      double least,
      double most,
      boolean keepsBoundary,
      List<Face> faces)
      implements Serializable {
    public static Declaration of(String name, Role role, Edges edges, double initial) {
      return new Declaration(
          name,
          role,
          edges,
          initial,
          Double.NEGATIVE_INFINITY,
          Double.POSITIVE_INFINITY,
          false,
          List.of());
    }

    public static Declaration temporary(String name) {
      return of(name, Role.TEMPORARY, Edges.of(0, new Edges.Rule(Edges.Kind.CLAMPED, 0)), 0);
    }

    public Declaration within(double low, double high) {
      return new Declaration(name, role, edges, initial, low, high, keepsBoundary, faces);
    }

    public Declaration keepingBoundary() {
      return new Declaration(name, role, edges, initial, least, most, true, faces);
    }

    public Declaration with(Face face) {
      return new Declaration(
          name,
          role,
          edges,
          initial,
          least,
          most,
          keepsBoundary,
          Stream.concat(faces.stream(), Stream.of(face)).toList());
    }

    public boolean isBounded() {
      return least > Double.NEGATIVE_INFINITY || most < Double.POSITIVE_INFINITY;
    }

    /** Returns whether some cells may not keep what a stage wrote. */
    public boolean isConstrained() {
      return isBounded() || keepsBoundary || !faces.isEmpty();
    }
  }

  /**
   * The outermost cells at one end of an axis, and their values by index.
   *
   * @param axis one of the arrays' axes, or {@link #ALL_AXES} for both ends of each
   */
  public record Face(int axis, boolean high, ToDoubleFunction<long[]> values)
      implements Serializable {
    public static final int ALL_AXES = -1;

    public boolean covers(int otherAxis, boolean highEnd) {
      return axis == ALL_AXES || (axis == otherAxis && high == highEnd);
    }
  }

  /** How a stage computes its outputs. The package {@code run} knows the kinds. */
  public interface Computation extends Serializable {
    /** Returns how many rows it needs for results on the way. */
    default int spareRows() {
      return 0;
    }

    /**
     * Returns whether it is a user's kernel, which needs rows of doubles that start at element 0.
     */
    default boolean isKernel() {
      return true;
    }
  }

  /**
   * A computation, and what it does with which variables.
   *
   * @param reaches for each variable that it reads, how many cells away
   * @param renames the written variables that only take over another's values, and from which
   * @param stillNeeded for each written variable that may overwrite its inputs in place, those that
   *     it must spare, because they are read again later in the row
   */
  public record Stage(
      Computation computation,
      List<Integer> writes,
      Map<Integer, Integer> reaches,
      Map<Integer, Integer> renames,
      Map<Integer, Set<Integer>> stillNeeded)
      implements Serializable {}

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
      if (name(number).equals(variable) && role(number) != Role.TEMPORARY) {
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
    return Arrays.stream(fields()).filter(field -> !measuring && isWritten(field)).toArray();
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

  /**
   * Returns the steps for each write-back that suit a shape. The rule decides users' last bits, and
   * docs/solver.md states it, so <b>it must never change</b>.
   */
  public int suggestedSteps(Shape shape) {
    int most = shape.rank() == 3 ? 32 : 64;
    int cells = 16;
    while (cells < most && Math.pow(8.0 * (cells + 1), shape.rank()) <= (double) shape.size()) {
      cells++;
    }
    return Math.max(1, cells / travel);
  }
}
