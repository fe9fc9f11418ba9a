package io.zfp4j.array.internal.exchange;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Rounding;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.CompressedArray;
import io.zfp4j.array.internal.ArrayFiles;
import io.zfp4j.array.internal.ArrayState;
import io.zfp4j.array.internal.View;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.cache.internal.WriteBackSchedule;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.stream.ByteSink;
import io.zfp4j.internal.stream.ByteSource;
import io.zfp4j.internal.stream.Provenance;
import io.zfp4j.internal.stream.StreamHeader;
import io.zfp4j.internal.stream.StreamOptions;
import io.zfp4j.internal.stream.StreamPlan;
import io.zfp4j.internal.stream.StreamReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.OptionalDouble;

/** Moves compressed blocks between arrays, views and bytes, without recoding them. */
public final class BlockExchange {
  private BlockExchange() {}

  /**
   * Returns whether one view's blocks can stand for another's of the same size: both are coded
   * alike, and start where blocks do.
   */
  public static boolean areAlike(CompressedArray from, CompressedArray to) {
    View source = ArrayInternals.shown(from);
    View target = ArrayInternals.shown(to);
    Refinements kept = source.storage().refinements().withRounding(rounding(to));
    return source.storage().format().equals(target.storage().format())
        && source.stored().shape().equals(target.stored().shape())
        && (!kept.needsPatches() || kept.equals(target.storage().refinements()))
        && startsWithBlocks(source)
        && startsWithBlocks(target);
  }

  private static boolean startsWithBlocks(View view) {
    return Arrays.stream(Boxes.origin(view.stored())).allMatch(index -> index % 4 == 0);
  }

  /** Returns whether a view shares no block with the rest of its array. */
  public static boolean hasWholeBlocks(CompressedArray view) {
    View shown = ArrayInternals.shown(view);
    return Boxes.enclosingBlocks(shown.stored(), shown.storage().shape()).equals(shown.stored());
  }

  /**
   * Replaces all blocks that a view touches by those of one that is {@linkplain #areAlike alike}.
   */
  public static void copyBlocks(CompressedArray from, CompressedArray to) {
    if (to.isReadOnly()) {
      throw new UnsupportedOperationException("the array is read-only");
    }
    ArrayInternals.shown(to).copyBlocks(ArrayInternals.shown(from));
  }

  /** Returns a view's values as an array, recoded only if the view is not made of blocks. */
  public static CompressedArray extract(CompressedArray view) {
    CompressedArray copy = zerosLike(view, view.shape());
    copy(view, copy);
    return copy;
  }

  /** Fills a whole array from a view, recoding only if their blocks are not alike. */
  public static void copy(CompressedArray view, CompressedArray whole) {
    if (areAlike(view, whole)) {
      copyBlocks(view, whole);
    } else {
      whole.copyFrom(view);
    }
  }

  /** Returns zeros that are coded as an array is. */
  public static CompressedArray zerosLike(CompressedArray model, Shape shape) {
    Storage storage = ArrayInternals.shown(model).storage();
    return over(storage.zeros(shape, storage.mode()));
  }

  public static Rounding rounding(CompressedArray array) {
    return ArrayInternals.shown(array).storage().refinements().rounding();
  }

  /** Returns whether an array may keep values beside its blocks, which a plain stream cannot. */
  public static boolean hasPatches(CompressedArray array) {
    return ArrayInternals.shown(array).storage().refinements().needsPatches();
  }

  public static OptionalDouble missingValue(CompressedArray array) {
    return ArrayInternals.shown(array).storage().refinements().missingValue();
  }

  /** Returns the stream that {@code save} would write, or that stream without its header. */
  public static byte[] toBytes(CompressedArray array, boolean header) {
    View shown = ArrayInternals.shown(array);
    StreamPlan plan =
        StreamPlan.of(
            array.scalarType(),
            array.shape(),
            array.mode(),
            shown.storage().refinements(),
            new StreamOptions(header, Long.SIZE, false, false, false, false, Provenance.NONE));
    ByteSink.Growing sink = new ByteSink.Growing(plan.knownBytes());
    ArrayFiles.save(shown, plan, sink);
    return sink.toByteArray();
  }

  public static CompressedArray loadHeaderless(
      ByteBuffer stream, ScalarType type, Shape shape, Mode mode, Rounding rounding)
      throws IOException {
    ByteSource source = ByteSource.of(stream);
    StreamReader reader = new StreamReader(source, StreamHeader.absent(type, shape, mode));
    return over(ArrayFiles.read(source, reader, rounding).storage());
  }

  private static CompressedArray over(Storage storage) {
    ArrayState state =
        new ArrayState(
            storage,
            Box.of(storage.shape()),
            ArrayState.Role.OWNER,
            WriteBackSchedule.DEFAULT_BYTES,
            false);
    return ArrayInternals.array(View.entire(state, storage.shape()));
  }
}
