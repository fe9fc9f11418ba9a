package io.zfp4j.cli.internal.codec;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.StreamInfo;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.cli.internal.data.InputOptions;
import io.zfp4j.cli.internal.data.Output;
import io.zfp4j.files.internal.FieldInput;
import io.zfp4j.files.internal.FileKind;
import io.zfp4j.files.internal.Input;
import io.zfp4j.files.internal.Layout;
import io.zfp4j.files.internal.ValueWarnings;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.format.Element;
import io.zfp4j.internal.geometry.Blocks;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code zfp4j} with the flags of C zfp's own program. */
@Command(
    name = "zfp4j",
    description =
        "Compressed floating-point arrays. Use a command below, or the flags of the zfp program.",
    customSynopsis = {
      "zfp4j COMMAND [ARGUMENTS]      (zfp4j COMMAND --help says more)",
      "       zfp4j ZFP-FLAGS"
    },
    optionListHeading = "%nFlags of the zfp program (extents are fastest axis first):%n",
    commandListHeading = "%nCommands:%n",
    sortOptions = false)
public final class ZfpCommand implements Callable<Integer> {
  private static final Pattern OPENMP = Pattern.compile("omp(?:=(\\d{1,6})(?:,\\d+)?)?");

  private final Terminal terminal;
  private @Nullable ScalarType type;
  private @Nullable Shape shape;
  private int @Nullable [] expert;

  @Option(
      names = "-i",
      order = 1,
      paramLabel = "FILE",
      description = "Raw input; - is standard input.")
  @Nullable String rawIn;

  @Option(
      names = "-o",
      order = 2,
      paramLabel = "FILE",
      description = "Decompressed output; - is standard output.")
  @Nullable String rawOut;

  @Option(
      names = "-z",
      order = 3,
      paramLabel = "FILE",
      description = "The compressed file: output with -i, else input.")
  @Nullable String compressed;

  @Option(names = "-r", order = 11, paramLabel = "RATE", description = "Fixed rate.")
  @Nullable Double rate;

  @Option(names = "-p", order = 12, paramLabel = "PRECISION", description = "Fixed precision.")
  @Nullable Integer precision;

  @Option(names = "-a", order = 13, paramLabel = "TOLERANCE", description = "Fixed accuracy.")
  @Nullable Double tolerance;

  @Option(names = "-R", order = 14, description = "Reversible.")
  boolean reversible;

  @Option(names = "-h", order = 16, description = "Write or read a header.")
  boolean header;

  @Option(names = "-q", order = 17, description = "Print errors only.")
  boolean quiet;

  @Option(names = "-s", order = 18, description = "Print error statistics.")
  boolean statistics;

  @Option(
      names = "-x",
      order = 19,
      paramLabel = "POLICY",
      description = "serial (default) or omp[=THREADS[,CHUNK]].")
  String policy = "serial";

  @Option(
      names = "--padding",
      order = 20,
      paramLabel = "BITS",
      description = "Fill the stream's end to 64 (default) or 8 bits.")
  int padding = Long.SIZE;

  @Option(
      names = "--max-decoded-bytes",
      order = 21,
      paramLabel = "N",
      description = "Refuse a file that decodes to more; by default 1 TiB.")
  @Nullable Long maxDecodedBytes;

  @Option(
      names = "--force",
      order = 22,
      description = "Replace an output even if it is a file of another format.")
  boolean force;

  @Option(
      names = "--help",
      order = 22,
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", order = 23, versionHelp = true, description = "Show the version.")
  boolean version;

  public ZfpCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  // As in C, the last type and the last extents count. Methods see the flags in their order.

  @Option(names = "-f", order = 4, description = "Floats.")
  void floats(boolean given) {
    type = ScalarType.FLOAT;
  }

  @Option(names = "-d", order = 5, description = "Doubles.")
  void doubles(boolean given) {
    type = ScalarType.DOUBLE;
  }

  @Option(names = "-t", order = 6, paramLabel = "TYPE", description = "i32, i64, f32 or f64.")
  void type(ScalarType given) {
    if (given != given.widened()) {
      throw new IllegalArgumentException(
          "-t takes i32, i64, f32 or f64; compress --type takes narrower integers");
    }
    type = given;
  }

  @Option(names = "-1", order = 7, paramLabel = "NX", description = "Extent of a[nx].")
  void extent1(long extent) {
    shape = Shape.of(extent);
  }

  @Option(
      names = "-2",
      order = 8,
      arity = "2",
      paramLabel = "NX NY",
      hideParamSyntax = true,
      description = "Extents of a[ny][nx].")
  void extents2(long[] extents) {
    takeLast(2, extents);
  }

  @Option(
      names = "-3",
      order = 9,
      arity = "3",
      paramLabel = "NX NY NZ",
      hideParamSyntax = true,
      description = "Extents of a[nz][ny][nx].")
  void extents3(long[] extents) {
    takeLast(3, extents);
  }

  @Option(
      names = "-4",
      order = 10,
      arity = "4",
      paramLabel = "NX NY NZ NW",
      hideParamSyntax = true,
      description = "Extents of a[nw][nz][ny][nx].")
  void extents4(long[] extents) {
    takeLast(4, extents);
  }

  /** For a repeated flag picocli passes all values so far, so only the last few are the shape. */
  void takeLast(int rank, long[] extents) {
    if (extents.length >= rank) {
      shape =
          Shape.of(
              IntStream.rangeClosed(1, rank).mapToLong(i -> extents[extents.length - i]).toArray());
    }
  }

  @Option(
      names = "-c",
      order = 15,
      arity = "4",
      paramLabel = "MINBITS MAXBITS MAXPREC MINEXP",
      hideParamSyntax = true,
      description = "Expert mode; a MAXBITS or MAXPREC of 0 means no limit.")
  void expert(int[] parameters) {
    expert =
        parameters.length < 4
            ? null
            : Arrays.copyOfRange(parameters, parameters.length - 4, parameters.length);
  }

  @Override
  public Integer call() throws IOException {
    if (rawIn == null && compressed == null) {
      throw new IllegalArgumentException(
          "give raw input with -i, or compressed input with -z (see --help)");
    }
    if (statistics && rawIn == null) {
      throw new IllegalArgumentException("-s needs the original values, from -i");
    }
    Output.requireDistinct(compressed, rawOut);
    Output.requireReplaceable(rawIn == null ? null : compressed, FileKind.ZFP, force);
    Output.requireReplaceable(rawOut, FileKind.UNKNOWN, force);
    Job job = new Job(terminal, quiet, threads());
    job.options().paddingBits(padding);
    if (maxDecodedBytes != null) {
      job.options().maxDecodedBytes(maxDecodedBytes);
    }
    if (!header) {
      job.options().headerless(layout().type(), layout().shape()).mode(mode());
    }
    job.report(rawIn != null ? compress(job, rawIn) : decompress(job, requireNonNull(compressed)));
    return 0;
  }

  private String compress(Job job, String name) throws IOException {
    Layout layout = layout();
    Mode mode = mode();
    try (Input input = InputOptions.open(terminal, name);
        Output stream = Output.open(terminal, compressed);
        Output decoded = Output.open(terminal, rawOut)) {
      FileChannel original = statistics ? input.asFile(layout.bytes() + 1) : null;
      FileChannel written = statistics || rawOut != null ? stream.asFile() : null;
      FileChannel result = statistics ? decoded.asFile() : null;
      FieldInput field = new FieldInput(input, layout, "raw").asRaw(FileKind.of(input.head()));
      long length =
          job.compress(
              field,
              mode,
              layout.shape().rank(),
              new ValueWarnings(field, Mask.NONE, false),
              stream.channel());
      String line = StatisticsLine.sizes(layout.type(), layout.shape(), length);
      if (written != null) {
        job.decompress(written, job.info(written.position(0)), layout, decoded.channel());
      }
      if (original != null && result != null) {
        line += StatisticsLine.errors(layout, original.position(0), result.position(0));
      }
      stream.commit();
      decoded.commit();
      return line;
    }
  }

  private String decompress(Job job, String name) throws IOException {
    if (header && (type != null || shape != null)) {
      throw new IllegalArgumentException(
          "with -h the type and extents come from the header, so leave them out");
    }
    try (Input input = InputOptions.open(terminal, name);
        Output decoded = Output.open(terminal, rawOut)) {
      if (header) {
        StreamInput.requireHeader(input);
      } else if (FileKind.of(input.head()) == FileKind.ZFP) {
        job.warn(
            input.name()
                + " starts with a zfp header, which without -h is taken for values; they will be"
                + " wrong");
      }
      // An endless pipe is cut off well after where the stream and any trailer must have ended.
      FileChannel stream =
          input.asFile(header ? Long.MAX_VALUE : mostBytes(layout().shape(), mode()));
      StreamInfo info = job.info(stream);
      job.decompress(
          stream, info, Layout.of(info, ByteOrder.nativeOrder(), false), decoded.channel());
      decoded.commit();
      StreamInput.unreadBytes(input).ifPresent(job::warn);
      return StatisticsLine.sizes(info.type(), info.header().shape(), stream.size());
    }
  }

  private long mostBytes(Shape field, Mode mode) {
    BlockFormat format = BlockFormat.of(layout().type(), field.rank(), mode);
    return (1 << 20)
        + Blocks.count(field)
            * (Bits.bytes(format.worstCaseBits()) + 2L * format.size() * Long.BYTES);
  }

  private Layout layout() {
    if (type == null) {
      throw new IllegalArgumentException(
          "give the type with -f, -d or -t, or read a header with -h");
    }
    if (shape == null) {
      throw new IllegalArgumentException(
          "give the extents with -1, -2, -3 or -4, or read a header with -h");
    }
    return new Layout(
        Element.of(type), Layout.listOf(shape.extents()), ByteOrder.nativeOrder(), false);
  }

  private Mode mode() {
    int width = layout().type().bytes() * Byte.SIZE;
    return Job.onlyMode(
            rate == null ? null : Mode.fixedRate(rate),
            precision == null ? null : Mode.fixedPrecision(precision),
            tolerance == null ? null : Mode.fixedAccuracy(tolerance),
            reversible ? Mode.reversible() : null,
            expert == null
                ? null
                : Mode.expert(
                    expert[0],
                    expert[1] == 0 ? BlockFormat.UNBOUNDED_BITS : expert[1],
                    expert[2] == 0 ? width : expert[2],
                    expert[3]))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "give a mode with -r, -p, -a, -R or -c, or read a header with -h"));
  }

  /** The chunk size is accepted, and has no effect on the bytes in C either. */
  private int threads() {
    Matcher openMp = OPENMP.matcher(policy);
    if (openMp.matches()) {
      return openMp.group(1) == null ? 0 : Integer.parseInt(openMp.group(1));
    }
    if (!policy.equals("serial")) {
      throw new IllegalArgumentException("-x takes serial or omp[=THREADS[,CHUNK]], not " + policy);
    }
    return 1;
  }
}
