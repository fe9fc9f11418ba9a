package io.zfp4j.stencil.internal.equations;

import io.zfp4j.stencil.internal.equations.Tokens.Kind;
import io.zfp4j.stencil.internal.equations.Tokens.Token;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads equations, by recursive descent with Java's precedence. */
final class Parser {
  private static final int DEEPEST = 100;

  /** Functions that call each other can make a short text grow exponentially. */
  private static final int MOST_TOKENS = 500_000;

  private static final int MOST_TERMS = 50_000;

  /** The signs between two operands, from the loosest to the tightest. */
  private static final List<Set<String>> LEVELS =
      List.of(
          Set.of("||"),
          Set.of("&&"),
          Set.of("==", "!="),
          Set.of("<", "<=", ">", ">="),
          Set.of("+", "-"),
          Set.of("*", "/"));

  /** A line that assigns a term to a variable. */
  record Assignment(int variable, int term) {}

  /** A function, whose body is read again at each call. */
  private record Definition(List<String> parameters, int bodyStart) {}

  private final List<Token> tokens;
  private final Scope scope;
  private final Terms terms;
  private final boolean floats;
  private final Map<String, Definition> definitions = new HashMap<>();

  /** The temporaries that no line has read since they were assigned. */
  private final Map<String, Token> unread = new LinkedHashMap<>();

  private Map<String, Integer> arguments = Map.of();

  /** Whether a definition is being checked, so that its arguments are not known. */
  private boolean defining;

  private int position;
  private int depth;
  private int tokensRead;

  Parser(String text, Scope scope, boolean floats) {
    tokens = Tokens.of(text);
    this.scope = scope;
    this.floats = floats;
    terms = scope.terms;
  }

  List<Assignment> parse() {
    List<Assignment> assignments = new ArrayList<>();
    for (; position < tokens.size(); position++) {
      if (peek().kind() == Kind.END) {
        continue;
      }
      Token name = expect(Kind.NAME, "a name to assign");
      if (name.text().equals("def") && peek().kind() == Kind.NAME) {
        define();
      } else {
        expect("=");
        int term = expression();
        int variable = scope.assign(name, term);
        assignments.addAll(variable < 0 ? List.of() : List.of(new Assignment(variable, term)));
        if (!scope.declaredNames().contains(name.text()) && !terms.isSameEverywhere(term)) {
          unread.put(name.text(), name);
        }
      }
      if (peek().kind() != Kind.END) {
        throw peek()
            .error("expected an operator or the end of the line, but found " + peek() + hint());
      }
    }
    // A misspelt field on the left would otherwise be a temporary, and the field would never
    // change.
    if (!unread.isEmpty()) {
      Token name = unread.values().iterator().next();
      throw name.unknown("line that reads, and no variable that is named,", scope.declaredNames());
    }
    return assignments;
  }

  private void define() {
    Token name = next();
    if (definitions.containsKey(name.text()) || functionNames().contains(name.text())) {
      throw name.error("the function " + name + " is defined already");
    }
    List<String> parameters =
        list("(", ")", () -> expect(Kind.NAME, "the name of a parameter").text());
    if (new HashSet<>(parameters).size() < parameters.size()) {
      throw name.error("two parameters of " + name + " have the same name");
    }
    expect("=");
    Definition definition = new Definition(parameters, position);
    defining = true;
    int unknown = terms.add(Term.constant(Double.NaN));
    arguments =
        parameters.stream().collect(Collectors.toMap(parameter -> parameter, parameter -> unknown));
    expression();
    arguments = Map.of();
    defining = false;
    definitions.put(name.text(), definition);
  }

  private int expression() {
    enter();
    int result = binary(0);
    if (accept("?")) {
      int ifTrue = expression();
      expect(":");
      result = terms.apply(Operator.SELECT, result, ifTrue, expression());
    }
    depth--;
    return result;
  }

  private void enter() {
    if (++depth > DEEPEST) {
      throw peek().error("expressions are nested more than " + DEEPEST + " deep here");
    }
  }

  private int binary(int level) {
    if (level == LEVELS.size()) {
      return unary();
    }
    int left = binary(level + 1);
    while (peek().kind() == Kind.SIGN && LEVELS.get(level).contains(peek().text())) {
      left = combine(left, next().text(), binary(level + 1));
    }
    return left;
  }

  private int combine(int left, String sign, int right) {
    return switch (sign) {
      case "+" -> terms.apply(Operator.ADD, left, right);
      case "-" -> terms.apply(Operator.SUBTRACT, left, right);
      case "*" -> terms.apply(Operator.MULTIPLY, left, right);
      case "/" -> terms.apply(Operator.DIVIDE, left, right);
      case "<" -> terms.apply(Operator.LESS, left, right);
      case ">" -> terms.apply(Operator.LESS, right, left);
      case "<=" -> terms.apply(Operator.LESS_OR_EQUAL, left, right);
      case ">=" -> terms.apply(Operator.LESS_OR_EQUAL, right, left);
      case "==" -> terms.apply(Operator.EQUAL, left, right);
      case "!=" -> terms.apply(Operator.NOT, terms.apply(Operator.EQUAL, left, right));
      case "&&" -> terms.apply(Operator.AND, left, right);
      default -> terms.apply(Operator.OR, left, right);
    };
  }

  private int unary() {
    Token sign = peek();
    if (!(accept("-") || accept("+") || accept("!"))) {
      return operand();
    }
    enter();
    int operand = unary();
    depth--;
    return sign.is("+")
        ? operand
        : terms.apply(sign.is("-") ? Operator.NEGATE : Operator.NOT, operand);
  }

  private int operand() {
    if (peek().kind() == Kind.NUMBER) {
      return terms.add(Term.constant(number(next())));
    }
    if (accept("(")) {
      int inner = expression();
      expect(")");
      return inner;
    }
    Token name = expect(Kind.NAME, "a number, a name or '('");
    if (peek().is("(")) {
      return call(name, list("(", ")", this::expression));
    }
    Integer argument = arguments.get(name.text());
    int term = argument != null ? argument : scope.lookUp(name, arguments.keySet());
    if (argument == null && !defining) {
      unread.remove(name.text());
    }
    if (!peek().is("[")) {
      return term;
    }
    List<Integer> offsets =
        list(
            "[",
            "]",
            () -> {
              Token start = peek();
              return wholeNumber(expression(), start, "an offset");
            });
    return defining ? term : scope.neighbour(term, offsets, name);
  }

  private double number(Token token) {
    String text = token.text();
    try {
      // Java allows underscores only between digits.
      String digits = text.replaceAll("(?<=\\d)_++(?=\\d)", "");
      double value =
          floats || text.endsWith("f") || text.endsWith("F")
              ? Float.parseFloat(digits)
              : Double.parseDouble(digits);
      if (Double.isInfinite(value)) {
        throw token.error(token + " is too large for a " + (floats ? "float" : "double"));
      }
      return value;
    } catch (NumberFormatException e) {
      throw token.error(token + " is not a number");
    }
  }

  /** Returns the value of a constant, or of its negative. A function's argument can be one. */
  private int wholeNumber(int number, Token where, String what) {
    Term term = terms.get(number);
    boolean negated = term.operator() == Operator.NEGATE;
    term = negated ? terms.get(term.arguments().get(0)) : term;
    if (!defining
        && (term.operator() != Operator.CONSTANT
            || term.value() != Math.rint(term.value())
            || Math.abs(term.value()) > 1 << 20)) {
      throw where.error(
          what
              + " must be a whole number, such as 2 or -1"
              + (what.equals("an offset") ? ": write u[-1, 0] for u[i - 1][j]" : ""));
    }
    return (int) (negated ? -term.value() : term.value());
  }

  private Set<String> functionNames() {
    return Stream.of(Operator.FUNCTIONS.keySet(), Differences.NAMES, definitions.keySet())
        .flatMap(Set::stream)
        .collect(Collectors.toSet());
  }

  private int call(Token name, List<Integer> given) {
    Operator operator = Operator.FUNCTIONS.get(name.text());
    if (operator != null) {
      requireCount(name, given, operator.arity);
      return terms.apply(operator, given.toArray(Integer[]::new));
    }
    if (Differences.NAMES.contains(name.text())) {
      return difference(name, given);
    }
    Definition definition = definitions.get(name.text());
    if (definition == null) {
      throw name.unknown("function", functionNames());
    }
    requireCount(name, given, definition.parameters.size());
    Map<String, Integer> outerArguments = arguments;
    int after = position;
    arguments = new HashMap<>();
    IntStream.range(0, given.size())
        .forEach(n -> arguments.put(definition.parameters.get(n), given.get(n)));
    position = definition.bodyStart;
    int result = expression();
    position = after;
    arguments = outerArguments;
    return result;
  }

  private int difference(Token name, List<Integer> given) {
    boolean allAxes = name.text().equals("laplace");
    requireCount(name, given, allAxes ? 2 : 3);
    int order = wholeNumber(given.get(given.size() - 1), name, "the order");
    if (defining) {
      return given.get(0);
    }
    if (order < 2 || order > Differences.HIGHEST_ORDER || order % 2 != 0) {
      throw name.error(
          "the order must be even, from 2 to " + Differences.HIGHEST_ORDER + ", not " + order);
    }
    int[] axes =
        (allAxes
                ? IntStream.range(0, scope.rank())
                : IntStream.of(wholeNumber(given.get(1), name, "the axis")))
            .map(axis -> scope.engineAxis(axis, name))
            .toArray();
    Differences.Reader reader =
        (axis, distance) -> {
          Integer[] offset = {0, 0, 0};
          offset[axis] = distance;
          return scope.shifted(given.get(0), List.of(offset), name);
        };
    // An error should name the farthest read. A difference also counts as the text that it saves.
    reader.at(axes[0], order / 2);
    tokensRead += 10 * order * order;
    return new Differences(terms, floats).expand(name.text(), reader, axes, order);
  }

  private static void requireCount(Token name, List<Integer> given, int count) {
    if (given.size() != count) {
      throw name.error(
          name
              + " takes "
              + count
              + (count == 1 ? " argument, not " : " arguments, not ")
              + given.size());
    }
  }

  private <T> List<T> list(String open, String close, Supplier<T> item) {
    expect(open);
    List<T> items = new ArrayList<>();
    if (!peek().is(close) || close.equals("]")) {
      do {
        items.add(item.get());
      } while (accept(","));
    }
    expect(close);
    return items;
  }

  private Token peek() {
    return tokens.get(position);
  }

  private Token next() {
    if (++tokensRead > MOST_TOKENS || terms.size() > MOST_TERMS) {
      throw peek()
          .error(
              "the equations are too large: with their functions written out, they have more than "
                  + MOST_TERMS
                  + " operations or "
                  + MOST_TOKENS
                  + " words and signs");
    }
    return tokens.get(position++);
  }

  private boolean accept(String sign) {
    return peek().is(sign) && next().is(sign);
  }

  private void expect(String sign) {
    if (!accept(sign)) {
      throw peek().error("expected '" + sign + "', but found " + peek() + hint());
    }
  }

  private Token expect(Kind kind, String what) {
    if (peek().kind() != kind) {
      throw peek().error("expected " + what + ", but found " + peek() + hint());
    }
    return next();
  }

  /** Returns how to say what users of other languages most likely meant by the next token. */
  private String hint() {
    return switch (peek().text()) {
      case "[" ->
          "; a neighbour has one pair of brackets, as in u[1, 0], and the left side has none";
      case "+", "-" -> "; there is no += or -=, so write a = a + b, or total = term for a sum";
      default -> "";
    };
  }
}
