package io.zfp4j.stencil.internal.remote;

import io.zfp4j.stencil.internal.plan.Domain;
import io.zfp4j.stencil.internal.run.Pass;
import io.zfp4j.stencil.internal.run.Tally;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** What a remote tile measured in a pass. It travels as bytes, which any serializer can carry. */
final class TileReport implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Tally tally;

  /** By receiver; empty for those of other tiles. */
  private final double[][] traces;

  private Pass.@Nullable Failure failure;

  TileReport(Domain domain, Pass pass, Tally tally) {
    this.tally = tally;
    failure = pass.failure();
    traces = pass.traces.clone();
    for (int receiver = 0; receiver < traces.length; receiver++) {
      if (!domain.owns(domain.scheme().receivers().get(receiver))) {
        traces[receiver] = new double[0];
      }
    }
  }

  byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(this);
    } catch (IOException e) {
      if (failure == null || failure.cause() == null) {
        throw new UncheckedIOException(e);
      }
      // A kernel's exception need not be serializable.
      failure = new Pass.Failure(failure.step(), failure.what() + ": " + failure.cause(), null);
      return toBytes();
    }
    return bytes.toByteArray();
  }

  static TileReport read(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (TileReport) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("a tile's report could not be read", e);
    }
  }

  void addTo(Pass pass, Tally total) {
    if (failure != null) {
      pass.fail(failure.step(), failure.what(), failure.cause());
    }
    total.add(tally);
    for (int receiver = 0; receiver < traces.length; receiver++) {
      System.arraycopy(traces[receiver], 0, pass.traces[receiver], 0, traces[receiver].length);
    }
  }
}
