package io.zfp4j.array.internal.tape;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.View;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.array.internal.spi.Lease;
import io.zfp4j.array.internal.spi.TapeAccess;
import io.zfp4j.array.internal.spi.Use;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.internal.Workers;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Values;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A list of snapshots within a limit on memory.
 *
 * <p>To work beside the caller it needs buffers for raw tiles, which count towards the limit. They
 * get up to half of it if there is a folder, and otherwise only what the snapshots leave. With
 * fewer buffers than threads, a call does all its work before it returns.
 */
public final class Tape implements TapeAccess {
  private static final int NONE = -2;

  private final SnapshotLayout layout;
  private final long limit;
  private final Parallelism threads;
  private final Errands errands;
  private final Shelves shelves;
  private final long mostBytes;

  /** What the next snapshot will probably take. */
  private long expectedBytes;

  private final Deque<Object> spareBuffers = new ArrayDeque<>();

  /** Tiles that are being encoded for {@link #adding} or decoded for {@link #ahead}, in order. */
  private final Deque<FutureTask<Object>> coding = new ArrayDeque<>();

  private @Nullable Snapshot adding;
  private int ahead = NONE;
  private int lastRead = NONE;

  /** The spilled snapshots that a solver is playing. */
  private final Map<Long, Snapshot> loaded = new HashMap<>();

  private boolean closed;

  public Tape(
      Shape shape,
      ScalarType type,
      Mode mode,
      long limit,
      @Nullable Path folder,
      Parallelism threads) {
    layout = new SnapshotLayout(shape, type, mode);
    this.limit = limit;
    this.threads = threads;
    errands = new Errands(threads);
    mostBytes = layout.mostBytes();
    expectedBytes = leastBytes();
    try {
      shelves =
          new Shelves(
              layout, folder == null ? null : new SpillFolder(folder, layout.tiles), errands);
    } catch (IOException e) {
      throw new UncheckedIOException("snapshots cannot be spilled to " + folder + ": " + e, e);
    }
  }

  /** Returns the most bytes that one snapshot of plain values can take. */
  long mostBytes() {
    return mostBytes;
  }

  private long leastBytes() {
    return layout.format.fixedSize() ? mostBytes : 0;
  }

  @Override
  public synchronized int size() {
    return shelves.size() + (adding == null ? 0 : 1);
  }

  public synchronized long memoryBytes() {
    finishAdding();
    return shelves.heapBytes() + workingBytes();
  }

  public synchronized long fileBytes() {
    finishAdding();
    return shelves.fileBytes();
  }

  private long workingBytes() {
    return (spareBuffers.size() + coding.size()) * layout.bufferBytes()
        + loaded.values().stream().mapToLong(Snapshot::bytes).sum();
  }

  public synchronized void add(BoxAccess values) {
    requireOpen();
    requireShape(layout.shape, values);
    finishAll();
    try (Lease lease = BlockAccess.use(Map.of(values, Use.READ))) {
      if (values instanceof View array && layout.codesLike(array)) {
        makeRoomFor(1);
        adding = Snapshot.copyOf(layout, array);
      } else if (startEncoding(values)) {
        shelves.startSpilling(limit - workingBytes() - 2 * expectedBytes);
        return;
      }
    }
    finishEncoding();
    spareBuffers.clear();
    try {
      makeRoom(0, expectedBytes);
    } catch (RuntimeException e) {
      shelves.truncate(shelves.size() - 1);
      throw e;
    }
  }

  /** Copies all tiles to buffers, and returns whether their encoding may outlast the call. */
  private boolean startEncoding(BoxAccess values) {
    long room =
        !shelves.hasFolder()
            ? limit - shelves.heapBytes() - mostBytes
            : Math.min(limit / 2, limit - 2 * expectedBytes);
    long allowed = Math.min(layout.tiles, room / layout.bufferBytes());
    boolean beside = threads.threads() > 1 && allowed >= Math.min(layout.tiles, threads.threads());
    long buffers = beside ? allowed : threads.threads();
    while (spareBuffers.size() > (beside ? buffers : 0)) {
      spareBuffers.pop();
    }
    if (beside) {
      makeRoom(
          expectedBytes * (shelves.hasFolder() ? 1 : 0)
              + (buffers - spareBuffers.size()) * layout.bufferBytes(),
          expectedBytes);
    } else {
      makeRoomFor(1);
    }
    Snapshot snapshot = Snapshot.zeros(layout, Refinements.NONE);
    try {
      for (Box tile : layout.tiling) {
        Object buffer = coding.size() < buffers ? takeBuffer() : errands.finish(coding.remove());
        values.read(tile, buffer, null);
        snapshot.requireStorable(tile, buffer);
        coding.add(
            errands.start(
                () -> {
                  snapshot.write(tile, buffer, null);
                  return buffer;
                }));
      }
    } catch (RuntimeException | Error e) {
      dropCoding();
      spareBuffers.clear();
      throw e;
    }
    adding = snapshot;
    return beside;
  }

  private Object takeBuffer() {
    return spareBuffers.isEmpty() ? layout.newBuffer() : spareBuffers.pop();
  }

  private void finishEncoding() {
    Snapshot snapshot = requireNonNull(adding);
    adding = null;
    try {
      while (!coding.isEmpty()) {
        spareBuffers.push(errands.finish(coding.remove()));
      }
    } finally {
      dropCoding();
    }
    expectedBytes = shelves.add(snapshot);
  }

  /** Waits for what an earlier call left to other threads, except for reading ahead. */
  private void finishAdding() {
    try {
      try {
        if (adding != null) {
          finishEncoding();
        }
      } finally {
        shelves.finishSpilling();
      }
      shelves.startSpilling(limit - workingBytes());
      shelves.finishSpilling();
    } catch (UncheckedIOException e) {
      // Those snapshots are still in memory. The next call that needs their room tries again.
    }
  }

  private void finishAll() {
    finishAdding();
    dropCoding();
  }

  /** Gives up the tiles that other threads are coding. */
  private void dropCoding() {
    ahead = NONE;
    coding.removeIf(errands::withdraw);
    while (!coding.isEmpty()) {
      try {
        spareBuffers.push(errands.finish(coding.remove()));
      } catch (RuntimeException e) {
        // Nobody has asked for that tile.
      }
    }
  }

  /** Without a folder, only a fixed rate tells beforehand that snapshots will not fit. */
  private void makeRoomFor(int snapshots) {
    long bytes = snapshots * (shelves.hasFolder() ? expectedBytes : leastBytes());
    makeRoom(bytes, bytes);
  }

  /** Sees that more bytes fit within the limit, or that all snapshots are in the folder. */
  private void makeRoom(long more, long newBytes) {
    if (shelves.hasFolder()) {
      shelves.startSpilling(limit - workingBytes() - more);
      shelves.finishSpilling();
    } else if (shelves.heapBytes() + workingBytes() + more > limit) {
      spareBuffers.clear();
      if (shelves.heapBytes() + more > limit) {
        throw new IllegalStateException(
            String.format(
                Locale.ROOT,
                "the tape is full: with %d new bytes its snapshots would take %d, but memoryBytes"
                    + " is %d; raise that, use a coarser mode, or give a folder to spillTo",
                newBytes,
                shelves.heapBytes() + more,
                limit));
      }
    }
  }

  /** Reads a box of a snapshot into plain values that have the box's shape. */
  public synchronized void read(long number, Box box, BoxAccess into) {
    box.requireWithin(layout.shape);
    requireShape(box.shape(), into);
    IntFunction<Storage> source = shelves.tiles(existing(number));
    boolean whole = box.shape().equals(layout.shape);
    if (whole && number != ahead && number != lastRead) {
      dropCoding();
    }
    int ready = whole && number == ahead ? coding.size() : 0;
    try {
      for (int tile = 0; tile < ready; tile++) {
        spareBuffers.push(errands.finish(coding.remove()));
        into.write(layout.tiling.tile(tile), spareBuffers.element(), null);
      }
    } finally {
      if (ready > 0) {
        dropCoding();
      }
    }
    long[] tiles = layout.tiling.numbers(box).skip(ready).toArray();
    Workers.run(
        threads,
        tiles.length,
        layout::newBuffer,
        (buffer, n) -> {
          Box part = decode(source.apply((int) tiles[(int) n]), tiles[(int) n], box, buffer);
          into.write(Boxes.relative(part, box), buffer, null);
        });
    if (whole && number != lastRead) {
      readAhead((int) number);
    }
  }

  /** Decodes what a tile has of a box, and returns that part. */
  private Box decode(Storage stored, long number, Box box, Object buffer) {
    Box tile = layout.tiling.tile(number);
    Box part = Boxes.intersection(tile, box);
    Snapshot.decode(
        stored, Boxes.relative(part, tile), Region.dense(layout.wrap(buffer), part.shape()));
    return part;
  }

  /** Begins to decode the snapshot that follows in the direction of reading, as far as it fits. */
  private void readAhead(int number) {
    int direction =
        Math.abs(number - lastRead) == 1
            ? number - lastRead
            : number == 0 ? 1 : number == size() - 1 ? -1 : 0;
    lastRead = number;
    int next = number + direction;
    if (threads.threads() == 1 || direction == 0 || next < 0 || next == size()) {
      return;
    }
    long free = Math.max(0, limit - shelves.heapBytes() - workingBytes());
    long count = Math.min(layout.tiles, spareBuffers.size() + free / layout.bufferBytes());
    IntFunction<Storage> source = shelves.tiles(next);
    ahead = next;
    for (int n = 0; n < count; n++) {
      int tile = n;
      Object buffer = takeBuffer();
      coding.add(
          errands.start(
              () -> {
                decode(source.apply(tile), tile, Box.of(layout.shape), buffer);
                return buffer;
              }));
    }
  }

  /** Replaces all values of a compressed array, by copying blocks where both are coded alike. */
  public synchronized void read(long number, View into) {
    requireShape(layout.shape, into);
    into.requireWritable();
    IntFunction<Storage> source = shelves.tiles(existing(number));
    Object buffer = layout.newBuffer();
    try (Lease lease = BlockAccess.use(Map.of(into, Use.WRITE))) {
      for (int n = 0; n < layout.tiles; n++) {
        Box tile = layout.tiling.tile(n);
        View part = into.view(tile);
        View stored = View.over(source.apply(n));
        if (part.hasWholeBlocks() && part.canCopyBlocks(stored)) {
          part.copyBlocks(stored);
        } else {
          decode(stored.storage(), n, tile, buffer);
          into.requireStorable(
              tile, Region.dense(Values.floating(buffer, into.type()), tile.shape()));
          into.write(tile, buffer, null);
        }
      }
    }
  }

  private int existing(long number) {
    requireOpen();
    finishAdding();
    if (number < 0 || number >= size()) {
      throw new IndexOutOfBoundsException(
          "there is no snapshot " + number + ": the tape has " + size() + ", which count from 0");
    }
    return (int) number;
  }

  private static void requireShape(Shape wanted, BoxAccess values) {
    if (!wanted.equals(values.shape())) {
      throw new IllegalArgumentException(
          "the shapes differ: the snapshot is " + wanted + ", but the array is " + values.shape());
    }
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("this tape is closed");
    }
  }

  @Override
  public BoxAccess outline() {
    return new Snapshot(layout, new Storage[0]);
  }

  @Override
  public synchronized List<BoxAccess> drafts(int count) {
    requireOpen();
    finishAll();
    makeRoomFor(count);
    return Stream.<BoxAccess>generate(() -> Snapshot.zeros(layout, Refinements.NONE))
        .limit(count)
        .toList();
  }

  @Override
  public synchronized void append(BoxAccess draft) {
    requireOpen();
    finishAll();
    expectedBytes = shelves.add((Snapshot) draft);
  }

  @Override
  public synchronized void keepWithinLimit() {
    makeRoom(0, expectedBytes);
    if (threads.threads() > 1) {
      shelves.startSpilling(limit - workingBytes() - expectedBytes);
    }
  }

  @Override
  public synchronized Map<Long, BoxAccess> load(Set<Long> numbers) {
    loaded.keySet().retainAll(numbers);
    Map<Long, BoxAccess> snapshots = new HashMap<>();
    for (long number : numbers) {
      int checked = existing(number);
      Snapshot onHeap = shelves.find(checked);
      snapshots.put(
          number,
          onHeap != null
              ? onHeap
              : loaded.computeIfAbsent(number, key -> shelves.load(checked, threads)));
    }
    return snapshots;
  }

  @Override
  public synchronized void truncate(int size) {
    requireOpen();
    finishAll();
    lastRead = NONE;
    loaded.clear();
    shelves.truncate(size);
  }

  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    adding = null;
    dropCoding();
    spareBuffers.clear();
    loaded.clear();
    try {
      shelves.close();
    } catch (IOException e) {
      throw new UncheckedIOException("the tape's files could not all be removed: " + e, e);
    }
  }
}
