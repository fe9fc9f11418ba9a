package io.zfp4j.spark;

import io.zfp4j.zarr.internal.ArrayDocument;
import io.zfp4j.zarr.internal.FolderStore;
import io.zfp4j.zarr.internal.Store;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * A folder on any file system of Hadoop's. Nothing here needs an atomic rename, which object stores
 * lack: a new store is written in place, and its metadata last.
 */
record HadoopStore(URI folder, SerializableConfiguration settings) implements Store, Serializable {
  /**
   * Returns the folder that a Hadoop path names. Without a scheme, it is on the job's default file
   * system.
   */
  static Store of(String location, Configuration settings) throws IOException {
    Path path = new Path(location);
    URI qualified = path.getFileSystem(settings).makeQualified(path).toUri();
    // Hadoop's local file system would put a file of checksums beside each chunk.
    return qualified.getScheme().equals("file")
        ? new FolderStore(java.nio.file.Path.of(qualified))
        : new HadoopStore(qualified, new SerializableConfiguration(settings));
  }

  /** Returns a local folder, unless its name was meant as a Hadoop path. */
  static FolderStore local(java.nio.file.Path path) {
    for (java.nio.file.Path name : path) {
      if (name.toString().matches("[A-Za-z][A-Za-z0-9+.-]+:")) {
        throw new IllegalArgumentException(
            path
                + " would be a local folder named "
                + name
                + "; give a Hadoop path as a String, not as a java.nio.file.Path");
      }
    }
    return new FolderStore(path.toAbsolutePath());
  }

  private FileSystem files() throws IOException {
    return FileSystem.get(folder, settings.value());
  }

  private Path path() {
    return new Path(folder);
  }

  /** A key is no URI, so a colon or a percent sign in it is just that. */
  private Path path(String key) {
    return new Path(path(), new Path(null, null, key));
  }

  @Override
  public long length(String key) throws IOException {
    try {
      FileStatus status = files().getFileStatus(path(key));
      return status.isFile() ? status.getLen() : -1;
    } catch (FileNotFoundException e) {
      return -1;
    }
  }

  @Override
  public @Nullable InputStream open(String key) throws IOException {
    try {
      return files().open(path(key));
    } catch (FileNotFoundException e) {
      requireFolder();
      return null;
    }
  }

  private void requireFolder() throws IOException {
    if (!files().exists(path())) {
      throw new NoSuchFileException(toString());
    }
  }

  boolean isFile() throws IOException {
    return files().getFileStatus(path()).isFile();
  }

  @Override
  public List<String> list() throws IOException {
    try {
      return Arrays.stream(files().listStatus(path()))
          .map(status -> status.getPath().getName())
          .sorted()
          .toList();
    } catch (FileNotFoundException e) {
      throw new NoSuchFileException(toString());
    }
  }

  /**
   * An object store shows a new object only when it is whole. HDFS would show a file as it grows,
   * but can rename over an old one.
   */
  @Override
  public void write(String key, byte[] bytes) throws IOException {
    boolean renames = folder.getScheme().matches("s?(web)?hdfs") && has(key);
    Path target = path(key);
    Path written =
        renames ? new Path(target.getParent(), ".zfp4j-" + UUID.randomUUID() + ".tmp") : target;
    try (OutputStream out = files().create(written, true)) {
      out.write(bytes);
    }
    if (renames) {
      FileContext.getFileContext(folder, settings.value())
          .rename(written, target, Options.Rename.OVERWRITE);
    }
  }

  @Override
  public void replace(Filler filler) throws IOException {
    if (files().exists(path())
        && (isFile()
            || ArrayDocument.isIn(this)
            || !list().stream().allMatch(ArrayDocument::isOwnName))) {
      throw new FileAlreadyExistsException(
          toString(), null, "on this file system nothing can be replaced safely; delete it first");
    }
    // What is here has no metadata, so it is what a failed save left.
    delete();
    create();
    filler.fill(this);
  }

  void create() throws IOException {
    files().mkdirs(path());
  }

  void delete() throws IOException {
    files().delete(path(), true);
  }

  @Override
  public HadoopStore child(String key) {
    return new HadoopStore(path(key).toUri(), settings);
  }

  @Override
  public @Nullable Store parent() {
    return path().isRoot() ? null : new HadoopStore(path().getParent().toUri(), settings);
  }

  @Override
  public String name() {
    return path().getName();
  }

  @Override
  public String toString() {
    return path().toString();
  }
}
