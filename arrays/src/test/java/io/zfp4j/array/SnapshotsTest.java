package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openjdk.jol.info.GraphLayout;

class SnapshotsTest {
  private static final Shape CUBE = Shape.of(20, 24, 28);
  private static final Parallelism THREE = Parallelism.of(ForkJoinPool.commonPool(), 3);

  private static double[] wave(Shape shape, int number) {
    double[] values = new double[(int) shape.size()];
    Arrays.setAll(values, flat -> Math.sin(0.01 * flat + number) * (number + 1));
    return values;
  }

  private static double[] read(Snapshots tape, int number) {
    double[] values = new double[(int) tape.shape().size()];
    tape.read(number, values);
    return values;
  }

  @Property(tries = 40, seed = "1")
  void aSnapshotIsWhatAnArrayOfItsModeWouldHoldWhateverTheThreadsAndTheMemory(@ForAll long seed)
      throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    int rank = 1 + random.nextInt(4);
    Shape shape =
        Shape.of(random.longs(rank, 1, new int[] {200_000, 600, 76, 24}[rank - 1]).toArray());
    ScalarType type = random.nextBoolean() ? ScalarType.FLOAT : ScalarType.DOUBLE;
    Mode mode =
        List.of(
                Mode.fixedRate(5.3),
                Mode.fixedAccuracy(1e-3),
                Mode.fixedPrecision(11),
                Mode.reversible(),
                Mode.expert(20, 900, 20, -12))
            .get(random.nextInt(5));
    long limit = shape.size() * new int[] {0, 2, 20, 200}[random.nextInt(4)];
    Path folder = Files.createTempDirectory("tape");
    List<CompressedArray> wanted = new ArrayList<>();
    try (Snapshots tape =
        Snapshots.builder(shape)
            .scalarType(type)
            .mode(mode)
            .memoryBytes(limit)
            .spillTo(folder)
            .parallelism(RandomViews.threads(1 + random.nextInt(3)))
            .build()) {
      for (int number = 0; number < 4; number++) {
        double[] values = wave(shape, number);
        CompressedArray array = CompressedArray.builder(shape).scalarType(type).mode(mode).build();
        array.copyFrom(values);
        wanted.add(array);
        if (random.nextBoolean()) {
          tape.add(values);
          Arrays.fill(values, Double.NaN);
        } else {
          tape.add(array);
        }
        assertThat(tape.size()).isEqualTo(number + 1);
      }
      for (int number : new int[] {3, 2, 2, 1, 3, 0, 1, 2}) {
        assertThat(Arrays.equals(read(tape, number), wanted.get(number).toArray()))
            .as("%d of %s %s", number, shape, mode)
            .isTrue();
        assertThat(tape.memoryBytes()).isLessThanOrEqualTo(limit);
        long[] from = Arrays.stream(shape.extents()).map(random::nextLong).toArray();
        Box box =
            Box.of(
                    IntStream.range(0, rank)
                        .mapToLong(axis -> 1 + random.nextLong(shape.extent(axis) - from[axis]))
                        .toArray())
                .at(from);
        double[] part = new double[(int) box.shape().size()];
        tape.read(3 - number, box, part);
        assertThat(part).isEqualTo(wanted.get(3 - number).view(box).toArray());
      }
      tape.read(1, wanted.get(0));
      assertThat(Arrays.equals(wanted.get(0).toArray(), wanted.get(1).toArray())).isTrue();
    }
    Files.delete(folder); // It would fail if the tape had left a file.
  }

  @Test
  void nestedArraysOfEitherTypeGoInAndOut() {
    float[][][] cube = new float[3][5][7];
    cube[2][4][6] = 1.5f;
    double[][][] wide = new double[3][5][7];
    try (Snapshots tape = Snapshots.builder(Shape.of(3, 5, 7)).mode(Mode.reversible()).build()) {
      tape.add(cube);
      tape.read(0, wide);

      assertThat(wide[2][4]).containsExactly(0, 0, 0, 0, 0, 0, 1.5);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> tape.add(new double[3][7][5]))
          .withMessageContaining("is 3x5x7, but the array is 3x7x5");
      assertThatThrownBy(() -> tape.read(1, wide))
          .isInstanceOf(IndexOutOfBoundsException.class)
          .hasMessageContaining("no snapshot 1: the tape has 1");
      tape.clear();
      assertThat(tape.size() + tape.memoryBytes()).isZero();
      tape.close();
      assertThatIllegalStateException()
          .isThrownBy(() -> tape.add(cube))
          .withMessageContaining("closed");
    }
  }

  @Test
  void anArrayOfTheSameModeKeepsItsBlocksAndMissingValuesAndIsNotFlushed(@TempDir Path folder) {
    CompressedArray3D array =
        CompressedArray3D.builder(20, 24, 28).rate(2).missingValue(-999).build();
    array.copyFrom(new Random(1).doubles(CUBE.size()).toArray());
    array.set(1, 2, 3, -999);
    array.set(9, 9, 9, 0.123456789);
    try (Snapshots tape =
        Snapshots.builder(CUBE).mode(Mode.fixedRate(2)).memoryBytes(0).spillTo(folder).build()) {
      tape.add(array);

      assertThat(array.get(9, 9, 9)).isEqualTo(0.123456789);
      array.flush();
      assertThat(read(tape, 0)).isEqualTo(array.toArray()).contains(-999);
      CompressedArray3D wider =
          CompressedArray3D.builder(23, 24, 28).mode(Mode.reversible()).build();
      tape.read(0, wider.view(Box.of(CUBE).at(3, 0, 0)));
      assertThat(wider.view(Box.of(CUBE).at(3, 0, 0)).toArray()).isEqualTo(array.toArray());
    }
  }

  @ParameterizedTest
  @CsvSource({"1, true", "3, true", "1, false", "3, false"})
  void aFullTapeNamesTheSizesAndStaysWhole(int threads, boolean fixedRate) {
    Snapshots.Builder builder =
        Snapshots.builder(CUBE)
            .mode(fixedRate ? Mode.fixedRate(16) : Mode.reversible())
            .memoryBytes(400_000);
    List<Integer> sizes = new ArrayList<>();
    for (int count : new int[] {1, threads}) {
      try (Snapshots tape = builder.parallelism(RandomViews.threads(count)).build()) {
        assertThatIllegalStateException()
            .isThrownBy(
                () -> IntStream.range(0, 100).forEach(number -> tape.add(wave(CUBE, number))))
            .withMessageMatching(
                "the tape is full: with \\d+ new bytes its snapshots would take \\d+, but"
                    + " memoryBytes is 400000.*");

        assertThat(tape.memoryBytes()).isBetween(280_000L, 400_000L);
        assertThat(read(tape, tape.size() - 1))
            .containsExactly(wave(CUBE, tape.size() - 1), within(0.1));
        sizes.add(tape.size());
      }
    }
    assertThat(sizes).containsOnly(sizes.get(0));
  }

  @Test
  void aValueThatCannotBeStoredIsNamedAndAddsNothing() {
    Shape shape = Shape.of(40, 64, 64);
    double[] values = wave(shape, 0);
    try (Snapshots tape =
        Snapshots.builder(shape).mode(Mode.fixedRate(8)).parallelism(THREE).build()) {
      tape.add(values);
      values[39 * 64 * 64 + 5] = Double.NaN;

      assertThatIllegalArgumentException()
          .isThrownBy(() -> tape.add(values))
          .withMessageContaining("[39, 0, 5]");
      assertThat(tape.size()).isEqualTo(1);
      assertThat(read(tape, 0)).containsExactly(wave(shape, 0), within(0.1));
    }
  }

  @Test
  void addingLeavesTheCodingToThePoolAndReadingDecodesAhead() {
    Shape shape = Shape.of(40, 64, 64);
    Deque<Runnable> pool = new ArrayDeque<>();
    try (Snapshots tape =
        Snapshots.builder(shape)
            .mode(Mode.reversible())
            .parallelism(Parallelism.of(pool::add, 2))
            .build()) {
      for (int number = 0; number < 3; number++) {
        tape.add(wave(shape, number));
        assertThat(pool).hasSize(1);
        pool.remove().run();
      }
      assertThat(read(tape, 2)).isEqualTo(wave(shape, 2));
      while (!pool.isEmpty()) {
        pool.remove().run();
      }

      // Snapshot 1 is ready, so the only new work for the pool is to read snapshot 0 ahead.
      assertThat(read(tape, 1)).isEqualTo(wave(shape, 1));
      assertThat(pool).hasSize(1);
      assertThat(read(tape, 0)).isEqualTo(wave(shape, 0));
      assertThat(pool).hasSize(1);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, true", "1, false", "2, true", "2, false"})
  void theMemoryThatIsStatedIsTrue(int threads, boolean fixedRate) {
    Shape shape = Shape.of(40, 64, 64);
    try (Snapshots tape =
        Snapshots.builder(shape)
            .mode(fixedRate ? Mode.fixedRate(4) : Mode.fixedAccuracy(1e-4))
            .parallelism(Parallelism.of(Runnable::run, threads))
            .build()) {
      long empty = GraphLayout.parseInstance(tape).totalSize();
      IntStream.range(0, 8).forEach(number -> tape.add(wave(shape, number)));
      long stated = tape.memoryBytes();

      assertThat(GraphLayout.parseInstance(tape).totalSize() - empty)
          .isBetween(stated * 95 / 100, stated);
    }
  }

  @Test
  void aToleranceSpendsNextToNothingOnZeros() {
    Shape shape = Shape.of(64, 64, 64);
    try (Snapshots tape = Snapshots.builder(shape).mode(Mode.fixedAccuracy(1e-6)).build()) {
      tape.add(new double[64][64][64]);

      assertThat(tape.memoryBytes()).isLessThan(shape.size() / 16);
    }
  }
}
