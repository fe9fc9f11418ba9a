package io.zfp4j.array.internal;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.internal.block.BitBuffer;
import io.zfp4j.internal.block.BlockFormat;
import io.zfp4j.internal.partition.Boxes;
import io.zfp4j.internal.partition.Partition;
import io.zfp4j.internal.refine.Refinements;
import java.util.Arrays;

/**
 * New storage with an array's contents, in another shape or mode. On failure the array is
 * unchanged.
 */
public final class Rebuilding {
  private Rebuilding() {}

  /**
   * Returns a copy of just the values that a window shows. Its blocks lie differently, so they are
   * recoded.
   */
  public static Backing copyOfView(Bulk view) {
    Storage old = view.storage();
    Shape shape = view.window().shape();
    return recoded(view, Storage.zeros(old.type(), shape, modeOfCopy(view), old.refinements()));
  }

  /**
   * Returns the mode of a view's copy. A slice has smaller blocks, so it pays for more exponents.
   */
  public static Mode modeOfCopy(Bulk view) {
    Storage old = view.storage();
    int size = BlockFormat.blockSize(view.window().shape().rank());
    if (old.mode().kind() != Mode.Kind.FIXED_RATE || size >= old.format().size()) {
      return old.mode();
    }
    return Mode.fixedRate(
        old.mode().rate() + old.format().headerBits() * (1.0 / size - 1.0 / old.format().size()));
  }

  /** Recodes an array in place. */
  public static void changeMode(Backing backing, Mode mode) {
    backing
        .cache()
        .writing(
            () -> {
              Storage old = backing.storage();
              Refinements before = old.refinements();
              boolean strict = before.strict() && mode.kind() == Mode.Kind.FIXED_ACCURACY;
              Refinements after =
                  Refinements.of(mode, before.missingValue(), strict, before.rounding());
              // Compared as coded, because a file keeps less of a mode than a builder knows.
              if (BlockFormat.of(old.type(), old.shape().rank(), mode).equals(old.format())
                  && after.equals(before)) {
                backing.cache().flush();
                backing.replaceStorage(
                    new Storage(old.type(), old.shape(), mode, after, old.blocks(), old.patches()));
                return;
              }
              Bulk all = new Bulk(backing, Window.entire(backing, old.shape()));
              backing.replaceStorage(
                  recoded(all, Storage.zeros(old.type(), old.shape(), mode, after)).storage());
            });
  }

  private static Backing recoded(Bulk from, Storage empty) {
    Backing backing = from.backing().over(empty);
    if (backing.cache().isThreadSafe()) {
      backing.parallelism(
          Parallelism.serial()); // Other threads could not pass a lock that this one holds.
    }
    new Bulk(backing, Window.entire(backing, empty.shape())).assign(from);
    backing.parallelism(from.backing().parallelism());
    return backing;
  }

  /**
   * Returns a flushed array's contents in another shape, with zeros where it has grown. Only blocks
   * that gain values are recoded.
   */
  public static Backing resized(Bulk array, Shape shape) {
    Storage old = array.storage();
    Backing backing =
        array.backing().over(Storage.zeros(old.type(), shape, old.mode(), old.refinements()));
    Bulk target = new Bulk(backing, Window.entire(backing, shape));
    long[] extents = new long[shape.rank()];
    Arrays.setAll(
        extents, axis -> Math.min(shape.extent(axis), array.window().shape().extent(axis)));
    Box common = Box.of(extents);
    if (!array.window().isDirect()) {
      target.view(common).assign(array.view(common));
      return backing;
    }
    Shape grid = Partition.grid(common.shape());
    BitBuffer scratch = new BitBuffer();
    for (long i = 0; i < grid.size(); i++) {
      Box block = common.at(Arrays.stream(grid.indexOf(i)).map(place -> 4 * place).toArray());
      backing
          .storage()
          .copyBlock(
              old,
              Partition.firstBlock(old.shape(), block),
              Partition.firstBlock(shape, block),
              scratch);
    }
    for (int axis = 0; axis < extents.length; axis++) {
      if (extents[axis] % 4 != 0 && extents[axis] < shape.extent(axis)) {
        recodeEdge(
            array,
            target,
            common,
            Boxes.withRange(common, axis, extents[axis] & ~3L, extents[axis]));
      }
    }
    return backing;
  }

  /**
   * Writes an edge's blocks anew, because their padding has become part of the array and must be
   * zero.
   */
  private static void recodeEdge(Bulk from, Bulk to, Box common, Box edge) {
    Box blocks = Boxes.enclosingBlocks(edge, to.window().shape());
    to.view(blocks)
        .generate(
            (local, values, count) -> {
              long[] origin = new long[common.shape().rank()];
              long[] end = new long[origin.length];
              Arrays.setAll(origin, axis -> blocks.origin(axis) + local.origin(axis));
              Arrays.setAll(
                  end,
                  axis ->
                      Math.min(
                          origin[axis] + local.shape().extent(axis), common.shape().extent(axis)));
              Box kept = Boxes.between(origin, end);
              Arrays.fill(values, 0, count, 0);
              TileCoder coder = new TileCoder(from.backing(), kept);
              coder.read(kept, coder.region(values, local.shape()).part(Box.of(kept.shape())));
            });
  }
}
