package io.zfp4j.array.internal;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.internal.geometry.Values;
import java.util.Spliterator;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An array's values in row-major order, decoded a layer of blocks at a time, and split between
 * layers.
 */
public final class ValueSpliterator implements Spliterator.OfDouble {
  /** Where a layer is larger, it is decoded once for each of its planes rather than held. */
  private static final long MOST_VALUES = 1 << 22;

  private final ArrayState state;
  private final Box box;
  private long next;
  private final long end;

  private double[] buffer = new double[0];
  private int taken;
  private int buffered;

  public ValueSpliterator(View array) {
    this(array.state(), array.stored(), 0, array.shape().size());
  }

  private ValueSpliterator(ArrayState state, Box box, long next, long end) {
    this.state = state;
    this.box = box;
    this.next = next;
    this.end = end;
  }

  @Override
  public boolean tryAdvance(DoubleConsumer action) {
    if (taken == buffered && !refill()) {
      return false;
    }
    action.accept(buffer[taken++]);
    return true;
  }

  @Override
  public void forEachRemaining(DoubleConsumer action) {
    while (taken < buffered || refill()) {
      int from = taken;
      taken = buffered;
      for (int i = from; i < buffered; i++) {
        action.accept(buffer[i]);
      }
    }
  }

  private boolean refill() {
    if (next == end) {
      return false;
    }
    Box piece = nextPiece();
    int count = (int) piece.shape().size();
    if (buffer.length < count) {
      buffer = new double[count];
    }
    state.read(piece, Region.dense(Values.of(buffer, state.storage().type()), piece.shape()), null);
    taken = 0;
    buffered = count;
    next += count;
    return true;
  }

  private Box nextPiece() {
    Shape shape = box.shape();
    int axis = Tiling.slowestAxis(shape);
    long plane = shape.size() / shape.extent(axis);
    while (4 * plane > MOST_VALUES) {
      plane /= shape.extent(++axis);
    }
    long[] from = shape.indexOf(next);
    long[] to = new long[from.length];
    for (int other = 0; other < from.length; other++) {
      from[other] += box.origin(other);
      to[other] = other < axis ? from[other] + 1 : Boxes.end(box, other);
    }
    long thickness = Math.max(4, (BlockCodec.TILE_VALUES / plane) & ~3L);
    to[axis] =
        Math.min(
            Math.min(to[axis], (from[axis] & ~3L) + thickness), from[axis] + (end - next) / plane);
    return Boxes.between(from, to);
  }

  @Override
  public Spliterator.@Nullable OfDouble trySplit() {
    int axis = Tiling.slowestAxis(box.shape());
    long plane = box.shape().size() / box.shape().extent(axis);
    long origin = box.origin(axis);
    long middle = (((origin + (next + end) / 2 / plane + 2) & ~3L) - origin) * plane;
    if (taken < buffered || middle <= next || middle >= end) {
      return null;
    }
    ValueSpliterator first = new ValueSpliterator(state, box, next, middle);
    next = middle;
    return first;
  }

  @Override
  public long estimateSize() {
    return end - next + buffered - taken;
  }

  @Override
  public int characteristics() {
    return ORDERED | SIZED | SUBSIZED | NONNULL;
  }
}
