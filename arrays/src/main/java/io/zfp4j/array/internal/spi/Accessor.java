package io.zfp4j.array.internal.spi;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Mode;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.ArrayBuilder;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.Halo;
import io.zfp4j.array.Reversal;
import io.zfp4j.array.Snapshots;
import io.zfp4j.internal.codec.Mask;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What the public classes keep out of their API. {@code CompressedArray} registers the instance.
 */
public abstract class Accessor {
  private static volatile @Nullable Accessor instance;

  public static void register(Accessor accessor) {
    instance = accessor;
  }

  public static Accessor get() {
    if (instance == null) {
      // Any static call makes the JVM initialize the class, and so register the instance.
      Object unused = CompressedArray.builder();
    }
    return requireNonNull(instance);
  }

  public abstract Edges edges(Halo halo);

  /** Gives an array several missing values, or a valid range. */
  public abstract void setMask(ArrayBuilder<?> builder, Mask mask);

  /** Loads a stream that has no header, without recoding it. */
  public abstract CompressedArray load(
      ByteBuffer stream, ScalarType type, Shape shape, Mode mode, Rounding rounding)
      throws IOException;

  /**
   * Adds arrays to the state of a reversal.
   *
   * @param restored is told the step whose state the arrays have been given
   */
  public abstract Reversal.Builder withState(
      Reversal.Builder builder, List<BoxAccess> arrays, IntConsumer restored);

  protected abstract TapeAccess tape(Snapshots tape);

  protected abstract BlockAccess blocks(CompressedArray array);

  protected abstract CompressedArray array(BlockAccess blocks);

  protected abstract Lease use(Map<? extends BoxAccess, Use> uses);
}
