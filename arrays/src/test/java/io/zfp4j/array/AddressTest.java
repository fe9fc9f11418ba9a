package io.zfp4j.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Short axes find their values through tables, and long ones by arithmetic. */
class AddressTest {
  private static CompressedArray2D numbered(int rows, int columns) {
    CompressedArray2D array =
        CompressedArray2D.builder(rows, columns).mode(Mode.reversible()).build();
    array.setAll((i, j) -> 1e6 * i + j);
    return array;
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 8192, 8193, 20_000})
  void viewsAndSlicesShowTheRightValuesAtAnyLength(int length) {
    CompressedArray2D array = numbered(11, length);
    CompressedArray2D view = array.view(Box.of(2, length - 9).at(9, 3));
    CompressedArray2D shifted = array.view(Box.of(2, length - 9).at(7, 6));
    CompressedArray1D row = array.slice(0, 10);
    for (int j = 0; j < length - 9; j += 7) {
      assertThat(new double[] {array.get(9, j), view.get(1, j), shifted.get(1, j), row.get(j)})
          .containsExactly(9e6 + j, 10e6 + j + 3, 8e6 + j + 6, 10e6 + j);
    }
    row.set(length - 1, -1);
    assertThat(array.get(10, length - 1)).isEqualTo(-1);

    for (long outside : new long[] {-1, length, 1L << 32}) {
      assertThatThrownBy(() -> row.get(outside))
          .isInstanceOf(IndexOutOfBoundsException.class)
          .hasMessageContaining("index " + outside + " is outside axis 0");
    }
    assertThatThrownBy(() -> view.get(0, length - 9)).hasMessageContaining("outside axis 1");
  }

  @Test
  void slicesShareOneTable() {
    CompressedArray2D array = numbered(9, 500);
    assertThat(array.slice(0, 8).shown().shares(0))
        .hasSize(500)
        .isSameAs(array.slice(0, 1).shown().shares(0));
  }
}
