package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The same writes give the numbers that they gave in the first release. */
class PinnedResultsTest {
  @Test
  @Tag("slow")
  void writeSequencesHaveTheReleasedDigests() throws Exception {
    List<String> pinned =
        Files.readAllLines(
            Path.of(PinnedResultsTest.class.getResource("/array-digests.txt").toURI()));

    assertThat(pinned).hasSize(WriteSequence.COUNT);
    for (int seed = 0; seed < pinned.size(); seed++) {
      assertThat(WriteSequence.run(seed)).as("seed %d", seed).isEqualTo(pinned.get(seed));
    }
  }
}
