package io.zfp4j.internal.stream;

import io.zfp4j.Box;
import io.zfp4j.Parallelism;
import io.zfp4j.ScalarType;
import io.zfp4j.internal.Workers;
import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.codec.BlockSink;
import io.zfp4j.internal.codec.Patches;
import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.format.UncodableValueException;
import io.zfp4j.internal.geometry.Blocks;
import io.zfp4j.internal.geometry.Boxes;
import io.zfp4j.internal.geometry.Region;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.ConcurrentModificationException;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Writes one stream: the header, then blocks in order, then padding and any trailer. */
public final class StreamWriter implements AutoCloseable {
  private static final int DRAIN_BYTES = 1 << 15;

  private final StreamPlan plan;
  private final StreamHeader header;
  private final ByteSink sink;
  private final int chunkBlocks;
  private final PatchWriter patches = new PatchWriter();
  private final long @Nullable [] index;
  private final BitBuffer pending = new BitBuffer();
  private final ByteBuffer bytes;
  private final CRC32C checksum = new CRC32C();
  private long drainedBytes;

  /** Chunks that were finished before their turn, by their first block. */
  private final Map<Long, Chunk> waiting = new HashMap<>();

  private long nextBlock;

  public StreamWriter(StreamPlan plan, ByteSink sink) {
    this.plan = plan;
    this.sink = sink;
    header = plan.header();
    chunkBlocks = StreamPlan.chunkBlocks(header.format());
    index = plan.indexed() ? new long[Math.toIntExact(StreamPlan.chunks(header))] : null;
    bytes =
        ByteBuffer.allocate((int) Math.min(DRAIN_BYTES, (plan.maxBytes() + 7) & ~7L))
            .order(ByteOrder.LITTLE_ENDIAN);
    header.write(pending);
  }

  /** Encodes the next blocks, which are those of a box, from a region that holds its values. */
  public void encode(Box box, Region values, Parallelism parallelism) {
    Chunks chunks = new Chunks(nextBlock, Blocks.count(box.shape()), chunkBlocks);
    try {
      if (parallelism.threads() == 1 || chunks.count() == 1) {
        encodeInTurn(box, values, chunks);
      } else {
        Workers.run(
            parallelism,
            chunks.count(),
            Object::new,
            (unused, i) -> {
              Chunk chunk =
                  new Chunk(new BitBuffer(), new Patches(), chunks.end(i) - chunks.start(i));
              chunk.buffer.reserve(Math.toIntExact(chunk.blocks * header.format().minBits()));
              BlockCodec.ofThisThread(header.format(), plan.refinements())
                  .encode(
                      header.shape(),
                      box,
                      values,
                      chunks.start(i),
                      chunks.end(i),
                      (runs, bits, ends) -> chunk.buffer.append(bits.words(), 0, bits.end()),
                      chunk.patches);
              deliver(chunks.first() + chunks.start(i), chunk);
            });
      }
    } catch (UncodableValueException e) {
      throw refusal(box, values);
    }
  }

  private void encodeInTurn(Box box, Region values, Chunks chunks) {
    BlockSink direct = (runs, bits, ends) -> append(bits, runs.lanes());
    Consumer<BlockCodec> work =
        codec -> {
          for (long i = 0; i < chunks.count(); i++) {
            Patches found = new Patches();
            codec.encode(
                header.shape(), box, values, chunks.start(i), chunks.end(i), direct, found);
            patches.add(found);
          }
        };
    BlockCodec.borrow(header.format(), plan.refinements(), work);
  }

  private synchronized void deliver(long firstBlock, Chunk chunk) {
    waiting.put(firstBlock, chunk);
    for (Chunk due = waiting.remove(nextBlock); due != null; due = waiting.remove(nextBlock)) {
      append(due.buffer(), due.blocks());
      patches.add(due.patches());
    }
  }

  /** Returns the most blocks that the next {@link #append} may bring. */
  public int blocksLeftInChunk() {
    return (int) (chunkBlocks - nextBlock % chunkBlocks);
  }

  /** Appends the next blocks, which lie between a buffer's position and its end. */
  public void append(BitBuffer bits, long blocks) {
    if (index != null && nextBlock % chunkBlocks == 0) {
      index[(int) (nextBlock / chunkBlocks)] = drainedBytes * Byte.SIZE + pending.end();
    }
    nextBlock += blocks;
    pending.append(bits.words(), bits.position(), bits.end() - bits.position());
    if (pending.end() >= DRAIN_BYTES * Byte.SIZE) {
      int words = pending.end() >>> 6;
      drain(words * Long.BYTES);
      pending.dropWords(words);
    }
  }

  /** Takes the patches of blocks that were appended. */
  public void append(Patches ofBlocks) {
    patches.add(ofBlocks);
  }

  private void drain(int length) {
    for (int done = 0; done < length; done += bytes.capacity()) {
      int count = Math.min(bytes.capacity(), length - done);
      bytes
          .clear()
          .asLongBuffer()
          .put(pending.words(), done / Long.BYTES, (count + 7) / Long.BYTES);
      if (plan.options().checksum()) {
        checksum.update(bytes.array(), 0, count);
      }
      sink.write(bytes.limit(count));
    }
    drainedBytes += length;
  }

  /** Ends the stream and returns its length in bytes. */
  public long finish() {
    drain((int) plan.paddedBytes(pending.end()));
    if (!plan.hasTrailer()) {
      return drainedBytes;
    }
    Trailer trailer =
        new Trailer(
            drainedBytes,
            plan.options().checksum()
                ? OptionalInt.of((int) checksum.getValue())
                : OptionalInt.empty(),
            plan.shape().equals(header.shape()) ? null : plan.shape(),
            plan.narrowed() ? plan.type() : null,
            plan.options().provenance(),
            plan.refinements(),
            null,
            index == null ? null : LongBuffer.wrap(index),
            0);
    try {
      return drainedBytes + TrailerFormat.write(trailer, header.format().type(), patches, sink);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    patches.close();
  }

  private IllegalArgumentException refusal(Box box, Region values) {
    BlockFormat format = header.format();
    ScalarType type = plan.type();
    long position =
        values.find(
            bits ->
                format.type().isFloatingPoint()
                    ? !Double.isFinite(format.toDouble(bits))
                    : BlockFormat.outOfRange(bits) < 0
                        && !plan.refinements()
                            .mask()
                            .contains((double) (bits >> (Long.SIZE - format.width())), type));
    if (position < 0) {
      throw new ConcurrentModificationException("the field changed while it was being compressed");
    }
    long bits = values.values().get(values.indexOf(position));
    return UncodableValueException.at(
        format, bits, plan.shape(), Boxes.flatIndex(header.shape(), box, position));
  }

  private record Chunk(BitBuffer buffer, Patches patches, long blocks) {}
}
