package io.zfp4j.array.internal;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.HeldBlocks;
import io.zfp4j.array.internal.spi.Lease;
import io.zfp4j.array.internal.spi.Use;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.codec.BlockRuns;
import io.zfp4j.internal.geometry.Region;
import java.util.Arrays;
import java.util.Map;

/** Codes a view's blocks under a claim that keeps all other writers away, so it takes no lock. */
final class HeldView implements HeldBlocks {
  private final View view;
  private final ArrayState state;
  private final int[] storedAxes;
  private final Lease lease;
  private final BlockIo io;

  HeldView(View view, boolean changing) {
    this.view = view;
    state = view.state();
    storedAxes = view.storedAxes();
    lease = ArrayState.use(Map.of(view, changing ? Use.HOLD_CHANGES : Use.HOLD_COPY));
    try {
      io = state.openIo();
    } catch (RuntimeException e) {
      lease.close();
      throw e;
    }
  }

  @Override
  public Shape field() {
    return io.storage.shape();
  }

  @Override
  public Box shown() {
    return view.stored();
  }

  @Override
  public int storedAxis(int axis) {
    return storedAxes[axis];
  }

  @Override
  public void decode(long[] origin, Region into, boolean[] chosen, int from, int to) {
    BlockCodec codec = io.codec(null);
    for (int next = from; next < to; ) {
      next = select(codec.newRuns(), origin, into, chosen, next, to);
      if (codec.runs().lanes() > 0) {
        io.decode(codec, into.values());
        state.afterDecoding(codec.runs(), origin, into);
      }
    }
  }

  @Override
  public void encode(long[] origin, Region values, boolean[] chosen, int from, int to) {
    BlockCodec codec = io.codec(null);
    for (int next = from; next < to; ) {
      int end = select(codec.newRuns(), origin, values, chosen, next, to);
      if (codec.runs().lanes() > 0) {
        io.encode(codec, values.values());
        state.afterEncoding(codec.runs());
      }
      Arrays.fill(chosen, next, end, false);
      next = end;
    }
  }

  /** Fills one batch with chosen blocks, and returns the first block that is left. */
  private int select(
      BlockRuns runs, long[] origin, Region region, boolean[] chosen, int from, int to) {
    int next = from;
    while (next < to && !runs.isFull()) {
      int end = next;
      // No batch takes more than 1,024 blocks, so looking further would be wasted.
      while (end < to && end - next < 1024 && chosen[end]) {
        end++;
      }
      next += end == next ? 1 : runs.append(field(), origin, region.shape(), region, next, end);
    }
    return next;
  }

  @Override
  public void endRound() {
    io.storage.endRound();
  }

  @Override
  public long codecBytes() {
    return BlockCodec.bytes(io.storage.format(), io.storage.refinements(), Integer.MAX_VALUE, true);
  }

  @Override
  public void close() {
    lease.close();
  }
}
