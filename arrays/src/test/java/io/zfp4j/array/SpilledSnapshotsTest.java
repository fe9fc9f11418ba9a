package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Shape;
import io.zfp4j.testing.Subprocess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpilledSnapshotsTest {
  private static final Shape SHAPE = Shape.of(24, 64, 64);

  @TempDir Path folder;

  private static Snapshots tape(Path folder, long limit, int threads) {
    return Snapshots.builder(SHAPE)
        .mode(Mode.reversible())
        .memoryBytes(limit)
        .spillTo(folder)
        .parallelism(RandomViews.threads(threads))
        .build();
  }

  private static double[] noise(int number) {
    return new SplittableRandom(number).doubles(SHAPE.size()).toArray();
  }

  private static void requireWhole(Snapshots tape, int... numbers) {
    double[] values = new double[(int) SHAPE.size()];
    for (int number : numbers) {
      tape.read(number, values);
      assertThat(Arrays.equals(values, noise(number))).as("snapshot %d", number).isTrue();
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    }
  }

  @Test
  void theOldestAreSpilledAndCloseRemovesThem() throws IOException {
    try (Snapshots tape = tape(folder, 2_000_000, 1)) {
      IntStream.range(0, 5).forEach(number -> tape.add(noise(number)));

      List<Path> files = list(list(folder).get(0));
      assertThat(files)
          .map(file -> file.getFileName().toString())
          .containsOnly("lock", "0.snapshot", "1.snapshot", "2.snapshot");
      assertThat(tape.spilledBytes())
          .isEqualTo(files.stream().mapToLong(file -> file.toFile().length()).sum());
      tape.clear();
      assertThat(list(list(folder).get(0))).hasSize(1);
      assertThat(tape.spilledBytes()).isZero();
    }
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aDamagedFileIsNamedAndLosesNoOtherSnapshot(int threads) throws IOException {
    try (Snapshots tape = tape(folder, 0, threads)) {
      IntStream.range(0, 7).forEach(number -> tape.add(noise(number)));
      Path own = list(folder).get(0);
      byte[] bytes = Files.readAllBytes(own.resolve("1.snapshot"));
      Files.write(own.resolve("2.snapshot"), bytes);
      Files.write(own.resolve("3.snapshot"), Arrays.copyOf(bytes, 20));
      Files.delete(own.resolve("4.snapshot"));
      bytes[bytes.length - 100] ^= 1;
      Files.write(own.resolve("1.snapshot"), bytes);

      Map.of(1, "checksum", 2, "checksum", 3, "cut short", 4, "No such file")
          .forEach(
              (number, cause) ->
                  assertThatThrownBy(() -> requireWhole(tape, number))
                      .isInstanceOf(UncheckedIOException.class)
                      .hasMessageContainingAll("snapshot " + number, number + ".snapshot", cause));
      requireWhole(tape, 6, 5, 0);
      // A box reads only its own part of the file.
      double[] first = new double[64];
      tape.read(1, Box.of(1, 1, 64), first);
      assertThat(first).isEqualTo(Arrays.copyOf(noise(1), 64));
    }
  }

  @Test
  void aFullDiskIsAClearErrorAndLosesNothing() throws IOException {
    Path full = Path.of("/dev/full");
    assumeTrue(Files.isWritable(full));
    try (Snapshots tape = tape(folder, 2_000_000, 1)) {
      IntStream.range(0, 3).forEach(number -> tape.add(noise(number)));
      Files.createSymbolicLink(list(folder).get(0).resolve("1.snapshot"), full);

      assertThatThrownBy(() -> tape.add(noise(3)))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageContainingAll("snapshot 1 could not be written", "No space left");
      assertThat(tape.size()).isEqualTo(3);
      requireWhole(tape, 0, 1, 2);
      tape.add(noise(3)); // The failed write removed the link, so there is room again.
      requireWhole(tape, 3, 2, 1, 0);
    }
  }

  @Test
  void aSpillThatFailsOnAnotherThreadIsReportedByALaterAdd() throws IOException {
    try (Snapshots tape = tape(folder, 6_000_000, 2)) {
      Files.move(list(folder).get(0), folder.resolve("moved"));

      assertThatThrownBy(() -> IntStream.range(0, 12).forEach(number -> tape.add(noise(number))))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageContaining("snapshot 0 could not be written");
      assertThat(tape.size()).isGreaterThan(3);
      requireWhole(tape, IntStream.range(0, tape.size()).toArray());
    }
  }

  /** Spills a snapshot, and dies without closing its tape. */
  static final class Dies {
    public static void main(String[] arguments) {
      tape(Path.of(arguments[0]), 0, 1).add(noise(0));
      Runtime.getRuntime().halt(0);
    }
  }

  @Test
  void aLaterTapeRemovesWhatADeadProcessLeftAndNothingElse() throws IOException {
    Path usersFile = Files.writeString(folder.resolve("0.snapshot"), "mine");
    Path usersFolder = Files.createDirectory(folder.resolve("zfp4j-snapshots-1-2-3"));
    Files.writeString(usersFolder.resolve("0.snapshot"), "mine too");
    try (Snapshots living = tape(folder, 0, 1)) {
      living.add(noise(0));
      tape(folder, 0, 1).close();
      List<Path> kept = list(folder);

      Subprocess.run(Subprocess.java("64m", Dies.class, folder)).requireSuccess();
      assertThat(list(folder)).hasSize(kept.size() + 1);
      tape(folder, 0, 1).close();

      assertThat(list(folder)).hasSameElementsAs(kept).contains(usersFile);
      assertThat(list(usersFolder)).hasSize(1);
      requireWhole(living, 0);
    }
  }

  /** Writes snapshots of 8 MiB raw, reads them in reverse, and prints the worst error. */
  static final class LongTape {
    public static void main(String[] arguments) {
      int count = Integer.parseInt(arguments[1]);
      double[] row =
          IntStream.range(0, 1024 + count).mapToDouble(x -> Math.sin(0.01 * x)).toArray();
      double[][] values = new double[1024][1024];
      double worst = 0;
      try (Snapshots tape =
          Snapshots.builder(Shape.of(1024, 1024))
              .mode(Mode.fixedRate(8))
              .spillTo(Path.of(arguments[0]))
              .parallelism(RandomViews.threads(2))
              .build()) {
        for (int number = 0; number < count; number++) {
          for (double[] each : values) {
            System.arraycopy(row, number, each, 0, 1024);
          }
          tape.add(values);
        }
        for (int number = count - 1; number >= 0; number--) {
          tape.read(number, values);
          for (int x = 0; x < 1024; x++) {
            worst = Math.max(worst, Math.abs(values[x][x] - row[number + x]));
          }
        }
        System.out.println(worst);
      }
    }
  }

  @Test
  @Tag("large")
  void fourGibibytesAreWrittenAndReadInReverseInASmallHeap() {
    String worst =
        Subprocess.run(Subprocess.java("128m", LongTape.class, folder, 512)).requireSuccess().out();

    assertThat(Double.parseDouble(worst)).isStrictlyBetween(0.0, 1e-4);
    assertThat(folder).isEmptyDirectory();
  }
}
