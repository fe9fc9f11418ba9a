package io.zfp4j.imglib2;

import io.zfp4j.array.CompressedArray;
import java.util.Objects;
import java.util.stream.IntStream;
import net.imglib2.AbstractInterval;
import net.imglib2.Interval;
import net.imglib2.Point;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.ImgView;
import net.imglib2.img.basictypeaccess.DoubleAccess;
import net.imglib2.img.cell.CellImgFactory;
import net.imglib2.type.numeric.real.DoubleType;

/** Compressed arrays as ImgLib2 images. */
public final class CompressedImgs {
  private CompressedImgs() {}

  /**
   * Returns a live, writable image of an array, without a copy. ImgLib2's dimension 0 is the
   * fastest, so it is the array's <em>last</em> axis. The image's {@code copy()} and {@code
   * factory()} make plain images.
   *
   * <p>The image is as thread-safe as the array. Algorithms that use several threads, even only to
   * read, need an array that was built with {@code threadSafe(true)}.
   */
  public static Img<DoubleType> wrap(CompressedArray array) {
    return ImgView.wrap(new Pixels(array), new CellImgFactory<>(new DoubleType()));
  }

  private static final class Pixels extends AbstractInterval
      implements RandomAccessibleInterval<DoubleType> {
    private final CompressedArray array;

    Pixels(CompressedArray array) {
      super(
          IntStream.rangeClosed(1, array.shape().rank())
              .mapToLong(i -> array.shape().extent(array.shape().rank() - i))
              .toArray());
      this.array = array;
    }

    @Override
    public RandomAccess<DoubleType> randomAccess() {
      return new Access(array, new long[n]);
    }

    @Override
    public RandomAccess<DoubleType> randomAccess(Interval interval) {
      return randomAccess();
    }

    @Override
    public DoubleType getType() {
      return new DoubleType();
    }
  }

  /** Its pixel reads and writes the array at wherever it has been moved to. */
  private static final class Access extends Point
      implements RandomAccess<DoubleType>, DoubleAccess {
    private final CompressedArray array;
    private final DoubleType pixel;

    Access(CompressedArray array, long[] position) {
      super(position, true);
      this.array = array;
      pixel = new DoubleType(this);
    }

    private long flatIndex() {
      long flat = 0;
      for (int axis = 0; axis < n; axis++) {
        long extent = array.shape().extent(axis);
        flat = flat * extent + Objects.checkIndex(position[n - 1 - axis], extent);
      }
      return flat;
    }

    @Override
    public DoubleType get() {
      return pixel;
    }

    @Override
    public Access copy() {
      return new Access(array, position);
    }

    @Override
    public double getValue(int unused) {
      return array.getFlat(flatIndex());
    }

    @Override
    public void setValue(int unused, double value) {
      array.setFlat(flatIndex(), value);
    }
  }
}
