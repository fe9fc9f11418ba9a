package io.zfp4j.files;

import io.zfp4j.files.internal.Catalog;
import io.zfp4j.files.internal.Formats;
import io.zfp4j.files.internal.Input;
import io.zfp4j.files.internal.StoredVariable;
import io.zfp4j.files.internal.ZarrOutput;
import io.zfp4j.zarr.internal.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * A Jazzer target for the headers of netCDF-3 and HDF5 files: it reads the start of every variable.
 * See {@code scripts/fuzz}. Any exception that {@link DataFile} does not document is a finding.
 */
public final class DatasetFuzzer {
  private DatasetFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) {
    try (Input input = new Input("input", new ByteArrayInputStream(bytes))) {
      if (Formats.container(input).orElse(null) instanceof Catalog catalog) {
        catalog.names();
        catalog.coordinates();
        catalog.variables.values().forEach(DatasetFuzzer::read);
      }
    } catch (IOException | IllegalArgumentException expected) {
      // Refused.
    }
  }

  private static void read(StoredVariable variable) {
    Json.ofMap(ZarrOutput.asJson(variable.attributes(), variable.dimensions()));
    long size =
        variable.extents().stream()
            .reduce((long) StoredVariable.width(variable.type()), (a, b) -> a * b);
    // A small HDF5 file may rightly hold any number of values that were never written.
    if (size >= 0 && size < 1 << 16) {
      try (InputStream in = variable.source().open()) {
        int read = in.readAllBytes().length;
        if (read != size) {
          throw new AssertionError(read + " bytes for " + variable);
        }
      } catch (IOException expected) {
        // Refused.
      }
    }
  }
}
