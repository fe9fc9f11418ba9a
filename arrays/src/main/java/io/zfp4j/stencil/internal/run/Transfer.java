package io.zfp4j.stencil.internal.run;

import io.zfp4j.Box;
import io.zfp4j.Shape;
import io.zfp4j.array.internal.spi.BoxAccess;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.stencil.internal.plan.Domain;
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
  private final double[] loaded;

  /** A buffer for each written field, because all fields are checked before any is written. */
  private final double[][] staged;

  /** The largest magnitude in each column. The JIT vectorizes that, but not a single maximum. */
  private final double[] largest;

  Transfer(TilePlan plan, Bindings bindings, RowBuffers buffers) {
    domain = plan.domain;
    this.buffers = buffers;
    fields = domain.scheme().fields();
    written = domain.scheme().writtenFields();
    Shape window = plan.window();
    Map<Object, @Nullable BlockCodec> byLayout = new HashMap<>();
    for (int field : fields) {
      BoxAccess array = bindings.own(field).values();
      codecs.put(
          field, byLayout.computeIfAbsent(array.layout(), key -> array.reserveCodec(window)));
    }
    loaded = new double[(int) window.size()];
    staged = new double[written.length][loaded.length];
    largest = new double[buffers.rowLength];
  }

  /** Loads the positions between two corners, which lie in one part. */
  void load(Bindings bindings, Borders.Part part, long[] from, long[] to) {
    long[] offset = new long[Domain.AXES];
    long[] end = new long[Domain.AXES];
    Arrays.setAll(offset, axis -> from[axis] - part.spans[axis].position());
    Arrays.setAll(end, axis -> to[axis] - part.spans[axis].position());
    Box inPart = domain.box(offset, end);
    Box box = Boxes.absolute(inPart, part.box);
    int width = (int) (to[2] - from[2]);
    for (int field : fields) {
      BoxAccess copy = part.copies.get(field);
      if (copy == null) {
        Bindings.Piece piece = bindings.holding(field, box);
        piece.values().read(piece.inside(box), loaded, codecs.get(field));
      } else {
        copy.read(inPart, loaded, codecs.get(field));
      }
      domain.scheme().declaration(field).clamp(loaded, 0, (int) box.shape().size());
      int at = 0;
      for (long i = from[0]; i < to[0]; i++) {
        for (long j = from[1]; j < to[1]; j++, at += width) {
          System.arraycopy(loaded, at, buffers.row(field, 0, i, j), buffers.cell(from[2]), width);
        }
      }
    }
  }

  /** Writes back the cells between two corners, or fails the pass; returns whether it wrote. */
  boolean store(Pass pass, Bindings bindings, long[] from, long[] to, Tally tally) {
    Box box = domain.box(from, to);
    for (int n = 0; n < written.length; n++) {
      double limit = bindings.own(written[n]).values().limit();
      if (!gather(written[n], pass.schedule.finalBuffers[written[n]], from, to, staged[n], limit)) {
        pass.fail(
            pass.lastStep(),
            strangeParameters(pass) + blowUp(written[n], box, staged[n], limit),
            null);
        return false;
      }
    }
    for (int n = 0; n < written.length; n++) {
      Bindings.Piece own = bindings.own(written[n]);
      own.values().write(own.inside(box), staged[n], codecs.get(written[n]));
      if (pass.settings.trackErrors()) {
        int count = (int) box.shape().size();
        own.values().read(own.inside(box), loaded, codecs.get(written[n]));
        tally.changes(written[n]).add(loaded, staged[n], count);
      }
    }
    return written.length > 0;
  }

  /** Copies a field's rows into one buffer; returns whether all values are below the limit. */
  private boolean gather(
      int field, int buffer, long[] from, long[] to, double[] into, double limit) {
    int width = (int) (to[2] - from[2]);

    Arrays.fill(largest, 0, width, 0);
    int at = 0;
    for (long i = from[0]; i < to[0]; i++) {
      for (long j = from[1]; j < to[1]; j++, at += width) {
        double[] row = buffers.row(field, buffer, i, j);
        raise(largest, row, width);
        System.arraycopy(row, 0, into, at, width);
      }
    }
    return Double.isNaN(limit) || firstBeyond(limit, largest, width) == width;
  }

  private static void raise(double[] largest, double[] row, int width) {
    for (int x = 0; x < width; x++) {
      largest[x] = Math.max(largest[x], Math.abs(row[x]));
    }
  }

  private static int firstBeyond(double limit, double[] values, int count) {
    int x = 0;
    while (x < count && Math.abs(values[x]) < limit) {
      x++;
    }
    return x;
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

  private String blowUp(int field, Box box, double[] values, double limit) {
    int at = firstBeyond(limit, values, values.length);
    return String.format(
        "%s has blown up since the last write-back: it is %s at %s, which its array cannot hold",
        domain.scheme().name(field),
        values[at],
        Arrays.toString(domain.shape().indexOf(Boxes.flatIndex(domain.shape(), box, at))));
  }
}
