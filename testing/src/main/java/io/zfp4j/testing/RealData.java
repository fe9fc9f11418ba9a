package io.zfp4j.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/** The optional folder of real fields and foreign streams; CONTRIBUTING.md says what it holds. */
public final class RealData {
  private RealData() {}

  /** Returns a file in that folder, or skips the test if the folder is not there. */
  public static Path file(String name) {
    Path folder = Path.of(System.getProperty("zfp4j.data", "data"));
    Reference.skipUnless(
        Files.isDirectory(folder),
        "the optional real data is absent; see -Dzfp4j.data in CONTRIBUTING.md");
    return folder.resolve(name);
  }

  /** Returns the contents of a file in that folder, little-endian. */
  public static ByteBuffer bytes(String name) {
    try {
      return ByteBuffer.wrap(Files.readAllBytes(file(name))).order(ByteOrder.LITTLE_ENDIAN);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the root of the repository. */
  public static Path projectRoot() {
    return Path.of(System.getProperty("zfp4j.root", ".."));
  }
}
