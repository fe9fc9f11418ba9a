package io.zfp4j.cli.internal.codec;

import static java.util.Objects.requireNonNullElse;

import io.zfp4j.Mode;
import io.zfp4j.Rounding;
import io.zfp4j.cli.internal.Names;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.cli.internal.data.InputOptions;
import io.zfp4j.cli.internal.data.Output;
import io.zfp4j.files.internal.Catalog;
import io.zfp4j.files.internal.FieldInput;
import io.zfp4j.files.internal.FileKind;
import io.zfp4j.files.internal.Formats;
import io.zfp4j.files.internal.Input;
import io.zfp4j.files.internal.Layout;
import io.zfp4j.files.internal.ValueWarnings;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.format.Element;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.zarr.internal.Meaning;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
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
  final Terminal terminal;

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
          "Keep NaN, infinities and this fill value exactly, without harm to their neighbours. It"
              + " can be repeated, and adds to what the file declares.")
  List<Double> missing = new ArrayList<>();

  @Option(
      names = "--unpack",
      description = "Apply scale_factor and add_offset, as --accuracy does by itself.")
  boolean unpack;

  @Option(
      names = "--all",
      description =
          "Write every variable of a netCDF, HDF5 or Zarr dataset, as a group that xarray opens.")
  boolean all;

  @Option(
      names = "--mode",
      paramLabel = "NAME=MODE",
      description =
          "With --all, one variable's mode: rate:R, precision:P, accuracy:T or reversible.")
  Map<String, String> modes = new LinkedHashMap<>();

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
    Optional<Mode> given =
        Job.onlyMode(
            rate == null ? null : Mode.fixedRate(rate),
            precision == null ? null : Mode.fixedPrecision(precision),
            accuracy == null ? null : Mode.fixedAccuracy(accuracy),
            reversible ? Mode.reversible() : null);
    if (given.isEmpty() && modes.isEmpty()) {
      throw new IllegalArgumentException(
          "give one of --rate, --precision, --accuracy and --reversible");
    }
    requireSuitableOptions();
    Output.requireDistinct(in, out);
    Job job = new Job(terminal, common.quiet, common.threads);
    try (Input source = InputOptions.openFileOrStore(terminal, in)) {
      if (all) {
        if (!(Formats.container(source).orElse(null) instanceof Catalog catalog)) {
          throw new IllegalArgumentException(
              "--all is for netCDF, HDF5 and Zarr, and "
                  + source.name()
                  + " is "
                  + source.kind().withRemedy());
        }
        Map<String, Mode> byName = new HashMap<>();
        modes.forEach((name, mode) -> byName.put(name, Names.mode(mode)));
        new StoreJob(job, this).writeGroup(catalog, byName, given.orElse(null), Path.of(out));
        return 0;
      }
      Mode mode = given.orElseThrow();
      FieldInput field = prepared(Formats.open(source, input.hints()), mode);
      String summary =
          ZarrOptions.namesStore(out)
              ? summary(
                  field.layout(), new StoreJob(job, this).writeArray(field, mode, Path.of(out)))
              : toStream(field, mode, job);
      Meaning meaning = field.meaning();
      job.report(
          summary
              + (field.isUnpacked()
                  ? ", unpacked"
                  : meaning.isPacked()
                      ? ", still packed: " + Job.packing(meaning.scale(), meaning.offset())
                      : ""));
    }
    return 0;
  }

  private void requireSuitableOptions() {
    if (!all && !modes.isEmpty()) {
      throw new IllegalArgumentException("--mode needs --all");
    }
    if (all
        && (!ZarrOptions.namesStore(out)
            || input.given()
            || checksum
            || zarr.chunks != null
            || requireNonNullElse(zarr.version, 2) != 2)) {
      throw new IllegalArgumentException(
          "--all writes a Zarr version 2 group, so it needs an OUT that ends in .zarr, and takes no"
              + " --zarr-format 3, --array, --type, --shape, --chunks or --checksum");
    }
    if (!ZarrOptions.namesStore(out)) {
      zarr.requireUnused();
    } else if (index || keepAxes || padding != Long.SIZE) {
      throw new IllegalArgumentException(
          "a Zarr chunk is a plain zfp stream, so --index, --keep-axes and --padding do not apply");
    }
  }

  /**
   * Applies the options that change what a field's values mean. A tolerance is for the quantity,
   * not for its counts.
   */
  FieldInput prepared(FieldInput field, Mode mode) {
    field.meaning(field.meaning().withMissing(missing));
    return unpack || mode.kind() == Mode.Kind.FIXED_ACCURACY ? field.unpacked() : field;
  }

  private String toStream(FieldInput field, Mode mode, Job job) throws IOException {
    Layout layout = field.layout();
    Meaning meaning = field.meaning();
    Mask mask = meaning.mask();
    job.options()
        .strictTolerance(strict)
        .rounding(rounding)
        .checksum(checksum)
        .index(index)
        .dropUnitAxes(!keepAxes)
        .recordNarrowType(true)
        .paddingBits(padding)
        .packing(meaning.scale(), meaning.offset());
    layout.element().sourceType().ifPresent(job.options()::sourceType);
    if (layout.extents().size() > layout.shape().rank()) {
      job.options().sourceExtents(layout.extents().stream().mapToLong(Long::longValue).toArray());
    }
    if (!mask.isEmpty()) {
      job.options()
          .validRange(mask.least(), mask.greatest())
          .missingValues(mask.fills().length == 0 ? new double[] {Double.NaN} : mask.fills());
    }
    // Rounding a decoded value to a half can double its error.
    boolean halved = strict && accuracy != null && layout.element() == Element.FLOAT16;
    int rank = (keepAxes ? layout.shape() : Boxes.withoutUnitAxes(layout.shape())).rank();
    ValueWarnings warnings = new ValueWarnings(field, mask, strict);
    Output.requireReplaceable(out, FileKind.ZFP, common.force);
    try (Output target = Output.open(terminal, out)) {
      long length =
          job.compress(
              field,
              halved ? Mode.fixedAccuracy(mode.tolerance() / 2) : mode,
              rank,
              warnings,
              target.channel());
      target.commit();
      Output.misleadingName(out, FileKind.ZFP).ifPresent(job::warn);
      return summary(layout, length)
          + (warnings.masked() > 0 && missing.isEmpty()
              ? ", keeping the declared fill value " + mask + " (" + warnings.masked() + " cells)"
              : "");
    }
  }

  private static String summary(Layout layout, long length) {
    return layout + ": " + layout.bytes() + " bytes to " + InfoCommand.size(length, layout);
  }
}
