package io.zfp4j.array.internal.spi;

/** The use of some arrays, which ends when it is closed; see {@link BlockAccess#use}. */
public interface Lease extends AutoCloseable {
  @Override
  void close();
}
