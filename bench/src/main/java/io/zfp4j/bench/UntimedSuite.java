package io.zfp4j.bench;

import io.zfp4j.Mode;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.examples.compare.HeatLoops;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jol.info.GraphLayout;

/** What is counted rather than timed: memory and hit ratios. */
final class UntimedSuite {
  private static final int BLOCK_BYTES = 64 * Double.BYTES;

  private UntimedSuite() {}

  static void memory(Results results) {
    Table table =
        new Table(
            "mode", "state", "payload", "index", "cache", "retained (JOL)", "retained / payload");
    for (Mode mode : List.of(Mode.fixedRate(8), Mode.fixedAccuracy(1e-3))) {
      CompressedArray3D array = CompressedArray3D.builder(128, 128, 128).mode(mode).build();
      array.copyFrom(Fields.rough(array.shape()).array(double[].class));
      HeatLoops.step(array, array);
      for (String state : List.of("in use", "idle")) {
        long retained = GraphLayout.parseInstance(array).totalSize();
        table.add(
            mode,
            state,
            array.payloadBytes(),
            array.indexBytes(),
            array.cacheBytes(),
            retained,
            Results.figure((double) retained / (double) array.payloadBytes()));
        array.releaseCache();
      }
    }
    results.table(
        "Memory of 128^3 doubles (16,777,216 bytes raw) with the default cache, in bytes", table);
  }

  /** Reads blocks by Zipf's law, the popular ones scattered over the array. */
  static void skewedReads(Results results) {
    Table table = new Table("Zipf exponent", "cache", "direct-mapped", "ours");
    int blocks = (int) (ArraySuite.CUBE.size() / 64);
    List<Integer> byPopularity = new ArrayList<>(IntStream.range(0, blocks).boxed().toList());
    Collections.shuffle(byPopularity, new Random(1));
    for (double exponent : new double[] {0.6, 0.8, 1.0, 1.2}) {
      double[] cumulative =
          IntStream.rangeClosed(1, blocks)
              .mapToDouble(place -> Math.pow(place, -exponent))
              .toArray();
      Arrays.parallelPrefix(cumulative, Double::sum);
      int[] reads =
          new SplittableRandom(1)
              .doubles(1 << 20, 0, cumulative[blocks - 1])
              .mapToInt(x -> byPopularity.get(Math.max(0, -1 - Arrays.binarySearch(cumulative, x))))
              .toArray();
      for (int kibibytes : new int[] {256, 2048}) {
        table.add(
            exponent,
            kibibytes + " KiB",
            Results.figure(directMapped(reads, kibibytes * 1024 / BLOCK_BYTES)),
            Results.figure(ours(reads, kibibytes * 1024L)));
      }
    }
    results.table(
        "Hit ratio of skewed random reads on 128^3; the direct-mapped cache is simulated, and its"
            + " tags are free",
        table);
  }

  private static double directMapped(int[] reads, int lines) {
    int[] tags = new int[lines];
    Arrays.fill(tags, -1);
    int hits = 0;
    for (int block : reads) {
      hits += tags[block % lines] == block ? 1 : 0;
      tags[block % lines] = block;
    }
    return (double) hits / reads.length;
  }

  private static double ours(int[] reads, long cacheBytes) {
    CompressedArray3D array =
        CompressedArray3D.builder(128, 128, 128).rate(8).cacheBytes(cacheBytes).build();
    for (int block : reads) {
      array.get(4 * (block >> 10), 4 * (block >> 5 & 31), 4 * (block & 31));
    }
    return array.cacheStats().hitRatio();
  }
}
