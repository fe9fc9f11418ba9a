package io.zfp4j.zarr.internal;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A folder of a Zarr hierarchy. A key is the path of a file below it, with slashes. {@code
 * toString} names it in messages.
 */
public interface Store {
  /** What is in a new store. */
  interface Filler {
    void fill(Store empty) throws IOException;
  }

  /** Returns a file's length, or -1 if there is none. */
  long length(String key) throws IOException;

  /** Opens a file, or returns null if there is none. */
  @Nullable InputStream open(String key) throws IOException;

  /** Returns the names of the files and folders right in this one. */
  List<String> list() throws IOException;

  /** Replaces a file, and creates the folders between this one and it. */
  void write(String key, byte[] bytes) throws IOException;

  /** Makes this folder a new array, in place of nothing or of an old one. */
  void replace(Filler filler) throws IOException;

  Store child(String key);

  @Nullable Store parent();

  /** Returns the last part of the folder's path. */
  String name();

  default boolean has(String key) throws IOException {
    return length(key) >= 0;
  }

  /** Returns a whole file, or null if there is none. */
  default byte @Nullable [] read(String key, int mostBytes) throws IOException {
    try (InputStream in = open(key)) {
      byte[] bytes = in == null ? null : in.readNBytes(mostBytes);
      if (in != null && in.read() >= 0) {
        throw new IOException(
            child(key) + " is damaged, or too large: it has more than " + mostBytes + " bytes");
      }
      return bytes;
    }
  }

  /** Returns a part of a file. */
  default byte[] read(String key, long start, int length) throws IOException {
    try (InputStream in = open(key)) {
      if (in == null) {
        throw new NoSuchFileException(child(key).toString());
      }
      in.skipNBytes(start);
      byte[] bytes = in.readNBytes(length);
      if (bytes.length < length) {
        throw new EOFException(child(key) + " is cut short");
      }
      return bytes;
    }
  }
}
