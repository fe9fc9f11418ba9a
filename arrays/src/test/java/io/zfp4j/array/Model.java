package io.zfp4j.array;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.ZfpCodec;
import io.zfp4j.cache.internal.Budget;
import io.zfp4j.internal.partition.Boxes;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * What an array should do, with no cache: exact values, the blocks that have been written, and a
 * queue of lines in the order of their first write. Blocks go through the public codec one at a
 * time.
 */
final class Model {
  final Shape shape;
  final double[] values;

  private final ScalarType type;
  private final Mode mode;
  private final ZfpCodec.Builder options;
  private final Budget budget;
  private final int lineSide;
  private final Map<List<Long>, Set<Box>> dirty = new LinkedHashMap<>();

  Model(Shape shape, ScalarType type, Mode mode, ZfpCodec.Builder options, Budget budget) {
    this.shape = shape;
    this.type = type;
    this.mode = mode;
    this.options = options;
    this.budget = budget;
    values = new double[(int) shape.size()];
    lineSide = new int[] {64, 8, 4, 4}[shape.rank() - 1];
  }

  /** Returns the flat indices of a box, in row-major order. */
  int[] indices(Box box) {
    return LongStream.range(0, box.shape().size())
        .mapToInt(i -> (int) Boxes.flatIndex(shape, box, i))
        .toArray();
  }

  double[] read(Box box) {
    return Arrays.stream(indices(box)).mapToDouble(i -> values[i]).toArray();
  }

  void set(int flat, double value) {
    List<Long> line =
        Arrays.stream(shape.indexOf(flat)).mapToObj(index -> index / lineSide).toList();
    if (!dirty.containsKey(line) && dirty.size() == budget.dirtyLines()) {
      for (int i = 0; i < budget.writeBackLines(); i++) {
        dirty.remove(dirty.keySet().iterator().next()).forEach(this::recode);
      }
    }
    dirty.computeIfAbsent(line, key -> new HashSet<>()).add(blockOf(flat));
    values[flat] = rounded(value);
  }

  void write(Box box, double[] written) {
    int[] indices = indices(box);
    Set<Box> blocks = new HashSet<>();
    for (int i = 0; i < indices.length; i++) {
      values[indices[i]] = rounded(written[i]);
      blocks.add(blockOf(indices[i]));
    }
    blocks.forEach(this::recode);
    dirty.values().removeIf(line -> line.removeAll(blocks) && line.isEmpty());
  }

  void flush() {
    dirty.values().forEach(line -> line.forEach(this::recode));
    dirty.clear();
  }

  private double rounded(double value) {
    return type == ScalarType.FLOAT ? (float) value : value;
  }

  private Box blockOf(int flat) {
    long[] index = shape.indexOf(flat);
    return Boxes.enclosingBlocks(
        Box.of(Arrays.stream(index).map(i -> 1).toArray()).at(index), shape);
  }

  private void recode(Box block) {
    double[] doubles = read(block);
    float[] floats = new float[doubles.length];
    IntStream.range(0, doubles.length).forEach(i -> floats[i] = (float) doubles[i]);
    ZfpCodec codec = options.mode(mode).build();
    Field decoded =
        codec.decompress(
            codec.compress(
                type == ScalarType.FLOAT
                    ? Field.of(floats, block.shape())
                    : Field.of(doubles, block.shape())));
    int[] indices = indices(block);
    for (int i = 0; i < indices.length; i++) {
      values[indices[i]] = decoded.getFlat(i);
    }
  }
}
