package io.zfp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.Zfp;
import io.zfp4j.testing.RealData;
import io.zfp4j.testing.Subprocess;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code demo}, {@code analyze}, {@code reproduce} and {@code explain}. */
class AnalysisTest {
  @TempDir Path directory;

  private Path field() throws IOException {
    return Files.write(directory.resolve("field"), Run.wave(ScalarType.FLOAT, 20 * 21 * 22));
  }

  private static double[] maxErrors(Run demo, String kind) {
    return demo.out
        .lines()
        .filter(line -> line.startsWith("rate") && line.contains(kind))
        .map(line -> line.split(" +", -1))
        .mapToDouble(words -> Double.parseDouble(words[words.length - 2]))
        .toArray();
  }

  @Test
  void theDemosErrorFallsWithTheRate() throws IOException {
    Run demo = Run.ok("demo {} --type f32 --shape 20x21x22 --steps 5 --rates 8,16,40", field());

    for (String kind : List.of("a write-back", "get/set", "on planes")) {
      double[] errors = maxErrors(demo, kind);
      assertThat(errors).hasSize(3);
      assertThat(errors[0]).isGreaterThan(10 * errors[1]);
      assertThat(errors[2]).isLessThan(1e-9);
    }
    assertThat(Run.failure("demo {} --type f32 --shape 420x22", field())).contains("3D");
  }

  @Test
  void theDemoImagesFromATapeAndDrawsTheImage() throws IOException {
    Path picture = directory.resolve("image.png");

    Run demo = Run.ok("demo --solver reverse-time --size 20 --rates 8 --picture {}", picture);

    assertThat(demo.out).containsPattern("fixed rate 8.0 .* \\d\\.\\de-0[34]");
    assertThat(ImageIO.read(picture.toFile()).getHeight()).isEqualTo(512);
    assertThat(Run.failure("demo --solver reverse-time --steps 7")).contains("a multiple of 4");
  }

  @Test
  void theDemoRunsOnItsOwnFieldAndOnVorticity() {
    assertThat(maxErrors(Run.ok("demo --steps 1 --rates 16"), "rate 16"))
        .hasSize(3)
        .satisfies(errors -> assertThat(Arrays.stream(errors)).allMatch(e -> e < 1e-4));
    Run demo =
        Run.ok(
            "demo {} --type f32 --shape 41x128x128 --steps 2 --rates 16",
            RealData.file("fields/vorticity_128x128x41.f32"));
    assertThat(Arrays.stream(maxErrors(demo, "rate 16")))
        .hasSize(3)
        .allMatch(error -> error < 1e-3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"heat", "wave", "shallow-water", "gray-scott", "lattice-boltzmann", "elastic"})
  @Tag("slow")
  void theDemoRunsEachSolverAndDrawsIt(String solver) throws IOException {
    Path picture = directory.resolve("field.png");

    Run demo =
        Run.ok(
            "demo --solver " + solver + " --size 33 --steps 40 --rates 12,24 --picture {}",
            picture);

    double[] errors = maxErrors(demo, "a write-back");
    assertThat(errors[1]).isPositive().isLessThan(errors[0] / 100).isLessThan(1e-4);
    BufferedImage image = ImageIO.read(picture.toFile());
    int[] pixels =
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    assertThat(Arrays.stream(pixels).distinct().count()).isGreaterThan(50);
  }

  @Test
  void theDemoRefusesWhatItCannotRun() throws IOException {
    assertThat(Run.failure("demo --solver wind")).contains("gray-scott");
    assertThat(Run.failure("demo --size 0")).contains("--size");
    assertThat(Run.failure("demo --solver wave {} --type f32 --shape 20x21x22", field()))
        .contains("heat");
  }

  @Test
  void analyzeRecommendsSettingsThatMeetTheTarget() throws IOException {
    Run run =
        Run.ok("analyze {} --type f32 --shape 20x21x22 --target 0.5 --out {}", field(), directory);
    double[] rates =
        Pattern.compile("--rate (\\S+)")
            .matcher(run.out)
            .results()
            .mapToDouble(found -> Double.parseDouble(found.group(1)))
            .toArray();
    DoubleUnaryOperator error =
        rate -> {
          String line =
              new Run(
                      Run.wave(ScalarType.FLOAT, 20 * 21 * 22),
                      "-f -3 22 21 20 -r {} -i - -s",
                      rate)
                  .succeeded()
                  .err;
          return Double.parseDouble(line.replaceAll("(?s).*maxe=(\\S+).*", "$1"));
        };

    assertThat(rates).hasSize(2);
    assertThat(rates[0]).isGreaterThan(rates[1]);
    assertThat(error.applyAsDouble(rates[1])).isLessThanOrEqualTo(0.5);
    assertThat(error.applyAsDouble(rates[1] - 0.25)).isGreaterThan(0.5);
    assertThat(Files.readAllLines(directory.resolve("rate.csv"))).hasSize(12);
    assumeTrue(!run.err.contains("no plots"), run.err);
    assertThat(ImageIO.read(directory.resolve("analysis.png").toFile()).getWidth()).isEqualTo(1040);
  }

  @Test
  void analyzeSaysWhenNothingIsGuaranteed() throws IOException {
    assertThat(
            Run.ok("analyze {} --type f32 --shape 9240 --target 1e-9 --out {}", field(), directory)
                .out)
        .contains("no rate or precision");
  }

  @Test
  @Tag("slow")
  void reproduceWritesEveryExperiment() throws IOException {
    Run run =
        Run.ok("reproduce {} --type f32 --shape 20x21x22 --blocks 50 --out {}", field(), directory);

    assertThat(run.out).contains("2D float", "1D double", "2D double", "3D double");
    assertThat(Files.readAllLines(directory.resolve("blocks-3d-double.csv")))
        .hasSize(1 + 3 * 64 + 3 * 17);
    assertThat(Files.readAllLines(directory.resolve("field.csv"))).hasSize(33);
    assertThat(Files.readAllLines(directory.resolve("map-of-k.csv"))).hasSize(1 + 5 * 64);
    assumeTrue(!run.err.contains("no plots"), run.err);
    assertThat(directory.toFile().list((folder, name) -> name.endsWith(".png"))).hasSize(10);
  }

  @Test
  void explainPrintsThePapersExample() {
    assertThat(Run.ok("explain --k 13 --q 9 --precision 7 5632 3072 400 68").out)
        .containsSubsequence(
            "352 192 25 4",
            "143 120 -35 19",
            "00110010011 00110001000 00000101101 00000010111",
            "0000 0000 1100 1100 0000 0010 1001",
            "0 0 11110 110 000 00110 1001",
            "144 128 -32 16",
            "5824 3136 448 -192",
            "error 260",
            "0.19928");
  }

  @Test
  void explainDecodesAsTheCodecDoes() {
    double[] block = new Random(1).doubles(16, -1, 1).toArray();
    double[] decoded =
        Zfp.decompressDoubles(Zfp.compress(block, Shape.of(4, 4), Mode.fixedPrecision(19)));

    String out =
        Run.ok(
                "explain --precision 19 "
                    + Arrays.stream(block)
                        .mapToObj(Double::toString)
                        .collect(Collectors.joining(" ")))
            .out;

    assertThat(out.substring(out.indexOf("Back 2.")))
        .containsSubsequence(Arrays.stream(decoded).mapToObj(Double::toString).toList());
    assertThat(Run.failure("explain 1 2 3 4 5")).contains("not 5");
  }

  @ParameterizedTest
  @ValueSource(strings = {"heat", "wave", "shallow-water", "gray-scott"})
  @Tag("slow")
  void theDemoFindsTheLeastRateForATarget(String solver) throws IOException {
    Path plot = directory.resolve("rates.png");

    Run demo =
        Run.ok(
            "demo --solver " + solver + " --size 20 --steps 12 --rates 8 --target 1e-5 --plot {}",
            plot);

    double[] errors =
        Pattern.compile("(?m)^ +\\d+ +(\\S+) +\\S+ +\\S+$")
            .matcher(demo.out)
            .results()
            .mapToDouble(found -> Double.parseDouble(found.group(1)))
            .toArray();
    assertThat(errors[errors.length - 1]).isLessThanOrEqualTo(1e-5);
    assertThat(Arrays.stream(errors, 0, errors.length - 1)).isNotEmpty().allMatch(e -> e >= 1e-5);
    assertThat(demo.out).contains("Rate " + errors.length + " is the least");
    assertThat(ImageIO.read(plot.toFile()).getWidth()).isPositive();
  }

  @Test
  void infoAndAnalyzeBoundTheErrorFromTheStoredBits() throws IOException {
    Path stream = directory.resolve("field.zfp");
    Run.ok("compress {} {} --type f32 --shape 20x21x22 --rate 8", field(), stream);
    float[] original = new float[20 * 21 * 22];
    ByteBuffer.wrap(Files.readAllBytes(field()))
        .order(ByteOrder.LITTLE_ENDIAN)
        .asFloatBuffer()
        .get(original);
    float[] decoded = Zfp.decompressFloats(Files.readAllBytes(stream));
    double error =
        IntStream.range(0, original.length)
            .mapToDouble(i -> Math.abs((double) original[i] - decoded[i]))
            .max()
            .orElseThrow();

    double fromInfo = number("error: +at most (\\S+)", Run.ok("info {}", stream));
    double fromAnalyze =
        number(
            "(?m)^ *8 .* (\\S+)$",
            Run.ok("analyze {} --type f32 --shape 20x21x22 --out {}", field(), directory));

    assertThat(fromInfo).isBetween(error, 30 * error).isCloseTo(fromAnalyze, withinPercentage(2));
  }

  private static double number(String pattern, Run run) {
    return Double.parseDouble(
        Pattern.compile(pattern).matcher(run.out).results().findFirst().orElseThrow().group(1));
  }

  @Test
  void theDemoEndsInSilenceWhenItsReaderHasSeenEnough() throws Exception {
    Process demo =
        new ProcessBuilder(Subprocess.java("256m", Main.class, "demo", "--size", 16)).start();
    demo.getInputStream().close();

    assertThat(demo.getErrorStream()).isEmpty();
    assertThat(demo.waitFor()).isEqualTo(141);
  }

  @Test
  void theDemoCountsThePlanesThatALoopHolds() {
    String row =
        Run.ok("demo --size 96 --steps 1 --rates 4")
            .out
            .lines()
            .filter(line -> line.contains("on planes"))
            .findFirst()
            .orElseThrow();
    double mebibytes = Double.parseDouble(row.replaceAll(".* ([\\d.]+) MiB.*", "$1"));

    // Two payloads, two layers that are read, and one that is written.
    assertThat(mebibytes * (1 << 20))
        .isGreaterThan(96.0 * 96 * 96 + 3 * 4 * 96 * 96 * Double.BYTES);
  }
}
