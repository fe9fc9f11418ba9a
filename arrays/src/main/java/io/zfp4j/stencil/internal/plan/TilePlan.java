package io.zfp4j.stencil.internal.plan;

import io.zfp4j.Shape;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * How the domain is cut into tiles, how large the window is that moves through each, and the memory
 * that this takes.
 */
public final class TilePlan {
  /** The sizes of window that a plan can have. */
  enum Window {
    /** One block across, for a workspace that has little room. */
    SMALLEST,

    /** As large as fits the processor's cache, and about square. */
    USUAL,

    /**
     * In 3D, with more planes. Each sweep along the rows must bring the planes behind the window
     * back from main memory, so fewer sweeps save up to a fifth of the time.
     */
    DEEP
  }

  /** What the window may touch in one operation: about half of a core's second-level cache. */
  static final long WINDOW_BYTES = 400 << 10;

  // The least extents of a deep window. Larger ones measured no faster.
  private static final int DEEP_PLANES = 16;
  private static final int DEEP_ROWS = 8;

  private static final int LONGEST_ROW = 1 << 14;

  /** A longer tile would save little work, but its borders grow with it. */
  private static final int LONGEST_TILE = 2048;

  /** The bytes of a tile's small lists and tables. */
  private static final int FIXED_BYTES = 6 << 10;

  /** Enough work for a thread that the wait at the end of a round does not matter. */
  private static final long ROUND_CELLS = 1 << 20;

  private static final int ARRAY_BYTES = 20;
  private static final int TEMPORARY_ROWS = 4;

  public final Domain domain;
  public final Schedule schedule;
  final Axis[] axes;

  /** The window's extents along the first two axes. It spans the tile along the last. */
  public final int windowPlanes;

  public final int windowRows;

  /** What one thread needs for codecs and sums. */
  private final long otherBytes;

  /** The same for a window of any shape. */
  private final ToLongFunction<Shape> otherBytesFor;

  private TilePlan(
      Domain domain,
      Schedule schedule,
      Axis[] axes,
      ToLongFunction<Shape> otherBytesFor,
      Window size) {
    this.domain = domain;
    this.schedule = schedule;
    this.axes = axes;
    this.otherBytesFor = otherBytesFor;
    long room = size == Window.SMALLEST ? 0 : WINDOW_BYTES;
    boolean deep = size == Window.DEEP && axes[1].present();
    int rows = (int) Math.max(1, room / (rowLength() * elementBytes() * buffers()));
    int side = axes[1].present() ? (int) Math.sqrt(rows) : rows;
    windowPlanes = windowLength(axes[0], deep ? Math.max(side, DEEP_PLANES) : side);
    windowRows = windowLength(axes[1], Math.max(deep ? DEEP_ROWS : 0, rows / windowPlanes));
    otherBytes = otherBytesFor.applyAsLong(window());
  }

  TilePlan with(Window size) {
    return new TilePlan(domain, schedule, axes, otherBytesFor, size);
  }

  private int windowLength(Axis axis, int wanted) {
    long most = Math.min(32, (axis.span(schedule.margin) + 6) & ~3L);
    return axis.present() ? (int) Math.max(4, Math.min(most, wanted & ~3)) : 1;
  }

  /** Returns how many tiles run between two copyings of borders. */
  public long roundTiles(int threads) {
    long tileCells = domain.own().shape().size() / tiles();
    return threads == 1 ? 1 : threads * Math.max(1, Math.min(64, ROUND_CELLS / tileCells));
  }

  /**
   * Returns the plans worth comparing.
   *
   * @param otherBytes given the shape of the window, what one thread needs for codecs and sums
   */
  public static List<TilePlan> candidates(
      Domain domain, Schedule schedule, int threads, ToLongFunction<Shape> otherBytes) {
    List<TilePlan> plans = new ArrayList<>();
    long least0 =
        (domain.axis(0, 1).length() - 1) / Math.max(LONGEST_TILE, 64 * schedule.margin) + 1;
    List<Axis> firsts =
        LongStream.of(least0, Math.max(least0, threads), (least0 / threads + 1) * threads)
            .mapToObj(tiles -> domain.axis(0, tiles))
            .distinct()
            .toList();
    List<Axis> middles = cuts(domain, 1, 1, threads);
    for (Axis last : cuts(domain, 2, (domain.axis(2, 1).length() - 1) / LONGEST_ROW + 1, threads)) {
      for (Axis middle : middles) {
        for (Axis first : firsts) {
          plans.add(
              new TilePlan(
                  domain, schedule, new Axis[] {first, middle, last}, otherBytes, Window.USUAL));
        }
      }
    }
    return plans;
  }

  /** Returns ever finer cuts of an axis, down to single blocks. */
  private static List<Axis> cuts(Domain domain, int axis, long least, int threads) {
    Set<Axis> cuts = new LinkedHashSet<>();
    for (long tiles = least; ; tiles += 1 + tiles / 4) {
      Axis cut = domain.axis(axis, tiles);
      cuts.add(cut);
      cuts.add(domain.axis(axis, (tiles + threads - 1) / threads * threads));
      if (cut.tileLength() == 4) {
        return List.copyOf(cuts);
      }
    }
  }

  public Axis axis(int axis) {
    return axes[axis];
  }

  public long tiles() {
    return axes[0].tiles() * axes[1].tiles() * axes[2].tiles();
  }

  /** Returns a tile's place along each axis. */
  public long[] place(long tile) {
    long across = axes[2].tiles();
    return new long[] {
      tile / across / axes[1].tiles(), tile / across % axes[1].tiles(), tile % across
    };
  }

  public long tileAt(long first, long middle, long last) {
    return (first * axes[1].tiles() + middle) * axes[2].tiles() + last;
  }

  /** Returns how many planes each buffer has places for. */
  public long ringPlanes() {
    return Math.min(axes[0].span(schedule.margin), windowPlanes + schedule.tail);
  }

  public long planeRows() {
    return axes[1].span(schedule.margin);
  }

  /** Returns the buffers whose rows differ from each other, unlike those of a profile. */
  public IntStream fullBuffers() {
    return IntStream.range(0, schedule.buffers)
        .filter(
            buffer ->
                domain.profiles().keySet().stream()
                    .noneMatch(field -> schedule.firstBuffers[field] == buffer));
  }

  /**
   * Returns how many rows of the full buffers can be needed at once. A buffer needs as many planes
   * as its tail is long. In a sweep the window fills new planes and empties as many old ones, but
   * the emptying lags by the tail, so a band of rows exists in both.
   */
  public long liveRows() {
    return fullBuffers()
        .mapToLong(buffer -> schedule.tails[buffer])
        .map(tail -> tail * planeRows() + windowPlanes * Math.min(planeRows(), windowRows + tail))
        .map(rows -> Math.min(rows, ringPlanes() * planeRows()))
        .sum();
  }

  /**
   * Returns the length of a row's array, with room for the halo at both ends. With its header, such
   * an array fills whole 64-byte lines of the processor's cache, so all rows are aligned alike.
   */
  public long rowLength() {
    long perLine = 64 / elementBytes();
    long header = 16 / elementBytes();
    long least = axes[2].span(schedule.margin) + 2L * domain.scheme().longestReach();
    return (least + header + perLine - 1) / perLine * perLine - header;
  }

  /** Returns the bytes of a row of doubles, as kernels get them. */
  public long rowBytes() {
    return rowLength() * Double.BYTES + ARRAY_BYTES;
  }

  public int elementBytes() {
    return domain.scheme().floats() ? Float.BYTES : Double.BYTES;
  }

  /**
   * Returns how many buffers have rows of their own. A profile's rows are mostly the same array.
   */
  int buffers() {
    return Math.max(1, schedule.buffers - domain.profiles().size());
  }

  /** Returns how many rows equations need, for results on the way. */
  public int spareRows() {
    return domain.scheme().stages().stream()
            .mapToInt(stage -> stage.computation().spareRows())
            .max()
            .orElse(0)
        + 2;
  }

  /**
   * Returns how many spare rows are allocated, for the copies that reads at an offset need. They
   * are enough for all offsets along the axes, or for a box of up to 125 offsets, and for a few
   * temporary rows.
   */
  public long shiftedRows() {
    Scheme scheme = domain.scheme();
    if (scheme.stages().stream().noneMatch(stage -> stage.computation().isKernel())) {
      return 0;
    }
    int rank = domain.shape().rank();
    long rows = TEMPORARY_ROWS;
    for (int variable : scheme.numbers(Scheme.Role::hasCells)) {
      long side = 2L * scheme.reach(variable) + 1;
      rows += Math.max(rank * side, (long) Math.min(125, Math.pow((double) side, rank))) + 1;
    }
    return rows;
  }

  /** Returns the shape of the most that is read or written at once. */
  public Shape window() {
    // A foreign part of the margin can be wider than this process's own stretch.
    long foreign = axes[2].length() < axes[2].extent() ? schedule.margin : 0;
    long width = Math.min(axes[2].extent(), Math.max(foreign, axes[2].tileLength()));
    return Shape.of(
        domain.toArrayAxes(
            Math.min(windowPlanes, axes[0].extent()),
            Math.min(windowRows, axes[1].extent()),
            width));
  }

  /** Returns no less than the bytes of one thread's workspace. */
  public long bytes() {
    Scheme scheme = domain.scheme();
    double ringRows = (double) ringPlanes() * (double) planeRows();
    double rows =
        (double) liveRows()
            + (double)
                (spareRows() + domain.profiles().size() * Math.max(ringPlanes(), planeRows()));
    long kernelRows = shiftedRows() == 0 ? 1 : shiftedRows() + scheme.size() + 1;
    long staging =
        ((scheme.writtenFields().length + 1L) * elementBytes()
                + (scheme.floats() ? 2 * Double.BYTES : 0))
            * window().size();
    double tables = (double) (ringPlanes() + 200L * scheme.size() * scheme.longestReach()) * 4;
    return (long)
        (rows * (double) (rowLength() * elementBytes() + ARRAY_BYTES)
            + (double) (kernelRows * rowBytes())
            + 4 * (ringRows * schedule.buffers + (double) liveRows())
            + 2.0 * spareRows() * scheme.longestReach() * elementBytes()
            + tables
            + (double) (staging + otherBytes + FIXED_BYTES));
  }

  /** Returns the tiles, the steps and the repeated work, in words. */
  public static String describe(Domain domain, Schedule schedule, Axis[] axes) {
    double computed = 0;
    for (Schedule.Operation operation : schedule.operations) {
      double cells = 1;
      for (Axis axis : axes) {
        cells *=
            (double)
                LongStream.range(0, axis.tiles())
                    .map(
                        tile -> axis.to(tile, operation.margin) - axis.from(tile, operation.margin))
                    .sum();
      }
      computed += cells;
    }
    double needed = (double) domain.own().shape().size() * schedule.operations.length;
    return String.format(
        Locale.ROOT,
        "tiles: %d of up to %s, in %s%nsteps for each write-back: %d%nwork done twice: %.0f%% of"
            + " all that the stages compute",
        axes[0].tiles() * axes[1].tiles() * axes[2].tiles(),
        Shape.of(domain.toArrayAxes(axes[0].span(0), axes[1].span(0), axes[2].span(0))),
        domain.shape(),
        schedule.steps,
        100 * (1 - needed / computed));
  }

  @Override
  public String toString() {
    return describe(domain, schedule, axes);
  }
}
