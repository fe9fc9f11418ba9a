package io.zfp4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Compatibility with C zfp, where it is not installed. */
class ReferenceDigestsTest {
  @Test
  void outputMatchesTheRecordedDigests() throws IOException {
    List<String> lines;
    try (InputStream in = getClass().getResourceAsStream("/reference-digests.txt")) {
      lines =
          new String(in.readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .filter(line -> !line.startsWith("#"))
              .toList();
    }
    assertThat(lines).hasSize(ReferenceDigests.CASES);
    for (int seed = 0; seed < lines.size(); seed++) {
      Sample sample = Sample.ordinary(seed);
      ZfpCodec codec = ZfpCodec.of(sample.mode());
      byte[] stream = codec.compress(sample.field());

      assertThat(lines.get(seed))
          .startsWith(
              seed
                  + " "
                  + ReferenceDigests.digests(
                      sample, stream, Sample.bytes(codec.decompress(stream))));
    }
  }
}
