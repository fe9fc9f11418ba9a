package io.zfp4j.stencil.internal.run;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.array.internal.spi.TapeAccess;
import io.zfp4j.stencil.internal.plan.Domain;
import io.zfp4j.stencil.internal.plan.Schedule;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.function.ToLongBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The tapes that a solver records into and plays from. */
public final class Tapes {
  /** A field that is added to a tape after each step whose count is a multiple of {@code every}. */
  public record Recording(int field, TapeAccess tape, long every) {}

  /** A field that shows the snapshot whose number a function gives for the step. */
  public record Playback(int field, TapeAccess tape, LongUnaryOperator number) {}

  /** The cues of one pass, with the tape and the snapshot of each. */
  public record Cues(List<Schedule.Cue> all, List<TapeAccess> tapes, List<BoxAccess> snapshots) {
    /**
     * Adds what was recorded to the tapes. Each has all its snapshots even if one is then too full.
     */
    public void commit() {
      List<Schedule.Cue> recorded = all.stream().filter(cue -> !cue.plays()).toList();
      recorded.forEach(cue -> tapes.get(cue.number()).append(snapshots.get(cue.number())));
      recorded.stream()
          .map(cue -> tapes.get(cue.number()))
          .distinct()
          .forEach(TapeAccess::keepWithinLimit);
    }
  }

  /** In place of the number of a snapshot that is yet to be recorded. */
  private static final long NEW = -1;

  private final Scheme scheme;
  private final List<Recording> recordings;
  private final List<Playback> playbacks;

  public Tapes(Scheme scheme, List<Recording> recordings, List<Playback> playbacks) {
    this.scheme = scheme;
    this.recordings = List.copyOf(recordings);
    this.playbacks = List.copyOf(playbacks);
  }

  public boolean records() {
    return !recordings.isEmpty();
  }

  public boolean plays(int field) {
    return playbacks.stream().anyMatch(playback -> playback.field == field);
  }

  /** Returns these tapes without those that are recorded into. */
  public Tapes playing() {
    return new Tapes(scheme, List.of(), playbacks);
  }

  /** Checks that the window's blocks are the recorded snapshots' own. */
  public void requireSuit(Domain domain) {
    for (Recording recording : recordings) {
      Shape shape = recording.tape.outline().shape();
      if (!shape.equals(domain.shape())) {
        throw new IllegalArgumentException(
            "the shapes differ: "
                + scheme.name(recording.field)
                + " is "
                + domain.shape()
                + ", but its tape's snapshots are "
                + shape);
      }
      if (domain.skews().stream().anyMatch(skew -> skew != 0)) {
        throw new IllegalArgumentException(
            "a solver that writes views can record only if their origins are multiples of 4;"
                + " add the view to the tape between calls to advance");
      }
    }
  }

  /** Returns the cues of a pass for planning, as if each played field showed one snapshot. */
  public List<Schedule.Cue> likelyCues(long firstStep, int steps) {
    return list(firstStep, steps, (playback, step) -> 0, new ArrayList<>(), new ArrayList<>());
  }

  /** Loads what a pass plays, and makes room for what it records. */
  public Cues prepare(long firstStep, int steps) {
    List<TapeAccess> tapes = new ArrayList<>();
    List<Long> numbers = new ArrayList<>();
    List<Schedule.Cue> cues = list(firstStep, steps, this::number, tapes, numbers);
    BoxAccess[] snapshots = new BoxAccess[cues.size()];
    for (TapeAccess tape : new LinkedHashSet<>(tapes)) {
      Map<Boolean, List<Integer>> byPlaying =
          IntStream.range(0, cues.size())
              .filter(n -> tapes.get(n).equals(tape))
              .boxed()
              .collect(Collectors.partitioningBy(n -> cues.get(n).plays()));
      List<Integer> played = requireNonNull(byPlaying.get(true));
      Map<Long, BoxAccess> loaded =
          tape.load(played.stream().map(numbers::get).collect(Collectors.toSet()));
      played.forEach(n -> snapshots[n] = requireNonNull(loaded.get(numbers.get(n))));
      List<Integer> recorded = requireNonNull(byPlaying.get(false));
      if (!recorded.isEmpty()) {
        Iterator<BoxAccess> drafts = tape.drafts(recorded.size()).iterator();
        recorded.forEach(n -> snapshots[n] = drafts.next());
      }
    }
    return new Cues(cues, tapes, List.of(snapshots));
  }

  private List<Schedule.Cue> list(
      long firstStep,
      int steps,
      ToLongBiFunction<Playback, Long> numberOf,
      List<TapeAccess> tapes,
      List<Long> numbers) {
    List<Schedule.Cue> cues = new ArrayList<>();
    long[] shown = new long[playbacks.size()];
    for (int step = 0; step < steps; step++) {
      for (int n = 0; n < shown.length; n++) {
        Playback playback = playbacks.get(n);
        long number = numberOf.applyAsLong(playback, firstStep + step);
        if (step == 0 || number != shown[n]) {
          shown[n] = number;
          cues.add(new Schedule.Cue(playback.field, step, true, cues.size()));
          tapes.add(playback.tape);
          numbers.add(number);
        }
      }
      for (Recording recording : recordings) {
        if ((firstStep + step + 1) % recording.every == 0) {
          cues.add(new Schedule.Cue(recording.field, step, false, cues.size()));
          tapes.add(recording.tape);
          numbers.add(NEW);
        }
      }
    }
    return cues;
  }

  private long number(Playback playback, long step) {
    long number = playback.number.applyAsLong(step);
    if (number < 0 || number >= playback.tape.size()) {
      throw new IndexOutOfBoundsException(
          String.format(
              Locale.ROOT,
              "in step %d, %s is to show snapshot %d, but its tape has %d, which count from 0",
              step,
              scheme.name(playback.field),
              number,
              playback.tape.size()));
    }
    return number;
  }

  /** Lets the tapes free the spilled snapshots that were played last. */
  public void release() {
    playbacks.forEach(playback -> playback.tape.load(Set.of()));
  }

  /** Returns what removes all that is recorded from now on. */
  public Runnable mark() {
    Map<TapeAccess, Integer> sizes = new HashMap<>();
    recordings.forEach(recording -> sizes.put(recording.tape, recording.tape.size()));
    return () -> sizes.forEach(TapeAccess::truncate);
  }
}
