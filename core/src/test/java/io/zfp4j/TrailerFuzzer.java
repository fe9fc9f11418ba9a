package io.zfp4j;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.DeflaterOutputStream;

/**
 * A Jazzer target that frames its input as a trailer with a right checksum, so that the sections
 * are reached.
 */
public final class TrailerFuzzer {
  private static final List<byte[]> STREAMS =
      List.of(
          Zfp.compress(new float[35], Shape.of(5, 7), Mode.fixedAccuracy(0.5)),
          Zfp.compress(new double[70_000], Shape.of(70_000), Mode.fixedPrecision(9)),
          Zfp.compress(new int[60], Shape.of(3, 4, 5), Mode.fixedRate(2)),
          Zfp.compress(new double[1], Shape.of(1), Mode.fixedRate(8)));

  private TrailerFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length > 0) {
      byte[] sections = Arrays.copyOfRange(input, 1, input.length);
      if (input[0] < 0) {
        // A fuzzer seldom finds valid deflate data, so wrap the input as the patches of missing
        // values.
        ByteArrayOutputStream deflated = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(deflated)) {
          out.write(sections);
        }
        sections =
            ByteBuffer.allocate(18 + deflated.size())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 4)
                .putInt(8)
                .putLong(0)
                .put((byte) 6)
                .putInt(deflated.size())
                .put(deflated.toByteArray())
                .array();
      }
      StreamFuzzer.fuzzerTestOneInput(withTrailer(STREAMS.get(input[0] & 3), 1, sections));
    }
  }

  /** Frames sections as docs/format.md says. */
  static byte[] withTrailer(byte[] stream, int version, byte[] sections) {
    ByteBuffer file =
        ByteBuffer.allocate(stream.length + sections.length + 34)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(stream);
    file.put("\u0089zfp4j\r\n".getBytes(StandardCharsets.ISO_8859_1))
        .putShort((short) version)
        .putInt(sections.length + 34)
        .put(sections);
    CRC32C crc = new CRC32C();
    crc.update(file.array(), stream.length, file.position() - stream.length);
    return file.putInt((int) crc.getValue())
        .putLong(stream.length)
        .put("\n\rj4pfz\u0089".getBytes(StandardCharsets.ISO_8859_1))
        .array();
  }
}
