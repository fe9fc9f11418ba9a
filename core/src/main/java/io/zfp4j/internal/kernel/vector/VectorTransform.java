package io.zfp4j.internal.kernel.vector;

import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.kernel.BlockFloatingPoint;
import io.zfp4j.internal.kernel.BlockFrame;
import io.zfp4j.internal.kernel.CoefficientOrder;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * Steps 2 to 5 with explicit vectors. A batch's values wait in rows, and go through all steps a
 * group at a time, which stays in the first-level cache. There is a subclass for each width.
 */
abstract class VectorTransform {
  static final int GROUP = Vectors.GROUP;

  final BlockFormat format;
  final BlockFrame frame;
  final boolean acceptsNonFinite;
  final int size;
  final int[] order;

  /** How far apart the rows are. It is no power of two, so they use different cache lines. */
  final int stride;

  /** Row i has the top 32 bits of coefficient i. Any lower bits follow from {@link #lowRows}. */
  final int[] coefficients;

  /** Where the rows for planes 32 and on start, if the type has any. */
  final int lowRows;

  final int[] exponents = new int[GROUP];

  /** For each lane, how many planes it keeps if the budget allows. */
  final int[] planes = new int[GROUP];

  private final int[] usedBits = new int[2 * GROUP];

  VectorTransform(BlockFormat format, int lanes) {
    this.format = format;
    acceptsNonFinite = format.acceptsNonFinite();
    frame = new BlockFrame(format);
    size = format.size();
    lowRows = size * GROUP;
    order = CoefficientOrder.of(format.rank());
    stride = ((lanes + GROUP - 1) / GROUP | 1) * GROUP;
    coefficients = new int[format.width() / Integer.SIZE * size * GROUP];
  }

  /** Returns the shuffle that puts value x of each line in quarter {@code x ^ turn}, or back. */
  static <E> VectorShuffle<E> sorting(VectorSpecies<E> species, int turn, boolean back) {
    int quarter = species.length() / 4;
    return VectorShuffle.fromOp(
        species,
        i ->
            back ? ((i % 4) ^ turn) * quarter + i / 4 : 4 * (i % quarter) + ((i / quarter) ^ turn));
  }

  /** Returns where line n starts if its four values are a step apart: 0, 1, 8, 9 for step 2. */
  static int lineStart(int n, int step) {
    return n + 3 * (n & -step);
  }

  /** Finds the coefficients, exponents and planes of the group that starts at a lane. */
  final void forward(int first, boolean limited) {
    toIntegers(first, limited);
    for (int step = GROUP; step < size * GROUP; step *= 4) {
      if (format.reversible()) {
        difference(step);
      } else {
        lift(step);
      }
    }
    toCoefficients();
    if (frame.reversible) {
      countReversiblePlanes();
    } else {
      countLossyPlanes();
    }
  }

  /** Sets {@link #planes} from {@link #exponents}, as {@link BlockFrame#planes} would. */
  final void countLossyPlanes() {
    IntVector exponent = IntVector.fromArray(Vectors.INTS, exponents, 0);
    exponent
        .add(frame.planesAtZero)
        .min(frame.mostPlanes)
        .max(0)
        .blend(0, exponent.eq(BlockFloatingPoint.EMPTY))
        .intoArray(planes, 0);
  }

  private void countReversiblePlanes() {
    for (int start = 0; start < coefficients.length; start += lowRows) {
      IntVector used = IntVector.zero(Vectors.INTS);
      for (int at = start; at < start + lowRows; at += GROUP) {
        used = used.or(IntVector.fromArray(Vectors.INTS, coefficients, at));
      }
      used.intoArray(usedBits, start / size);
    }
    for (int lane = 0; lane < GROUP; lane++) {
      long used = (long) usedBits[lane] << Integer.SIZE | (usedBits[GROUP + lane] & 0xFFFFFFFFL);
      planes[lane] = frame.planes(exponents[lane], used);
    }
  }

  /** Turns the top {@code depth} planes, held in {@link #coefficients}, into a group's values. */
  final void inverse(int first, int depth) {
    for (int plane = 0; plane < depth; plane += Integer.SIZE) {
      VectorTransposition.run(coefficients, plane / Integer.SIZE * lowRows, size);
    }
    fromCoefficients();
    for (int step = size * GROUP / 4; step >= GROUP; step /= 4) {
      if (format.reversible()) {
        accumulate(step);
      } else {
        unlift(step);
      }
    }
    toValues(first);
  }

  abstract long get(int at);

  abstract void set(int at, long bits);

  /**
   * Copies {@code abcd abcd ...} to four rows, one for each letter. Needs a group of lanes or more.
   */
  abstract void deal(Object from, int index, int at, int lanes);

  /** Undoes {@link #deal}. */
  abstract void collect(Object into, int index, int at, int lanes);

  abstract void toIntegers(int first, boolean limited);

  abstract void toValues(int first);

  abstract void lift(int step);

  abstract void unlift(int step);

  abstract void difference(int step);

  abstract void accumulate(int step);

  abstract void toCoefficients();

  abstract void fromCoefficients();
}
