package io.zfp4j.array.internal;

import io.zfp4j.Box;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.internal.Workers;
import io.zfp4j.internal.partition.Boxes;
import io.zfp4j.internal.partition.Region;
import io.zfp4j.internal.partition.Tiling;
import io.zfp4j.internal.partition.Values;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A stencil sweep: the target is produced in slabs along axis 0, each from the source's values in
 * and around it.
 *
 * <p>Each thread takes a range of slabs and keeps the source's layers until it has passed them, so
 * in place it has read a layer before it overwrites it. The layers that a range needs from outside
 * itself (at a seam between threads, or around a periodic edge) are decoded before anything is
 * written.
 */
public final class Sweep {
  private static final int SLAB_VALUES = 1 << 15;

  /** Says which index stands in for one outside an axis; negative for the constant. */
  public interface Edges {
    long source(int axis, long index, long extent);
  }

  /**
   * Fills {@code out} from {@code in} for a box. Both are the box and its halo, laid out by the
   * strides.
   */
  public interface Kernel {
    void apply(Box box, double[] in, double[] out, int[] strides);
  }

  private final Bulk source;
  private final Bulk target;
  private final int halo;
  private final Edges edges;
  private final double constant;
  private final Kernel kernel;
  private final Shape shape;
  private final Tiling layers;
  private final Tiling slabs;
  private final int[] strides;
  private final int[] sourceStrides;
  private final int length;

  public Sweep(Bulk source, Bulk target, int halo, Edges edges, double constant, Kernel kernel) {
    source.requireSameShape(target);
    this.source = source.safeToReadWhileWriting(target);
    this.target = target;
    this.halo = halo;
    this.edges = edges;
    this.constant = constant;
    this.kernel = kernel;
    shape = target.window().shape();
    layers = SourceLayers.layersOf(source, SLAB_VALUES);
    slabs = SourceLayers.layersOf(target, SLAB_VALUES);
    long[] padded = Arrays.stream(shape.extents()).map(extent -> extent + 2L * halo).toArray();
    padded[0] = slabs.extent(0) + 2L * halo;
    length = Values.arrayLength(Shape.of(padded));
    strides = Region.rowMajorStrides(Shape.of(padded));
    sourceStrides = Region.rowMajorStrides(shape);
  }

  public void run() {
    Parallelism parallelism = source.backing().parallelism();
    int ranges = (int) Math.min(parallelism.threads(), slabs.count());
    Map<Long, double[]> shared = decodeSeams(ranges, parallelism);
    Workers.run(
        parallelism,
        ranges,
        () -> shared,
        (seams, range) -> sweep(firstSlab(range, ranges), firstSlab(range + 1, ranges), seams));
  }

  private long firstSlab(long range, int ranges) {
    return slabs.count() * range / ranges;
  }

  private Box slab(long number) {
    return SourceLayers.box(target, slabs, number);
  }

  private Map<Long, double[]> decodeSeams(int ranges, Parallelism parallelism) {
    SourceLayers geometry = new SourceLayers(source, layers, Map.of());
    Set<Long> seams = new TreeSet<>();
    for (int range = 0; range < ranges; range++) {
      long start = slab(firstSlab(range, ranges)).origin(0);
      long end = Boxes.end(slab(firstSlab(range + 1L, ranges) - 1), 0);
      for (int reach = 1; reach <= halo; reach++) {
        for (long plane : new long[] {start - reach, end - 1 + reach}) {
          long from = sourceIndex(0, plane);
          if (from >= 0) {
            seams.add(geometry.layerOf(from));
          }
        }
      }
    }
    List<Long> wanted = List.copyOf(seams);
    Map<Long, double[]> decoded = new ConcurrentHashMap<>();
    Workers.run(
        parallelism,
        wanted.size(),
        () -> new SourceLayers(source, layers, Map.of()),
        (reader, i) -> decoded.put(wanted.get((int) i), reader.decode(wanted.get((int) i))));
    return decoded;
  }

  private long sourceIndex(int axis, long index) {
    return index >= 0 && index < shape.extent(axis)
        ? index
        : edges.source(axis, index, shape.extent(axis));
  }

  private void sweep(long fromSlab, long toSlab, Map<Long, double[]> seams) {
    SourceLayers planes = new SourceLayers(source, layers, seams);
    TileCoder writer = new TileCoder(target.backing(), target.window().stored());
    double[] in = new double[length];
    double[] out = new double[length];
    int interior = halo * Arrays.stream(strides).sum();
    for (long number = fromSlab; number < toSlab; number++) {
      Box box = slab(number);
      planes.releaseBefore(box.origin(0) - halo);
      gather(planes, box, in);
      System.arraycopy(
          in, halo * strides[0], out, halo * strides[0], (int) box.shape().extent(0) * strides[0]);
      kernel.apply(box, in, out, strides);
      Region result =
          Region.strided(Values.of(out, target.storage().type()), box.shape(), interior, strides);
      requireStorable(box, result, out);
      Box stored = target.window().toStored(box);
      writer.write(stored, result.withUnitAxesOf(stored.shape()));
    }
  }

  private void gather(SourceLayers planes, Box box, double[] in) {
    long end = Boxes.end(box, 0) + halo;
    int at = 0;
    for (long plane = box.origin(0) - halo; plane < end; ) {
      long from = sourceIndex(0, plane);
      int count = 1;
      if (from < 0) {
        Arrays.fill(in, at, at + strides[0], constant);
      } else if (shape.rank() > 1) {
        copyPadded(1, planes.values(from), planes.offset(from), in, at);
      } else {
        // A plane is one value here, so take all that its layer has at once.
        if (from == plane) {
          Box layer = SourceLayers.box(source, layers, planes.layerOf(from));
          count = (int) (Math.min(end, Boxes.end(layer, 0)) - plane);
        }
        System.arraycopy(planes.values(from), planes.offset(from), in, at, count);
      }
      plane += count;
      at += count * strides[0];
    }
  }

  /**
   * Copies the values along an axis and those after it, and then fills that axis's halo from the
   * copy.
   */
  private void copyPadded(int axis, double[] from, int fromStart, double[] to, int toStart) {
    int extent = (int) shape.extent(axis);
    int stride = strides[axis];
    int first = toStart + halo * stride;
    if (axis == shape.rank() - 1) {
      System.arraycopy(from, fromStart, to, first, extent);
    } else {
      for (int i = 0; i < extent; i++) {
        copyPadded(axis + 1, from, fromStart + i * sourceStrides[axis], to, first + i * stride);
      }
    }
    for (int reach = 1; reach <= halo; reach++) {
      fillHalo(axis, -reach, to, first);
      fillHalo(axis, extent - 1 + reach, to, first);
    }
  }

  private void fillHalo(int axis, int index, double[] values, int first) {
    int stride = strides[axis];
    long from = sourceIndex(axis, index);
    if (from < 0) {
      Arrays.fill(values, first + index * stride, first + (index + 1) * stride, constant);
    } else {
      System.arraycopy(values, first + (int) from * stride, values, first + index * stride, stride);
    }
  }

  private void requireStorable(Box box, Region result, double[] out) {
    Storage storage = target.storage();
    int step = (int) box.shape().extent(shape.rank() - 1);
    for (int start = 0; start < box.shape().size(); start += step) {
      int from = result.indexOf(start);
      int refused = storage.firstRefused(result.values(), from, from + step);
      if (refused >= 0) {
        throw target.refusal(out[refused], Boxes.flatIndex(shape, box, start + refused - from));
      }
    }
  }
}
