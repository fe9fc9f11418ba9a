package io.zfp4j.stencil;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.bounds.ErrorLedger;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * A seeded solver run on lossy arrays, and a digest of all that a user sees of it. It uses only the
 * API of release 0.1.0, so that {@code scripts/make-array-digests} can run it on that release.
 */
final class SolverRun {
  static final int COUNT = 160;

  private static final List<Mode> MODES =
      List.of(
          Mode.fixedRate(6),
          Mode.fixedRate(11.3),
          Mode.fixedAccuracy(1e-3),
          Mode.fixedPrecision(14));

  private SolverRun() {}

  public static void main(String[] arguments) throws NoSuchAlgorithmException {
    for (int seed = 0; seed < COUNT; seed++) {
      System.out.println(run(seed));
    }
  }

  /** Returns the line for one run. */
  static String run(int seed) throws NoSuchAlgorithmException {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    int rank = 1 + seed % 3;
    Shape shape = Shape.of(random.longs(rank, 1, new int[] {900, 60, 20}[rank - 1]).toArray());
    RandomProblem problem = new RandomProblem(random, shape);
    int stepsPerWriteBack = 1 + random.nextInt(6);
    SolverBuilder builder =
        problem.stencil().solver().stepsPerWriteBack(stepsPerWriteBack).trackErrors(true);
    // One run in eight raises its rate, which needs whole arrays at a fixed rate.
    boolean raises = seed % 8 == 0;
    long[] origin = random.longs(rank, 0, raises || random.nextBoolean() ? 1 : 6).toArray();
    long[] extents = shape.extents();
    Arrays.setAll(extents, axis -> extents[axis] + origin[axis]);
    List<CompressedArray> arrays = new ArrayList<>();
    for (int field = 0; field < problem.fields; field++) {
      CompressedArray array =
          CompressedArray.builder(Shape.of(extents))
              .mode(MODES.get(random.nextInt(raises ? 2 : MODES.size())))
              .scalarType(raises || random.nextBoolean() ? ScalarType.DOUBLE : ScalarType.FLOAT)
              .rounding(random.nextInt(4) == 0 ? Rounding.NEAREST : Rounding.TRUNCATE)
              .build();
      array.copyFrom(random.doubles(array.size()).toArray());
      random.longs(5, 0, array.size()).forEach(flat -> array.setFlat(flat, 1.2345678));
      arrays.add(array);
      builder.bind(
          RandomProblem.variable(field), raises ? array : array.view(Box.of(shape).at(origin)));
    }
    if (raises) {
      builder.errorBudget(RandomProblem.variable(0), 1e-4).raiseRatesUntil(40);
    }
    Solver solver = builder.build();
    for (int call = 0; call < 3; call++) {
      solver.set(RandomProblem.GAIN, 0.01 * random.nextDouble());
      int steps = 1 + random.nextInt(2 * stepsPerWriteBack);
      if (!raises && random.nextInt(3) == 0) {
        solver.advanceAtomically(steps);
      } else {
        solver.advance(steps);
      }
    }
    return String.join(
        " ", digest(problem, solver, arrays), shape.toString(), stepsPerWriteBack + "");
  }

  private static String digest(RandomProblem problem, Solver solver, List<CompressedArray> arrays)
      throws NoSuchAlgorithmException {
    List<double[]> seen = new ArrayList<>(problem.traces(solver));
    Stream.of(RandomProblem.SUM, RandomProblem.MIN, RandomProblem.MAX)
        .forEach(reduction -> seen.add(solver.history(reduction)));
    for (int field = 0; field < arrays.size(); field++) {
      ErrorLedger ledger = solver.errors(RandomProblem.variable(field));
      seen.add(arrays.get(field).toArray());
      seen.add(
          new double[] {
            ledger.sumOfMaxErrors(), ledger.sumOfNorm2Errors(), arrays.get(field).rate()
          });
    }
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    for (double[] values : seen) {
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
      bytes.asDoubleBuffer().put(values);
      digest.update(bytes);
    }
    return HexFormat.of().formatHex(digest.digest(), 0, 12);
  }
}
