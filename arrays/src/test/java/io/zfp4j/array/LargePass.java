package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.stream.IntStream;

/**
 * Smooths a cube of floats in place through planes, and checks every cell; see check-large-planes.
 */
final class LargePass {
  private LargePass() {}

  public static void main(String[] arguments) {
    int n = Integer.parseInt(arguments[0]);
    double[] wave = IntStream.range(0, n).mapToDouble(i -> Math.cos(0.1 * i)).toArray();
    CompressedArray3D u =
        CompressedArray3D.builder(n, n, n)
            .scalarType(ScalarType.FLOAT)
            .rate(4)
            .parallelism(Parallelism.of(ForkJoinPool.commonPool(), 2))
            .build();
    u.setAll((i, j, k) -> wave[i] * wave[j] * wave[k]);
    long began = System.nanoTime();

    // Each plane becomes its mean with the next, which is still old.
    try (Planes<float[][][]> planes = Planes.updating(u, float[][][].class)) {
      float[][][] a = planes.array();
      for (int i = 0; i < n - 1; i++) {
        planes.hold(i, i + 2);
        for (int j = 0; j < n; j++) {
          for (int k = 0; k < n; k++) {
            a[i][j][k] = (a[i][j][k] + a[i + 1][j][k]) / 2;
          }
        }
      }
      System.out.printf(
          "%s: payload %d MiB, planes %d MiB, heap %d MiB, %.1f s%n",
          u.shape(),
          u.payloadBytes() >> 20,
          planes.bytes() >> 20,
          Runtime.getRuntime().maxMemory() >> 20,
          (double) (System.nanoTime() - began) / 1e9);
    }

    DoubleAccumulator error = new DoubleAccumulator(Math::max, 0);
    Lines.read(
        u,
        2,
        (line, index) -> {
          int i = (int) index[0];
          double factor = (wave[i] + wave[Math.min(n - 1, i + 1)]) / 2 * wave[(int) index[1]];
          for (int k = 0; k < n; k++) {
            error.accumulate(Math.abs(line[k] - factor * wave[k]));
          }
        });
    System.out.printf("error %.1e, where the pass changed values by 5.0e-02%n", error.get());
    assertThat(error.get()).isLessThan(5e-3);
  }
}
