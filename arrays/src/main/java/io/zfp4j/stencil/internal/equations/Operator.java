package io.zfp4j.stencil.internal.equations;

import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a term does. The first few take no arguments. */
public enum Operator {
  CONSTANT(0),
  PARAMETER(0),
  STEP(0),
  EXTENT(0),

  /** The index along the first or the middle one of the engine's axes. */
  ROW_INDEX(0),

  /** The index along the last axis. */
  CELL_INDEX(0),

  READ(0),

  /** A copy of a row with its halo at both ends, for explicit vectors. */
  PADDED_READ(0),

  /** A padded row from a given element on. */
  SHIFT(1),

  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  NEGATE(1),
  ABS(1),
  MIN(2),
  MAX(2),
  SQRT(1),

  // The JIT vectorizes no loop that has one of these.
  FLOOR(1),
  EXP(1),
  LOG(1),
  SIN(1),
  COS(1),
  TANH(1),
  POW(2),
  LESS(2),
  LESS_OR_EQUAL(2),
  EQUAL(2),
  AND(2),
  OR(2),
  NOT(1),
  SELECT(3);

  /** Those that are written as calls, by their names. */
  static final Map<String, Operator> FUNCTIONS =
      Stream.of(ABS, MIN, MAX, SQRT, FLOOR, EXP, LOG, SIN, COS, TANH, POW)
          .collect(Collectors.toUnmodifiableMap(Operator::lowerCase, operator -> operator));

  final int arity;

  Operator(int arity) {
    this.arity = arity;
  }

  String lowerCase() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean vectorizes() {
    return compareTo(FLOOR) < 0;
  }

  /**
   * Computes in doubles. For floats, rounding the result gives what float arithmetic would, because
   * a double has more than twice their digits.
   */
  public double apply(double a, double b, double c) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case NEGATE -> -a;
      case ABS -> Math.abs(a);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case SQRT -> Math.sqrt(a);
      case FLOOR -> Math.floor(a);
      case EXP -> StrictMath.exp(a);
      case LOG -> StrictMath.log(a);
      case SIN -> StrictMath.sin(a);
      case COS -> StrictMath.cos(a);
      case TANH -> StrictMath.tanh(a);
      case POW -> StrictMath.pow(a, b);
      case LESS -> less(a, b);
      case LESS_OR_EQUAL -> lessOrEqual(a, b);
      case EQUAL -> equal(a, b);
      case AND -> and(a, b);
      case OR -> or(a, b);
      case NOT -> not(a);
      case SELECT -> select(a, b, c);
      default -> throw new IllegalStateException(this + " takes no arguments");
    };
  }

  // Generated loops call these by name. True is 1, and any number but 0 counts as true.

  static double less(double a, double b) {
    return a < b ? 1 : 0;
  }

  static double lessOrEqual(double a, double b) {
    return a <= b ? 1 : 0;
  }

  static double equal(double a, double b) {
    return a == b ? 1 : 0;
  }

  static double and(double a, double b) {
    return a != 0 && b != 0 ? 1 : 0;
  }

  static double or(double a, double b) {
    return a != 0 || b != 0 ? 1 : 0;
  }

  static double not(double a) {
    return a == 0 ? 1 : 0;
  }

  static double select(double condition, double a, double b) {
    return condition != 0 ? a : b;
  }
}
