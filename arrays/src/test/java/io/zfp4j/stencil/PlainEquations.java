package io.zfp4j.stencil;

import io.zfp4j.Shape;
import io.zfp4j.stencil.RandomEquations.Declared;
import io.zfp4j.stencil.RandomEquations.Face;
import io.zfp4j.stencil.RandomEquations.Kind;
import io.zfp4j.stencil.RandomEquations.Line;
import io.zfp4j.stencil.RandomEquations.Point;
import io.zfp4j.testing.Expression;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Runs {@link RandomEquations} line by line on whole plain arrays. It shares no code with the
 * solver.
 */
final class PlainEquations {
  /** What the fields' arrays hold. */
  final Map<String, double[]> stored = new TreeMap<>();

  /** The fields whose arrays hold floats. */
  final Set<String> storedAsFloats = new HashSet<>();

  final Map<String, List<Double>> histories = new HashMap<>();
  final Map<Point, List<Double>> traces = new HashMap<>();
  double gain;
  long step;

  private final RandomEquations problem;
  private final Shape shape;
  private final long[][] indices;
  private final Map<String, Declared> declared = new HashMap<>();
  private final Map<String, double[]> values = new HashMap<>();

  PlainEquations(RandomEquations problem) {
    this.problem = problem;
    shape = problem.shape;
    indices = LongStream.range(0, shape.size()).mapToObj(shape::indexOf).toArray(long[][]::new);
    problem.variables.forEach(variable -> declared.put(variable.name(), variable));
    RandomEquations.REDUCTIONS.forEach(name -> histories.put(name, new ArrayList<>()));
    problem.receivers.forEach(point -> traces.put(point, new ArrayList<>()));
  }

  void advance(int steps, int stepsPerWriteBack) {
    for (int left = steps; left > 0; left -= stepsPerWriteBack) {
      load();
      for (int n = Math.min(left, stepsPerWriteBack); n > 0; n--) {
        takeStep();
      }
      stored.replaceAll(
          (name, old) ->
              problem.isWritten(name)
                  ? rounded(values.get(name), storedAsFloats.contains(name))
                  : old);
    }
  }

  double measure(String reduction) {
    load();
    for (Line line : problem.lines) {
      Declared target = declared.get(line.target());
      if (target == null || target.kind() == Kind.SCRATCH) {
        assign(line);
      }
    }
    return reduce(reduction);
  }

  private void load() {
    stored.forEach((name, array) -> values.put(name, constrained(name, array.clone(), array)));
  }

  private void takeStep() {
    List<String> targets = problem.lines.stream().map(Line::target).toList();
    for (int n = 0; n < targets.size(); n++) {
      String target = targets.get(n);
      assign(problem.lines.get(n));
      for (Point source : problem.sources) {
        if (source.variable().equals(target) && targets.lastIndexOf(target) == n) {
          double[] cells = values.get(target);
          cells[source.flat()] +=
              problem.floats ? (float) RandomEquations.signal(step) : RandomEquations.signal(step);
          values.put(target, constrained(target, cells, cells.clone()));
        }
      }
    }
    histories.forEach((name, history) -> history.add(reduce(name)));
    traces.forEach((at, trace) -> trace.add(values.get(at.variable())[at.flat()]));
    step++;
  }

  private void assign(Line line) {
    double[] result = new double[indices.length];
    Arrays.setAll(
        result, flat -> line.value().at(new PlainCell(flat, problem.floats && !line.isKernel())));
    values.put(line.target(), constrained(line.target(), result, values.get(line.target())));
  }

  /** Applies a variable's bounds and boundaries, and rounds to the type of the arithmetic. */
  private double[] constrained(String name, double[] cells, double[] before) {
    Declared variable = declared.get(name);
    for (int flat = 0; variable != null && flat < cells.length; flat++) {
      boolean kept = variable.keepsBoundary() && liesOn(-1, false, indices[flat]);
      cells[flat] =
          Math.max(
              -variable.bound(), Math.min(variable.bound(), kept ? before[flat] : cells[flat]));
      for (Face face : variable.faces()) {
        if (liesOn(face.axis(), face.high(), indices[flat])) {
          cells[flat] = face.at(indices[flat]);
        }
      }
    }
    return rounded(cells, problem.floats);
  }

  private boolean liesOn(int axis, boolean high, long[] index) {
    return axis < 0
        ? IntStream.range(0, index.length)
            .anyMatch(any -> liesOn(any, false, index) || liesOn(any, true, index))
        : index[axis] == (high ? shape.extent(axis) - 1 : 0);
  }

  private static double[] rounded(double[] cells, boolean toFloats) {
    return Arrays.stream(cells).map(value -> toFloats ? (float) value : value).toArray();
  }

  private double reduce(String reduction) {
    double[] terms = values.get(reduction);
    return switch (reduction) {
      case "least" -> Arrays.stream(terms).min().orElseThrow();
      case "most" -> Arrays.stream(terms).max().orElseThrow();
      default -> exactSum(terms);
    };
  }

  private static double exactSum(double[] terms) {
    double notFinite = Arrays.stream(terms).filter(term -> !Double.isFinite(term)).sum();
    return notFinite != 0
        ? notFinite
        : Double.parseDouble(
            Arrays.stream(terms)
                .mapToObj(BigDecimal::new)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .toString());
  }

  private final class PlainCell implements Expression.Cell {
    private final int flat;
    private final boolean floats;

    PlainCell(int flat, boolean floats) {
      this.flat = flat;
      this.floats = floats;
    }

    @Override
    public boolean floats() {
      return floats;
    }

    @Override
    public double value(String name, List<Integer> offsets) {
      if (!offsets.isEmpty()) {
        long[] index = new long[offsets.size()];
        Arrays.setAll(index, axis -> indices[flat][axis] + offsets.get(axis));
        return declared.get(name).halo().get(values.get(name), shape, index);
      }
      return switch (name) {
        case "i", "j", "k" -> (double) indices[flat]["ijk".indexOf(name)];
        case "n0", "n1", "n2" -> (double) shape.extent(name.charAt(1) - '0');
        case "step" -> (double) step;
        case RandomEquations.GAIN -> problem.floats ? (float) gain : gain;
        default -> values.get(name)[flat];
      };
    }
  }
}
