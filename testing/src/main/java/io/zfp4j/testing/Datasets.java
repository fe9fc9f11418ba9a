package io.zfp4j.testing;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Files as netCDF4, h5py, xarray and zarr-python write them, with what those read from them. */
public final class Datasets {
  private static @Nullable Path folder;

  private Datasets() {}

  /**
   * Returns a file that {@code datasets.py} wrote. The script runs once in a JVM, and tests must
   * not change its files.
   */
  public static synchronized Path file(String name) throws IOException {
    if (folder == null) {
      Path fresh =
          Files.createTempDirectory(Files.createDirectories(Path.of("target")), "datasets")
              .toAbsolutePath();
      try (InputStream script = requireNonNull(Datasets.class.getResourceAsStream("datasets.py"))) {
        Reference.python(
            "h5py, netCDF4, numcodecs, xarray, zarr, zfpy",
            new String(script.readAllBytes(), StandardCharsets.UTF_8),
            fresh);
      }
      folder = fresh;
    }
    return folder.resolve(name);
  }

  /**
   * Returns the values of a file's variable {@code t} as its writer reads them, with NaN where they
   * are masked.
   */
  public static double[] meant(String name) throws IOException {
    DoubleBuffer values =
        ByteBuffer.wrap(Files.readAllBytes(file(name + ".meant"))).asDoubleBuffer();
    return IntStream.range(0, values.limit()).mapToDouble(values::get).toArray();
  }
}
