package io.zfp4j;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.Arrays;

/** A Jazzer target; see {@code scripts/fuzz}. Any exception but a format exception is a finding. */
public final class StreamFuzzer {
  private static final ZfpCodec CODEC =
      ZfpCodec.builder()
          .maxDecodedBytes(1 << 22)
          .parallelism(Parallelism.of(Runnable::run, 2))
          .build();

  private StreamFuzzer() {}

  public static void fuzzerTestOneInput(byte[] stream) throws IOException {
    try {
      CODEC.decompress(
          Channels.newChannel(new ByteArrayInputStream(stream)),
          Channels.newChannel(OutputStream.nullOutputStream()));
    } catch (ZfpFormatException expected) {
      // The other readers still get their turn.
    }
    try {
      StreamInfo info = CODEC.info(stream);
      if (info.mode().kind() == Mode.Kind.FIXED_RATE) {
        Shape one = Shape.of(Arrays.stream(info.shape().extents()).map(extent -> 1).toArray());
        CODEC.decompress(
            ByteBuffer.wrap(stream),
            Box.of(one).at(info.shape().indexOf(info.shape().size() - 1)),
            Field.allocate(info.type(), one));
      }
      CODEC.decompress(stream);
    } catch (ZfpFormatException expected) {
      // This is the contract.
    }
  }
}
