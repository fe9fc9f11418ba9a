package io.zfp4j.examples.compare;

import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Halo;
import io.zfp4j.examples.Heat;

/** A step of {@link Heat} on compressed arrays, in the two ways that need no stencil. */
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
