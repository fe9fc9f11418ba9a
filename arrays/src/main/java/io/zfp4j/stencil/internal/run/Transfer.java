package io.zfp4j.stencil.internal.run;

import static java.util.Objects.requireNonNull;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.array.internal.spi.PlainAccess;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.stencil.internal.plan.Domain;
import io.zfp4j.stencil.internal.plan.Schedule;
import io.zfp4j.stencil.internal.plan.TilePlan;
import io.zfp4j.stencil.internal.scheme.Scheme;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Moves one thread's window from the arrays into its row buffers, and back. */
final class Transfer {
  private final Domain domain;
  private final RowBuffers buffers;
  private final int[] fields;
  private final int[] written;
  private final Map<Integer, @Nullable BlockCodec> codecs = new HashMap<>();
  private final Constraints constraints;

  // Each of these has room for a window, in the type of the arithmetic.
  private final Object loaded;

  /** One for each written field, because all fields are checked before any is written. */
  private final Object[] staged;

  // What was stored and what was to be, for the ledger.
  private final double[] stored;
  private final double[] wanted;

  Transfer(TilePlan plan, Bindings bindings, RowBuffers buffers) {
    domain = plan.domain;
    this.buffers = buffers;
    fields = domain.scheme().fields();
    written = domain.scheme().writtenFields();
    Shape window = plan.window();
    Map<Object, @Nullable BlockCodec> byLayout = new HashMap<>();
    for (int field : bindings.pieces().keySet()) {
      BoxAccess array = bindings.own(field).values();
      codecs.put(
          field, byLayout.computeIfAbsent(array.layout(), key -> array.reserveCodec(window)));
    }
    constraints = new Constraints(domain);
    int length = (int) window.size();
    boolean floats = domain.scheme().floats();
    loaded = Rows.allocate(floats, length);
    staged = Arrays.stream(written).mapToObj(field -> Rows.allocate(floats, length)).toArray();
    stored = floats ? new double[length] : (double[]) loaded;
    wanted = new double[floats ? length : 0];
  }

  /**
   * Loads the positions between two corners, which lie in one part.
   *
   * @param cued the operation whose snapshot to load, or null for the arrays
   */
  void load(
      Pass pass,
      Bindings bindings,
      Schedule.@Nullable Operation cued,
      Borders.Part part,
      long[] from,
      long[] to) {
    long[] offset = new long[Domain.AXES];
    long[] end = new long[Domain.AXES];
    Arrays.setAll(offset, axis -> from[axis] - part.spans[axis].position());
    Arrays.setAll(end, axis -> to[axis] - part.spans[axis].position());
    Box inPart = domain.box(offset, end);
    Box box = Boxes.absolute(inPart, part.box);
    if (cued != null) {
      Schedule.Cue cue = requireNonNull(cued.cue);
      pass.snapshots.get(cue.number()).read(box, loaded, null);
      scatter(cue.field(), cued.targets[cue.field()], part, from, to);
      return;
    }
    for (int field : fields) {
      BoxAccess copy = part.copies.get(field);
      Profile profile = bindings.profiles().get(field);
      if (pass.schedule.plays(field)) {
        continue;
      } else if (profile != null) {
        profile.read(box, loaded);
      } else if (copy == null) {
        Bindings.Piece piece = bindings.holding(field, box);
        piece.values().read(piece.inside(box), loaded, codecs.get(field));
      } else {
        copy.read(inPart, loaded, codecs.get(field));
      }
      scatter(field, pass.schedule.firstBuffers[field], part, from, to);
    }
  }

  private void scatter(int field, int buffer, Borders.Part part, long[] from, long[] to) {
    Scheme.Declaration declaration = domain.scheme().declaration(field);
    int width = (int) (to[2] - from[2]);
    int cell = buffers.cell(from[2]);
    int at = 0;
    for (long i = from[0]; i < to[0]; i++) {
      for (long j = from[1]; j < to[1]; j++, at += width) {
        Object row = buffers.row(buffer, i, j);
        System.arraycopy(loaded, at, row, cell, width);
        if (declaration.isConstrained()) {
          constraints.moveTo(part.index(0, i), part.index(1, j), part.index(2, from[2]));
          constraints.apply(declaration, row, null, cell, width);
        }
      }
    }
  }

  /** Writes the cells between two corners to a snapshot, or fails the pass. */
  void record(Pass pass, Schedule.Cue cue, int buffer, long[] from, long[] to) {
    Box box = domain.box(from, to);
    BoxAccess snapshot = pass.snapshots.get(cue.number());
    gather(buffer, from, to, loaded);
    if (fits(pass, cue.step(), cue.field(), box, loaded, snapshot.limit(), "tape")) {
      snapshot.write(box, loaded, null);
    }
  }

  /** Returns whether all values are below a limit, and otherwise fails the pass. */
  private boolean fits(
      Pass pass, int step, int field, Box box, Object values, double limit, String target) {
    int count = (int) box.shape().size();
    int at = Double.isNaN(limit) ? count : Rows.firstBeyond(values, count, limit);
    if (at < count) {
      pass.fail(
          pass.firstStep + step,
          String.format(
              "%s%s has blown up since the last write-back: it is %s at %s, which its %s cannot"
                  + " hold",
              strangeParameters(pass),
              domain.scheme().name(field),
              Rows.get(values, at),
              Arrays.toString(domain.shape().indexOf(Boxes.flatIndex(domain.shape(), box, at))),
              target),
          null);
    }
    return at == count;
  }

  /** Writes back the cells between two corners, or fails the pass; returns whether it wrote. */
  boolean store(Pass pass, Bindings bindings, long[] from, long[] to, Tally tally) {
    Box box = domain.box(from, to);
    int count = (int) box.shape().size();
    for (int n = 0; n < written.length; n++) {
      double limit = bindings.own(written[n]).values().limit();
      gather(pass.schedule.finalBuffers[written[n]], from, to, staged[n]);
      if (!fits(pass, pass.schedule.steps - 1, written[n], box, staged[n], limit, "array")) {
        return false;
      }
    }
    for (int n = 0; n < written.length; n++) {
      Bindings.Piece own = bindings.own(written[n]);
      own.values().write(own.inside(box), staged[n], codecs.get(written[n]));
      if (pass.settings.trackErrors()) {
        own.values().read(own.inside(box), stored, codecs.get(written[n]));
        if (staged[n] instanceof float[]) {
          PlainAccess.convert(staged[n], 0, wanted, 0, count);
        }
        tally
            .changes(written[n])
            .add(stored, staged[n] instanceof double[] doubles ? doubles : wanted, count);
      }
    }
    return written.length > 0;
  }

  private void gather(int buffer, long[] from, long[] to, Object into) {
    int width = (int) (to[2] - from[2]);
    int at = 0;
    for (long i = from[0]; i < to[0]; i++) {
      for (long j = from[1]; j < to[1]; j++, at += width) {
        System.arraycopy(buffers.row(buffer, i, j), 0, into, at, width);
      }
    }
  }

  /** A parameter that is not finite is the likely cause of a blow-up, so it is named first. */
  private String strangeParameters(Pass pass) {
    Scheme scheme = domain.scheme();
    return Arrays.stream(scheme.numbers(role -> role == Scheme.Role.PARAMETER))
        .filter(number -> !Double.isFinite(pass.parameters[number]))
        .mapToObj(
            number ->
                "the parameter "
                    + scheme.name(number)
                    + " is "
                    + pass.parameters[number]
                    + ", and ")
        .collect(Collectors.joining());
  }
}
