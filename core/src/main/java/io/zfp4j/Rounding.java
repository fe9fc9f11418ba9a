package io.zfp4j;

/** What the encoder does with the bits that it cannot keep. Every zfp decoder reads both. */
public enum Rounding {
  /** Drops them, as C zfp does. The error is biased, so values drift under repeated recoding. */
  TRUNCATE,

  /**
   * Codes each block a second time with offsets that centre the error, and keeps that unless it is
   * clearly worse. Encoding is several times slower, and the bytes differ from those of C zfp.
   */
  NEAREST
}
