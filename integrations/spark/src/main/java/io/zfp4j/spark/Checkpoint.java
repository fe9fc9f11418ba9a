package io.zfp4j.spark;

import io.zfp4j.Rounding;
import io.zfp4j.internal.AtomicFile;
import io.zfp4j.internal.ChannelIo;
import io.zfp4j.stencil.Variable;
import io.zfp4j.zarr.ZarrArray;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A solver's fields at one step, as a folder {@code step-N} with a Zarr array for each. A run that
 * restarts from it continues bit for bit.
 */
public final class Checkpoint {
  private static final Pattern FOLDER = Pattern.compile("step-(\\d{1,18})");

  private static final String ROUNDING = "zfp4j_rounding";

  /** The file that makes the folder a Zarr group. Written last, it marks a whole checkpoint. */
  private static final String GROUP = ".zgroup";

  private final Path folder;
  private final long step;

  private Checkpoint(Path root, long step) {
    folder = root.resolve("step-" + step);
    this.step = step;
  }

  /**
   * Writes a checkpoint under a folder that the driver and the executors all see. It counts only
   * once all its fields are written.
   *
   * @throws IllegalArgumentException if a field has missing values or a strict tolerance, which
   *     Zarr cannot keep
   * @throws FileAlreadyExistsException if there is a whole checkpoint of this step
   */
  public static Checkpoint save(Path root, long step, Map<Variable, DistributedArray> fields)
      throws IOException {
    if (step < 0) {
      throw new IllegalArgumentException("the step must not be negative, but is " + step);
    }
    Checkpoint checkpoint = new Checkpoint(root, step);
    fields.forEach(Checkpoint::requireStorable);
    if (checkpoint.isWhole()) {
      throw new FileAlreadyExistsException(checkpoint.folder.toString());
    }
    Files.createDirectories(checkpoint.folder);
    for (Map.Entry<Variable, DistributedArray> field : fields.entrySet()) {
      DistributedArray array = field.getValue();
      String rounding = array.tiles.layout.refinements().rounding().name();
      array.save(
          checkpoint.store(field.getKey()), store -> store.attributes(Map.of(ROUNDING, rounding)));
    }
    try (AtomicFile group = new AtomicFile(checkpoint.folder.resolve(GROUP))) {
      ChannelIo.drain(StandardCharsets.UTF_8.encode("{\"zarr_format\": 2}\n"), group.channel());
      group.commit();
    }
    return checkpoint;
  }

  private static void requireStorable(Variable field, DistributedArray array) {
    if (array.tiles.layout.refinements().needsPatches()) {
      throw new IllegalArgumentException(
          field + " has missing values or a strict tolerance, which a Zarr store cannot keep");
    }
  }

  private Path store(Variable field) {
    String name =
        URLEncoder.encode(field.name(), StandardCharsets.UTF_8)
            .replace(".", "%2E")
            .replace("*", "%2A");
    return folder.resolve(name.isEmpty() ? "%" : name);
  }

  private boolean isWhole() {
    return Files.isRegularFile(folder.resolve(GROUP));
  }

  /** Returns the whole checkpoint with the highest step under a folder, which need not exist. */
  public static Optional<Checkpoint> latest(Path root) throws IOException {
    if (Files.notExists(root)) {
      return Optional.empty();
    }
    try (Stream<Path> folders = Files.list(root)) {
      return folders
          .map(each -> FOLDER.matcher(String.valueOf(each.getFileName())))
          .filter(Matcher::matches)
          .map(name -> new Checkpoint(root, Long.parseLong(name.group(1))))
          .filter(Checkpoint::isWhole)
          .max(Comparator.comparingLong(Checkpoint::step));
    }
  }

  /** Returns the step, for {@link io.zfp4j.stencil.SolverBuilder#startStep}. */
  public long step() {
    return step;
  }

  /** Returns the checkpoint's own folder. */
  public Path folder() {
    return folder;
  }

  /** Loads a field in a builder's tiles, and with the rounding that it had. */
  public DistributedArray load(Variable field, DistributedArrayBuilder builder) throws IOException {
    ZarrArray store = ZarrArray.open(store(field));
    boolean nearest = Rounding.NEAREST.name().equals(store.attributes().get(ROUNDING));
    return builder.load(store, nearest ? Rounding.NEAREST : Rounding.TRUNCATE);
  }
}
