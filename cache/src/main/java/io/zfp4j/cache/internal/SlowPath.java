package io.zfp4j.cache.internal;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Calls a cache's slow path in a way that the JIT cannot inline. Misses are frequent enough that it
 * would pull the whole decoder into {@code get}, which would then be too large to inline into the
 * user's loop. A method handle that is not a constant is opaque to it.
 */
final class SlowPath {
  // Not final, which would make them constants.
  private static MethodHandle get =
      find("getSlowly", MethodType.methodType(double.class, long.class, int.class));
  private static MethodHandle set =
      find("setSlowly", MethodType.methodType(void.class, long.class, int.class, double.class));

  private SlowPath() {}

  private static MethodHandle find(String name, MethodType type) {
    try {
      return MethodHandles.lookup().findVirtual(LineCache.class, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  static double get(LineCache cache, long key, int position) {
    try {
      return (double) get.invokeExact(cache, key, position);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  static void set(LineCache cache, long key, int position, double value) {
    try {
      set.invokeExact(cache, key, position, value);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  private static RuntimeException unchecked(Throwable e) {
    if (e instanceof Error error) {
      throw error;
    }
    return (RuntimeException) e;
  }
}
