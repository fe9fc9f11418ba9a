package io.zfp4j.bench;

import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Interpolator;
import io.zfp4j.array.Points;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.examples.AlternatingDirections;
import io.zfp4j.examples.GaussSeidel;
import io.zfp4j.examples.Heat;
import io.zfp4j.examples.Multigrid;
import io.zfp4j.examples.Particles;
import io.zfp4j.examples.compare.HeatComparison;
import io.zfp4j.examples.compare.HeatLoops;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Ordinary loops on compressed arrays, against the same methods on plain arrays with one thread.
 */
final class DropInSuite {
  private static final double RATE = 8;
  private static final Parallelism TWO = Parallelism.of(ForkJoinPool.commonPool(), 2);

  /** A thread's share of {@code Lines} or of many points: a tile, and a codec. */
  private static final long BATCH_BYTES = 2 << 20;

  /** A way to do some work, which returns all the memory that it took. */
  private record Way(String name, LongSupplier run) {}

  private final Table table = new Table("loop", "way", "MiB", "ns", "spread", "over plain");
  private final int n;
  private final int rounds;

  private DropInSuite(boolean quick) {
    n = quick ? 128 : 256;
    rounds = quick ? 3 : 9;
  }

  static void run(Results results, boolean quick) {
    DropInSuite suite = new DropInSuite(quick);
    suite.gaussSeidel();
    suite.heat();
    suite.alternatingDirections();
    suite.multigrid();
    suite.points();
    results.table(
        "Existing loops on "
            + suite.n
            + "^3 doubles at rate 8: ns a cell or a point, the best of "
            + suite.rounds
            + " turns; spread is the worst over the best",
        suite.table);
  }

  /** The first way is the plain one. */
  private void compare(String loop, long count, Way... ways) {
    long[] bytes = new long[ways.length];
    List<DoubleSummaryStatistics> times =
        Turns.take(
            IntStream.range(0, ways.length)
                .<Runnable>mapToObj(i -> () -> bytes[i] = ways[i].run.getAsLong())
                .toList(),
            rounds);
    for (int i = 0; i < ways.length; i++) {
      double best = times.get(i).getMin();
      table.add(
          loop,
          ways[i].name,
          Turns.mebibytes(bytes[i]),
          Results.figure(best / (double) count),
          Results.figure(times.get(i).getMax() / best),
          Results.figure(best / times.get(0).getMin()));
    }
  }

  private static Way way(String name, Runnable run, LongSupplier bytes) {
    return new Way(
        name,
        () -> {
          run.run();
          return bytes.getAsLong();
        });
  }

  private CompressedArray3D field(Parallelism threads) {
    CompressedArray3D u =
        CompressedArray3D.builder(n, n, n).rate(RATE).parallelism(threads).build();
    u.setAll((i, j, k) -> Heat.temperature(n, i, j, k));
    return u;
  }

  private void gaussSeidel() {
    CompressedArray3D u = field(Parallelism.serial());
    CompressedArray3D shared = field(TWO);
    double[][][] plain = u.toNestedArray();
    compare(
        "Gauss-Seidel",
        u.size(),
        way("plain", () -> GaussSeidel.relax(plain), () -> u.size() * Double.BYTES),
        new Way("planes", () -> GaussSeidel.relax(u) + u.totalBytes()),
        new Way(
            "planes, a second thread codes",
            () -> GaussSeidel.relax(shared) + shared.totalBytes()));
  }

  private void heat() {
    CompressedArray3D u = field(Parallelism.serial());
    CompressedArray3D next = u.copy();
    CompressedArray3D cached = u.copy();
    CompressedArray3D cachedNext = u.copy();
    CompressedArray3D shared = field(TWO);
    CompressedArray3D sharedNext = shared.copy();
    double[][][] plain = u.toNestedArray();
    double[][][] plainNext = u.toNestedArray();
    compare(
        "heat step",
        u.size(),
        way(
            "plain",
            () -> HeatComparison.step(plain, plainNext, 1),
            () -> 2 * u.size() * Double.BYTES),
        new Way("planes, writing", () -> HeatLoops.planes(u, next, true) + 2 * u.totalBytes()),
        // The target gets the same values in each turn, which rounding makes a change in every
        // block.
        new Way("planes, updating", () -> HeatLoops.planes(u, next, false) + 2 * u.totalBytes()),
        new Way(
            "planes, writing, a second thread codes",
            () -> HeatLoops.planes(shared, sharedNext, true) + 2 * u.totalBytes()),
        way(
            "get and set",
            () -> HeatLoops.step(cached, cachedNext),
            () -> cached.totalBytes() + cachedNext.totalBytes()));
  }

  private void alternatingDirections() {
    CompressedArray3D u = field(Parallelism.serial());
    double[][][] plain = u.toNestedArray();
    AlternatingDirections scheme = new AlternatingDirections(n);
    compare(
        "ADI step",
        u.size(),
        way("plain", () -> scheme.step(plain), () -> u.size() * Double.BYTES),
        way("lines", () -> scheme.step(u), () -> u.totalBytes() + BATCH_BYTES));
  }

  /** It needs the least rate at which its error is within a tenth of the plain solution's. */
  private void multigrid() {
    int side = n + 1;
    int cycles = 7;
    Multigrid multigrid = new Multigrid(side);
    CompressedArray3D exact =
        CompressedArray3D.builder(side, side, side).mode(Mode.reversible()).build();
    exact.setAll((i, j, k) -> Multigrid.load(side, i, j, k));
    double[][][] plainLoad = exact.toNestedArray();
    double[][][] plain = new double[side][side][side];
    IntStream.range(0, cycles).forEach(cycle -> multigrid.cycle(plain, plainLoad));
    exact.copyFrom(plain);
    double allowed = 1.1 * Multigrid.error(exact);
    for (int rate = 2; rate <= Double.SIZE; rate++) {
      CompressedArray3D u = CompressedArray3D.builder(side, side, side).rate(rate).build();
      CompressedArray3D load = CompressedArray3D.copyOf(plainLoad, rate);
      IntStream.range(0, cycles).forEach(cycle -> multigrid.cycle(u, load));
      if (Multigrid.error(u) <= allowed) {
        compare(
            "multigrid cycle, " + side + "^3",
            u.size(),
            way(
                "plain",
                () -> multigrid.cycle(plain, plainLoad),
                () -> 2 * u.size() * Double.BYTES + multigrid.bytes()),
            new Way(
                "planes, at the rate " + rate + " that it needs",
                () -> multigrid.cycle(u, load) + 2 * u.totalBytes() + multigrid.bytes()));
        return;
      }
    }
    throw new IllegalStateException("no rate lets multigrid converge");
  }

  private void points() {
    int count = n * n * n / 4;
    CompressedArray3D u = field(Parallelism.serial());
    SplittableRandom random = new SplittableRandom(1);
    double[][] points =
        Stream.generate(() -> random.doubles(count, 0, n - 1).toArray())
            .limit(3)
            .toArray(double[][]::new);
    double[] wanted = new double[count];
    double[] found = new double[count];
    Particles.Sampler plain = Particles.trilinear(u.toNestedArray());
    Interpolator interpolator = Interpolator.linear(u, 0);
    LongSupplier bytes = () -> u.totalBytes() + BATCH_BYTES + 8L * count;
    compare(
        count + " trilinear look-ups",
        count,
        way("plain", () -> plain.at(points, wanted), () -> u.size() * Double.BYTES),
        way("in one call", () -> interpolator.at(points, found), bytes));
    if (!Arrays.equals(wanted, found)) {
      throw new IllegalStateException("the look-ups differ from the plain ones");
    }
    long[] cells = random.longs(count, 0, u.size()).toArray();
    double[] flat = u.toArray();
    compare(
        count + " additions",
        count,
        way(
            "plain",
            () -> {
              for (int p = 0; p < count; p++) {
                flat[(int) cells[p]] += found[p];
              }
            },
            () -> u.size() * Double.BYTES),
        way("in one call", () -> Points.add(u, cells, found), bytes));
  }
}
