package io.zfp4j.internal.kernel.rows;

import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.kernel.BlockFrame;
import io.zfp4j.internal.kernel.EmbeddedCoder3D;
import io.zfp4j.internal.kernel.Runs;
import io.zfp4j.internal.kernel.ShortRuns;
import java.util.Arrays;

/**
 * Writes blocks in {@link Lockstep}. Their first planes go to the image, the rest go straight to
 * the stream, and then the two are merged.
 */
final class LockstepEncoder extends Lockstep {
  private final RowTransposition transposition;

  /** All ones for a running lane. A parked one has 0, so that it sees only empty planes. */
  private final long[] masks;

  LockstepEncoder(
      BlockFrame frame,
      EmbeddedCoder3D coder,
      RowTransposition transposition,
      byte[] image,
      int lanes) {
    super(frame, coder, image, lanes);
    this.transposition = transposition;
    masks = new long[lanes];
  }

  /** As {@link BlockFrame#writeAtFixedRate}, but finishes the transposition as far as it needs. */
  int write(long[] out, int start, int lanes, int[] exponents, int[] ends) {
    begin(start);
    int toStream = start - first;
    int words = (limit(lanes - 1) >>> 6) + 1;
    Arrays.fill(image, 0, words * Long.BYTES, (byte) 0);
    Arrays.fill(out, (start >>> 6) + 1, (toStream >> 6) + words, 0);
    Arrays.fill(masks, -1);
    for (int lane = 0; lane < lanes; lane++) {
      int planes = frame.planes(exponents[lane], 0);
      or(image, limit(lane - 1), frame.header(exponents[lane], planes) >>> BlockFrame.LENGTH_BITS);
      beginLane(lane, planes);
      ends[lane] = limit(lane) + toStream;
    }
    run(lanes);
    for (int lane = 0; lane < lanes; lane++) {
      finish(out, toStream, lane, frame.planes(exponents[lane], 0), lanes);
    }
    for (int word = IDLE_WORDS; word < words; word++) {
      out[(toStream >> 6) + word] |= load(image, word * Long.BYTES);
    }
    return limit(lanes - 1) + toStream;
  }

  private static void or(byte[] image, int position, long bits) {
    store(image, position >>> 3, load(image, position >>> 3) | bits << (position & 7));
  }

  @Override
  int codePlane(int plane, int lanes) {
    transposition.finish(plane + 1, lanes);
    return writePlane(coder.planes[plane], lanes);
  }

  private int writePlane(long[] row, int lanes) {
    byte[] bytes = image;
    int size = frame.maxBits << POSITION;
    int last = limit(0) << POSITION | SIGNIFICANT;
    int count = 0;
    for (int lane = 0; lane < lanes; lane++, last += size) {
      int state = states[lane];
      long bits = row[lane] & masks[lane];
      long rest = bits >>> state;
      long entry = ShortRuns.encode(rest);
      int step = ((state & SIGNIFICANT) << POSITION) + ShortRuns.sizes(entry);
      if (rest >>> ShortRuns.WIDEST != 0
          || step >= (REACH + 1) << POSITION
          || state + step > last) {
        oddLanes[count++] = lane;
      } else {
        or(bytes, state >>> POSITION, ShortRuns.withCode(bits, state, entry));
        states[lane] = state + step;
      }
    }
    return count;
  }

  @Override
  int codeWithCare(int plane, int lane, int state) {
    int position = state >>> POSITION;
    int significant = state & SIGNIFICANT;
    long bits = coder.planes[plane][lane];
    long rest = bits >>> significant;
    int width = Long.SIZE - Long.numberOfLeadingZeros(rest);
    int length = 1 + width + Long.bitCount(rest);
    int end = position + significant + length;
    if (end > limit(lane) || significant + width >= DENSE || 2 * width >= REACH) {
      return 0;
    }
    or(image, position, bits & Bits.low(significant));
    or(image, position + significant, (Runs.doubled32((int) rest) << 1 | 1) & Bits.low(length - 1));
    return end << POSITION | (significant + width);
  }

  @Override
  void park(int lane, int plane) {
    super.park(lane, plane);
    masks[lane] = 0;
  }

  /** Lanes must be finished in order, because the coder writes a few words past a block's end. */
  private void finish(long[] out, int toStream, int lane, int mostPlanes, int lanes) {
    int plane = parkedPlanes[lane];
    int position = parkedStates[lane] >>> POSITION;
    int significant = parkedStates[lane] & SIGNIFICANT;
    int left = limit(lane) - position;
    if (plane < mostPlanes && left <= significant) {
      transposition.finish(plane + 1, lanes);
      or(image, position, coder.planes[plane][lane] & Bits.low(left));
      return;
    }
    int limit = limit(lane) + toStream;
    int end = position + toStream;
    for (int from = plane; from < mostPlanes && end < limit; ) {
      int to = Math.min(mostPlanes, transposition.finish(from + 1, lanes));
      end = coder.resumeEncoding(out, end, limit, lane, to, from, significant);
      for (; from < to && end < limit; from++) {
        int width = Long.SIZE - Long.numberOfLeadingZeros(coder.planes[from][lane]);
        significant = Math.max(significant, width);
      }
    }
    Bits.cut(out, limit);
    out[(limit >>> 6) + 1] = 0;
    out[(limit >>> 6) + 2] = 0;
    out[(limit >>> 6) + 3] = 0;
  }
}
