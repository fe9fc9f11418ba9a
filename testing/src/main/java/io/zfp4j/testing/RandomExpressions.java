package io.zfp4j.testing;

import static io.zfp4j.testing.Expression.function;
import static io.zfp4j.testing.Expression.number;

import io.zfp4j.testing.Expression.Binary;
import io.zfp4j.testing.Expression.Definition;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Makes random expressions of the names that it has been told of. Few of them give NaN. */
public final class RandomExpressions {
  private static final List<String> NUMBERS = List.of("0", "1", "2", "0.1", ".25", "3e-1", "1.7");

  private record Stored(String name, int haloWidth) {}

  private final Random random;
  private final int rank;
  private final List<Stored> variables = new ArrayList<>();
  private final List<String> names = new ArrayList<>(List.of("step"));
  private final List<Definition> functions = new ArrayList<>();

  public RandomExpressions(Random random, int rank) {
    this.random = random;
    this.rank = rank;
    names.addAll(List.of("i", "j", "k").subList(0, rank));
    names.add("n" + random.nextInt(rank));
  }

  /** Adds a field, or a scratch value that has been written. */
  public void addVariable(String name, int haloWidth) {
    variables.add(new Stored(name, haloWidth));
  }

  /** Adds a name that has no neighbours. */
  public void addName(String name) {
    names.add(name);
  }

  /** Returns a new function, which later expressions may call. */
  public Definition define(String name) {
    List<String> parameters = List.of(name + "_a", name + "_b");
    names.addAll(parameters);
    Expression body =
        new Binary(
            Expression.name(parameters.get(0)),
            pick(List.of("-", "*", "<")),
            new Binary(next(2), "+", Expression.name(parameters.get(1))));
    names.removeAll(parameters);
    Definition definition = new Definition(name, parameters, body);
    functions.add(definition);
    return definition;
  }

  /** Returns an expression that does not grow without bounds if it is assigned in every step. */
  public Expression tame(int depth) {
    Expression any = new Binary(next(depth), pick(List.of("+", "-")), neighbour());
    return switch (random.nextInt(4)) {
      case 0 -> function("sin", any);
      case 1 -> new Binary(any, "/", aboveOne(any));
      default ->
          new Binary(
              function("max", number("-9"), function("min", any, number("9"))), "*", number("0.3"));
    };
  }

  /** Returns an expression whose operators are nested about so deep. */
  public Expression next(int depth) {
    if (depth == 0) {
      return leaf();
    }
    Expression a = next(depth - 1);
    Expression b = next(random.nextInt(depth));
    return switch (random.nextInt(16)) {
      case 0 -> new Binary(a, pick(pick(Expression.SIGNS.subList(0, 4))), b);
      case 1 -> new Binary(a, "/", aboveOne(b));
      case 2 -> new Expression.Unary(random.nextInt(3) == 0 ? '!' : '-', a);
      case 3 -> new Expression.Choice(leaf(), a, b);
      case 4 -> new Expression.Choice(condition(), a, b);
      case 5 -> function(pick(List.of("abs", "floor", "sin", "cos", "tanh")), a);
      case 6 -> function(pick(List.of("sqrt", "log")), aboveOne(a));
      case 7 ->
          random.nextBoolean()
              ? function("exp", function("cos", a))
              : function("pow", aboveOne(a), function("sin", b));
      case 8 -> function(pick(List.of("min", "max")), a, b);
      case 9, 10 ->
          functions.isEmpty() ? a : new Expression.Defined(pick(functions), List.of(a, b));
      default ->
          random.nextBoolean()
              ? new Binary(a, pick(List.of("+", "-", "*")), b)
              : new Binary(b, pick(List.of("+", "-", "*")), a);
    };
  }

  /** Returns a variable at the cell itself. */
  public Expression variable() {
    return Expression.name(pick(variables).name);
  }

  private Expression condition() {
    return Stream.generate(this::leaf)
        .limit(2 + random.nextInt(3))
        .reduce(
            (left, right) -> new Binary(left, pick(pick(Expression.SIGNS.subList(0, 4))), right))
        .orElseThrow();
  }

  private Expression leaf() {
    return switch (random.nextInt(8)) {
      case 0 -> number(pick(NUMBERS));
      case 1, 2 -> Expression.name(pick(names));
      case 3, 4 -> variable();
      case 5 -> difference();
      default -> neighbour();
    };
  }

  private Expression neighbour() {
    Stored variable = pick(variables);
    return new Expression.Read(
        variable.name,
        random.ints(rank, -variable.haloWidth, variable.haloWidth + 1).boxed().toList());
  }

  private Expression difference() {
    Stored variable = pick(variables);
    return variable.haloWidth == 0
        ? Expression.name(variable.name)
        : TextbookDifferences.of(
            pick(TextbookDifferences.NAMES),
            variable.name,
            rank,
            random.nextInt(rank),
            2 + 2 * random.nextInt(variable.haloWidth));
  }

  private static Expression aboveOne(Expression any) {
    return new Binary(number("1.5"), "+", function("abs", any));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
