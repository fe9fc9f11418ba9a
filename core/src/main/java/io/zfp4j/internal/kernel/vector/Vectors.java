package io.zfp4j.internal.kernel.vector;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * Shared constants, and the operations that JDK 17 lacks. Those are found by name so that the code
 * compiles there, and kept in static final fields so that the JIT still inlines them.
 */
final class Vectors {
  static final VectorSpecies<Integer> INTS = IntVector.SPECIES_512;
  static final VectorSpecies<Long> LONGS = LongVector.SPECIES_512;
  static final VectorOperators.Unary BIT_COUNT = operator("BIT_COUNT");
  static final VectorOperators.Unary LEADING_ZEROS = operator("LEADING_ZEROS_COUNT");

  static final IntVector LANE_NUMBERS = IntVector.zero(INTS).addIndex(1);

  // These split sixteen longs into a vector of low halves and one of high halves, and join them.
  static final VectorShuffle<Integer> EVENS = VectorShuffle.fromOp(INTS, i -> 2 * i % 16);
  static final VectorShuffle<Integer> ODDS = VectorShuffle.fromOp(INTS, i -> 2 * i % 16 + 1);
  static final VectorShuffle<Integer> LOWER_TWICE = VectorShuffle.fromOp(INTS, i -> i / 2);
  static final VectorShuffle<Integer> UPPER_TWICE = VectorShuffle.fromOp(INTS, i -> 8 + i / 2);
  static final VectorMask<Integer> UPPER_HALF = VectorMask.fromLong(INTS, 0xFF00);
  static final VectorMask<Integer> ODD_LANES = VectorMask.fromLong(INTS, 0xAAAA);

  private static final MethodHandle COMPRESS = find("compress");
  private static final MethodHandle EXPAND = find("expand");

  private Vectors() {}

  /** {@code Long.compress}: packs the bits that the mask selects at the low end. */
  static long compress(long bits, long mask) {
    return call(COMPRESS, bits, mask);
  }

  /** {@code Long.expand}: spreads the low bits to the places that the mask selects. */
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

  private static VectorOperators.Unary operator(String name) {
    try {
      return (VectorOperators.Unary) VectorOperators.class.getField(name).get(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }
}
