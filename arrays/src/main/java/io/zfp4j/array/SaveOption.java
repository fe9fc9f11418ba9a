package io.zfp4j.array;

/** How an array is saved. Stock zfp opens the file with any of these. */
public enum SaveOption {
  /** Adds a checksum, which loading verifies. */
  CHECKSUM,

  /** Adds an index to a variable-rate file, so that the codec can decode it in parallel. */
  INDEX,

  /**
   * Refuses an array that C++'s {@code zfp::array} would refuse or misread: anything but a
   * {@linkplain ArrayBuilder#wordAlignedRate word-aligned rate} of at most 2048 bits a block,
   * without missing values.
   */
  CPP_COMPATIBLE
}
