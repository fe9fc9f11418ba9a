package io.zfp4j.array.internal.exchange;

import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.Halo;
import io.zfp4j.array.internal.Edges;
import io.zfp4j.array.internal.View;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;

/** What the arrays' package does not make part of its API. */
public final class ArrayInternals {
  private static final VarHandle WINDOW = field(CompressedArray.class, "shown", View.class);
  private static final VarHandle EDGES = field(Halo.class, "edges", Edges.class);

  private static final MethodHandle OVER = over();

  private ArrayInternals() {}

  private static MethodHandle over() {
    try {
      return MethodHandles.privateLookupIn(CompressedArray.class, MethodHandles.lookup())
          .findStatic(
              CompressedArray.class,
              "over",
              MethodType.methodType(CompressedArray.class, View.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("over", e);
    }
  }

  static CompressedArray array(View shown) {
    try {
      return (CompressedArray) OVER.invokeExact(shown);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError("a constructor has no checked exception", e);
    }
  }

  private static VarHandle field(Class<?> owner, String name, Class<?> type) {
    try {
      return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
          .findVarHandle(owner, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  public static View shown(CompressedArray array) {
    return (View) WINDOW.get(array);
  }

  public static Edges edges(Halo halo) {
    return (Edges) EDGES.get(halo);
  }
}
