package io.zfp4j.files.internal;

import static java.util.Objects.requireNonNull;

import io.zfp4j.internal.ChannelIo;
import io.zfp4j.internal.ScratchFiles;
import io.zfp4j.zarr.internal.ArrayDocument;
import io.zfp4j.zarr.internal.FolderStore;
import io.zfp4j.zarr.internal.Store;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Bytes to read, from a file or in order only. Closing it closes what it was opened from. */
public final class Input implements Closeable {
  private static final int HEAD_BYTES = 4096;

  private final String name;
  private final boolean wasFile;
  private final Deque<Closeable> opened = new ArrayDeque<>();
  private ReadableByteChannel channel;
  private @Nullable FileChannel file;
  private @Nullable Path path;
  private @Nullable Store store;
  private Advice.Audience audience = Advice.Audience.COMMAND;
  private InputStream stream = InputStream.nullInputStream();

  private Input(String name, FileChannel file, Path path) {
    this.name = name;
    this.file = file;
    this.path = path;
    wasFile = true;
    channel = file;
    opened.push(file);
  }

  /** Takes a stream, which it will close. */
  public Input(String name, InputStream bytes) {
    this.name = name;
    wasFile = false;
    stream = new BufferedInputStream(new AlwaysAvailable(bytes), 1 << 16);
    channel = Channels.newChannel(stream);
    opened.push(stream);
  }

  public static Input open(Path path) throws IOException {
    String name = path.toString();
    if (Files.isDirectory(path)) {
      throw new FileSystemException(name, null, "is a directory");
    }
    return Files.isRegularFile(path) && path.getFileSystem().equals(FileSystems.getDefault())
        ? new Input(name, FileChannel.open(path), path)
        : new Input(name, Files.newInputStream(path));
  }

  /** As {@link #open}, but also for the folder of a Zarr store, which has no bytes of its own. */
  public static Input openFileOrStore(Path path) throws IOException {
    if (!Files.isDirectory(path) || !ZarrCatalog.isStore(new FolderStore(path))) {
      return open(path);
    }
    Input input = new Input(path.toString(), InputStream.nullInputStream());
    input.store = new FolderStore(path);
    return input;
  }

  /** Returns the folder, if this is a Zarr store. */
  public Optional<Store> store() {
    return Optional.ofNullable(store);
  }

  boolean isOneArray() throws IOException {
    return store != null && ArrayDocument.isIn(store);
  }

  /** Sets whose terms the advice in messages is in; the command's by default. */
  public Input speakingTo(Advice.Audience reader) {
    audience = reader;
    return this;
  }

  String advise(Advice advice) {
    return advice.to(audience);
  }

  /** Returns what the input seems to be, and stays where it is. */
  public FileKind kind() throws IOException {
    FileKind kind = FileKind.of(head());
    // A user block may hold anything, and may be longer than the head.
    return !kind.isCertain() && file != null && file.position() == 0 && FileKind.hdf5Start(file) > 0
        ? FileKind.HDF5
        : kind;
  }

  /** Returns an input that is unpacked from this one, and is closed with it. */
  Input derive(String innerName, InputStream bytes) {
    return closesToo(new Input(innerName, bytes).speakingTo(audience));
  }

  <T extends Closeable> T closesToo(T other) {
    opened.push(other);
    return other;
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

  /** Returns whether it was a file from the start, and so has not been cut off. */
  boolean wasFile() {
    return wasFile;
  }

  /** Returns the next few thousand bytes, and stays where it is. */
  public ByteBuffer head() throws IOException {
    if (file == null) {
      stream.mark(HEAD_BYTES);
      byte[] head = stream.readNBytes(HEAD_BYTES);
      stream.reset();
      return ByteBuffer.wrap(head);
    }
    long start = file.position();
    ByteBuffer head = ByteBuffer.allocate(HEAD_BYTES);
    ChannelIo.fill(file, head);
    file.position(start);
    return head.flip();
  }

  /** Returns the bytes that are left in a file. */
  long remaining() throws IOException {
    return requireNonNull(file).size() - file.position();
  }

  void skip(long bytes) throws IOException {
    long skipped =
        file == null
            ? ChannelIo.copy(channel, Channels.newChannel(OutputStream.nullOutputStream()), bytes)
            : Math.min(bytes, remaining());
    if (skipped < bytes) {
      throw new EOFException(name + " ends inside its header of " + bytes + " bytes");
    }
    if (file != null) {
      file.position(file.position() + bytes);
    }
  }

  /** Returns the input as a file. What is left of a pipe is first copied to a scratch file. */
  public FileChannel asFile() throws IOException {
    return asFile(Long.MAX_VALUE);
  }

  /** As {@link #asFile()}, but a pipe is cut off after this many bytes. */
  public FileChannel asFile(long most) throws IOException {
    if (file == null) {
      FileChannel scratch = closesToo(ScratchFiles.open());
      ChannelIo.copy(channel, scratch, most);
      file = scratch.position(0);
      channel = file;
    }
    return file;
  }

  /** Returns a name for the input, which a pipe gets by being copied. */
  Path asPath() throws IOException {
    if (path == null) {
      Path copy = Files.createTempFile("zfp4j", null);
      closesToo(() -> Files.delete(copy));
      try (FileChannel out = FileChannel.open(copy, StandardOpenOption.WRITE)) {
        ChannelIo.copy(channel, out, Long.MAX_VALUE);
      }
      path = copy;
    }
    return path;
  }

  InputStream asStream() {
    return new AlwaysAvailable(Channels.newInputStream(channel));
  }

  @Override
  public void close() throws IOException {
    if (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } finally {
        close();
      }
    }
  }

  /** Asking a pipe what is available can fail, and gzip takes a 0 for the end of its members. */
  private static final class AlwaysAvailable extends FilterInputStream {
    AlwaysAvailable(InputStream in) {
      super(in);
    }

    @Override
    public int available() {
      return 1;
    }
  }
}
