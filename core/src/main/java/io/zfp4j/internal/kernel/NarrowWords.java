package io.zfp4j.internal.kernel;

import io.zfp4j.internal.format.Bits;

/**
 * Encodes a whole word of 1D or 2D planes at once, with no branch. The code is the word itself,
 * less the zeros that no run reaches, and with a test bit of 1 put in before each run. A test bit
 * of 0 need not be put in: the first zero after the significant bits stands in for it.
 *
 * <pre>
 * planes        1000  0010  1101
 * significant   1000  1110  1111   after the plane
 * kept          1100  1111  1111
 * runs start    1000  0100  0000   the last coefficient is its own test bit
 * code          110   01010 1101
 * </pre>
 */
final class NarrowWords {
  private static final long ODD = ~Runs.EVEN;

  private NarrowWords() {}

  /**
   * Writes a word's code and returns its end. The masks have a bit for each bit of the word.
   *
   * @param before the coefficients that are significant before their plane
   * @param after those that are after it
   * @param firsts each plane's first coefficient
   * @param wanted the planes to write
   */
  static int write(
      long[] out,
      int start,
      int limit,
      long word,
      long before,
      long after,
      long firsts,
      long wanted) {
    long lasts = Long.rotateRight(firsts, 1);
    long inRuns = after & ~before;
    long runStarts = inRuns & ((word | before) << 1 | firsts);
    // A run that reaches the last coefficient implies its 1.
    long kept = (after << 1 | firsts) & ~(inRuns & lasts & ~runStarts) & wanted;
    runStarts &= ~lasts & wanted;
    int middle = writeHalf(out, start, word, kept, runStarts);
    return middle >= limit
        ? middle
        : writeHalf(out, middle, word >>> 32, kept >>> 32, runStarts >>> 32);
  }

  /** Puts a 1 before each of the low 32 bits, and then picks what belongs to the code. */
  private static int writeHalf(long[] out, int start, long word, long kept, long runStarts) {
    long picked = Masks.deposit(kept, ODD) | Masks.deposit(runStarts, Runs.EVEN);
    Bits.put(out, start, Masks.extract(Masks.deposit(word, ODD) | Runs.EVEN, picked));
    return start + Long.bitCount(picked);
  }
}
