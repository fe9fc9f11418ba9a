package io.zfp4j.files.internal;

import static java.util.Objects.requireNonNullElse;

import io.zfp4j.Box;
import io.zfp4j.Field;
import io.zfp4j.Parallelism;
import io.zfp4j.internal.ChannelIo;
import io.zfp4j.internal.PieceStream;
import io.zfp4j.internal.RawSlabs;
import io.zfp4j.internal.ScratchFiles;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.zarr.internal.Meaning;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An uncompressed field that is read once, in row-major order and in a type that the codec takes.
 */
public final class FieldInput implements Closeable {
  private final Input input;
  private final Layout stored;
  private final String format;
  private final List<String> warnings = new ArrayList<>();
  private Meaning meaning;
  private @Nullable StoredVariable variable;
  private boolean unpacks;
  private boolean unifiesMask;

  /** What a file that is read as raw values seems to be; null if it describes itself. */
  private @Nullable FileKind rawKind;

  /** Takes an input that is at its first value. */
  public FieldInput(Input input, Layout layout, String format) {
    this.input = input;
    stored = layout;
    meaning = Meaning.plain(layout.element());
    this.format = format;
  }

  /** Notes that the layout is what the user said, and what the file looks like, for messages. */
  public FieldInput asRaw(FileKind seems) {
    rawKind = seems;
    return this;
  }

  FieldInput agreeingWith(Hints hints) {
    if (hints.contradict(stored) || hints.headerBytes() != 0) {
      throw new IllegalArgumentException(
          input.name()
              + " is a "
              + format
              + " file of "
              + stored
              + " values; "
              + input.advise(Advice.OMIT_RAW));
    }
    return this;
  }

  FieldInput describedBy(StoredVariable description, Meaning itsMeaning) {
    variable = description;
    Stream.concat(description.doubts().stream(), itsMeaning.doubts().stream())
        .forEach(doubt -> warn(name() + ": " + doubt));
    return meaning(itsMeaning);
  }

  /** Says what the stored values stand for. */
  public FieldInput meaning(Meaning of) {
    meaning = of;
    return this;
  }

  /** Returns the meaning of the values that {@link #open} gives. */
  public Meaning meaning() {
    return unpacks ? meaning.afterUnpacking() : meaning;
  }

  /** Makes packed values come as what they stand for, with NaN for those that are missing. */
  public FieldInput unpacked() {
    unpacks = meaning.isPacked();
    return this;
  }

  /** Makes all finite values that are missing come as the main fill value. */
  public FieldInput withOneFill() {
    unifiesMask =
        !meaning.mask().isSimple()
            || !Double.isFinite(
                Meaning.held(meaning.element(), requireNonNullElse(meaning.fill(), 0)));
    return this;
  }

  public boolean isUnpacked() {
    return unpacks;
  }

  /** Returns the description in a netCDF, HDF5 or Zarr file. */
  public Optional<StoredVariable> variable() {
    return Optional.ofNullable(variable);
  }

  String advise(Advice advice) {
    return input.advise(advice);
  }

  void warn(String message) {
    warnings.add(message);
  }

  public String name() {
    return input.name();
  }

  /** Returns the layout of the values that {@link #open} gives. */
  public Layout layout() {
    return unpacks
        ? new Layout(
            meaning.unpacked(), stored.extents(), stored.byteOrder(), stored.fortranOrder())
        : stored;
  }

  public String format() {
    return format;
  }

  public boolean isRaw() {
    return rawKind != null;
  }

  /** Returns what a user should know about the values' meaning. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /**
   * Returns the values, in the layout's byte order. A file's size is checked now.
   *
   * @param lossless whether every bit will be kept, so that unsigned longs may be of any size
   */
  public ReadableByteChannel open(boolean lossless) throws IOException {
    ReadableByteChannel values = input.channel();
    if (stored.fortranOrder()) {
      input.asFile(stored.bytes() + 1);
    }
    if (input.isFile() && input.remaining() != stored.bytes()) {
      throw wrongSize(input.remaining());
    }
    if (stored.fortranOrder()) {
      FileChannel transposed = input.closesToo(ScratchFiles.open());
      Transposer.reverseAxes(
          input.asFile(),
          stored.element().bytes(),
          Transposer.reversed(stored.shape()),
          transposed);
      values = transposed.position(0);
    } else if (!input.isFile()) {
      values = Channels.newChannel(exactly(input.asStream()));
    }
    if (stored.element().sourceType().isPresent()) {
      values =
          Channels.newChannel(
              Conversions.widened(values, stored, lossless || unpacks, meaning.mask()));
    }
    return unpacks || unifiesMask
        ? Channels.newChannel(new MeantValues(values, stored, meaning, unpacks))
        : values;
  }

  /** Returns a stream that fails, before its last piece, unless it has just the layout's bytes. */
  private InputStream exactly(InputStream in) {
    return new PieceStream() {
      private long left = stored.bytes();

      @Override
      protected @Nullable ByteBuffer next() throws IOException {
        if (left == 0) {
          return null;
        }
        byte[] piece = new byte[(int) Math.min(left, PIECE_BYTES)];
        int count = in.readNBytes(piece, 0, piece.length);
        left -= count;
        if (count < piece.length) {
          throw wrongSize(stored.bytes() - left);
        }
        if (left == 0 && in.read() >= 0) {
          throw wrongSize(stored.bytes() + 1);
        }
        return ByteBuffer.wrap(piece);
      }
    };
  }

  private IOException wrongSize(long bytes) {
    // A pipe was read only to its first byte too many.
    boolean more = bytes > stored.bytes() && !input.wasFile();
    String advice =
        rawKind == null
            ? ""
            : rawKind != FileKind.UNKNOWN
                ? "; it seems to be " + rawKind.withRemedy()
                : bytes > stored.bytes() ? "; " + input.advise(Advice.SKIP_HEADER) : "";
    return new IOException(
        input.name()
            + " has "
            + (more ? "more than " + stored.bytes() : bytes)
            + " bytes of values, but "
            + stored
            + " values take "
            + stored.bytes()
            + advice);
  }

  /** Reads the values from what {@link #open} gave, and hands them on a slab at a time. */
  public void forEachSlab(ReadableByteChannel values, BiConsumer<Box, Region> consumer)
      throws IOException {
    new RawSlabs(layout().type(), layout().shape(), layout().byteOrder(), Parallelism.serial())
        .read(values, consumer);
  }

  /** Writes all values in the type that holds them, and in a byte order. */
  public void copyTo(WritableByteChannel out, ByteOrder order) throws IOException {
    ReadableByteChannel in = open(true);
    Values values =
        Values.allocate(layout().type(), PieceStream.PIECE_BYTES / layout().type().bytes());
    ByteBuffer piece = ByteBuffer.allocate(PieceStream.PIECE_BYTES);
    for (boolean more = true; more; ) {
      more = ChannelIo.fill(in, piece.clear());
      int count = piece.flip().remaining() / layout().type().bytes();
      values.read(piece.order(layout().byteOrder()), 0, count);
      values.write(piece.order(order), 0, count);
      ChannelIo.drain(piece, out);
    }
  }

  /** Reads the values from what {@link #open} gave into memory. */
  public Field load(ReadableByteChannel values) throws IOException {
    Field field = Field.allocate(layout().type(), layout().shape());
    Region whole =
        Region.dense(Values.wrap(field.array(Object.class), field.type()), field.shape());
    forEachSlab(values, (box, slab) -> slab.copyTo(whole.part(box)));
    return field;
  }

  /** Frees what reading needed. Closing the file that the field is in does that too. */
  @Override
  public void close() throws IOException {
    input.close();
  }
}
