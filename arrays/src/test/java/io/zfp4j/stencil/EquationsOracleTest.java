package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.stencil.RandomEquations.Declared;
import io.zfp4j.stencil.RandomEquations.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;

/** Random equations on all kinds of storage, against a plain loop's bits. */
class EquationsOracleTest {
  @Property(tries = 80, seed = "1")
  void localArraysGetThePlainLoopsBits(@ForAll long seed) {
    runAndCount(new Comparison(seed, false));
  }

  @Property(tries = 20, seed = "2")
  void remoteArraysGetThePlainLoopsBits(@ForAll long seed) {
    runAndCount(new Comparison(seed, true));
  }

  /** Only here does the window pass rows and planes, whose arrays then go to those ahead. */
  @Property(tries = 10, seed = "3")
  @Tag("slow")
  void domainsWiderThanTheWindowGetThePlainLoopsBits(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Shape wide = Shape.of(random.nextInt(36, 76), random.nextInt(48, 72), random.nextInt(1, 3));
    new Comparison(new Random(random.nextLong()), wide, false).run();
  }

  /** In this problem, measuring needs more rows than a step, and the workspace is the least. */
  @Test
  void theLeastWorkspaceForAStepAlsoServesToMeasure() {
    new Comparison(-5527541366867979102L, false).run();
  }

  private static void runAndCount(Comparison comparison) {
    comparison.run();
    // A state of NaN, or of one value, would hide most mistakes.
    Predicate<Double> mostly = percent -> percent > 50;
    Statistics.collect(comparison.endedVaried());
    Statistics.coverage(varied -> varied.check(true).percentage(mostly));
  }

  /** One problem, in a solver and in the plain loop. */
  private static final class Comparison {
    private final Random random;
    private final boolean remote;
    private final Shape shape;
    private final Shape tile;
    private final RandomEquations problem;
    private final PlainEquations plain;
    private final SolverBuilder builder;
    private final Map<String, Supplier<double[]>> contents = new TreeMap<>();

    Comparison(long seed, boolean remote) {
      // Neighbouring seeds would give Random nearly the same first numbers.
      this(new Random(new SplittableRandom(seed).nextLong()), remote);
    }

    private Comparison(Random random, boolean remote) {
      this(random, smallShape(random), remote);
    }

    private static Shape smallShape(Random random) {
      int rank = 1 + random.nextInt(3);
      return Shape.of(random.longs(rank, 1, new int[] {300, 34, 12}[rank - 1]).toArray());
    }

    Comparison(Random random, Shape shape, boolean remote) {
      this.random = random;
      this.shape = shape;
      this.remote = remote;
      int rank = shape.rank();
      tile =
          Shape.of(
              random.longs(rank, 1, new int[] {20, 6, 3}[rank - 1]).map(n -> 4 * n + 4).toArray());
      problem = new RandomEquations(random, shape);
      plain = new PlainEquations(problem);
      builder = problem.stencil().solver();
    }

    void run() {
      problem.variables.stream().filter(v -> v.kind() != Kind.SCRATCH).forEach(this::bind);
      Solver solver = build();
      for (int call = 0; call < 2; call++) {
        plain.gain = random.nextDouble();
        solver.set(Variable.named(RandomEquations.GAIN), plain.gain);
        int steps = 1 + random.nextInt(call == 0 ? 6 - shape.rank() : 2);
        solver.advance(steps);
        plain.advance(steps, solver.stepsPerWriteBack());
        if (call == 0) {
          String reduction = RandomEquations.REDUCTIONS.get(random.nextInt(3));
          assertThat(Double.valueOf(solver.measure(Variable.named(reduction))))
              .as("the measure of %s in %s", reduction, problem)
              .isEqualTo(Double.valueOf(plain.measure(reduction)));
        }
        requireSameBits(solver);
      }
    }

    boolean endedVaried() {
      return Arrays.stream(plain.stored.get("field0")).distinct().count() > shape.size() / 2;
    }

    private Solver build() {
      plain.step = random.nextInt(9);
      builder.startStep(plain.step);
      // The default of 16 steps or so makes margins that are slow in 3D and on small remote tiles.
      if (remote || shape.rank() == 3 || random.nextInt(5) > 0) {
        builder.stepsPerWriteBack(1 + random.nextInt(6 - shape.rank()));
      }
      if (!remote) {
        builder.parallelism(Parallelism.of(ForkJoinPool.commonPool(), 1 + random.nextInt(3)));
        if (random.nextBoolean()) {
          long least = builder.leastWorkspaceBytes();
          builder.workspaceBytes(least + least * random.nextInt(3) / 4);
        }
      }
      return builder.build();
    }

    private void requireSameBits(Solver solver) {
      contents.forEach(
          (name, got) ->
              assertThat(got.get())
                  .as("%s in %s", name, problem)
                  .isEqualTo(plain.stored.get(name)));
      plain.histories.forEach(
          (name, wanted) ->
              assertThat(solver.history(Variable.named(name)))
                  .as("%s in %s", name, problem)
                  .isEqualTo(unboxed(wanted)));
      plain.traces.forEach(
          (at, wanted) ->
              assertThat(solver.trace(Variable.named(at.variable()), shape.indexOf(at.flat())))
                  .as("%s in %s", at, problem)
                  .isEqualTo(unboxed(wanted)));
    }

    private static double[] unboxed(List<Double> values) {
      return values.stream().mapToDouble(value -> value).toArray();
    }

    private void bind(Declared declared) {
      Variable field = Variable.named(declared.name());
      double[] start = random.doubles(shape.size(), -1, 1).toArray();
      if (declared.kind() == Kind.PROFILE) {
        int axis = random.nextInt(shape.rank());
        double[] profile = Arrays.copyOf(start, (int) shape.extent(axis));
        Arrays.setAll(start, flat -> profile[(int) shape.indexOf(flat)[axis]]);
        builder.bindProfile(field, axis, profile);
      } else if (declared.kind() == Kind.MASK) {
        bindMask(field, start);
      } else {
        if (random.nextBoolean()) {
          Arrays.setAll(start, flat -> (float) start[flat]);
          plain.storedAsFloats.add(field.name());
        }
        bindArray(field, start.clone());
      }
      plain.stored.put(field.name(), start);
    }

    /** Turns the values into a mask that is false in many whole rows. */
    private void bindMask(Variable field, double[] values) {
      boolean[] mask = new boolean[values.length];
      for (int flat = 0; flat < mask.length; flat++) {
        mask[flat] = values[flat] > 0.8;
        values[flat] = mask[flat] ? 1 : 0;
      }
      if (remote) {
        bindArray(field, values);
      } else {
        builder.bindMask(field, mask, shape);
      }
    }

    private void bindArray(Variable field, double[] values) {
      boolean floats = plain.storedAsFloats.contains(field.name());
      if (remote || random.nextBoolean()) {
        CompressedArray array =
            CompressedArray.builder(shape)
                .scalarType(floats ? ScalarType.FLOAT : ScalarType.DOUBLE)
                .mode(Mode.reversible())
                .build();
        array.copyFrom(values);
        contents.put(field.name(), array::toArray);
        if (remote) {
          builder.bind(field, new TiledArray(array, tile));
        } else {
          builder.bind(field, array);
        }
      } else if (floats) {
        float[] narrow = new float[values.length];
        IntStream.range(0, values.length).forEach(flat -> narrow[flat] = (float) values[flat]);
        contents.put(
            field.name(),
            () -> IntStream.range(0, narrow.length).mapToDouble(flat -> narrow[flat]).toArray());
        builder.bind(field, narrow, shape);
      } else {
        contents.put(field.name(), () -> values);
        builder.bind(field, values, shape);
      }
    }
  }
}
