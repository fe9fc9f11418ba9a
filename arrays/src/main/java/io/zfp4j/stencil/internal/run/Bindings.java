package io.zfp4j.stencil.internal.run;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.stencil.internal.plan.Domain;
import io.zfp4j.stencil.internal.plan.Schedule;
import io.zfp4j.stencil.internal.plan.TilePlan;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The arrays that a pass reads and writes, by the numbers of their fields.
 *
 * <p>Usually a field is one piece: its whole array. On a cluster, this process has one tile of each
 * field, and then pieces of the neighbouring tiles. Every box that the engine reads lies in one
 * piece, and every box that it writes in the first.
 */
public record Bindings(
    Domain domain, Map<Integer, List<Piece>> pieces, Map<Integer, Profile> profiles) {
  /** A box of a field, and its values. */
  public record Piece(Box box, BoxAccess values) {
    /** Returns a box of the field in this piece's own indices. */
    Box inside(Box part) {
      return Boxes.relative(part, box);
    }
  }

  /** Checks whole arrays against the scheme and against each other. */
  public static Bindings of(
      Scheme scheme, Map<Integer, BoxAccess> arrays, Map<Integer, Profile> profiles) {
    Map<Integer, Shape> shapes = new HashMap<>();
    Map<Integer, List<Piece>> pieces = new HashMap<>();
    arrays.forEach(
        (field, array) -> {
          shapes.put(field, array.shape());
          pieces.put(field, List.of(new Piece(Box.of(array.shape()), array)));
        });
    Shape shape = Domain.commonShape(scheme, shapes, profiles.keySet());
    profiles.forEach((field, profile) -> profile.requireSuits(scheme.name(field), shape));
    List<BoxAccess> written = new ArrayList<>();
    for (int field : scheme.writtenFields()) {
      BoxAccess array = requireNonNull(arrays.get(field));
      written.add(array);
      arrays.forEach(
          (other, otherArray) -> {
            if (other != field && array.interferes(otherArray)) {
              throw new IllegalArgumentException(
                  scheme.name(field)
                      + " is written, but shares its array's blocks or cells with "
                      + scheme.name(other)
                      + "; give each variable an array of its own");
            }
          });
    }
    List<Integer> skews =
        IntStream.range(0, shape.rank()).mapToObj(axis -> commonSkew(written, axis)).toList();
    return new Bindings(
        new Domain(scheme, shape, Box.of(shape), shape, skews, axesOf(scheme, profiles)),
        pieces,
        profiles);
  }

  /** Returns the axis of each profile. A fixed face makes one vary along other axes too. */
  public static Map<Integer, Integer> axesOf(Scheme scheme, Map<Integer, Profile> profiles) {
    Map<Integer, Integer> axes = new HashMap<>();
    profiles.forEach((field, profile) -> axes.put(field, profile.axis));
    axes.keySet().removeIf(field -> !scheme.declaration(field).faces().isEmpty());
    return axes;
  }

  /** Tiles must meet where the blocks of all written arrays do, or a block is recoded twice. */
  private static int commonSkew(List<BoxAccess> written, int axis) {
    int[] found =
        written.stream()
            .mapToInt(array -> array.skew(axis))
            .filter(skew -> skew >= 0)
            .distinct()
            .toArray();
    if (found.length > 1) {
      throw new IllegalArgumentException(
          "the written variables are views that start at different places within a block of axis "
              + axis
              + "; their origins must differ by multiples of 4");
    }
    return found.length == 0 ? 0 : found[0];
  }

  /** Returns the piece that is advanced here. */
  Piece own(int field) {
    return requireNonNull(pieces.get(field)).get(0);
  }

  Piece holding(int field, Box box) {
    List<Piece> all = requireNonNull(pieces.get(field));
    int piece = 0;
    while (piece < all.size() - 1 && !Boxes.contains(all.get(piece).box, box)) {
      piece++;
    }
    return all.get(piece);
  }

  /** Returns a key that is equal for all bindings that one engine can serve. */
  List<Object> layouts() {
    return Arrays.stream(domain.scheme().fields())
        .mapToObj(
            field ->
                profiles.containsKey(field) ? profiles.get(field).axis : own(field).values.layout())
        .toList();
  }

  /** Returns the bytes of the fields as they are stored. */
  long storedBytes() {
    return pieces.keySet().stream().mapToLong(field -> own(field).values.bytes()).sum();
  }

  /** Returns the bytes that the fields would take as plain arrays of their types. */
  long plainBytes() {
    return pieces.keySet().stream()
        .mapToLong(field -> domain.own().shape().size() * own(field).values.type().bytes())
        .sum();
  }

  /** Returns the plans worth comparing. Fields that are laid out alike share a codec. */
  public List<TilePlan> plans(Schedule schedule, int threads) {
    Map<Object, BoxAccess> byLayout = new HashMap<>();
    pieces.values().forEach(all -> byLayout.put(all.get(0).values.layout(), all.get(0).values));

    long tally = Tally.bytes(domain.scheme(), schedule.steps);
    return TilePlan.candidates(
        domain,
        schedule,
        threads,
        window ->
            tally + byLayout.values().stream().mapToLong(array -> array.codecBytes(window)).sum());
  }
}
