package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.ZfpCodec;
import io.zfp4j.internal.geometry.Boxes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random sequences of calls, on arrays and their views, against {@link Model}. */
class ModelTest {
  @Property(tries = 320, seed = "1")
  @Tag("slow")
  void arraysFollowTheModelAndReadsChangeNothing(@ForAll long seed) {
    assertThat(new Run(seed, true).finish())
        .as("the bytes with and without reads")
        .isEqualTo(new Run(seed, false).finish());
  }

  /** Long sweeps make the cache read ahead and write back in batches. */
  @ParameterizedTest
  @CsvSource({
    "20001, FLOAT",
    "37 1003, DOUBLE",
    "3 2 3001, FLOAT",
    "13 61 67, DOUBLE",
    "6 17 18 19, DOUBLE"
  })
  void sweepsFollowTheModel(String extents, ScalarType type) {
    Shape shape =
        Shape.of(Arrays.stream(extents.split(" ", -1)).mapToLong(Long::parseLong).toArray());
    for (Mode mode : List.of(Mode.fixedRate(9.3), Mode.fixedAccuracy(1e-3))) {
      CompressedArray array = CompressedArray.builder(shape).scalarType(type).mode(mode).build();
      Model model = new Model(shape, type, mode, ZfpCodec.builder(), -1);
      double[] field = Fixtures.field(1, shape);
      for (int pass = 0; pass < 2; pass++) {
        for (int flat = 0; flat < field.length; flat += flat % 1000 == 0 ? 7 + pass : 1) {
          array.setFlat(flat, field[flat] + pass);
          model.set(flat, field[flat] + pass);
        }
        assertThat(Arrays.mismatch(Fixtures.byGet(array), model.values)).isEqualTo(-1);
      }
    }
  }

  private static final class Run {
    private final Random random;
    private final Random reads;
    private final boolean reading;
    private final boolean holes;
    private final CompressedArray array;
    private final Model model;

    // The view that the next call goes through, and the part of the array that it shows.
    private CompressedArray view;
    private Box box;

    Run(long seed, boolean reading) {
      random = new Random(seed * 0x9E3779B97F4A7C15L);
      reads = new Random(~seed);
      this.reading = reading;
      Shape shape = Fixtures.shape(random, 1 + random.nextInt(4));
      ScalarType type = random.nextBoolean() ? ScalarType.FLOAT : ScalarType.DOUBLE;
      Mode mode =
          List.of(
                  Mode.fixedRate(3 + 20 * random.nextDouble()),
                  Mode.fixedRate(16),
                  Mode.fixedPrecision(14),
                  Mode.fixedAccuracy(1e-6),
                  Mode.reversible())
              .get(random.nextInt(5));
      Rounding rounding = random.nextInt(5) == 0 ? Rounding.NEAREST : Rounding.TRUNCATE;
      boolean strict = mode.kind() == Mode.Kind.FIXED_ACCURACY && random.nextBoolean();
      ArrayBuilder<CompressedArray> builder =
          CompressedArray.builder(shape)
              .mode(mode)
              .scalarType(type)
              .rounding(rounding)
              .strictTolerance(strict)
              .threadSafe(random.nextInt(4) == 0);
      ZfpCodec.Builder options = ZfpCodec.builder().rounding(rounding).strictTolerance(strict);
      boolean missing = random.nextInt(4) == 0;
      if (missing) {
        builder.missingValue(Double.NaN);
        options.missingValue(Double.NaN);
      }
      holes = missing || mode.kind() == Mode.Kind.REVERSIBLE;
      long cacheBytes = random.nextInt(3) == 0 ? 0 : random.nextInt(1 << (10 + random.nextInt(8)));
      array = builder.cacheBytes(cacheBytes).build();
      model = new Model(shape, type, mode, options, cacheBytes);
    }

    byte[] finish() {
      for (int step = 0; step < 25; step++) {
        chooseView(random);
        write();
        if (reading) {
          chooseView(reads);
          read();
          assertThat(array.cacheBytes()).isLessThanOrEqualTo(array.maxCacheBytes());
        }
      }
      byte[] saved = Fixtures.saved(array);
      model.flush();
      assertThat(Fixtures.byGet(array)).isEqualTo(model.values);
      assertThat(CompressedArray.builder().load(ByteBuffer.wrap(saved)).toArray())
          .isEqualTo(model.values);
      return saved;
    }

    private void chooseView(Random source) {
      box = source.nextBoolean() ? Box.of(array.shape()) : Fixtures.box(source, array.shape());
      view = array.view(box);
      if (box.shape().rank() > 1 && source.nextInt(4) == 0) {
        int axis = source.nextInt(box.shape().rank());
        int index = source.nextInt((int) box.shape().extent(axis));
        view = Fixtures.slice(view, axis, index);
        box = Boxes.withRange(box, axis, box.origin(axis) + index, box.origin(axis) + index + 1);
      }
    }

    private double value() {
      return holes && random.nextInt(30) == 0
          ? Double.NaN
          : random.nextGaussian() * (random.nextInt(50) == 0 ? 1e6 : 1);
    }

    private void write() {
      int[] indices = model.indices(box);
      double[] old = model.read(box);
      switch (random.nextInt(14)) {
        case 0 -> {
          view.flush();
          model.flush();
        }
        case 1 -> {
          double[] values = DoubleStream.generate(this::value).limit(indices.length).toArray();
          view.copyFrom(values);
          model.write(box, values);
        }
        case 2 -> {
          view.map(v -> 0.5 * v + 1);
          model.write(box, Arrays.stream(old).map(v -> 0.5 * v + 1).toArray());
        }
        case 3 -> {
          view.setAllFlat(i -> (double) i / 7);
          model.write(box, IntStream.range(0, old.length).mapToDouble(i -> i / 7.0).toArray());
        }
        case 4 -> {
          Box other = box.at(new long[box.shape().rank()]);
          double[] x = model.read(other);
          array.view(box).axpy(0.25, array.view(other));
          model.write(
              box, IntStream.range(0, old.length).mapToDouble(i -> old[i] + 0.25 * x[i]).toArray());
        }
        case 5 -> {
          int left = random.nextInt(200);
          for (Cursor cursor = view.cursor(); cursor.next() && left-- > 0; ) {
            double value = value();
            cursor.set(value);
            model.set(indices[(int) cursor.flatIndex()], value);
          }
        }
        case 6 -> {
          view.releaseCache();
          model.flush();
        }
        default -> {
          int flat = random.nextInt(indices.length);
          for (int i = random.nextInt(80); i > 0; i--) {
            flat =
                random.nextInt(4) == 0
                    ? random.nextInt(indices.length)
                    : (flat + 1) % indices.length;
            double value = value();
            boolean add = random.nextInt(4) == 0;
            Fixtures.set(view, flat, value, add);
            model.set(indices[flat], add ? model.values[indices[flat]] + value : value);
          }
        }
      }
    }

    private void read() {
      double[] expected = model.read(box);
      for (int i = 0; i < 40; i++) {
        int flat = reads.nextInt(expected.length);
        assertThat((Object) (i % 2 == 0 ? view.getFlat(flat) : Fixtures.get(view, flat)))
            .isEqualTo(expected[flat]);
      }
      double[] found =
          switch (reads.nextInt(6)) {
            case 0 -> view.toArray();
            case 1 -> view.stream().parallel().toArray();
            case 2 -> Fixtures.byGet(view.readOnly());
            case 3 -> Fixtures.byGet(view.reader());
            case 4 -> array.copy().view(box).toArray();
            default -> {
              assertThat(Fixtures.saved(view.readOnly())).isEqualTo(Fixtures.saved(view.copy()));
              double[] visited = new double[expected.length];
              for (Cursor cursor = view.cursor(); cursor.next(); ) {
                visited[(int) cursor.flatIndex()] += cursor.get();
              }
              yield visited;
            }
          };
      assertThat(Arrays.stream(found).map(v -> v + 0.0).toArray())
          .isEqualTo(Arrays.stream(expected).map(v -> v + 0.0).toArray());
    }
  }
}
