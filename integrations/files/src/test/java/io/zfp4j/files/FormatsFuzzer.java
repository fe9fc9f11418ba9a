package io.zfp4j.files;

import io.zfp4j.files.internal.FieldInput;
import io.zfp4j.files.internal.Formats;
import io.zfp4j.files.internal.Hints;
import io.zfp4j.files.internal.Input;
import io.zfp4j.internal.ChannelIo;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;

/**
 * A Jazzer target for telling formats apart, and for archives, netCDF-3, HDF5 and zipped Zarr
 * stores; see {@code scripts/fuzz}. Any exception that {@link DataFile} does not document is a
 * finding.
 */
public final class FormatsFuzzer {
  private FormatsFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    read(input, Hints.NONE);
  }

  static void read(byte[] bytes, Hints hints) {
    try (Input input = new Input("input", new ByteArrayInputStream(bytes))) {
      FieldInput field = Formats.open(input, hints);
      // A small HDF5 file may rightly hold any number of values that were never written.
      if (field.layout().bytes() < 1 << 20) {
        long wanted = field.layout().shape().size() * field.layout().type().bytes();
        long read =
            ChannelIo.copy(
                field.open(true), Channels.newChannel(OutputStream.nullOutputStream()), wanted + 1);
        if (read != wanted) {
          throw new AssertionError(read + " bytes for " + field.layout());
        }
      }
    } catch (IOException | IllegalArgumentException expected) {
      // Refused.
    }
  }
}
