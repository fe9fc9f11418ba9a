package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One solver for many runs, and what it says of itself. */
class SolverReuseTest {
  private static final Variable U = Diffusion.U;
  private static final Stencil SHOT =
      Diffusion.builder(3, row -> {})
          .source(U, step -> 1.0 / (double) (step + 1), 9, 9, 9)
          .receiver(U, 9, 9, 10)
          .build();

  private static CompressedArray cube(int n, double rate, double wave) {
    CompressedArray u = CompressedArray.builder(Shape.of(n, n, n)).rate(rate).build();
    u.setAllFlat(i -> Math.sin(wave * (double) i));
    return u;
  }

  private static SolverBuilder inSmallTiles(CompressedArray u) {
    SolverBuilder builder = SHOT.solver().bind(U, u).stepsPerWriteBack(3).trackErrors(true);
    return builder.workspaceBytes(2 * builder.leastWorkspaceBytes());
  }

  @ParameterizedTest
  @ValueSource(doubles = {12, 7})
  void aReboundSolverRunsAsANewOne(double rate) {
    CompressedArray first = cube(30, 12, 0.1);
    Solver used = inSmallTiles(first).build();
    used.advance(4);
    double[] firstResult = first.toArray();
    CompressedArray second = cube(30, rate, 0.2);
    CompressedArray twin = second.copy();
    Solver fresh = inSmallTiles(twin).startStep(20).build();

    used.bind(U, second);
    used.setStep(20);
    used.advance(5);
    fresh.advance(5);

    assertThat(second.toArray()).isEqualTo(twin.toArray());
    assertThat(first.toArray()).isEqualTo(firstResult);
    assertThat(used.trace(U, 9, 9, 10)).isEqualTo(fresh.trace(U, 9, 9, 10));
    assertThat(used.errors(U)).isEqualTo(fresh.errors(U));
  }

  @Test
  void rebindingAllocatesNoWorkspace() {
    Solver solver = SHOT.solver().bind(U, cube(64, 8, 0.1)).stepsPerWriteBack(8).build();
    CompressedArray other = cube(64, 8, 0.2);
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();

    solver.bind(U, other);
    solver.setStep(7);
    long workspace = solver.workspaceBytes();

    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(workspace / 20);
  }

  @Test
  void fieldsCanSwapTheirArrays() {
    Variable v = Variable.named("v");
    double[] a = {1};
    double[] b = {0};
    Solver solver =
        Stencil.builder()
            .variable(U)
            .variable(v)
            .stage(row -> row.out(v)[0] += row.in(U)[0], v)
            .build()
            .solver()
            .bind(U, a, Shape.of(1))
            .bind(v, b, Shape.of(1))
            .build();

    for (int n = 0; n < 10; n++) {
      solver.bind(U, n % 2 == 0 ? a : b, Shape.of(1));
      solver.bind(v, n % 2 == 0 ? b : a, Shape.of(1));
      solver.advance(1);
    }
    solver.bind(U, a, Shape.of(1));

    assertThat(a).containsExactly(89);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solver.advance(1))
        .withMessageContaining("shares");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solver.bind(U, new double[2][2]))
        .withMessageContaining("u is 1, but its new array is 2x2");
  }

  @Test
  void settingTheStepLetsAFailedSolverGoOn() {
    AtomicBoolean broken = new AtomicBoolean(true);
    SolverBuilder builder =
        Diffusion.builder(
                3, row -> row.out(U)[0] += broken.get() && row.index(0) == 29 ? Double.NaN : 0)
            .build()
            .solver()
            .bind(U, cube(30, 12, 0.1));
    Solver solver = builder.workspaceBytes(builder.leastWorkspaceBytes()).build();
    assertThat(catchThrowableOfType(SolverException.class, () -> solver.advance(1)).newBoxes())
        .isNotEmpty();
    assertThatIllegalStateException()
        .isThrownBy(() -> solver.advance(1))
        .withMessageContaining("setStep");

    broken.set(false);
    solver.bind(U, cube(30, 12, 0.1));
    solver.setStep(0);
    solver.advance(2);

    assertThat(solver.step()).isEqualTo(2);
  }

  @Test
  void thePlanTellsTheWorkThatIsReallyDoneTwice() {
    AtomicLong cells = new AtomicLong();
    CompressedArray u = cube(40, 8, 0.1);
    SolverBuilder builder =
        Diffusion.builder(3, row -> cells.addAndGet(row.length()))
            .build()
            .solver()
            .bind(U, u)
            .stepsPerWriteBack(4);
    // Too little for the whole cube, with or without the vector kernel's buffers.
    Solver solver = builder.workspaceBytes(builder.leastWorkspaceBytes() + 60_000).build();

    solver.advance(4);

    long percent = Math.round(100 * (1 - 4.0 * (double) u.size() / (double) cells.get()));
    assertThat(percent).isPositive();
    assertThat(solver.plan())
        .contains("in 40x40x40", "write-back: 4", "twice: " + percent + "%", "of the 500.0 KiB");
    assertThat(
            Diffusion.of(3)
                .solver()
                .bind(U, new TiledArray(u, Shape.of(16, 40, 40)))
                .build()
                .plan())
        .contains("tiles: 3 of up to 16x40x40");
  }
}
