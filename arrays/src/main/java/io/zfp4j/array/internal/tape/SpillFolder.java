package io.zfp4j.array.internal.tape;

import io.zfp4j.Rounding;
import io.zfp4j.array.internal.ArrayFiles;
import io.zfp4j.array.internal.View;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.internal.stream.ByteSource;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * One tape's files, in a folder of its own inside the user's. There is a file for each snapshot. It
 * begins with an entry for each tile: where that starts, its length and its checksum. The tiles
 * follow as zfp streams. No file outlives its tape, so this is no lasting format.
 *
 * <p>The tape holds a lock on the file {@code lock}, which the system frees when a process dies.
 * That is how a later tape tells a folder that was left behind from one that is in use.
 */
final class SpillFolder {
  private static final String PREFIX = "zfp4j-snapshots-";
  private static final String LOCK = "lock";
  private static final Pattern FOLDER_NAME = Pattern.compile(PREFIX + "\\d+-\\d+-\\d+");
  private static final Pattern FILE_NAME = Pattern.compile("\\d+\\.snapshot");
  private static final int ENTRY_BYTES = Long.BYTES + 2 * Integer.BYTES;

  /**
   * Closing any channel to a file frees all locks of the process on it, so ours are never tried.
   */
  private static final String THIS_PROCESS =
      PREFIX
          + ProcessHandle.current().pid()
          + "-"
          + ProcessHandle.current().info().startInstant().map(Instant::toEpochMilli).orElse(0L)
          + "-";

  private final Path folder;
  private final FileChannel lock;
  private final int tiles;

  SpillFolder(Path parent, int tiles) throws IOException {
    this.tiles = tiles;
    if (Files.isRegularFile(parent)) {
      throw new FileSystemException(parent.toString(), null, "is a file, not a folder");
    }
    Files.createDirectories(parent);
    try (Stream<Path> entries = Files.list(parent)) {
      entries.forEach(SpillFolder::removeIfAbandoned);
    }
    folder = Files.createTempDirectory(parent, THIS_PROCESS);
    // It gets its name once it is locked, or another process could take it for abandoned.
    Path fresh = folder.resolve("new-" + LOCK);
    lock = FileChannel.open(fresh, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    try {
      FileLock unused = lock.tryLock();
      Files.move(fresh, folder.resolve(LOCK));
    } catch (IOException e) {
      // This file system has no locks. The tape works, but no later one can clear up after it.
      Files.deleteIfExists(fresh);
    }
  }

  private static void removeIfAbandoned(Path other) {
    String name = String.valueOf(other.getFileName());
    if (!FOLDER_NAME.matcher(name).matches()
        || name.startsWith(THIS_PROCESS)
        || Files.isSymbolicLink(other)) {
      return;
    }
    try (FileChannel channel =
        FileChannel.open(
            other.resolve(LOCK), StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
      if (channel.tryLock() != null) {
        remove(other, channel);
      }
    } catch (IOException | OverlappingFileLockException e) {
      // It is another user's, or another tape is removing it.
    }
  }

  /** Removes a tape's own files, and its folder if nothing else is in it. */
  private static void remove(Path folder, FileChannel lock) throws IOException {
    try (lock;
        DirectoryStream<Path> files =
            Files.newDirectoryStream(
                folder, file -> FILE_NAME.matcher(String.valueOf(file.getFileName())).matches())) {
      for (Path file : files) {
        Files.deleteIfExists(file);
      }
    } catch (NoSuchFileException e) {
      return;
    }
    Files.deleteIfExists(folder.resolve(LOCK));
    try {
      Files.deleteIfExists(folder);
    } catch (DirectoryNotEmptyException e) {
      // Someone has put files of their own there.
    }
  }

  void close() throws IOException {
    remove(folder, lock);
  }

  private File file(int snapshot) {
    return folder.resolve(snapshot + ".snapshot").toFile();
  }

  /** It covers the tile's place too, so that a file under a wrong name is noticed. */
  private int checksum(int snapshot, int tile, byte[] stream) {
    CRC32C crc = new CRC32C();
    crc.update(
        (folder.getFileName() + "/" + snapshot + "/" + tile).getBytes(StandardCharsets.UTF_8));
    crc.update(stream);
    return (int) crc.getValue();
  }

  /** Writes a snapshot and returns its file's length. Unlike a channel, this ignores interrupts. */
  long write(int number, Snapshot snapshot) {
    ByteBuffer entries = ByteBuffer.allocate(tiles * ENTRY_BYTES);
    long end = entries.capacity();
    try (RandomAccessFile out = new RandomAccessFile(file(number), "rw")) {
      out.seek(end);
      for (int tile = 0; tile < tiles; tile++) {
        byte[] stream = View.over(snapshot.tile(tile)).toBytes(true);
        entries.putLong(end).putInt(stream.length).putInt(checksum(number, tile, stream));
        out.write(stream);
        end += stream.length;
      }
      out.seek(0);
      out.write(entries.array());
    } catch (IOException e) {
      delete(number);
      throw new UncheckedIOException(
          "snapshot "
              + number
              + " could not be written to "
              + file(number)
              + " ("
              + e.getMessage()
              + "), so it stays in memory; the tape has lost nothing",
          e);
    }
    return end;
  }

  Storage read(int number, int tile) {
    try (RandomAccessFile in = new RandomAccessFile(file(number), "r")) {
      ByteBuffer entry = ByteBuffer.allocate(ENTRY_BYTES);
      in.seek((long) tile * ENTRY_BYTES);
      in.readFully(entry.array());
      long start = entry.getLong();
      int length = entry.getInt();
      if (start < 0 || length < 0 || length > in.length() - start) {
        throw new EOFException();
      }
      byte[] stream = new byte[length];
      in.seek(start);
      in.readFully(stream);
      if (checksum(number, tile, stream) != entry.getInt()) {
        throw new IOException("its checksum does not match, so it is damaged");
      }
      return ArrayFiles.read(ByteSource.of(ByteBuffer.wrap(stream)), Rounding.TRUNCATE).storage();
    } catch (IOException e) {
      throw new UncheckedIOException(
          "snapshot "
              + number
              + " could not be read from "
              + file(number)
              + ": "
              + (e instanceof EOFException ? "it is cut short or damaged" : e.getMessage()),
          e);
    }
  }

  /** Removes a snapshot's file if it can, and returns the length that it had. */
  long delete(int number) {
    long length = file(number).length();
    return file(number).delete() ? length : 0;
  }
}
