package io.zfp4j.stencil;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Parallelism;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.exchange.RemoteTiles;
import java.util.Collections;
import java.util.Map;
import java.util.OptionalLong;

/** Sends each pass to the tiles of remote arrays, and puts their reports together. */
record RemoteRunner(Domain domain, Map<Integer, RemoteTiles> fields, OptionalLong workspaceLimit)
    implements Runner {
  RemoteRunner {
    int[] numbers = domain.scheme.fields();
    for (int field : numbers) {
      RemoteTiles tiles = fields.get(field);
      if (tiles == null) {
        throw new IllegalArgumentException(
            domain.name(field) + " is bound to a local array, but another field to a remote one");
      }
      Shape first = requireNonNull(fields.get(numbers[0])).tiling().tileShape();
      if (!tiles.tiling().tileShape().equals(first)) {
        throw new IllegalArgumentException(
            String.format(
                "the tiles differ: those of %s are %s, but those of %s are %s",
                domain.name(numbers[0]), first, domain.name(field), tiles.tiling().tileShape()));
      }
      if (domain.scheme.isWritten(field) && Collections.frequency(fields.values(), tiles) > 1) {
        throw new IllegalArgumentException(
            domain.name(field)
                + " is written, but its array is bound twice; give each variable an array of its"
                + " own");
      }
    }
  }

  @Override
  public Schedule schedule(int steps) {
    return new Schedule(domain.scheme, steps);
  }

  @Override
  public Tally run(Pass pass, Parallelism parallelism) {
    RemoteTiles any = fields.values().iterator().next();
    Tally total = new Tally(domain.scheme, pass.schedule.steps);
    total.clear();
    try {
      any.run(
          new TilePass(domain.scheme, any.tiling(), pass, workspaceLimit),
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

  @Override
  public long workspaceBytes() {
    return 0;
  }

  @Override
  public long borderBytes() {
    return 0;
  }
}
