package io.zfp4j.files.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channel;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.function.Consumer;

/** Shows the bytes that pass through a channel to an observer. It can seek if that channel can. */
public final class ObservedChannel implements SeekableByteChannel {
  private final Channel channel;
  private final Consumer<ByteBuffer> observer;

  public ObservedChannel(Channel channel, Consumer<ByteBuffer> observer) {
    this.channel = channel;
    this.observer = observer;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    return observe(into, ((ReadableByteChannel) channel).read(into));
  }

  @Override
  public int write(ByteBuffer from) throws IOException {
    return observe(from, ((WritableByteChannel) channel).write(from));
  }

  private int observe(ByteBuffer buffer, int count) {
    if (count > 0) {
      observer.accept(buffer.slice(buffer.position() - count, count));
    }
    return count;
  }

  private SeekableByteChannel seekable() throws IOException {
    if (channel instanceof SeekableByteChannel seekable) {
      return seekable;
    }
    throw new IOException("a pipe cannot seek");
  }

  @Override
  public long position() throws IOException {
    return seekable().position();
  }

  @Override
  public SeekableByteChannel position(long position) throws IOException {
    seekable().position(position);
    return this;
  }

  @Override
  public long size() throws IOException {
    return seekable().size();
  }

  @Override
  public SeekableByteChannel truncate(long size) throws IOException {
    seekable().truncate(size);
    return this;
  }

  @Override
  public boolean isOpen() {
    return channel.isOpen();
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
