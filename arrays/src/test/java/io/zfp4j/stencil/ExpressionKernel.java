package io.zfp4j.stencil;

import io.zfp4j.Shape;
import io.zfp4j.testing.Expression;
import java.util.List;

/** A row kernel that assigns an expression, computed in doubles. */
record ExpressionKernel(Expression value, Variable target, Shape shape, Variable parameter)
    implements Stencil.Kernel {
  @Override
  public void apply(Row row) {
    RowCell cell = new RowCell(row);
    double[] out = row.out(target);
    for (; cell.x < row.length(); cell.x++) {
      out[cell.x] = value.at(cell);
    }
  }

  private final class RowCell implements Expression.Cell {
    private final Row row;
    int x;

    RowCell(Row row) {
      this.row = row;
    }

    @Override
    public boolean floats() {
      return false;
    }

    @Override
    public double value(String name, List<Integer> offsets) {
      return switch (name) {
        case "i", "j", "k" -> index("ijk".indexOf(name));
        case "n0", "n1", "n2" -> (double) shape.extent(name.charAt(1) - '0');
        case "step" -> (double) row.step();
        default ->
            name.equals(parameter.name())
                ? row.parameter(parameter)
                : input(Variable.named(name), offsets)[x];
      };
    }

    private double index(int axis) {
      return (double) (row.index(axis) + (axis == shape.rank() - 1 ? x : 0));
    }

    private double[] input(Variable variable, List<Integer> d) {
      return switch (d.size()) {
        case 0 -> row.in(variable);
        case 1 -> row.in(variable, d.get(0));
        case 2 -> row.in(variable, d.get(0), d.get(1));
        default -> row.in(variable, d.get(0), d.get(1), d.get(2));
      };
    }
  }
}
