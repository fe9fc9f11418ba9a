package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Shape;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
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
        .hasMessageContaining("threadSafe");
  }

  @Test
  void aStaleReaderCannotBeSavedAndNeverShowsLaterWrites() {
    CompressedArray3D array =
        CompressedArray3D.builder(32, 32, 32).rate(8).threadSafe(true).build();
    CompressedArray3D stale = array.reader();
    array.fill(1);
    assertThatThrownBy(() -> Fixtures.saved(stale))
        .isInstanceOf(ConcurrentModificationException.class);

    for (int round = 1; round < 200; round++) {
      CompressedArray3D reader = array.reader();
      double before = round;
      Fixtures.inThreads(
          2,
          number -> {
            if (number == 0) {
              array.view(Box.of(4, 4, 4).at(28, 28, 28)).fill(before + 1);
            } else {
              Throwable outcome = catchThrowable(() -> assertThat(reader.max()).isEqualTo(before));
              assertThat(outcome == null || outcome instanceof ConcurrentModificationException)
                  .as("%s", outcome)
                  .isTrue();
            }
          });
    }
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
        CompressedArray3D.builder(64, 64, 64).rate(4).threadSafe(true).cacheBytes(8000).build();
    Fixtures.inThreads(
        THREADS,
        number ->
            new Random(number)
                .longs(20_000, 0, array.size())
                .forEach(
                    flat -> {
                      array.getFlat(flat);
                      assertThat(flat % 100 == 0 ? array.cacheBytes() : 0)
                          .isLessThanOrEqualTo(8000);
                    }));
  }
}
