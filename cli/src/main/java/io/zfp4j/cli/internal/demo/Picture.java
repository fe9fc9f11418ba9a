package io.zfp4j.cli.internal.demo;

import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.cli.internal.Plot;
import io.zfp4j.cli.internal.Report;
import io.zfp4j.cli.internal.data.Output;
import io.zfp4j.examples.compare.Example;
import io.zfp4j.files.internal.FileKind;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;

/** A solution beside its error, in 3D on the plane through the middle of axis 1. */
final class Picture {
  private static final int SIDE = 512;
  private static final int GAP = 8;

  private final double[] values;
  private final double[] errors;
  private final int height;
  private final int width;

  private final boolean isImage;

  Picture(Example.Twin exact, CompressedArray solution) {
    isImage = false;
    Shape shape = solution.shape();
    height = (int) shape.extent(0);
    width = (int) shape.extent(shape.rank() - 1);
    long rows = shape.rank() == 3 ? shape.extent(1) : 1;
    values =
        (solution instanceof CompressedArray3D cube ? cube.slice(1, (int) rows / 2) : solution)
            .toArray();
    errors = new double[values.length];
    Arrays.setAll(
        errors, at -> values[at] - exact.get((at / width * rows + rows / 2) * width + at % width));
  }

  /** Takes two cubes of side n in row-major order. */
  Picture(float[] exact, float[] solution, int n) {
    isImage = true;
    height = n;
    width = n;
    int[] cells = IntStream.range(0, n * n).map(at -> (at / n * n + n / 2) * n + at % n).toArray();
    values = Arrays.stream(cells).mapToDouble(cell -> solution[cell]).toArray();
    errors = Arrays.stream(cells).mapToDouble(cell -> solution[cell] - exact[cell]).toArray();
  }

  /** Writes a PNG, and returns what its colours stand for. */
  String write(Path file) throws IOException {
    double scale = (double) SIDE / Math.max(height, width);
    int panelWidth = Math.max(1, (int) (width * scale));
    BufferedImage image =
        new BufferedImage(
            2 * panelWidth + GAP, Math.max(1, (int) (height * scale)), BufferedImage.TYPE_INT_RGB);
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    // The glare at a source would hide the rest of an image, so its brightest cells are clipped.
    double[] sizes = Arrays.stream(values).map(Math::abs).sorted().toArray();
    double most = isImage ? sizes[sizes.length * 997 / 1000] : range.getMax();
    double least = isImage ? -most : range.getMin();
    double largest = Arrays.stream(errors).map(Math::abs).max().orElseThrow();
    for (int y = 0; y < image.getHeight(); y++) {
      for (int x = 0; x < panelWidth; x++) {
        int at = ((int) (y / scale)) * width + (int) (x / scale);
        image.setRGB(x, y, colour(values[at], least, most));
        image.setRGB(panelWidth + GAP + x, y, colour(errors[at], -largest, largest));
      }
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    ImageIO.write(image, "png", png);
    Output.requireReplaceable(file.toString(), FileKind.IMAGE);
    Report.replace(file, png.toByteArray());
    return String.format(
        Locale.ROOT,
        "From blue to red: on the left the field, %.3g to %.3g; on the right its error, %.1e to"
            + " %.1e.",
        least,
        most,
        -largest,
        largest);
  }

  /** Goes from blue through white to red. */
  private static int colour(double value, double least, double greatest) {
    double signed = greatest > least ? 2 * (value - least) / (greatest - least) - 1 : 0;
    int end = (signed < 0 ? Plot.BLUE : Plot.RED).getRGB();
    int rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      rgb |= (int) (255 - Math.min(1, Math.abs(signed)) * (255 - ((end >> shift) & 255))) << shift;
    }
    return rgb;
  }
}
