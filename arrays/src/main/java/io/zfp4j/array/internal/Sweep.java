package io.zfp4j.array.internal;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.Edges;
import io.zfp4j.internal.Workers;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.internal.geometry.Values;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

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
  private static final String WAY_OUT =
      "use io.zfp4j.stencil.Stencil, which cuts planes into tiles";

  /** Fills {@code out} from {@code in}. Both are a box and its halo, laid out by the strides. */
  public interface Kernel {
    void apply(Box box, double[] in, double[] out, int[] strides);
  }

  /** An array cut along axis 0 where its blocks meet. The tiling counts from its first block. */
  private record Layers(BlockAccess array, Tiling tiling) {
    static Layers of(BlockAccess array) {
      long[] origin = new long[array.shape().rank()];
      origin[0] = array.skew(0);
      return new Layers(
          array, Tiling.along(Box.of(array.shape()).at(origin), 0, BlockCodec.TILE_VALUES));
    }

    long thickness() {
      return tiling.tileShape().extent(0);
    }

    long at(long plane) {
      return tiling.placeOf(0, plane + tiling.box().origin(0));
    }

    long start(long layer) {
      return tiling.start(0, layer) - tiling.box().origin(0);
    }

    Box box(long layer) {
      return Boxes.relative(tiling.tile(layer), tiling.box());
    }
  }

  private final Layers layers;
  private final Layers slabs;
  private final Edges edges;
  private final int halo;
  private final Kernel kernel;
  private final Shape shape;
  private final int[] strides;
  private final int[] sourceStrides;
  private final int length;
  private final Map<Long, double[]> seams = new HashMap<>();

  private Sweep(BlockAccess source, BlockAccess target, Edges edges, Kernel kernel) {
    this.edges = edges;
    this.kernel = kernel;
    halo = edges.width();
    shape = target.shape();
    layers = Layers.of(source);
    slabs = Layers.of(target);
    long[] padded = Arrays.stream(shape.extents()).map(extent -> extent + 2L * halo).toArray();
    padded[0] = slabs.thickness() + 2L * halo;
    double values = Arrays.stream(padded).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (values > Values.MAX_LENGTH) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "a sweep over %s needs slabs of %.0f MiB, more than a Java array holds; %s",
              shape,
              values * Double.BYTES / (1 << 20),
              WAY_OUT));
    }
    length = (int) values;
    strides = Region.rowMajorStrides(Shape.of(padded));
    sourceStrides = Region.rowMajorStrides(shape);
  }

  /** Sweeps between two arrays of one shape. They share no block, or are the same cells. */
  public static void run(
      BlockAccess source, BlockAccess target, Parallelism threads, Edges edges, Kernel kernel) {
    edges.requireRank(source.shape().rank());
    new Sweep(source, target, edges, kernel).run(threads);
  }

  private void run(Parallelism threads) {
    int count = (int) Math.min(threads.threads(), slabs.tiling.count());
    List<Long> needed = seamLayers(count);
    List<Range> ranges = allocate(count, needed);
    Queue<Range> idle = new ConcurrentLinkedQueue<>(ranges);
    Workers.run(
        Parallelism.of(threads.executor(), count),
        needed.size(),
        idle::remove,
        (range, i) ->
            range.decode(needed.get((int) i), requireNonNull(seams.get(needed.get((int) i)))));
    Workers.run(
        threads,
        count,
        () -> ranges,
        (all, i) -> all.get((int) i).sweep(firstSlab(i, count), firstSlab(i + 1, count)));
  }

  private long firstSlab(long range, int ranges) {
    return slabs.tiling.count() * range / ranges;
  }

  /** Returns the layers that some range needs from outside itself. */
  private List<Long> seamLayers(int ranges) {
    return LongStream.range(0, (long) ranges * halo)
        .flatMap(
            i ->
                LongStream.of(
                    slabs.start(firstSlab(i / halo, ranges)) - 1 - i % halo,
                    slabs.start(firstSlab(i / halo + 1, ranges)) + i % halo))
        .mapToObj(plane -> edges.ghost(0, plane, shape.extent(0)))
        .filter(ghost -> !ghost.isConstant())
        .map(ghost -> layers.at(ghost.index()))
        .distinct()
        .toList();
  }

  private List<Range> allocate(int count, List<Long> seamLayers) {
    long reached = (slabs.thickness() + 2L * halo - 2) / layers.thickness() + 2;
    int held = (int) Math.min(reached, layers.tiling.count() - seamLayers.size());
    int layerLength = (int) layers.thickness() * sourceStrides[0];
    List<Range> ranges = new ArrayList<>();
    try {
      seamLayers.forEach(layer -> seams.put(layer, new double[layerLength]));
      while (ranges.size() < count) {
        ranges.add(new Range(new double[held][layerLength]));
      }
      return ranges;
    } catch (OutOfMemoryError e) {
      seams.clear();
      ranges.clear();
      long values = 2L * count * length + ((long) count * held + seamLayers.size()) * layerLength;
      throw new OutOfMemoryError(
          String.format(
              "a sweep over %s needs %s MiB for its slabs, which the heap has no room for, so"
                  + " nothing was written; %s",
              shape, (values >> 17) + count, WAY_OUT));
    }
  }

  /** One thread's slabs, and all the memory that they need. */
  private final class Range {
    private final double[] in = new double[length];
    private final double[] out = new double[length];
    private final @Nullable BlockCodec reader = layers.array.reserveCodec(shape);
    private final @Nullable BlockCodec writer = slabs.array.reserveCodec(shape);
    private final NavigableMap<Long, double[]> held = new TreeMap<>();
    private final Deque<double[]> spare;

    Range(double[][] buffers) {
      spare = new ArrayDeque<>(List.of(buffers));
    }

    double[] decode(long layer, double[] into) {
      layers.array.read(layers.box(layer), into, reader);
      return into;
    }

    void sweep(long fromSlab, long toSlab) {
      BlockAccess target = slabs.array;
      Values results = Values.of(out, target.type());
      for (long number = fromSlab; number < toSlab; number++) {
        Box box = slabs.box(number);
        while (!held.isEmpty() && layers.start(held.firstKey() + 1) <= box.origin(0) - halo) {
          spare.push(held.pollFirstEntry().getValue());
        }
        gather(box);
        int planes = (int) box.shape().extent(0);
        System.arraycopy(in, halo * strides[0], out, halo * strides[0], planes * strides[0]);
        kernel.apply(box, in, out, strides);
        Region result =
            Region.strided(results, box.shape(), halo * Arrays.stream(strides).sum(), strides);
        target.requireStorable(box, result);
        target.write(box, result, writer);
      }
    }

    private void gather(Box box) {
      long end = Boxes.end(box, 0) + halo;
      int at = 0;
      for (long plane = box.origin(0) - halo; plane < end; ) {
        Edges.Ghost ghost = edges.ghost(0, plane, shape.extent(0));
        int count = 1;
        if (!ghost.isConstant()) {
          long layer = layers.at(ghost.index());
          double[] values =
              seams.containsKey(layer)
                  ? seams.get(layer)
                  : held.computeIfAbsent(layer, key -> decode(key, spare.pop()));
          int offset = (int) (ghost.index() - layers.start(layer)) * sourceStrides[0];
          if (shape.rank() > 1) {
            copyPadded(1, values, offset, at);
          } else {
            // A plane is one value here, so take all that its layer has at once.
            count =
                ghost.index() == plane ? (int) (Math.min(end, layers.start(layer + 1)) - plane) : 1;
            System.arraycopy(values, offset, in, at, count);
          }
        }
        finish(ghost, at, strides[0]);
        plane += count;
        at += count * strides[0];
      }
    }

    /** Copies the values along an axis and those after it, and fills its halo from the copy. */
    private void copyPadded(int axis, double[] from, int fromStart, int toStart) {
      int extent = (int) shape.extent(axis);
      int stride = strides[axis];
      int first = toStart + halo * stride;
      if (axis == shape.rank() - 1) {
        System.arraycopy(from, fromStart, in, first, extent);
      } else {
        for (int i = 0; i < extent; i++) {
          copyPadded(axis + 1, from, fromStart + i * sourceStrides[axis], first + i * stride);
        }
      }
      for (int n = 0; n < 2 * halo; n++) {
        int index = n < halo ? -1 - n : extent + n - halo;
        Edges.Ghost ghost = edges.ghost(axis, index, extent);
        if (!ghost.isConstant()) {
          System.arraycopy(
              in, first + (int) ghost.index() * stride, in, first + index * stride, stride);
        }
        finish(ghost, first + index * stride, stride);
      }
    }

    private void finish(Edges.Ghost ghost, int start, int count) {
      if (ghost.isConstant()) {
        Arrays.fill(in, start, start + count, ghost.constant());
      }
      for (int i = start; ghost.negated() && i < start + count; i++) {
        in[i] = -in[i];
      }
    }
  }
}
