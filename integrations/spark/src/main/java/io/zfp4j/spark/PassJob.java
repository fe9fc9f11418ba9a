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
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * One pass of a solver, as one Spark job with one shuffle.
 *
 * <p>A border travels as two arrays: the numbers of its field and of its place among the receiving
 * tile's borders, and then its zfp stream.
 */
final class PassJob implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Frozen<TileJob> frozen;

  // For each field, in the order of each tile's streams.
  private final int[] numbers;
  private final TileLayout[] layouts;

  private PassJob(Frozen<TileJob> job, NavigableMap<Integer, ClusterTiles> fields) {
    frozen = job;
    numbers = fields.keySet().stream().mapToInt(Integer::intValue).toArray();
    layouts = fields.values().stream().map(tiles -> tiles.layout).toArray(TileLayout[]::new);
  }

  static void run(
      TileJob job, NavigableMap<Integer, ClusterTiles> fields, Predicate<List<byte[]>> accept) {
    Frozen<TileJob> frozen = new Frozen<>(job);
    int[] written = job.writtenFields();
    JavaPairRDD<Integer, byte[][]> inputs = ClusterTiles.together(List.copyOf(fields.values()));
    NavigableMap<Integer, ClusterTiles> changing = new TreeMap<>(fields);
    for (int field : fields.keySet()) {
      if (Arrays.stream(written).noneMatch(other -> other == field)) {
        ClusterTiles fixed = requireNonNull(changing.remove(field));
        inputs =
            Zipping.zip(
                inputs,
                fixed.borders(
                    List.of(field, job.bordersKey()),
                    () -> borders(frozen, new TreeMap<>(Map.of(field, fixed)))),
                PassJob::append);
      }
    }
    if (!changing.isEmpty()) {
      inputs = Zipping.zip(inputs, borders(frozen, changing), PassJob::append);
    }
    PassJob task = new PassJob(frozen, fields);
    Generation next =
        new Generation(
            Zipping.mapTiles(inputs, task::advance),
            fields.values().stream().map(ClusterTiles::generation).toList());
    try {
      JavaRDD<byte[]> reports = next.tiles.values().map(streams -> streams[streams.length - 1]);
      if (accept.test(reports.collect())) {
        for (int slot = 0; slot < written.length; slot++) {
          requireNonNull(fields.get(written[slot])).moveTo(next, slot);
        }
      }
    } finally {
      next.release();
    }
  }

  /** Shuffles the borders of some fields to the tiles that need them. */
  private static JavaPairRDD<Integer, byte[][]> borders(
      Frozen<TileJob> job, NavigableMap<Integer, ClusterTiles> fields) {
    PassJob sender = new PassJob(job, fields);
    return ClusterTiles.together(List.copyOf(fields.values()))
        .flatMapToPair(sender::send)
        .partitionBy(sender.layouts[0].partitioner());
  }

  private static byte[][] append(
      int tile, byte[][] streams, Iterator<Tuple2<Integer, byte[][]>> borders) {
    List<byte[]> all = new ArrayList<>(Arrays.asList(streams));
    borders.forEachRemaining(border -> Collections.addAll(all, border._2()));
    return all.toArray(byte[][]::new);
  }

  private long owner(Box border) {
    return layouts[0].tiling().numbers(border).findFirst().orElseThrow();
  }

  /** Returns each border that a neighbour needs of a tile, under that neighbour's number. */
  private Iterator<Tuple2<Integer, byte[][]>> send(Tuple2<Integer, byte[][]> tile) {
    TileJob job = frozen.get();
    int own = tile._1();
    // Margins are equally wide, so the tiles that this one reads are those that read it.
    long[] neighbours = job.borders(own).stream().mapToLong(this::owner).distinct().toArray();
    List<Tuple2<Integer, byte[][]>> messages = new ArrayList<>();
    for (int slot = 0; slot < numbers.length && neighbours.length > 0; slot++) {
      CompressedArray values = layouts[slot].load(tile._2()[slot]);
      for (long neighbour : neighbours) {
        List<Box> wanted = job.borders(neighbour);
        for (int place = 0; place < wanted.size(); place++) {
          if (owner(wanted.get(place)) == own) {
            byte[] label =
                ByteBuffer.allocate(2 * Integer.BYTES).putInt(numbers[slot]).putInt(place).array();
            byte[] stream =
                TileLayout.bytes(values, Boxes.relative(wanted.get(place), layouts[0].box(own)));
            messages.add(new Tuple2<>((int) neighbour, new byte[][] {label, stream}));
          }
        }
      }
    }
    return messages.iterator();
  }

  /**
   * Takes a tile's own streams and then its borders. Returns the streams of the written fields, and
   * then the job's report.
   */
  private byte[][] advance(int tile, byte[][] inputs) {
    TileJob job = frozen.get();
    List<Box> wanted = job.borders(tile);
    Map<Integer, List<Bindings.Piece>> pieces = new HashMap<>();
    for (int slot = 0; slot < numbers.length; slot++) {
      addPiece(pieces, numbers[slot], layouts[0].box(tile), inputs[slot]);
    }
    for (int at = numbers.length; at < inputs.length; at += 2) {
      ByteBuffer label = ByteBuffer.wrap(inputs[at]);
      addPiece(pieces, label.getInt(), wanted.get(label.getInt()), inputs[at + 1]);
    }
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

  private void addPiece(
      Map<Integer, List<Bindings.Piece>> pieces, int field, Box box, byte[] stream) {
    TileLayout layout = layouts[Arrays.binarySearch(numbers, field)];
    pieces
        .computeIfAbsent(field, absent -> new ArrayList<>())
        .add(new Bindings.Piece(box, BlockAccess.of(layout.load(stream))));
  }
}
