package io.zfp4j.array.internal;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Mode;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.BlockAccess;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.array.internal.spi.Changes;
import io.zfp4j.array.internal.spi.HeldBlocks;
import io.zfp4j.array.internal.store.BlockStore;
import io.zfp4j.array.internal.store.RunningLedger;
import io.zfp4j.array.internal.store.Storage;
import io.zfp4j.cache.internal.LineLayout;
import io.zfp4j.cache.internal.WriteBackSchedule;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.codec.Kernels;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.UncodableValueException;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Values;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What an array shows of its state: a box, perhaps without some of the storage's axes (a slice), or
 * with axes of length 1 that the storage lacks. Row-major order is the same in both.
 */
public final class View implements BlockAccess {
  private static final int NOT_STORED = -1;

  /** What an array's own objects take. */
  private static final int FIXED_BYTES = 2 << 10;

  /**
   * One axis of the view. A value's address in the cache is the view's base plus a <em>share</em>
   * for each axis, which depends only on the index along that axis.
   */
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

  /** Returns the view of a new array with default settings. */
  public static View over(Storage storage) {
    Box all = Box.of(storage.shape());
    long cacheBytes = WriteBackSchedule.DEFAULT_BYTES;
    return entire(
        new ArrayState(storage, all, ArrayState.Role.OWNER, cacheBytes, false), storage.shape());
  }

  int[] storedAxes() {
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

  @Override
  public View blank(Box box) {
    Box part = toStored(box);
    Box blocks = Boxes.enclosingBlocks(part, storage().shape());
    Storage zeros = storage().zeros(blocks.shape(), mode());
    // The cache has room for everything, so that pending writes stay pending.
    ArrayState own =
        new ArrayState(zeros, Box.of(blocks.shape()), ArrayState.Role.OWNER, Long.MAX_VALUE, false);
    return new View(
        own, box.shape(), Boxes.relative(part, blocks), storedAxes(), false, true, false);
  }

  /** Returns the most bytes that a {@link #blank} of all values can take, with today's patches. */
  public long mostBytesOfBlank() {
    return FIXED_BYTES
        + BlockStore.mostBytes(storage().format(), Blocks.count(blocks().shape()))
        + storage().patches().bytes();
  }

  @Override
  public void copy(Box from, BoxAccess target, Box to) {
    ((View) target).view(to).copyBlocks(view(from));
  }

  @Override
  public View draft() {
    View draft = (View) BlockAccess.super.draft();
    draft.storage().keeping(storage().ledger() == null ? null : RunningLedger.forDraft());
    return draft;
  }

  @Override
  public void commit(BoxAccess draft) {
    copyBlocks((View) draft);
    state.countAsOwn(((View) draft).state);
    RunningLedger ledger = storage().ledger();
    if (ledger != null) {
      ledger.append(requireNonNull(((View) draft).storage().ledger()));
    }
  }

  @Override
  public HeldBlocks hold(boolean changing) {
    if (changing) {
      requireWritable();
    }
    return new HeldView(this, changing);
  }

  @Override
  public boolean hasWholeBlocks() {
    return blocks().equals(stored);
  }

  @Override
  public boolean canCopyBlocks(BlockAccess from) {
    View source = (View) from;
    Refinements kept = source.refinements().withRounding(refinements().rounding());
    return source.storage().format().equals(storage().format())
        && source.stored.shape().equals(stored.shape())
        && (!kept.needsPatches() || kept.equals(refinements()))
        && IntStream.range(0, stored.shape().rank())
            .allMatch(axis -> (source.stored.origin(axis) | stored.origin(axis)) % 4 == 0);
  }

  @Override
  public void copyBlocks(BlockAccess from) {
    requireWritable();
    state.copyBlocks(((View) from).state, ((View) from).blocks(), blocks());
  }

  @Override
  public void assign(BlockAccess from) {
    if (canCopyBlocks(from)) {
      copyBlocks(from);
    } else {
      BulkCalls.assign(this, (View) from);
    }
  }

  @Override
  public View zerosLike(Shape other) {
    return over(storage().zeros(other, Recoding.modeOfCopy(this)));
  }

  @Override
  public byte[] toBytes(boolean header) {
    return ArrayFiles.toBytes(this, header);
  }

  @Override
  public double highestRate() {
    boolean recodable =
        entire && state.role() == ArrayState.Role.OWNER && mode().kind() == Mode.Kind.FIXED_RATE;
    // From five bits more than the type's width, every bit plane is kept.
    return recodable ? storage().format().width() + 5 : 0;
  }

  @Override
  public Changes recode(double rate) {
    View before = draft();
    Recoding.changeMode(this, Mode.fixedRate(rate));
    return BulkCalls.changes(this, before);
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean interferes(BoxAccess values) {
    return values instanceof View other
        && storage() == other.storage()
        && (state.role() == ArrayState.Role.READER
            || other.state.role() == ArrayState.Role.READER
            || Boxes.intersect(blocks(), other.blocks()));
  }

  @Override
  public Object layout() {
    Box blocks = blocks();
    return List.of(
        shape,
        storage().format(),
        refinements(),
        Arrays.toString(storedAxes()),
        blocks.shape(),
        Boxes.relative(stored, blocks));
  }

  @Override
  public int skew(int axis) {
    return (int) axes[axis].origin & 3;
  }

  @Override
  public double limit() {
    return storage().limit();
  }

  @Override
  public long bytes() {
    return FIXED_BYTES + storage().bytes();
  }

  @Override
  public ScalarType type() {
    return storage().type();
  }

  @Override
  public Mode mode() {
    return storage().mode();
  }

  @Override
  public Refinements refinements() {
    return storage().refinements();
  }

  @Override
  public void expect(double values) {
    Kernels.expect(storage().format(), (long) values);
  }

  @Override
  public void read(Box box, Object into, @Nullable BlockCodec codec) {
    Box part = toStored(box);
    state.read(part, Region.dense(Values.floating(into, type()), part.shape()), codec);
  }

  @Override
  public void write(Box box, Object from, @Nullable BlockCodec codec) {
    Box part = toStored(box);
    state.write(part, Region.dense(Values.floating(from, type()), part.shape()), codec);
  }

  @Override
  public void write(Box box, Region from, @Nullable BlockCodec codec) {
    Box part = toStored(box);
    state.write(part, from.withUnitAxesOf(part.shape()), codec);
  }

  @Override
  public BlockCodec reserveCodec(Shape largest) {
    return BlockCodec.reserved(
        storage().format(), storage().refinements(), mostBlocks(largest), cutsBlocks());
  }

  @Override
  public long codecBytes(Shape largest) {
    return BlockCodec.bytes(
        storage().format(), storage().refinements(), mostBlocks(largest), cutsBlocks());
  }

  private boolean cutsBlocks() {
    return !Boxes.isWholeBlocks(stored(), storage().shape());
  }

  private long mostBlocks(Shape box) {
    long[] extents = toStored(Box.of(box)).shape().extents();
    Arrays.setAll(extents, axis -> Math.min(storage().shape().extent(axis), extents[axis] + 3));
    return Blocks.count(Shape.of(extents));
  }

  /**
   * Refuses the first value in a range of a buffer that cannot be stored.
   *
   * @param first the row-major position, in the box, of the value at {@code from}
   */
  void requireStorable(Values values, int from, int to, Box box, long first) {
    int at = firstRefused(values, from, to);
    if (at >= 0) {
      throw refusal(values.toDouble(at), Boxes.flatIndex(shape, box, first + at - from));
    }
  }

  @Override
  public void requireStorable(Box box, Region values) {
    int width = (int) box.shape().extent(shape.rank() - 1);
    for (long row = 0; row < box.shape().size(); row += width) {
      requireStorable(values.values(), values.indexOf(row), values.indexOf(row) + width, box, row);
    }
  }

  public void requireWritable() {
    if (readOnly) {
      throw new UnsupportedOperationException("this array is read-only");
    }
  }

  @Override
  public int firstRefused(Values values, int from, int to) {
    return storage().firstRefused(values, from, to);
  }

  @Override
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

  @Override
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

  @Override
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
