package io.zfp4j.cli.internal.data;

import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.internal.AtomicFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * A file that is replaced only on {@link #commit}; or a pipe, a device, or standard output for
 * {@code -}.
 */
public final class Output implements Closeable {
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

  /** Opens an output. With no name, what is written is dropped. */
  public static Output open(Terminal terminal, @Nullable String name) throws IOException {
    if (name == null) {
      return new Output(null, Channels.newChannel(OutputStream.nullOutputStream()), false);
    }
    if (name.equals(Input.STANDARD) || name.equals("/dev/stdout")) {
      return new Output(null, Channels.newChannel(terminal.out()), false);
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
      scratch = Input.scratchFile();
    }
    return scratch;
  }

  public void commit() throws IOException {
    if (scratch != null) {
      Channels.newInputStream(scratch.position(0))
          .transferTo(Channels.newOutputStream(destination));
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
