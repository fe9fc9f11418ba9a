package io.zfp4j.array;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.View;
import io.zfp4j.cache.internal.LineLayout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.LongToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A compressed stand-in for {@code double[]}: {@code get(i)} is {@code a[i]}. {@link
 * CompressedArray} has the contract, and everything that does not depend on the rank.
 */
public final class CompressedArray1D extends CompressedArray implements WritableArray1D {
  private static final long serialVersionUID = 1L;

  private transient long length;
  private transient long origin;
  private transient long[] shares;

  CompressedArray1D(View shown) {
    super(shown);
    copyGeometry();
  }

  @Override
  final void copyGeometry() {
    length = shown().hasStoredAxes() ? size() : 0;
    origin = shown().axis(0).origin();
    shares = length == 0 ? shown().shares(0) : new long[0];
  }

  /** Returns a builder of an array of this length. */
  public static ArrayBuilder<CompressedArray1D> builder(long length) {
    return shaped(Shape.of(length));
  }

  /** Returns a builder for loading or mapping a 1D array of any shape. */
  public static ArrayBuilder<CompressedArray1D> builder() {
    return shaped(null);
  }

  private static ArrayBuilder<CompressedArray1D> shaped(@Nullable Shape shape) {
    return new ArrayBuilder<>(CompressedArray1D.class, 1, shape);
  }

  /** Returns an array of doubles at a fixed rate, with these values. */
  public static CompressedArray1D copyOf(double[] values, double rate) {
    return builder(values.length).rate(rate).copyOf(values);
  }

  /** Returns an array of floats at a fixed rate, with these values. */
  public static CompressedArray1D copyOf(float[] values, double rate) {
    return builder(values.length).rate(rate).copyOf(values);
  }

  /** Loads a 1D array with default settings; see {@link ArrayBuilder#load(Path)}. */
  public static CompressedArray1D load(Path file) throws IOException {
    return builder().load(file);
  }

  @Override
  public double get(long i) {
    return isDirect(i) ? read(key(i), position(i)) : read(address(i));
  }

  @Override
  public void set(long i, double value) {
    write(address(i), value);
  }

  @Override
  public void add(long i, double increment) {
    increase(address(i), increment);
  }

  private boolean isDirect(long i) {
    return i >= 0 && i < length;
  }

  // These two are LineLayout's arithmetic with the shifts as constants. A 1D array is usually too
  // long for a table.
  private long key(long i) {
    return (i + origin) >> 6;
  }

  private int position(long i) {
    return (int) (i + origin) & 63;
  }

  private long address(long i) {
    if (isDirect(i)) {
      return LineLayout.address(key(i), position(i));
    }
    return base + (i == (int) i ? share(shares, 0, (int) i) : shown().axis(0).share(i));
  }

  /** Sets every value from its index. Indices are visited in no particular order. */
  public void setAll(LongToDoubleFunction generator) {
    setAllFlat(generator);
  }

  @Override
  public CompressedArray1D view(Box box) {
    return (CompressedArray1D) super.view(box);
  }

  @Override
  public CompressedArray1D readOnly() {
    return (CompressedArray1D) super.readOnly();
  }

  @Override
  public CompressedArray1D reader() {
    return (CompressedArray1D) super.reader();
  }

  @Override
  public CompressedArray1D copy() {
    return (CompressedArray1D) super.copy();
  }

  @Override
  public ArrayPartition<CompressedArray1D> partition(int parts) {
    return new ArrayPartition<>(CompressedArray1D.class, writable(), parts);
  }
}
