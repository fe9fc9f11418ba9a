package io.zfp4j.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** An input stream whose subclass only has to supply the next buffer of bytes. */
public abstract class PieceStream extends InputStream {
  public static final int PIECE_BYTES = 1 << 16;

  private @Nullable ByteBuffer piece = ByteBuffer.allocate(0);

  /** Returns the next piece, which may be empty, or null at the end. */
  protected abstract @Nullable ByteBuffer next() throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public final int read(byte[] into, int offset, int length) throws IOException {
    while (piece != null && !piece.hasRemaining()) {
      piece = next();
    }
    if (piece == null) {
      return -1;
    }
    int count = Math.min(length, piece.remaining());
    piece.get(into, offset, count);
    return count;
  }
}
