package io.zfp4j.array.internal.tape;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Parallelism;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.internal.Workers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Where a tape's finished snapshots are: the newest on the heap, and the rest in a folder. */
final class Shelves {
  private record Kept(Snapshot snapshot, long bytes) {}

  private final SnapshotLayout layout;
  private final @Nullable SpillFolder folder;
  private final Errands errands;
  private final NavigableMap<Integer, Kept> onHeap = new TreeMap<>();

  /** The files that other threads may be writing, by the snapshots' numbers. */
  private final NavigableMap<Integer, FutureTask<Long>> spilling = new TreeMap<>();

  private int size;
  private long heapBytes;
  private long fileBytes;

  Shelves(SnapshotLayout layout, @Nullable SpillFolder folder, Errands errands) {
    this.layout = layout;
    this.folder = folder;
    this.errands = errands;
  }

  boolean hasFolder() {
    return folder != null;
  }

  int size() {
    return size;
  }

  long heapBytes() {
    return heapBytes;
  }

  long fileBytes() {
    return fileBytes;
  }

  /** Returns the snapshot's bytes. */
  long add(Snapshot snapshot) {
    Kept kept = new Kept(snapshot, snapshot.bytes());
    onHeap.put(size++, kept);
    heapBytes += kept.bytes;
    return kept.bytes;
  }

  void truncate(int newSize) {
    for (; size > newSize; size--) {
      if (onHeap.containsKey(size - 1)) {
        heapBytes -= onHeap.remove(size - 1).bytes;
      } else {
        fileBytes -= requireNonNull(folder).delete(size - 1);
      }
    }
  }

  /** Returns a snapshot if it is on the heap. */
  @Nullable Snapshot find(int number) {
    Kept kept = onHeap.get(number);
    return kept == null ? null : kept.snapshot;
  }

  /** Returns how any thread can get at a snapshot's tiles. */
  IntFunction<Storage> tiles(int number) {
    Snapshot snapshot = find(number);
    return snapshot != null ? snapshot::tile : tile -> requireNonNull(folder).read(number, tile);
  }

  /** Reads a whole snapshot from its file. */
  Snapshot load(int number, Parallelism threads) {
    Storage[] tiles = new Storage[layout.tiles];
    Workers.run(
        threads,
        tiles.length,
        () -> tiles(number),
        (file, tile) -> tiles[(int) tile] = file.apply((int) tile));
    return new Snapshot(layout, tiles);
  }

  /** Begins to write the oldest snapshots, so that the others take no more than this. */
  void startSpilling(long mostBytes) {
    long left = heapBytes;
    for (Map.Entry<Integer, Kept> oldest : onHeap.entrySet()) {
      if (folder == null || left <= mostBytes) {
        return;
      }
      int number = oldest.getKey();
      Kept kept = oldest.getValue();
      spilling.put(
          number, errands.start(() -> requireNonNull(folder).write(number, kept.snapshot)));
      left -= kept.bytes;
    }
  }

  /**
   * Frees the snapshots that were written. Those that were not stay, and the first cause is thrown.
   */
  void finishSpilling() {
    RuntimeException failure = null;
    while (!spilling.isEmpty()) {
      Map.Entry<Integer, FutureTask<Long>> next = requireNonNull(spilling.pollFirstEntry());
      try {
        fileBytes += errands.finish(next.getValue());
        heapBytes -= requireNonNull(onHeap.remove(next.getKey())).bytes;
      } catch (UncheckedIOException e) {
        failure = failure == null ? e : failure;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  void close() throws IOException {
    spilling.values().removeIf(errands::withdraw);
    try {
      finishSpilling();
    } catch (UncheckedIOException e) {
      // The file is not wanted any more.
    }
    onHeap.clear();
    heapBytes = 0;
    fileBytes = 0;
    if (folder != null) {
      folder.close();
    }
  }
}
