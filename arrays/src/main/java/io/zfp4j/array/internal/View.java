package io.zfp4j.array.internal;

import io.zfp4j.Box;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.cache.internal.LineLayout;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.format.UncodableValueException;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Values;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What an array shows of its state: a box, perhaps without some of the storage's axes (a slice), or
 * with axes of length 1 that the storage lacks. Row-major order is the same in both.
 */
public final class View {
  private static final int NOT_STORED = -1;

  /** One axis, and its share of an address. An address is all shares plus the view's base. */
  public static final class ShownAxis {
    private final int number;
    private final Shape shape;
    private final long extent;
    private final int stored;
    private final long origin;
    private final int shift;
    private final long perIndex;
    private final long perLine;

    private ShownAxis(int number, Shape shape, int stored, long[] corner, LineLayout layout) {
      this.number = number;
      this.shape = shape;
      this.stored = stored;
      extent = shape.extent(number);
      origin = stored == NOT_STORED ? 0 : corner[stored];
      shift = layout.shift();
      perIndex = stored == NOT_STORED ? 0 : layout.positionStride(stored);
      perLine =
          stored == NOT_STORED
              ? 0
              : (layout.stride(stored) << LineLayout.KEY_SHIFT) - (perIndex << shift);
    }

    public long share(long index) {
      if ((index | (extent - 1 - index)) < 0) {
        throw outside(index);
      }
      return (origin + index) * perIndex + ((origin + index) >> shift) * perLine;
    }

    private IndexOutOfBoundsException outside(long index) {
      return new IndexOutOfBoundsException(
          "index " + index + " is outside axis " + number + " of " + shape);
    }

    /** Returns the storage's index that index 0 stands for. */
    public long origin() {
      return origin;
    }
  }

  private final ArrayState state;
  private final Shape shape;
  private final Box stored;
  private final ShownAxis[] axes;
  private final long base;
  private final boolean entire;
  private final boolean derived;
  private final boolean readOnly;

  /** Set only on a read-only view, which must not change its array's. */
  private volatile @Nullable Parallelism ownParallelism;

  private View(
      ArrayState state,
      Shape shape,
      Box stored,
      int[] storedAxes,
      boolean entire,
      boolean derived,
      boolean readOnly) {
    this.state = state;
    this.shape = shape;
    this.stored = stored;
    this.entire = entire;
    this.derived = derived;
    this.readOnly = readOnly;
    axes = new ShownAxis[storedAxes.length];
    long[] corner = Boxes.origin(stored);
    Arrays.setAll(
        axes, axis -> new ShownAxis(axis, shape, storedAxes[axis], corner, state.layout()));
    base =
        state.layout().address(corner) - Arrays.stream(axes).mapToLong(axis -> axis.share(0)).sum();
  }

  /** Returns the view on all of a state, under its own shape or one with more unit axes. */
  public static View entire(ArrayState state, Shape shape) {
    Shape storedShape = state.storage().shape();
    int[] axes = new int[shape.rank()];
    for (int axis = 0, next = 0; axis < axes.length; axis++) {
      boolean matches = next < storedShape.rank() && storedShape.extent(next) == shape.extent(axis);
      axes[axis] = matches ? next++ : NOT_STORED;
    }
    return new View(
        state,
        shape,
        Box.of(storedShape),
        axes,
        true,
        false,
        state.role() == ArrayState.Role.READER);
  }

  private int[] storedAxes() {
    return Arrays.stream(axes).mapToInt(axis -> axis.stored).toArray();
  }

  private View derive(Shape shown, Box box, int[] storedAxes, boolean all, boolean frozen) {
    View view = new View(state, shown, box, storedAxes, all, true, frozen);
    view.ownParallelism = ownParallelism;
    return view;
  }

  public View view(Box box) {
    box.requireWithin(shape);
    return derive(
        box.shape(), toStored(box), storedAxes(), entire && box.shape().equals(shape), readOnly);
  }

  public View slice(int axis, long index) {
    Objects.checkIndex(index, shape.extent(axis));
    Box plane = toStored(Boxes.withRange(Box.of(shape), axis, index, index + 1));
    int[] kept = IntStream.range(0, axes.length).filter(other -> other != axis).toArray();
    Shape lower = Shape.of(Arrays.stream(kept).mapToLong(shape::extent).toArray());
    return derive(
        lower,
        plane,
        Arrays.stream(kept).map(other -> axes[other].stored).toArray(),
        false,
        readOnly);
  }

  public View readOnly() {
    return derive(shape, stored, storedAxes(), entire, true);
  }

  /** Returns this view on another state of the same storage. */
  public View through(ArrayState other) {
    return new View(
        other,
        shape,
        stored,
        storedAxes(),
        entire,
        derived,
        other.role() == ArrayState.Role.READER);
  }

  /** Returns zeros that lie in their blocks as these values do, and can take a copy of those. */
  public View blank() {
    Box blocks = blocks();
    Storage zeros = storage().zeros(blocks.shape(), storage().mode());
    // The cache has room for everything, so that pending writes stay pending.
    ArrayState own =
        new ArrayState(zeros, Box.of(blocks.shape()), ArrayState.Role.OWNER, Long.MAX_VALUE, false);
    return new View(own, shape, Boxes.relative(stored, blocks), storedAxes(), false, true, false);
  }

  /** Takes another view's blocks as they are. One of the two is a {@link #blank} of the other. */
  public View copyBlocks(View from) {
    state.copyBlocks(from.state, from.blocks(), blocks());
    return this;
  }

  /** Returns whether writing one of two views can change, or invalidate, what the other shows. */
  @SuppressWarnings("ReferenceEquality")
  public boolean interferes(View other) {
    return storage() == other.storage()
        && (state.role() == ArrayState.Role.READER
            || other.state.role() == ArrayState.Role.READER
            || Boxes.intersect(blocks(), other.blocks()));
  }

  /** Reads a box into the start of a buffer, with the caller's own codec if it has one. */
  public void read(Box box, double[] into, @Nullable BlockCodec codec) {
    Box part = toStored(box);
    state.read(part, Region.dense(Values.of(into, storage().type()), part.shape()), codec);
  }

  /** Writes a box, all of whose values must be storable. */
  public void write(Box box, double[] from, @Nullable BlockCodec codec) {
    Box part = toStored(box);
    state.write(part, Region.dense(Values.of(from, storage().type()), part.shape()), codec);
  }

  /** Returns a codec with all that boxes up to a shape need, wherever they lie. */
  public BlockCodec reserveCodec(Shape largest) {
    return BlockCodec.reserved(storage().format(), storage().refinements(), mostBlocks(largest));
  }

  public long codecBytes(Shape largest) {
    return BlockCodec.bytes(storage().format(), storage().refinements(), mostBlocks(largest));
  }

  private long mostBlocks(Shape box) {
    long[] extents = toStored(Box.of(box)).shape().extents();
    Arrays.setAll(extents, axis -> Math.min(storage().shape().extent(axis), extents[axis] + 3));
    return Blocks.count(Shape.of(extents));
  }

  /** Refuses the first of some values of a box that cannot be stored, given the first's place. */
  void requireStorable(Values values, int from, int to, Box box, long first) {
    int at = storage().firstRefused(values, from, to);
    if (at >= 0) {
      throw refusal(values.toDouble(at), Boxes.flatIndex(shape, box, first + at - from));
    }
  }

  public IllegalArgumentException refusal(double value, long flatIndex) {
    return UncodableValueException.at(
        storage().format(), storage().toBits(value), shape, flatIndex);
  }

  void requireShape(Shape other) {
    if (!shape.equals(other)) {
      throw new IllegalArgumentException("the shapes differ: " + shape + " and " + other);
    }
  }

  public ArrayState state() {
    return state;
  }

  public Storage storage() {
    return state.storage();
  }

  public Shape shape() {
    return shape;
  }

  /** Returns an axis's shares by index, or none if it is too long. Nobody may change them. */
  public long[] shares(int axis) {
    ShownAxis shown = axes[axis];
    return shown.stored == NOT_STORED
        ? new long[1]
        : state.layout().shares(shown.stored, shown.origin, shown.extent);
  }

  /** Returns the share of the axes that were cut away. */
  public long base() {
    return base;
  }

  public ShownAxis axis(int axis) {
    return axes[axis];
  }

  /** Returns what is shown, in the storage's coordinates. */
  public Box stored() {
    return stored;
  }

  /** Returns the whole blocks that are shown at least in part. */
  Box blocks() {
    return Boxes.enclosingBlocks(stored, storage().shape());
  }

  /** Returns whether this is a view or a slice, even one that shows everything. */
  public boolean isDerived() {
    return derived;
  }

  public boolean isEntire() {
    return entire;
  }

  /** Returns whether its axes are the storage's own. */
  public boolean hasStoredAxes() {
    return axes.length == stored.shape().rank()
        && Arrays.stream(axes).noneMatch(axis -> axis.stored == NOT_STORED);
  }

  public boolean isReadOnly() {
    return readOnly;
  }

  /** Returns whether the state's settings are this view's to change. */
  public boolean mayChangeState() {
    return !readOnly || state.role() == ArrayState.Role.READER;
  }

  public Parallelism parallelism() {
    return Objects.requireNonNullElse(ownParallelism, state.parallelism());
  }

  public void parallelism(Parallelism threads) {
    if (mayChangeState()) {
      state.parallelism(threads);
    } else {
      ownParallelism = threads;
    }
  }

  public Box toStored(Box box) {
    long[] origin = Boxes.origin(stored);
    long[] extents = stored.shape().extents();
    for (ShownAxis axis : axes) {
      if (axis.stored != NOT_STORED) {
        origin[axis.stored] += box.origin(axis.number);
        extents[axis.stored] = box.shape().extent(axis.number);
      }
    }
    return Box.of(extents).at(origin);
  }

  Box fromStored(Box box) {
    long[] corner = Boxes.origin(box);
    return Box.of(
            Arrays.stream(axes)
                .mapToLong(a -> a.stored == NOT_STORED ? 1 : box.shape().extent(a.stored))
                .toArray())
        .at(Arrays.stream(axes).mapToLong(axis -> index(axis.number, corner)).toArray());
  }

  /** Returns one entry of the index that an index of the storage is shown at. */
  public long index(int axis, long[] storedIndex) {
    return axes[axis].stored == NOT_STORED ? 0 : storedIndex[axes[axis].stored] - axes[axis].origin;
  }

  public long flatIndex(long[] storedIndex) {
    long flat = 0;
    for (ShownAxis axis : axes) {
      flat = flat * axis.extent + index(axis.number, storedIndex);
    }
    return flat;
  }

  public long addressOfFlat(long flatIndex) {
    long rest = Objects.checkIndex(flatIndex, shape.size());
    long address = base;
    for (int axis = axes.length - 1; axis > 0; axis--) {
      long slower = rest / axes[axis].extent;
      address += axes[axis].share(rest - slower * axes[axis].extent);
      rest = slower;
    }
    return address + axes[0].share(rest);
  }
}
