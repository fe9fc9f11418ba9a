package io.zfp4j.stencil;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.PlainHalo;
import io.zfp4j.testing.Expression;
import io.zfp4j.testing.RandomExpressions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A random step of equations and row kernels, as data. {@link #stencil} gives it to the solver, and
 * {@link PlainEquations} is its oracle.
 */
final class RandomEquations {
  static final List<String> REDUCTIONS = List.of("total", "least", "most");
  static final String GAIN = "gain";

  private static final String EDGES = "cpkmnMN";

  /** A mask and a profile are fields that no line writes. */
  enum Kind {
    FIELD,
    MASK,
    PROFILE,
    SCRATCH
  }

  /** A face with fixed values, or with the axis -1 the whole boundary. */
  record Face(int axis, boolean high, double level) {
    double at(long[] index) {
      return level + 0.1 * (double) (index[0] - 2 * index[index.length - 1]);
    }
  }

  /** A variable that has cells. */
  record Declared(
      String name,
      Kind kind,
      PlainHalo halo,
      double bound,
      boolean keepsBoundary,
      List<Face> faces) {}

  /** An assignment, which a row kernel computes if it is no part of a text. */
  record Line(String target, Expression value, boolean isKernel) {}

  /** The cell of a source or a receiver. */
  record Point(String variable, int flat) {}

  final Shape shape;
  final boolean floats;
  final List<Declared> variables = new ArrayList<>();
  final List<Line> lines = new ArrayList<>();
  final List<Point> sources = new ArrayList<>();
  final List<Point> receivers = new ArrayList<>();

  private final Random random;
  private final StencilBuilder builder = Stencil.builder();
  private final StringBuilder description = new StringBuilder();
  private final List<String> unwrittenReductions = new ArrayList<>(REDUCTIONS);

  RandomEquations(Random random, Shape shape) {
    this.random = random;
    this.shape = shape;
    floats = random.nextBoolean();
    builder
        .arithmetic(floats ? ScalarType.FLOAT : ScalarType.DOUBLE)
        .parameter(Variable.named(GAIN), 0)
        .sum(Variable.named("total"))
        .min(Variable.named("least"))
        .max(Variable.named("most"));
    declare(Kind.FIELD, 1 + random.nextInt(3));
    declare(Kind.SCRATCH, random.nextInt(3));
    declare(Kind.MASK, random.nextInt(2));
    declare(Kind.PROFILE, random.nextInt(2));
    for (int parts = random.nextInt(3); parts > 0; parts--) {
      if (random.nextBoolean()) {
        addKernel();
      } else {
        addText(false);
      }
    }
    addText(true);
    if (random.nextInt(4) == 0) {
      addKernel();
    }
    addPoints();
  }

  Stencil stencil() {
    return builder.build();
  }

  static double signal(long step) {
    return 1.0 / (double) (step + 3);
  }

  boolean isWritten(String name) {
    return lines.stream().anyMatch(line -> line.target.equals(name));
  }

  private void declare(Kind kind, int count) {
    for (int n = 0; n < count; n++) {
      String name = kind.name().toLowerCase(Locale.ROOT) + n;
      String edges =
          random.nextInt(new int[] {9, 4, 3}[shape.rank() - 1]) + edges() + edges() + edges();
      Declared declared =
          new Declared(
              name,
              kind,
              new PlainHalo(edges),
              random.nextInt(6) == 0 ? 0.7 : Double.POSITIVE_INFINITY,
              kind == Kind.FIELD && random.nextInt(6) == 0,
              Stream.generate(
                      () ->
                          new Face(
                              random.nextInt(-1, shape.rank()),
                              random.nextBoolean(),
                              random.nextDouble()))
                  .limit(Math.max(0, random.nextInt(-7, 3)))
                  .toList());
      variables.add(declared);
      description.append(declared).append(' ').append(edges).append('\n');
      tellBuilder(declared);
    }
  }

  private void tellBuilder(Declared declared) {
    Variable variable = Variable.named(declared.name);
    if (declared.kind == Kind.SCRATCH) {
      builder.scratch(variable, declared.halo.toHalo(shape.rank()));
    } else {
      builder.variable(variable, declared.halo.toHalo(shape.rank()));
    }
    builder.bounds(variable, -declared.bound, declared.bound);
    if (declared.keepsBoundary) {
      builder.keepBoundary(variable);
    }
    for (Face face : declared.faces) {
      if (face.axis < 0) {
        builder.fixBoundary(variable, face::at);
      } else if (face.high) {
        builder.fixHighFace(variable, face.axis, face::at);
      } else {
        builder.fixLowFace(variable, face.axis, face::at);
      }
    }
  }

  private String edges() {
    char low = EDGES.charAt(random.nextInt(EDGES.length()));
    return " " + low + (random.nextBoolean() ? low : EDGES.charAt(random.nextInt(EDGES.length())));
  }

  private RandomExpressions readableSoFar() {
    RandomExpressions expressions = new RandomExpressions(random, shape.rank());
    expressions.addName(GAIN);
    variables.stream()
        .filter(variable -> variable.kind != Kind.SCRATCH || isWritten(variable.name))
        .forEach(variable -> expressions.addVariable(variable.name, variable.halo.width()));
    return expressions;
  }

  private String writable() {
    return pick(variables.stream()
            .filter(v -> v.kind == Kind.FIELD || v.kind == Kind.SCRATCH)
            .toList())
        .name;
  }

  private void addKernel() {
    Line line = new Line(writable(), readableSoFar().tame(1), true);
    lines.add(line);
    description
        .append("kernel: ")
        .append(line.target)
        .append(" = ")
        .append(line.value.text())
        .append('\n');
    Variable target = Variable.named(line.target);
    builder.stage(new ExpressionKernel(line.value, target, shape, Variable.named(GAIN)), target);
  }

  /** The last text writes all that a stencil must write, and that is not written yet. */
  private void addText(boolean last) {
    Text text = new Text();
    for (int n = 1 + random.nextInt(4); n > 0; n--) {
      text.addRandomStatement();
    }
    for (Declared variable : variables) {
      boolean due = variable.kind == Kind.SCRATCH || variable.name.equals("field0");
      if (last && due && !isWritten(variable.name)) {
        text.assign(variable.name, text.expressions.tame(1));
      }
    }
    while (last && !unwrittenReductions.isEmpty()) {
      text.reduce();
    }
    text.readAllTemporaries();
    description.append(text.source).append("\n--\n");
    builder.equations(text.source.toString());
  }

  private void addPoints() {
    List<String> written = variables.stream().map(Declared::name).filter(this::isWritten).toList();
    for (int n = random.nextInt(3); n > 0; n--) {
      Point source = point(written);
      sources.add(source);
      builder.source(
          Variable.named(source.variable), RandomEquations::signal, shape.indexOf(source.flat));
      receivers.addAll(List.of(source, point(written)));
    }
    receivers.forEach(at -> builder.receiver(Variable.named(at.variable), shape.indexOf(at.flat)));
  }

  private Point point(List<String> written) {
    return new Point(
        pick(written), random.nextInt(3) == 0 ? 0 : random.nextInt((int) shape.size()));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  @Override
  public String toString() {
    return shape
        + (floats ? " in floats" : " in doubles")
        + " with the sources "
        + sources
        + "\n"
        + description;
  }

  /** One call of {@code equations}, which has its own functions and temporaries. */
  private final class Text {
    final RandomExpressions expressions = readableSoFar();
    final StringBuilder source = new StringBuilder();
    private final Set<String> unread = new TreeSet<>();

    Text() {
      for (int n = random.nextInt(3); n > 0; n--) {
        source.append(expressions.define("f" + n).text()).append('\n');
      }
    }

    void addRandomStatement() {
      switch (random.nextInt(10)) {
        case 0, 1 -> assign(writable(), expressions.variable());
        case 2 -> swap(writable(), writable());
        case 3, 4 -> assignTemporary(expressions.next(random.nextInt(3)));
        case 5 -> reduce();
        case 6 -> assign(writable(), expressions.next(random.nextInt(2)));
        default -> assign(writable(), expressions.tame(random.nextInt(5)));
      }
    }

    private void swap(String a, String b) {
      if (Stream.of(a, b).allMatch(name -> name.startsWith("field") || isWritten(name))) {
        assign("kept", Expression.name(a));
        assign(a, Expression.name(b));
        assign(b, Expression.name("kept"));
      }
    }

    private void assignTemporary(Expression value) {
      String name = "temporary" + random.nextInt(2);
      assign(
          name,
          unread.contains(name) ? new Expression.Binary(value, "+", Expression.name(name)) : value);
      unread.add(name);
      expressions.addName(name);
    }

    void reduce() {
      if (!unwrittenReductions.isEmpty()) {
        assign(
            unwrittenReductions.remove(random.nextInt(unwrittenReductions.size())),
            expressions.next(random.nextInt(2)));
      }
    }

    void readAllTemporaries() {
      for (String name : List.copyOf(unread)) {
        assign(
            "field0",
            new Expression.Binary(
                Expression.name("field0"), "+", Expression.function("sin", Expression.name(name))));
      }
    }

    void assign(String target, Expression value) {
      variables.stream()
          .filter(variable -> variable.name.equals(target) && variable.kind == Kind.SCRATCH)
          .forEach(variable -> expressions.addVariable(target, variable.halo.width()));
      lines.add(new Line(target, value, false));
      String text = value.text();
      unread.removeIf(text::contains);
      source
          .append(target)
          .append(" = ")
          .append(text.replace(" * ", pick(List.of(" * ", "*", " *\n", "\n* "))))
          .append(pick(List.of("\n", "; ", " // a = b\n\n", "\r\n")));
    }
  }
}
