package io.zfp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.Zfp;
import io.zfp4j.cli.internal.Table;
import io.zfp4j.cli.internal.Terminal;
import io.zfp4j.cli.internal.codec.UsualFlags;
import io.zfp4j.testing.Reference;
import io.zfp4j.testing.Subprocess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The face of the command that replaces C zfp's program. */
class ZfpFlagsTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "FLOAT, -f -1 720 -r 7.3",
    "FLOAT, -t f32 -2 24 30 -a 0.01 -h",
    "DOUBLE, -d -3 8 9 10 -p 20 -h -x omp=2",
    "DOUBLE, -d -4 3 4 6 10 -R -x omp",
    "DOUBLE, -d -2 720 1 -c 0 0 0 -1074 -h",
    "FLOAT, -d -1 3 -f -2 1 1 -2 30 24 -c 20 200 0 -3 -h -x serial",
    "INT32, -t i32 -3 10 9 8 -r 3 -r 12 -h",
    "INT64, -t i64 -2 30 24 -p 30",
    "DOUBLE, -d -1 720 -a 1e30"
  })
  void filesAndTheStatisticsLineAreThoseOfC(ScalarType type, String flags) throws IOException {
    Path raw = Files.write(directory.resolve("in"), Run.wave(type, 720));
    String line = flags + " -s -i {} -z {} -o {}";
    Subprocess theirs =
        Reference.zfp(Run.words(line, raw, directory.resolve("c.zfp"), directory.resolve("c.raw")));

    Run ours =
        Run.ok(line + " --padding 8", raw, directory.resolve("j.zfp"), directory.resolve("j.raw"));

    assertThat(ours.err).isEqualTo(theirs.err());
    assertThat(directory.resolve("j.zfp")).hasSameBinaryContentAs(directory.resolve("c.zfp"));
    assertThat(directory.resolve("j.raw")).hasSameBinaryContentAs(directory.resolve("c.raw"));

    String reading =
        (flags.contains("-h") ? "-h" : flags.replaceAll(" -x \\S+", "")) + " -z {} -o -";
    Run back = Run.ok(reading, directory.resolve("c.zfp"));
    assertThat(back.err)
        .isEqualTo(Reference.zfp(Run.words(reading, directory.resolve("c.zfp"))).err());
    assertThat(directory.resolve("c.raw")).hasBinaryContent(back.outBytes);
  }

  @ParameterizedTest
  @CsvSource({
    "true, -f -1 720 -r 7.3",
    "true, -t f32 -2 24 30 -a 0.01 -h -s",
    "true, -d -f -1 5 -3 8 9 10 -p 20 -q -x omp=2",
    "true, -t i32 -4 3 4 6 10 -R -o -",
    "true, -f -1 720 -r 8 -R",
    "true, -f -1 720 -x cuda -R",
    "false, -f -1 720 -r 3 -r 12",
    "false, -f -1 720 -a -1",
    "false, -f -1 many -R",
    "false, -t u8 -1 720 -R",
    "false, -f -2 720 -R"
  })
  void flagsMeanTheSameWithAndWithoutPicocli(boolean usual, String flags) {
    byte[] raw = Run.wave(ScalarType.FLOAT, 720);
    String line = flags + " -i - -z " + (flags.contains("-o") ? directory.resolve("z") : "-");

    Run direct = new Run(raw, line);
    Run parsed = new Run(raw, "--padding 64 " + line);

    assertThat(UsualFlags.read(Terminal.system(), line.split(" ", -1)) != null).isEqualTo(usual);
    assertThat(direct.exitCode).isEqualTo(parsed.exitCode);
    assertThat(direct.err).isEqualTo(parsed.err);
    assertThat(direct.outBytes).isEqualTo(parsed.outBytes);
  }

  @Test
  void pipesWorkInBothDirections() {
    byte[] raw = Run.wave(ScalarType.DOUBLE, 1000);
    Run compressed = new Run(raw, "-d -2 40 25 -R -h -q -i - -z - -x omp=2,256").succeeded();

    assertThat(compressed.err).isEmpty();
    assertThat(Zfp.info(compressed.outBytes).shape()).isEqualTo(Shape.of(25, 40));
    assertThat(new Run(compressed.outBytes, "-h -z - -o -").succeeded().outBytes).isEqualTo(raw);
    Run both = new Run(raw, "-d -1 1000 -R -i - -o - -s").succeeded();
    assertThat(both.outBytes).isEqualTo(raw);
    assertThat(both.err).endsWith("rmse=0 nrmse=0 maxe=0 psnr=inf" + System.lineSeparator());
    assertThat(new Run(raw, "-d -1 999 -R -i -").err).contains("more than 7992 bytes");
  }

  @Test
  void anErrorIsOneLineAndLeavesTheOutputsAsTheyWere() throws IOException {
    Path raw = Files.write(directory.resolve("in"), Run.floats(1, Float.NaN, 3, 4));
    Path old = Files.writeString(directory.resolve("old"), "old");
    Path cut =
        Files.write(
            directory.resolve("cut"),
            Arrays.copyOf(Zfp.compress(new float[8], Shape.of(8), Mode.fixedRate(32)), 28));
    Map<String, String> cases = new LinkedHashMap<>();
    cases.put("-f -1 4 -r 8", "index 1");
    cases.put("-f -1 5 -R", "16 bytes of values, but 5 float values take 20");
    cases.put("-f -1 0 -R", "at least 1");
    cases.put("-f -1 4 -r -1", "rate");
    cases.put("-f -1 4 -r nan", "-r");
    cases.put("-f -1 4 -a -1", "tolerance");
    cases.put("-f -1 4 -r 8 -p 8", "two modes");
    cases.put("-f -1 4 -c 1 8 32 -1074", "maxBits");
    cases.put("-t i32 -1 4 -a 1", "tolerance");
    cases.put("-t i32 -1 4 -p 16", "2^30");
    cases.put("-f -1 4", "mode");
    cases.put("-1 4 -R", "type");
    cases.put("-f -1 4 -R -x cuda", "cuda");
    cases.put("-f -1 4 -R --frobnicate", "--frobnicate");

    cases.forEach(
        (flags, cause) ->
            assertThat(Run.failure(flags + " -i {} -z {}", raw, old)).contains(cause));
    assertThat(Run.failure("-h -z {} -o {}", cut, old)).contains("truncated", "byte 28");
    assertThat(Run.failure("-h -z {} -o {}", directory.resolve("absent"), old))
        .contains("absent: no such file");
    assertThat(old).hasContent("old");
    assertThat(directory.toFile().list()).containsExactlyInAnyOrder("in", "old", "cut");
  }

  @Test
  void helpIsALongOption() {
    assertThat(Run.ok("--help").out).contains("-3", "NX NY NZ", "compress", "reproduce");
    assertThat(Run.ok("compress --help").out).contains("--rate");
  }

  @ParameterizedTest
  @CsvSource({
    "1024, 3, 1.02e+03",
    "0.0001078, 4, 0.0001078",
    "0.00005717, 4, 5.717e-05",
    "8, 3, 8",
    "100, 3, 100",
    "999.6, 3, 1e+03",
    "0, 4, 0",
    "-1.5e-300, 4, -1.5e-300"
  })
  void numbersAreFormattedAsInC(double value, int digits, String expected) {
    assertThat(Table.general(value, digits)).isEqualTo(expected);
  }
}
