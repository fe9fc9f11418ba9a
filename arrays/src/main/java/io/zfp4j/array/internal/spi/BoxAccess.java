package io.zfp4j.array.internal.spi;

import io.zfp4j.Box;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.internal.codec.BlockCodec;
import org.jspecify.annotations.Nullable;

/** Values that are read and written in boxes: those of a compressed array, or of a plain one. */
public interface BoxAccess {
  Shape shape();

  /** Returns float or double. */
  ScalarType type();

  /** Returns how far into a block index 0 of an axis lies, or -1 if there are no blocks. */
  int skew(int axis);

  /** Returns the magnitude from which values cannot be stored; NaN if all values can. */
  double limit();

  /** Returns whether writing one of the two can change, or invalidate, what the other shows. */
  boolean interferes(BoxAccess other);

  /** Returns a key that is equal for arrays that can use each other's blanks and codecs. */
  Object layout();

  /** Returns the bytes that hold the values. A view counts its whole array. */
  long bytes();

  /**
   * Returns zeros that can take an exact copy of a box, or of one that lies alike in its blocks.
   */
  BoxAccess blank(Box box);

  /** Copies a box without recoding it. One of the two arrays is a {@link #blank} of the other. */
  void copy(Box from, BoxAccess target, Box to);

  /** Returns an exact copy to work on. Nothing that happens to it counts until it is committed. */
  default BoxAccess draft() {
    BoxAccess draft = blank(Box.of(shape()));
    copy(Box.of(shape()), draft, Box.of(shape()));
    return draft;
  }

  /** Takes over the values of a {@link #draft}, and what its write-backs add to the ledger. */
  default void commit(BoxAccess draft) {
    draft.copy(Box.of(shape()), this, Box.of(shape()));
  }

  /** Returns a codec for one thread that needs no more memory for boxes up to a shape, if any. */
  default @Nullable BlockCodec reserveCodec(Shape largest) {
    return null;
  }

  /** Returns no less than the bytes that {@link #reserveCodec} allocates. */
  default long codecBytes(Shape largest) {
    return 0;
  }

  /**
   * Reads a box into the start of a {@code double[]} or a {@code float[]}, in row-major order.
   *
   * @param codec a reserved one, or null for the thread's own
   */
  void read(Box box, Object into, @Nullable BlockCodec codec);

  /** Undoes {@link #read}. No value may reach the {@link #limit}. */
  void write(Box box, Object from, @Nullable BlockCodec codec);
}
