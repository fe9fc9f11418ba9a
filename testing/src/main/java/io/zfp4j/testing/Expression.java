package io.zfp4j.testing;

import java.util.List;
import java.util.stream.Collectors;

/**
 * The right side of an equation, as docs/equations.md defines it. It prints itself for the solver
 * and evaluates itself for an oracle, and shares no code with the product.
 */
public interface Expression {
  /** The signs between two operands, from the loosest to the tightest. */
  List<List<String>> SIGNS =
      List.of(
          List.of("||"),
          List.of("&&"),
          List.of("==", "!="),
          List.of("<", "<=", ">", ">="),
          List.of("+", "-"),
          List.of("*", "/"));

  /** What an expression can see from one cell. */
  interface Cell {
    boolean floats();

    /** Returns what a name stands for. Without offsets, that is at the cell itself. */
    double value(String name, List<Integer> offsets);

    default double round(double value) {
      return floats() ? (float) value : value;
    }
  }

  /** Returns the text, with no more brackets than Java's precedence needs. */
  String text();

  double at(Cell cell);

  /** Returns how tightly the text binds: a place in {@link #SIGNS}, or beyond either end. */
  default int precedence() {
    return SIGNS.size();
  }

  private static String bracketed(Expression operand, int leastPrecedence) {
    return operand.precedence() < leastPrecedence ? "(" + operand.text() + ")" : operand.text();
  }

  private static String call(String name, List<Expression> arguments) {
    return arguments.stream()
        .map(Expression::text)
        .collect(Collectors.joining(", ", name + "(", ")"));
  }

  private static double truth(boolean value) {
    return value ? 1 : 0;
  }

  static Expression number(String text) {
    return new Literal(text, Double.parseDouble(text), Float.parseFloat(text));
  }

  static Expression name(String name) {
    return new Read(name, List.of());
  }

  static Expression function(String name, Expression... arguments) {
    return new BuiltIn(name, List.of(arguments));
  }

  /** A number, rounded once to each type. */
  record Literal(String text, double asDouble, float asFloat) implements Expression {
    @Override
    public double at(Cell cell) {
      return cell.floats() ? asFloat : asDouble;
    }
  }

  /** A name, or with offsets a neighbour. */
  record Read(String name, List<Integer> offsets) implements Expression {
    @Override
    public String text() {
      return offsets.isEmpty() ? name : name + offsets;
    }

    @Override
    public double at(Cell cell) {
      return cell.round(cell.value(name, offsets));
    }
  }

  /** A minus or a "not". */
  record Unary(char sign, Expression operand) implements Expression {
    @Override
    public String text() {
      return sign + " " + bracketed(operand, SIGNS.size());
    }

    @Override
    public double at(Cell cell) {
      return sign == '-' ? -operand.at(cell) : truth(operand.at(cell) == 0);
    }
  }

  /** One of {@link #SIGNS} and its operands. */
  record Binary(Expression left, String sign, Expression right) implements Expression {
    @Override
    public int precedence() {
      return SIGNS.indexOf(
          SIGNS.stream().filter(level -> level.contains(sign)).findAny().orElseThrow());
    }

    @Override
    public String text() {
      return bracketed(left, precedence()) + " " + sign + " " + bracketed(right, precedence() + 1);
    }

    @Override
    public double at(Cell cell) {
      double a = left.at(cell);
      double b = right.at(cell);
      return switch (sign) {
        case "+" -> cell.floats() ? (float) a + (float) b : a + b;
        case "-" -> cell.floats() ? (float) a - (float) b : a - b;
        case "*" -> cell.floats() ? (float) a * (float) b : a * b;
        case "/" -> cell.floats() ? (float) a / (float) b : a / b;
        case "<" -> truth(a < b);
        case "<=" -> truth(a <= b);
        case ">" -> truth(a > b);
        case ">=" -> truth(a >= b);
        case "==" -> truth(a == b);
        case "!=" -> truth(a != b);
        case "&&" -> truth(a != 0 && b != 0);
        case "||" -> truth(a != 0 || b != 0);
        default -> throw new IllegalArgumentException(sign);
      };
    }
  }

  /** The operator {@code ? :}. */
  record Choice(Expression condition, Expression ifTrue, Expression ifFalse) implements Expression {
    @Override
    public int precedence() {
      return -1;
    }

    @Override
    public String text() {
      return bracketed(condition, 0) + " ? " + ifTrue.text() + " : " + ifFalse.text();
    }

    @Override
    public double at(Cell cell) {
      return condition.at(cell) != 0 ? ifTrue.at(cell) : ifFalse.at(cell);
    }
  }

  /** A call of a function of {@link StrictMath}. */
  record BuiltIn(String name, List<Expression> arguments) implements Expression {
    @Override
    public String text() {
      return call(name, arguments);
    }

    @Override
    public double at(Cell cell) {
      double a = arguments.get(0).at(cell);
      return cell.round(
          switch (name) {
            case "abs" -> StrictMath.abs(a);
            case "sqrt" -> StrictMath.sqrt(a);
            case "floor" -> StrictMath.floor(a);
            case "exp" -> StrictMath.exp(a);
            case "log" -> StrictMath.log(a);
            case "sin" -> StrictMath.sin(a);
            case "cos" -> StrictMath.cos(a);
            case "tanh" -> StrictMath.tanh(a);
            case "min" -> StrictMath.min(a, arguments.get(1).at(cell));
            case "max" -> StrictMath.max(a, arguments.get(1).at(cell));
            case "pow" -> StrictMath.pow(a, arguments.get(1).at(cell));
            default -> throw new IllegalArgumentException(name);
          });
    }
  }

  /** A function that {@code def} adds. */
  record Definition(String name, List<String> parameters, Expression body) {
    public String text() {
      return "def " + name + "(" + String.join(", ", parameters) + ") = " + body.text();
    }
  }

  /** A call of a {@link Definition}. */
  record Defined(Definition function, List<Expression> arguments) implements Expression {
    @Override
    public String text() {
      return call(function.name(), arguments);
    }

    @Override
    public double at(Cell cell) {
      double[] given = arguments.stream().mapToDouble(argument -> argument.at(cell)).toArray();
      return function
          .body()
          .at(
              new Cell() {
                @Override
                public boolean floats() {
                  return cell.floats();
                }

                @Override
                public double value(String name, List<Integer> offsets) {
                  int parameter = function.parameters().indexOf(name);
                  return parameter >= 0 ? given[parameter] : cell.value(name, offsets);
                }
              });
    }
  }

  /** A call that is short for a longer expression, as a difference is. */
  record Shorthand(String text, Expression meaning) implements Expression {
    @Override
    public double at(Cell cell) {
      return meaning.at(cell);
    }
  }
}
