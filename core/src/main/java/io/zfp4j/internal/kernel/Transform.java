package io.zfp4j.internal.kernel;

/**
 * Step 3, the decorrelating transform. A <em>lift</em> turns four values in a line into their mean
 * and three numbers that are small if the line is smooth: 100, 116, 132, 148 give 124, -16, 0, 0.
 */
public final class Transform {
  private Transform() {}

  /**
   * Lifts every line of four along x, then y, z and w.
   *
   * @param mask the bits that hold a value; halving must not shift a bit out of them
   */
  public static void forward(long[] block, long mask) {
    int size = block.length;
    for (int i = 0; i < size; i += 4) {
      lift(block, i, 1, mask);
    }
    for (int base = 0; base + 16 <= size; base += 16) {
      for (int i = 0; i < 4; i++) {
        lift(block, base + i, 4, mask);
      }
    }
    for (int base = 0; base + 64 <= size; base += 64) {
      for (int i = 0; i < 16; i++) {
        lift(block, base + i, 16, mask);
      }
    }
    if (size == 256) {
      for (int i = 0; i < 64; i++) {
        lift(block, i, 64, mask);
      }
    }
  }

  /** Undoes {@link #forward}, up to round-off. */
  public static void inverse(long[] block, long mask) {
    int size = block.length;
    if (size == 256) {
      for (int i = 0; i < 64; i++) {
        unlift(block, i, 64, mask);
      }
    }
    for (int base = 0; base + 64 <= size; base += 64) {
      for (int i = 0; i < 16; i++) {
        unlift(block, base + i, 16, mask);
      }
    }
    for (int base = 0; base + 16 <= size; base += 16) {
      for (int i = 0; i < 4; i++) {
        unlift(block, base + i, 4, mask);
      }
    }
    for (int i = 0; i < size; i += 4) {
      unlift(block, i, 1, mask);
    }
  }

  /** Returns one value of {@link #inverse}, computing only the results that lead to it. */
  static long inverseAt(long[] block, int position, long mask) {
    for (int step = block.length >> 2; step > 0; step >>= 2) {
      long place = position >> Integer.numberOfTrailingZeros(step);
      // The four results of a lift differ only in signs.
      long third = ((place + 1) & 2) - 1;
      long fourth = 2 * (place & 1) - 1;
      long second = 1 - (place & 2);
      for (int i = 0; EmbeddedCoder.allPositive(step - i, 1, 1); i++) {
        long a2 = block[i + step] + half(block[i + 3 * step], mask);
        long a4 = block[i + 3 * step] - half(a2, mask);
        block[i] += second * a2 + third * block[i + 2 * step] + fourth * a4;
      }
    }
    return block[0];
  }

  /** The reversible coder's transform: differences of rising order along each axis. */
  static void forwardDifferences(long[] block) {
    for (int step = 1; step < block.length; step *= 4) {
      for (int base = 0; base < block.length; base += 4 * step) {
        for (int i = base; i < base + step; i++) {
          long first = block[i + step] - block[i];
          long middle = block[i + 2 * step] - block[i + step];
          long last = block[i + 3 * step] - block[i + 2 * step];
          block[i + step] = first;
          block[i + 2 * step] = middle - first;
          block[i + 3 * step] = last - 2 * middle + first;
        }
      }
    }
  }

  static void inverseDifferences(long[] block) {
    for (int step = block.length / 4; step >= 1; step /= 4) {
      for (int base = 0; base < block.length; base += 4 * step) {
        for (int i = base; i < base + step; i++) {
          long first = block[i + step];
          long middle = first + block[i + 2 * step];
          long last = middle + block[i + 2 * step] + block[i + 3 * step];
          block[i + step] = block[i] + first;
          block[i + 2 * step] = block[i + step] + middle;
          block[i + 3 * step] = block[i + 2 * step] + last;
        }
      }
    }
  }

  /** Returns half of n, rounded down. */
  private static long half(long n, long mask) {
    return (n >> 1) & mask;
  }

  private static void lift(long[] block, int at, int step, long mask) {
    long a1 = half(block[at] + block[at + 3 * step], mask);
    long a4 = block[at + 3 * step] - a1;
    long a3 = half(block[at + step] + block[at + 2 * step], mask);
    long a2 = block[at + step] - a3;
    a1 = half(a1 + a3, mask);
    a4 = half(a4 + a2, mask);
    a2 -= a4;
    a4 += half(a2, mask);
    block[at] = a1;
    block[at + step] = a2 - half(a4, mask);
    block[at + 2 * step] = a3 - a1;
    block[at + 3 * step] = a4;
  }

  private static void unlift(long[] block, int at, int step, long mask) {
    long a2 = block[at + step] + half(block[at + 3 * step], mask);
    long a4 = block[at + 3 * step] - half(a2, mask);
    long outerMean = block[at] - block[at + 2 * step];
    long innerMean = block[at] + block[at + 2 * step];
    block[at] = outerMean - (a4 - a2);
    block[at + step] = innerMean + (a4 + a2);
    block[at + 2 * step] = innerMean - (a4 + a2);
    block[at + 3 * step] = outerMean + (a4 - a2);
  }
}
