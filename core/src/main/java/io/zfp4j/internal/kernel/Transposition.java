package io.zfp4j.internal.kernel;

import java.util.Arrays;

/**
 * Step 6, transposition: the block is a matrix of bits with a row for each coefficient, and its
 * columns are the planes. Each pass transposes 4 x 4 fields of 1, 4 or 16 bits.
 */
public final class Transposition {
  private static final long FIELDS_1 = 0x5555555555555555L;
  private static final long FIELDS_2 = 0x3333333333333333L;
  private static final long FIELDS_4 = 0x0F0F0F0F0F0F0F0FL;
  private static final long FIELDS_8 = 0x00FF00FF00FF00FFL;
  private static final long FIELDS_16 = 0x0000FFFF0000FFFFL;
  private static final long FIELDS_32 = 0x00000000FFFFFFFFL;
  private static final long[] FIELDS = {
    FIELDS_1, FIELDS_2, FIELDS_4, FIELDS_8, FIELDS_16, FIELDS_32
  };

  private Transposition() {}

  /** Returns the mask of every other field of this width: {@code 0x3333...} for 2. */
  public static long lowFields(int width) {
    return FIELDS[Integer.numberOfTrailingZeros(width)];
  }

  /** Produces at least the top {@code depth} planes, and leaves the coefficients scrambled. */
  static void forward(long[] block, int depth, long[][] words) {
    if (block.length == 4) {
      exchange(block, 0, 1, 1, FIELDS_1, FIELDS_2);
      exchange(block, 3, -1, 4, FIELDS_4, FIELDS_8);
      exchange(block, 0, 1, 16, FIELDS_16, FIELDS_32);
      for (int i = 0; i < 4; i++) {
        words[i][0] = block[3 - i];
      }
    } else if (block.length == 16) {
      twoLowPasses(block, 0);
      highPassOfSixteen(block);
      for (int i = 0; i < 16; i++) {
        words[i][0] = block[placeOfWord(i)];
      }
    } else {
      int parts = block.length / 64;
      for (int part = 0; part < parts; part++) {
        highPass(block, 64 * part);
        for (int plane = 0; plane < depth; plane += 16) {
          twoLowPasses(block, 64 * part + 48 - plane);
        }
        for (int plane = 0; plane < depth; plane++) {
          words[plane * parts + part][0] = block[64 * part + 63 - plane];
        }
      }
    }
  }

  /** Rebuilds coefficients from the top {@code depth} planes, and zeroes those planes. */
  static void inverse(long[][] words, int depth, long[] block) {
    if (block.length == 4) {
      for (int i = 0; i < 4; i++) {
        block[3 - i] = take(words[i]);
      }
      exchange(block, 0, 1, 16, FIELDS_16, FIELDS_32);
      exchange(block, 3, -1, 4, FIELDS_4, FIELDS_8);
      exchange(block, 0, 1, 1, FIELDS_1, FIELDS_2);
    } else if (block.length == 16) {
      for (int i = 0; i < 16; i++) {
        block[placeOfWord(i)] = take(words[i]);
      }
      highPassOfSixteen(block);
      twoLowPasses(block, 0);
    } else {
      Arrays.fill(block, 0);
      int parts = block.length / 64;
      for (int part = 0; part < parts; part++) {
        for (int plane = 0; plane < depth; plane++) {
          block[64 * part + 63 - plane] = take(words[plane * parts + part]);
        }
        for (int plane = 0; plane < depth; plane += 16) {
          twoLowPasses(block, 64 * part + 48 - plane);
        }
        highPass(block, 64 * part);
      }
    }
  }

  private static long take(long[] word) {
    long value = word[0];
    word[0] = 0;
    return value;
  }

  /** Where the passes leave a 2D block's plane word. */
  private static int placeOfWord(int word) {
    return (word >> 2) + 4 * (3 - (word & 3));
  }

  private static void twoLowPasses(long[] block, int at) {
    for (int i = 0; i < 16; i += 4) {
      exchange(block, at + i, 1, 1, FIELDS_1, FIELDS_2);
    }
    for (int i = 0; i < 4; i++) {
      exchange(block, at + i, 4, 4, FIELDS_4, FIELDS_8);
    }
  }

  private static void highPassOfSixteen(long[] block) {
    for (int i = 3; i < 16; i += 4) {
      exchange(block, i, -1, 16, FIELDS_16, FIELDS_32);
    }
  }

  private static void highPass(long[] block, int at) {
    for (int i = 0; i < 16; i++) {
      exchange(block, at + i, 16, 16, FIELDS_16, FIELDS_32);
    }
  }

  private static void exchange(
      long[] block, int at, int step, int near, long nearMask, long farMask) {
    int far = 2 * near;
    long ac = ((block[at] >>> far) ^ block[at + 2 * step]) & farMask;
    long bd = ((block[at + step] >>> far) ^ block[at + 3 * step]) & farMask;
    long w0 = block[at] ^ (ac << far);
    long w1 = block[at + step] ^ (bd << far);
    long w2 = block[at + 2 * step] ^ ac;
    long w3 = block[at + 3 * step] ^ bd;
    long ab = ((w0 >>> near) ^ w1) & nearMask;
    long cd = ((w2 >>> near) ^ w3) & nearMask;
    block[at] = w0 ^ (ab << near);
    block[at + step] = w1 ^ ab;
    block[at + 2 * step] = w2 ^ (cd << near);
    block[at + 3 * step] = w3 ^ cd;
  }
}
