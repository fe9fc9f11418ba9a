package io.zfp4j.array.internal;

import io.zfp4j.Box;
import io.zfp4j.cache.internal.Line;
import io.zfp4j.cache.internal.LineStore;
import io.zfp4j.internal.partition.Tiling;
import io.zfp4j.internal.refine.Refinements;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** A backing's storage as the cache sees it. */
final class StoredLines implements LineStore {
  private final Backing backing;
  private final LineLayout layout;

  /** The lines that this cache is used for. */
  private final Box lines;

  private final @Nullable Queue<LineCoder> pool;
  private @Nullable LineCoder own;

  StoredLines(Backing backing, LineLayout layout, Box extent, boolean threadSafe) {
    lines = layout.linesOf(extent);
    this.backing = backing;
    this.layout = layout;
    pool = threadSafe ? new ConcurrentLinkedQueue<>() : null;
  }

  @Override
  public int lineLength() {
    return layout.lineLength();
  }

  @Override
  public long lineCount() {
    return lines.shape().size();
  }

  @Override
  public long layerLines() {
    return lineCount() / lines.shape().extent(Tiling.slowestAxis(lines.shape()));
  }

  @Override
  public boolean adjacent(long key, long other) {
    return layout.adjacent(key, other);
  }

  @Override
  public boolean readsInParts() {
    return layout.blockPositions().length > 1;
  }

  @Override
  public void read(long key, double[] values, long keep) {
    LineCoder coder = borrow();
    coder.read(key, values, keep);
    giveBack(coder);
  }

  @Override
  public double readOne(long key, int position) {
    LineCoder coder = borrow();
    double value = coder.readOne(key, position);
    giveBack(coder);
    return value;
  }

  @Override
  public void write(long key, double[] values, long written, boolean complete) {
    LineCoder coder = borrow();
    coder.write(key, values, written, complete);
    giveBack(coder);
  }

  @Override
  public int batchLines() {
    return LineBatchCoder.lanes(backing.storage().format()) / layout.blockPositions().length;
  }

  @Override
  public long next(long key) {
    return layout.next(key, lines);
  }

  @Override
  public boolean startsLayer(long key) {
    return layout.startsLayer(key, lines);
  }

  @Override
  public void readAll(List<Line> lines) {
    if (suitsBatch(lines)) {
      LineBatchCoder.of(backing.storage().format()).read(backing.storage(), layout, lines);
      backing.requireCurrent();
    } else {
      lines.forEach(line -> read(line.key(), line.values(), 0));
    }
  }

  @Override
  public void writeAll(List<Line> lines) {
    if (!suitsBatch(lines)) {
      lines.forEach(line -> write(line.key(), line.values(), line.written(), line.isComplete()));
      return;
    }
    for (Line line : lines) {
      if (!line.isComplete() && line.written() != -1) {
        read(line.key(), line.values(), line.written());
      }
    }
    LineBatchCoder.of(backing.storage().format()).write(backing.storage(), layout, lines);
  }

  private boolean suitsBatch(List<Line> lines) {
    return lines.size() * layout.blockPositions().length >= LineBatchCoder.FEWEST_LANES
        && backing.storage().refinements().equals(Refinements.NONE);
  }

  @Override
  public void releaseWorkspace() {
    own = null;
    if (pool != null) {
      pool.clear();
    }
  }

  private LineCoder borrow() {
    LineCoder coder = pool == null ? own : pool.poll();
    return coder != null ? coder : new LineCoder(backing.storage(), layout);
  }

  @SuppressWarnings("ReferenceEquality")
  private void giveBack(LineCoder coder) {
    backing.requireCurrent();
    if (pool != null) {
      pool.add(coder);
    } else if (own != coder) {
      own = coder;
    }
  }
}
