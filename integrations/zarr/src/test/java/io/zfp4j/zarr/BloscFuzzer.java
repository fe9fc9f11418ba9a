package io.zfp4j.zarr;

import io.zfp4j.zarr.internal.Blosc;
import java.io.IOException;

/**
 * A Jazzer target for Blosc frames; see {@code scripts/fuzz}. Any exception but {@link IOException}
 * is a finding.
 */
public final class BloscFuzzer {
  private BloscFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    try {
      Blosc.unpack(input, 1 << 16);
    } catch (IOException expected) {
      // Refused.
    }
  }
}
