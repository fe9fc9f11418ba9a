package io.zfp4j;

/** Thrown when compressed data is cut short, damaged, not zfp, or over the decoded-size limit. */
public final class ZfpFormatException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The offset of the fault. */
  private final long position;

  /** Creates an exception for a fault found {@code position} bytes from the stream's start. */
  public ZfpFormatException(String problem, long position) {
    super(problem + " (at byte " + position + ")");
    this.position = position;
  }

  /** Returns where the fault was found, in bytes from the stream's start. */
  public long position() {
    return position;
  }
}
