package io.zfp4j.stencil.internal.plan;

import io.zfp4j.Shape;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;

/**
 * How the domain is cut into tiles, and how large the window is that moves through each. No result
 * depends on either, so they are chosen for speed, by a rough model of the cost.
 */
public final class TilePlan {
  private static final long DEFAULT_WORKSPACE = 64 << 20;

  /**
   * A workspace of this size is allowed however small the arrays are. In less, most of a 3D tile is
   * margin.
   */
  private static final long SMALL_WORKSPACE = 8 << 20;

  /** By default, workspaces take no more than one part in this many of the heap, if they can. */
  private static final int HEAP_PARTS = 8;

  /** What the window may touch in one operation: about half of a core's second-level cache. */
  private static final long WINDOW_BYTES = 400 << 10;

  private static final int LONGEST_ROW = 1 << 14;

  /** A longer tile would save little work, but its borders grow with it. */
  private static final int LONGEST_TILE = 2048;

  // The model's costs, in units of one stage for one cell.
  private static final double CODING = 6;
  private static final double KERNEL_CALL = 80;
  private static final double BOX_CALL = 800;
  private static final double WINDOW_EDGE = 1.5;

  /** A workspace of this size is taken to double the time, as it leaves the processor's caches. */
  private static final double SLOW_BYTES = 128 << 20;

  /** The bytes of a tile's small lists and tables. */
  private static final int FIXED_BYTES = 8 << 10;

  /** Enough work for a thread that the wait at the end of a round does not matter. */
  private static final long ROUND_CELLS = 1 << 20;

  /** Beyond this share of the plain arrays' size, a hundredth more memory must save two in time. */
  private static final double MODEST_SHARE = 0.415;

  /**
   * The bytes of all fields as plain arrays, as they are stored, and of the written ones as stored.
   */
  public record Sizes(long plain, long stored, long written) {}

  private static final int ARRAY_BYTES = 20;
  private static final int TEMPORARY_ROWS = 4;

  public final Domain domain;
  public final Schedule schedule;
  private final Axis[] axes;

  /** The window's extents along the first two axes. It spans the tile along the last. */
  public final int windowPlanes;

  public final int windowRows;

  /** What one thread needs for codecs and sums. */
  private final long otherBytes;

  private TilePlan(
      Domain domain, Schedule schedule, Axis[] axes, ToLongFunction<Shape> otherBytes) {

    this.domain = domain;
    this.schedule = schedule;
    this.axes = axes;
    int rows = (int) Math.max(1, WINDOW_BYTES / (rowLength() * elementBytes() * buffers()));
    int side = axes[1].present() ? (int) Math.sqrt(rows) : rows;
    windowPlanes = windowLength(axes[0], side);
    windowRows = windowLength(axes[1], rows / windowPlanes);
    this.otherBytes = otherBytes.applyAsLong(window());
  }

  private int windowLength(Axis axis, int wanted) {
    long most = Math.min(32, (axis.span(schedule.margin) + 6) & ~3L);
    return axis.present() ? (int) Math.max(4, Math.min(most, wanted & ~3)) : 1;
  }

  /**
   * Returns the plan that the model expects to be fastest, among those of a fitting size.
   *
   * @param asked the most bytes for one thread's workspace, or 0 for the default
   */
  public static TilePlan fastest(List<TilePlan> plans, int threads, long asked, Sizes sizes) {
    long least = leastBytes(plans);
    long allowed = asked > 0 ? asked : DEFAULT_WORKSPACE;
    if (least > allowed) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "%d steps for each write-back need a workspace of at least %d bytes a thread, but it"
                  + " is limited to %d; raise workspaceBytes, or lower stepsPerWriteBack",
              plans.get(0).schedule.steps,
              least,
              allowed));
    }

    // Near the least workspace, nearly all of a tile is margin.
    long heapShare = Math.max(4 * least, Runtime.getRuntime().maxMemory() / HEAP_PARTS / threads);
    long most = asked > 0 ? allowed : Math.min(allowed, heapShare);
    List<TilePlan> possible = plans.stream().filter(plan -> plan.bytes() <= most).toList();
    if (asked > 0) {
      return Collections.min(possible, Comparator.comparingDouble(plan -> plan.cost(threads)));
    }
    ToDoubleFunction<TilePlan> extra = plan -> plan.extraBytes(threads, sizes);
    double smallest = possible.stream().mapToDouble(extra).min().orElseThrow();
    double generous =
        Math.max(sizes.plain / 2.0, Math.max(1.1 * smallest, (double) SMALL_WORKSPACE * threads));
    double modest =
        Math.max(
            MODEST_SHARE * (double) sizes.plain,
            (double) sizes.stored + Math.max(SMALL_WORKSPACE, sizes.plain / 6.0));
    ToDoubleFunction<TilePlan> excess =
        plan -> Math.max(1, ((double) sizes.stored + extra.applyAsDouble(plan)) / modest);
    return possible.stream()
        .filter(plan -> extra.applyAsDouble(plan) <= generous)
        .min(
            Comparator.comparingDouble(
                plan -> plan.cost(threads) * Math.pow(excess.applyAsDouble(plan), 2)))
        .orElseThrow();
  }

  /** Returns how many tiles run between two copyings of borders. */
  public long roundTiles(int threads) {
    long tileCells = domain.own().shape().size() / tiles();
    return threads == 1 ? 1 : threads * Math.max(1, Math.min(64, ROUND_CELLS / tileCells));
  }

  /** Returns about how many bytes all workspaces and the copies of borders take. */
  private double extraBytes(int threads, Sizes sizes) {
    int used = (int) Math.min(threads, tiles());
    double cells = (double) domain.own().shape().size();
    // A copy waits from its own tile's round until that of its reader, which is a stride later.
    double copied = 0;
    double stride = 1;
    double across = 1;
    for (int axis = Domain.AXES - 1; axis >= 0; axis--) {
      Axis cut = axes[axis];
      double seam =
          across * cells / (double) tiles() * (double) schedule.margin / (double) cut.span(0);
      double seams = (double) (cut.tiles() - (cut.wraps() ? 0 : 1)) / (double) cut.tiles();
      double inRound = (double) Math.min(tiles(), roundTiles(used));
      double waiting = stride + (used == 1 ? 1 : 2 * inRound) + (cut.wraps() ? stride : 0);
      copied +=
          seam * Math.min(waiting, (used == 1 && !cut.wraps() ? 1 : 2) * seams * (double) tiles());
      stride *= (double) cut.tiles();
      across *= 1 + 2 * seams * (double) schedule.margin / (double) cut.span(0);
    }
    return (double) (used * bytes()) + copied * (double) sizes.written / cells;
  }

  public static long leastBytes(List<TilePlan> plans) {
    return plans.stream().mapToLong(TilePlan::bytes).min().orElseThrow();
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
          plans.add(new TilePlan(domain, schedule, new Axis[] {first, middle, last}, otherBytes));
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

  /** Returns the time for a cell and pass that the model expects. */
  private double cost(int threads) {
    double loaded = 1;
    double computed = 1;
    for (Axis axis : axes) {
      double margins =
          2.0
              * (double)
                  (schedule.margin
                      * (axis.tiles() - (axis.wraps() || axis.length() < axis.extent() ? 0 : 1)));
      loaded *= 1 + margins / (double) axis.length();
      computed *= 1 + margins / 2 / (double) axis.length();
    }
    // A cut along the last axis gives each row margins, which take calls of their own.
    long segments =
        axes[2].tiles() * (schedule.margin > 0 && axes[2].tileLength() < axes[2].extent() ? 3 : 1);
    double callsPerCell = (double) segments / (double) axes[2].length();
    double windowEdges = 1.0 / windowPlanes + (axes[1].present() ? 1.0 / windowRows : 0);
    long windowBytes = rowLength() * windowPlanes * windowRows * elementBytes() * buffers();
    double stage =
        (1 + KERNEL_CALL * callsPerCell + WINDOW_EDGE * windowEdges)
            * Math.max(1, Math.pow((double) windowBytes / WINDOW_BYTES, 0.25));
    double coding = CODING * (loaded + 1 + BOX_CALL * callsPerCell / (windowPlanes * windowRows));
    double work = coding + schedule.operations.length * computed * stage;
    double turns = Math.ceil((double) tiles() / threads);
    return work * (1 + (double) bytes() / SLOW_BYTES) * turns / (double) tiles();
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

  /** Returns how many planes of each buffer are held. */
  public long ringPlanes() {
    return Math.min(axes[0].span(schedule.margin), windowPlanes + schedule.tail);
  }

  public long planeRows() {
    return axes[1].span(schedule.margin);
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
  private int buffers() {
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
        buffers() * ringRows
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
            + 4 * ringRows * domain.profiles().size()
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
