package io.zfp4j.stencil;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.exchange.TileJob;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Tiling;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.IntFunction;

/** A pass for the tiles of remote arrays. Each runs on an engine whose domain is just that tile. */
final class TilePass implements TileJob {
  private static final long serialVersionUID = 1L;

  private final Scheme scheme;
  private final long[] extents;
  private final long[] tileExtents;
  private final int steps;
  private final long margin;
  private final long firstStep;
  private final double[] parameters;
  private final boolean trackErrors;

  /** 0 for the default. */
  private final long workspaceBytes;

  TilePass(Scheme scheme, Tiling tiles, Pass pass, OptionalLong workspaceBytes) {
    this.scheme = scheme;
    extents = tiles.box().shape().extents();
    tileExtents = tiles.tileShape().extents();
    steps = pass.schedule.steps;
    margin = pass.schedule.margin;
    firstStep = pass.firstStep;
    parameters = pass.parameters.clone();
    trackErrors = pass.trackErrors;
    this.workspaceBytes = workspaceBytes.orElse(0);
  }

  @Override
  public int[] writtenFields() {
    return scheme.writtenFields();
  }

  private Domain domain(long tile, IntFunction<List<Piece>> pieces) {
    Tiling tiles = new Tiling(Box.of(Shape.of(extents)), Shape.of(tileExtents));
    Map<Integer, Grid> grids = new HashMap<>();
    Arrays.stream(scheme.fields())
        .forEach(
            field -> grids.put(field, PiecedGrid.of(tiles.box().shape(), pieces.apply(field))));
    return new Domain(scheme, grids, tiles, tile);
  }

  @Override
  public List<Box> borders(long tile) {
    Domain domain = domain(tile, field -> List.of());
    Axis[] whole = {domain.axis(0, 1), domain.axis(1, 1), domain.axis(2, 1)};
    return Borders.partsOf(domain, whole, new long[Domain.AXES], margin).stream()
        .filter(Borders.Part::isForeign)
        .map(part -> Boxes.enclosingBlocks(part.box, domain.shape))
        .distinct()
        .toList();
  }

  @Override
  public byte[] run(long tile, Map<Integer, List<Piece>> pieces) {
    Domain domain = domain(tile, field -> requireNonNull(pieces.get(field)));
    Engine engine =
        new Engine(
            domain,
            steps,
            1,
            workspaceBytes == 0 ? OptionalLong.empty() : OptionalLong.of(workspaceBytes));
    Pass pass = new Pass(scheme, engine.schedule(steps), firstStep, parameters, trackErrors);
    Tally tally = engine.run(pass, Parallelism.serial());
    Pass.Failure failure = pass.failure();
    // Another attempt could end otherwise, so these must not pass for the tile's result.
    if (failure != null
        && (failure.cause() instanceof VirtualMachineError
            || Thread.currentThread().isInterrupted())) {
      throw new IllegalStateException(failure.what(), failure.cause());
    }
    return new TileReport(domain, pass, tally).toBytes();
  }
}
