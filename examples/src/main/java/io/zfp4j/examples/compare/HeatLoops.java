package io.zfp4j.examples.compare;

import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Halo;
import io.zfp4j.array.Planes;
import io.zfp4j.examples.Heat;

/** A step of {@link Heat} on compressed arrays, in the ways that need no stencil. */
public final class HeatLoops {
  private static final double R = Heat.R;

  private HeatLoops() {}

  /** The plain loop, with {@code get} and {@code set}. */
  public static void step(CompressedArray3D u, CompressedArray3D next) {
    int n0 = u.extent(0);
    int n1 = u.extent(1);
    int n2 = u.extent(2);
    for (int i = 1; i < n0 - 1; i++) {
      for (int j = 1; j < n1 - 1; j++) {
        for (int k = 1; k < n2 - 1; k++) {
          double around =
              u.get(i - 1, j, k)
                  + u.get(i + 1, j, k)
                  + u.get(i, j - 1, k)
                  + u.get(i, j + 1, k)
                  + u.get(i, j, k - 1)
                  + u.get(i, j, k + 1);
          next.set(i, j, k, (1 - 6 * R) * u.get(i, j, k) + R * around);
        }
      }
    }
  }

  /**
   * The plain twin's own method, on planes. Returns the memory that those took.
   *
   * @param writing whether to copy the outermost cells, which saves decoding the old {@code next}
   */
  public static long planes(CompressedArray3D u, CompressedArray3D next, boolean writing) {
    try (Planes<double[][][]> in = Planes.reading(u, double[][][].class);
        Planes<double[][][]> out =
            writing
                ? Planes.writing(next, double[][][].class)
                : Planes.updating(next, double[][][].class)) {
      for (int i = 1; i < u.extent(0) - 1; i++) {
        in.hold(i - 1, i + 2);
        out.hold(i, i + 1);
        HeatComparison.stepPlane(in.array(), out.array(), i);
        if (writing) {
          copyRim(in.array()[i], out.array()[i]);
        }
      }
      return in.bytes() + out.bytes();
    }
  }

  private static void copyRim(double[][] from, double[][] to) {
    int last = from[0].length - 1;
    System.arraycopy(from[0], 0, to[0], 0, last);
    System.arraycopy(from[from.length - 1], 0, to[from.length - 1], 0, last);
    for (int j = 0; j < from.length; j++) {
      to[j][0] = from[j][0];
      to[j][last] = from[j][last];
    }
  }

  /** The same step on plain slabs. The two arrays may be one. */
  public static void sweep(CompressedArray3D u, CompressedArray3D next) {
    u.sweep(
        Halo.clamped(1),
        next,
        slab -> {
          double[] in = slab.in();
          double[] out = slab.out();
          int plane = slab.stride(0);
          int row = slab.stride(1);
          int first = (int) slab.box().origin(0);
          for (int i = Math.max(0, 1 - first);
              i < Math.min(slab.extent(0), u.extent(0) - 1 - first);
              i++) {
            for (int j = 1; j < slab.extent(1) - 1; j++) {
              for (int at = slab.index(i, j, 1), end = at + slab.extent(2) - 2; at < end; at++) {
                double around =
                    in[at - plane]
                        + in[at + plane]
                        + in[at - row]
                        + in[at + row]
                        + in[at - 1]
                        + in[at + 1];
                out[at] = (1 - 6 * R) * in[at] + R * around;
              }
            }
          }
        });
  }
}
