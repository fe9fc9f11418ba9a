package io.zfp4j.files.internal;

import io.zfp4j.zarr.internal.Store;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/** A Zarr store in a zip archive, to be read only. */
record ZippedStore(ZipContainer archive, String prefix) implements Store {
  /** Returns the store that is the whole archive, or the only folder in it. */
  static @Nullable Store in(ZipContainer archive) throws IOException {
    Store root = new ZippedStore(archive, "");
    List<String> names = root.list();
    return ZarrCatalog.isStore(root)
        ? root
        : names.size() == 1 && ZarrCatalog.isStore(root.child(names.get(0)))
            ? root.child(names.get(0))
            : null;
  }

  @Override
  public long length(String key) {
    ZipEntry entry = archive.entries.get(prefix + key);
    return entry == null ? -1 : entry.getSize();
  }

  @Override
  public @Nullable InputStream open(String key) throws IOException {
    ZipEntry entry = archive.entries.get(prefix + key);
    return entry == null ? null : archive.verified(entry);
  }

  @Override
  public List<String> list() {
    return archive.entries.keySet().stream()
        .filter(name -> name.startsWith(prefix))
        .map(name -> name.substring(prefix.length()).replaceFirst("(?s)/.*", ""))
        .filter(name -> !name.isEmpty())
        .distinct()
        .sorted()
        .toList();
  }

  @Override
  public void write(String key, byte[] bytes) throws IOException {
    throw new IOException(this + " can only be read");
  }

  @Override
  public void replace(Filler filler) throws IOException {
    throw new IOException(this + " can only be read");
  }

  @Override
  public Store child(String key) {
    return new ZippedStore(archive, prefix + key + "/");
  }

  @Override
  public @Nullable Store parent() {
    return null;
  }

  @Override
  public String name() {
    return toString().replaceFirst("(?s).*/", "");
  }

  @Override
  public String toString() {
    return (archive.name() + "/" + prefix).replaceFirst("/$", "");
  }
}
