package io.zfp4j.internal.codec;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.format.UncodableValueException;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.internal.kernel.BatchKernel;
import io.zfp4j.internal.kernel.BlockKernel;
import io.zfp4j.internal.kernel.rows.RowKernel;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Codes blocks of one format, between Java arrays and a source or a sink. Not thread-safe. */
public final class BlockCodec {
  /** The most values in a tile: few enough to stay in the processor's cache between two steps. */
  public static final int TILE_VALUES = 1 << 15;

  /** With fewer blocks than this, the row loops cost more than they save. */
  private static final int FEWEST_LANES = 16;

  private static final int KEPT_FORMATS = 12;
  private static final ThreadLocal<SoftReference<List<BlockCodec>>> KEPT = new ThreadLocal<>();

  private final BlockFormat format;
  private final Refinements refinements;
  private final Refiner refiner;
  private final BlockKernel kernel;
  private final BlockRuns runs;
  private final BitBuffer bits = new BitBuffer();
  private final long[] block;
  private final int[] ends;
  private final int[] fills;
  private final byte[] @Nullable [] records;
  private final Kernels batches;
  private final int readAtOnce;
  private Values staging;
  private double @Nullable [][] compared;
  private boolean lent;

  /** Creates a codec whose workspace suits calls of about this many blocks. */
  public BlockCodec(BlockFormat format, Refinements refinements, long blocks) {
    this.format = format;
    this.refinements = refinements;
    kernel = new BlockKernel(format);
    refiner = new Refiner(format, refinements, kernel);
    ends = new int[lanes(format, blocks)];
    fills = new int[refinements.rounds(format) ? ends.length : 0];
    runs = new BlockRuns(format.rank(), ends.length);
    block = new long[format.size()];
    batches = new Kernels(format, ends.length);
    readAtOnce = readAtOnce(format, blocks);
    records = new byte[refinements.needsPatches() ? ends.length : 0][];
    staging = Values.allocate(format.type(), 0);
  }

  private static int lanes(BlockFormat format, long blocks) {
    return (int) Math.min(blocks, Kernels.preferredLanes(format.rank()));
  }

  /**
   * Returns a codec that this thread keeps, until the collector needs the room. The caller must be
   * done with it before any code of a user's runs.
   */
  public static BlockCodec ofThisThread(BlockFormat format, Refinements refinements) {
    List<BlockCodec> kept = kept();
    for (int i = 0; i < kept.size(); i++) {
      BlockCodec codec = kept.get(i);
      if (!codec.lent && codec.codes(format, refinements)) {
        return codec;
      }
    }
    if (kept.size() == KEPT_FORMATS) {
      kept.remove(KEPT_FORMATS - 1);
    }
    kept.add(0, new BlockCodec(format, refinements, Long.MAX_VALUE));
    return kept.get(0);
  }

  /** Lends {@link #ofThisThread} to work in which a user's code may run, such as a channel's. */
  public static void borrow(
      BlockFormat format, Refinements refinements, Consumer<BlockCodec> work) {
    BlockCodec codec = ofThisThread(format, refinements);
    codec.lent = true;
    try {
      work.accept(codec);
    } finally {
      codec.lent = false;
    }
  }

  private static List<BlockCodec> kept() {
    SoftReference<List<BlockCodec>> reference = KEPT.get();
    List<BlockCodec> kept = reference == null ? null : reference.get();
    if (kept == null) {
      kept = new ArrayList<>();
      KEPT.set(new SoftReference<>(kept));
    }
    return kept;
  }

  @SuppressWarnings("ReferenceEquality")
  public boolean codes(BlockFormat other, Refinements with) {
    return (format == other || format.equals(other))
        && (refinements == with || refinements.equals(with));
  }

  private static int staged(BlockFormat format, long blocks, boolean writesCut) {
    return writesCut
        ? (int) Math.min(TILE_VALUES, blocks * format.size())
        : readAtOnce(format, blocks);
  }

  /** A box that cuts blocks is decoded in parts, so that their buffer is small beside the box. */
  private static int readAtOnce(BlockFormat format, long blocks) {
    long part = Math.min(blocks, Math.max(2 * FEWEST_LANES, blocks / 4));
    return (int) Math.min(part, TILE_VALUES / 2 / format.size()) * format.size();
  }

  /**
   * Returns a codec that has already allocated all that boxes within this many blocks need.
   *
   * @param writesCut whether boxes that are written may start or end inside a block
   */
  public static BlockCodec reserved(
      BlockFormat format, Refinements refinements, long blocks, boolean writesCut) {
    BlockCodec codec = new BlockCodec(format, refinements, blocks);
    codec.batches.reserve(refinements.rounds(format));
    codec.bits.reserve(codec.ends.length * format.worstCaseBits());
    codec.staging(staged(format, blocks, writesCut));
    return codec;
  }

  /** Returns no less than the bytes that a {@link #reserved} codec holds. */
  public static long bytes(
      BlockFormat format, Refinements refinements, long blocks, boolean writesCut) {
    int lanes = lanes(format, blocks);
    long rowSets = format.type().isFloatingPoint() ? 2 : 1;
    long laneBytes = rowSets * format.size() * Long.BYTES + format.worstCaseBits() / 4 + 96;
    return (24 << 10)
        + (refinements.rounds(format) ? Kernels.roundingBytes(format, lanes) : 0)
        + RowKernel.lockstepBytes(format, lanes)
        + 208L * format.size()
        + lanes * laneBytes
        + (Kernels.hasVectorKernel()
            ? ((format.rank() == 3 ? 48 : 12) << 10)
                + (lanes + 96L) * (format.size() * Long.BYTES + 16)
            : 0)
        + (long) staged(format, blocks, writesCut) * Double.BYTES;
  }

  /** Returns a buffer, of doubles if the type is floating point. Only a cut box changes it. */
  public Values staging(int length) {
    if (staging.length() < length) {
      staging =
          format.type().isFloatingPoint()
              ? Values.of(new double[length], format.type())
              : Values.allocate(format.type(), length);
    }
    return staging;
  }

  /** Starts a choice of blocks, for the calls that take no box. */
  public BlockRuns newRuns() {
    runs.clear();
    return runs;
  }

  /**
   * Encodes the blocks {@code from} to {@code to} of a block-aligned box of a field.
   *
   * @throws UncodableValueException before the sink gets the batch with that value
   */
  public void encode(
      Shape field, Box box, Region region, long from, long to, BlockSink sink, Patches patches) {
    for (long next = from; next < to; next += runs.lanes()) {
      runs.select(field, box, region, next, to);
      encode(region.values(), sink, patches);
    }
  }

  /** Chooses as many as fit of the blocks {@code from} to {@code to} of a block-aligned box. */
  public void select(Shape field, Box box, Region region, long from, long to) {
    runs.select(field, box, region, from, to);
  }

  /** Returns the blocks that were chosen last. */
  public BlockRuns runs() {
    return runs;
  }

  /** Takes the first values of two buffers. */
  public interface Comparison {
    void accept(double[] stored, double[] wanted, int count);
  }

  /** Decodes the chosen blocks, and shows their values beside those that an array has for them. */
  public void compare(Values wanted, BlockSource source, Patches patches, Comparison comparison) {
    if (compared == null) {
      compared = new double[2][ends.length * block.length];
    }
    BatchKernel batch = batches.choose(runs.lanes(), true);
    if (!batch.decode(runs.lanes(), source.fetch(runs, spareBits()))) {
      throw source.exhausted();
    }
    int count = 0;
    long[] original = new long[block.length];
    for (int run = 0; run < runs.runs(); run++) {
      for (int lane = runs.firstLane(run); lane < runs.firstLane(run + 1); lane++) {
        batch.take(lane, block);
        PatchRecord.apply(
            format, patches.get(runs.firstBlock(run) + lane - runs.firstLane(run)), block);
        runs.gather(run, lane, wanted, original);
        for (int i = 0; i < block.length; i++) {
          if (runs.fill(run) == Blocks.FULL || Blocks.source(runs.fill(run), i) == i) {
            compared[0][count] = format.toDouble(block[i]);
            compared[1][count++] = format.toDouble(original[i]);
          }
        }
      }
    }
    comparison.accept(compared[0], compared[1], count);
  }

  /** Encodes the blocks of {@link #newRuns}. */
  public void encode(Values from, BlockSink sink, Patches patches) {
    boolean limited = format.limitsIntegers(from.type());
    boolean singly = runs.lanes() < FEWEST_LANES || refinements.checksBlocks(format.type());
    refiner.expect(from.type());
    boolean rounds = refinements.rounds(format);
    BatchKernel batch =
        singly ? null : rounds ? batches.plain() : batches.choose(runs.lanes(), false);
    bits.clear();
    for (int run = 0; run < runs.runs(); run++) {
      if (batch != null && !refinements.missing() && runs.hasWholeLines(run)) {
        for (int i = 0; i < block.length; i += 4) {
          int start = runs.lineStart(run, i);
          batch.gather(
              from.row(start), from.inRow(start), i, runs.firstLane(run), runs.firstLane(run + 1));
        }
        continue;
      }
      for (int lane = runs.firstLane(run); lane < runs.firstLane(run + 1); lane++) {
        runs.gather(run, lane, from, block);
        byte[] record;
        if (batch == null) {
          record = refiner.encode(block, runs.fill(run), bits);
          ends[lane] = bits.end();
        } else {
          record = refiner.fillHoles(block);
          batch.put(lane, block);
        }
        if (refinements.needsPatches()) {
          records[lane] = record;
        }
      }
    }
    if (batch != null && rounds) {
      for (int run = 0; run < runs.runs(); run++) {
        Arrays.fill(fills, runs.firstLane(run), runs.firstLane(run + 1), runs.fill(run));
      }
      batches.plain().encodeRounded(runs.lanes(), limited, fills, bits, ends);
    } else if (batch != null) {
      batch.encode(runs.lanes(), limited, bits, ends);
    }
    sink.accept(runs, bits, ends);
    for (int run = 0; run < runs.runs() && refinements.needsPatches(); run++) {
      for (int i = 0; i < runs.length(run); i++) {
        patches.put(runs.firstBlock(run) + i, records[runs.firstLane(run) + i]);
      }
    }
  }

  /** Decodes any box of a field whose source can fetch any blocks. */
  public void decode(Shape field, Box box, Region into, BlockSource source, Patches patches) {
    if (Boxes.isWholeBlocks(box, field)) {
      decode(field, box, into, 0, Blocks.count(box.shape()), source, patches);
      return;
    }
    for (Box tile : Tiling.of(box, readAtOnce)) {
      Box whole = Boxes.enclosingBlocks(tile, field);
      Region decoded = Region.dense(staging((int) whole.shape().size()), whole.shape());
      decode(field, whole, decoded, source, patches);
      decoded.part(tile, whole).copyTo(into.part(tile, box));
    }
  }

  /** Decodes the blocks {@code from} to {@code to} of a block-aligned box of a field. */
  public void decode(
      Shape field,
      Box box,
      Region region,
      long from,
      long to,
      BlockSource source,
      Patches patches) {
    for (long next = from; next < to; next += runs.lanes()) {
      runs.select(field, box, region, next, to);
      decode(region.values(), source, patches);
    }
  }

  /** Decodes the blocks of {@link #newRuns}. */
  public void decode(Values into, BlockSource source, Patches patches) {
    bits.clear();
    BitBuffer in = source.fetch(runs, bits);
    BatchKernel batch = runs.lanes() < FEWEST_LANES ? null : batches.choose(runs.lanes(), true);
    if (batch != null && !batch.decode(runs.lanes(), in)) {
      throw source.exhausted();
    }
    for (int run = 0; run < runs.runs(); run++) {
      boolean inRows = batch != null && runs.hasWholeLines(run);
      for (int i = 0; batch != null && inRows && i < block.length; i += 4) {
        if (Blocks.source(runs.fill(run), i) == i) {
          int start = runs.lineStart(run, i);
          batch.scatter(
              into.row(start), into.inRow(start), i, runs.firstLane(run), runs.firstLane(run + 1));
        }
      }
      for (int i = 0; i < runs.length(run) && !(inRows && patches.isEmpty()); i++) {
        byte[] record = patches.get(runs.firstBlock(run) + i);
        if (inRows && record == null) {
          continue;
        }
        if (batch != null) {
          batch.take(runs.firstLane(run) + i, block);
        } else if (!kernel.decode(in, block)) {
          throw source.exhausted();
        }
        PatchRecord.apply(format, record, block);
        runs.scatter(run, runs.firstLane(run) + i, block, into);
      }
    }
  }

  /** Returns an empty buffer, which is the caller's until the next call that codes a box. */
  public BitBuffer spareBits() {
    bits.clear();
    return bits;
  }

  /** Returns the top-aligned bits of one value of the block at a buffer's position. */
  public long decodeValue(BitBuffer in, int position, byte @Nullable [] patch) {
    block[position] = kernel.decodeValue(in, position);
    PatchRecord.apply(format, patch, block);
    return block[position];
  }

  /** Moves past a block; returns false if the bits end before it does. */
  public boolean skip(BitBuffer in) {
    return kernel.skip(in);
  }
}
