package io.zfp4j.array.internal;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.zfp4j.Box;
import io.zfp4j.Parallelism;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.array.internal.spi.Lease;
import io.zfp4j.array.internal.spi.Use;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.cache.CacheStats;
import io.zfp4j.cache.internal.CacheLine;
import io.zfp4j.cache.internal.LineCache;
import io.zfp4j.cache.internal.LineLayout;
import io.zfp4j.internal.Worker;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.codec.BlockRuns;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Tiling;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongBinaryOperator;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Storage with one cache in front of it, which an array shares with its views. Every access that is
 * no hit comes through here, under the lock: box reads see the cache's pending writes, and box
 * writes leave nothing stale in it. Boxes are in the storage's coordinates.
 */
public final class ArrayState {
  /** What a state may do with its storage. */
  public enum Role {
    /** Anything. */
    OWNER,
    /** Read and write it, or a part of it, but not replace it. */
    BORROWER,
    /** Read it, for as long as nothing is written to it. */
    READER
  }

  // Misses are frequent enough that the JIT would pull the whole decoder into get, which would then
  // be too large to inline into the user's loop. So they are called through a handle that is not a
  // constant, which the JIT cannot see through. Doubles pass as their bits.
  private static MethodHandle opaqueCall = opaqueCall();

  private final LongBinaryOperator getter = this::getBits;
  private final LongBinaryOperator setter = this::setBits;

  private final ArrayLock lock;
  private final Role role;
  private final LineLayout layout;

  @GuardedBy("lock.turn")
  private final LineCache cache;

  private final long blocks;
  private final AtomicLong bulkDecodes = new AtomicLong();
  private final AtomicLong bulkWriteBacks = new AtomicLong();
  private volatile BlockIo io;
  private volatile Parallelism parallelism = Parallelism.serial();
  private volatile @Nullable String refusal;

  /** Creates a state whose cache is used only within a box. */
  public ArrayState(Storage storage, Box used, Role role, long cacheBytes, boolean threadSafe) {
    this.role = role;
    lock = new ArrayLock(threadSafe);
    layout = new LineLayout(storage.shape().extents(), Boxes.origin(used), Boxes.end(used));
    blocks = Blocks.touched(used);
    io = new BlockIo(storage, layout, role == Role.READER);
    cache = new LineCache(layout, lock.yielding(io), cacheBytes, threadSafe);
  }

  private static MethodHandle opaqueCall() {
    try {
      MethodType type = MethodType.methodType(long.class, long.class, long.class);
      return MethodHandles.publicLookup()
          .findVirtual(LongBinaryOperator.class, "applyAsLong", type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("LongBinaryOperator", e);
    }
  }

  private static long callOpaquely(LongBinaryOperator miss, long address, long bits) {
    try {
      return (long) opaqueCall.invokeExact(miss, address, bits);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError("a miss has no checked exception", e);
    }
  }

  public double getAfterMiss(long address) {
    return Double.longBitsToDouble(callOpaquely(getter, address, 0));
  }

  public void setAfterMiss(long address, double value) {
    callOpaquely(setter, address, Double.doubleToRawLongBits(value));
  }

  private long getBits(long address, long unused) {
    return Double.doubleToRawLongBits(get(address));
  }

  private long setBits(long address, long bits) {
    set(address, Double.longBitsToDouble(bits));
    return bits;
  }

  private double get(long address) {
    long key = LineLayout.key(address);
    int position = LineLayout.position(address);
    CacheLine line = cache().sharedHit(key);
    if (line != null) {
      return line.values[position];
    }
    begin(false);
    lock.beginSingleTurn();
    try {
      return cache.get(key, position);
    } finally {
      lock.turn.unlock();
      lock.end(false);
    }
  }

  private void set(long address, double value) {
    begin(true);
    lock.beginSingleTurn();
    try {
      cache.set(LineLayout.key(address), LineLayout.position(address), value);
    } finally {
      lock.turn.unlock();
      lock.end(true);
    }
  }

  /** Implements {@link BlockAccess#use}. */
  public static Lease use(Map<? extends BoxAccess, Use> uses) {
    Map<View, Use> views = new HashMap<>();
    uses.forEach(
        (values, use) -> {
          if (values instanceof View view) {
            views.put(view, use);
          }
        });
    List<Claim.Entry> entries = new ArrayList<>();
    views.forEach(
        (view, use) -> entries.add(view.state().entry(use, use.holds() ? view.blocks() : null)));
    Claim claim = Claim.take(entries);
    views.forEach((view, use) -> view.state().beginUse(use));
    return () -> {
      views.forEach((view, use) -> view.state().endUse(use));
      claim.close();
    };
  }

  private void beginUse(Use use) {
    if (use.writes()) {
      storage().endRound();
    }
    if (use == Use.HOLD_CHANGES) {
      // Clean lines would go stale anyway, and without them a write-back need not look for any.
      inTurn(lines -> lines.reset(lines.requestedBytes()));
      storage().changed("written");
    }
    if (use.holds()) {
      inTurn(LineCache::suspendHits);
    }
  }

  private void endUse(Use use) {
    if (use.holds()) {
      inTurn(LineCache::resumeHits);
    }
  }

  private Claim.Entry entry(Use use, @Nullable Box held) {
    return new Claim.Entry(lock, use, Worker.current(), held);
  }

  Lease claim(Use use) {
    return Claim.take(List.of(entry(use, null)));
  }

  private void begin(boolean writing) {
    lock.begin(writing);
    String reason = refusal;
    if (reason != null) {
      lock.end(writing);
      throw new IllegalStateException(reason);
    }
  }

  /** Runs a short action under the access lock. It must not call a user's code. */
  public void locked(boolean writing, Runnable action) {
    begin(writing);
    try {
      action.run();
    } finally {
      lock.end(writing);
    }
  }

  private void inTurn(Consumer<LineCache> action) {
    lock.turn.lock();
    try {
      action.accept(cache);
    } finally {
      lock.turn.unlock();
    }
  }

  /** Reads a box, with the caller's own codec if it has one. */
  void read(Box box, Region into, @Nullable BlockCodec own) {
    locked(
        false,
        () -> {
          io.read(box, into, io.codec(own));
          bulkDecodes.addAndGet(Blocks.touched(box));
          showPendingWrites(box, Boxes.origin(box), into);
        });
  }

  /** Puts the pending writes of a box into a region whose first value has an index. */
  private void showPendingWrites(Box box, long[] origin, Region into) {
    forEachPendingWrite(
        box,
        (index, value) -> {
          long at = into.offset();
          for (int axis = 0; axis < index.length; axis++) {
            at += (index[axis] - origin[axis]) * into.stride(axis);
          }
          into.values().set((int) at, storage().toBits(value));
        });
  }

  /** Returns the way to the storage, for a caller that holds blocks and so needs no lock. */
  BlockIo openIo() {
    if (refusal != null) {
      throw new IllegalStateException(refusal);
    }
    io.requireCurrent();
    return io;
  }

  /** Completes the decoding of held blocks. */
  void afterDecoding(BlockRuns runs, long[] origin, Region into) {
    bulkDecodes.addAndGet(runs.lanes());
    for (int run = 0, end = cacheIs(LineCache::hasPendingWrites) ? runs.runs() : 0;
        run < end;
        run++) {
      showPendingWrites(runs.box(storage().shape(), run), origin, into);
    }
  }

  /** Completes the encoding of held blocks. */
  void afterEncoding(BlockRuns runs) {
    bulkWriteBacks.addAndGet(runs.lanes());
    for (int run = 0, end = cacheIs(LineCache::isEmpty) ? 0 : runs.runs(); run < end; run++) {
      supersede(runs.box(storage().shape(), run));
    }
  }

  private boolean cacheIs(Predicate<LineCache> test) {
    lock.turn.lock();
    try {
      return test.test(cache);
    } finally {
      lock.turn.unlock();
    }
  }

  private void forEachPendingWrite(Box box, ObjDoubleConsumer<long[]> visitor) {
    inTurn(lines -> lines.forEachPendingWrite(Boxes.origin(box), Boxes.end(box), visitor));
  }

  boolean hasPendingWrites(Box box) {
    boolean[] found = {false};
    forEachPendingWrite(box, (index, value) -> found[0] = true);
    return found[0];
  }

  /** Writes values, all of which must be storable. */
  void write(Box box, Region from, @Nullable BlockCodec own) {
    locked(
        true,
        () -> {
          BlockCodec codec = io.codec(own);
          if (Boxes.isWholeBlocks(box, storage().shape())) {
            io.write(box, from, codec);
            bulkWriteBacks.addAndGet(Blocks.touched(box));
            supersede(box);
            return;
          }
          for (Box tile : Tiling.of(box, BlockCodec.TILE_VALUES)) {
            Box whole = Boxes.enclosingBlocks(tile, storage().shape());
            Region merged = Region.dense(codec.staging((int) whole.shape().size()), whole.shape());
            read(whole, merged, codec);
            from.part(tile, box).copyTo(merged.part(tile, whole));
            write(whole, merged, codec);
          }
        });
  }

  private void supersede(Box blocks) {
    inTurn(lines -> lines.supersede(Boxes.origin(blocks), Boxes.end(blocks)));
  }

  /** Replaces whole blocks by those of a state of the same format, with their pending writes. */
  void copyBlocks(ArrayState from, Box source, Box target) {
    ObjDoubleConsumer<long[]> replay =
        (index, value) -> {
          long[] moved = index.clone();
          Arrays.setAll(moved, axis -> index[axis] - source.origin(axis) + target.origin(axis));
          set(layout.address(moved), value);
        };
    Runnable copy =
        () -> {
          storage().copyBlocks(from.storage(), source, target);
          from.io.requireCurrent();
          supersede(target);
          from.forEachPendingWrite(source, replay);
        };
    from.locked(false, () -> locked(true, copy));
  }

  /** Returns an owner of other storage, with this state's settings. */
  ArrayState over(Storage other) {
    ArrayState state =
        new ArrayState(
            other, Box.of(other.shape()), Role.OWNER, cache().requestedBytes(), isThreadSafe());
    state.parallelism = parallelism;
    return state;
  }

  /** Returns an exact copy, which has the same writes pending and goes on as this one would. */
  public ArrayState copy() {
    return withPendingWrites(() -> over(storage().copy()));
  }

  /** Returns a reader of this storage and of the writes that are pending now. */
  public ArrayState reader(long cacheBytes) {
    return withPendingWrites(
        () -> new ArrayState(storage(), Box.of(storage().shape()), Role.READER, cacheBytes, false));
  }

  private ArrayState withPendingWrites(Supplier<ArrayState> creator) {
    begin(false);
    try {
      ArrayState state = creator.get();
      requireCurrent();
      inTurn(lines -> state.cache().copyDirtyLines(lines));
      state.inTurn(lines -> lines.reset(lines.requestedBytes()));
      return state;
    } finally {
      lock.end(false);
    }
  }

  /** Takes other storage of the same shape, which already holds the pending writes. */
  void replaceStorage(Storage other) {
    changeCache(
        lines -> {
          storage().changed("recoded");
          io = new BlockIo(other, layout, false);
          lines.replaceStore(lock.yielding(io));
        });
  }

  private void changeCache(Consumer<LineCache> change) {
    locked(true, () -> inTurn(change));
  }

  public void flush() {
    changeCache(LineCache::flush);
    storage().endRound();
  }

  /** Frees the cache and gives it a budget. A reader keeps the pending writes that it shows. */
  public void resetCache(long bytes) {
    changeCache(
        lines -> {
          if (role != Role.READER) {
            lines.flush();
          }
          lines.reset(bytes);
        });
  }

  /** Flushes and frees the cache, and makes every use fail until {@link #reopen}. */
  public void close(String change, String reason) {
    locked(
        true,
        () -> {
          resetCache(cache().requestedBytes());
          storage().changed(change);
          refusal = reason;
        });
  }

  public void reopen() {
    refusal = null;
  }

  void requireCurrent() {
    io.requireCurrent();
  }

  /** Adds what was coded in a draft of this state to the statistics. */
  void countAsOwn(ArrayState draft) {
    bulkDecodes.addAndGet(draft.bulkDecodes.get());
    bulkWriteBacks.addAndGet(draft.bulkWriteBacks.get());
  }

  public CacheStats cacheStats() {
    lock.turn.lock();
    try {
      return cache.stats(blocks, bulkDecodes.get(), bulkWriteBacks.get());
    } finally {
      lock.turn.unlock();
    }
  }

  public Role role() {
    return role;
  }

  public boolean isThreadSafe() {
    return lock.isThreadSafe();
  }

  public Storage storage() {
    return io.storage;
  }

  public LineLayout layout() {
    return layout;
  }

  /** Returns the cache, for its hits and its sizes. */
  @SuppressWarnings("GuardedBy") // Neither needs the turn.
  public LineCache cache() {
    return cache;
  }

  Parallelism parallelism() {
    return parallelism;
  }

  void parallelism(Parallelism threads) {
    parallelism = threads;
  }
}
