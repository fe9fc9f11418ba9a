package io.zfp4j.spark;

import io.zfp4j.Box;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.Halo;
import io.zfp4j.stencil.Stencil;
import io.zfp4j.stencil.Variable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Writes the checkpoint that {@link ReleasedCheckpointTest} opens, and digests of its fields before
 * and after a restart. {@code scripts/make-store-fixtures} compiles this file alone against the
 * release, so it may use only that release's public API.
 */
final class CheckpointFixture {
  static final String DIGESTS = "digests.properties";
  static final Shape SHAPE = Shape.of(14, 22);
  static final Shape TILE = Shape.of(8, 12);
  static final long SAVED_STEP = 6;
  static final long STEPS_AFTER_RESTART = 5;

  /** Doubles at rate 12, rounded to nearest. */
  static final Variable U = Variable.named("u");

  /** Floats at rate 10, truncated. The checkpoint must escape this name to make it a folder's. */
  static final Variable V = Variable.named("v.x/dt");

  private CheckpointFixture() {}

  public static void main(String[] args) throws IOException {
    Path root = Path.of(args[0]);
    try (JavaSparkContext spark =
        new JavaSparkContext(new SparkConf().setAppName("fixture").setMaster("local[2]"))) {
      DistributedArrayBuilder tiles = DistributedArray.builder(spark).tiles(TILE);
      try (DistributedArray u =
              tiles.generate(
                  SHAPE,
                  tile -> tile.rate(12).rounding(Rounding.NEAREST),
                  at -> StrictMath.sin(0.4 * (double) at[0] + 0.3 * (double) at[1]));
          DistributedArray v =
              tiles.generate(
                  SHAPE,
                  tile -> tile.scalarType(ScalarType.FLOAT).rate(10),
                  at -> StrictMath.cos(0.02 * (double) (at[0] * at[1])))) {
        advance(u, v, 0, SAVED_STEP);
        Checkpoint.save(root, SAVED_STEP, Map.of(U, u, V, v));
      }

      Checkpoint saved = Checkpoint.latest(root).orElseThrow();
      List<String> digests = new ArrayList<>();
      try (DistributedArray u = saved.load(U, tiles);
          DistributedArray v = saved.load(V, tiles)) {
        digests.add("saved.u=" + digest(u));
        digests.add("saved.v=" + digest(v));
        advance(u, v, saved.step(), STEPS_AFTER_RESTART);
        digests.add("restarted.u=" + digest(u));
        digests.add("restarted.v=" + digest(v));
      }
      Files.write(root.resolve(DIGESTS), digests);
    }
  }

  /** Runs two coupled fields. A source makes the result depend on the number of the first step. */
  static void advance(DistributedArray u, DistributedArray v, long from, long steps) {
    Stencil.builder()
        .variable(U, Halo.periodic(1))
        .variable(V, Halo.constant(1, 0))
        .stage(
            row -> {
              double[] north = row.in(U, -1, 0);
              double[] east = row.in(U, 0, 1);
              double[] south = row.in(V, 1, 0);
              double[] west = row.in(V, 0, -1);
              double[] nextU = row.out(U);
              double[] nextV = row.out(V);
              for (int x = 0; x < row.length(); x++) {
                nextU[x] = 0.45 * (north[x] + east[x]) + 0.1 * west[x];
                nextV[x] = 0.45 * (south[x] + west[x]) - 0.1 * east[x];
              }
            },
            U,
            V)
        .source(U, step -> 0.01 * (double) step, 7, 11)
        .build()
        .solver()
        .bind(U, u)
        .bind(V, v)
        .stepsPerWriteBack(2)
        .startStep(from)
        .build()
        .advance(steps);
  }

  /** Returns the SHA-256 of all values as doubles. */
  static String digest(DistributedArray array) {
    double[] values = array.read(Box.of(array.shape()));
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
    Arrays.stream(values).forEach(bytes::putDouble);
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes.array()));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }
}
