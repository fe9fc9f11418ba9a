package io.zfp4j.array.internal;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.Lease;
import io.zfp4j.array.internal.spi.Use;
import io.zfp4j.array.internal.store.RunningLedger;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.internal.geometry.Values;
import java.util.Arrays;

/** New storage with an array's contents, in another shape or mode. A failure changes nothing. */
public final class Recoding {
  private Recoding() {}

  /** Returns a copy of just what a view shows. Its blocks lie differently, so they are recoded. */
  public static View copyOfView(View view) {
    RunningLedger ledger = view.storage().ledger();
    return recoded(
        view,
        view.storage()
            .zeros(view.shape(), modeOfCopy(view))
            .keeping(ledger == null ? null : new RunningLedger(ledger.current())));
  }

  /**
   * Returns the mode of a view's copy. A slice has smaller blocks, so it pays for more exponents.
   */
  static Mode modeOfCopy(View view) {
    Storage old = view.storage();
    int size = BlockFormat.blockSize(view.shape().rank());
    if (old.mode().kind() != Mode.Kind.FIXED_RATE || size >= old.format().size()) {
      return old.mode();
    }
    return Mode.fixedRate(
        old.mode().rate() + old.format().headerBits() * (1.0 / size - 1.0 / old.format().size()));
  }

  /** Recodes an array in place. */
  public static void changeMode(View array, Mode mode) {
    try (Lease lease = array.state().claim(Use.WRITE)) {
      changeMode(array.state(), mode);
    }
  }

  private static void changeMode(ArrayState state, Mode mode) {
    Storage old = state.storage();
    BlockFormat.requireBitsForValues(old.type(), old.shape().rank(), mode);
    Refinements before = old.refinements();
    boolean strict = before.strict() && mode.kind() == Mode.Kind.FIXED_ACCURACY;
    Refinements after = Refinements.of(mode, before.mask(), strict, before.rounding());
    // Compared as coded, because a file keeps less of a mode than a builder knows.
    if (BlockFormat.of(old.type(), old.shape().rank(), mode).equals(old.format())
        && after.equals(before)) {
      state.flush();
      state.replaceStorage(
          new Storage(old.type(), old.shape(), mode, after, old.blocks(), old.patches())
              .keeping(old.ledger()));
    } else {
      Storage empty = Storage.zeros(old.type(), old.shape(), mode, after).keeping(old.ledger());
      state.replaceStorage(recoded(View.entire(state, old.shape()), empty).storage());
    }
  }

  private static View recoded(View from, Storage empty) {
    View to = View.entire(from.state().over(empty), empty.shape());
    BulkCalls.assign(to, from);
    return to;
  }

  /**
   * Returns a flushed array's contents in another shape, with zeros where it has grown. Only blocks
   * that gain values are recoded.
   */
  public static View resized(View array, Shape shape) {
    Storage old = array.storage();
    View target =
        View.entire(array.state().over(old.zeros(shape, old.mode()).keeping(old.ledger())), shape);
    long[] extents = shape.extents();
    Arrays.setAll(extents, axis -> Math.min(extents[axis], array.shape().extent(axis)));
    Box common = Box.of(extents);
    if (!array.hasStoredAxes()) {
      BulkCalls.assign(target.view(common), array.view(common));
      return target;
    }
    target.storage().copyBlocks(old, common, common);
    for (int axis = 0; axis < extents.length; axis++) {
      if (extents[axis] % 4 != 0 && extents[axis] < shape.extent(axis)) {
        // The padding of these blocks has become part of the array, and must be zero.
        Box edge = Boxes.withRange(common, axis, extents[axis] & ~3L, extents[axis]);
        for (Box kept : Tiling.of(edge, BlockCodec.TILE_VALUES)) {
          Box blocks = Boxes.enclosingBlocks(kept, shape);
          Region values =
              Region.dense(
                  Values.allocate(old.type(), (int) blocks.shape().size()), blocks.shape());
          array.state().read(kept, values.part(kept, blocks), null);
          target.state().write(blocks, values, null);
        }
      }
    }
    return target;
  }
}
