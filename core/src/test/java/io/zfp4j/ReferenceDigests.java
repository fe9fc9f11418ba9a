package io.zfp4j;

import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;

/** Records what C zfp makes of seeded inputs; {@code scripts/make-digests} runs it. */
final class ReferenceDigests {
  static final int CASES = 320;

  private ReferenceDigests() {}

  public static void main(String[] arguments) throws IOException {
    Path directory = Path.of(arguments[0]);
    System.out.println(
        "# SHA-256 (first 8 bytes) of C zfp's output for Sample.ordinary(seed); made by"
            + " scripts/make-digests.");
    System.out.println(
        "# seed, input, stream without its final zero bytes, decoded values, zfp's arguments");
    for (int seed = 0; seed < CASES; seed++) {
      Sample sample = Sample.ordinary(seed);
      byte[][] output = ReferenceTest.runReference(sample, true, directory);
      System.out.println(
          seed
              + " "
              + digests(sample, output[0], output[1])
              + " "
              + String.join(" ", sample.zfpArguments()));
    }
  }

  static String digests(Sample sample, byte[] stream, byte[] decoded) {
    int length = stream.length;
    while (stream[length - 1] == 0) {
      length--;
    }
    return digest(Sample.bytes(sample.field()))
        + " "
        + digest(Arrays.copyOf(stream, length))
        + " "
        + digest(decoded);
  }

  private static String digest(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes), 0, 8);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }
}
