package io.zfp4j.stencil.internal.remote;

import io.zfp4j.Box;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.stencil.internal.plan.Axis;
import io.zfp4j.stencil.internal.plan.Domain;
import io.zfp4j.stencil.internal.plan.Schedule;
import io.zfp4j.stencil.internal.run.Bindings;
import io.zfp4j.stencil.internal.run.Borders;
import io.zfp4j.stencil.internal.run.Engine;
import io.zfp4j.stencil.internal.run.Pass;
import io.zfp4j.stencil.internal.run.Profile;
import io.zfp4j.stencil.internal.run.RunSettings;
import io.zfp4j.stencil.internal.run.Tally;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A pass, as it is sent to wherever the tiles of remote arrays are. */
public final class TileJob implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Scheme scheme;
  private final long[] extents;
  private final long[] tileExtents;
  private final int steps;
  private final long margin;
  private final long firstStep;
  private final double[] parameters;
  private final RunSettings settings;
  private final HashMap<Integer, Profile> profiles;

  TileJob(Scheme scheme, Tiling tiling, Map<Integer, Profile> profiles, Pass pass) {
    this.profiles = new HashMap<>(profiles);
    this.scheme = scheme;
    extents = tiling.box().shape().extents();
    tileExtents = tiling.tileShape().extents();
    steps = pass.schedule.steps;
    margin = pass.schedule.margin;
    firstStep = pass.firstStep;
    parameters = pass.parameters.clone();
    settings = pass.settings;
  }

  public int[] writtenFields() {
    return scheme.writtenFields();
  }

  /** Returns a value that is equal for two jobs on one array only if their borders are. */
  public Object bordersKey() {
    return List.of(scheme, margin, Bindings.axesOf(scheme, profiles));
  }

  private Domain domain(long tile) {
    return Domain.ofTile(
        scheme,
        new Tiling(Box.of(extents), Shape.of(tileExtents)),
        tile,
        Bindings.axesOf(scheme, profiles));
  }

  /** Returns the blocks of other tiles that a tile needs, as boxes that each lie in one tile. */
  public List<Box> borders(long tile) {
    Domain domain = domain(tile);
    Axis[] whole = {domain.axis(0, 1), domain.axis(1, 1), domain.axis(2, 1)};
    return Borders.partsOf(domain, whole, new long[Domain.AXES], margin).stream()
        .filter(Borders.Part::isForeign)
        .map(part -> Boxes.enclosingBlocks(part.box, domain.shape()))
        .distinct()
        .toList();
  }

  /**
   * Advances a tile in place, and returns a report. If a kernel failed, the report says so, and the
   * tile's values are undefined.
   *
   * @param pieces for each field: the tile itself, and then its borders in any order
   */
  public byte[] run(long tile, Map<Integer, List<Bindings.Piece>> pieces) {
    Bindings bindings = new Bindings(domain(tile), pieces, profiles);
    Pass pass =
        new Pass(scheme, new Schedule(scheme, steps), firstStep, parameters, settings, List.of());
    Tally tally =
        new Engine(bindings, pass.schedule, 1, settings).run(pass, bindings, Parallelism.serial());
    Pass.Failure failure = pass.failure();
    // Another attempt could succeed, so let the cluster see these as a failed task.
    if (failure != null
        && (failure.cause() instanceof VirtualMachineError
            || Thread.currentThread().isInterrupted())) {
      throw new IllegalStateException(failure.what(), failure.cause());
    }
    return new TileReport(bindings.domain(), pass, tally).toBytes();
  }
}
