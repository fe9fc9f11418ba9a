package io.zfp4j.fastutil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zfp4j.Mode;
import io.zfp4j.array.CompressedArray1D;
import it.unimi.dsi.fastutil.doubles.DoubleBigList;
import org.junit.jupiter.api.Test;

class CompressedListsTest {
  @Test
  void theListIsALiveViewOfFixedSize() {
    CompressedArray1D array = CompressedArray1D.copyOf(new double[] {1, 2, 3, 4, 5}, 64);
    DoubleBigList list = CompressedLists.asList(array);

    assertThat(list.subList(1, 4).set(1, 30)).isEqualTo(3);
    array.set(0, 10);

    assertThat(list.toDoubleArray()).containsExactly(10, 2, 30, 4, 5);
    assertThat(list.doubleParallelStream().sum()).isEqualTo(51);
    assertThatThrownBy(() -> list.add(6)).isInstanceOf(UnsupportedOperationException.class);
    assertThatThrownBy(() -> list.getDouble(5)).isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void indicesGoPastTwoToThe31() {
    DoubleBigList list =
        CompressedLists.asList(
            CompressedArray1D.builder(3_000_000_000L).mode(Mode.reversible()).build());

    list.set(2_999_999_999L, 7);

    assertThat(list.size64()).isEqualTo(3_000_000_000L);
    assertThat(list.listIterator(list.size64()).previousDouble()).isEqualTo(7);
  }
}
