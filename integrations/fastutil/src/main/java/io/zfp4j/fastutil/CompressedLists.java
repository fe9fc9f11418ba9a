package io.zfp4j.fastutil;

import static java.util.Objects.requireNonNull;

import io.zfp4j.array.CompressedArray1D;
import it.unimi.dsi.fastutil.doubles.AbstractDoubleBigList;
import it.unimi.dsi.fastutil.doubles.DoubleBigList;
import java.util.stream.DoubleStream;

/** Compressed arrays as fastutil lists. */
public final class CompressedLists {
  private CompressedLists() {}

  /**
   * Returns a live view of an array as a list, which is as thread-safe as the array. Elements can
   * be set; adding or removing one throws {@link UnsupportedOperationException}.
   */
  public static DoubleBigList asList(CompressedArray1D array) {
    return new ArrayView(requireNonNull(array, "array"));
  }

  private static final class ArrayView extends AbstractDoubleBigList {
    private final CompressedArray1D array;

    ArrayView(CompressedArray1D array) {
      this.array = array;
    }

    @Override
    public long size64() {
      return array.size();
    }

    @Override
    public double getDouble(long index) {
      return array.get(index);
    }

    @Override
    public double set(long index, double value) {
      double old = array.get(index);
      array.set(index, value);
      return old;
    }

    @Override
    public DoubleStream doubleStream() {
      return array.stream();
    }

    /** The inherited one would call {@code get} from several threads. */
    @Override
    public DoubleStream doubleParallelStream() {
      return array.stream().parallel();
    }
  }
}
