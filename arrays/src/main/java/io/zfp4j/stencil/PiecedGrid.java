package io.zfp4j.stencil;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.exchange.ArrayInternals;
import io.zfp4j.array.internal.exchange.TileJob;
import io.zfp4j.internal.geometry.Boxes;
import java.util.List;

/**
 * A remote array, of which this process has some pieces: a tile and its borders, or none at all.
 * Every box that the engine asks for lies in one piece, and those that it writes in the first.
 */
record PiecedGrid(Shape shape, List<Box> boxes, List<CompressedGrid> pieces) implements Grid {
  static PiecedGrid of(Shape shape, List<TileJob.Piece> pieces) {
    return new PiecedGrid(
        shape,
        pieces.stream().map(TileJob.Piece::box).toList(),
        pieces.stream()
            .map(piece -> CompressedGrid.of(ArrayInternals.shown(piece.values())))
            .toList());
  }

  private CompressedGrid tile() {
    if (pieces.isEmpty()) {
      throw new IllegalStateException("a remote array has its workspace where its tiles are");
    }
    return pieces.get(0);
  }

  private Box inTile(Box box) {
    return Boxes.relative(box, boxes.get(0));
  }

  @Override
  public int skew(int axis) {
    return 0;
  }

  @Override
  public double limit() {
    return tile().limit();
  }

  @Override
  public boolean interferes(Grid other) {
    return false;
  }

  @Override
  public Grid blank(Box box) {
    return tile().blank(inTile(box));
  }

  @Override
  public void copy(Box from, Grid target, Box to) {
    tile().copy(inTile(from), target, to);
  }

  @Override
  public long bytes() {
    return tile().bytes();
  }

  @Override
  public Port port(Shape largest) {
    Port port = tile().port(largest);
    return new Port() {
      @Override
      public void read(Grid grid, Box box, double[] into) {
        if (grid instanceof CompressedGrid blank) {
          port.read(blank, box, into);
          return;
        }
        int piece = 0;
        while (!Boxes.contains(boxes.get(piece), box)) {
          piece++;
        }
        port.read(pieces.get(piece), Boxes.relative(box, boxes.get(piece)), into);
      }

      @Override
      public void write(Grid grid, Box box, double[] from) {
        port.write(tile(), inTile(box), from);
      }
    };
  }

  @Override
  public long portBytes(Shape largest) {
    return tile().portBytes(largest);
  }
}
