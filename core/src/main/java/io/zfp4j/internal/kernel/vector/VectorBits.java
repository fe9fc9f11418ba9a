package io.zfp4j.internal.kernel.vector;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** The instructions that gather and spread bits, which JDK 17 does not offer. */
final class VectorBits {
  private static final MethodHandle COMPRESS = find("compress");
  private static final MethodHandle EXPAND = find("expand");

  private VectorBits() {}

  static long compress(long bits, long mask) {
    return call(COMPRESS, bits, mask);
  }

  static long expand(long bits, long mask) {
    return call(EXPAND, bits, mask);
  }

  private static MethodHandle find(String name) {
    try {
      return MethodHandles.publicLookup()
          .findStatic(Long.class, name, MethodType.methodType(long.class, long.class, long.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  private static long call(MethodHandle operation, long bits, long mask) {
    try {
      return (long) operation.invokeExact(bits, mask);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError(e);
    }
  }
}
