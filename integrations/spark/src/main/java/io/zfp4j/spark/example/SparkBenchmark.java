package io.zfp4j.spark.example;

import io.zfp4j.Box;
import io.zfp4j.Parallelism;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.spark.DistributedArray;
import io.zfp4j.stencil.Solver;
import io.zfp4j.stencil.SolverBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/**
 * Heat on a cluster of two cores, against the local engine with two threads in the driver. The two
 * take turns, and each turn includes one replicated generation. Then an executor is lost.
 */
public final class SparkBenchmark {
  private static final int WRITE_BACKS = 16;

  private SparkBenchmark() {}

  private static final class ShuffleCounter extends SparkListener {
    final AtomicLong bytes = new AtomicLong();

    @Override
    public void onTaskEnd(SparkListenerTaskEnd task) {
      if (task.taskMetrics() != null) {
        bytes.addAndGet(task.taskMetrics().shuffleWriteMetrics().bytesWritten());
      }
    }
  }

  public static void main(String[] arguments) throws Exception {
    boolean quick = List.of(arguments).equals(List.of("--quick"));
    if (!quick && arguments.length > 0) {
      System.err.println("usage: bench/run spark [--quick]");
      System.exit(2);
    }
    int side = quick ? 128 : 512;
    int rounds = quick ? 1 : 3;
    try (JavaSparkContext spark = new JavaSparkContext(new SparkConf().setAppName("benchmark"))) {
      ShuffleCounter shuffled = new ShuffleCounter();
      spark.sc().addSparkListener(shuffled);
      DistributedArray remote = HeatOnSpark.cube(DistributedArray.builder(spark), side);
      CompressedArray3D local = CompressedArray3D.builder(side, side, side).rate(8).build();
      local.setParallelism(Parallelism.of(ForkJoinPool.commonPool(), 2));
      local.setAll(HeatOnSpark::start);
      Solver onSpark = build(HeatOnSpark.heat().solver().bind(HeatOnSpark.U, remote));
      Solver here = build(HeatOnSpark.heat().solver().bind(HeatOnSpark.U, local));

      System.out.printf(
          "Heat on %s, %d steps a write-back%n%n", remote, HeatOnSpark.STEPS_PER_WRITE_BACK);
      System.out.println("seconds a write-back    local    Spark    ratio");
      for (int round = 0; round <= rounds; round++) {
        double alone = seconds(here, WRITE_BACKS);
        double spread = seconds(onSpark, WRITE_BACKS);
        System.out.printf(
            Locale.ROOT,
            "%-20s %8.3f %8.3f %8.2f%n",
            round == 0 ? "warming up" : "round " + round,
            alone,
            spread,
            spread / alone);
      }

      if (remote.max() != local.max()
          || !Arrays.equals(
              remote.read(Box.of(side, side, 4)), local.view(Box.of(side, side, 4)).toArray())) {
        throw new AssertionError("the results differ");
      }
      long payload = remote.payloadBytes();
      spark.sc().listenerBus().waitUntilEmpty();
      long each = shuffled.bytes.get() / ((rounds + 1L) * WRITE_BACKS);
      System.out.printf(
          Locale.ROOT,
          "%nEach write-back shuffles %,d bytes, which is %.1f%% of the payload of %,d.%n",
          each,
          100.0 * (double) each / (double) payload,
          payload);
      recover(remote, onSpark);
    }
  }

  /** Ends an executor 14 write-backs after a base, and times the next write-back. */
  private static void recover(DistributedArray remote, Solver solver) {
    solver.advance(13L * HeatOnSpark.STEPS_PER_WRITE_BACK);
    double usual = seconds(solver, 1);
    long pid =
        Long.parseLong(
            remote.rdd().map(tile -> Long.toString(ProcessHandle.current().pid())).first());
    ProcessHandle executor =
        ProcessHandle.current()
            .children()
            .filter(child -> child.pid() == pid)
            .findFirst()
            .orElseThrow();
    executor.destroyForcibly();
    executor.onExit().join();
    double recovering = seconds(solver, 1);
    System.out.printf(
        Locale.ROOT,
        "With one of two executors lost 14 write-backs after a base, the next took %.1f s, or %.1f"
            + " usual ones.%n",
        recovering,
        recovering / usual);
  }

  private static Solver build(SolverBuilder builder) {
    return builder.stepsPerWriteBack(HeatOnSpark.STEPS_PER_WRITE_BACK).build();
  }

  private static double seconds(Solver solver, int writeBacks) {
    long start = System.nanoTime();
    solver.advance((long) writeBacks * HeatOnSpark.STEPS_PER_WRITE_BACK);
    return (double) (System.nanoTime() - start) / 1e9 / writeBacks;
  }
}
