package io.zfp4j.internal.kernel.rows;

import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.kernel.BlockFrame;
import io.zfp4j.internal.kernel.EmbeddedCoder3D;
import io.zfp4j.internal.kernel.Runs;
import io.zfp4j.internal.kernel.ShortRuns;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;

/** Reads blocks in {@link Lockstep}. */
final class LockstepDecoder extends Lockstep {
  private final LongBuffer imageWords;

  LockstepDecoder(BlockFrame frame, EmbeddedCoder3D coder, byte[] image, int lanes) {
    super(frame, coder, image, lanes);
    imageWords = ByteBuffer.wrap(image).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
  }

  /** As {@link BlockFrame#readAtFixedRate}. */
  int read(long[] in, int start, int lanes, int[] exponents) {
    begin(start);
    int toStream = start - first;
    imageWords.put(IDLE_WORDS, in, start >>> 6, (int) Bits.words(limit(lanes - 1)) - IDLE_WORDS);
    for (int lane = 0; lane < lanes; lane++) {
      frame.readHeader(peek(image, limit(lane - 1)));
      exponents[lane] = frame.exponent;
      beginLane(lane, frame.planes);
    }
    coder.depth = run(lanes);
    for (int lane = 0; lane < lanes; lane++) {
      finish(in, toStream, lane, frame.planes(exponents[lane], 0));
    }
    return limit(lanes - 1) + toStream;
  }

  private static long peek(byte[] image, int position) {
    return load(image, position >>> 3) >>> (position & 7);
  }

  @Override
  int codePlane(int plane, int lanes) {
    byte[] bytes = image;
    long[] row = coder.planes[plane];
    int size = frame.maxBits << POSITION;
    int last = limit(0) << POSITION | SIGNIFICANT;
    int count = 0;
    for (int lane = 0; lane < lanes; lane++, last += size) {
      int state = states[lane];
      // Ones never end a code, so one that goes beyond the load's reach is too long.
      long word = peek(bytes, state >>> POSITION) | -1L << REACH;
      long rest = word >> state;
      int entry = ShortRuns.decode(rest);
      int next = state + ((state & SIGNIFICANT) << POSITION) + ShortRuns.sizes(entry);
      if (next > last) {
        oddLanes[count++] = lane;
      } else {
        row[lane] = word ^ (rest ^ ShortRuns.bits(entry)) << state;
        states[lane] = next;
      }
    }
    return count;
  }

  @Override
  int codeWithCare(int plane, int lane, int state) {
    int position = state >>> POSITION;
    int significant = state & SIGNIFICANT;
    if (position + significant >= limit(lane)) {
      return 0;
    }
    long code = peek(image, position + significant) | -1L << REACH;
    // A made-up 1 in front puts every mark on a test bit. The first that reads 0 ends the plane.
    long marks = Runs.allMarks(code << 1 | 1);
    long stops = marks & ~code;
    marks = (marks & (stops ^ (stops - 1))) >>> 2;
    int length = Long.numberOfTrailingZeros(stops) + 1;
    int known = significant + length - 1 - Long.bitCount(marks);
    int end = position + significant + length;
    if (stops == 0 || known >= DENSE || end > limit(lane)) {
      return 0;
    }
    coder.planes[plane][lane] =
        (peek(image, position) & Bits.low(significant)) | Runs.squeeze64(marks) << significant;
    return end << POSITION | known;
  }

  private void finish(long[] in, int toStream, int lane, int planes) {
    int plane = parkedPlanes[lane];
    int position = parkedStates[lane] >>> POSITION;
    int significant = parkedStates[lane] & SIGNIFICANT;
    int left = limit(lane) - position;
    if (plane < planes && left <= significant) {
      coder.planes[plane][lane] = peek(image, position) & Bits.low(left);
      coder.depth = Math.max(coder.depth, plane + 1);
    } else if (plane < planes) {
      coder.resume(
          in, position + toStream, limit(lane) + toStream, lane, planes, plane, significant);
    }
  }
}
