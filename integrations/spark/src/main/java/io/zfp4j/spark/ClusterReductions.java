package io.zfp4j.spark;

import io.zfp4j.Box;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.internal.spi.ExactSum;
import io.zfp4j.internal.geometry.Tiling;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.spark.api.java.function.Function;

/** Reductions whose results depend on the values alone: sums are exact until their one rounding. */
final class ClusterReductions {
  private static final int VALUES_AT_ONCE = 1 << 16;

  /** A term for each cell, from two arrays' values. */
  interface Term extends Serializable {
    double of(double a, double b);
  }

  private ClusterReductions() {}

  /** Sums a term over one array, or over two. */
  static double sum(List<ClusterTiles> arrays, Term term) {
    TileLayout[] layouts = arrays.stream().map(tiles -> tiles.layout).toArray(TileLayout[]::new);
    ExactSum total = new ExactSum();
    ClusterTiles.together(arrays)
        .values()
        .map(streams -> sum(layouts, streams, term))
        .collect()
        .forEach(bytes -> total.add(ExactSum.fromBytes(bytes)));
    return total.value();
  }

  private static byte[] sum(TileLayout[] layouts, byte[][] streams, Term term) {
    CompressedArray first = layouts[0].load(streams[0]);
    CompressedArray second = streams.length > 1 ? layouts[1].load(streams[1]) : null;
    ExactSum sum = new ExactSum();
    for (Box part : Tiling.of(Box.of(first.shape()), VALUES_AT_ONCE)) {
      double[] terms = first.view(part).toArray();
      double[] others = second == null ? terms : second.view(part).toArray();
      Arrays.setAll(terms, i -> term.of(terms[i], others[i]));
      sum.add(terms, terms.length);
    }
    return sum.toBytes();
  }

  /** Returns a number for each tile. */
  static DoubleStream ofEach(ClusterTiles tiles, Function<CompressedArray, Double> measure) {
    TileLayout layout = tiles.layout;
    return tiles.streams().values().map(tile -> measure.call(layout.load(tile))).collect().stream()
        .mapToDouble(Double::doubleValue);
  }
}
