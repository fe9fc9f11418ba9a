package io.zfp4j.internal.kernel.vector;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * Shared constants, and the operators that JDK 17 lacks. Those are found by name so that the code
 * compiles there, and kept in static final fields so that the JIT still inlines them.
 */
final class Vectors {
  static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
  static final VectorSpecies<Long> LONGS = INTS.withLanes(long.class);

  /** The blocks that are coded together: 16 with AVX-512, and 8 with AVX2. */
  static final int GROUP = INTS.length();

  /** Half as long as the others, so that it has as many lanes as {@link #LONGS}. */
  static final VectorShape HALF_SHAPE = VectorShape.forBitSize(INTS.vectorBitSize() / 2);

  /**
   * AVX2 can neither count bits nor convert between longs and doubles, so it gets other code for
   * those.
   */
  static final boolean HAS_AVX512 = INTS.vectorBitSize() >= 512;

  static final VectorOperators.Unary BIT_COUNT = operator("BIT_COUNT");
  static final VectorOperators.Unary LEADING_ZEROS = operator("LEADING_ZEROS_COUNT");

  static final IntVector LANE_NUMBERS = IntVector.zero(INTS).addIndex(1);

  // These split a group's longs into a vector of low halves and one of high halves, and join them.
  static final VectorShuffle<Integer> EVENS = VectorShuffle.fromOp(INTS, i -> 2 * i % GROUP);
  static final VectorShuffle<Integer> ODDS = VectorShuffle.fromOp(INTS, i -> 2 * i % GROUP + 1);
  static final VectorShuffle<Integer> LOWER_TWICE = VectorShuffle.fromOp(INTS, i -> i / 2);
  static final VectorShuffle<Integer> UPPER_TWICE =
      VectorShuffle.fromOp(INTS, i -> (GROUP + i) / 2);
  static final VectorMask<Integer> UPPER_HALF = upperHalf(INTS);
  static final VectorMask<Integer> ODD_LANES = VectorMask.fromLong(INTS, 0xAAAA);

  private Vectors() {}

  /** Returns the place after each lane's highest 1. From 2^24 on it may be one too high. */
  static IntVector bitLength(IntVector bits) {
    if (HAS_AVX512) {
      return IntVector.broadcast(INTS, Integer.SIZE).sub(bits.lanewise(LEADING_ZEROS));
    }
    // That is a float's exponent.
    return bits.convert(VectorOperators.I2F, 0)
        .reinterpretAsInts()
        .lanewise(VectorOperators.LSHR, 23)
        .sub(126)
        .max(0);
  }

  /**
   * Counts the ones of numbers below 16. The constant is a table, with a digit for each number
   * below 8.
   */
  static IntVector onesOfFour(IntVector bits) {
    return IntVector.broadcast(INTS, 0x32212110)
        .lanewise(VectorOperators.LSHR, bits.lanewise(VectorOperators.LSHL, 2))
        .and(3)
        .add(bits.lanewise(VectorOperators.LSHR, 3));
  }

  static <E> VectorMask<E> upperHalf(VectorSpecies<E> species) {
    return VectorMask.fromLong(species, -1L << (species.length() / 2));
  }

  static <E> VectorMask<E> oddQuarters(VectorSpecies<E> species) {
    int quarter = species.length() / 4;
    return VectorMask.fromLong(
        species, ((1L << quarter) - 1) * ((1L << quarter) + (1L << (3 * quarter))));
  }

  private static VectorOperators.Unary operator(String name) {
    try {
      return (VectorOperators.Unary) VectorOperators.class.getField(name).get(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }
}
