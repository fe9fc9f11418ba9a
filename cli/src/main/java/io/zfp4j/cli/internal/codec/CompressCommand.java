package io.zfp4j.cli.internal.codec;

import io.zfp4j.Mode;
import io.zfp4j.Rounding;
import io.zfp4j.cli.internal.Names;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.cli.internal.data.InputOptions;
import io.zfp4j.cli.internal.data.Output;
import io.zfp4j.cli.internal.data.ValueWarnings;
import io.zfp4j.files.internal.FieldInput;
import io.zfp4j.files.internal.Formats;
import io.zfp4j.files.internal.Input;
import io.zfp4j.files.internal.Layout;
import io.zfp4j.internal.format.Element;
import io.zfp4j.internal.geometry.Boxes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code zfp4j compress}. */
@Command(
    name = "compress",
    description = "Compress a file of " + InputOptions.FORMATS + ".",
    sortOptions = false,
    sortSynopsis = false)
public final class CompressCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "IN", description = "The file, or - for standard input.")
  String in = "";

  @Parameters(
      index = "1",
      paramLabel = "OUT",
      description = "The zfp file to write, - for standard output, or a Zarr store: NAME.zarr.")
  String out = "";

  @Option(names = "--rate", paramLabel = "R", description = "Fixed size: bits a value.")
  @Nullable Double rate;

  @Option(names = "--precision", paramLabel = "P", description = "Relative error: bit planes kept.")
  @Nullable Integer precision;

  @Option(names = "--accuracy", paramLabel = "T", description = "Absolute error: the tolerance.")
  @Nullable Double accuracy;

  @Option(names = "--reversible", description = "Lossless.")
  boolean reversible;

  @Mixin InputOptions input = new InputOptions();

  @Option(
      names = "--missing",
      paramLabel = "nan|VALUE",
      converter = Names.FillValue.class,
      description =
          "Keep NaN, infinities and this fill value exactly, without harm to their neighbours. By"
              + " default, the one that the file declares.")
  @Nullable Double missing;

  @Option(
      names = "--strict",
      description = "With --accuracy: make the tolerance hold for every value.")
  boolean strict;

  @Option(
      names = "--round",
      paramLabel = "HOW",
      description = "truncate (default, as C zfp) or nearest.")
  Rounding rounding = Rounding.TRUNCATE;

  @Option(names = "--checksum", description = "Add a checksum, which decompression verifies.")
  boolean checksum;

  @Option(
      names = "--index",
      description = "Add an index, so that a variable-rate file decodes in parallel.")
  boolean index;

  @Option(names = "--keep-axes", description = "Do not drop axes of length 1.")
  boolean keepAxes;

  @Option(
      names = "--padding",
      paramLabel = "BITS",
      description = "Fill the stream's end to 64 (default) or 8 bits.")
  int padding = Long.SIZE;

  @Mixin ZarrOptions zarr = new ZarrOptions();

  @Mixin JobOptions common = new JobOptions();

  public CompressCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Mode mode =
        Job.onlyMode(
                rate == null ? null : Mode.fixedRate(rate),
                precision == null ? null : Mode.fixedPrecision(precision),
                accuracy == null ? null : Mode.fixedAccuracy(accuracy),
                reversible ? Mode.reversible() : null)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "give one of --rate, --precision, --accuracy and --reversible"));
    Output.requireDistinct(in, out);
    Job job = new Job(terminal, common.quiet, common.threads);
    if (ZarrOptions.namesStore(out)) {
      toStore(mode, job);
      return 0;
    }
    zarr.requireUnused();
    job.options()
        .strictTolerance(strict)
        .rounding(rounding)
        .checksum(checksum)
        .index(index)
        .dropUnitAxes(!keepAxes)
        .recordNarrowType(true)
        .paddingBits(padding);

    try (Input source = InputOptions.openFileOrStore(terminal, in);
        Output target = Output.open(terminal, out)) {
      FieldInput field = Formats.open(source, input.hints());
      Layout layout = field.layout();
      layout.element().sourceType().ifPresent(job.options()::sourceType);
      if (layout.extents().size() > layout.shape().rank()) {
        job.options().sourceExtents(layout.extents().stream().mapToLong(Long::longValue).toArray());
      }
      OptionalDouble fill = fillValue(field, job);
      fill.ifPresent(job.options()::missingValue);
      // Rounding a decoded value to a half can double its error.
      boolean halved = strict && accuracy != null && layout.element() == Element.FLOAT16;
      int rank = (keepAxes ? layout.shape() : Boxes.withoutUnitAxes(layout.shape())).rank();
      long length =
          job.compress(
              field,
              halved ? Mode.fixedAccuracy(mode.tolerance() / 2) : mode,
              rank,
              new ValueWarnings(field, fill.orElse(Double.NaN), strict),
              target.channel());
      target.commit();
      String remark =
          fill.isPresent() && missing == null
              ? ", keeping the declared fill value " + layout.element().round(fill.getAsDouble())
              : "";
      job.report(summary(layout, length) + remark);
    }
    return 0;
  }

  private void toStore(Mode mode, Job job) throws IOException {
    if (missing != null || strict || checksum || index || keepAxes || padding != Long.SIZE) {
      throw new IllegalArgumentException(
          "a Zarr chunk is a plain zfp stream, so --missing, --strict, --checksum, --index,"
              + " --keep-axes and --padding do not apply");
    }
    Path folder = Path.of(out);

    try (Input source = InputOptions.openFileOrStore(terminal, in)) {
      FieldInput field = Formats.open(source, input.hints());
      Layout layout = field.layout();
      double fill = layout.element().round(field.fillValue().orElse(0));
      zarr.builder(layout)
          .mode(mode)
          .rounding(rounding)
          .fillValue(fill)
          .create(
              folder,
              store -> job.compress(field, new ValueWarnings(field, Double.NaN, false), store));
      if (field.fillValue().isPresent() && Double.isFinite(fill) && !reversible) {
        job.warn(
            field.name()
                + " declares the fill value "
                + fill
                + ", which in a Zarr store only --reversible keeps; it also harms its neighbours");
      }
      job.report(summary(layout, bytesIn(folder)));
    }
  }

  private static String summary(Layout layout, long length) {
    return layout + ": " + layout.bytes() + " bytes to " + InfoCommand.size(length, layout);
  }

  private static long bytesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder.toRealPath())) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }

  private OptionalDouble fillValue(FieldInput field, Job job) {
    Element element = field.layout().element();
    OptionalDouble fill = missing != null ? OptionalDouble.of(missing) : field.fillValue();
    if (missing == null && fill.isPresent() && !element.heldAs().isFloatingPoint()) {
      if (!reversible) {
        job.warn(
            field.name()
                + " declares the fill value "
                + (long) fill.getAsDouble()
                + ", which for integers only --reversible keeps");
      }
      return OptionalDouble.empty();
    }
    return element == Element.FLOAT16 && fill.isPresent()
        ? OptionalDouble.of(element.round(fill.getAsDouble()))
        : fill;
  }
}
