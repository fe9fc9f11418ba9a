package io.zfp4j.zarr.internal;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Zarr groups, and their consolidated metadata: a copy of all documents below, which xarray reads
 * instead of the originals.
 */
public final class Groups {
  public static final String V2_FILE = ".zgroup";
  public static final String V2_CONSOLIDATED = ".zmetadata";

  private static final String V3_CONSOLIDATED = "consolidated_metadata";
  private static final String ENTRIES = "metadata";

  private Groups() {}

  public static boolean isGroup(Store folder) throws IOException {
    return folder.has(V2_FILE)
        || (folder.has(ArrayDocument.V3_FILE) && !ArrayDocument.isIn(folder));
  }

  /**
   * Gives every group above an array that has consolidated metadata the array's present documents.
   */
  public static synchronized void refresh(Store array) throws IOException {
    String path = array.name();
    for (Store group = array.parent();
        group != null && isGroup(group) && !FolderStore.isDraft(group);
        group = group.parent()) {
      Json v2 = Json.read(group, V2_CONSOLIDATED);
      Json v3 = Json.read(group, ArrayDocument.V3_FILE);
      try {
        if (v2 != null && array.has(ArrayDocument.V2_FILE)) {
          Json entries = v2.child(ENTRIES);
          for (String name : List.of(ArrayDocument.V2_FILE, ArrayDocument.V2_ATTRIBUTES)) {
            entries =
                entries.with(
                    path + "/" + name, requireNonNullElse(Json.read(array, name), Json.pairs()));
          }
          v2.with(ENTRIES, entries).write(group, V2_CONSOLIDATED);
        } else if (v3 != null && v3.has(V3_CONSOLIDATED) && array.has(ArrayDocument.V3_FILE)) {
          Json copy = v3.child(V3_CONSOLIDATED);
          Json entries = copy.child(ENTRIES).with(path, Json.read(array, ArrayDocument.V3_FILE));
          v3.with(V3_CONSOLIDATED, copy.with(ENTRIES, entries)).write(group, ArrayDocument.V3_FILE);
        }
      } catch (IllegalArgumentException e) {
        throw new IOException(
            "the consolidated metadata of " + group + " is damaged: " + e.getMessage(), e);
      }
      path = group.name() + "/" + path;
    }
  }

  /**
   * Writes a version 2 group's consolidated metadata, from the documents of these arrays and groups
   * in it.
   */
  public static void consolidate(Store group, Collection<String> paths) throws IOException {
    Map<String, Object> entries = new TreeMap<>();
    for (String path : paths) {
      for (String name : List.of(V2_FILE, ArrayDocument.V2_FILE, ArrayDocument.V2_ATTRIBUTES)) {
        String key = path.isEmpty() ? name : path + "/" + name;
        Json document = Json.read(group, key);
        if (document != null) {
          entries.put(key, document.toMap());
        }
      }
    }
    Json.pairs("zarr_consolidated_format", 1, ENTRIES, entries).write(group, V2_CONSOLIDATED);
  }
}
