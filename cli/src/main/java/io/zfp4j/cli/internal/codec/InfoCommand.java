package io.zfp4j.cli.internal.codec;

import io.zfp4j.Header;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.StreamInfo;
import io.zfp4j.ZfpCodec;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.cli.internal.data.Input;
import io.zfp4j.cli.internal.data.Layout;
import io.zfp4j.cli.internal.data.Npy;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code zfp4j info}. */
@Command(name = "info", description = "Describe a zfp or .npy file without decoding it.")
public final class InfoCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "FILE", description = "The file, or - for standard input.")
  String file = "";

  public InfoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  static String size(long bytes, ScalarType type, Shape shape) {
    double values = (double) shape.size();
    return bytes
        + " bytes (ratio "
        + Table.general(values * type.bytes() / (double) bytes, 4)
        + ", "
        + Table.general(8.0 * (double) bytes / values, 4)
        + " bits a value)";
  }

  @Override
  public Integer call() throws IOException {
    try (Input input = Input.open(terminal, file)) {
      FileChannel channel = input.asFile();
      if (Npy.startsWithMagic(channel)) {
        Layout layout = Npy.read(channel);
        line(
            "format",
            ".npy, "
                + (layout.fortranOrder() ? "Fortran" : "C")
                + " order, "
                + (layout.byteOrder().equals(ByteOrder.BIG_ENDIAN) ? "big" : "little")
                + "-endian");
        line("type", layout.type());
        line("shape", layout.shape());
      } else {
        describe(ZfpCodec.builder().build().info(channel), channel.size());
      }
    }
    return 0;
  }

  private void describe(StreamInfo info, long bytes) {
    Header header = info.header();
    line("format", "zfp, codec version 5, " + header.bitLength() + "-bit header");
    line(
        "type",
        info.type() + (info.type() == header.type() ? "" : " (stored as " + header.type() + ")"));
    line(
        "shape",
        info.shape()
            + (info.shape().equals(header.shape()) ? "" : " (stored as " + header.shape() + ")"));
    line("mode", info.mode() + (info.hasStrictTolerance() ? ", strict" : ""));
    line("size", size(bytes, info.type(), info.shape()));
    info.missingValue()
        .ifPresent(
            fill ->
                line("missing", "NaN, infinities" + (Double.isNaN(fill) ? "" : " and " + fill)));
    line("checksum", info.hasChecksum() ? "yes" : "no");
    line("index", info.hasIndex() ? "yes" : "no");
  }

  private void line(String name, Object value) {
    terminal.printf("%-10s%s", name + ":", value);
  }
}
