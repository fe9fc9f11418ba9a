package io.zfp4j.internal.kernel.rows;

import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.kernel.BlockFrame;
import io.zfp4j.internal.kernel.EmbeddedCoder3D;
import io.zfp4j.internal.kernel.ShortRuns;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Steps 7 and 8 for a batch of 3D blocks at a fixed rate: plane 0 of all blocks, then plane 1 of
 * all, and so on. Within a block, each plane must wait for the one before. Across blocks nothing
 * waits, so the processor works on several at once.
 *
 * <p>The loop over the blocks takes only planes with {@link ShortRuns}, and lists the lanes whose
 * plane is <em>odd</em>. Such a lane codes that plane with care and goes on, or it is
 * <em>parked</em>: near the end of its budget, or once nearly all its coefficients are significant.
 * When most lanes are parked, the coder for single blocks finishes each one from where it stands.
 *
 * <p>The loops work on an <em>image</em> of the stream in bytes, where one load or store reaches 57
 * bits from any position. A lane's <em>state</em> is its position there, times 256, plus its number
 * of significant coefficients. Java shifts by the low six bits of a number, so a shift by the state
 * is one by that count.
 */
abstract class Lockstep {
  static final int POSITION = ShortRuns.WIDTH_BITS;
  static final int SIGNIFICANT = (1 << POSITION) - 1;

  /** The bits that eight bytes hold from a position in the first of them on. */
  static final int REACH = 57;

  /** With this many significant coefficients, hardly any plane is within that reach. */
  static final int DENSE = 55;

  /** The image starts with this many words of zeros. Parked lanes idle there, from state 0 on. */
  static final int IDLE_WORDS = 3;

  /** If lanes are parked sooner on average, the coder for single blocks is quicker. */
  private static final int FEWEST_PLANES = 14;

  /** That coder then gets this many batches, before lockstep is tried again. */
  private static final int PAUSE = 15;

  /**
   * The batches that this JVM has yet to code without lockstep. Compiling its loops takes some 50
   * ms, which a job of a few million values would not win back.
   */
  static final AtomicInteger FIRST_BATCHES = new AtomicInteger(1024);

  private static final int RUNNING = -1;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  final BlockFrame frame;
  final EmbeddedCoder3D coder;
  final byte[] image;
  final int[] states;
  final int[] oddLanes;

  /** The plane and the state from which each parked lane is to be finished. */
  final int[] parkedPlanes;

  final int[] parkedStates;

  /** Where the first block starts in the image: as far into a word as in the stream. */
  int first;

  private int running;

  /** The planes that this batch's lanes had coded when they were parked, all together. */
  private int coded;

  private int pause;

  Lockstep(BlockFrame frame, EmbeddedCoder3D coder, byte[] image, int lanes) {
    this.frame = frame;
    this.coder = coder;
    this.image = image;
    states = new int[lanes];
    oddLanes = new int[lanes];
    parkedPlanes = new int[lanes];
    parkedStates = new int[lanes];
  }

  static boolean suits(BlockFormat format) {
    return format.rank() == 3
        && new BlockFrame(format).fixedRate
        && format.maxBits() < ShortRuns.TOO_LONG;
  }

  static int imageBytes(BlockFormat format, int lanes) {
    return (IDLE_WORDS + (int) Bits.words((long) lanes * format.maxBits()) + 3) * Long.BYTES;
  }

  static long load(byte[] image, int index) {
    return (long) WORDS.get(image, index);
  }

  static void store(byte[] image, int index, long word) {
    WORDS.set(image, index, word);
  }

  /** Codes one plane in all lanes but the odd ones. Lists those, and returns their number. */
  abstract int codePlane(int plane, int lanes);

  /** Codes an odd lane's plane and returns its next state, or returns 0 to have it parked. */
  abstract int codeWithCare(int plane, int lane, int state);

  /** Returns whether to take the next batch. The bits are the same either way. */
  final boolean takesNext() {
    if (FIRST_BATCHES.get() > 0) {
      FIRST_BATCHES.decrementAndGet();
      return false;
    }
    boolean takes = pause == 0;
    pause = Math.max(0, pause - 1);
    return takes;
  }

  /** Starts a batch whose first block is at this position of the stream. */
  final void begin(int start) {
    first = IDLE_WORDS * Long.SIZE + (start & 63);
    running = 0;
    coded = 0;
  }

  /** Starts a lane after its header. One that keeps fewer planes than usual is parked at once. */
  final void beginLane(int lane, int planes) {
    states[lane] = (limit(lane - 1) + 1 + frame.exponentBits) << POSITION;
    parkedPlanes[lane] = RUNNING;
    running++;
    if (planes < frame.mostPlanes) {
      park(lane, 0);
    }
  }

  /** Returns where a lane's block ends in the image. */
  final int limit(int lane) {
    return first + (lane + 1) * frame.maxBits;
  }

  /** Codes planes until all lanes are parked, and returns how many. */
  final int run(int lanes) {
    int started = running;
    int plane = 0;
    for (; 4 * running > lanes && plane < frame.mostPlanes; plane++) {
      int count = codePlane(plane, lanes);
      for (int i = 0; i < count; i++) {
        int lane = oddLanes[i];
        int next = codeWithCare(plane, lane, states[lane]);
        if (next == 0) {
          park(lane, plane);
        } else {
          states[lane] = next;
        }
      }
    }
    for (int lane = 0; lane < lanes; lane++) {
      if (parkedPlanes[lane] == RUNNING) {
        park(lane, plane);
      }
    }
    pause = coded < FEWEST_PLANES * started ? PAUSE : 0;
    return plane;
  }

  void park(int lane, int plane) {
    parkedPlanes[lane] = plane;
    parkedStates[lane] = states[lane];
    states[lane] = 0;
    running--;
    coded += plane;
  }
}
