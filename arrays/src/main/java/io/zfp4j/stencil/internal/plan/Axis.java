package io.zfp4j.stencil.internal.plan;

import io.zfp4j.internal.geometry.Tiling;
import java.util.ArrayList;
import java.util.List;

/**
 * One axis of the domain, and how it is cut into tiles.
 *
 * <p>A <em>position</em> is an index that may lie beyond the ends of an axis that {@link #wraps}.
 * On a periodic axis of 100 cells, the position -3 stands for the index 97.
 *
 * @param present false for an axis of length 1 that a domain of lower rank lacks
 * @param stretch how much of the axis each process has; all of it, unless the arrays are remote
 * @param skew how far into a block index 0 lies
 * @param tiling the cuts of this process's stretch, in indices plus the skew
 */
public record Axis(
    boolean present, long extent, long stretch, int skew, Tiling tiling, boolean wraps) {
  /** In place of a tile's number: another process has the span. */
  public static final long FOREIGN = -1;

  /** Consecutive positions that lie in one tile, or in one stretch of another process. */
  public record Span(long position, long index, long length, long tile) {}

  /** Returns the length of this process's stretch. */
  long length() {
    return tiling.box().shape().size();
  }

  long tiles() {
    return tiling.count(0);
  }

  long tileLength() {
    return tiling.tileShape().size();
  }

  /** Returns the first position of a tile and its margin. */
  public long from(long tile, long margin) {
    long position = tiling.start(0, tile) - skew - margin;
    return wraps ? position : Math.max(0, position);
  }

  /** Returns the position after the last of a tile and its margin. */
  public long to(long tile, long margin) {
    long position = tiling.start(0, tile + 1) - skew + margin;
    return wraps ? position : Math.min(extent, position);
  }

  /** Returns the most positions that any tile has, with a margin on both sides. */
  long span(long margin) {
    long length = Math.min(length(), tileLength()) + 2 * margin;
    return wraps ? length : Math.min(extent, length);
  }

  /** Returns the first position of the block that holds a position. */
  public long blockStart(long position) {
    return ((position + skew) & ~3L) - skew;
  }

  public long index(long position) {
    return position >= 0 && position < extent ? position : Math.floorMod(position, extent);
  }

  /** Cuts a tile and its margins into spans, each of which comes from one tile. */
  public List<Span> spans(long tile, long margin) {
    List<Span> spans = new ArrayList<>();
    for (long position = from(tile, margin), end = to(tile, margin); position < end; ) {
      long index = index(position);
      long start = index / stretch * stretch;
      long owner = start == from(0, 0) ? tiling.placeOf(0, index + skew) : FOREIGN;
      long limit = owner == FOREIGN ? Math.min(extent, start + stretch) : to(owner, 0);
      long length = Math.min(end - position, limit - index);
      spans.add(new Span(position, index, length, owner));
      position += length;
    }
    return spans;
  }
}
