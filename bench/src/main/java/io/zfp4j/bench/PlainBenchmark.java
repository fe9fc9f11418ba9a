package io.zfp4j.bench;

import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.cli.internal.Names;
import io.zfp4j.examples.compare.HeatComparison;
import java.io.IOException;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The 3D loops of {@link ArrayBenchmark} on {@code double[][][]}. */
@State(Scope.Benchmark)
public class PlainBenchmark {
  @Param("")
  String file;

  @Param("")
  String shape;

  private double[][][] u;
  private double[][][] v;
  private final SplittableRandom random = new SplittableRandom(1);

  @Setup
  public void prepare() throws IOException {
    CompressedArray3D array =
        (CompressedArray3D) ArrayBenchmark.load(file, Names.shape(shape), 0, false);
    u = array.toNestedArray();
    v = array.toNestedArray();
  }

  @Benchmark
  public double scan() {
    double total = 0;
    for (double[][] plane : u) {
      for (double[] row : plane) {
        for (double value : row) {
          total += value;
        }
      }
    }
    return total;
  }

  @Benchmark
  public double random() {
    double total = 0;
    for (int read = 0; read < ArrayBenchmark.RANDOM_READS; read++) {
      total +=
          u[random.nextInt(u.length)][random.nextInt(u[0].length)][random.nextInt(u[0][0].length)];
    }
    return total;
  }

  @Benchmark
  public void stencil() {
    HeatComparison.step(u, v, 1);
  }
}
