package io.zfp4j.cli.internal.codec;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Mode;
import io.zfp4j.Shape;
import io.zfp4j.cli.internal.Progress;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.files.internal.Catalog;
import io.zfp4j.files.internal.ExactOutput;
import io.zfp4j.files.internal.FieldInput;
import io.zfp4j.files.internal.Hints;
import io.zfp4j.files.internal.StoredVariable;
import io.zfp4j.files.internal.ValueWarnings;
import io.zfp4j.files.internal.ZarrOutput;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.format.Element;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.zarr.ZarrBuilder;
import io.zfp4j.zarr.ZarrFormat;
import io.zfp4j.zarr.internal.ArrayDocument;
import io.zfp4j.zarr.internal.FolderStore;
import io.zfp4j.zarr.internal.Groups;
import io.zfp4j.zarr.internal.Json;
import io.zfp4j.zarr.internal.Meaning;
import io.zfp4j.zarr.internal.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compresses into a Zarr store: one array, or a whole dataset as a group that xarray opens. */
final class StoreJob {
  private static final String BEYOND_V3 = "use --reversible, or an OUT that ends in .zfp";

  private static final long CHUNK_VALUES = 1 << 18;

  private final Job job;
  private final CompressCommand options;

  StoreJob(Job job, CompressCommand options) {
    this.job = job;
    this.options = options;
  }

  /** Writes one array, and returns its size. */
  long writeArray(FieldInput field, Mode mode, Path folder) throws IOException {
    ZarrFormat format =
        options.zarr.format(
            field.layout(), options.checksum, options.strict || !options.missing.isEmpty());
    if (format == ZarrFormat.V3
        && mode.kind() != Mode.Kind.REVERSIBLE
        && (options.strict || !options.missing.isEmpty())) {
      throw new IllegalArgumentException(
          "a Zarr store of "
              + field.layout().element()
              + " values can have neither --missing nor --strict; "
              + BEYOND_V3);
    }
    ZarrBuilder builder =
        ZarrOutput.describing(
                field,
                field.meaning().fill(),
                field.variable().map(StoredVariable::dimensions).orElse(List.of()))
            .format(format)
            .checksum(options.checksum);
    options.zarr.setChunks(builder, field.layout());
    ValueWarnings warnings = new ValueWarnings(field, field.meaning().mask(), options.strict);
    boolean bare = format == ZarrFormat.V3 && !ZarrOptions.suitsZfpy(field.layout());
    try {
      write(
          field,
          builder,
          mode,
          bare ? warnings.insteadOfMissing(BEYOND_V3) : warnings,
          folder,
          null);
    } catch (IllegalArgumentException e) {
      String message = String.valueOf(e.getMessage());
      throw bare && message.contains("declare missing values")
          ? new IllegalArgumentException(
              message.substring(0, message.lastIndexOf(';'))
                  + "; a Zarr store of "
                  + field.layout().element()
                  + " values needs --reversible for that",
              e)
          : e;
    }
    if (format == ZarrFormat.V3 && mode.kind() != Mode.Kind.REVERSIBLE && warnings.masked() > 0) {
      job.warn(
          field.name()
              + " has "
              + warnings.masked()
              + " cells with the fill value "
              + field.meaning().mask()
              + ", which this store's codec does not keep, and which harm their neighbours; "
              + (bare ? BEYOND_V3 : "give --missing nan, which chooses one that does"));
    }
    return bytesIn(folder);
  }

  private void write(
      FieldInput field,
      ZarrBuilder builder,
      Mode mode,
      ValueWarnings warnings,
      Path folder,
      @Nullable DoubleConsumer errors)
      throws IOException {
    builder
        .mode(mode)
        .rounding(options.rounding)
        .strictTolerance(
            options.strict && (errors == null || mode.kind() == Mode.Kind.FIXED_ACCURACY))
        .create(folder, store -> job.compress(field, warnings, store, errors));
  }

  /** Writes every variable of a dataset, and prints a line for each. */
  void writeGroup(Catalog catalog, Map<String, Mode> modes, @Nullable Mode usual, Path folder)
      throws IOException {
    Set<String> coordinates = catalog.coordinates();
    for (String name : modes.keySet()) {
      StoredVariable variable = catalog.variables.get(name);
      if (variable != null
          && !canTakeMode(variable)
          && variable.meaning() != null
          && variable.meaning().isPacked()) {
        throw new IllegalArgumentException(
            "--mode names "
                + name
                + ", whose integers are packed and stay exact; add --unpack to compress what they"
                + " stand for");
      }
      if (variable == null || !canTakeMode(variable)) {
        throw new IllegalArgumentException(
            "--mode names "
                + name
                + ", which is not one of the arrays of floats or doubles: "
                + catalog.variables.entrySet().stream()
                    .filter(entry -> canTakeMode(entry.getValue()))
                    .map(Map.Entry::getKey)
                    .collect(Collectors.joining(", ")));
      }
    }
    FolderStore target = new FolderStore(folder);
    if (!options.common.force && Files.isDirectory(folder) && Groups.isGroup(target)) {
      throw new IOException(
          folder
              + " is a Zarr group; choose another name, or give --force to replace all that is in"
              + " it");
    }
    Map<String, String> left = new TreeMap<>(catalog.omitted);
    left.putAll(catalog.unreadable);
    Table table = new Table("variable", "values", "stored as", "bytes", "ratio", "largest error");
    target.replace(
        draft -> {
          Path root = ((FolderStore) draft).folder();
          List<String> written = new ArrayList<>();
          for (Map.Entry<String, Map<String, Object>> group : catalog.groups.entrySet()) {
            if (isStorable(group.getKey(), left)) {
              Store inner = new FolderStore(Files.createDirectories(root.resolve(group.getKey())));
              Json.pairs("zarr_format", 2).write(inner, Groups.V2_FILE);
              Json.ofMap(ZarrOutput.asJson(group.getValue(), null))
                  .write(inner, ArrayDocument.V2_ATTRIBUTES);
              written.add(group.getKey());
            }
          }
          Map<List<Long>, String> unnamed = new HashMap<>();
          for (Map.Entry<String, StoredVariable> entry : catalog.variables.entrySet()) {
            String name = entry.getKey();
            StoredVariable variable = entry.getValue();
            if (isStorable(name, left)) {
              Mode mode =
                  modes.getOrDefault(
                      name, coordinates.contains(name) || !canTakeMode(variable) ? null : usual);
              table.add(
                  writeVariable(
                      catalog,
                      name,
                      variable,
                      dimensions(variable, unnamed),
                      mode,
                      root.resolve(name)));
              written.add(name);
            }
          }
          if (catalog.variables.isEmpty() && !catalog.unreadable.isEmpty()) {
            throw new IOException("no variable can be read: " + catalog.unreadable);
          }
          Groups.consolidate(draft, written);
        },
        options.common.force);
    job.report(table.toText());
    left.forEach(
        (name, reason) -> options.terminal.warn(name + " was not carried over: " + reason));
  }

  private boolean canTakeMode(StoredVariable variable) {
    return variable.isField()
        && (variable.type().matches("f[48]")
            || (options.unpack && requireNonNull(variable.meaning()).isPacked()));
  }

  /**
   * Blocks are 4 wide, so a short axis such as 3 depths would be padded. Chunks are one thick along
   * those, and beyond the last three.
   */
  private static Shape chunk(List<Long> extents) {
    int rank = extents.size();
    long[] sides =
        IntStream.range(0, rank)
            .mapToLong(
                axis ->
                    axis < rank - 3
                            || (axis < rank - 2
                                && extents.get(axis) < 16
                                && extents.get(axis) % 4 != 0)
                        ? 1
                        : extents.get(axis))
            .toArray();
    return Tiling.evenTile(
        Shape.of(Arrays.copyOfRange(sides, Math.max(0, rank - 4), rank)), CHUNK_VALUES, 4);
  }

  /** A name from a file must not lead out of the store, or take the place of Zarr's own files. */
  private static boolean isStorable(String path, Map<String, String> left) {
    boolean storable =
        path.isEmpty()
            || Arrays.stream(path.split("/", -1))
                .allMatch(
                    part ->
                        part.matches("[^.\\\\\\p{Cntrl}][^\\\\\\p{Cntrl}]*")
                            && !part.equals(ArrayDocument.V3_FILE));
    if (!storable) {
      left.put(path, "Zarr cannot have that name");
    }
    return storable;
  }

  /**
   * xarray needs a name for each axis. As in netCDF, axes without one share a name if they are
   * equally long.
   */
  private static List<String> dimensions(StoredVariable variable, Map<List<Long>, String> unnamed) {
    List<String> names = new ArrayList<>(variable.dimensions());
    List<Long> extents = variable.extents();
    for (int axis = names.size(); axis < extents.size(); axis++) {
      long repeats = Collections.frequency(extents.subList(0, axis), extents.get(axis));
      String next = "phony_dim_" + unnamed.size();
      names.add(unnamed.computeIfAbsent(List.of(extents.get(axis), repeats), key -> next));
    }
    return names;
  }

  /** Returns the variable's line of the table. With no mode, it is stored exactly. */
  private Object[] writeVariable(
      Catalog catalog,
      String name,
      StoredVariable variable,
      List<String> dimensions,
      @Nullable Mode mode,
      Path folder)
      throws IOException {
    long raw =
        variable.extents().stream()
            .reduce((long) StoredVariable.width(variable.type()), (a, b) -> a * b);
    List<Double> errors = Collections.synchronizedList(new ArrayList<>());
    String type = variable.type();
    if (mode == null) {
      variable.doubts().forEach(doubt -> job.warn(name + ": " + doubt));
      try (Progress progress = job.progress(name, raw)) {
        ExactOutput.write(
            variable,
            dimensions,
            new FolderStore(Files.createDirectories(folder)),
            progress::advance);
      }
    } else {
      try (FieldInput field =
          options.prepared(requireNonNull(catalog.open(name, Hints.NONE)), mode)) {
        job.workOn(name);
        type = field.layout().element().code();
        // xarray masks only a fill value that is declared.
        boolean declared =
            field.isUnpacked()
                || variable.attributes().containsKey(Meaning.FILL)
                || !options.missing.isEmpty();
        ZarrBuilder builder =
            ZarrOutput.describing(field, declared ? field.meaning().fill() : null, dimensions)
                .chunks(chunk(variable.extents()));
        Mask mask = field.meaning().mask();
        write(
            field,
            builder,
            mode,
            new ValueWarnings(field, mask.isEmpty() ? Mask.of(Double.NaN) : mask, options.strict),
            folder,
            errors::add);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
      }
    }
    long exact = errors.stream().filter(error -> error == 0).count();
    long bytes = bytesIn(folder);
    String shape =
        variable.extents().stream().map(String::valueOf).collect(Collectors.joining("x"));
    return new Object[] {
      name,
      (shape + " " + Element.ofCode(type).map(Element::toString).orElse(type)).strip(),
      mode == null
          ? "exact"
          : mode
              + (exact == 0 || mode.kind() == Mode.Kind.REVERSIBLE
                  ? ""
                  : ", " + exact + " of " + errors.size() + " chunks exact"),
      bytes,
      (double) raw / (double) bytes,
      errors.stream().reduce(0.0, Math::max)
    };
  }

  private static long bytesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder.toRealPath())) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }
}
