package io.zfp4j.zarr.internal;

import static java.util.Objects.requireNonNull;

import io.zfp4j.internal.AtomicFile;
import io.zfp4j.internal.ChannelIo;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serial;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A store on a {@code java.nio.file} file system. It replaces files, and whole stores, so that a
 * failure leaves the old ones.
 */
public record FolderStore(Path folder) implements Store, Serializable {

  /** A path is not serializable. */
  private record Location(URI folder) implements Serializable {
    @Serial
    private Object readResolve() {
      return new FolderStore(Path.of(folder));
    }
  }

  @Serial
  private Object writeReplace() {
    return new Location(folder.toUri());
  }

  @Override
  public long length(String key) throws IOException {
    Path file = folder.resolve(key);
    return Files.isRegularFile(file) ? Files.size(file) : -1;
  }

  @Override
  public @Nullable InputStream open(String key) throws IOException {
    Path file = folder.resolve(key);
    if (Files.isDirectory(file)) {
      throw new FileSystemException(file.toString(), null, "is a directory");
    }
    try {
      return Files.newInputStream(file);
    } catch (NoSuchFileException e) {
      requireFolder();
      return null;
    }
  }

  private void requireFolder() throws NoSuchFileException {
    if (!Files.isDirectory(folder)) {
      throw new NoSuchFileException(folder.toString());
    }
  }

  @Override
  public List<String> list() throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(entry -> String.valueOf(entry.getFileName())).sorted().toList();
    }
  }

  @Override
  public void write(String key, byte[] bytes) throws IOException {
    requireFolder();
    Path file = folder.resolve(key);
    if (!Files.isDirectory(requireNonNull(file.getParent()))) {
      Files.createDirectories(file.getParent());
    }
    try (AtomicFile replacement = AtomicFile.amongMany(file)) {
      ChannelIo.drain(ByteBuffer.wrap(bytes), replacement.channel());
      replacement.commit();
    }
  }

  @Override
  public FolderStore child(String key) {
    return new FolderStore(folder.resolve(key));
  }

  @Override
  public @Nullable FolderStore parent() {
    Path parent = folder.toAbsolutePath().normalize().getParent();
    return parent == null ? null : new FolderStore(parent);
  }

  @Override
  public String name() {
    return String.valueOf(folder.toAbsolutePath().normalize().getFileName());
  }

  @Override
  public String toString() {
    return folder.toString();
  }

  @Override
  public void replace(Filler filler) throws IOException {
    replace(filler, false);
  }

  /**
   * Returns whether a folder is a store that is still being built, under a name that it will not
   * keep.
   */
  static boolean isDraft(Store store) {
    return store.name().matches("(?s)\\..*-[0-9a-f]+\\.new");
  }

  /**
   * Builds a store beside its place, and moves it there when it is whole.
   *
   * @param evenAGroup whether a group is replaced too, with all that is in it
   */
  public void replace(Filler filler, boolean evenAGroup) throws IOException {
    Path path = folder;
    Path target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath().normalize();
    boolean group = evenAGroup && Groups.isGroup(this);
    boolean replaces = group || holdsArray(target);
    if (!target.getFileSystem().equals(FileSystems.getDefault())) {
      fillInPlace(target, replaces, filler);
      return;
    }
    String hidden =
        "." + target.getFileName() + "-" + Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path draft = target.resolveSibling(hidden + ".new");
    Path old = target.resolveSibling(hidden + ".old");
    if (!Files.isDirectory(requireNonNull(target.getParent()))) {
      throw new NoSuchFileException(String.valueOf(target.getParent()));
    }
    Files.createDirectory(draft);
    try {
      filler.fill(new FolderStore(draft));
      if (group || holdsArray(target)) {
        Files.move(target, old, StandardCopyOption.ATOMIC_MOVE);
      } else {
        Files.deleteIfExists(target);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      if (Files.exists(old) && !Files.exists(target)) {
        Files.move(old, target, StandardCopyOption.ATOMIC_MOVE);
      }
      delete(draft);
    }
    delete(old);
  }

  /** Other file systems cannot be trusted to rename a folder. */
  private static void fillInPlace(Path target, boolean replaces, Filler filler) throws IOException {
    if (replaces) {
      throw new FileAlreadyExistsException(
          target.toString(), null, "on this file system, delete the old array first");
    }
    Files.createDirectories(target);
    try {
      filler.fill(new FolderStore(target));
    } catch (IOException | RuntimeException e) {
      for (Path entry : entries(target)) {
        if (!entry.equals(target)) {
          Files.delete(entry);
        }
      }
      throw e;
    }
  }

  /** Returns false for nothing and for an empty folder, and refuses all but a Zarr array. */
  private static boolean holdsArray(Path target) throws IOException {
    if (!Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
      return false;
    }
    if (Files.isDirectory(target)) {
      try (Stream<Path> children = Files.list(target)) {
        if (children.findAny().isEmpty()) {
          return false;
        }
      }
    }
    if (!Files.isDirectory(target) || !ArrayDocument.isIn(new FolderStore(target))) {
      throw new IOException(target + " exists and is not a Zarr array, so it is left as it is");
    }
    for (Path entry : entries(target)) {
      if (!entry.equals(target) && !ArrayDocument.isOwnName(String.valueOf(entry.getFileName()))) {
        throw new IOException(
            entry + " is no part of a Zarr array, so " + target + " is left as it is");
      }
    }
    return true;
  }

  /** Returns a folder's files and folders, each before the folder that holds it. */
  private static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.walk(folder)) {
      return entries.sorted(Comparator.reverseOrder()).toList();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static void delete(Path folder) throws IOException {
    for (Path entry : Files.exists(folder) ? entries(folder) : List.<Path>of()) {
      Files.delete(entry);
    }
  }
}
