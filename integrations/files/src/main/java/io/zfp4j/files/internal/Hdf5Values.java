package io.zfp4j.files.internal;

import static java.util.Objects.requireNonNull;

import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import io.zfp4j.internal.PieceStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A dataset's bytes in row-major order. */
final class Hdf5Values extends PieceStream {
  private static final int VIRTUAL = 3;

  /**
   * Where a dataset's values are.
   *
   * @param extents those to read, which along an unlimited axis may exceed the dataset's own
   * @param flags those of the layout message, which jHDF drops
   * @param fill one value, for cells that were never written
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Plan(
      Hdf5File file,
      DataLayoutMessage layout,
      int flags,
      List<FilterInfo> filters,
      Hdf5Space space,
      List<Long> extents,
      byte[] fill) {
    long bytes() {
      return extents.stream().reduce((long) fill.length, Math::multiplyExact);
    }

    byte[] filled(int length) {
      byte[] bytes = new byte[length];
      for (int at = 0; at < length; at += fill.length) {
        System.arraycopy(fill, 0, bytes, at, fill.length);
      }
      return bytes;
    }
  }

  private final Plan plan;
  private final String name;
  private @Nullable ChunkedValues chunks;
  private long done;

  Hdf5Values(Plan plan, String name) {
    this.plan = plan;
    this.name = name;
  }

  /** Finds a dataset's values, and refuses those that cannot be read. */
  static Plan plan(
      Hdf5File file,
      List<Hdf5File.Message> header,
      Hdf5Space space,
      List<Long> extents,
      byte[] fill)
      throws IOException {
    ByteBuffer message = file.find(header, Hdf5File.LAYOUT);
    if (message == null) {
      throw new IOException("it is damaged: it has no layout");
    }
    boolean virtual = message.get(0) >= 4 && message.get(1) == VIRTUAL;
    if (virtual || file.find(header, Hdf5File.EXTERNAL) != null) {
      throw new IOException(
          "it is "
              + (virtual ? "a virtual" : "an external")
              + " dataset, whose values are in other files; "
              + Hdf5Chunks.REMEDY);
    }
    int flags = message.get(0) >= 4 ? message.get(2) : 0;
    DataLayoutMessage layout =
        DataLayoutMessage.createDataLayoutMessage(
            message, file.storage.getSuperblock(), new BitSet());
    ByteBuffer filters = file.find(header, Hdf5File.FILTERS);
    Plan plan =
        new Plan(
            file,
            layout,
            flags,
            filters == null
                ? List.of()
                : new FilterPipelineMessage(filters, new BitSet()).getFilters(),
            space,
            extents,
            fill);
    if (layout instanceof DataLayoutMessage.ContiguousDataLayoutMessage whole
        && whole.getAddress() != Hdf5File.UNDEFINED
        && plan.bytes() > file.channel.size() - file.base - whole.getAddress()) {
      throw new EOFException(
          "it is truncated or damaged: its " + plan.bytes() + " bytes reach beyond the file's end");
    }
    return plan;
  }

  @Override
  protected @Nullable ByteBuffer next() throws IOException {
    try {
      int most = Math.max(1, PIECE_BYTES / plan.fill.length) * plan.fill.length;
      ByteBuffer piece =
          done == plan.bytes() ? null : read((int) Math.min(most, plan.bytes() - done));
      done += piece == null ? 0 : piece.remaining();
      return piece;
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw Hdf5File.unreadable(name, e);
    }
  }

  private ByteBuffer read(int most) throws IOException {
    if (plan.layout instanceof DataLayoutMessage.ContiguousDataLayoutMessage whole) {
      return whole.getAddress() == Hdf5File.UNDEFINED
          ? ByteBuffer.wrap(plan.filled(most))
          : plan.file.read(whole.getAddress() + done, most);
    }
    if (plan.layout instanceof DataLayoutMessage.CompactDataLayoutMessage compact) {
      return compact.getDataBuffer().slice((int) done, most);
    }
    if (chunks == null) {
      chunks = new Hdf5Chunks(plan).values();
    }
    return requireNonNull(chunks.next());
  }

  @Override
  public void close() throws IOException {
    if (chunks != null) {
      chunks.close();
    }
  }
}
