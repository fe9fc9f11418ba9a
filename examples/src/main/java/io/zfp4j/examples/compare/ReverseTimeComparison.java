package io.zfp4j.examples.compare;

import static io.zfp4j.examples.ReverseTime.RECEIVER_DEPTH;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.examples.ReverseTime;
import io.zfp4j.stencil.Solver;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.LongStream;

/**
 * {@link ReverseTime} in a cube of side n, beside its plain twin.
 *
 * @param interval the steps between snapshots
 */
public record ReverseTimeComparison(int n, int snapshots, int interval) {
  /** Returns the image, in row-major order. */
  public double[] image(Mode mode) {
    CompressedArray3D pressure =
        CompressedArray3D.builder(n, n, n).scalarType(ScalarType.FLOAT).mode(mode).build();
    CompressedArray3D model = pressure.copy();
    model.setAll((i, j, k) -> ReverseTime.model(n, i, k));
    Solver shot = ReverseTime.shot(pressure, model);
    return ReverseTime.image(
        shot, ReverseTime.takeSnapshots(shot, pressure, snapshots, interval), interval, model);
  }

  /** The plain twin. */
  public double[] plainImage() {
    AcousticWaveComparison wave = new AcousticWaveComparison(n, 0);
    AcousticWaveComparison.Plain forward = wave.twin();
    Deque<double[]> kept = new ArrayDeque<>();
    double[][] traces = new double[snapshots * interval][n];
    for (int step = 0; step < traces.length; step++) {
      if (step % interval == 0) {
        kept.push(LongStream.range(0, wave.shape().size()).mapToDouble(forward::get).toArray());
      }
      forward.step(1);
      Arrays.setAll(traces[step], k -> forward.get(((long) RECEIVER_DEPTH * n + n / 2) * n + k));
    }

    AcousticWaveComparison.Plain backward = wave.twin();
    double[] image = new double[n * n * n];
    for (int step = traces.length - 1; step >= 0; step--) {
      backward.propagate(1);
      for (int k = 0; k < n; k++) {
        backward.add(RECEIVER_DEPTH, n / 2, k, traces[step][k]);
      }
      if (step % interval == 0) {
        double[] snapshot = kept.pop();
        Arrays.setAll(image, flat -> image[flat] + snapshot[flat] * backward.get(flat));
      }
    }
    return image;
  }
}
