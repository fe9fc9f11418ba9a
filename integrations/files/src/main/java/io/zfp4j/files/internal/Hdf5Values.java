package io.zfp4j.files.internal;

import static java.util.Objects.requireNonNull;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.ChunkedDatasetBase;
import io.jhdf.object.message.FillValueMessage;
import io.zfp4j.internal.ChannelIo;
import io.zfp4j.internal.PieceStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** A dataset's bytes in row-major order. */
final class Hdf5Values extends PieceStream {
  private final FileChannel file;
  private final String name;
  private final DatasetBase dataset;
  private final long bytes;
  private final int width;
  private @Nullable ChunkedValues chunks;
  private long done;

  Hdf5Values(FileChannel file, String name, Dataset dataset, Layout layout) {
    this.file = file;
    this.name = name;
    this.dataset = (DatasetBase) dataset;
    bytes = layout.bytes();
    width = layout.element().bytes();
  }

  @Override
  protected @Nullable ByteBuffer next() throws IOException {
    try {
      ByteBuffer piece = done == bytes ? null : read((int) Math.min(PIECE_BYTES, bytes - done));
      done += piece == null ? 0 : piece.remaining();
      return piece;
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw Hdf5Container.unreadable(name, e);
    }
  }

  private ByteBuffer read(int most) throws IOException {
    if (dataset instanceof ContiguousDataset contiguous) {
      return contiguous.isEmpty()
          ? ByteBuffer.wrap(filled(most))
          : ChannelIo.bytesAt(
              file,
              dataset.getHdfFile().getUserBlockSize() + contiguous.getDataAddress() + done,
              most);
    }
    if (!(dataset instanceof ChunkedDatasetBase chunked)) {
      return dataset.getDataBuffer().slice((int) done, most);
    }
    if (chunks == null) {
      chunks = new Hdf5Chunks(file, chunked, width).values(this::filled);
    }
    return requireNonNull(chunks.next());
  }

  /** Returns what values that were never written read as. */
  private byte[] filled(int length) {
    ByteBuffer values = ByteBuffer.allocate(length);
    for (FillValueMessage message : dataset.getHeader().getMessagesOfType(FillValueMessage.class)) {
      ByteBuffer fill = message.isFillValueDefined() ? message.getFillValue() : null;
      while (fill != null && fill.limit() == width && values.hasRemaining()) {
        values.put(fill.duplicate().rewind());
      }
    }
    return values.array();
  }

  @Override
  public void close() throws IOException {
    if (chunks != null) {
      chunks.close();
    }
  }
}
