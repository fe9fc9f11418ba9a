package io.zfp4j;

import io.zfp4j.internal.codec.Kernels;

/**
 * Compresses and decompresses whole arrays, with a header. These are shorthands for {@link
 * ZfpCodec}, which has every further option and describes the exceptions.
 *
 * <pre>{@code
 * byte[] z = Zfp.compress(values, Shape.of(nz, ny, nx), Mode.fixedRate(8));
 * double[] back = Zfp.decompressDoubles(z);
 * }</pre>
 */
public final class Zfp {
  private static final ZfpCodec DECODER = ZfpCodec.builder().build();

  private Zfp() {}

  /** Compresses values that are in row-major order. */
  public static byte[] compress(double[] values, Shape shape, Mode mode) {
    return ZfpCodec.of(mode).compress(Field.of(values, shape));
  }

  /** Compresses values that are in row-major order. */
  public static byte[] compress(float[] values, Shape shape, Mode mode) {
    return ZfpCodec.of(mode).compress(Field.of(values, shape));
  }

  /** Compresses values that are in row-major order. */
  public static byte[] compress(int[] values, Shape shape, Mode mode) {
    return ZfpCodec.of(mode).compress(Field.of(values, shape));
  }

  /** Compresses values that are in row-major order. */
  public static byte[] compress(long[] values, Shape shape, Mode mode) {
    return ZfpCodec.of(mode).compress(Field.of(values, shape));
  }

  /** Decompresses a stream of doubles; any other stream is a {@link ZfpFormatException}. */
  public static double[] decompressDoubles(byte[] stream) {
    return DECODER.decompressAs(ScalarType.DOUBLE, stream).array(double[].class);
  }

  /** Decompresses a stream of floats; any other stream is a {@link ZfpFormatException}. */
  public static float[] decompressFloats(byte[] stream) {
    return DECODER.decompressAs(ScalarType.FLOAT, stream).array(float[].class);
  }

  /** Decompresses a stream of 32-bit integers; any other stream is a {@link ZfpFormatException}. */
  public static int[] decompressInts(byte[] stream) {
    return DECODER.decompressAs(ScalarType.INT32, stream).array(int[].class);
  }

  /** Decompresses a stream of 64-bit integers; any other stream is a {@link ZfpFormatException}. */
  public static long[] decompressLongs(byte[] stream) {
    return DECODER.decompressAs(ScalarType.INT64, stream).array(long[].class);
  }

  /** Returns a stream's shape, type and mode without decoding it. */
  public static StreamInfo info(byte[] stream) {
    return DECODER.info(stream);
  }

  /**
   * Returns whether long jobs in this JVM move to the codec's kernel with explicit vectors. That
   * needs JDK 25 or later, {@code --add-modules jdk.incubator.vector}, and an x86 processor with
   * 256- or 512-bit vectors. {@code -Dzfp4j.vectors=off} turns it off. Results are the same either
   * way.
   */
  public static boolean usesVectors() {
    return Kernels.hasVectorKernel();
  }
}
