package io.zfp4j.cli.internal.data;

import io.zfp4j.cli.internal.Terminal;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** A file to read, or standard input for {@code -}. */
public final class Input implements Closeable {
  public static final String STANDARD = "-";

  private final String name;
  private ReadableByteChannel channel;
  private @Nullable FileChannel file;

  private Input(String name, ReadableByteChannel channel, @Nullable FileChannel file) {
    this.name = name;
    this.channel = channel;
    this.file = file;
  }

  public static Input open(Terminal terminal, String name) throws IOException {
    if (name.equals(STANDARD)) {
      return new Input("standard input", Channels.newChannel(terminal.in()), null);
    }
    Path path = Path.of(name);
    if (Files.isDirectory(path)) {
      throw new FileSystemException(name, null, "is a directory");
    }
    FileChannel opened = FileChannel.open(path);
    return new Input(name, opened, Files.isRegularFile(path) ? opened : null);
  }

  /** Returns a new file that disappears when it is closed or the process ends. */
  public static FileChannel scratchFile() throws IOException {
    return FileChannel.open(
        Files.createTempFile("zfp4j", null),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  public String name() {
    return name;
  }

  public ReadableByteChannel channel() {
    return channel;
  }

  public boolean isFile() {
    return file != null;
  }

  /** Returns the input as a file; what is left of a pipe is first copied to a scratch file. */
  public FileChannel asFile() throws IOException {
    if (file == null) {
      file = scratchFile();
      Channels.newInputStream(channel).transferTo(Channels.newOutputStream(file));
      channel.close();
      channel = file.position(0);
    }
    return file;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
