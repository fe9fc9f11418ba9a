package io.zfp4j.internal.kernel;

/** Step 5: in base -2, small numbers of either sign have leading zeros. -1 is {@code 0b11}. */
public final class Negabinary {
  /** The bits whose weight is negative. */
  public static final long MASK = 0xAAAAAAAAAAAAAAAAL;

  private Negabinary() {}

  /** Converts with {@link #MASK}, cut to the type's bits. A mask of 0 changes nothing. */
  public static long encode(long integer, long mask) {
    return (integer + mask) ^ mask;
  }

  /** Undoes {@link #encode}. */
  public static long decode(long negabinary, long mask) {
    return (negabinary ^ mask) - mask;
  }
}
