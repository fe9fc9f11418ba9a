package io.zfp4j.array.internal;

import io.zfp4j.ScalarType;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.cache.internal.Line;
import io.zfp4j.internal.block.BatchCoder;
import io.zfp4j.internal.block.BitBuffer;
import io.zfp4j.internal.block.BlockFormat;
import io.zfp4j.internal.partition.Partition;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Moves many cache lines at a time to and from storage, on the codec's batch path. The workspace is
 * large, so it belongs to a thread rather than to an array, and the collector may take it back.
 */
final class LineBatchCoder {
  static final int FEWEST_LANES = 32;

  private static final int KEPT_FORMATS = 4;
  private static final ThreadLocal<SoftReference<Map<BlockFormat, LineBatchCoder>>> KEPT =
      new ThreadLocal<>();

  private final boolean single;
  private final long[][] rows;
  private final BatchCoder coder;
  private final BitBuffer bits = new BitBuffer();
  private final long[] origin;

  // For each lane: its block's number, line, place in the line, fill, and end in the bits.
  private final long[] numbers;
  private final int[] lineIndices;
  private final int[] blockIndices;
  private final int[] fills;
  private final int[] ends;

  private LineBatchCoder(BlockFormat format) {
    int lanes = lanes(format);
    single = format.type() == ScalarType.FLOAT;
    rows = new long[format.size()][lanes];
    coder = new BatchCoder(format, rows);
    origin = new long[format.rank()];
    numbers = new long[lanes];
    lineIndices = new int[lanes];
    blockIndices = new int[lanes];
    fills = new int[lanes];
    ends = new int[lanes];
  }

  static int lanes(BlockFormat format) {
    return format.rank() <= 2 ? 256 : format.rank() == 3 ? 128 : 64;
  }

  static LineBatchCoder of(BlockFormat format) {
    SoftReference<Map<BlockFormat, LineBatchCoder>> reference = KEPT.get();
    Map<BlockFormat, LineBatchCoder> kept = reference == null ? null : reference.get();
    if (kept == null || (kept.size() == KEPT_FORMATS && !kept.containsKey(format))) {
      kept = new HashMap<>();
      KEPT.set(new SoftReference<>(kept));
    }
    return kept.computeIfAbsent(format, LineBatchCoder::new);
  }

  void read(Storage storage, LineLayout layout, List<Line> lines) {
    int lanes = select(layout, lines, false);
    bits.clear();
    for (int lane = 0, run; lane < lanes; lane += run) {
      run = consecutive(lane, lanes);
      storage.blocks().read(numbers[lane], run, bits);
    }
    coder.decode(lanes, bits);
    int[][] positions = layout.blockPositions();
    for (int lane = 0; lane < lanes; lane++) {
      copyOut(lane, positions[blockIndices[lane]], lines.get(lineIndices[lane]).values());
    }
  }

  /** Writes the changed blocks of lines, all of whose values in those blocks are known. */
  void write(Storage storage, LineLayout layout, List<Line> lines) {
    int lanes = select(layout, lines, true);
    int[][] positions = layout.blockPositions();
    for (int lane = 0; lane < lanes; lane++) {
      copyIn(lane, positions[blockIndices[lane]], lines.get(lineIndices[lane]).values());
      for (int i = 0; fills[lane] != Partition.FULL && i < rows.length; i++) {
        rows[i][lane] = rows[Partition.source(fills[lane], i)][lane];
      }
    }
    bits.clear();
    coder.encode(lanes, bits, ends);
    storage.changed();
    for (int lane = 0, run; lane < lanes; lane += run) {
      run = consecutive(lane, lanes);
      storage.blocks().write(numbers[lane], run, bits, ends, lane);
    }
  }

  private int select(LineLayout layout, List<Line> lines, boolean onlyWritten) {
    int[][] positions = layout.blockPositions();
    int lanes = 0;
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      layout.origin(line.key(), origin);
      long first = layout.blockNumber(origin, 0);
      boolean inside = layout.isInside(origin);
      for (int block = 0; block < positions.length; block++) {
        long number =
            inside
                ? first + layout.blockOffset(block)
                : layout.blockNumber(origin, positions[block][0]);
        if (number >= 0 && (!onlyWritten || (line.written() & layout.blockMask(block)) != 0)) {
          numbers[lanes] = number;
          lineIndices[lanes] = i;
          blockIndices[lanes] = block;
          fills[lanes++] = inside ? Partition.FULL : layout.fill(origin, positions[block][0]);
        }
      }
    }
    return lanes;
  }

  private int consecutive(int lane, int lanes) {
    int run = 1;
    while (lane + run < lanes && numbers[lane + run] == numbers[lane] + run) {
      run++;
    }
    return run;
  }

  private void copyOut(int lane, int[] positions, double[] values) {
    for (int i = 0; i < rows.length; i = (i | 3) + 1) {
      int at = positions[i];
      values[at] = Storage.toDouble(rows[i][lane], single);
      values[at + 1] = Storage.toDouble(rows[i + 1][lane], single);
      values[at + 2] = Storage.toDouble(rows[i + 2][lane], single);
      values[at + 3] = Storage.toDouble(rows[i + 3][lane], single);
    }
  }

  private void copyIn(int lane, int[] positions, double[] values) {
    for (int i = 0; i < rows.length; i = (i | 3) + 1) {
      int at = positions[i];
      rows[i][lane] = Storage.toBits(values[at], single);
      rows[i + 1][lane] = Storage.toBits(values[at + 1], single);
      rows[i + 2][lane] = Storage.toBits(values[at + 2], single);
      rows[i + 3][lane] = Storage.toBits(values[at + 3], single);
    }
  }
}
