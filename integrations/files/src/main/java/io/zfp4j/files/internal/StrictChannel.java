package io.zfp4j.files.internal;

import io.zfp4j.internal.PieceStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/**
 * A file for jHDF, whose reads are whole or fail. After a short read jHDF asks for the same address
 * again, so it would repeat bytes. The file is closed by its owner.
 */
final class StrictChannel implements SeekableByteChannel {
  /** jHDF guesses the length of some headers, so it may look a little beyond the end. */
  private static final int SLACK_BYTES = 512;

  private final FileChannel file;
  private long position;

  StrictChannel(FileChannel file) {
    this.file = file;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    int count = into.remaining();
    long available = file.size() - position;
    if (available <= 0 || count - available > SLACK_BYTES) {
      throw new EOFException("it is truncated or damaged: it refers to bytes beyond its end");
    }
    while (into.hasRemaining()) {
      ByteBuffer piece = into.slice().limit(Math.min(into.remaining(), PieceStream.PIECE_BYTES));
      int read = file.read(piece, position);
      int taken = read < 0 ? piece.limit() : read;
      into.position(into.position() + taken);
      position += taken;
    }
    return count;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public StrictChannel position(long to) {
    position = to;
    return this;
  }

  @Override
  public long size() throws IOException {
    return file.size();
  }

  @Override
  public int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  public StrictChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return file.isOpen();
  }

  @Override
  public void close() {}
}
