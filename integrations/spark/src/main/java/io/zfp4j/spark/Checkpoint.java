package io.zfp4j.spark;

import io.zfp4j.Mode;
import io.zfp4j.Rounding;
import io.zfp4j.stencil.Variable;
import io.zfp4j.zarr.ZarrArray;
import io.zfp4j.zarr.internal.ChunkReader;
import io.zfp4j.zarr.internal.FolderStore;
import io.zfp4j.zarr.internal.Groups;
import io.zfp4j.zarr.internal.Json;
import io.zfp4j.zarr.internal.Store;
import io.zfp4j.zarr.internal.ZarrAccess;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * A solver's fields at one step, as a folder {@code step-N} with a Zarr array for each. A run that
 * restarts from it continues bit for bit.
 *
 * <p>It is <em>whole</em> once its manifest is written, and for as long as every file has the
 * length and the checksum that the manifest states.
 */
public final class Checkpoint {
  private static final Pattern FOLDER = Pattern.compile("step-(0|[1-9]\\d{0,17})");
  private static final String ROUNDING = "zfp4j_rounding";

  private final Store folder;
  private final long step;

  private Checkpoint(Store root, long step) {
    folder = root.child("step-" + step);
    this.step = step;
  }

  /**
   * Writes a checkpoint under a local folder that the driver and the executors all see.
   *
   * @throws IllegalArgumentException if a field has missing values or a strict tolerance
   * @throws FileAlreadyExistsException if there is a whole checkpoint of this step
   */
  public static Checkpoint save(Path root, long step, Map<Variable, DistributedArray> fields)
      throws IOException {
    return save(HadoopStore.local(root), step, fields);
  }

  /**
   * As {@link #save(Path, long, Map)}, under a Hadoop path such as {@code hdfs://...} or {@code
   * s3a://...}.
   */
  public static Checkpoint save(String root, long step, Map<Variable, DistributedArray> fields)
      throws IOException {
    JavaSparkContext spark = sparkOf(fields);
    if (spark == null) {
      throw new IllegalArgumentException("a checkpoint needs at least one field");
    }
    return save(HadoopStore.of(root, spark.hadoopConfiguration()), step, fields);
  }

  private static @Nullable JavaSparkContext sparkOf(Map<Variable, DistributedArray> fields) {
    return fields.values().stream().findAny().map(DistributedArray::spark).orElse(null);
  }

  private static Checkpoint save(Store root, long step, Map<Variable, DistributedArray> fields)
      throws IOException {
    if (step < 0) {
      throw new IllegalArgumentException("the step must not be negative, but is " + step);
    }
    Checkpoint checkpoint = new Checkpoint(root, step);
    Store folder = checkpoint.folder;
    JavaSparkContext spark = sparkOf(fields);
    fields.forEach(Checkpoint::requireStorable);
    if (folder instanceof FolderStore local) {
      Files.createDirectories(local.folder());
    } else {
      ((HadoopStore) folder).create();
    }
    if (checkpoint.fault("", spark).isEmpty()) {
      throw new FileAlreadyExistsException(
          folder.toString(),
          null,
          "a whole checkpoint is never replaced; delete it, or choose another folder");
    }
    List<String> files = new ArrayList<>();
    for (Map.Entry<Variable, DistributedArray> field : fields.entrySet()) {
      String name = folderName(field.getKey());
      DistributedArray array = field.getValue();
      if (folder.child(name) instanceof HadoopStore unfinished) {
        unfinished.delete();
      }
      String rounding = array.tiles.layout.refinements().rounding().name();
      array.save(
          folder.child(name),
          store ->
              store.attributes(Map.of(ROUNDING, rounding, Manifest.VERSION_KEY, Manifest.VERSION)));
      files.addAll(Manifest.filesOf(folder, name));
    }
    Manifest manifest = Manifest.measure(folder, files, spark);
    if (manifest.absentFile().isPresent()) {
      throw new IOException(
          folder.child(manifest.absentFile().get())
              + " was written, but cannot be found; all machines must see the same folder");
    }
    manifest.write(folder);
    // This lets Python open the folder as a group.
    Json.pairs("zarr_format", 2).write(folder, Groups.V2_FILE);
    return checkpoint;
  }

  private static void requireStorable(Variable field, DistributedArray array) {
    if (array.tiles.layout.refinements().needsPatches()) {
      throw new IllegalArgumentException(
          field + " has missing values or a strict tolerance, which a checkpoint cannot keep");
    }
  }

  private static String folderName(Variable field) {
    String name =
        URLEncoder.encode(field.name(), StandardCharsets.UTF_8)
            .replace(".", "%2E")
            .replace("*", "%2A");
    return name.isEmpty() ? "%" : name;
  }

  /** Returns why this is not whole, as far as the files with a prefix go. */
  private Optional<String> fault(String prefix, @Nullable JavaSparkContext spark)
      throws IOException {
    byte[] manifest = folder.read(Manifest.FILE, ChunkReader.MOST_BYTES);
    if (manifest == null) {
      return folder.has(Groups.V2_FILE)
          ? faultOfFirstVersion(prefix)
          : Optional.of("it has no manifest");
    }
    Manifest parsed;
    try {
      parsed = Manifest.parse(folder, manifest);
    } catch (IllegalArgumentException e) {
      return Optional.of("its manifest is damaged: " + e.getMessage());
    }
    return prefix.isEmpty()
            || parsed.files().keySet().stream().anyMatch(name -> name.startsWith(prefix))
        ? parsed.fault(folder, prefix, spark)
        : Optional.of(
            "it has no field "
                + prefix.substring(0, prefix.length() - 1)
                + ", only "
                + parsed.files().keySet().stream()
                    .map(name -> name.substring(0, Math.max(0, name.indexOf('/'))))
                    .distinct()
                    .toList());
  }

  /**
   * Release 0.1.0 wrote no manifest, and the group's file last. All its chunks must be there, and
   * at a fixed rate equally long.
   */
  private Optional<String> faultOfFirstVersion(String prefix) throws IOException {
    for (String field : folder.list()) {
      if (field.startsWith(".") || !(field + "/").startsWith(prefix) || folder.has(field)) {
        continue;
      }
      ZarrArray store;
      try {
        store = ZarrAccess.get().open(folder.child(field));
        if (store.attributes().containsKey(Manifest.VERSION_KEY)) {
          return Optional.of("its manifest is gone");
        }
      } catch (IOException e) {
        return Optional.of(String.valueOf(e.getMessage()));
      }
      Set<Long> lengths = new HashSet<>();
      for (String file : Manifest.filesOf(folder, field)) {
        long length = folder.length(file);
        boolean isChunk = file.matches(".*[/.]\\d+");
        if (length < 0
            || (isChunk
                && lengths.add(length)
                && lengths.size() > 1
                && store.mode().kind() == Mode.Kind.FIXED_RATE)) {
          return Optional.of(
              file + (length < 0 ? " is gone" : " is not as long as the chunks before it"));
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Returns the whole checkpoint with the highest step under a local folder, which need not exist.
   * Later ones that are not whole are named in a warning of {@link System.Logger}. The driver reads
   * every file to check it; {@link #latest(JavaSparkContext, String)} has the executors do that.
   */
  public static Optional<Checkpoint> latest(Path root) throws IOException {
    return latest(HadoopStore.local(root), null);
  }

  /** As {@link #latest(Path)}, under a Hadoop path. */
  public static Optional<Checkpoint> latest(JavaSparkContext spark, String root)
      throws IOException {
    return latest(HadoopStore.of(root, spark.hadoopConfiguration()), spark);
  }

  private static Optional<Checkpoint> latest(Store root, @Nullable JavaSparkContext spark)
      throws IOException {
    List<String> names;

    try {
      names = root.list();
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
    if (names.contains(Manifest.FILE) && FOLDER.matcher(root.name()).matches()) {
      throw new IOException(root + " is itself a checkpoint; give the folder that holds it");
    }
    for (long step :
        names.stream()
            .map(FOLDER::matcher)
            .filter(Matcher::matches)
            .map(name -> Long.valueOf(name.group(1)))
            .sorted(Comparator.reverseOrder())
            .toList()) {
      Checkpoint checkpoint = new Checkpoint(root, step);
      Optional<String> fault =
          root.has(checkpoint.folder.name())
              ? Optional.of("it is a file")
              : checkpoint.fault("", spark);
      if (fault.isEmpty()) {
        return Optional.of(checkpoint);
      }
      System.getLogger(Checkpoint.class.getName())
          .log(
              System.Logger.Level.WARNING,
              "the checkpoint "
                  + checkpoint.folder
                  + " is passed over, because it is not whole: "
                  + fault.get());
    }
    return Optional.empty();
  }

  /** Returns the step, for {@link io.zfp4j.stencil.SolverBuilder#startStep}. */
  public long step() {
    return step;
  }

  /**
   * Returns the checkpoint's own folder.
   *
   * @throws IllegalStateException if that is not local; see {@link #location}
   */
  public Path folder() {
    if (!(folder instanceof FolderStore local)) {
      throw new IllegalStateException(folder + " is not a local folder; call location()");
    }
    return local.folder();
  }

  /** Returns the checkpoint's own folder as a Hadoop path. */
  public String location() {
    return folder instanceof FolderStore local
        ? new org.apache.hadoop.fs.Path(local.folder().toUri()).toString()
        : folder.toString();
  }

  /**
   * Loads a field in a builder's tiles, and with the rounding that it had.
   *
   * @throws IOException also if one of the field's files is gone or has changed
   */
  public DistributedArray load(Variable field, DistributedArrayBuilder builder) throws IOException {
    Optional<String> fault = fault(folderName(field) + "/", builder.spark);
    if (fault.isPresent()) {
      throw new IOException("the checkpoint " + folder + " cannot be loaded: " + fault.get());
    }
    ZarrArray store = ZarrAccess.get().open(folder.child(folderName(field)));
    boolean nearest = Rounding.NEAREST.name().equals(store.attributes().get(ROUNDING));
    return builder.load(store, nearest ? Rounding.NEAREST : Rounding.TRUNCATE);
  }

  @Override
  public String toString() {
    return "the checkpoint " + folder;
  }
}
