package io.zfp4j.cli.internal.data;

import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.files.internal.FileKind;
import io.zfp4j.files.internal.Input;
import io.zfp4j.internal.AtomicFile;
import io.zfp4j.internal.ChannelIo;
import io.zfp4j.internal.ScratchFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file that is replaced only on {@link #commit}; or a pipe, a device, or standard output for
 * {@code -}.
 */
public final class Output implements Closeable {
  static final String STANDARD = "-";
  private static final Set<String> STANDARD_OUTPUT =
      Set.of(STANDARD, "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1");

  private static final Pattern KNOWN_SUFFIX =
      Pattern.compile(
          "(?s).*\\.(np[yz]|csv|tsv|txt|json|h5|he5|hdf5?|nc4?|cdf|mat|zarr|gz|zip|bz2|xz|zst|tiff?|png|fits|vt[ik]|se?gy|gri?b2?|nii|pkl|pt|parquet|zfp)");

  private final @Nullable AtomicFile replacement;
  private final WritableByteChannel destination;
  private final boolean closesDestination;
  private @Nullable FileChannel scratch;

  private Output(
      @Nullable AtomicFile replacement,
      WritableByteChannel destination,
      boolean closesDestination) {
    this.replacement = replacement;
    this.destination = destination;
    this.closesDestination = closesDestination;
  }

  /** Refuses an output that would replace another of the command's files. */
  public static void requireDistinct(@Nullable String other, @Nullable String output)
      throws IOException {
    if (other == null
        || output == null
        || other.equals(STANDARD)
        || STANDARD_OUTPUT.contains(output)) {
      return;
    }
    Path a = Path.of(other).toAbsolutePath().normalize();
    Path b = Path.of(output).toAbsolutePath().normalize();
    boolean exist = Files.exists(a) && Files.exists(b);
    boolean folder = Files.isDirectory(b);
    if (exist ? ((folder || Files.isRegularFile(b)) && Files.isSameFile(a, b)) : a.equals(b)) {
      throw new IllegalArgumentException(
          other
              + " and "
              + output
              + " are the same "
              + (folder ? "store" : "file")
              + ", so one would be lost");
    }
  }

  /**
   * Refuses to replace a file of a known format by one of another. Raw values are {@link
   * FileKind#UNKNOWN}.
   */
  public static void requireReplaceable(@Nullable String name, FileKind written, boolean force)
      throws IOException {
    if (!force) {
      requireReplaceable(name, written, ", or give --force");
    }
  }

  /** As the other form, for an output that cannot be forced. */
  public static void requireReplaceable(String name, FileKind written) throws IOException {
    requireReplaceable(name, written, "");
  }

  private static void requireReplaceable(@Nullable String name, FileKind written, String otherwise)
      throws IOException {
    if (name == null
        || STANDARD_OUTPUT.contains(name)
        || !Files.isRegularFile(Path.of(name))
        || !Files.isReadable(Path.of(name))) {
      return;
    }
    try (Input old = Input.open(Path.of(name))) {
      FileKind kind = old.kind();
      // Raw values can look like text or SEG-Y, so there the name must agree.
      if (kind != written
          && (kind.isCertain()
              || (kind != FileKind.UNKNOWN
                  && name.matches("(?is).*\\.(csv|tsv|txt|json|se?gy)")))) {
        throw new IOException(
            name
                + " is "
                + kind.description()
                + ", and would be replaced by "
                + contents(written)
                + "; choose another name"
                + otherwise);
      }
    }
  }

  private static String contents(FileKind written) {
    return written == FileKind.UNKNOWN ? "raw values" : written.description();
  }

  /** Returns a warning if a name suggests a format that the file does not have. */
  public static Optional<String> misleadingName(String name, FileKind written) {
    Matcher suffix = KNOWN_SUFFIX.matcher(name.toLowerCase(Locale.ROOT));
    return suffix.matches() && !suffix.group(1).equals(written.name().toLowerCase(Locale.ROOT))
        ? Optional.of(
            name
                + " holds "
                + contents(written)
                + ", whatever its name suggests; "
                + (written == FileKind.ZFP
                    ? "name it .zfp, or .zarr for a Zarr store"
                    : "for a file that describes itself, name it .npy"))
        : Optional.empty();
  }

  /** Opens an output. With no name, what is written is dropped. */
  public static Output open(Terminal terminal, @Nullable String name) throws IOException {
    if (name == null) {
      return new Output(null, Channels.newChannel(OutputStream.nullOutputStream()), false);
    }
    if (STANDARD_OUTPUT.contains(name)) {
      return new Output(null, Channels.newChannel(terminal.out()), false);
    }
    if (name.endsWith("/")) {
      throw new FileSystemException(name, null, "names a directory, not a file");
    }
    Path path = Path.of(name);
    if (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path)) {
      return new Output(
          null, Channels.newChannel(Files.newOutputStream(path, StandardOpenOption.WRITE)), true);
    }
    AtomicFile replacement = new AtomicFile(path);
    replacement.temporary().toFile().deleteOnExit();
    return new Output(replacement, replacement.channel(), false);
  }

  public WritableByteChannel channel() {
    return scratch == null ? destination : scratch;
  }

  /** Returns the output as a file that can be read back. Call it before writing. */
  public FileChannel asFile() throws IOException {
    if (replacement != null) {
      return replacement.channel();
    }
    if (scratch == null) {
      scratch = ScratchFiles.open();
    }
    return scratch;
  }

  public void commit() throws IOException {
    if (scratch != null) {
      ChannelIo.copy(scratch.position(0), destination, Long.MAX_VALUE);
    }
    if (replacement != null) {
      replacement.commit();
    }
  }

  @Override
  public void close() throws IOException {
    for (Closeable open :
        new @Nullable Closeable[] {replacement, scratch, closesDestination ? destination : null}) {
      if (open != null) {
        open.close();
      }
    }
  }
}
