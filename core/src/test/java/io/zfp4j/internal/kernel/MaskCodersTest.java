package io.zfp4j.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.internal.format.Bits;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A JVM uses either masks or tables, so only this test runs both, on any JDK. */
class MaskCodersTest {
  private static final int BLOCKS = 20_000;

  private record Cut(int start, int limit, int count) {
    static Cut random(SplittableRandom random, int size) {
      int start = random.nextInt(64);
      int budget = random.nextInt(1 + (size << random.nextInt(8)));
      return new Cut(start, start + budget, random.nextBoolean() ? 64 : random.nextInt(1, 65));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 16, 64})
  void masksWriteWhatTablesWrite(int size) {
    SplittableRandom random = new SplittableRandom(size);
    for (int block = 0; block < BLOCKS; block++) {
      long[][] planes = randomPlanes(random, size);
      Cut cut = Cut.random(random, size);
      assertThat(write(byMasks(planes), cut))
          .as("block %d, %s", block, cut)
          .isEqualTo(write(byTables(planes), cut));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 16, 64})
  void masksReadWhatTablesReadFromAnyBits(int size) {
    SplittableRandom random = new SplittableRandom(size);
    for (int block = 0; block < BLOCKS; block++) {
      Cut cut = Cut.random(random, size);
      long[] code = new long[2 * size + 8];
      int ones = random.nextInt(4);
      Arrays.setAll(
          code, i -> ones == 0 ? ~sparse(random, 2) : sparse(random, ones + random.nextInt(2)));
      if (random.nextBoolean()) {
        long[] real = write(byTables(randomPlanes(random, size)), cut);
        System.arraycopy(real, 0, code, 0, code.length);
      }
      assertThat(read(byMasks(new long[size][1]), code, cut))
          .as("block %d, %s", block, cut)
          .isEqualTo(read(byTables(new long[size][1]), code, cut));
    }
  }

  @Test
  void masksMoveTheSelectedBits() {
    assertThat(Masks.extract(0b1101_0010, 0b1111_0011)).isEqualTo(0b1101_10);
    assertThat(Masks.deposit(0b1101_10, 0b1111_0011)).isEqualTo(0b1101_0010);
    assertThat(Masks.deposit(1, Long.MIN_VALUE)).isEqualTo(Long.MIN_VALUE);
  }

  @Test
  void processorsWithoutFastMaskInstructionsKeepTheTables() throws IOException {
    assertThat(suits(6, "sse2 bmi1 avx2 bmi2")).isTrue();
    assertThat(suits(25, "sse2 bmi1 avx2 bmi2")).isTrue();
    assertThat(suits(23, "sse2 bmi1 avx2 bmi2")).isFalse();
    assertThat(suits(6, "sse2 avx")).isFalse();
  }

  private static boolean suits(int family, String flags) throws IOException {
    String text = "processor\t: 0\ncpu family\t: " + family + "\nflags\t\t: " + flags + "\n";
    return Masks.suits(new BufferedReader(new StringReader(text)));
  }

  /** Returns the code, and its end in the last word. */
  private static long[] write(EmbeddedCoder coder, Cut cut) {
    long[] out = new long[2 * coder.planes.length + 8];
    int end = Math.min(cut.limit, coder.encode(out, cut.start, cut.limit, 0, cut.count));
    Bits.cut(out, end);
    Arrays.fill(out, end / 64 + 1, out.length, 0);
    out[out.length - 1] = end;
    return out;
  }

  /** Returns the planes, and then the code's end. */
  private static long[] read(EmbeddedCoder coder, long[] code, Cut cut) {
    int end = Math.min(cut.limit, coder.decode(code, cut.start, cut.limit, 0, cut.count));
    long[] result = new long[coder.planes.length + 1];
    Arrays.setAll(result, i -> i < coder.planes.length ? coder.planes[i][0] : end);
    return result;
  }

  private static long[][] randomPlanes(SplittableRandom random, int size) {
    long[] coefficients = new long[size];
    int top = random.nextInt(1 << random.nextInt(7));
    int spread = 1 << random.nextInt(7);
    for (int i = 0; i < size; i++) {
      int shift = top + random.nextInt(spread) + (random.nextBoolean() ? i * spread / size : 0);
      coefficients[i] = shift < 64 ? random.nextLong() >>> shift : 0;
    }
    long[][] planes = new long[size][1];
    Transposition.forward(coefficients, 64, planes);
    return planes;
  }

  private static long sparse(SplittableRandom random, int halvings) {
    return random.longs(halvings).reduce(-1, (a, b) -> a & b);
  }

  private static EmbeddedCoder byMasks(long[][] planes) {
    return switch (planes.length) {
      case 4 -> new MaskCoder1D(planes);
      case 16 -> new MaskCoder2D(planes);
      default -> new MaskCoder3D(planes);
    };
  }

  private static EmbeddedCoder byTables(long[][] planes) {
    return switch (planes.length) {
      case 4 -> new EmbeddedCoder1D(planes);
      case 16 -> new EmbeddedCoder2D(planes);
      default -> new EmbeddedCoder3D(planes);
    };
  }
}
