package io.zfp4j.cli.internal.codec;

import io.zfp4j.StreamInfo;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.cli.internal.data.InputOptions;
import io.zfp4j.cli.internal.data.Output;
import io.zfp4j.files.internal.Conversions;
import io.zfp4j.files.internal.FieldInput;
import io.zfp4j.files.internal.FileKind;
import io.zfp4j.files.internal.Formats;
import io.zfp4j.files.internal.Hints;
import io.zfp4j.files.internal.Input;
import io.zfp4j.files.internal.Layout;
import io.zfp4j.files.internal.Npy;
import io.zfp4j.files.internal.Transposer;
import io.zfp4j.internal.ScratchFiles;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.format.Element;
import io.zfp4j.zarr.internal.ArrayDocument;
import io.zfp4j.zarr.internal.Meaning;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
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

  private static final long USUAL_LIMIT = 1L << 40;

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

  @Option(names = "--unpack", description = "Apply the scale and the offset of packed values.")
  boolean unpack;

  @Mixin JobOptions common = new JobOptions();

  public DecompressCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Output.requireDistinct(in, out);
    Job job = new Job(terminal, common.quiet, common.threads);

    if (maxDecodedBytes != null) {
      job.options().maxDecodedBytes(maxDecodedBytes);
    }
    boolean npy =
        format == null ? out.toLowerCase(Locale.ROOT).endsWith(".npy") : format == Format.NPY;
    FileKind written = npy ? FileKind.NPY : FileKind.UNKNOWN;
    Output.requireReplaceable(out, written, common.force);
    try (Input source = InputOptions.openFileOrStore(terminal, in);
        Output target = Output.open(terminal, out)) {
      Decoding decoding = source.store().isPresent() ? ofStore(source) : ofStream(source, job);
      Layout layout = decoding.layout;
      FileChannel transposed = order == Order.F ? target.asFile() : null;
      if (npy) {
        Npy.write(layout, target.channel());
      }
      if (transposed == null) {
        decoding.values.writeTo(target.channel());
      } else {
        try (FileChannel rowMajor = ScratchFiles.open()) {
          decoding.values.writeTo(rowMajor);
          Transposer.reverseAxes(
              rowMajor.position(0), layout.element().bytes(), layout.shape(), transposed);
        }
      }
      target.commit();
      if (source.store().isEmpty()) {
        StreamInput.unreadBytes(source).ifPresent(job::warn);
      }
      if (format == null) {
        Output.misleadingName(out, written).ifPresent(job::warn);
      }
      if (decoding.meaning.isPacked()) {
        job.warn(
            "the values are packed: "
                + Job.packing(decoding.meaning.scale(), decoding.meaning.offset())
                + "; --unpack applies that");
      }
      job.report(layout + ": " + layout.bytes() + " bytes");
    }
    return 0;
  }

  private interface Decoder {
    void writeTo(WritableByteChannel rowMajor) throws IOException;
  }

  private record Decoding(Layout layout, Meaning meaning, Decoder values) {}

  private Decoding ofStream(Input source, Job job) throws IOException {
    StreamInput.requireHeader(source);
    StreamInfo info = job.info(source.asFile());
    Layout layout = Layout.of(info, byteOrder, order == Order.F);
    Meaning meaning =
        new Meaning(
            layout.element(),
            Job.mask(info),
            null,
            info.scaleFactor(),
            info.addOffset(),
            Element.DOUBLE,
            List.of());
    if (!unpack || !meaning.isPacked()) {
      return new Decoding(layout, meaning, to -> job.decompress(source.asFile(), info, layout, to));
    }
    Layout rowMajor = Layout.of(info, byteOrder, false);
    return new Decoding(
        new Layout(Element.DOUBLE, layout.extents(), byteOrder, order == Order.F),
        meaning.afterUnpacking(),
        to -> {
          try (FileChannel counts = ScratchFiles.open()) {
            job.decompress(source.asFile(), info, rowMajor, counts);
            new FieldInput(
                    new Input(source.name(), Channels.newInputStream(counts.position(0))),
                    rowMajor,
                    "zfp")
                .meaning(meaning)
                .unpacked()
                .copyTo(to, byteOrder);
          }
        });
  }

  private Decoding ofStore(Input source) throws IOException {
    if (!ArrayDocument.isIn(source.store().orElseThrow())) {
      throw new IOException(
          source.name() + " is a Zarr group; name the folder of one of its arrays");
    }
    FieldInput field = Formats.open(source, Hints.NONE);
    if (unpack) {
      field.unpacked();
    }
    Layout layout =
        new Layout(field.layout().element(), field.layout().extents(), byteOrder, order == Order.F);
    long limit = Objects.requireNonNullElse(maxDecodedBytes, USUAL_LIMIT);
    if (layout.bytes() > limit) {
      throw new IOException(
          source.name()
              + " decodes to "
              + layout.bytes()
              + " bytes, over the limit of "
              + limit
              + "; raise --max-decoded-bytes to allow it");
    }
    return new Decoding(
        layout,
        field.meaning(),
        to -> field.copyTo(Conversions.narrowing(to, layout, true, Mask.NONE), byteOrder));
  }
}
