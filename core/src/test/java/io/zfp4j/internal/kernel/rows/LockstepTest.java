package io.zfp4j.internal.kernel.rows;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.kernel.BlockKernel;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A new kernel takes its first batch in lockstep. It must agree with the one for single blocks. */
class LockstepTest {
  private static final int FORMATS = 300;
  private static final int LANES = 24;

  @BeforeAll
  static void endTheWaitOfANewJvm() {
    Lockstep.FIRST_BATCHES.set(0);
  }

  @ParameterizedTest
  @EnumSource(names = {"FLOAT", "DOUBLE"})
  void writesWhatSingleBlocksGive(ScalarType type) {
    SplittableRandom random = new SplittableRandom(1);
    for (int n = 0; n < FORMATS; n++) {
      BlockFormat format = randomFormat(random, type);
      RowKernel batch = new RowKernel(format, LANES);
      BlockKernel single = new BlockKernel(format);
      // Later batches find what earlier ones left, and some come during a pause.
      for (int round = 0; round < 3; round++) {
        int lanes = random.nextInt(1, LANES + 1);
        BitBuffer found = new BitBuffer();
        BitBuffer wanted = new BitBuffer();
        Arrays.fill(found.reserve(LANES * format.maxBits()), 1, found.words().length, -1);
        int start = random.nextInt(64);
        found.append(Bits.low(start), start);
        wanted.append(Bits.low(start), start);
        int[] wantedEnds = new int[lanes];
        for (int lane = 0; lane < lanes; lane++) {
          long[] block = randomBlock(random, format);
          batch.put(lane, block);
          single.encode(block, wanted);
          wantedEnds[lane] = wanted.end();
        }
        int[] ends = new int[lanes];
        batch.encode(lanes, false, found, ends);
        assertThat(ends).isEqualTo(wantedEnds);
        assertThat(usedWords(found)).as("%s", format).isEqualTo(usedWords(wanted));
        assertReadsAsSingleBlocks(format, batch, wanted, start, lanes);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FLOAT", "DOUBLE"})
  void readsWhatSingleBlocksGiveFromAnyBits(ScalarType type) {
    SplittableRandom random = new SplittableRandom(2);
    for (int n = 0; n < FORMATS; n++) {
      BlockFormat format = randomFormat(random, type);
      BitBuffer bits = new BitBuffer();
      int start = random.nextInt(200);
      int halvings = random.nextInt(1, 5);
      while (bits.end() < start + LANES * format.maxBits()) {
        bits.append(random.longs(halvings).reduce(-1, (a, b) -> a & b), Long.SIZE);
      }
      for (int lane = 0; lane < LANES; lane++) {
        int flag = start + lane * format.maxBits();
        bits.words()[flag >>> 6] |= 1L << flag; // Says that the block has values.
      }
      assertReadsAsSingleBlocks(format, new RowKernel(format, LANES), bits, start, LANES);
    }
  }

  private static void assertReadsAsSingleBlocks(
      BlockFormat format, RowKernel batch, BitBuffer bits, int start, int lanes) {
    bits.position(start);
    assertThat(batch.decode(lanes, bits)).isTrue();
    assertThat(bits.position()).isEqualTo(start + lanes * format.maxBits());
    bits.position(start);
    BlockKernel single = new BlockKernel(format);
    long[] found = new long[format.size()];
    long[] wanted = new long[format.size()];
    for (int lane = 0; lane < lanes; lane++) {
      batch.take(lane, found);
      single.decode(bits, wanted);
      assertThat(found).as("lane %d of %s", lane, format).isEqualTo(wanted);
    }
  }

  private static long[] usedWords(BitBuffer bits) {
    return Arrays.copyOf(bits.words(), bits.end() / Long.SIZE + 1);
  }

  private static BlockFormat randomFormat(SplittableRandom random, ScalarType type) {
    int bits = 12 + random.nextInt(8 << random.nextInt(11));
    BlockFormat format =
        BlockFormat.of(
            type,
            3,
            Mode.expert(
                bits,
                bits,
                random.nextInt(4) > 0 ? 64 : random.nextInt(1, 65),
                random.nextInt(4) > 0 ? -1074 : random.nextInt(-70, 0)));
    assertThat(Lockstep.suits(format)).isTrue();
    return format;
  }

  /** Returns zeros, or a wave of any size and smoothness with any amount of noise. */
  private static long[] randomBlock(SplittableRandom random, BlockFormat format) {
    double size = random.nextInt(12) == 0 ? 0 : Math.scalb(1.0, random.nextInt(-20, 20));
    double noise = Math.scalb(1.0, -random.nextInt(70));
    double most = Math.scalb(1.0, -random.nextInt(12));
    double[] turns = random.doubles(4, -most, most).toArray();
    long[] block = new long[format.size()];
    Arrays.setAll(
        block,
        i -> {
          double phase = turns[0] * (i & 3) + turns[1] * (i >> 2 & 3) + turns[2] * (i >> 4);
          return format.toBits(
              size * (Math.sin(phase + 9 * turns[3]) + noise * random.nextDouble()));
        });
    return block;
  }
}
