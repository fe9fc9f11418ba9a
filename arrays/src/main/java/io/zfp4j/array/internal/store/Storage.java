package io.zfp4j.array.internal.store;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.internal.codec.BlockRuns;
import io.zfp4j.internal.codec.BlockSink;
import io.zfp4j.internal.codec.BlockSource;
import io.zfp4j.internal.codec.Patches;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.FloatingValues;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.internal.kernel.StoredBound;
import java.lang.invoke.VarHandle;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import org.jspecify.annotations.Nullable;

/**
 * An array's compressed contents: its blocks, the values kept beside them, and how both are coded.
 */
public final class Storage implements BlockSource, BlockSink {
  private static final int BLOCKS_AT_ONCE = 256;
  private static final String WRITTEN = "written";
  private static final double FLOAT_OVERFLOW = 0x1.ffffffp127;

  private final Shape shape;
  private final Mode mode;
  private final BlockFormat format;
  private final Refinements refinements;
  private final BlockStore blocks;
  private final Patches patches;
  private @Nullable Path file;
  private @Nullable RunningLedger ledger;

  /** Changes before every write. Racing writers may lose a step, which readers do not mind. */
  private volatile long version;

  private String lastChange = WRITTEN;

  public Storage(
      ScalarType type,
      Shape shape,
      Mode mode,
      Refinements refinements,
      BlockStore blocks,
      Patches patches) {
    this.shape = shape;
    this.mode = effective(mode, type, shape.rank());
    this.refinements = refinements;
    this.blocks = blocks;
    this.patches = patches;
    format = BlockFormat.of(type, shape.rank(), mode);
  }

  public static Storage zeros(ScalarType type, Shape shape, Mode mode, Refinements refinements) {
    BlockStore blocks =
        BlockStore.zeros(BlockFormat.of(type, shape.rank(), mode), Blocks.count(shape));
    return new Storage(type, shape, mode, refinements, blocks, new Patches());
  }

  /** Returns a mode with its rate rounded to whole bits a block. */
  private static Mode effective(Mode mode, ScalarType type, int rank) {
    return mode.kind() == Mode.Kind.FIXED_RATE
        ? Mode.fixedRate(mode.effectiveRate(type, rank))
        : mode;
  }

  public Storage copy() {
    return new Storage(type(), shape, mode, refinements, blocks.copy(), patches.copy())
        .keeping(ledger == null ? null : new RunningLedger(ledger.current()));
  }

  /** Makes write-backs go into a ledger, if there is one, and returns this storage. */
  public Storage keeping(@Nullable RunningLedger other) {
    ledger = other;
    return this;
  }

  public @Nullable RunningLedger ledger() {
    return ledger;
  }

  public void endRound() {
    if (ledger != null) {
      ledger.endRound();
    }
  }

  public double storedErrorBound() {
    StoredBound bound = new StoredBound(format);
    BitBuffer bits = new BitBuffer();
    for (long block = 0, count = Blocks.count(shape);
        block < count && bound.needsBlocks();
        block++) {
      bits.clear();
      blocks.read(block, 1, bits);
      bound.add(bits);
    }
    return bound.largest(refinements.tolerance());
  }

  /** Returns storage of zeros, of this type and with these refinements. */
  public Storage zeros(Shape otherShape, Mode otherMode) {
    return zeros(type(), otherShape, otherMode, refinements);
  }

  /** Returns the file that the blocks are mapped from, if any. */
  public @Nullable Path file() {
    return file;
  }

  public void mappedFrom(Path path) {
    file = path;
  }

  public ScalarType type() {
    return format.type();
  }

  public Shape shape() {
    return shape;
  }

  public Mode mode() {
    return mode;
  }

  public BlockFormat format() {
    return format;
  }

  public Refinements refinements() {
    return refinements;
  }

  public BlockStore blocks() {
    return blocks;
  }

  public Patches patches() {
    return patches;
  }

  /** Returns the version. If it is the same after a read as before, no write came between. */
  public long version() {
    VarHandle.loadLoadFence();
    return version;
  }

  /** Returns a participle that says what the array was when the version last changed. */
  public String lastChange() {
    return lastChange;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate")
  public void changed(String how) {
    lastChange = how;
    version++;
    VarHandle.storeStoreFence();
  }

  /** Returns whether NaN and the infinities can be stored. */
  public boolean acceptsNonFinite() {
    return refinements.acceptsNonFinite(format);
  }

  /** Returns the magnitude from which a double is not finite in the stored type. */
  public double overflow() {
    return type() == ScalarType.FLOAT ? FLOAT_OVERFLOW : Double.POSITIVE_INFINITY;
  }

  /** Returns the magnitude from which values cannot be stored; NaN if all values can. */
  public double limit() {
    return acceptsNonFinite() ? Double.NaN : overflow();
  }

  public long bytes() {
    return blocks.payloadBytes() + blocks.indexBytes() + patches.bytes();
  }

  /** Returns the index of the first value in a range that cannot be stored, or -1. */
  public int firstRefused(Values values, int from, int to) {
    if (acceptsNonFinite()) {
      return -1;
    }
    double limit = overflow();
    int i = from;
    if (values.array() instanceof double[] doubles) {
      while (i < to && Math.abs(doubles[i]) < limit) {
        i++;
      }
    } else {
      float[] floats = (float[]) values.array();
      while (i < to && Float.isFinite(floats[i])) {
        i++;
      }
    }
    return i < to ? i : -1;
  }

  /** Returns the top-aligned bits that stand for a value. */
  public long toBits(double value) {
    return type() == ScalarType.FLOAT
        ? FloatingValues.bitsOf(FloatingValues.narrow(value))
        : Double.doubleToRawLongBits(value);
  }

  public double toDouble(long bits) {
    return type() == ScalarType.FLOAT
        ? FloatingValues.widen(FloatingValues.floatOf(bits))
        : Double.longBitsToDouble(bits);
  }

  @Override
  public BitBuffer fetch(BlockRuns runs, BitBuffer into) {
    for (int run = 0; run < runs.runs(); run++) {
      blocks.read(runs.firstBlock(run), runs.length(run), into);
    }
    return into;
  }

  @Override
  public RuntimeException exhausted() {
    return new ConcurrentModificationException(
        "the array's blocks changed while they were being read");
  }

  @Override
  public void accept(BlockRuns runs, BitBuffer bits, int[] ends) {
    changed(WRITTEN);
    for (int run = 0; run < runs.runs(); run++) {
      blocks.write(runs.firstBlock(run), runs.length(run), bits, ends, runs.firstLane(run));
    }
  }

  /** Copies the blocks of a box, and their patches, from storage of the same format. */
  public void copyBlocks(Storage from, Box source, Box target) {
    Shape counts = Blocks.counts(source.shape());
    long width = counts.extent(counts.rank() - 1);
    BitBuffer bits = new BitBuffer();
    int[] ends = new int[(int) Math.min(BLOCKS_AT_ONCE, width)];
    changed(WRITTEN);
    for (long done = 0; done < counts.size(); ) {
      int count = (int) Math.min(BLOCKS_AT_ONCE, width - done % width);
      long[] place = counts.indexOf(done);
      long there = from.number(source, place);
      long here = number(target, place);
      bits.clear();
      for (int i = 0, step = format.fixedSize() ? count : 1; i < count; i += step) {
        from.blocks.read(there + i, step, bits);
        ends[i] = format.fixedSize() ? format.maxBits() : bits.end();
      }
      blocks.write(here, count, bits, ends, 0);
      for (int i = 0; i < count && refinements.needsPatches(); i++) {
        patches.put(here + i, from.patches.get(there + i));
      }
      done += count;
    }
  }

  private long number(Box box, long[] place) {
    long[] index = Boxes.origin(box);
    Arrays.setAll(index, axis -> index[axis] + 4 * place[axis]);
    return Blocks.number(shape, index);
  }
}
