package io.zfp4j.cli.internal.codec;

import static java.util.Objects.requireNonNullElse;

import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.StreamInfo;
import io.zfp4j.ZfpCodec;
import io.zfp4j.cli.internal.Progress;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.files.internal.Conversions;
import io.zfp4j.files.internal.FieldInput;
import io.zfp4j.files.internal.Layout;
import io.zfp4j.files.internal.ObservedChannel;
import io.zfp4j.files.internal.ValueWarnings;
import io.zfp4j.files.internal.ZarrOutput;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.zarr.ZarrArray;
import io.zfp4j.zarr.ZarrFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Streamed compression and decompression, with progress and warnings, for the subcommands and for
 * zfp's own flags.
 */
final class Job {
  private final Terminal terminal;
  private final boolean quiet;
  private final Parallelism parallelism;
  private final ZfpCodec.Builder options = ZfpCodec.builder();
  private @Nullable String subject;

  /** Starts a job on this many threads; 0 means one for each processor. */
  Job(Terminal terminal, boolean quiet, int threads) {
    if (threads < 0) {
      throw new IllegalArgumentException(
          "the number of threads must not be negative, but is " + threads);
    }
    this.terminal =
        quiet ? new Terminal(terminal.in(), terminal.out(), terminal.err(), false) : terminal;
    this.quiet = quiet;
    int count = threads == 0 ? Runtime.getRuntime().availableProcessors() : threads;
    parallelism = Parallelism.of(Executors.newCachedThreadPool(Job::daemon), count);
    options.parallelism(parallelism);
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    return thread;
  }

  /** Returns the one mode among some options, most of which were not given. */
  static Optional<Mode> onlyMode(@Nullable Mode... given) {
    List<Mode> modes = Arrays.stream(given).filter(Objects::nonNull).toList();
    if (modes.size() > 1) {
      throw new IllegalArgumentException(
          "two modes were given: " + modes.get(0) + " and " + modes.get(1));
    }
    return modes.stream().findFirst();
  }

  ZfpCodec.Builder options() {
    return options;
  }

  /**
   * Compresses a field and returns the stream's length.
   *
   * @param rank that of the stream, which may lack the field's axes of length 1
   */
  long compress(
      FieldInput input, Mode mode, int rank, ValueWarnings warnings, WritableByteChannel out)
      throws IOException {
    Layout layout = input.layout();
    ZfpCodec codec = options.mode(mode).rawByteOrder(layout.byteOrder()).build();
    return compress(
        input,
        mode,
        rank,
        warnings,
        values -> codec.compress(layout.type(), layout.shape(), values, out));
  }

  /** Fills a Zarr store with a field; see {@link ZarrOutput#write} for the errors. */
  void compress(
      FieldInput input, ValueWarnings warnings, ZarrArray store, @Nullable DoubleConsumer errors)
      throws IOException {
    Shape chunk = store.chunkShape();
    int rank = (store.format() == ZarrFormat.V3 ? chunk : Boxes.withoutUnitAxes(chunk)).rank();
    compress(
        input,
        store.mode(),
        rank,
        warnings,
        values -> {
          ZarrOutput.write(values, input.layout().byteOrder(), store, parallelism, errors);
          return 0;
        });
  }

  /** Returns a bar that {@code --quiet} hides. */
  Progress progress(String task, long total) {
    return new Progress(terminal, task, total);
  }

  /** Makes the progress bar and the warnings of later work name a variable. */
  void workOn(String variable) {
    subject = variable;
  }

  private interface Encoder {
    long encode(ReadableByteChannel values) throws IOException;
  }

  private long compress(
      FieldInput input, Mode mode, int rank, ValueWarnings warnings, Encoder encoder)
      throws IOException {
    Layout layout = input.layout();
    ReadableByteChannel values = input.open(BlockFormat.of(layout.type(), rank, mode).lossless());
    long length;
    try (Progress progress =
        progress(
            requireNonNullElse(subject, "compressing"),
            layout.shape().size() * layout.type().bytes())) {
      Consumer<ByteBuffer> observer =
          bytes -> {
            progress.advance(bytes.remaining());
            warnings.observe(bytes);
          };
      length = encoder.encode(new ObservedChannel(values, observer));
    } catch (IllegalArgumentException e) {
      throw warnings.explaining(e);
    }
    warnings
        .ofCompression(layout.type(), mode, rank)
        .forEach(
            warning ->
                warn(
                    subject == null || warning.startsWith(subject + " in ")
                        ? warning
                        : subject + ": " + warning));
    return length;
  }

  /** Prints a job's summary on standard error, unless it is to be quiet. */
  void report(String line) {
    if (!quiet) {
      terminal.err().println(line);
    }
  }

  void warn(String message) {
    if (!quiet) {
      terminal.warn(message);
    }
  }

  StreamInfo info(FileChannel stream) throws IOException {
    return options.build().info(stream);
  }

  static Mask mask(StreamInfo info) {
    return info.missingValue().isEmpty()
        ? Mask.NONE
        : Mask.NONE
            .withRange(info.validMin(), info.validMax())
            .withFills(
                DoubleStream.concat(
                        Arrays.stream(info.missingValues()), DoubleStream.of(Double.NaN))
                    .toArray());
  }

  /** Returns how to unpack values, in words. */
  static String packing(double scale, double offset) {
    return "each value stands for itself times "
        + Table.general(scale, 9)
        + " plus "
        + Table.general(offset, 9);
  }

  /** Decompresses a stream that {@link #info} has described, to values of a layout's type. */
  void decompress(FileChannel stream, StreamInfo info, Layout layout, WritableByteChannel out)
      throws IOException {
    boolean lossless =
        BlockFormat.of(info.type(), info.header().shape().rank(), info.mode()).lossless();
    try (Progress progress = new Progress(terminal, "decompressing", layout.bytes())) {
      WritableByteChannel observed =
          new ObservedChannel(out, bytes -> progress.advance(bytes.remaining()));
      options
          .rawByteOrder(layout.byteOrder())
          .build()
          .decompress(stream, Conversions.narrowing(observed, layout, lossless, mask(info)));
    }
  }
}
