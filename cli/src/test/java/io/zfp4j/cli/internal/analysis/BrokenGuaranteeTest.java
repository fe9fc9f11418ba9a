package io.zfp4j.cli.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.bounds.ErrorBounds;
import io.zfp4j.cli.internal.Commands;
import io.zfp4j.cli.internal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class BrokenGuaranteeTest {
  @Test
  void reproduceFailsIfAnErrorExceedsItsGuarantee(@TempDir Path directory) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            InputStream.nullInputStream(),
            OutputStream.nullOutputStream(),
            new PrintStream(err, true, StandardCharsets.UTF_8),
            false);
    ReproduceCommand tooTight =
        new ReproduceCommand(
            terminal,
            (type, rank, precision) -> ErrorBounds.blockRelative(type, rank, precision) / 2);

    assertThat(
            Commands.execute(
                new CommandLine(tooTight),
                terminal,
                "--blocks",
                "200",
                "--out",
                directory.toString()))
        .isEqualTo(1);
    assertThat(err.toString(StandardCharsets.UTF_8)).contains("a guarantee is broken");
  }
}
