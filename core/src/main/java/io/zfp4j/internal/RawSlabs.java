package io.zfp4j.internal;

import io.zfp4j.Box;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.Shape;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import io.zfp4j.internal.geometry.Tiling;
import io.zfp4j.internal.geometry.Values;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channel;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/**
 * Moves a raw row-major field through a channel in slabs whose blocks are consecutive in a stream.
 */
public final class RawSlabs {
  private static final int SLAB_VALUES = 1 << 20;

  /** A slab is at least four planes. A larger one than this is moved in pieces, by seeking. */
  private static final long LARGEST_WHOLE_SLAB_BYTES = 8 << 20;

  /** A pipe cannot seek, so its slabs stay whole. Larger ones go through a scratch file. */
  private static final long LARGEST_PIPED_SLAB_BYTES =
      Math.min(Runtime.getRuntime().maxMemory() / 4, Values.MAX_LENGTH);

  /** A second slab is held only if it is no larger than this. */
  private static final long MOST_DOUBLED_BYTES = Runtime.getRuntime().maxMemory() / 16;

  private static final int BUFFER_BYTES = 1 << 18;

  private final ScalarType type;
  private final Shape shape;
  private final ByteBuffer buffer;
  private final Parallelism parallelism;

  /** Where the channel is, in bytes from the field's start. */
  private long position;

  /** With several threads, one slab moves through the channel while another is coded. */
  public RawSlabs(ScalarType type, Shape shape, ByteOrder order, Parallelism parallelism) {
    this.parallelism = parallelism;
    this.type = type;
    this.shape = shape;
    buffer = ByteBuffer.allocate((int) Math.min(BUFFER_BYTES, bytes(shape))).order(order);
  }

  /** Reads each slab in turn and hands it on. */
  public void read(ReadableByteChannel channel, BiConsumer<Box, Region> consumer)
      throws IOException {
    SeekableByteChannel seekable = ChannelIo.seekable(channel);
    if (seekable != null
        && seekable.size() > 0
        && seekable.size() - seekable.position() < bytes(shape)) {
      throw tooShort(seekable.size() - seekable.position());
    }
    Tiling slabs = slabs(seekable != null);
    if (seekable != null || !strainsHeap(slabs)) {
      read(slabs, channel, consumer);
      return;
    }
    try (FileChannel scratch = ScratchFiles.open()) {
      for (Box slab : slabs) {
        position = Boxes.flatIndex(shape, slab, 0) * type.bytes();
        long copied = ChannelIo.copy(channel, scratch.position(0), bytes(slab.shape()));
        if (copied < bytes(slab.shape())) {
          throw tooShort(position + copied);
        }
        read(Tiling.of(slab, SLAB_VALUES), scratch.position(0), consumer);
      }
    }
  }

  private void read(Tiling slabs, ReadableByteChannel channel, BiConsumer<Box, Region> consumer)
      throws IOException {
    int length = Values.arrayLength(slabs.largest(shape));
    Step reading =
        (slab, values) ->
            transfer(
                slab,
                channel,
                (index, count) -> {
                  if (!ChannelIo.fill(channel, buffer)) {
                    throw tooShort(position + buffer.position());
                  }
                  values.read(buffer.clear(), index, count);
                });
    inTwoSteps(
        slabs,
        () -> Values.allocate(type, length),
        reading,
        (slab, values) -> consumer.accept(slab, Region.dense(values, slab.shape())));
  }

  /** Takes each slab through two steps. Each step sees the slabs in order, one at a time. */
  private void inTwoSteps(Tiling slabs, Supplier<Values> allocation, Step first, Step second)
      throws IOException {
    Values values = allocation.get();
    if (parallelism.threads() == 1
        || slabs.count() == 1
        || bytes(slabs.largest(shape)) > MOST_DOUBLED_BYTES) {
      for (Box slab : slabs) {
        first.run(slab, values);
        second.run(slab, values);
      }
      return;
    }
    List<Values> both = List.of(values, allocation.get());
    first.run(slabs.tile(0), values);
    for (long number = 0; number < slabs.count(); number++) {
      long current = number;
      Workers.runIo(
          parallelism,
          current + 1 < slabs.count() ? 2 : 1,
          ahead ->
              (ahead == 0 ? second : first)
                  .run(slabs.tile(current + ahead), both.get((int) ((current + ahead) % 2))));
    }
  }

  /** Has each slab filled in turn, and writes it. */
  public void write(WritableByteChannel channel, BiConsumer<Box, Region> producer)
      throws IOException {
    SeekableByteChannel seekable = ChannelIo.seekable(channel);
    boolean seeks = seekable != null && obeysSeeks(seekable);
    Tiling slabs = slabs(seeks);
    if (seeks || !strainsHeap(slabs)) {
      write(slabs, channel, producer);
      return;
    }
    try (FileChannel scratch = ScratchFiles.open()) {
      for (Box slab : slabs) {
        position = Boxes.flatIndex(shape, slab, 0) * type.bytes();
        write(Tiling.of(slab, SLAB_VALUES), scratch.position(0), producer);
        ChannelIo.copy(scratch.position(0), channel, bytes(slab.shape()));
      }
    }
  }

  private boolean strainsHeap(Tiling slabs) {
    return bytes(slabs.largest(shape))
        > Math.max(LARGEST_WHOLE_SLAB_BYTES, LARGEST_PIPED_SLAB_BYTES);
  }

  private void write(Tiling slabs, WritableByteChannel channel, BiConsumer<Box, Region> producer)
      throws IOException {
    Step writing =
        (slab, values) ->
            transfer(
                slab,
                channel,
                (index, count) -> {
                  values.write(buffer, index, count);
                  ChannelIo.drain(buffer, channel);
                });
    inTwoSteps(
        slabs,
        () -> Values.allocateForStream(type, slabs.largest(shape)),
        (slab, values) -> producer.accept(slab, Region.dense(values, slab.shape())),
        writing);
  }

  /** A file that is open for appending, or a device, accepts a seek and stays where it is. */
  private static boolean obeysSeeks(SeekableByteChannel channel) throws IOException {
    long start = channel.position();
    boolean moved = channel.position(start + 1).position() == start + 1;
    channel.position(start);
    return moved;
  }

  private Tiling slabs(boolean seekable) {
    Tiling whole = Tiling.along(Box.of(shape), Tiling.slowestAxis(shape), SLAB_VALUES);
    boolean large = bytes(whole.largest(shape)) > LARGEST_WHOLE_SLAB_BYTES;
    return large && seekable ? Tiling.of(Box.of(shape), SLAB_VALUES) : whole;
  }

  private void transfer(Box slab, Channel channel, Transfer transfer) throws IOException {
    int contiguous = Boxes.contiguousLength(shape, slab);
    for (int start = 0; start < slab.shape().size(); start += contiguous) {
      long wanted = Boxes.flatIndex(shape, slab, start) * type.bytes();
      if (wanted != position) {
        SeekableByteChannel seekable = (SeekableByteChannel) channel;
        seekable.position(seekable.position() + wanted - position);
        position = wanted;
      }
      for (int done = 0; done < contiguous; ) {
        int count = Math.min(contiguous - done, buffer.capacity() / type.bytes());
        buffer.clear().limit(count * type.bytes());
        transfer.run(start + done, count);
        position += (long) count * type.bytes();
        done += count;
      }
    }
  }

  private long bytes(Shape values) {
    return values.size() * type.bytes();
  }

  private EOFException tooShort(long found) {
    return new EOFException(
        "the input has "
            + found
            + " bytes, but "
            + shape
            + " "
            + type
            + " values take "
            + bytes(shape));
  }

  private interface Transfer {
    void run(int index, int count) throws IOException;
  }

  private interface Step {
    void run(Box slab, Values values) throws IOException;
  }
}
