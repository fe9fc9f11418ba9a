package io.zfp4j.internal.block;

/**
 * Tells the caller of a kernel, which knows the indices, to look for the value that was refused.
 */
public final class UncodableValueException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public UncodableValueException() {
    super("a lossy mode met a value that it cannot code");
  }
}
