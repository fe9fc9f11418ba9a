package io.zfp4j.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.testing.Reference;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The drivers build, and their comparison with our bytes can fail. Nothing here is about speed. */
class DriversTest {
  @TempDir Path directory;

  @Test
  void bothDriversProduceOurBytes() throws IOException {
    Reference.assumeCompiler();
    Terminal terminal =
        new Terminal(
            InputStream.nullInputStream(), OutputStream.nullOutputStream(), System.err, false);
    Drivers drivers = new Drivers(terminal, directory, 1);
    Shape shape = Shape.of(17, 18, 19);
    Path raw =
        Files.write(
            directory.resolve("raw"), Fields.raw(Fields.rough(shape), ScalarType.DOUBLE, shape));

    for (String mode : List.of("rate 8", "accuracy 0.001", "reversible 0")) {
      assertThat(drivers.codec("compress", raw, ScalarType.DOUBLE, shape, mode)).isNotNaN();
    }
    assertThat(drivers.arrays("stencil", raw, shape, 0)).isNotNaN();
  }

  @Test
  void onlyFinalPaddingMayDiffer() throws IOException {
    Path theirs = Files.write(directory.resolve("theirs"), new byte[] {1, 2, 3});

    assertThatCode(() -> Drivers.requireSame(new byte[] {1, 2, 3, 0, 0}, theirs, "they"))
        .doesNotThrowAnyException();
    assertThatIllegalStateException()
        .isThrownBy(() -> Drivers.requireSame(new byte[] {1, 2, 3, 0, 1}, theirs, "they"))
        .withMessageContaining("differ");
  }
}
