package io.zfp4j.stencil.internal.plan;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Chooses among plans. No result depends on the plan, so a rough model of time and memory decides.
 */
public final class PlanChoice {
  private static final long DEFAULT_WORKSPACE = 64 << 20;

  /**
   * A workspace of this size is allowed however small the arrays are. In less, most of a 3D tile is
   * margin.
   */
  private static final long SMALL_WORKSPACE = 8 << 20;

  /** By default, workspaces take no more than one part in this many of the heap, if they can. */
  private static final int HEAP_PARTS = 8;

  // The model's costs, in units of one stage for one cell.
  private static final double CODING = 6;

  private static final double KERNEL_CALL = 80;

  private static final double BOX_CALL = 800;

  private static final double WINDOW_EDGE = 1.5;

  /** A workspace of this size is taken to double the time, as it leaves the processor's caches. */
  private static final double SLOW_BYTES = 128 << 20;

  /** Beyond this share of the plain arrays' size, a hundredth more memory must save two in time. */
  private static final double MODEST_SHARE = 0.415;

  /**
   * The bytes of all fields as plain arrays, as they are stored, and of the written ones as stored.
   */
  public record Sizes(long plain, long stored, long written) {}

  private PlanChoice() {}

  /**
   * Returns the plan that the model expects to be fastest, among those of a fitting size.
   *
   * @param asked the most bytes for one thread's workspace, or 0 for the default
   */
  public static TilePlan fastest(List<TilePlan> usual, int threads, long asked, Sizes sizes) {
    long allowed = asked > 0 ? asked : DEFAULT_WORKSPACE;
    // Under a tight limit, a small window can make room for larger tiles, which overlap less.
    List<TilePlan> plans =
        asked == 0 && leastOf(usual) <= allowed
            ? usual
            : Stream.concat(usual.stream(), withSmallestWindows(usual).stream()).toList();
    long least = leastOf(plans);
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
      return deepened(
          Collections.min(possible, Comparator.comparingDouble(plan -> cost(plan, threads))), most);
    }
    ToDoubleFunction<TilePlan> extra = plan -> extraBytes(plan, threads, sizes);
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
                plan -> cost(plan, threads) * Math.pow(excess.applyAsDouble(plan), 2)))
        .map(plan -> deepened(plan, most))
        .orElseThrow();
  }

  /** Gives a plan a deeper window, if that adds no more than an eighth to its workspace. */
  private static TilePlan deepened(TilePlan plan, long mostBytes) {
    TilePlan deeper = plan.with(TilePlan.Window.DEEP);
    return deeper.bytes() <= Math.min(mostBytes, plan.bytes() + plan.bytes() / 8) ? deeper : plan;
  }

  /** Returns the least workspace in which one of these plans can run, with any window. */
  public static long leastBytes(List<TilePlan> plans) {
    return leastOf(withSmallestWindows(plans));
  }

  private static List<TilePlan> withSmallestWindows(List<TilePlan> plans) {
    return plans.stream().map(plan -> plan.with(TilePlan.Window.SMALLEST)).toList();
  }

  private static long leastOf(List<TilePlan> plans) {
    return plans.stream().mapToLong(TilePlan::bytes).min().orElseThrow();
  }

  /** Returns about how many bytes all workspaces and the copies of borders take. */
  private static double extraBytes(TilePlan plan, int threads, Sizes sizes) {
    int used = (int) Math.min(threads, plan.tiles());
    double cells = (double) plan.domain.own().shape().size();
    // A copy waits from its own tile's round until that of its reader, which is a stride later.
    double copied = 0;
    double stride = 1;
    double across = 1;
    for (int axis = Domain.AXES - 1; axis >= 0; axis--) {
      Axis cut = plan.axes[axis];
      double seam =
          across
              * cells
              / (double) plan.tiles()
              * (double) plan.schedule.margin
              / (double) cut.span(0);
      double seams = (double) (cut.tiles() - (cut.wraps() ? 0 : 1)) / (double) cut.tiles();
      double inRound = (double) Math.min(plan.tiles(), plan.roundTiles(used));
      double waiting = stride + (used == 1 ? 1 : 2 * inRound) + (cut.wraps() ? stride : 0);
      copied +=
          seam
              * Math.min(
                  waiting, (used == 1 && !cut.wraps() ? 1 : 2) * seams * (double) plan.tiles());
      stride *= (double) cut.tiles();
      across *= 1 + 2 * seams * (double) plan.schedule.margin / (double) cut.span(0);
    }
    return (double) (used * plan.bytes()) + copied * (double) sizes.written / cells;
  }

  /** Returns the time for a cell and pass that the model expects. */
  private static double cost(TilePlan plan, int threads) {
    double loaded = 1;
    double computed = 1;
    for (Axis axis : plan.axes) {
      double margins =
          2.0
              * (double)
                  (plan.schedule.margin
                      * (axis.tiles() - (axis.wraps() || axis.length() < axis.extent() ? 0 : 1)));
      loaded *= 1 + margins / (double) axis.length();
      computed *= 1 + margins / 2 / (double) axis.length();
    }
    // A cut along the last axis gives each row margins, which take calls of their own.
    long segments =
        plan.axes[2].tiles()
            * (plan.schedule.margin > 0 && plan.axes[2].tileLength() < plan.axes[2].extent()
                ? 3
                : 1);
    double callsPerCell = (double) segments / (double) plan.axes[2].length();
    double windowEdges =
        1.0 / plan.windowPlanes + (plan.axes[1].present() ? 1.0 / plan.windowRows : 0);
    long windowBytes =
        plan.rowLength()
            * plan.windowPlanes
            * plan.windowRows
            * plan.elementBytes()
            * plan.buffers();
    double stage =
        (1 + KERNEL_CALL * callsPerCell + WINDOW_EDGE * windowEdges)
            * Math.max(1, Math.pow((double) windowBytes / TilePlan.WINDOW_BYTES, 0.25));
    double coding =
        CODING * (loaded + 1 + BOX_CALL * callsPerCell / (plan.windowPlanes * plan.windowRows));
    double work = coding + plan.schedule.operations.length * computed * stage;
    double turns = Math.ceil((double) plan.tiles() / threads);
    return work * (1 + (double) plan.bytes() / SLOW_BYTES) * turns / (double) plan.tiles();
  }
}
