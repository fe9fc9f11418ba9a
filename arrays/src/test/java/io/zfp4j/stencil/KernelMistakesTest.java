package io.zfp4j.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.Halo;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Mistakes and rough data that would otherwise give wrong numbers in silence. */
class KernelMistakesTest {
  private static final Variable U = Diffusion.U;

  private static CompressedArray square(double rate) {
    CompressedArray u = CompressedArray.builder(Shape.of(20, 24)).rate(rate).build();
    u.setAllFlat(i -> Math.sin(0.3 * (double) i));
    return u;
  }

  @Test
  void aRowThatIsKeptThrows() {
    AtomicReference<Row> kept = new AtomicReference<>();
    Stencil keeping = Diffusion.builder(2, kept::set).build();
    keeping.solver().bind(U, square(16)).build().advance(1);
    Solver using =
        Diffusion.builder(2, row -> kept.getAndSet(row).in(U))
            .build()
            .solver()
            .bind(U, square(16))
            .build();

    assertThatIllegalStateException()
        .isThrownBy(() -> kept.get().length())
        .withMessageContaining("stale");
    assertThatThrownBy(() -> using.advance(1)).hasMessageContaining("stale");
  }

  @Test
  void checkingNamesAnInputThatWasChanged() {
    List<Stencil.Kernel> mistakes =
        List.of(
            row -> row.in(U)[3] += 1, row -> row.in(U, 0, 1)[0] += 1, row -> row.padded(U)[0] += 1);

    for (Stencil.Kernel mistake : mistakes) {
      Solver solver =
          Diffusion.builder(2, mistake)
              .build()
              .solver()
              .bind(U, square(16))
              .checkKernels(true)
              .build();
      assertThatThrownBy(() -> solver.advance(1)).hasMessageContaining("changed its input u");
    }
  }

  @Test
  void checkingSpoilsAnInputThatWasKeptAndChangesNoHonestResult() {
    AtomicReference<double[]> kept = new AtomicReference<>();
    CompressedArray checked = square(16);
    CompressedArray unchecked = square(16);

    Diffusion.builder(2, row -> kept.set(row.in(U)))
        .build()
        .solver()
        .bind(U, checked)
        .checkKernels(true)
        .build()
        .advance(3);
    Diffusion.of(2).solver().bind(U, unchecked).build().advance(3);

    assertThat(kept.get()[0]).isNaN();
    assertThat(checked.toArray()).isEqualTo(unchecked.toArray());
  }

  @Test
  void aBlowUpNamesAParameterThatIsNotFinite() {
    Variable dt = Variable.named("dt");
    Solver solver =
        Diffusion.builder(2, row -> row.out(U)[0] *= row.parameter(dt))
            .parameter(dt, 1)
            .build()
            .solver()
            .bind(U, square(16))
            .build();
    solver.set(dt, Double.NaN);

    assertThatThrownBy(() -> solver.advance(1))
        .hasMessageStartingWith("in step 0, the parameter dt is NaN");
  }

  @Test
  void boundsHoldWheneverAStageReads() {
    Variable least = Variable.named("least");
    Variable most = Variable.named("most");
    Stencil.Kernel watch =
        row ->
            Stream.of(least, most)
                .forEach(v -> System.arraycopy(row.in(U, 0, 1), 0, row.out(v), 0, row.length()));
    CompressedArray energy = CompressedArray.builder(Shape.of(16, 16)).rate(4).build();
    energy.setAllFlat(i -> i % 7 == 0 ? 250 : 0.25);
    assertThat(energy.min()).isNegative();

    Solver solver =
        Stencil.builder()
            .variable(U, Halo.clamped(1))
            .bounds(U, 0.01, 260)
            .min(least)
            .max(most)
            .stage(watch, least, most)
            .stage(row -> Arrays.setAll(row.out(U), x -> 2 * row.in(U)[x] - 1), U)
            .source(U, step -> 1000, 3, 3)
            .stage(watch, least, most)
            .build()
            .solver()
            .bind(U, energy)
            .stepsPerWriteBack(2)
            .build();
    solver.advance(4);

    assertThat(solver.history(least)).containsOnly(0.01);
    assertThat(solver.history(most)).containsOnly(260);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Stencil.builder().bounds(U, 1, Double.NaN))
        .withMessageContaining("bounds of u");
  }

  @Test
  void temporaryRowsAreDistinctStartAsZerosAndAreCounted() {
    double[][] u = new double[6][40];
    Solver solver =
        Stencil.builder()
            .variable(U, Halo.clamped(1))
            .stage(
                row -> {
                  List<double[]> rows = Stream.generate(row::temporary).limit(30).toList();
                  rows.forEach(each -> each[row.length() + 1] += row.in(U, 0, -1)[0] + 1);
                  Arrays.fill(
                      row.out(U),
                      0,
                      row.length(),
                      rows.stream().mapToDouble(each -> each[row.length() + 1]).sum());
                },
                U)
            .build()
            .solver()
            .bind(U, u)
            .build();
    long planned = solver.workspaceBytes();

    solver.advance(2);

    assertThat(Arrays.stream(u).flatMapToDouble(Arrays::stream)).containsOnly(30.0 * 31);
    assertThat(solver.workspaceBytes()).isGreaterThan(planned);
  }
}
