package io.zfp4j.zarr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.internal.geometry.Boxes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Lossy stores that are written in parts, beside fill values that are far from the data. */
class PartialWritesTest {
  private static final double[] FILLS = {
    0, 1e30, -9999, Double.NaN, Double.NEGATIVE_INFINITY, 1e-300
  };

  @TempDir Path directory;

  private static Field wave(ScalarType type, Shape shape) {
    Field field = Field.allocate(type, shape);
    for (int i = 0; i < shape.size(); i++) {
      double value = 280;
      for (long index : shape.indexOf(i)) {
        value += 3 * Math.sin(0.3 * (double) index + value);
      }
      if (type == ScalarType.FLOAT) {
        field.array(float[].class)[i] = (float) value;
      } else {
        field.array(double[].class)[i] = value;
      }
    }
    return field;
  }

  private static double largestError(ZarrArray store, Field wanted) throws IOException {
    Field got = store.read(Box.of(store.shape()));
    return LongStream.range(0, got.shape().size())
        .mapToDouble(i -> Math.abs(got.getFlat(i) - wanted.getFlat(i)))
        .max()
        .orElseThrow();
  }

  private static long chunkBytes(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(
              file -> Files.isRegularFile(file) && file.getFileName().toString().matches("[\\d.]+"))
          .mapToLong(file -> file.toFile().length())
          .sum();
    }
  }

  private static Shape randomShape(Random random, int rank, int most) {
    return Shape.of(random.longs(rank, 2, most).toArray());
  }

  /** Cuts a box in two, again and again. */
  private static void cut(Box box, Random random, int depth, List<Box> parts) {
    int axis = random.nextInt(box.shape().rank());
    if (depth == 0 || box.shape().extent(axis) == 1) {
      parts.add(box);
      return;
    }
    long at = box.origin(axis) + 1 + random.nextLong(box.shape().extent(axis) - 1);
    cut(Boxes.withRange(box, axis, box.origin(axis), at), random, depth - 1, parts);
    cut(Boxes.withRange(box, axis, at, Boxes.end(box, axis)), random, depth - 1, parts);
  }

  @Test
  void randomBoxesAndAppendsKeepTheErrorOfOneWholeWrite() throws IOException {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(31L * seed);
      int rank = 1 + seed % 3;
      Shape shape = randomShape(random, rank, rank == 1 ? 50 : 14);
      ScalarType type = random.nextBoolean() ? ScalarType.FLOAT : ScalarType.DOUBLE;
      double fill = FILLS[random.nextInt(FILLS.length)];
      Mode mode =
          List.of(
                  Mode.fixedRate(rank == 1 ? 12 : 8),
                  Mode.fixedPrecision(14),
                  Mode.fixedAccuracy(0.05))
              .get(random.nextInt(3));
      ZarrBuilder builder =
          ZarrArray.builder()
              .extents(shape.extents())
              .chunks(Shape.of(random.longs(rank, 5, 17).toArray()))
              .type(type)
              .mode(mode)
              .fillValue(fill)
              .format(random.nextBoolean() ? ZarrFormat.V2 : ZarrFormat.V3_ZFPY);
      Field values = wave(type, shape);
      ZarrArray whole =
          builder.create(directory.resolve("whole"), draft -> draft.write(Box.of(shape), values));
      double allowed = 3 * largestError(whole, values);

      ZarrArray parts = builder.create(directory.resolve("parts"));
      List<Box> boxes = new ArrayList<>();
      cut(Box.of(shape), random, 3, boxes);
      Collections.shuffle(boxes, random);
      for (int done = 0; done < boxes.size(); done++) {
        parts.write(boxes.get(done), values.view(boxes.get(done)));
        for (int i = 0; i < boxes.size(); i++) {
          Field got = parts.read(boxes.get(i));
          for (int cell = 0; cell < got.shape().size(); cell++) {
            if (i <= done) {
              assertThat(got.getFlat(cell))
                  .as("seed %d", seed)
                  .isCloseTo(values.view(boxes.get(i)).getFlat(cell), within(allowed));
            } else {
              assertThat((Double) got.getFlat(cell))
                  .as("seed %d", seed)
                  .isEqualTo((Double) parts.fillValue());
            }
          }
        }
      }
      // Once every cell is written, no chunk is lossless any longer.
      assertThat(chunkBytes(directory.resolve("parts")))
          .as("seed %d", seed)
          .isLessThanOrEqualTo(chunkBytes(directory.resolve("whole")) + 16);

      long[] none = shape.extents();
      none[0] = 0;
      ZarrArray grown = builder.extents(none).create(directory.resolve("grown"));
      for (long row = 0; row < shape.extent(0); row = grown.extents()[0]) {
        grown.append(
            values.view(
                Boxes.withRange(
                    Box.of(shape),
                    0,
                    row,
                    Math.min(shape.extent(0), row + 1 + random.nextInt(4)))));
        assertThat(largestError(grown, values)).as("seed %d", seed).isLessThanOrEqualTo(allowed);
      }
    }
  }

  @Test
  void anArrayLoadedFromAnUnfinishedStoreKeepsTheFillValueApart() throws IOException {
    Field values = wave(ScalarType.DOUBLE, Shape.of(3, 10));
    ZarrArray store =
        ZarrArray.builder()
            .extents(9, 10)
            .chunks(Shape.of(16, 16))
            .mode(Mode.fixedRate(8))
            .fillValue(1e30)
            .create(directory.resolve("a"));
    store.write(Box.of(3, 10), values);
    double[] loaded = store.load().toArray();

    assertThat(Arrays.copyOf(loaded, 30))
        .containsExactly(values.array(double[].class), within(0.5));
    assertThat(Arrays.copyOfRange(loaded, 30, 90)).containsOnly(1e30);
    assertThat(
            ZarrArray.builder()
                .save(store.load(), directory.resolve("b"))
                .read(Box.of(9, 10))
                .array(double[].class))
        .containsExactly(loaded);
  }

  @Test
  void theZfpCodecWarnsOfPartsAndAppendsWell() throws IOException {
    Field values = wave(ScalarType.DOUBLE, Shape.of(9, 10));
    ZarrBuilder builder =
        ZarrArray.builder()
            .format(ZarrFormat.V3)
            .extents(9, 10)
            .chunks(Shape.of(8, 16))
            .mode(Mode.fixedRate(8))
            .fillValue(1e30);
    List<String> warnings = new ArrayList<>();
    Logger logger = Logger.getLogger(ZarrArray.class.getName());
    logger.setFilter(entry -> !warnings.add(entry.getMessage()));
    try {
      double whole =
          largestError(
              builder.create(directory.resolve("a"), draft -> draft.write(Box.of(9, 10), values)),
              values);
      ZarrArray grown = builder.extents(0, 10).create(directory.resolve("b"));
      for (int row = 0; row < 9; row++) {
        grown.append(values.view(Box.of(1, 10).at(row, 0)));
      }
      assertThat(largestError(grown, values)).isLessThan(4 * whole);
      assertThat(warnings).isEmpty();

      ZarrArray parts = builder.extents(9, 10).create(directory.resolve("c"));
      parts.write(Box.of(3, 10), values.view(Box.of(3, 10)));
      parts.write(Box.of(2, 10), values.view(Box.of(2, 10)));
      assertThat(warnings).singleElement().asString().contains("fill value", "ZarrFormat.V2");
    } finally {
      logger.setFilter(null);
    }
  }

  @Test
  void attributesThatMaskAndAStrictToleranceAreKept() throws IOException {
    float[] values = {0, 0.001f, 5, -999, 0, 0.3f, 1, 0, 1e8f, 0.01f, 1, 3};
    Field field = Field.of(values, Shape.of(12));
    ZarrBuilder builder =
        ZarrArray.builder().extents(12).chunks(Shape.of(4)).type(ScalarType.FLOAT);
    ZarrArray strict =
        builder
            .mode(Mode.fixedAccuracy(1e-4))
            .strictTolerance(true)
            .create(directory.resolve("a"), draft -> draft.write(Box.of(12), field));
    ZarrArray masked =
        builder
            .mode(Mode.fixedRate(5))
            .strictTolerance(false)
            .attributes(Map.of("missing_value", 1e8, "valid_min", 0))
            .create(directory.resolve("b"), draft -> draft.write(Box.of(12), field));

    assertThat(largestError(strict, field)).isLessThanOrEqualTo(1e-4);
    assertThat(largestError(masked, field)).isLessThan(0.5);
    Field got = masked.read(Box.of(12));
    assertThat(IntStream.range(0, 12).filter(i -> got.getFlat(i) < 0)).containsExactly(3);
  }
}
