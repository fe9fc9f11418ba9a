package io.zfp4j.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Logger;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Two executor JVMs on loopback, which all tests share. */
final class Cluster {
  static final long EXECUTOR_HEAP = 1L << 30;

  private static JavaSparkContext spark;

  private Cluster() {}

  static synchronized JavaSparkContext spark() {
    if (spark == null) {
      spark =
          new JavaSparkContext(
              new SparkConf()
                  .setAppName("test")
                  .setMaster("local-cluster[2,1," + (EXECUTOR_HEAP >> 20) + "]")
                  .set("spark.cores.max", "2")
                  .set("spark.scheduler.minRegisteredResourcesRatio", "1")
                  .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                  .set("spark.kryo.registrationRequired", "true")
                  // Spark forgets its own, and then keeps no second copy of a block.
                  .set(
                      "spark.kryo.classesToRegister",
                      "org.apache.spark.network.netty.BlockReplicationMetadata")
                  .set("spark.driver.maxResultSize", "8m")
                  // A sixteenth of the usual, so that a tile can exceed it in a small heap.
                  .set("spark.rpc.message.maxSize", "8")
                  .set("spark.shuffle.io.retryWait", "100ms")
                  .set("spark.storage.cachedPeersTtl", "100")
                  .set("spark.executor.extraClassPath", System.getProperty("java.class.path")));
    }
    return spark;
  }

  static DistributedArrayBuilder tiles(long... extents) {
    return DistributedArray.builder(spark()).tiles(Shape.of(extents));
  }

  static double[] all(DistributedArray array) {
    return array.read(Box.of(array.shape()));
  }

  /** Ends the executor that has an array's first tile, which is a child of this JVM. */
  static ProcessHandle endExecutorOf(DistributedArray array) {
    String pid = array.rdd().map(tile -> Long.toString(ProcessHandle.current().pid())).first();
    ProcessHandle executor =
        ProcessHandle.current()
            .children()
            .filter(child -> child.pid() == Long.parseLong(pid))
            .findFirst()
            .orElseThrow();
    executor.destroyForcibly();
    return executor.onExit().join();
  }

  /** The cluster replaces an executor that it has lost. */
  static void awaitBothExecutors() throws InterruptedException {
    // The driver counts as one.
    for (int tries = 0; spark().sc().getExecutorMemoryStatus().size() < 3; tries++) {
      assertThat(tries).as("tenths of a second without a second executor").isLessThan(1200);
      Thread.sleep(100);
    }
  }

  /**
   * Returns the tiles and borders that the executors hold, once Spark has had time to drop all but
   * so many.
   */
  static int cachedPartitions(int expected) {
    int cached = Integer.MAX_VALUE;
    for (int tries = 0; cached > expected && tries < 100; tries++) {
      LockSupport.parkNanos(tries == 0 ? 0 : 50_000_000);
      cached =
          Arrays.stream(spark().sc().getRDDStorageInfo())
              .mapToInt(info -> info.numCachedPartitions())
              .sum();
    }
    return cached;
  }

  /** Returns what some work has a class's logger warn of. */
  static List<String> warningsOf(Class<?> type, ThrowingCallable work) {
    List<String> warnings = new ArrayList<>();
    Logger logger = Logger.getLogger(type.getName());
    logger.setFilter(entry -> !warnings.add(entry.getMessage()));
    try {
      assertThatCode(work).doesNotThrowAnyException();
    } finally {
      logger.setFilter(null);
    }
    return warnings;
  }
}
