package io.zfp4j.internal;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channel;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import org.jspecify.annotations.Nullable;

/** Whole reads and writes on channels, which may move fewer bytes than they are asked to. */
public final class ChannelIo {
  private ChannelIo() {}

  /** Returns the channel if it can really seek: that of a pipe has the interface too. */
  public static @Nullable SeekableByteChannel seekable(Channel channel) {
    try {
      return channel instanceof SeekableByteChannel seekable && seekable.position() >= 0
          ? seekable
          : null;
    } catch (IOException e) {
      return null;
    }
  }

  /** Fills what remains of a buffer; returns false if the channel ends first. */
  public static boolean fill(ReadableByteChannel channel, ByteBuffer buffer) throws IOException {
    while (buffer.hasRemaining()) {
      if (channel.read(buffer) < 0) {
        return false;
      }
    }
    return true;
  }

  /** Returns bytes of a file, which must have them. */
  public static ByteBuffer bytesAt(FileChannel file, long position, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    if (position < 0 || position > file.size() - length || !fill(file.position(position), bytes)) {
      throw new EOFException(
          "the file is truncated: it has no " + length + " bytes at " + position);
    }
    return bytes.flip();
  }

  /** Copies until the source ends, or this many bytes; returns how many it copied. */
  public static long copy(ReadableByteChannel from, WritableByteChannel to, long most)
      throws IOException {
    ByteBuffer piece = ByteBuffer.allocate((int) Math.min(most, 1 << 16));
    long copied = 0;
    for (boolean more = true; more && copied < most; copied += piece.limit()) {
      more = fill(from, piece.clear().limit((int) Math.min(most - copied, piece.capacity())));
      drain(piece.flip(), to);
    }
    return copied;
  }

  /** Writes what remains of a buffer. */
  public static void drain(ByteBuffer buffer, WritableByteChannel channel) throws IOException {
    while (buffer.hasRemaining()) {
      channel.write(buffer);
    }
  }
}
