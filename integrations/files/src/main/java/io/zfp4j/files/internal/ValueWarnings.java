package io.zfp4j.files.internal;

import io.zfp4j.Mode;
import io.zfp4j.ScalarType;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Values;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Watches values on their way to the codec for what would silently come out wrong. */
public final class ValueWarnings {
  /** So many values that are not zero are tried in the other byte order. */
  private static final int ORDER_SAMPLE = 1 << 16;

  private static final int VALUES_AT_ONCE = 1 << 13;

  private final FieldInput field;
  private final ScalarType type;
  private final Mask mask;
  private final double fill;
  private final boolean strict;
  private final ByteBuffer pending;
  private final Values values;
  private final Extremes extremes = new Extremes();
  private String remedyForFill;
  private long masked;

  // How many values were tried in both byte orders, and how many made no sense in each.
  private int sampled;
  private int wildAsRead;
  private int wildIfSwapped;
  private long previous;

  /** Creates a watcher, which takes the values of a mask for no fault. */
  public ValueWarnings(FieldInput field, Mask mask, boolean strict) {
    this.field = field;
    this.mask = mask;
    fill = field.layout().element().round(mask.fill());
    this.strict = strict;
    type = field.layout().type();
    values = Values.allocate(type, VALUES_AT_ONCE);
    pending = ByteBuffer.allocate(VALUES_AT_ONCE * type.bytes()).order(field.layout().byteOrder());
    remedyForFill = field.advise(Advice.MISSING);
  }

  /**
   * For a target that can have neither missing values nor a strict tolerance, sets what to do
   * instead.
   */
  public ValueWarnings insteadOfMissing(String remedy) {
    remedyForFill = remedy;
    return this;
  }

  /** Takes the next bytes, which may end inside a value. */
  public void observe(ByteBuffer bytes) {
    while (bytes.hasRemaining()) {
      int length = Math.min(bytes.remaining(), pending.remaining());
      pending.put(bytes.slice(bytes.position(), length)).flip();
      bytes.position(bytes.position() + length);
      int count = pending.remaining() / type.bytes();
      values.read(pending, 0, count);
      note(count);
      for (int i = 0;
          i < count && sampled < ORDER_SAMPLE && field.isRaw() && type.bytes() > 1;
          i++) {
        if (!mask.contains(values.toDouble(i), type) || Double.isNaN(values.toDouble(i))) {
          sample(bitsAt(i));
        }
      }
      pending.position(count * type.bytes()).compact();
    }
  }

  private void note(int count) {
    int i = 0;
    while (i < count) {
      double value = values.toDouble(i++);
      if (mask.contains(value, type)) {
        masked++;
      } else if (Double.isFinite(value)) {
        extremes.note(value);
      }
      // A mask that reaches in between the extremes needs a look at every value.
      if (mask.isSimple() && !extremes.isOrdinary(fill)) {
        i = extremes.skipOrdinary(values, i, count);
      }
    }
  }

  /** Returns how many of the values so far were in the mask. */
  public long masked() {
    return masked;
  }

  private long bitsAt(int index) {
    int at = index * type.bytes();
    return type.bytes() == Long.BYTES
        ? pending.getLong(at)
        : type.bytes() == Integer.BYTES ? pending.getInt(at) : pending.getShort(at);
  }

  private long swapped(long bits) {
    return Long.reverseBytes(bits) >> (Long.SIZE - Byte.SIZE * type.bytes());
  }

  private void sample(long bits) {
    if (type.isFloatingPoint() && bits != 0) {
      sampled++;
      wildAsRead += isWild(toDouble(bits)) ? 1 : 0;
      wildIfSwapped += isWild(toDouble(swapped(bits))) ? 1 : 0;
    } else if (!type.isFloatingPoint()
        && bits != previous
        && field.layout().element().sourceType().isEmpty()) {
      // In the wrong order, a small step from one integer to the next becomes a large one.
      double step = Math.abs((double) bits - (double) previous);
      double otherStep = Math.abs((double) swapped(bits) - (double) swapped(previous));
      sampled++;
      wildAsRead += step > 16 * otherStep ? 1 : 0;
      wildIfSwapped += otherStep > 16 * step ? 1 : 0;
      previous = bits;
    }
  }

  private double toDouble(long bits) {
    return type == ScalarType.FLOAT
        ? Float.intBitsToFloat((int) bits)
        : type == ScalarType.DOUBLE ? Double.longBitsToDouble(bits) : (double) bits;
  }

  /** Bytes in the wrong order put the end of a fraction in place of the exponent. */
  private static boolean isWild(double value) {
    return Math.abs(Math.getExponent(value)) > 100;
  }

  /** Returns advice if the values so far make more sense in the other byte order. */
  private Optional<String> ofByteOrder() {
    boolean big = field.layout().byteOrder().equals(ByteOrder.BIG_ENDIAN);
    boolean often =
        type.isFloatingPoint() ? wildAsRead > sampled / 10 : wildAsRead > Math.max(8, sampled / 2);
    return often && wildIfSwapped <= wildAsRead / 10
        ? Optional.of(
            (type.isFloatingPoint()
                    ? "many values are absurdly small or large, and would not be"
                    : "the values jump about, and would not")
                + " in the other byte order; try "
                + field.advise(big ? Advice.LITTLE_ENDIAN : Advice.BIG_ENDIAN))
        : Optional.empty();
  }

  /**
   * Returns a refusal of some value, or a better one: bytes in the wrong order often make a NaN,
   * which is then not the real fault.
   */
  public IllegalArgumentException explaining(IllegalArgumentException refusal) {
    return ofByteOrder()
        .map(advice -> new IllegalArgumentException(advice, refusal))
        .orElse(refusal);
  }

  /** Returns the warnings that hold even if no value is changed. */
  private List<String> ofReading() {
    return Stream.concat(field.warnings().stream(), ofByteOrder().stream()).toList();
  }

  /** Returns the warnings that hold for any lossy use of the values. */
  public List<String> ofValues() {
    List<String> messages = new ArrayList<>(field.warnings());
    ofByteOrder()
        .ifPresentOrElse(
            messages::add,
            () -> extremes.suspects().forEach(suspect -> messages.add(ofFill(suspect))));
    return messages;
  }

  private String ofFill(Extremes.Suspect suspect) {
    String shown = shown(suspect.value());
    return shown
        + " occurs "
        + (suspect.count() == 1 ? "once" : suspect.count() + " times")
        + " and lies far from all other values, so it ruins its neighbours; if it is a fill value, "
        + remedyForFill.replace("%s", shown);
  }

  private String shown(double value) {
    return type == ScalarType.FLOAT
        ? Float.toString((float) value)
        : type == ScalarType.DOUBLE ? Double.toString(value) : Long.toString((long) value);
  }

  /** Returns the warnings for compressing the values as a type, in blocks of this rank. */
  public List<String> ofCompression(ScalarType coded, Mode mode, int rank) {
    BlockFormat format = BlockFormat.of(coded, rank, mode);
    List<String> messages = new ArrayList<>();
    if (coded.isFloatingPoint() && format.maxBits() == format.headerBits()) {
      messages.add(
          "a "
              + rank
              + "D block's exponent takes all of its "
              + format.maxBits()
              + " bits (an effective rate of "
              + (double) format.maxBits() / format.size()
              + "), so no bits are left for values and all will decode as 0");
    }
    if (format.reversible() || strict) {
      messages.addAll(ofReading());
      return messages;
    }
    messages.addAll(ofValues());
    double largest = extremes.largest();
    // Integers share no exponent, so each plane above the largest takes a bit, and is one of those
    // kept.
    int emptyPlanes = format.width() - 2 - Math.getExponent(largest);
    if (!coded.isFloatingPoint()
        && coded == coded.widened()
        && largest != 0
        && emptyPlanes >= Math.min(format.maxPrecision(), format.maxBits())) {
      messages.add(
          "no value goes beyond "
              + shown(largest)
              + ", and "
              + mode
              + " ends above that in "
              + format.width()
              + " bits, so nearly all will decode as 0; keep more, or use reversible mode");
    }
    if (mode.kind() == Mode.Kind.FIXED_ACCURACY
        && mode.tolerance() > 0
        && Math.scalb(Math.abs(largest), 2 - format.width()) > mode.tolerance()) {
      messages.add(
          "values next to "
              + shown(largest)
              + " may miss the tolerance; "
              + (remedyForFill.contains("%s") ? field.advise(Advice.STRICT) : remedyForFill));
    }
    return messages;
  }
}
