package io.zfp4j.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.Zfp;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.testing.Subprocess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class KernelChoiceTest {
  private static final String MODULE = "--add-modules=jdk.incubator.vector";

  /** Prints whether vectors can be used, and the kernel that a first batch gets. */
  public static final class FirstBatch {
    public static void main(String[] arguments) {
      System.out.print(Zfp.usesVectors() + " " + firstKernel());
    }
  }

  /** Compresses past the point where the vector kernel is exercised, and counts changed streams. */
  public static final class LongJob {
    public static void main(String[] arguments) {
      Shape shape = Shape.of(1024, 1024);
      double[] values = new SplittableRandom(1).doubles(shape.size()).toArray();
      byte[] first = Zfp.compress(values, shape, Mode.fixedRate(8));
      int changed = 0;
      for (int i = 0; i < 300; i++) {
        changed += Arrays.equals(first, Zfp.compress(values, shape, Mode.fixedRate(8))) ? 0 : 1;
      }
      System.out.print(changed);
    }
  }

  private static String firstKernel() {
    BlockFormat format = BlockFormat.of(ScalarType.DOUBLE, 2, Mode.fixedRate(8));
    return new Kernels(format, 16).choose(16, true).getClass().getSimpleName();
  }

  private static boolean suitsVectors() throws IOException {
    Path processor = Path.of("/proc/cpuinfo");
    return Files.exists(processor)
        ? Runtime.version().feature() >= 25 && Files.readString(processor).contains("avx512bw")
        : run(FirstBatch.class, MODULE).out().startsWith("true");
  }

  private static Subprocess run(Class<?> main, String... flags) {
    List<String> command = new ArrayList<>(Subprocess.java("128m", main));
    command.addAll(1, List.of(flags));
    return Subprocess.run(command);
  }

  /** Otherwise the run that is meant to test the vector kernel could test the plain one again. */
  @Test
  void thisRunUsesTheKernelThatItAsksFor() throws IOException {
    boolean asked = "always".equals(System.getProperty("zfp4j.vectors"));
    assertThat(firstKernel()).isEqualTo(asked && suitsVectors() ? "VectorKernel" : "RowKernel");
  }

  @Test
  void aColdJvmStartsOnThePlainKernel() throws IOException {
    assertThat(run(FirstBatch.class, MODULE).out()).isEqualTo(suitsVectors() + " RowKernel");
  }

  @Test
  void vectorsNeedTheModuleAndTheInstructionsAndCanBeTurnedOff() {
    String always = "-Dzfp4j.vectors=always";
    assertThat(
            List.of(
                run(FirstBatch.class, always),
                run(FirstBatch.class, MODULE, always, "-XX:MaxVectorSize=32"),
                run(FirstBatch.class, MODULE, "-Dzfp4j.vectors=off")))
        .extracting(Subprocess::out)
        .containsOnly("false RowKernel");
    assertThat(run(FirstBatch.class, "-Dzfp4j.vectors=no").err())
        .contains("zfp4j.vectors must be auto, always or off, not no");
  }

  @Test
  void aLongJobKeepsItsBytesAndEndsWithoutWaitingForTheExercise() {
    Subprocess job = run(LongJob.class, MODULE);
    assertThat(job.out()).isEqualTo("0");
    assertThat(job.err()).doesNotContain("Exception");
  }
}
