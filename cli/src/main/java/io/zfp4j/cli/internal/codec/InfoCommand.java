package io.zfp4j.cli.internal.codec;

import io.zfp4j.Header;
import io.zfp4j.StreamInfo;
import io.zfp4j.ZfpCodec;
import io.zfp4j.ZfpFormatException;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.cli.internal.data.InputOptions;
import io.zfp4j.files.internal.Container;
import io.zfp4j.files.internal.FieldInput;
import io.zfp4j.files.internal.FileKind;
import io.zfp4j.files.internal.Formats;
import io.zfp4j.files.internal.Input;
import io.zfp4j.files.internal.Layout;
import io.zfp4j.files.internal.StoredVariable;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.format.Element;
import io.zfp4j.zarr.internal.Meaning;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code zfp4j info}. */
@Command(
    name = "info",
    description = "Describe a zfp file and bound its error, or describe any that compress reads.")
public final class InfoCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "FILE", description = "The file, or - for standard input.")
  String file = "";

  @Mixin InputOptions options = new InputOptions();

  public InfoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  static String size(long bytes, Layout layout) {
    double values = (double) layout.shape().size();
    return bytes
        + " bytes (ratio "
        + Table.general(values * layout.element().bytes() / (double) bytes, 4)
        + ", "
        + Table.general(8.0 * (double) bytes / values, 4)
        + " bits a value)";
  }

  @Override
  public Integer call() throws IOException {
    try (Input input = InputOptions.openFileOrStore(terminal, file)) {
      FileKind kind = input.kind();
      if (input.store().isEmpty()
          && !options.given()
          && (kind == FileKind.ZFP || kind == FileKind.UNKNOWN)) {
        StreamInput.requireHeader(input);
        describe(input.asFile());
        return 0;
      }
      Container container = options.given() ? null : Formats.container(input).orElse(null);
      if (container == null) {
        describe(Formats.open(input, options.hints()));
      } else if (container.choices().size() > 1 || !container.unreadable().isEmpty()) {
        line("format", input.store().isPresent() ? "a Zarr group" : kind.description());
        container
            .names()
            .forEach(name -> line("array", name + " (" + container.describe(name) + ")"));
        container
            .unreadable()
            .forEach((name, reason) -> terminal.warn(name + " cannot be read: " + reason));
      } else {
        describe(Formats.open(container, input, options.hints()));
      }
    }
    return 0;
  }

  private void describe(FieldInput field) {
    Layout layout = field.layout();
    line(
        "format",
        field.format()
            + ", "
            + (layout.fortranOrder() ? "Fortran" : "C")
            + " order, "
            + (layout.byteOrder().equals(ByteOrder.BIG_ENDIAN) ? "big" : "little")
            + "-endian");
    line("type", layout.element());
    line("shape", layout.extentsText());
    field
        .variable()
        .map(StoredVariable::dimensions)
        .filter(names -> !names.isEmpty())
        .ifPresent(names -> line("axes", String.join(", ", names)));
    Meaning meaning = field.meaning();
    if (!meaning.mask().isEmpty()) {
      line("missing", meaning.mask());
    }
    describePacking(meaning.scale(), meaning.offset());
    field.warnings().forEach(terminal::warn);
  }

  private void describe(FileChannel stream) throws IOException {
    ZfpCodec codec = ZfpCodec.builder().build();
    StreamInfo info = codec.info(stream);
    Header header = info.header();
    line("format", "zfp, codec version 5, " + header.bitLength() + "-bit header");
    Layout layout = Layout.of(info, ByteOrder.LITTLE_ENDIAN, false);
    line("type", withStored(layout.element().toString(), header.type()));
    line("shape", withStored(layout.extentsText(), header.shape()));
    line("mode", info.mode() + (info.hasStrictTolerance() ? ", strict" : ""));
    line("size", size(stream.size(), layout));
    Mask mask = Job.mask(info);
    if (!mask.isEmpty()) {
      line(
          "missing",
          !info.type().isFloatingPoint()
              ? mask
              : "NaN, infinities" + (mask.equals(Mask.of(Double.NaN)) ? "" : " and " + mask));
    }
    describePacking(info.scaleFactor(), info.addOffset());
    line("checksum", info.hasChecksum() ? "yes" : "no");
    line("index", info.hasIndex() ? "yes" : "no");
    // It reads every block, so it comes last.
    if (info.type().isFloatingPoint()) {
      line("error", storedBound(codec, stream, layout));
    }
  }

  private void describePacking(double scale, double offset) {
    if (scale != 1 || offset != 0) {
      line("packed", Job.packing(scale, offset));
    }
  }

  private static String storedBound(ZfpCodec codec, FileChannel stream, Layout layout)
      throws IOException {
    try {
      // Rounding to a half can double an error.
      double bound = codec.storedErrorBound(stream) * (layout.element() == Element.FLOAT16 ? 2 : 1);
      return bound == 0
          ? "none"
          : Double.isInfinite(bound)
              ? "no bound"
              : "at most "
                  + new BigDecimal(bound).round(new MathContext(3, RoundingMode.UP)).doubleValue();
    } catch (ZfpFormatException e) {
      return "unknown, because " + e.getMessage();
    }
  }

  private static String withStored(String original, Object stored) {
    return original.equals(stored.toString()) ? original : original + " (stored as " + stored + ")";
  }

  private void line(String name, Object value) {
    terminal.printf("%-10s%s", name + ":", value);
  }
}
