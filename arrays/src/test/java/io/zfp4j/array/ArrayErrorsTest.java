package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.zfp4j.Parallelism;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.bounds.ErrorLedger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.junit.jupiter.api.Test;

class ArrayErrorsTest {
  private static ArrayBuilder<CompressedArray> builder(Random random) {
    Shape shape = Shape.of(random.longs(1 + random.nextInt(4), 1, 14).toArray());
    return CompressedArray.builder(shape)
        .scalarType(random.nextBoolean() ? ScalarType.FLOAT : ScalarType.DOUBLE)
        .rate(4 + random.nextInt(16))
        .rounding(random.nextBoolean() ? Rounding.NEAREST : Rounding.TRUNCATE)
        .cacheBytes(random.nextInt(20_000));
  }

  private static double[] noise(Random random, long size) {
    return random.doubles(size).map(value -> (float) value).toArray();
  }

  private static DoubleStream errors(CompressedArray array, double[] exact) {
    double[] values = array.toArray();
    return IntStream.range(0, exact.length).mapToDouble(i -> Math.abs(values[i] - exact[i]));
  }

  @Property(tries = 200, seed = "1")
  void oneBulkWriteIsEnteredAsItIsAndBoundedByWhatIsStored(@ForAll long seed) {
    Random random = new Random(seed);
    CompressedArray array = builder(random).trackErrors(true).build();
    double[] values = noise(random, array.size());

    array.copyFrom(values);

    ErrorLedger ledger = ArrayErrors.ledger(array);
    double max = errors(array, values).max().orElseThrow();
    double norm = Math.sqrt(errors(array, values).map(error -> error * error).sum());
    assertThat(ledger.writeBacks()).isEqualTo(1);
    assertThat(ledger.sumOfMaxErrors()).isEqualTo(max);
    assertThat(ledger.sumOfNorm2Errors()).isBetween(norm, norm * (1 + 1e-6));
    assertThat(ArrayErrors.storedBound(array)).isGreaterThanOrEqualTo(max);
  }

  /** Overwriting amplifies nothing, so the sums bound the distance to what was written. */
  @Property(tries = 200, seed = "2")
  @Tag("slow")
  void theLedgerBoundsTheDriftOfAnyWritesAndChangesNoBit(@ForAll long seed) {
    Random random = new Random(seed);
    ArrayBuilder<CompressedArray> builder = builder(random);
    CompressedArray plain = builder.build();
    CompressedArray tracked = builder.trackErrors(true).build();
    double[] exact = noise(random, plain.size());
    List.of(plain, tracked).forEach(array -> array.copyFrom(exact));

    for (int write = 0; write < 300; write++) {
      int at = random.nextInt(exact.length);
      exact[at] = random.nextFloat();
      int action = random.nextInt(100);
      for (CompressedArray array : List.of(plain, tracked)) {
        array.setFlat(at, exact[at]);
        if (action == 0) {
          array.setRate(4 + at % 9);
        } else if (action < 4) {
          array.scale(1);
        } else if (action < 30) {
          array.flush();
        }
      }
    }

    ErrorLedger ledger = ArrayErrors.ledger(tracked.copy());
    assertThat(tracked.toArray()).isEqualTo(plain.toArray());
    assertThat(errors(tracked, exact).max().orElseThrow())
        .isLessThanOrEqualTo(ledger.sumOfMaxErrors());
    assertThat(Math.sqrt(errors(tracked, exact).map(error -> error * error).sum()))
        .isLessThanOrEqualTo(ledger.sumOfNorm2Errors());
  }

  @Test
  void aLargeBulkCallIsOneEntryWhateverTheThreadsAndHolesAreNoError() {
    List<ErrorLedger> ledgers = new ArrayList<>();
    for (int threads : new int[] {1, 3}) {
      CompressedArray2D array =
          CompressedArray2D.builder(500, 600)
              .rate(16)
              .missingValue(-999)
              .trackErrors(true)
              .parallelism(Parallelism.of(ForkJoinPool.commonPool(), threads))
              .build();
      array.setAll((i, j) -> i % 7 == 0 ? Double.NaN : j % 9 == 0 ? -999 : Math.sin(0.1 * i + j));
      array.map(value -> value == -999 ? value : value / 3);
      ledgers.add(ArrayErrors.ledger(array));
    }

    assertThat(ledgers.get(0)).isEqualTo(ledgers.get(1));
    assertThat(ledgers.get(0).writeBacks()).isEqualTo(2);
    assertThat(ledgers.get(0).sumOfMaxErrors()).isBetween(1e-7, 1e-3);
    assertThatIllegalStateException()
        .isThrownBy(() -> ArrayErrors.ledger(CompressedArray1D.builder(4).rate(8).build()))
        .withMessageContaining("trackErrors");
  }
}
