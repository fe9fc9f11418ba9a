package io.zfp4j.stencil.internal.remote;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.stencil.internal.plan.Axis;
import io.zfp4j.stencil.internal.plan.Domain;
import io.zfp4j.stencil.internal.plan.Schedule;
import io.zfp4j.stencil.internal.plan.TilePlan;
import io.zfp4j.stencil.internal.run.Pass;
import io.zfp4j.stencil.internal.run.Profile;
import io.zfp4j.stencil.internal.run.Tally;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sends each pass to the tiles of remote arrays, and puts their reports together. */
public record RemoteRunner(
    Scheme scheme, Map<Integer, RemoteTiles> fields, Map<Integer, Profile> profiles) {
  /** Checks the arrays against the scheme and each other, given any local ones beside them. */
  public void check(Map<Integer, BoxAccess> local) {
    Map<Integer, Shape> shapes = new HashMap<>();
    local.forEach((field, array) -> shapes.put(field, array.shape()));
    fields.forEach((field, tiles) -> shapes.put(field, tiles.tiling().box().shape()));
    Shape shape = Domain.commonShape(scheme, shapes, profiles.keySet());
    profiles.forEach((field, profile) -> profile.requireSuits(scheme.name(field), shape));
    int[] numbers = shapes.keySet().stream().mapToInt(field -> field).sorted().toArray();
    for (int field : numbers) {
      RemoteTiles tiles = fields.get(field);
      if (tiles == null) {
        throw new IllegalArgumentException(
            scheme.name(field) + " is bound to a local array, but another field to a remote one");
      }
      Shape first = requireNonNull(fields.get(numbers[0])).tiling().tileShape();
      if (!tiles.tiling().tileShape().equals(first)) {
        throw new IllegalArgumentException(
            String.format(
                "the tiles differ: those of %s are %s, but those of %s are %s",
                scheme.name(numbers[0]), first, scheme.name(field), tiles.tiling().tileShape()));
      }
      if (scheme.isWritten(field) && Collections.frequency(fields.values(), tiles) > 1) {
        throw new IllegalArgumentException(
            scheme.name(field)
                + " is written, but its array is bound twice; give each variable an array of its"
                + " own");
      }
    }
  }

  /** Returns the plan in words. Where a tile is held, it may be cut again. */
  public String describe(Schedule schedule) {
    Tiling tiling = fields.values().iterator().next().tiling();
    Shape shape = tiling.box().shape();
    Domain domain = new Domain(scheme, shape, tiling.box(), shape, List.of(0, 0, 0), Map.of());
    Axis[] axes = new Axis[Domain.AXES];
    Arrays.setAll(
        axes,
        axis ->
            domain.axisInBlocks(
                axis,
                Blocks.count(tiling.tileShape().extent(Math.max(0, domain.arrayAxis(axis))))));
    return String.format(
        "%s%nmemory: held where the tiles are", TilePlan.describe(domain, schedule, axes));
  }

  /** Runs a pass until it is done or has failed, and returns what it measured. */
  public Tally run(Pass pass) {
    RemoteTiles any = fields.values().iterator().next();
    Tally total = new Tally(scheme, pass.schedule.steps);
    total.clear();
    try {
      any.run(
          new TileJob(scheme, any.tiling(), profiles, pass),
          fields,
          reports -> {
            reports.forEach(report -> TileReport.read(report).addTo(pass, total));
            return pass.failure() == null;
          });
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      pass.interrupt();
    } catch (Exception e) {
      // Scala throws checked exceptions that no signature declares.
      pass.fail(pass.firstStep, "the tiles could not be advanced", e);
    }
    return total;
  }
}
