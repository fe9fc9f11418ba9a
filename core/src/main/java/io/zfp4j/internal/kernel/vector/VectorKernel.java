package io.zfp4j.internal.kernel.vector;

import static io.zfp4j.internal.kernel.vector.VectorTransform.GROUP;

import io.zfp4j.ScalarType;
import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.internal.kernel.BatchKernel;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Takes each group through a {@link VectorTransform} and the coder that suits its rank. */
public final class VectorKernel implements BatchKernel {
  /** The one way into this package. {@code Kernels} loads it by name. */
  public static final class Entry implements Provider {
    @Override
    public boolean suitsProcessor() {
      // Only these two have been measured.
      int bits = IntVector.SPECIES_PREFERRED.vectorBitSize();
      return bits == 512 || (bits == 256 && System.getProperty("os.arch").matches("amd64|x86_64"));
    }

    @Override
    public boolean canWin(BlockFormat format) {
      if (Vectors.HAS_AVX512) {
        // Most planes of a reversible block are plain copies, which narrow lanes move slowly.
        return format.rank() >= 3 || !format.reversible();
      }
      // Eight lanes win only where planes are short and nearly all have runs.
      return format.rank() == 2
          && format.width() == Integer.SIZE
          && !format.reversible()
          && format.maxBits() <= 8 * format.size();
    }

    @Override
    public BatchKernel create(BlockFormat format, int lanes) {
      return new VectorKernel(format, lanes);
    }
  }

  interface Encoder {
    /** Writes some blocks, notes their ends from {@code ends[first]} on, and returns the last. */
    int encode(long[] out, int start, int lanes, int[] ends, int first);
  }

  interface Decoder {
    /** Decodes a batch and returns its end: beyond {@code available} if bits are missing. */
    int decode(long[] in, int start, int available, int lanes);
  }

  private static final VectorSpecies<Double> DOUBLES = Vectors.INTS.withLanes(double.class);
  private static final VectorSpecies<Float> FLOATS =
      VectorSpecies.of(float.class, Vectors.HALF_SHAPE);

  private final BlockFormat format;
  private final VectorTransform transform;
  private final Encoder encoder;
  private final Decoder decoder;

  /** Holds floats on their way from or to a caller's {@code double[]}. */
  private final float[] floats;

  private VectorKernel(BlockFormat format, int lanes) {
    this.format = format;
    transform =
        format.width() == Integer.SIZE
            ? new VectorTransform32(format, lanes)
            : new VectorTransform64(format, lanes);
    if (format.rank() < 3) {
      encoder = new VectorLaneEncoder(transform);
      decoder = new VectorLaneDecoder(transform);
    } else {
      VectorSerialCoder both = new VectorSerialCoder(transform);
      encoder = format.rank() == 3 ? new VectorWideEncoder(transform) : both;
      decoder = both;
    }
    floats = new float[format.type() == ScalarType.FLOAT ? 4 * lanes : 0];
  }

  private boolean isOwnType(Values values) {
    Object array = values.array();
    return format.width() == Integer.SIZE
        ? array instanceof float[] || array instanceof int[]
        : array instanceof double[] || array instanceof long[];
  }

  /** A conversion would change a signalling NaN, which only a reversible mode can meet here. */
  private boolean isFloatsInDoubles(Values values) {
    return floats.length > 0 && !format.reversible() && values.array() instanceof double[];
  }

  @Override
  public void gather(Values from, int index, int position, int fromLane, int toLane) {
    int lanes = toLane - fromLane;
    int at = position * transform.stride + fromLane;
    if (lanes >= GROUP && isOwnType(from)) {
      transform.deal(from.array(), index, at, lanes);
    } else if (lanes >= GROUP && isFloatsInDoubles(from)) {
      narrow((double[]) from.array(), index, 4 * lanes);
      transform.deal(floats, 0, at, lanes);
    } else {
      for (int i = 0; i < 4 * lanes; i++) {
        transform.set(at + (i & 3) * transform.stride + (i >> 2), from.get(index + i));
      }
    }
  }

  @Override
  public void scatter(Values into, int index, int position, int fromLane, int toLane) {
    int lanes = toLane - fromLane;
    int at = position * transform.stride + fromLane;
    if (lanes >= GROUP && isOwnType(into)) {
      transform.collect(into.array(), index, at, lanes);
    } else if (lanes >= GROUP && isFloatsInDoubles(into)) {
      transform.collect(floats, 0, at, lanes);
      widen((double[]) into.array(), index, 4 * lanes);
    } else {
      for (int i = 0; i < 4 * lanes; i++) {
        into.set(index + i, transform.get(at + (i & 3) * transform.stride + (i >> 2)));
      }
    }
  }

  private void narrow(double[] from, int index, int count) {
    for (int done = 0; done < count; done += DOUBLES.length()) {
      int i = Math.min(done, count - DOUBLES.length());
      DoubleVector doubles = DoubleVector.fromArray(DOUBLES, from, index + i);
      ((FloatVector) doubles.convertShape(VectorOperators.D2F, FLOATS, 0)).intoArray(floats, i);
    }
  }

  private void widen(double[] into, int index, int count) {
    for (int done = 0; done < count; done += DOUBLES.length()) {
      int i = Math.min(done, count - DOUBLES.length());
      FloatVector narrow = FloatVector.fromArray(FLOATS, floats, i);
      ((DoubleVector) narrow.convertShape(VectorOperators.F2D, DOUBLES, 0))
          .intoArray(into, index + i);
    }
  }

  @Override
  public void put(int lane, long[] block) {
    for (int i = 0; i < block.length; i++) {
      transform.set(i * transform.stride + lane, block[i]);
    }
  }

  @Override
  public void take(int lane, long[] block) {
    for (int i = 0; i < block.length; i++) {
      block[i] = transform.get(i * transform.stride + lane);
    }
  }

  @Override
  public void encode(int lanes, boolean limited, BitBuffer out, int[] ends) {
    // Clear the unused lanes of the last group: a NaN left from an earlier batch would be refused.
    for (int lane = lanes; lane % GROUP != 0; lane++) {
      for (int i = 0; i < transform.size; i++) {
        transform.set(i * transform.stride + lane, 0);
      }
    }
    long[] words = out.reserve(lanes * format.worstCaseBits());
    int position = out.end();
    for (int first = 0; first < lanes; first += GROUP) {
      transform.forward(first, limited);
      position = encoder.encode(words, position, Math.min(GROUP, lanes - first), ends, first);
    }
    out.end(position);
  }

  @Override
  public boolean decode(int lanes, BitBuffer in) {
    in.position(decoder.decode(in.words(), in.position(), in.end(), lanes));
    return in.position() <= in.end();
  }
}
