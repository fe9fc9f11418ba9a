package io.zfp4j.cli.internal.codec;

import io.zfp4j.StreamInfo;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.cli.internal.data.Input;
import io.zfp4j.cli.internal.data.Layout;
import io.zfp4j.cli.internal.data.Npy;
import io.zfp4j.cli.internal.data.Output;
import io.zfp4j.cli.internal.data.Transposer;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code zfp4j decompress}. */
@Command(
    name = "decompress",
    description = "Decompress a zfp file that has a header, to .npy or raw.",
    sortOptions = false,
    sortSynopsis = false)
public final class DecompressCommand implements Callable<Integer> {
  enum Format {
    NPY,
    RAW
  }

  enum Order {
    C,
    F
  }

  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "IN", description = "A zfp file, or - for standard input.")
  String in = "";

  @Parameters(
      index = "1",
      paramLabel = "OUT",
      description = "The file to write, or - for standard output.")
  String out = "";

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "npy or raw; by default npy if OUT ends in .npy.")
  @Nullable Format format;

  @Option(names = "--byte-order", paramLabel = "ORDER", description = "little (default) or big.")
  ByteOrder byteOrder = ByteOrder.LITTLE_ENDIAN;

  @Option(
      names = "--order",
      paramLabel = "C|F",
      description = "C (default; last axis fastest) or Fortran order.")
  Order order = Order.C;

  @Option(
      names = "--max-decoded-bytes",
      paramLabel = "N",
      description = "Refuse a file that decodes to more; by default 1 TiB.")
  @Nullable Long maxDecodedBytes;

  @Mixin JobOptions common = new JobOptions();

  public DecompressCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Output.requireDistinct(in, out);
    Job job = new Job(terminal, common.quiet, common.threads);
    job.options().rawByteOrder(byteOrder);
    if (maxDecodedBytes != null) {
      job.options().maxDecodedBytes(maxDecodedBytes);
    }
    try (Input source = Input.open(terminal, in);
        Output target = Output.open(terminal, out)) {
      StreamInfo info = job.info(source.asFile());
      FileChannel transposed = order == Order.F ? target.asFile() : null;
      if (format == null ? out.toLowerCase(Locale.ROOT).endsWith(".npy") : format == Format.NPY) {
        Npy.write(
            new Layout(info.type(), info.shape(), byteOrder, order == Order.F), target.channel());
      }
      if (transposed == null) {
        job.decompress(source.asFile(), info, target.channel());
      } else {
        try (FileChannel rowMajor = Input.scratchFile()) {
          job.decompress(source.asFile(), info, rowMajor);
          Transposer.reverseAxes(rowMajor.position(0), info.type(), info.shape(), transposed);
        }
      }
      target.commit();
      if (!common.quiet) {
        terminal
            .err()
            .println(
                info.shape()
                    + " "
                    + info.type()
                    + ": "
                    + info.shape().size() * info.type().bytes()
                    + " bytes");
      }
    }
    return 0;
  }
}
