package io.zfp4j.stencil.internal.run;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.stencil.internal.plan.Axis;
import io.zfp4j.stencil.internal.plan.Domain;
import io.zfp4j.stencil.internal.plan.TilePlan;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Keeps the old values that a tile needs from its neighbours, which are overwritten in place.
 *
 * <p>Tiles run in rounds, a few for each thread. Before a round, each part of its tiles that
 * another tile has yet to read is copied, as compressed blocks. A copy is reused once its reader is
 * done. So only the seams around the current round take memory, however large the domain is.
 */
public final class Borders {

  /** A box that a tile reads, and that lies in one tile: itself or a neighbour. */
  public static final class Part {
    /** Where it lies along each axis. */
    final Axis.Span[] spans;

    public final Box box;

    /** By variable, the copies of the written fields; empty if the arrays still hold the part. */
    Map<Integer, BoxAccess> copies = Map.of();

    private Part(Axis.Span[] spans, Box box) {
      this.spans = spans;
      this.box = box;
    }

    long index(int axis, long position) {
      return spans[axis].index() + position - spans[axis].position();
    }

    /** Returns whether another process advances these cells, so that they never change here. */
    public boolean isForeign() {
      return Arrays.stream(spans).anyMatch(span -> span.tile() == Axis.FOREIGN);
    }
  }

  /** What it takes to keep track of a copy: its map, and its places in the lists. */
  private static final int ENTRY_BYTES = 176;

  private final TilePlan plan;
  private final Domain domain;
  private final int[] written;
  private final long roundTiles;
  private final List<BoxAccess> allCopies = new ArrayList<>();
  private final Map<List<Long>, Deque<Map<Integer, BoxAccess>>> spare = new HashMap<>();
  private final Map<Long, List<Part>> partsByTile = new HashMap<>();
  private final Map<Long, List<Part>> toCopyByRound = new HashMap<>();

  /** Allocates all copies, by going through all rounds once without copying. */
  Borders(TilePlan plan, Bindings bindings, int threads) {
    this.plan = plan;
    domain = plan.domain;
    written = domain.scheme().writtenFields();
    roundTiles = plan.roundTiles(threads);
    for (long round = 0; round < rounds(); round++) {
      reserve(round, bindings);
      endRound(round);
    }
  }

  long bytes() {
    return allCopies.stream().mapToLong(copy -> copy.bytes() + ENTRY_BYTES).sum();
  }

  long rounds() {
    return (plan.tiles() + roundTiles - 1) / roundTiles;
  }

  long firstTile(long round) {
    return Math.min(plan.tiles(), round * roundTiles);
  }

  List<Part> parts(long tile) {
    return requireNonNull(partsByTile.get(tile));
  }

  void beginRound(long round, Bindings bindings) {
    for (Part part : reserve(round, bindings)) {
      part.copies.forEach(
          (field, copy) -> {
            Bindings.Piece own = bindings.own(field);
            own.values().copy(own.inside(part.box), copy, Box.of(part.box.shape()));
          });
    }
  }

  /** Gives room to the parts that must be copied before a round, and returns them. */
  private List<Part> reserve(long round, Bindings bindings) {
    for (long tile = firstTile(round); tile < firstTile(round + 1); tile++) {
      // Margins are equally wide, so the tiles that this one reads are those that read it.
      for (Part part : open(tile)) {
        if (owner(part) >= firstTile(round)) {
          open(owner(part));
        }
      }
    }
    List<Part> parts = Objects.requireNonNullElse(toCopyByRound.remove(round), List.of());
    for (Part part : parts) {
      Map<Integer, BoxAccess> copies = spareFor(part).poll();
      part.copies = copies != null ? copies : allocate(part.box, bindings);
    }
    return parts;
  }

  private Map<Integer, BoxAccess> allocate(Box box, Bindings bindings) {
    Map<Integer, BoxAccess> copies = new HashMap<>();
    for (int field : written) {
      copies.put(field, bindings.own(field).values().blank(bindings.own(field).inside(box)));
    }
    allCopies.addAll(copies.values());
    return copies;
  }

  private List<Part> open(long tile) {
    return partsByTile.computeIfAbsent(tile, this::partsOf);
  }

  /** Returns the parts that make up the tile at a place, with its margins. */
  public static List<Part> partsOf(Domain domain, Axis[] axes, long[] place, long margin) {
    List<Part> parts = new ArrayList<>();
    for (Axis.Span first : axes[0].spans(place[0], margin)) {
      for (Axis.Span middle : axes[1].spans(place[1], margin)) {
        for (Axis.Span last : axes[2].spans(place[2], margin)) {
          Box box =
              Box.of(domain.toArrayAxes(first.length(), middle.length(), last.length()))
                  .at(domain.toArrayAxes(first.index(), middle.index(), last.index()));
          parts.add(new Part(new Axis.Span[] {first, middle, last}, box));
        }
      }
    }
    return parts;
  }

  private List<Part> partsOf(long tile) {
    Axis[] axes = {plan.axis(0), plan.axis(1), plan.axis(2)};
    List<Part> parts = partsOf(domain, axes, plan.place(tile), plan.schedule.margin);
    for (Part part : parts) {
      boolean core =
          owner(part) == tile
              && Arrays.stream(part.spans).allMatch(span -> span.position() == span.index());
      long round = owner(part) / roundTiles;
      if (!core && !part.isForeign() && round <= tile / roundTiles && written.length > 0) {
        toCopyByRound.computeIfAbsent(round, key -> new ArrayList<>()).add(part);
      }
    }
    return parts;
  }

  private long owner(Part part) {
    return part.isForeign()
        ? Axis.FOREIGN
        : plan.tileAt(part.spans[0].tile(), part.spans[1].tile(), part.spans[2].tile());
  }

  /**
   * Returns the unused copies that fit a part: they have its shape, and lie alike in their blocks.
   */
  private Deque<Map<Integer, BoxAccess>> spareFor(Part part) {
    List<Long> layout = new ArrayList<>();
    for (int axis = 0; axis < Domain.AXES; axis++) {
      Axis.Span span = part.spans[axis];
      long toEnd = Math.min(4, plan.axis(axis).extent() - span.index() - span.length());
      layout.addAll(List.of(span.length(), span.index() & 3, toEnd));
    }
    return spare.computeIfAbsent(layout, key -> new ArrayDeque<>());
  }

  void endRound(long round) {
    for (long tile = firstTile(round); tile < firstTile(round + 1); tile++) {
      release(requireNonNull(partsByTile.remove(tile)));
    }
  }

  /** Takes back all copies, after a failure. */
  void abandon() {
    partsByTile.values().forEach(this::release);
    partsByTile.clear();
    toCopyByRound.clear();
  }

  private void release(List<Part> parts) {
    for (Part part : parts) {
      if (!part.copies.isEmpty()) {
        spareFor(part).push(part.copies);
      }
    }
  }
}
