package io.zfp4j.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.zfp4j.Mode;
import io.zfp4j.array.CompressedArray3D;
import io.zfp4j.array.Interpolator;
import io.zfp4j.array.Points;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** With reversible storage, each example's compressed run has the bits of its plain one. */
class DropInTest {
  private static final int N = 17;

  private static CompressedArray3D exact(CompressedArray3D.Generator values) {
    CompressedArray3D array = CompressedArray3D.builder(N, N, N).mode(Mode.reversible()).build();
    array.setAll(values);
    return array;
  }

  private final CompressedArray3D u = exact((i, j, k) -> Heat.temperature(N, i, j, k));
  private final double[][][] plain = u.toNestedArray();

  @Test
  void gaussSeidel() {
    GaussSeidel.relax(u);
    GaussSeidel.relax(plain);

    assertThat(u.toNestedArray()).isDeepEqualTo(plain);
  }

  @Test
  void multigrid() {
    CompressedArray3D f = exact((i, j, k) -> Multigrid.load(N, i, j, k));

    new Multigrid(N).cycle(u, f);
    new Multigrid(N).cycle(plain, f.toNestedArray());

    assertThat(u.toNestedArray()).isDeepEqualTo(plain);
  }

  @Test
  void alternatingDirections() {
    new AlternatingDirections(N).step(u);
    new AlternatingDirections(N).step(plain);

    assertThat(u.toNestedArray()).isDeepEqualTo(plain);
  }

  @Test
  void particles() {
    List<CompressedArray3D> velocity =
        IntStream.range(0, 3).mapToObj(axis -> exact(Particles.vortex(N, axis))).toList();
    double[][] points = Particles.cloud(N, 500);
    double[][] plainPoints = Particles.cloud(N, 500);
    double[] density = u.toArray();

    Particles.advect(
        points,
        velocity.stream()
            .<Particles.Sampler>map(field -> Interpolator.linear(field, 0)::at)
            .toList(),
        0.1);
    Particles.advect(
        plainPoints,
        velocity.stream().map(field -> Particles.trilinear(field.toNestedArray())).toList(),
        0.1);
    Particles.deposit(points, N, (cells, amounts) -> Points.add(u, cells, amounts));
    Particles.deposit(
        plainPoints,
        N,
        (cells, amounts) ->
            IntStream.range(0, cells.length).forEach(p -> density[(int) cells[p]] += amounts[p]));

    assertThat(points).isDeepEqualTo(plainPoints);
    assertThat(u.toArray()).isEqualTo(density);
  }
}
