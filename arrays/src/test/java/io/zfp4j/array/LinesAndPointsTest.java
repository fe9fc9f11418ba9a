package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Shape;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Lines and many points at once, against single values. */
class LinesAndPointsTest {
  private static RandomViews views(Random random, boolean lossy) {
    RandomViews views =
        RandomViews.of(
            random,
            1 + random.nextInt(4),
            lossy ? RandomViews.LOSSY.get(random.nextInt(4)) : Mode.reversible());
    views.whole().setParallelism(RandomViews.threads(1 + random.nextInt(3)));
    return views;
  }

  @Property(tries = 100, seed = "1")
  void linesGiveWhatOneWriteOfThePlainResultWould(@ForAll long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    RandomViews views = views(random, random.nextBoolean());
    RandomViews twin = views.copy();
    Shape shape = views.view().shape();
    int axis = random.nextInt(shape.rank());
    int step = Region.rowMajorStrides(shape)[axis];
    double[] expected = twin.view().toArray();
    double[] seen = new double[expected.length];

    Lines.read(
        views.view(),
        axis,
        (line, index) ->
            IntStream.range(0, line.length)
                .forEach(x -> seen[(int) Boxes.flatIndex(shape, index) + x * step] += line[x]));
    assertThat(Arrays.mismatch(seen, expected)).isEqualTo(-1);

    Lines.update(
        views.view(),
        axis,
        (line, index) ->
            IntStream.range(1, line.length).forEach(x -> line[x] += 0.5 * line[x - 1]));
    for (int flat = 0; flat < expected.length; flat++) {
      expected[flat] += flat / step % shape.extent(axis) > 0 ? 0.5 * expected[flat - step] : 0;
    }
    twin.view().copyFrom(expected);
    assertThat(Arrays.mismatch(views.whole().toArray(), twin.whole().toArray())).isEqualTo(-1);
  }

  @Property(tries = 100, seed = "2")
  void manyCellsAreReadAndAddedToAsSingleOnesAre(@ForAll long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    RandomViews views = views(random, false);
    RandomViews twin = views.copy();
    CompressedArray single = twin.view();
    long[] cells =
        random.longs(random.nextBoolean() ? random.nextInt(3) : 1000, 0, single.size()).toArray();
    double[] amounts = random.doubles(cells.length).toArray();
    double[] read = new double[cells.length];

    Points.read(views.view(), cells, read);
    assertThat(read).isEqualTo(Arrays.stream(cells).mapToDouble(single::getFlat).toArray());

    Points.add(views.view(), cells, amounts);
    IntStream.range(0, cells.length).forEach(n -> single.addFlat(cells[n], amounts[n]));
    assertThat(Arrays.mismatch(views.whole().toArray(), twin.whole().toArray())).isEqualTo(-1);
  }

  @Property(tries = 100, seed = "3")
  void manyLookUpsHaveTheBitsOfSingleOnes(@ForAll long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    CompressedArray table = views(random, true).view();
    Interpolator interpolator =
        random.nextBoolean()
            ? Interpolator.linear(table, 1 << 23)
            : Interpolator.cubic(table, 1 << 23);
    int count = new int[] {0, 2, 500, table.shape().rank() < 3 ? 40_000 : 2000}[random.nextInt(4)];
    double[][] at =
        Arrays.stream(table.shape().extents())
            .mapToObj(
                extent ->
                    random
                        .doubles(count, -0.1, 1.1)
                        .map(x -> Math.max(0, Math.min(1, x)) * (double) (extent - 1))
                        .map(x -> random.nextInt(9) == 0 ? Math.rint(x) : x)
                        .toArray())
            .toArray(double[][]::new);
    double[] many = new double[count];

    interpolator.at(at, many);

    assertThat(many)
        .isEqualTo(
            IntStream.range(0, count)
                .mapToDouble(
                    n ->
                        switch (at.length) {
                          case 1 -> interpolator.at(at[0][n]);
                          case 2 -> interpolator.at(at[0][n], at[1][n]);
                          case 3 -> interpolator.at(at[0][n], at[1][n], at[2][n]);
                          default -> interpolator.at(at[0][n], at[1][n], at[2][n], at[3][n]);
                        })
                .toArray());
  }

  @Test
  void eachBlockIsCodedOnceAndOnlyIfAPointIsInIt() {
    CompressedArray3D u = CompressedArray3D.builder(40, 80, 400).rate(8).build();

    IntStream.range(0, 3)
        .forEach(
            axis ->
                Lines.update(
                    u.view(Box.of(38, 78, 398).at(1, 1, 1)), axis, (line, index) -> line[0]++));
    Points.add(u, new long[] {0, u.size() - 1, 1, 0}, new double[4]);

    assertThat(u.cacheStats().decodesPerBlock())
        .isEqualTo((3 * 20_000 + 2) / 20_000.0)
        .isEqualTo(u.cacheStats().writeBacksPerBlock());
  }

  @Test
  void badInputIsNamedAndChangesNothing() {
    CompressedArray2D u = CompressedArray2D.builder(9, 10).rate(16).build();
    Interpolator table = Interpolator.linear(u, 0);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> table.at(new double[][] {{1, 2}, {1}}, new double[2]))
        .withMessageContaining("2 and 1");
    assertThatExceptionOfType(IndexOutOfBoundsException.class)
        .isThrownBy(() -> table.at(new double[][] {{1}, {9.5}}, new double[1]))
        .withMessageContainingAll("9.5 is outside axis 1", "from 0 to 9");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Lines.update(u, 0, (line, index) -> line[8] = index[1] == 3 ? Double.NaN : 1))
        .withMessageContaining("[8, 3]");
    assertThatExceptionOfType(IndexOutOfBoundsException.class)
        .isThrownBy(() -> Lines.read(u, 2, (line, index) -> {}))
        .withMessageContaining("no axis 2");
    assertThatExceptionOfType(IndexOutOfBoundsException.class)
        .isThrownBy(() -> Points.add(u, new long[] {3, 90}, new double[] {1, 1}))
        .withMessageContaining("90 of point 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Points.add(u, new long[] {3, 12}, new double[] {1, Double.NaN}))
        .withMessageContaining("[1, 2]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Points.read(u, new long[2], new double[1]))
        .withMessageContaining("2 points");
    assertThat(u.toArray()).containsOnly(0);
  }
}
