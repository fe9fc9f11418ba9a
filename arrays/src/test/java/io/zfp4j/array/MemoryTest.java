package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Shape;
import io.zfp4j.Zfp;
import io.zfp4j.cache.internal.LineLayout;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.testing.Subprocess;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

/** Sizes, budgets and scale. */
class MemoryTest {
  /** The array's own objects and the one-block coder, which do not grow with it. */
  private static final long FIXED_BYTES = 16 << 10;

  private static long retained(Object object) {
    return GraphLayout.parseInstance(object).totalSize();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void reportedSizesAreTrue(boolean threadSafe) {
    for (Mode mode : List.of(Mode.fixedRate(8), Mode.fixedAccuracy(1e-5))) {
      CompressedArray array =
          Fixtures.filled(
              CompressedArray3D.builder(96, 96, 96)
                  .mode(mode)
                  .cacheBytes(1 << 20)
                  .threadSafe(threadSafe));
      Random random = new Random(1);
      for (int step = 0; step < 60_000; step++) {
        long flat = (long) (Math.pow(random.nextDouble(), 3) * (double) array.size());
        if (step % 100 == 0) {
          array.addFlat(flat, 1e-3);
        }
        array.getFlat(flat);
      }
      assertThat(array.cacheBytes()).isBetween(1_000_000L, 1L << 20);
      assertThat(retained(array))
          .isBetween(array.totalBytes() * 9 / 10, array.totalBytes() + FIXED_BYTES);

      array.releaseCache();
      assertThat(array.cacheBytes()).isZero();
      assertThat(retained(array) - array.payloadBytes() - array.indexBytes())
          .isBetween(0L, FIXED_BYTES / 2);
    }
  }

  @Test
  void variableRateStorageStaysCompact() {
    CompressedArray3D array =
        CompressedArray3D.builder(48, 48, 48).mode(Mode.fixedAccuracy(1e-6)).build();
    Random random = new Random(1);
    for (int rewrite = 0; rewrite < 10; rewrite++) {
      double noise = rewrite % 2 == 0 ? 1 : 1e-5;
      for (int flat = 0; flat < array.size(); flat++) {
        array.setFlat(flat, Math.sin(flat % 48 * 0.1) + noise * random.nextDouble());
      }
    }
    array.flush();

    assertThat(8.0 * (double) array.indexBytes() / (double) array.size()).isLessThanOrEqualTo(0.5);
    assertThat((double) (array.payloadBytes() + array.indexBytes()))
        .isLessThanOrEqualTo(
            1.3 * Zfp.compress(array.toArray(), array.shape(), array.mode()).length);
  }

  @ParameterizedTest
  @CsvSource({"0, 1, 2", "0, 2, 1", "1, 0, 2", "1, 2, 0", "2, 0, 1", "2, 1, 0"})
  void theDefaultCacheFitsAStencilInAnyLoopOrder(int outer, int middle, int inner) {
    int n = 64;
    CompressedArray3D u = CompressedArray3D.builder(n, n, n).rate(8).build();
    CompressedArray3D v = u.copy();
    int[] at = new int[3];
    for (int step = 0; step < 2; step++) {
      CompressedArray3D from = step == 0 ? u : v;
      CompressedArray3D to = step == 0 ? v : u;
      for (int flat = 0; flat < (n - 2) * (n - 2) * (n - 2); flat++) {
        at[outer] = 1 + flat / (n - 2) / (n - 2);
        at[middle] = 1 + flat / (n - 2) % (n - 2);
        at[inner] = 1 + flat % (n - 2);
        int i = at[0];
        int j = at[1];
        int k = at[2];
        to.set(
            i,
            j,
            k,
            from.get(i, j, k)
                + from.get(i - 1, j, k)
                + from.get(i + 1, j, k)
                + from.get(i, j - 1, k)
                + from.get(i, j + 1, k)
                + from.get(i, j, k - 1)
                + from.get(i, j, k + 1));
      }
    }
    v.flush();

    long blocks = (long) n * n * n / 64;
    assertThat(v.cacheStats().writeBacks()).isEqualTo(blocks);
    assertThat(v.cacheStats().misses())
        .as("one miss to write each block, and one to read it")
        .isLessThanOrEqualTo(2 * blocks * 102 / 100);
    assertThat(v.maxCacheBytes()).isLessThan(8L * n * n * n / 3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStencilDecodesEachBlockOnceAndThrashingShows(boolean threadSafe) {
    int n = 96;
    CompressedArray3D u = CompressedArray3D.builder(n, n, n).rate(4).threadSafe(threadSafe).build();
    Runnable loop =
        () -> {
          for (int flat = 0; flat < (n - 2) * (n - 2) * (n - 2); flat++) {
            int i = 1 + flat / (n - 2) / (n - 2);
            int j = 1 + flat / (n - 2) % (n - 2);
            int k = 1 + flat % (n - 2);
            for (int d = -1; d <= 1; d += 2) {
              assertThat(u.get(i + d, j, k) + u.get(i, j + d, k) + u.get(i, j, k + d) == 0)
                  .isTrue();
            }
          }
        };

    loop.run();
    assertThat(u.cacheStats().decodesPerBlock()).isEqualTo(1);
    u.setCacheBytes(100_000);
    loop.run();
    assertThat(u.cacheStats().decodesPerBlock()).isGreaterThan(4);
    assertThat(u.cacheStats().hitRatio()).isGreaterThan(0.95);
  }

  @Test
  void linesThatWereJustWrittenGiveOrdinaryHits() {
    for (Shape shape : List.of(Shape.of(16, 16, 16), Shape.of(5, 6, 7))) {
      CompressedArray array = CompressedArray.builder(shape).rate(8).build();
      LongStream.range(0, shape.size()).forEach(flat -> array.setFlat(flat, (double) flat));

      for (int round = 0; round < 2; round++) {
        assertThat(Fixtures.byGet(array))
            .isEqualTo(LongStream.range(0, shape.size()).asDoubleStream().toArray());
      }

      long key = array.shown().addressOfFlat(shape.size() - 1) >>> LineLayout.KEY_SHIFT;
      assertThat(array.state().cache().firstAt(key).readTag).isEqualTo(key);
    }
  }

  @Test
  @Tag("large")
  void aMappedArrayAndItsViewsAreSavedWithoutACopyOnTheHeap(@TempDir Path directory) {
    Subprocess.run(Subprocess.java("32m", SavedFromFile.class, directory)).requireSuccess();
  }

  static final class SavedFromFile {
    private SavedFromFile() {}

    public static void main(String[] arguments) throws IOException {
      Path file = Path.of(arguments[0], "mapped.zfp");
      Path saved = Path.of(arguments[0], "saved.zfp");
      try (MappedArray<CompressedArray3D> mapped =
          CompressedArray3D.builder(256, 256, 256).rate(24).createMapped(file)) {
        mapped.array().set(200, 1, 2, 3);
        mapped.array().view(Box.of(255, 256, 256).at(1, 0, 0)).save(saved);
        assertThat(CompressedArray3D.builder().openMappedReadOnly(saved).array().get(199, 1, 2))
            .isCloseTo(3, within(1e-3));
        mapped.array().set(100, 1, 2, 4);
        mapped.array().readOnly().save(saved);
      }
      assertThat(Files.mismatch(file, saved)).isEqualTo(-1);
      CompressedArray3D.builder().threadSafe(true).openMappedReadOnly(file).array().save(saved);
      assertThat(Files.mismatch(file, saved)).isEqualTo(-1);
    }
  }

  @Test
  void aHitAllocatesNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    CompressedArray3D array = CompressedArray3D.builder(16, 16, 16).rate(8).build();
    long[] allocated = new long[2];
    for (int round = 0; round < 2; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 100_000; i++) {
        array.set(
            i & 15, i >> 4 & 15, i >> 8 & 15, array.get(i >> 8 & 15, i & 15, i >> 4 & 15) + 1);
        array.add(1, 2, 3, array.getFlat(i & 4095) * 1e-9);
      }
      allocated[round] = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(allocated[1]).as("bytes for 400,000 hits").isLessThan(1000);
  }

  @Test
  @Tag("large")
  void aGibibyteOfDoublesIsFilledAndSweptIn256Megabytes() {
    assertThat(Subprocess.run(Subprocess.java("256m", Gibibyte.class)).requireSuccess().out())
        .contains("swept");
  }

  static final class Gibibyte {
    private Gibibyte() {}

    public static void main(String[] arguments) {
      int n = 512;
      CompressedArray3D u = CompressedArray3D.builder(n, n, n).rate(8).build();
      for (int flat = 0; flat < n * n * n; flat++) {
        u.set(flat >> 18, flat >> 9 & 511, flat & 511, (flat >> 18) + (flat & 511));
      }
      double worst = 0;
      for (int flat = 0; flat < n * n * n; flat++) {
        worst =
            Math.max(
                worst,
                Math.abs(
                    u.get(flat >> 18, flat >> 9 & 511, flat & 511) - (flat >> 18) - (flat & 511)));
      }
      assertThat(worst).isLessThan(1e-6);
      u.sweep(
          Halo.clamped(1),
          u,
          slab ->
              System.arraycopy(
                  slab.in(), slab.stride(0), slab.out(), 0, slab.in().length - slab.stride(0)));
      assertThat(u.get(300, 7, 20)).isCloseTo(321, within(1e-6));
      System.out.println("swept");
    }
  }

  @Test
  @Tag("large")
  void aSweepThatDoesNotFitSaysSoBeforeItWrites() {
    assertThat(Subprocess.run(Subprocess.java("96m", WidePlanes.class)).requireSuccess().out())
        .containsPattern("needs \\d+ MiB.*Stencil");
  }

  static final class WidePlanes {
    private WidePlanes() {}

    public static void main(String[] arguments) {
      // The first slab alone would fit; the layers that later ones reach do not.
      CompressedArray3D u = CompressedArray3D.builder(24, 750, 750).rate(1).build();
      Throwable refusal =
          catchThrowable(() -> u.sweep(Halo.constant(1, 0), u, slab -> Arrays.fill(slab.out(), 1)));
      assertThat(u.normInf()).isZero();
      System.out.println(refusal.getMessage());
    }
  }

  @Test
  @Tag("large")
  void moreThanTwoToThe31ValuesWorkOnTheHeap() {
    touchEndsAndMiddle(CompressedArray3D.builder(1300, 1300, 1300).rate(1).build());
    touchEndsAndMiddle(
        CompressedArray1D.builder((1L << 31) + 1000).mode(Mode.fixedPrecision(20)).build());
  }

  @Test
  @Tag("large")
  void aMappedFileOfMoreThanFourGibibytesWorksIn256Megabytes(@TempDir Path directory)
      throws IOException {
    Subprocess.run(Subprocess.java("256m", LargeFile.class, directory.resolve("large.zfp")))
        .requireSuccess();

    assertThat(Files.size(directory.resolve("large.zfp"))).isGreaterThan(4L << 30);
  }

  static final class LargeFile {
    private LargeFile() {}

    public static void main(String[] arguments) throws IOException {
      Path file = Path.of(arguments[0]);
      try (MappedArray<CompressedArray3D> created =
          CompressedArray3D.builder(1400, 1400, 1400).rate(13.1).createMapped(file)) {
        touchEndsAndMiddle(created.array());
      }
      try (MappedArray<CompressedArray3D> opened = CompressedArray3D.builder().openMapped(file)) {
        assertThat(opened.array().get(1399, 1399, 1399)).isEqualTo(3);
        // Overlapping views need a snapshot, but only of their own blocks.
        opened
            .array()
            .view(Box.of(4, 4, 8).at(0, 0, 4))
            .copyFrom(opened.array().view(Box.of(4, 4, 8)));
        assertThat(List.of(opened.array().get(0, 0, 4), opened.array().get(0, 0, 8)))
            .containsExactly(1.0, 0.0);
      }
    }
  }

  /** Fills three blocks with constants, which any rate holds exactly. */
  private static void touchEndsAndMiddle(CompressedArray array) {
    Shape shape = array.shape();
    assertThat(shape.size()).isGreaterThan(1L << 31);
    Box block = Box.of(Arrays.stream(shape.extents()).map(extent -> 4).toArray());
    long[] middle = Arrays.stream(shape.extents()).map(extent -> extent / 2 & ~3L).toArray();
    List<Box> blocks =
        List.of(
            block,
            block.at(middle),
            block.at(Arrays.stream(shape.extents()).map(extent -> extent - 4).toArray()));
    for (int b = 0; b < 3; b++) {
      for (int i = 0; i < block.shape().size(); i++) {
        array.setFlat(Boxes.flatIndex(shape, blocks.get(b), i), b + 1);
      }
    }
    array.flush();
    for (int b = 0; b < 3; b++) {
      assertThat(array.view(blocks.get(b)).toArray()).containsOnly(b + 1);
    }
    assertThat(List.of(array.getFlat(shape.size() - 1), array.getFlat(shape.size() - 5)))
        .containsExactly(3.0, 0.0);
  }
}
