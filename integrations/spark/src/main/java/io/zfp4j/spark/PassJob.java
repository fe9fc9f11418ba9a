package io.zfp4j.spark;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.stencil.internal.remote.TileJob;
import io.zfp4j.stencil.internal.run.Bindings;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** One pass of a solver, as one Spark job with one shuffle. */
final class PassJob implements Serializable {
  private static final long serialVersionUID = 1L;

  private final TileJob job;

  // For each field, in the order of each tile's streams.
  private final int[] numbers;
  private final TileLayout[] layouts;

  private PassJob(TileJob job, NavigableMap<Integer, ClusterTiles> fields) {
    this.job = job;
    numbers = fields.keySet().stream().mapToInt(Integer::intValue).toArray();
    layouts = fields.values().stream().map(tiles -> tiles.layout).toArray(TileLayout[]::new);
  }

  static void run(
      TileJob job, NavigableMap<Integer, ClusterTiles> fields, Predicate<List<byte[]>> accept) {
    PassJob task = new PassJob(job, fields);
    JavaPairRDD<Integer, byte[][]> old = ClusterTiles.together(List.copyOf(fields.values()));
    JavaPairRDD<Integer, byte[][]> borders =
        old.flatMapToPair(task::send).partitionBy(task.layouts[0].partitioner());
    Generation next =
        new Generation(
            Zipping.zip(old, borders, task::advance),
            fields.values().stream().map(ClusterTiles::generation).toList());
    try {
      JavaRDD<byte[]> reports = next.tiles.values().map(streams -> streams[streams.length - 1]);
      if (accept.test(reports.collect())) {
        int[] written = job.writtenFields();
        for (int slot = 0; slot < written.length; slot++) {
          requireNonNull(fields.get(written[slot])).moveTo(next, slot);
        }
      }
    } finally {
      next.release();
    }
  }

  private long owner(Box border) {
    return layouts[0].tiling().numbers(border).findFirst().orElseThrow();
  }

  /**
   * Returns a message for each border that a neighbour needs: its streams, then its number there.
   */
  private Iterator<Tuple2<Integer, byte[][]>> send(Tuple2<Integer, byte[][]> tile) {
    int own = tile._1();
    // Margins are equally wide, so the tiles that this one reads are those that read it.
    long[] neighbours = job.borders(own).stream().mapToLong(this::owner).distinct().toArray();
    List<Tuple2<Integer, byte[][]>> messages = new ArrayList<>();
    List<Box> parts = new ArrayList<>();
    for (long neighbour : neighbours) {
      List<Box> wanted = job.borders(neighbour);
      for (int number = 0; number < wanted.size(); number++) {
        if (owner(wanted.get(number)) == own) {
          byte[][] message = new byte[numbers.length + 1][];
          message[numbers.length] = ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
          messages.add(new Tuple2<>((int) neighbour, message));
          parts.add(Boxes.relative(wanted.get(number), layouts[0].box(own)));
        }
      }
    }
    for (int slot = 0; slot < numbers.length && !parts.isEmpty(); slot++) {
      CompressedArray values = layouts[slot].load(tile._2()[slot]);
      for (int i = 0; i < parts.size(); i++) {
        messages.get(i)._2()[slot] = TileLayout.bytes(values, parts.get(i));
      }
    }
    return messages.iterator();
  }

  /** Returns the streams of the written fields, then the job's report. */
  private byte[][] advance(
      int tile, byte[][] streams, Iterator<Tuple2<Integer, byte[][]>> messages) {
    List<Box> wanted = job.borders(tile);
    Map<Integer, List<Bindings.Piece>> pieces = new HashMap<>();
    addPiece(pieces, layouts[0].box(tile), streams);
    messages.forEachRemaining(
        message ->
            addPiece(
                pieces,
                wanted.get(ByteBuffer.wrap(message._2()[numbers.length]).getInt()),
                message._2()));
    byte[] report = job.run(tile, pieces);
    return Stream.concat(
            Arrays.stream(job.writtenFields())
                .mapToObj(
                    field ->
                        ((BlockAccess) requireNonNull(pieces.remove(field)).get(0).values())
                            .toBytes(true)),
            Stream.of(report))
        .toArray(byte[][]::new);
  }

  private void addPiece(Map<Integer, List<Bindings.Piece>> pieces, Box box, byte[][] streams) {
    for (int slot = 0; slot < numbers.length; slot++) {
      pieces
          .computeIfAbsent(numbers[slot], field -> new ArrayList<>())
          .add(new Bindings.Piece(box, BlockAccess.of(layouts[slot].load(streams[slot]))));
    }
  }
}
