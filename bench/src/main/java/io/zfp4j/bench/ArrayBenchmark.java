package io.zfp4j.bench;

import io.zfp4j.Box;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.ArrayBuilder;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.CompressedArray1D;
import io.zfp4j.array.CompressedArray2D;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.CompressedArray4D;
import io.zfp4j.array.Cursor;
import io.zfp4j.array.Halo;
import io.zfp4j.cli.internal.Names;
import io.zfp4j.examples.compare.HeatLoops;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The loops that {@code arrays.cpp} runs on C++'s arrays, and the sweep. */
public class ArrayBenchmark extends PairedBenchmark {
  /** How the loops reach their values. */
  public enum Access {
    ORDINARY,
    VIEW,
    SLICE,
    JUST_WRITTEN,
    THREAD_SAFE
  }

  static final int RATE = 16;
  static final int HIT_ROUNDS = 64;
  static final int HIT_VALUES = 1 << 12;
  static final int RANDOM_READS = 1 << 16;

  private static final double R = 0.125;

  @Param("")
  String file;

  @Param("")
  String shape;

  /** 0 is the default cache. */
  @Param("0")
  long cacheBytes;

  @Param("1")
  int threads;

  @Param("false")
  boolean mixed;

  @Param("ORDINARY")
  Access access;

  private CompressedArray u = CompressedArray1D.builder(1).rate(RATE).build();
  private CompressedArray v = u;
  private int rank;
  private int n0;
  private int n1;
  private int n2;
  private long state = 1;

  @Setup
  public void prepare() throws IOException {
    if (mixed) {
      CodecBenchmark.useEverything();
    }
    open(file, Names.shape(shape), cacheBytes, access);
    u.setParallelism(Parallelism.of(ForkJoinPool.commonPool(), threads));
  }

  void open(String name, Shape whole, long bytes, Access kind) throws IOException {
    u = load(name, whole, bytes, kind == Access.THREAD_SAFE);
    v = u.copy();
    rank = whole.rank();
    Box hot = Box.of(LongStream.generate(() -> 1L << (12 / rank)).limit(rank).toArray());
    switch (kind) {
      case VIEW -> u = u.view(hot.at(LongStream.rangeClosed(1, rank).toArray()));
      case SLICE -> u = sliceOfMoreAxes(hot.shape());
      case JUST_WRITTEN -> {
        for (Cursor cursor = u.view(hot).cursor(); cursor.next(); ) {
          cursor.set(1);
        }
      }
      default -> {}
    }
    long[] extents = Arrays.copyOf(u.shape().extents(), 3);
    n0 = (int) extents[0];
    n1 = (int) extents[1];
    n2 = (int) extents[2];
  }

  private static CompressedArray sliceOfMoreAxes(Shape shape) {
    Shape more =
        Shape.of(LongStream.concat(LongStream.of(4), Arrays.stream(shape.extents())).toArray());
    CompressedArray array =
        CompressedArray.builder(more).rate(RATE).cacheBytes(ArraySuite.CACHE_BYTES).build();
    if (array instanceof CompressedArray2D plane) {
      return plane.slice(0, 1);
    }
    return array instanceof CompressedArray3D cube
        ? cube.slice(0, 1)
        : ((CompressedArray4D) array).slice(0, 1);
  }

  static CompressedArray load(String file, Shape shape, long cacheBytes, boolean threadSafe)
      throws IOException {
    ArrayBuilder<CompressedArray> builder =
        CompressedArray.builder(shape).rate(RATE).threadSafe(threadSafe);
    CompressedArray array = (cacheBytes == 0 ? builder : builder.cacheBytes(cacheBytes)).build();
    array.copyFrom(Fields.read(file, ScalarType.DOUBLE, shape).array(double[].class));
    return array;
  }

  @Benchmark
  public double hit() {
    int side = 1 << (12 / rank);
    double total = 0;
    for (int round = 0; round < HIT_ROUNDS; round++) {
      total += sum(side, side, side);
    }
    return total;
  }

  @Benchmark
  public double scan() {
    return sum(n0, n1, n2);
  }

  private double sum(int m0, int m1, int m2) {
    double total = 0;
    if (u instanceof CompressedArray1D a) {
      for (int i = 0; i < m0; i++) {
        total += a.get(i);
      }
    } else if (u instanceof CompressedArray2D b) {
      for (int i = 0; i < m0; i++) {
        for (int j = 0; j < m1; j++) {
          total += b.get(i, j);
        }
      }
    } else if (u instanceof CompressedArray3D c) {
      for (int i = 0; i < m0; i++) {
        for (int j = 0; j < m1; j++) {
          for (int k = 0; k < m2; k++) {
            total += c.get(i, j, k);
          }
        }
      }
    }
    return total;
  }

  @Benchmark
  public double random() {
    double total = 0;
    for (int read = 0; read < RANDOM_READS; read++) {
      total +=
          switch (rank) {
            case 1 -> ((CompressedArray1D) u).get(below(n0));
            case 2 -> ((CompressedArray2D) u).get(below(n0), below(n1));
            default -> ((CompressedArray3D) u).get(below(n0), below(n1), below(n2));
          };
    }
    return total;
  }

  private int below(int limit) {
    state = state * 6364136223846793005L + 1442695040888963407L;
    return (int) (((state >>> 32) * limit) >>> 32);
  }

  @Benchmark
  public void stencil() {
    if (u instanceof CompressedArray1D a && v instanceof CompressedArray1D next) {
      for (int i = 1; i < n0 - 1; i++) {
        next.set(i, (1 - 2 * R) * a.get(i) + R * (a.get(i - 1) + a.get(i + 1)));
      }
    } else if (u instanceof CompressedArray2D b && v instanceof CompressedArray2D next) {
      for (int i = 1; i < n0 - 1; i++) {
        for (int j = 1; j < n1 - 1; j++) {
          next.set(
              i,
              j,
              (1 - 4 * R) * b.get(i, j)
                  + R * (b.get(i - 1, j) + b.get(i + 1, j) + b.get(i, j - 1) + b.get(i, j + 1)));
        }
      }
    } else {
      HeatLoops.step((CompressedArray3D) u, (CompressedArray3D) v);
    }
    v.flush();
  }

  @Benchmark
  public void sweep() {
    if (rank == 3) {
      HeatLoops.sweep((CompressedArray3D) u, (CompressedArray3D) v);
      return;
    }
    u.sweep(
        Halo.clamped(1),
        v,
        slab -> {
          double[] in = slab.in();
          double[] out = slab.out();
          int row = slab.stride(0);
          for (int i = 0; i < (rank == 1 ? 1 : slab.extent(0)); i++) {
            for (int at = rank == 1 ? slab.index(0) : slab.index(i, 0),
                    end = at + slab.extent(rank - 1);
                at < end;
                at++) {
              double around =
                  in[at - 1] + in[at + 1] + (rank == 1 ? 0 : in[at - row] + in[at + row]);
              out[at] = (1 - 2 * rank * R) * in[at] + R * around;
            }
          }
        });
  }
}
