package io.zfp4j.spark.example;

import io.zfp4j.Shape;
import io.zfp4j.array.Halo;
import io.zfp4j.spark.Checkpoint;
import io.zfp4j.spark.DistributedArray;
import io.zfp4j.spark.DistributedArrayBuilder;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Heat diffusion in a cube. With a folder, which is a Hadoop path, it writes checkpoints there and
 * goes on from the latest.
 *
 * <p>Usage: {@code spark-submit heat-on-spark.jar [SIDE [STEPS [FOLDER]]]}
 */
public final class HeatOnSpark {
  static final Variable U = Variable.named("u");
  static final int STEPS_PER_WRITE_BACK = 16;

  private static final int STEPS_PER_REPORT = 4 * STEPS_PER_WRITE_BACK;

  private HeatOnSpark() {}

  static Stencil heat() {
    return Stencil.builder()
        .variable(U, Halo.constant(1, 0))
        .equations("u = u + 0.125 * laplace(u, 2)")
        .build();
  }

  /** A tiling of warm spots. */
  static double start(long i, long j, long k) {
    return 1
        + Math.sin(0.11 * (double) i) * Math.sin(0.07 * (double) j) * Math.sin(0.05 * (double) k);
  }

  static DistributedArray cube(DistributedArrayBuilder builder, int side) {
    return builder.generate(
        Shape.of(side, side, side), tile -> tile.rate(8), at -> start(at[0], at[1], at[2]));
  }

  private static long checksum(DistributedArray array) {
    return array
        .rdd()
        .map(tile -> (2L * tile._1() + 1) * Arrays.hashCode(tile._2()))
        .fold(0L, Long::sum);
  }

  public static void main(String[] arguments) throws IOException {
    if (arguments.length > 3
        || !Arrays.stream(arguments).limit(2).allMatch(word -> word.matches("[1-9]\\d{0,8}"))) {
      System.err.println("usage: [SIDE [STEPS [FOLDER]]], with a positive SIDE and STEPS");
      System.exit(2);
    }
    int side = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 256;
    int steps = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 128;
    String folder = arguments.length > 2 ? arguments[2] : null;

    try (JavaSparkContext spark = new JavaSparkContext(new SparkConf().setAppName("heat"))) {
      // With this, the array outlives any executor. Only on one machine will a temporary folder do.
      if (spark.getCheckpointDir().orNull() == null
          && (folder != null || spark.master().startsWith("local"))) {
        spark.setCheckpointDir(
            folder != null
                ? folder + "/spark"
                : Files.createTempDirectory("heat").toUri().toString());
      }
      Optional<Checkpoint> latest =
          folder == null ? Optional.empty() : Checkpoint.latest(spark, folder);
      DistributedArrayBuilder builder = DistributedArray.builder(spark);
      DistributedArray u = latest.isPresent() ? latest.get().load(U, builder) : cube(builder, side);
      Solver solver =
          heat()
              .solver()
              .bind(U, u)
              .stepsPerWriteBack(STEPS_PER_WRITE_BACK)
              .startStep(latest.map(Checkpoint::step).orElse(0L))
              .build();
      System.out.println(u + ": " + u.payloadBytes() + " bytes, from step " + solver.step());
      while (solver.step() < steps) {
        solver.advance(Math.min(STEPS_PER_REPORT, steps - solver.step()));
        System.out.println("step " + solver.step() + ": total heat " + u.sum());
        if (folder != null) {
          Checkpoint.save(folder, solver.step(), Map.of(U, u));
        }
      }
      System.out.printf("checksum of all tiles: %016x%n", checksum(u));
      u.close();
    }
  }
}
