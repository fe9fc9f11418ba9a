package io.zfp4j.internal;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A file that is written under a temporary name and takes its target's place only on {@link
 * #commit}, so that a failure or a crash leaves the old file whole. What a crash leaves under that
 * name, the next replacement of the same file removes.
 */
public final class AtomicFile implements Closeable {
  private static final int MOST_LINKS = 40;

  /** This JVM's temporary files. Opening one again would drop its lock on closing. */
  private static final Set<Path> IN_USE = ConcurrentHashMap.newKeySet();

  private final boolean isLocal;
  private final Path target;
  private final Path temporary;
  private final FileChannel channel;

  /** Starts a replacement for a file; for a symbolic link, for the file that it points to. */
  public AtomicFile(Path path) throws IOException {
    this(path, true);
  }

  /** Starts a replacement in a folder that is too large to search for leftovers each time. */
  public static AtomicFile amongMany(Path path) throws IOException {
    return new AtomicFile(path, false);
  }

  private AtomicFile(Path path, boolean tidies) throws IOException {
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
    String prefix =
        ".zfp4j-"
            + HexFormat.of().toHexDigits(String.valueOf(target.getFileName()).hashCode())
            + "-";
    isLocal = target.getFileSystem().equals(FileSystems.getDefault());
    if (isLocal && tidies) {
      removeLeftovers(directory, prefix);
    }
    Path name;
    FileChannel opened;
    do {
      name =
          directory.resolve(
              prefix + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
      opened = create(name);
    } while (opened == null);
    temporary = name;
    channel = opened;
    if (exists && isLocal) {
      keepAttributes();
    }
  }

  /** Returns null if another process took the file for a leftover before it was locked. */
  private @Nullable FileChannel create(Path name) throws IOException {
    IN_USE.add(name.getFileName());
    FileChannel created = null;
    try {
      created =
          FileChannel.open(
              name,
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE);
      if (isLocal && !(lock(created) && Files.exists(name))) {
        created.close();
        created = null;
      }
      return created;
    } finally {
      if (created == null) {
        IN_USE.remove(name.getFileName());
      }
    }
  }

  private static boolean lock(FileChannel file) {
    try {
      return file.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    } catch (IOException e) {
      return true; // Where there are no locks, nobody takes a file for a leftover either.
    }
  }

  /** The system drops the locks of a process that dies, so a file that can be locked is dead. */
  private static void removeLeftovers(Path directory, String prefix) {
    try (DirectoryStream<Path> siblings = Files.newDirectoryStream(directory, prefix + "*.tmp")) {
      for (Path sibling : siblings) {
        if (!IN_USE.contains(sibling.getFileName())
            && Files.isRegularFile(sibling, LinkOption.NOFOLLOW_LINKS)) {
          removeUnlessLocked(sibling);
        }
      }
    } catch (IOException | DirectoryIteratorException e) {
      // A folder may be writable and not readable. Tidying is no reason to fail a save.
    }
  }

  private static void removeUnlessLocked(Path file) {
    try (FileChannel opened = FileChannel.open(file, StandardOpenOption.WRITE)) {
      if (opened.tryLock() != null) {
        Files.delete(file);
      }
    } catch (IOException | OverlappingFileLockException e) {
      // It is another user's, or in use.
    }
  }

  private void keepAttributes() {
    for (String attribute : List.of("posix:group", "posix:permissions", "posix:owner")) {
      try {
        Files.setAttribute(temporary, attribute, Files.getAttribute(target, attribute));
      } catch (IOException | UnsupportedOperationException | IllegalArgumentException e) {
        // This user may not give the file away, or this file system has no such attribute.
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
    if (!isLocal) {
      channel.close(); // A zip file system has no contents for the entry until then.
    }
    Files.move(
        temporary, target, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
    channel.close();
    try (FileChannel directory = FileChannel.open(requireNonNull(target.getParent()))) {
      directory.force(true);
    } catch (IOException | UnsupportedOperationException e) {
      // This makes the move survive a power cut, but not every system can open a directory.
    }
  }

  /** Discards the contents unless they were committed. */
  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      IN_USE.remove(temporary.getFileName());
      Files.deleteIfExists(temporary);
    }
  }
}
