package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ThreadsTest {
  private static final int THREADS = 4;

  /** Small integers are exact in these modes, and at this rate neighbouring blocks share words. */
  static Stream<Mode> modes() {
    return Stream.of(Mode.fixedRate(33.3), Mode.reversible());
  }

  @ParameterizedTest
  @MethodSource("modes")
  void partitionsLoseNoWrite(Mode mode, @TempDir Path directory) throws IOException {
    for (Shape shape : List.of(Shape.of(19), Shape.of(3, 18), Shape.of(17, 3, 2))) {
      stressParts(CompressedArray.builder(shape).mode(mode).cacheBytes(0).build());
      if (mode.kind() == Mode.Kind.FIXED_RATE) {
        try (MappedArray<CompressedArray> file =
            CompressedArray.builder(shape).mode(mode).createMapped(directory.resolve("a.zfp"))) {
          stressParts(file.array());
        }
      }
    }
  }

  private static void stressParts(CompressedArray array) {
    int rounds = 3000;
    try (ArrayPartition<? extends CompressedArray> parts = array.partition(THREADS)) {
      assertThat(parts.size()).isEqualTo(THREADS);
      Fixtures.inThreads(
          THREADS,
          number -> {
            CompressedArray part = parts.part(number);
            for (int round = 0; round < rounds; round++) {
              if (round % 2 == 0) {
                part.map(v -> v + 1);
              } else {
                LongStream.range(0, part.size()).forEach(i -> part.addFlat(i, 1));
              }
            }
          });
    }
    assertThat(array.toArray()).containsOnly(rounds);
  }

  @Test
  void aPartitionLocksItsParentSharesItsBudgetAndConfinesItsParts() {
    CompressedArray2D array = CompressedArray2D.builder(18, 4).rate(32).cacheBytes(100_000).build();
    CompressedArray2D view = array.view(Box.of(15, 4).at(2, 0));
    array.set(2, 0, 5);
    CompressedArray2D kept;
    try (ArrayPartition<CompressedArray2D> parts = view.partition(2)) {
      kept = parts.part(1);
      assertThat(List.of(parts.box(0), parts.box(1)))
          .containsExactly(Box.of(6, 4), Box.of(9, 4).at(6, 0));
      assertThat(parts.part(0).maxCacheBytes() + kept.maxCacheBytes()).isBetween(98_000L, 100_000L);
      assertThat(parts.part(0).get(0, 0)).isEqualTo(5);
      kept.set(0, 1, 7);
      assertThatThrownBy(() -> parts.part(0).set(6, 0, 1))
          .isInstanceOf(IndexOutOfBoundsException.class);
      assertThatIllegalStateException()
          .isThrownBy(() -> array.get(2, 0))
          .withMessageContaining("partitioned");
      assertThatIllegalStateException().isThrownBy(array::toArray);
      assertThatIllegalStateException().isThrownBy(() -> array.partition(2));
    }
    assertThat(array.get(8, 1)).isEqualTo(7);
    assertThatIllegalStateException()
        .isThrownBy(() -> kept.set(0, 1, 8))
        .withMessageContaining("closed");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3000, 1 << 20})
  void aThreadSafeArrayLosesNoWrite(int cacheBytes) {
    CompressedArray2D array =
        CompressedArray2D.builder(37, 41)
            .mode(Mode.reversible())
            .threadSafe(true)
            .cacheBytes(cacheBytes)
            .build();
    AtomicIntegerArray expected = new AtomicIntegerArray(37 * 41);
    Fixtures.inThreads(
        THREADS,
        number -> {
          Random random = new Random(number);
          for (int step = 1; step <= 10_000; step++) {
            int flat = random.nextInt(expected.length());
            array.addFlat(flat, 1);
            int atLeast = expected.incrementAndGet(flat);
            assertThat(array.getFlat(flat)).isGreaterThanOrEqualTo(atLeast);
            if (step % 1000 == 0) {
              array.map(v -> v + 1);
              array.flush();
            }
          }
        });
    assertThat(array.toArray())
        .isEqualTo(
            IntStream.range(0, expected.length())
                .mapToDouble(i -> expected.get(i) + 10 * THREADS)
                .toArray());
    assertThat(array.cacheBytes()).isLessThanOrEqualTo(array.maxCacheBytes());
  }

  @Test
  void readersServeThreadsUntilTheArrayIsWritten() {
    CompressedArray array =
        Fixtures.filled(CompressedArray3D.builder(30, 30, 30).rate(10).cacheBytes(5000));
    array.setFlat(5, 0.123);
    double[] expected = array.toArray();
    Fixtures.inThreads(
        THREADS, number -> assertThat(Fixtures.byGet(array.reader())).isEqualTo(expected));

    CompressedArray stale = array.reader();
    array.flush();
    assertThatThrownBy(() -> stale.getFlat(9000))
        .isInstanceOf(ConcurrentModificationException.class)
        .hasMessageContaining("reader()");
  }

  @Test
  void twoThreadsOnAnOrdinaryArrayFailFast() {
    CompressedArray array =
        Fixtures.filled(CompressedArray3D.builder(64, 64, 64).rate(16).cacheBytes(0));
    AtomicBoolean running = new AtomicBoolean(true);

    assertThatThrownBy(
            () ->
                Fixtures.inThreads(
                    2,
                    number -> {
                      try {
                        new Random(number)
                            .longs(20_000_000, 0, array.size())
                            .takeWhile(i -> running.get())
                            .forEach(array::getFlat);
                      } finally {
                        running.set(false);
                      }
                    }))
        .hasCauseInstanceOf(ConcurrentModificationException.class)
        .hasMessageContainingAll("reader()", "partition(n)", "threadSafe");
  }

  @Test
  void aStaleReaderCannotBeSavedAndNeverShowsLaterWrites() {
    CompressedArray3D array =
        CompressedArray3D.builder(32, 32, 32).rate(8).threadSafe(true).build();
    CompressedArray3D stale = array.reader();
    array.fill(1);
    assertThatThrownBy(() -> Fixtures.saved(stale))
        .isInstanceOf(ConcurrentModificationException.class);

    Box last = Box.of(4, 4, 4).at(28, 28, 28);
    for (int round = 1; round < 200; round++) {
      CompressedArray3D reader = array.reader();
      double before = round;
      assertThat(reader.max()).isEqualTo(before);
      Fixtures.inThreads(
          2,
          number -> {
            if (number == 0) {
              array.view(last).fill(before + 1);
              return;
            }
            // It reads until the write, whenever that comes, and must see nothing of it.
            assertThatThrownBy(
                    () -> {
                      for (int reads = 0; reads < 10_000_000; reads++) {
                        assertThat(reader.view(last).max()).isEqualTo(before);
                      }
                    })
                .isInstanceOf(ConcurrentModificationException.class);
          });
    }
  }

  @Test
  void whoeverOwnsACacheCanFreeItAndAReadOnlyViewChangesNothing(@TempDir Path directory)
      throws IOException {
    CompressedArray array = Fixtures.filled(CompressedArray2D.builder(300, 300).rate(4));
    array.save(directory.resolve("a.zfp"));
    array.setFlat(5, 0.123456789);
    CompressedArray mapped =
        CompressedArray.builder().openMappedReadOnly(directory.resolve("a.zfp")).array();
    for (CompressedArray owner : List.of(array.reader(), mapped)) {
      double[] shown = Fixtures.byGet(owner);
      owner.releaseCache();
      assertThat(owner.cacheBytes()).isLessThan(1000);
      owner.setCacheBytes(0);
      assertThat(Fixtures.byGet(owner)).isEqualTo(shown);
    }
    AtomicInteger tasks = new AtomicInteger();
    CompressedArray view = array.readOnly();
    view.setParallelism(Parallelism.of(task -> tasks.incrementAndGet(), 2));

    array.sum();
    assertThat(tasks).hasValue(0);
    view.sum();
    assertThat(tasks).hasValue(1);
    assertThatThrownBy(view::releaseCache).isInstanceOf(UnsupportedOperationException.class);
    assertThat(array.getFlat(5)).isEqualTo(0.123456789);
  }

  @Test
  void aStaleReaderSaysWhatHappenedToItsArray() {
    Map<String, Consumer<CompressedArray>> changes =
        Map.of(
            "written", array -> array.fill(1),
            "partitioned", array -> array.partition(2),
            "recoded", array -> array.setRate(9),
            "resized", array -> array.resize(Shape.of(9, 9)));

    changes.forEach(
        (word, change) -> {
          CompressedArray array = CompressedArray2D.builder(8, 8).rate(8).build();
          CompressedArray reader = array.reader();
          change.accept(array);
          assertThatThrownBy(() -> reader.getFlat(0)).hasMessageContaining("has been " + word);
        });
  }

  @Test
  void aThreadSafeArrayCountsEveryHitOfManyThreads() {
    CompressedArray array =
        Fixtures.filled(CompressedArray2D.builder(64, 64).rate(8).threadSafe(true));
    double[] expected = array.toArray();

    for (int round = 0; round < 3; round++) {
      Fixtures.inThreads(
          20, number -> assertThat(Arrays.mismatch(Fixtures.byGet(array), expected)).isEqualTo(-1));
    }

    assertThat(array.cacheStats().hits() + array.cacheStats().misses())
        .isEqualTo(60 * array.size());
  }

  @Test
  void partsOfASweepWriteEachBlockBackOnce() {
    CompressedArray3D array = CompressedArray3D.builder(16, 128, 128).rate(8).build();
    try (ArrayPartition<CompressedArray3D> parts = array.partition(8)) {
      for (int number = 0; number < 8; number++) {
        CompressedArray3D part = parts.part(number);
        LongStream.range(0, part.size()).forEach(flat -> part.setFlat(flat, 1));
        part.flush();
        assertThat(part.cacheStats().writeBacks()).isEqualTo(part.size() / 64);
      }
    }
  }

  @Test
  void racingReadersKeepAThreadSafeCacheWithinItsBudget() {
    CompressedArray array =
        Fixtures.filled(
            CompressedArray3D.builder(64, 64, 64).rate(4).threadSafe(true).cacheBytes(8000));
    double[] expected = array.toArray();

    Fixtures.inThreads(
        THREADS,
        number ->
            new Random(number)
                .ints(5000, 0, expected.length - 40)
                .flatMap(start -> IntStream.range(start, start + 40))
                .forEach(
                    flat -> {
                      assertThat(array.getFlat(flat)).isEqualTo(expected[flat]);
                      assertThat(array.cacheBytes()).isLessThanOrEqualTo(8000);
                    }));

    assertThat(array.cacheBytes()).isGreaterThan(4000);
  }
}
