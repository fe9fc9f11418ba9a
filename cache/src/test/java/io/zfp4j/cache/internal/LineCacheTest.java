package io.zfp4j.cache.internal;

import static io.zfp4j.cache.internal.RoundingStore.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zfp4j.cache.CacheStats;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The cache's rules, over a store that rounds to integers and can be made to fail. */
class LineCacheTest {
  private static final int LINES = 400;
  private static final int LAYER = 20;
  private static final int LINE_BYTES = 704;

  private final RoundingStore store = new RoundingStore();

  @Property(tries = 150, seed = "1")
  void randomUseKeepsEveryRule(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 120) int lines,
      @ForAll boolean threadSafe) {
    assertThat(run(seed, lines, threadSafe, 3))
        .as("write-backs with and without reads")
        .isEqualTo(run(seed, lines, threadSafe, 0));
  }

  private static List<Long> run(long seed, int lines, boolean threadSafe, int readsPerWrite) {
    Random writes = new Random(seed);
    Random reads = new Random(~seed);
    RoundingStore store = new RoundingStore();

    LineCache cache = store.cache((long) lines * LINE_BYTES, threadSafe);
    double[][] expected = new double[store.lines.length][64];
    for (int step = 0; step < 1500; step++) {
      int key = skewed(writes);
      int position = writes.nextInt(64);
      double value = 1000 * writes.nextDouble();
      int before = store.writes.size();
      if (writes.nextInt(300) == 0) {
        cache.flush();
      }
      cache.set(key, position, value);
      store
          .writes
          .subList(before, store.writes.size())
          .forEach(
              k ->
                  Arrays.setAll(expected[k.intValue()], i -> Math.rint(expected[k.intValue()][i])));
      expected[key][position] = value;
      for (int i = 0; i < readsPerWrite; i++) {
        int other = i == 0 ? key : step % 200 < 100 ? key(step % LINES) : skewed(reads);
        int at = reads.nextInt(64);
        store.failing = reads.nextInt(50) == 0;
        try {
          assertThat(cache.get(other, at)).isEqualTo(expected[other][at]);
        } catch (UncheckedIOException e) {
          assertThat(store.failing).isTrue();
        }
        store.failing = false;
      }
      assertThat(cache.bytes()).isLessThanOrEqualTo((long) lines * LINE_BYTES);
    }
    return store.writes;
  }

  private static int skewed(Random random) {
    return key(((int) (Math.pow(random.nextDouble(), 3) * LINES)) * 37 % LINES);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFailedWriteBackLosesNothing(boolean threadSafe) {
    LineCache cache = store.cache(1, threadSafe);
    cache.set(3, 0, 7.25);
    store.failing = true;

    assertThatThrownBy(() -> cache.set(4, 0, 1)).hasMessageContaining("down");
    assertThatThrownBy(cache::flush).hasMessageContaining("down");
    assertThat(cache.get(3, 0)).isEqualTo(7.25);
    store.failing = false;
    cache.flush();
    assertThat(List.of(cache.get(3, 0), cache.get(4, 0))).containsExactly(7.0, 0.0);
  }

  @Test
  void countsHitsMissesAndWriteBacksAndDecodesNothingThatIsOverwritten() {
    LineCache cache = store.cache(WriteBackSchedule.DEFAULT_BYTES, false);
    IntStream.range(0, 64).forEach(i -> cache.set(9, i, i));
    cache.get(9, 5);
    assertThat(cache.firstAt(9).readTag).as("the tag that makes a read a hit").isEqualTo(9);
    cache.flush();
    assertThat(store.reads).isZero();
    cache.get(9, 1);
    cache.get(9, 2);
    cache.flush();

    CacheStats stats = cache.stats(4, 0, 0);
    assertThat(stats).isEqualTo(new CacheStats(65, 2, 1));
    assertThat(List.of(stats.decodesPerBlock(), stats.writeBacksPerBlock())).containsOnly(0.25);
  }

  @Test
  void aFewLinesThatWouldShareABucketAreAllQuickHits() {
    LineCache cache = store.cache((long) LINES * LINE_BYTES, false);
    List<Integer> keys = List.of(1, 65, 129, 193);
    keys.forEach(key -> cache.get(key, 0));
    assertThat(keys).allMatch(key -> cache.firstAt(key).readTag == key);
  }

  @Test
  void readingOneOverwrittenLineMakesTheNextAQuickHit() {
    LineCache cache = store.cache((long) LINES * LINE_BYTES, false);
    IntStream.range(0, 2 * 64 + 1).forEach(i -> cache.set(i / 64, i % 64, i));
    cache.get(0, 0);
    assertThat(cache.firstAt(1).readTag).isEqualTo(1);
    assertThat(cache.firstAt(2).readTag).as("a line that still needs the store").isNotEqualTo(2);
  }

  @Test
  void frequentLinesOutlastOnesThatAreSeenOnce() {
    LineCache cache = store.cache(60L * LINE_BYTES, false);
    Random random = new Random(1);
    int hotMisses = 0;
    for (int step = 0; step < 60_000; step++) {
      cache.get(key(200 + random.nextInt(200)), 0);
      int before = store.reads;
      cache.get(key(5 * random.nextInt(36)), 0);
      hotMisses += step >= 50_000 ? store.reads - before : 0;
    }
    // Dropping the oldest line would miss about four in ten.
    assertThat(hotMisses).isLessThan(1500);
  }

  @Test
  void aSweepTakesItsRoomBackFromFrequentLines() {
    LineCache cache = store.cache(3L * LAYER * LINE_BYTES, false);
    new Random(1).ints(20_000, 0, 70).forEach(i -> cache.get(key(5 * i), 0));
    store.reads = 0;
    for (int layer = 0; layer < LINES / LAYER; layer++) {
      for (int i = 0; i < 4 * LAYER; i++) {
        cache.get(key(layer * LAYER + i % LAYER), 0);
      }
    }
    assertThat(store.reads).isLessThan(LINES * 11 / 10);
  }
}
