package io.zfp4j.internal.kernel.rows;

/**
 * One element-wise loop over four rows of a batch, which the JIT turns into vector instructions.
 *
 * <p>The loops are shaped for JDK 17's C2, and one that just fails to vectorize is twice as slow as
 * a scalar one, so check any change with {@code bench/run vectorization}:
 *
 * <ul>
 *   <li>A loop over four rows needs at least four XORs, hence {@link #zero}, and may have about 26
 *       operations at most.
 *   <li>A loop must be compiled alone. All passes are called from one place, which sees too many
 *       classes to inline any.
 * </ul>
 */
abstract class RowPass${bits} {
  /** Always 0, which the JIT cannot know, so {@code x ^ zero} stays in the loop as an XOR. */
  final ${word} zero;

  private final ${word}[] first;
  private final ${word}[] second;
  private final ${word}[] third;
  private final ${word}[] fourth;

  RowPass${bits}(${word}[][] rows) {
    first = rows[0];
    second = rows[1];
    third = rows[2];
    fourth = rows[3];
    zero = rows.length - 4 * ${one};
  }

  /** Returns four rows that are a step apart. */
  static ${word}[][] quad(${word}[][] rows, int first, int step) {
    return new ${word}[][] {
      rows[first], rows[first + step], rows[first + 2 * step], rows[first + 3 * step]
    };
  }

  static void run(RowPass${bits}[] passes, int lanes) {
    run(passes, 0, passes.length, lanes);
  }

  static void run(RowPass${bits}[] passes, int from, int to, int lanes) {
    for (int i = from; i < to; i++) {
      RowPass${bits} pass = passes[i];
      pass.run(pass.first, pass.second, pass.third, pass.fourth, lanes);
    }
  }

  abstract void run(${word}[] a, ${word}[] b, ${word}[] c, ${word}[] d, int lanes);
}
