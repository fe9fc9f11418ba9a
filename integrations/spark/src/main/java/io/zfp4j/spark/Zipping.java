package io.zfp4j.spark;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Function2;
import scala.Tuple2;
import scala.reflect.ClassTag;

/**
 * Joins RDDs partition by partition. Unlike Spark's joins, this runs where the first RDD's tiles
 * are cached, and never spills or copies them.
 */
final class Zipping {
  /** Makes a tile's new streams from its old ones, and what another RDD has for it. */
  interface Zipper extends Serializable {
    byte[][] zip(int tile, byte[][] streams, Iterator<Tuple2<Integer, byte[][]>> others);
  }

  /** Makes a tile's new streams from its old ones. */
  interface Mapper extends Serializable {
    byte[][] map(int tile, byte[][] streams);
  }

  private interface Partitions<T>
      extends Function2<
              scala.collection.Iterator<T>,
              scala.collection.Iterator<T>,
              scala.collection.Iterator<T>>,
          Serializable {}

  private Zipping() {}

  static JavaPairRDD<Integer, byte[][]> zip(
      JavaPairRDD<Integer, byte[][]> tiles, JavaPairRDD<Integer, byte[][]> others, Zipper zipper) {
    return zipPartitions(
        tiles,
        others,
        (own, more) ->
            own.map(
                tile -> new Tuple2<>(tile._1(), zipper.zip(tile._1(), tile._2(), asJava(more)))));
  }

  /** Changes each tile's streams, and keeps the partitioner. */
  static JavaPairRDD<Integer, byte[][]> mapTiles(
      JavaPairRDD<Integer, byte[][]> tiles, Mapper mapper) {
    return tiles.mapPartitionsToPair(
        partition -> {
          Tuple2<Integer, byte[][]> tile = partition.next();
          // Spark holds a cached tile's lock until its iterator is seen to end.
          if (partition.hasNext()) {
            throw new IllegalStateException("a partition has more than one tile");
          }
          return List.of(new Tuple2<>(tile._1(), mapper.map(tile._1(), tile._2()))).iterator();
        },
        true);
  }

  /** Scala's own converters have other names in 2.12 and 2.13, and one jar must run on both. */
  private static <T> Iterator<T> asJava(scala.collection.Iterator<T> items) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return items.hasNext();
      }

      @Override
      public T next() {
        return items.next();
      }
    };
  }

  /** Gives tiles the partitioner that they already obey, without moving them. */
  static JavaPairRDD<Integer, byte[][]> declare(
      JavaPairRDD<Integer, byte[][]> tiles, Partitioner partitioner) {
    JavaRDD<Tuple2<Integer, byte[][]>> nothing =
        JavaSparkContext.fromSparkContext(tiles.context()).emptyRDD();
    return zipPartitions(
        JavaPairRDD.fromJavaRDD(nothing).partitionBy(partitioner), tiles, (none, own) -> own);
  }

  /** Only Scala's form of this keeps the first RDD's partitioner. */
  private static JavaPairRDD<Integer, byte[][]> zipPartitions(
      JavaPairRDD<Integer, byte[][]> first,
      JavaPairRDD<Integer, byte[][]> second,
      Partitions<Tuple2<Integer, byte[][]>> function) {
    ClassTag<Tuple2<Integer, byte[][]>> tag = first.classTag();
    // A shuffle that is zipped directly would draw the task to where its senders ran.
    JavaPairRDD<Integer, byte[][]> anywhere = second.mapValues(streams -> streams);
    return first.wrapRDD(first.rdd().zipPartitions(anywhere.rdd(), true, function, tag, tag));
  }
}
