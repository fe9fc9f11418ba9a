package io.zfp4j.internal;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A file that is written under a temporary name and takes its target's place only on {@link
 * #commit}, so that a failure or a crash leaves the old file whole.
 */
public final class AtomicFile implements Closeable {
  private static final int MOST_LINKS = 40;

  private final Path target;
  private final Path temporary;
  private final FileChannel channel;

  /** Starts a replacement for a file; for a symbolic link, for the file that it points to. */
  public AtomicFile(Path path) throws IOException {
    boolean exists = Files.exists(path);
    target = exists ? path.toRealPath() : endOfLinks(path.toAbsolutePath());
    if (exists && !Files.isRegularFile(target)) {
      throw new FileSystemException(path.toString(), null, "not a regular file");
    }
    if (exists && !Files.isWritable(target)) {
      throw new AccessDeniedException(path.toString());
    }
    Path directory = requireNonNull(target.getParent());
    if (!Files.isDirectory(directory)) {
      throw new NoSuchFileException(directory.toString());
    }
    if (!Files.isWritable(directory)) {
      throw new AccessDeniedException(directory.toString());
    }
    temporary =
        directory.resolve(
            ".zfp4j-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    channel =
        FileChannel.open(
            temporary,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE);
    if (exists && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      try {
        Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
      } catch (FileSystemException e) {
        // Some mounts have no permissions to keep.
      }
    }
  }

  private static Path endOfLinks(Path path) throws IOException {
    Path end = path;
    for (int hops = 0; Files.isSymbolicLink(end); hops++) {
      if (hops == MOST_LINKS) {
        throw new FileSystemException(path.toString(), null, "too many levels of symbolic links");
      }
      end = end.resolveSibling(Files.readSymbolicLink(end));
    }
    return end;
  }

  public FileChannel channel() {
    return channel;
  }

  /** Returns where the contents are until they are committed. */
  public Path temporary() {
    return temporary;
  }

  /** Forces the contents to disk and moves them into place. */
  public void commit() throws IOException {
    channel.force(true);
    channel.close();
    Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    try (FileChannel directory = FileChannel.open(requireNonNull(target.getParent()))) {
      directory.force(true);
    } catch (IOException e) {
      // This makes the move survive a power cut, but not every system can open a directory.
    }
  }

  /** Discards the contents unless they were committed. */
  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      Files.deleteIfExists(temporary);
    }
  }
}
