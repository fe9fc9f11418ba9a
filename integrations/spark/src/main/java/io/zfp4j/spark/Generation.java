package io.zfp4j.spark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.LongAccumulator;

/**
 * One state of some arrays: a cached RDD that has, for each tile, a stream for each array.
 *
 * <p>If an executor is lost, Spark computes its tiles again from the last <em>base</em>: a
 * generation that has no lineage, and is in Spark's checkpoint folder or else on the disks of two
 * executors. Bases are kept for as long as a generation in use descends from them.
 *
 * <p>The generations between are emptied once no array uses them, but stay marked for caching. A
 * recovery runs one Spark stage for each of them, and each stage then finds the tiles of the one
 * before. Otherwise every stage would start from the base again.
 */
final class Generation {
  /** A lost tile costs up to this many generations. Each base costs a copy of the payload. */
  static final int BETWEEN_BASES = 16;

  private static final int KEPT_BORDERS = 16;
  private static final System.Logger LOGGER = System.getLogger(DistributedArray.class.getName());
  private static final Set<SparkContext> WARNED = Collections.newSetFromMap(new WeakHashMap<>());

  /** Guards the counts, and the borders, of all generations. Copies of an array share some. */
  private static final Object LOCK = new Object();

  final JavaPairRDD<Integer, byte[][]> tiles;

  private final int depth;

  /** How often a tile has been computed, and how often when this was last emptied. */
  private final LongAccumulator computed;

  private long computedWhenEmptied;

  /**
   * Those from which Spark would compute this one again, up to the bases. Empty once it is out of
   * use.
   */
  private Set<Generation> ancestors = Set.of();

  /** What {@link #borders} has made, least recently used first. */
  private final Map<Object, JavaPairRDD<Integer, byte[][]>> borders =
      new LinkedHashMap<>(16, 0.75f, true);

  private int users = 1;

  /** How many generations in use have this among their ancestors. */
  private int descendants;

  /** Marks an RDD to be kept. It has one user, who must compute it and in the end release it. */
  Generation(JavaPairRDD<Integer, byte[][]> values, Collection<Generation> parents) {
    LongAccumulator counter = values.context().longAccumulator();
    computed = counter;
    tiles =
        values.mapValues(
            streams -> {
              counter.add(1);
              return streams;
            });
    int below = parents.stream().mapToInt(parent -> parent.depth).max().orElse(-1);
    depth = (below + 1) % BETWEEN_BASES;
    if (depth != 0) {
      synchronized (LOCK) {
        ancestors =
            parents.stream()
                .flatMap(parent -> Stream.concat(Stream.of(parent), parent.ancestors.stream()))
                .collect(Collectors.toSet());
        ancestors.forEach(ancestor -> ancestor.descendants++);
      }
      tiles.persist(StorageLevel.MEMORY_AND_DISK());
    } else if (tiles.context().getCheckpointDir().isDefined()) {
      tiles.persist(StorageLevel.MEMORY_AND_DISK()).checkpoint();
    } else {
      warnIfExecutorsComeAndGo(tiles.context());
      tiles.persist(StorageLevel.DISK_ONLY_2()).rdd().localCheckpoint();
    }
  }

  private static void warnIfExecutorsComeAndGo(SparkContext spark) {
    synchronized (LOCK) {
      if (spark.getConf().getBoolean("spark.dynamicAllocation.enabled", false)
          && WARNED.add(spark)) {
        LOGGER.log(
            System.Logger.Level.WARNING,
            "Spark has dynamic allocation and no checkpoint directory, so it may remove the"
                + " executors that hold an array's only copies; call setCheckpointDir with a folder"
                + " that all executors see");
      }
    }
  }

  /** Returns a generation that has been computed. */
  static Generation computed(
      JavaPairRDD<Integer, byte[][]> values, Collection<Generation> parents) {
    Generation generation = new Generation(values, parents);
    boolean done = false;
    try {
      generation.tiles.count();
      done = true;
      return generation;
    } finally {
      if (!done) {
        generation.release();
      }
    }
  }

  /**
   * Returns the borders of an array that a solver only reads. They are shuffled once, and then stay
   * with the tiles that need them.
   */
  JavaPairRDD<Integer, byte[][]> borders(
      Object key, Supplier<JavaPairRDD<Integer, byte[][]>> shuffle) {
    synchronized (LOCK) {
      JavaPairRDD<Integer, byte[][]> found =
          borders.computeIfAbsent(
              key, absent -> shuffle.get().persist(StorageLevel.MEMORY_AND_DISK()));
      if (borders.size() > KEPT_BORDERS) {
        requireNonNull(borders.remove(borders.keySet().iterator().next())).unpersist(false);
      }
      return found;
    }
  }

  void retain() {
    synchronized (LOCK) {
      users++;
    }
  }

  void release() {
    synchronized (LOCK) {
      if (--users > 0 || tiles.context().isStopped()) {
        return;
      }
      borders.values().forEach(cached -> cached.unpersist(false));
      borders.clear();
      ancestors.forEach(ancestor -> ancestor.descendants--);
      ancestors.forEach(Generation::tidy);
      ancestors = Set.of();
      tidy();
    }
  }

  /** Frees what no array uses and no recovery would need. */
  private void tidy() {
    if (users > 0) {
      return;
    }
    if (descendants == 0) {
      tiles.unpersist(false);
      if (tiles.getCheckpointFile().isPresent()) {
        delete(new org.apache.hadoop.fs.Path(tiles.getCheckpointFile().get()));
      }
    } else if (depth != 0 && computed.sum() != computedWhenEmptied) {
      computedWhenEmptied = computed.sum();
      tiles.unpersist(false).persist(StorageLevel.MEMORY_AND_DISK());
    }
  }

  /** Spark itself keeps old checkpoints until the application ends, and after. */
  private void delete(org.apache.hadoop.fs.Path checkpoint) {
    try {
      checkpoint.getFileSystem(tiles.context().hadoopConfiguration()).delete(checkpoint, true);
    } catch (IOException e) {
      LOGGER.log(System.Logger.Level.WARNING, "could not delete " + checkpoint, e);
    }
  }
}
