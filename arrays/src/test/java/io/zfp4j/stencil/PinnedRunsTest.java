package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The same solvers give the numbers that they gave in the release that brought them. */
class PinnedRunsTest {
  @Test
  void solverRunsHaveTheReleasedDigests() throws Exception {
    List<String> pinned =
        Files.readAllLines(
            Path.of(PinnedRunsTest.class.getResource("/solver-digests.txt").toURI()));

    assertThat(pinned).hasSize(SolverRun.COUNT);
    for (int seed = 0; seed < pinned.size(); seed++) {
      assertThat(SolverRun.run(seed)).as("seed %d", seed).isEqualTo(pinned.get(seed));
    }
  }
}
