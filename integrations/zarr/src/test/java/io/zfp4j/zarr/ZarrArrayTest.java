package io.zfp4j.zarr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.SourceType;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.Snapshots;
import io.zfp4j.internal.Workers;
import io.zfp4j.internal.geometry.Values;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Boxes, blocks, snapshots and attributes, against plain arrays. */
class ZarrArrayTest {
  private static final Mode RATE = Mode.fixedRate(6);

  @TempDir Path directory;

  private Path store() {
    return directory.resolve("a.zarr");
  }

  @Test
  void randomWritesAndReadsMatchAPlainArray() throws IOException {
    for (int seed = 0; seed < 90; seed++) {
      Random random = new Random(1000L * seed);
      int rank = 1 + seed % 4;
      int longest = new int[] {60, 20, 11, 6}[rank - 1];
      Shape shape = Shape.of(random.longs(rank, 1, longest).toArray());
      Mode mode = seed % 5 < 3 ? Mode.reversible() : Mode.fixedAccuracy(1e-9);
      double fill = seed % 5 == 0 ? Double.NaN : 7;
      ZarrArray.builder()
          .extents(shape.extents())
          .chunks(
              Shape.of(
                  random
                      .longs(rank, 0, 6)
                      .map(i -> new long[] {1, 3, 4, 8, 5, 12}[(int) i])
                      .toArray()))
          .format(List.of(ZarrFormat.values()).get(seed % 3))
          .separator(random.nextBoolean() ? '.' : '/')
          .fillValue(fill)
          .mode(mode)
          .create(store());
      ZarrArray store = ZarrArray.open(store());
      store.setParallelism(Parallelism.of(ForkJoinPool.commonPool(), 1 + random.nextInt(3)));
      CompressedArray model = CompressedArray.builder(shape).mode(Mode.reversible()).build();
      model.fill(fill);

      for (int write = 0; write < 4; write++) {
        Box box = Samples.box(random, shape);
        double[] values = Samples.wave(box.shape(), write);
        model.write(box, values);
        if (random.nextBoolean()) {
          store.write(box, Field.of(values, box.shape()));
        } else {
          store.write(box, Samples.array(box.shape(), mode, write));
        }
        Box part = Samples.box(random, shape);
        CompressedArray into = CompressedArray.builder(part.shape()).mode(mode).build();
        store.read(part, into);
        double[] wanted = model.view(part).toArray();
        assertThat(Samples.doubles(store.read(part)))
            .as("seed %d", seed)
            .containsExactly(wanted, within(1e-8));
        assertThat(into.toArray()).as("seed %d", seed).containsExactly(wanted, within(1e-8));
      }
      assertThat(store.load().toArray()).containsExactly(model.toArray(), within(1e-8));
    }
  }

  /** Noise at a low fixed rate changes whenever it is recoded. */
  private static CompressedArray noise(Shape shape, Mode mode, long seed) {
    CompressedArray array = CompressedArray.builder(shape).mode(mode).build();
    array.copyFrom(new Random(seed).doubles(shape.size(), -1, 1).toArray());
    CompressedArray recoded = array.copy();
    recoded.copyFrom(array.toArray());
    if (mode.kind() == Mode.Kind.FIXED_RATE) {
      assertThat(recoded.toArray()).isNotEqualTo(array.toArray());
    }
    return array;
  }

  @ParameterizedTest
  @EnumSource(ZarrFormat.class)
  void alignedBlocksPassBothWaysWithoutRecoding(ZarrFormat format) throws IOException {
    for (Mode mode : List.of(Mode.fixedRate(3.5), Mode.fixedPrecision(5), Mode.fixedAccuracy(2))) {
      for (Shape shape : List.of(Shape.of(37, 43), Shape.of(19, 14, 21))) {
        CompressedArray array = noise(shape, mode, 1);
        Shape chunk = shape.rank() == 2 ? Shape.of(16, 24) : Shape.of(8, 14, 12);
        ZarrArray.builder()
            .format(format)
            .chunks(chunk)
            .parallelism(Parallelism.commonPool())
            .save(array, store());

        ZarrArray store = ZarrArray.open(store());
        assertThat(Samples.all(store)).isEqualTo(array.toArray());
        assertThat(store.load().toArray()).isEqualTo(array.toArray());

        Box part = shape.rank() == 2 ? Box.of(20, 8).at(12, 20) : Box.of(8, 8, 8).at(4, 4, 8);
        CompressedArray other = noise(part.shape(), mode, 2);
        CompressedArray back = other.copy();
        store.read(part, back);
        assertThat(back.toArray()).isEqualTo(array.view(part).toArray());
        store.write(part, other);
        assertThat(Samples.doubles(store.read(part))).isEqualTo(other.toArray());
      }
    }
  }

  @Test
  void aSmallWriteRecodesOnlyItsBlock() throws IOException {
    CompressedArray array = noise(Shape.of(16, 16), Mode.fixedRate(3), 1);
    ZarrArray store = ZarrArray.builder().save(array, store());

    store.write(Box.of(1, 2).at(5, 5), Field.of(new double[] {1, 2}, Shape.of(2)));

    array.write(Box.of(1, 2).at(5, 5), new double[] {1, 2});
    assertThat(Samples.all(store)).isEqualTo(array.toArray());
  }

  @Test
  void theFillValueDoesNotHarmARaggedEdge() throws IOException {
    Shape shape = Shape.of(9, 10);
    double[] values = Samples.wave(shape, 0);
    ZarrArray store =
        ZarrArray.builder()
            .extents(9, 10)
            .chunks(Shape.of(16, 16))
            .fillValue(1e30)
            .mode(Mode.fixedRate(8))
            .create(store());

    store.write(Box.of(shape), Field.of(values, shape));

    assertThat(Samples.all(store)).containsExactly(values, within(0.05));
  }

  @ParameterizedTest
  @EnumSource(ZarrFormat.class)
  void snapshotsAreAppended(ZarrFormat format) throws IOException {
    Shape shape = Shape.of(10, 13);
    ZarrArray empty =
        ZarrArray.builder()
            .extents(0, 10, 13)
            .format(format)
            .mode(Mode.fixedRate(32))
            .attributes(Map.of("dt", 0.5))
            .create(store());
    assertThatIllegalStateException().isThrownBy(empty::shape).withMessageContaining("no values");

    empty.append(Field.of(Samples.wave(shape, 0), shape));
    ZarrArray.open(store()).append(Samples.array(shape, Mode.reversible(), 1));
    empty.append(Field.of(Samples.wave(Shape.of(2, 10, 13), 2), Shape.of(2, 10, 13)));

    ZarrArray store = ZarrArray.open(store());
    assertThat(store.extents()).containsExactly(4, 10, 13);
    assertThat(store.attributes()).isEqualTo(Map.of("dt", 0.5));
    assertThat(store.loadSnapshot(1).toArray())
        .containsExactly(Samples.wave(shape, 1), within(1e-5));
    assertThat(Samples.doubles(store.read(Box.of(2, 10, 13).at(2, 0, 0))))
        .containsExactly(Samples.wave(Shape.of(2, 10, 13), 2), within(1e-5));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.append(Field.allocate(ScalarType.DOUBLE, Shape.of(13, 10))))
        .withMessageContaining("cannot be appended");
  }

  @Test
  void aSnapshotKeepsItsBlocksAndItsSize() throws IOException {
    CompressedArray state = noise(Shape.of(16, 20, 24), Mode.fixedRate(4), 1);
    ZarrArray store = ZarrArray.builder().extents(0, 16, 20, 24).mode(state.mode()).create(store());

    store.append(state);

    assertThat(store.loadSnapshot(0).toArray()).isEqualTo(state.toArray());
    assertThat(Files.size(store().resolve("0.0.0.0"))).isEqualTo(16 + state.size() / 2);
  }

  /** Saves rows of 8 values in chunks of 4 x 4. */
  private static ZarrArray saveRows(long rows, Path folder) throws IOException {
    return ZarrArray.builder()
        .chunks(Shape.of(4, 4))
        .save(Samples.array(Shape.of(rows, 8), RATE, 0), folder);
  }

  /** Appends four rows. Only the last chunk that they reach is refused, for a NaN. */
  private static void failToAppend(ZarrArray store) {
    double[] more = Samples.wave(Shape.of(4, 8), 0);
    more[31] = Double.NaN;

    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.append(Field.of(more, Shape.of(4, 8))))
        .withMessageContainingAll("NaN", "in the chunk of");
  }

  @Test
  void aFailedAppendLeavesTheOldShapeAndValues() throws IOException {
    ZarrArray store = saveRows(8, store());
    double[] before = Samples.all(store);

    failToAppend(store);

    assertThat(ZarrArray.open(store()).extents()).containsExactly(8, 8);
    assertThat(Samples.all(store)).isEqualTo(before);
  }

  @Test
  void aFailedAppendRecodesOnlyTheBlocksThatItSharesWithOldValues() throws IOException {
    ZarrArray store = saveRows(6, store());
    Box untouched = Box.of(4, 8);
    double[] before = Samples.doubles(store.read(untouched));
    // Rows 4 and 5 share blocks with the first two new rows, which are written before the failure.
    Box shared = Box.of(2, 8).at(4, 0);
    ZarrArray succeeded = saveRows(6, store().resolveSibling("succeeded.zarr"));
    succeeded.append(Field.of(Samples.wave(Shape.of(4, 8), 0), Shape.of(4, 8)));

    failToAppend(store);

    assertThat(ZarrArray.open(store()).extents()).containsExactly(6, 8);
    assertThat(Samples.doubles(store.read(untouched))).isEqualTo(before);
    assertThat(Samples.doubles(store.read(shared)))
        .isEqualTo(Samples.doubles(succeeded.read(shared)));
  }

  @Test
  void aLossyChunkOfTheZfpCodecCannotBePartlyNaN() throws IOException {
    ZarrArray store =
        ZarrArray.builder()
            .format(ZarrFormat.V3)
            .extents(8)
            .chunks(Shape.of(4))
            .mode(Mode.fixedRate(32))
            .fillValue(Double.NaN)
            .create(store());

    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.write(Box.of(6), Field.of(new double[6], Shape.of(6))))
        .withMessageContaining("write whole chunks");
    assertThat(Samples.names(store())).containsExactly("zarr.json");

    store.write(Box.of(4), Field.of(new double[] {1, 2, 3, 4}, Shape.of(4)));
    assertThat(store.load().toArray())
        .containsExactly(1, 2, 3, 4, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
  }

  @ParameterizedTest
  @EnumSource(ScalarType.class)
  void everyTypePassesThroughTheZfpCodec(ScalarType type) throws IOException {
    Field values = Field.allocate(type, Shape.of(5, 6));
    ByteBuffer bits = ByteBuffer.allocate(240);
    new Random(1).nextBytes(bits.array());
    Values.wrap(values.array(Object.class), type).read(bits, 0, 30);
    ZarrArray.builder()
        .extents(7, 6)
        .chunks(Shape.of(3, 4))
        .type(type)
        .fillValue(100)
        .format(ZarrFormat.V3)
        .mode(Mode.reversible())
        .create(store(), draft -> draft.write(Box.of(5, 6), values));

    ZarrArray store = ZarrArray.open(store());

    assertThat(store.read(Box.of(5, 6)).array(Object.class)).isEqualTo(values.array(Object.class));
    assertThat(Samples.doubles(store.read(Box.of(2, 6).at(5, 0)))).containsOnly(100);
  }

  @Test
  void halvesAreRoundedAndUnsignedValuesAreNotClamped() throws IOException {
    ZarrBuilder builder =
        ZarrArray.builder().extents(1).format(ZarrFormat.V3).mode(Mode.reversible());
    ZarrArray halves = builder.type(SourceType.FLOAT16).create(store());
    halves.write(Box.of(1), Field.of(new float[] {0.1f}, Shape.of(1)));
    assertThat(Samples.all(halves)).containsExactly(0.0999755859375);

    ZarrArray unsigned = builder.type(SourceType.UINT32).create(store());
    unsigned.write(Box.of(1), Field.of(new long[] {Integer.MAX_VALUE}, Shape.of(1)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> unsigned.write(Box.of(1), Field.of(new long[] {1L << 31}, Shape.of(1))))
        .withMessageContaining("below 2^31");
    assertThat(Samples.all(unsigned)).containsExactly(Integer.MAX_VALUE);
  }

  @ParameterizedTest
  @EnumSource(ZarrFormat.class)
  void aStoreOfRankZeroHoldsOneValueAndAttributes(ZarrFormat format) throws IOException {
    Map<String, Object> attributes =
        Map.of("n", 3L, "axes", List.of("x", true), "more", Map.of("é", 0.5));
    ZarrArray store =
        ZarrArray.builder().extents().format(format).mode(Mode.reversible()).create(store());
    store.write(Box.of(1), Field.of(new double[] {2.5}, Shape.of(1)));
    store.setAttributes(attributes);

    assertThat(Samples.all(ZarrArray.open(store()))).containsExactly(2.5);
    assertThat(ZarrArray.open(store()).attributes()).isEqualTo(attributes);
    assertThat(Samples.names(store())).contains(format == ZarrFormat.V2 ? "0" : "c");
  }

  @Test
  void threadsThatWriteOneChunkLoseNothing() throws IOException {
    ZarrArray store = ZarrArray.builder().extents(64).mode(Mode.reversible()).create(store());

    Workers.runIo(
        Parallelism.of(Executors.newFixedThreadPool(4), 4),
        64,
        i -> store.write(Box.of(1).at(i), Field.of(new double[] {(double) i}, Shape.of(1))));

    assertThat(Samples.all(store)).isEqualTo(IntStream.range(0, 64).asDoubleStream().toArray());
  }

  @Test
  void aStoreWorksInAnotherFileSystem() throws IOException {
    CompressedArray array = Samples.array(Shape.of(9, 10), RATE, 0);
    Path zip = directory.resolve("a.zip");
    try (FileSystem files = FileSystems.newFileSystem(zip, Map.of("create", "true"))) {
      ZarrArray.builder()
          .format(ZarrFormat.V3)
          .chunks(Shape.of(4, 8))
          .save(array, files.getPath("/a"));
    }
    try (FileSystem files = FileSystems.newFileSystem(zip)) {
      assertThat(ZarrArray.open(files.getPath("/a")).load().toArray()).isEqualTo(array.toArray());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aTapeIsSavedAndReadBackWithoutRecoding(boolean fixedRate, @TempDir Path place)
      throws IOException {
    Shape shape = Shape.of(70, 65, 66);
    Snapshots.Builder builder =
        Snapshots.builder(shape)
            .scalarType(ScalarType.FLOAT)
            .mode(fixedRate ? Mode.fixedRate(3) : Mode.fixedAccuracy(0.1));
    double[] wanted = new double[(int) shape.size()];
    double[] got = wanted.clone();
    try (Snapshots tape = builder.build();
        Snapshots again = builder.build()) {
      assertThat(ZarrArray.builder().save(tape, place.resolve("empty")).extents())
          .containsExactly(0, 70, 65, 66);
      IntStream.range(0, 3)
          .forEach(seed -> tape.add(new Random(seed).doubles(shape.size()).toArray()));

      ZarrArray.builder().save(tape, place.resolve("tape"));
      ZarrArray store = ZarrArray.open(place.resolve("tape"));
      store.addTo(again);

      assertThat(store.extents()).containsExactly(3, 70, 65, 66);
      for (int number = 0; number < 3; number++) {
        tape.read(number, wanted);
        again.read(number, got);
        assertThat(Arrays.equals(got, wanted)).isTrue();
        assertThat(Arrays.equals(store.loadSnapshot(number).toArray(), wanted)).isTrue();
      }
    }
  }
}
