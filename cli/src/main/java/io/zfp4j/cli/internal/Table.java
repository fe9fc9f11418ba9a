package io.zfp4j.cli.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Rows of results, as aligned text, Markdown or CSV. */
public final class Table {
  private final List<List<Object>> rows = new ArrayList<>();

  public Table(String... headings) {
    add((Object[]) headings);
  }

  /** Adds a row. Doubles are shown with four digits, and stored in full in CSV. */
  public void add(Object... cells) {
    rows.add(List.of(cells));
  }

  /** Formats a number as C's {@code %.Ng} does. */
  public static String general(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    }
    BigDecimal rounded =
        new BigDecimal(value)
            .round(new MathContext(digits, RoundingMode.HALF_EVEN))
            .stripTrailingZeros();
    int exponent = value == 0 ? 0 : rounded.precision() - rounded.scale() - 1;
    if (exponent >= -4 && exponent < digits) {
      return rounded.toPlainString();
    }
    return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString()
        + String.format(Locale.ROOT, "e%+03d", exponent);
  }

  private static String shown(Object cell) {
    return cell instanceof Double number ? general(number, 4) : cell.toString();
  }

  public String toText() {
    int[] widths = new int[rows.get(0).size()];
    Arrays.setAll(
        widths,
        column ->
            rows.stream().mapToInt(row -> shown(row.get(column)).length()).max().orElseThrow());
    StringJoiner text = new StringJoiner(System.lineSeparator());
    for (List<Object> row : rows) {
      StringJoiner line = new StringJoiner("  ");
      for (int column = 0; column < widths.length; column++) {
        String cell = shown(row.get(column));
        String padding = " ".repeat(widths[column] - cell.length());
        line.add(column == 0 ? cell + padding : padding + cell);
      }
      text.add(line.toString().stripTrailing());
    }
    return text.toString();
  }

  public String toMarkdown() {
    List<String> lines =
        new ArrayList<>(
            rows.stream()
                .map(
                    row ->
                        row.stream()
                            .map(Table::shown)
                            .collect(Collectors.joining(" | ", "| ", " |")))
                .toList());
    lines.add(1, "|---".repeat(rows.get(0).size()) + "|");
    return String.join("\n", lines) + "\n";
  }

  public String toCsv() {
    return rows.stream()
        .map(row -> row.stream().map(Object::toString).collect(Collectors.joining(",", "", "\n")))
        .collect(Collectors.joining());
  }
}
