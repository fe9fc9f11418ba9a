package io.zfp4j.stencil.internal.equations;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** Which of its two loops a {@link HandOver} calls, when one of them is made far slower. */
class HandOverTest {
  private static final int ROWS = 4096;

  /** Counts its calls. If it is slow, it waits during each. */
  private static final class Loop extends RowLoops.RowLoop {
    private final boolean slow;
    private int calls;

    Loop(boolean slow) {
      this.slow = slow;
    }

    @Override
    public void run(
        Object[] rows, int[] registers, double[] scalars, int[] operands, int from, int to) {
      calls++;
      if (slow) {
        LockSupport.parkNanos(100_000);
      }
    }
  }

  private static int vectorRows(boolean vectorsAreSlow) {
    Loop plain = new Loop(!vectorsAreSlow);
    Loop vectors = new Loop(vectorsAreSlow);
    HandOver loop = new HandOver(plain, vectors);
    for (int row = 0; row < ROWS; row++) {
      loop.run(new Object[0], new int[0], new double[0], new int[0], 0, 100);
    }
    assertThat(plain.calls + vectors.calls).isEqualTo(ROWS);
    return vectors.calls;
  }

  @Test
  void slowVectorsGetOnlyTheirTrials() {
    assertThat(vectorRows(true)).isEqualTo(ROWS / 64);
  }

  @Test
  void fastVectorsTakeOver() {
    assertThat(vectorRows(false)).isGreaterThan(ROWS / 4);
  }
}
