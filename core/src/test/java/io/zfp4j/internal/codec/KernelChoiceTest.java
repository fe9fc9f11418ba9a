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
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class KernelChoiceTest {
  private static final String MODULE = "--add-modules=jdk.incubator.vector";
  private static final BlockFormat FORMAT = BlockFormat.of(ScalarType.FLOAT, 2, Mode.fixedRate(4));

  /** Prints whether vectors can be used, and the kernel that a first batch gets. */
  public static final class FirstBatch {
    public static void main(String[] arguments) {
      System.out.print(Zfp.usesVectors() + " " + chosenKernel());
    }
  }

  /** Compresses until the vector kernel takes over; prints the kernels and changed streams. */
  public static final class LongJob {
    public static void main(String[] arguments) throws InterruptedException {
      Shape shape = Shape.of(1024, 1024);
      float[] values = new float[(int) shape.size()];
      SplittableRandom random = new SplittableRandom(1);
      for (int i = 0; i < values.length; i++) {
        values[i] = random.nextFloat();
      }
      byte[] first = Zfp.compress(values, shape, Mode.fixedRate(4));
      String before = chosenKernel();
      new Kernels(FORMAT, 16).choose(1 << 26, false); // As if it had coded 2^30 values.
      long began = System.nanoTime();
      int changed = 0;
      // Rounds count only once there is nothing to wait for, so the last few follow the hand-over.
      for (int rounds = 0; rounds < 3; ) {
        boolean waiting =
            Zfp.usesVectors()
                && chosenKernel().equals("RowKernel")
                && System.nanoTime() - began < TimeUnit.MINUTES.toNanos(2);
        changed += Arrays.equals(first, Zfp.compress(values, shape, Mode.fixedRate(4))) ? 0 : 1;
        rounds += waiting ? 0 : 1;
        Thread.sleep(20); // The exercise gives up after 20 s, so leave it the processor.
      }
      System.out.print(before + " " + chosenKernel() + " " + changed);
    }
  }

  /** Announces enough work to start the exercise, and prints what kind of thread runs it. */
  public static final class ShortJob {
    public static void main(String[] arguments) {
      Kernels.expect(FORMAT, Long.MAX_VALUE);
      System.out.print(
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> thread.getName().startsWith("zfp4j"))
              .map(thread -> thread.isDaemon() ? "daemon" : "blocking")
              .toList());
    }
  }

  private static String chosenKernel() {
    return new Kernels(FORMAT, 16).choose(16, true).getClass().getSimpleName();
  }

  private static boolean suitsVectors() throws IOException {
    Path processor = Path.of("/proc/cpuinfo");
    return Files.exists(processor)
        ? Runtime.version().feature() >= 25 && Files.readString(processor).contains("avx2")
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
    assertThat(chosenKernel()).isEqualTo(asked && suitsVectors() ? "VectorKernel" : "RowKernel");
    System.out.println("This run's batch kernel: " + chosenKernel()); // .ci/run looks for this.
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
                run(FirstBatch.class, MODULE, always, "-XX:MaxVectorSize=16"),
                run(FirstBatch.class, MODULE, "-Dzfp4j.vectors=off")))
        .extracting(Subprocess::out)
        .containsOnly("false RowKernel");
    assertThat(run(FirstBatch.class, "-Dzfp4j.vectors=no").err())
        .contains("zfp4j.vectors must be auto, always or off, not no");
  }

  @Test
  void aLongJobMovesToTheVectorKernelAndKeepsItsBytes() throws IOException {
    Subprocess job = run(LongJob.class, MODULE).requireSuccess();
    assertThat(job.out())
        .as("the first kernel, the last, and the number of changed streams")
        .isEqualTo(suitsVectors() ? "RowKernel VectorKernel 0" : "RowKernel RowKernel 0");
    assertThat(job.err()).doesNotContain("Exception");
  }

  @Test
  void aJobEndsWithoutWaitingForTheExercise() throws IOException {
    assertThat(run(ShortJob.class, MODULE).requireSuccess().out())
        .isEqualTo(suitsVectors() ? "[daemon]" : "[]");
  }
}
