package io.zfp4j.stencil;

import io.zfp4j.Shape;
import io.zfp4j.stencil.internal.remote.RemoteTiles;

/**
 * An array that other processes hold, and that a solver can be {@linkplain
 * SolverBuilder#bind(Variable, RemoteArray) bound to}. {@code zfp4j-spark} has one; only zfp4j's
 * own modules can extend this.
 */
public abstract class RemoteArray {
  final RemoteTiles tiles;

  /** Takes what the engine reaches the array by, whose type is not part of the API. */
  protected RemoteArray(Object tiles) {
    this.tiles = (RemoteTiles) tiles;
  }

  /** Returns the extents. */
  public final Shape shape() {
    return tiles.tiling().box().shape();
  }

  /** Returns the shape of the tiles. The last along each axis may be shorter. */
  public final Shape tileShape() {
    return tiles.tiling().tileShape();
  }
}
