package io.zfp4j.stencil.internal.remote;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.stencil.internal.plan.Domain;
import io.zfp4j.stencil.internal.run.Pass;
import io.zfp4j.stencil.internal.run.Tally;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/** Sends each pass to the tiles of remote arrays, and puts their reports together. */
public record RemoteRunner(Scheme scheme, Map<Integer, RemoteTiles> fields) {
  /** Checks the arrays against the scheme and each other, given any local ones beside them. */
  public void check(Map<Integer, BoxAccess> local) {
    Map<Integer, Shape> shapes = new HashMap<>();
    local.forEach((field, array) -> shapes.put(field, array.shape()));
    fields.forEach((field, tiles) -> shapes.put(field, tiles.tiling().box().shape()));
    Domain.commonShape(scheme, shapes);
    int[] numbers = scheme.fields();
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

  /** Runs a pass until it is done or has failed, and returns what it measured. */
  public Tally run(Pass pass) {
    RemoteTiles any = fields.values().iterator().next();
    Tally total = new Tally(scheme, pass.schedule.steps);
    total.clear();
    try {
      any.run(
          new TileJob(scheme, any.tiling(), pass),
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
