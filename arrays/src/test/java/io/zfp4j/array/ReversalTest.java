package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Shape;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReversalTest {
  /** Reverses a counter, checks each state and the stored ones, and returns the forward steps. */
  private static long forwardSteps(int steps, int states) {
    double[] counter = {0};
    long[] calls = {0};
    int[] due = {steps};
    Reversal reversal =
        Reversal.builder(steps)
            .state(counter, Shape.of(1))
            .maxStates(states)
            .forward(
                step -> {
                  counter[0] += counter[0] == step ? 1 : Double.NaN;
                  calls[0]++;
                })
            .build();
    reversal.run(
        step -> {
          due[0] -= counter[0] == step && step == due[0] - 1 ? 1 : 0;
          counter[0] = -1;
        });
    assertThat(due[0]).as("states not seen, of %d with %d", steps, states).isZero();
    assertThat(reversal.forwardSteps()).isEqualTo(calls[0]);
    return calls[0];
  }

  private static long choose(int n, int k) {
    BigInteger result = BigInteger.ONE;
    for (int i = 1; i <= k; i++) {
      result = result.multiply(BigInteger.valueOf(n - k + i)).divide(BigInteger.valueOf(i));
    }
    return result.longValueExact();
  }

  @Test
  void theForwardStepsAreThePublishedOptimumAndNoScheduleHasFewer() {
    long[][] least = new long[11][201];
    for (int c = 1; c <= 10; c++) {
      for (int l = 1; l <= 200; l++) {
        least[c][l] = (long) l * (l - 1) / 2;
        for (int first = 1; c > 1 && first < l; first++) {
          least[c][l] = Math.min(least[c][l], first + least[c - 1][l - first] + least[c][first]);
        }
        int r = 0;
        while (choose(c + r, c) < l) {
          r++;
        }
        assertThat(forwardSteps(l, c))
            .isEqualTo((long) r * l - choose(c + r, c + 1))
            .isEqualTo(least[c][l]);
      }
    }
    assertThat(forwardSteps(1000, 20)).isEqualTo(2747);
    assertThat(forwardSteps(0, 3)).isZero();
  }

  @Test
  void theLongestRunsAreCountedWithoutOverflow() {
    Reversal.Builder builder =
        Reversal.builder(Integer.MAX_VALUE).state(new double[1][1]).forward(step -> {});

    assertThat(builder.maxStates(1).build().forwardSteps()).isEqualTo(choose(Integer.MAX_VALUE, 2));
    assertThat(builder.maxStates(Integer.MAX_VALUE).build().forwardSteps())
        .isEqualTo(Integer.MAX_VALUE - 1);
    assertThat(builder.maxStates(Integer.MAX_VALUE - 2).build().forwardSteps())
        .isEqualTo(Integer.MAX_VALUE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLoopOnALossyArrayIsReplayedWithTheFirstRunsBits(boolean fixedRate) {
    CompressedArray2D u =
        CompressedArray2D.builder(30, 33)
            .mode(fixedRate ? Mode.fixedRate(5) : Mode.fixedPrecision(9))
            .cacheBytes(4096)
            .build();
    u.setAll((i, j) -> Math.sin(i * j));
    CompressedArray2D once = u.copy();
    BiConsumer<CompressedArray2D, Integer> forward =
        (array, step) -> {
          for (int n = 0; n < 200; n++) {
            array.add(n * 7 % 30, (n + step) % 33, 0.1 * array.get(n % 30, n % 33));
          }
        };
    List<double[]> firstRun = new ArrayList<>();
    for (int step = 0; step < 25; step++) {
      firstRun.add(once.toArray());
      forward.accept(once, step);
      once.flush();
    }

    Reversal.builder(25)
        .state(u)
        .forward(step -> forward.accept(u, step))
        .maxStates(3)
        .build()
        .run(
            step -> {
              assertThat(u.toArray()).isEqualTo(firstRun.remove(step));
              u.set(3, 3, 1e6);
            });
    assertThat(firstRun).isEmpty();
  }

  @Test
  void aBudgetHoldsMoreStatesWhenTheyAreCompressedAndTheReplayThenDiffersALittle() {
    double[][] u = new double[100][100];
    Arrays.setAll(
        u, i -> IntStream.range(0, 100).mapToDouble(j -> Math.sin(0.1 * i + 0.07 * j)).toArray());
    double start = u[50][50];
    Reversal.Builder builder =
        Reversal.builder(40).state(u).forward(step -> u[50][50] += 1).memoryBytes(250_000);
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();

    assertThat(builder.build())
        .hasToString(
            "steps: 40; stored states: 3, in up to 246000 bytes; forward steps: 130; most repeats"
                + " of one step: 5");
    Reversal lossy = builder.checkpointMode(Mode.fixedRate(16)).build();
    lossy.run(step -> errors.accept(Math.abs(u[50][50] - start - step)));

    assertThat(lossy.states()).isEqualTo(11);
    assertThat(errors.getMax()).isStrictlyBetween(1e-9, 0.05);
  }

  @Test
  void mistakesAreNamed() {
    CompressedArray2D array = CompressedArray2D.builder(64, 64).rate(8).build();
    Reversal.Builder builder = Reversal.builder(9).state(array).forward(step -> {});

    assertThatIllegalStateException()
        .isThrownBy(builder::build)
        .withMessageContaining("memoryBytes(...) or maxStates(...)");
    assertThatIllegalArgumentException()
        .isThrownBy(builder.memoryBytes(4000)::build)
        .withMessageContaining("but memoryBytes is 4000");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.state(array.view(Box.of(8, 8).at(1, 0))))
        .withMessageContaining("shares blocks");
  }
}
