package io.zfp4j.cli.internal;

import java.awt.Color;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** A line chart in the project's one style. */
public final class Plot {
  public static final Color BLUE = new Color(0x1F77B4);
  public static final Color RED = new Color(0xD62728);
  public static final Color GREEN = new Color(0x2CA02C);

  private static final Color BAND = new Color(0x661F77B4, true);

  private final XYChart chart;
  private final boolean logarithmic;

  /** Starts a chart. A logarithmic one leaves out points that are not positive. */
  public Plot(String title, String xLabel, String yLabel, boolean logarithmic) {
    this.logarithmic = logarithmic;
    chart =
        new XYChartBuilder()
            .width(520)
            .height(400)
            .title(title)
            .xAxisTitle(xLabel)
            .yAxisTitle(logarithmic ? "log10 " + yLabel : yLabel)
            .build();
    style(chart.getStyler());
    chart.getStyler().setLocale(Locale.ROOT).setDecimalPattern("0.##");
  }

  /** Gives any chart the same colours and legend. */
  public static void style(Styler styler) {
    styler
        .setChartBackgroundColor(Color.WHITE)
        .setLegendPosition(Styler.LegendPosition.OutsideS)
        .setLegendLayout(Styler.LegendLayout.Horizontal)
        .setLegendBorderColor(Color.WHITE);
  }

  public Plot line(String name, Color color, double[] x, double[] y) {
    add(name, x, y).ifPresent(series -> series.setLineColor(color).setLineStyle(SeriesLines.SOLID));
    return this;
  }

  public Plot dashed(String name, Color color, double[] x, double[] y) {
    add(name, x, y)
        .ifPresent(series -> series.setLineColor(color).setLineStyle(SeriesLines.DASH_DASH));
    return this;
  }

  /** Shades the area between two curves. Where the lower is zero, it is shaded down to a floor. */
  public Plot band(String name, double[] x, double[] low, double[] high, double floor) {
    int count = x.length;
    double[] around =
        IntStream.range(0, 2 * count)
            .mapToDouble(i -> x[i < count ? i : 2 * count - 1 - i])
            .toArray();
    double[] outline =
        IntStream.range(0, 2 * count)
            .mapToDouble(i -> Math.max(floor, i < count ? high[i] : low[2 * count - 1 - i]))
            .toArray();
    add(name, around, outline)
        .ifPresent(
            series ->
                series
                    .setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.PolygonArea)
                    .setLineColor(BLUE)
                    .setLineStyle(SeriesLines.SOLID)
                    .setLineWidth(1)
                    .setFillColor(BAND));
    return this;
  }

  private Optional<XYSeries> add(String name, double[] x, double[] y) {
    int[] shown =
        IntStream.range(0, x.length)
            .filter(i -> Double.isFinite(y[i]) && (!logarithmic || y[i] > 0))
            .toArray();
    if (shown.length == 0) {
      return Optional.empty();
    }
    XYSeries series =
        chart.addSeries(
            name,
            Arrays.stream(shown).mapToDouble(i -> x[i]).toArray(),
            Arrays.stream(shown).mapToDouble(i -> logarithmic ? Math.log10(y[i]) : y[i]).toArray());
    series.setMarker(SeriesMarkers.NONE);
    return Optional.of(series);
  }

  public XYChart chart() {
    return chart;
  }
}
