package io.zfp4j.internal.stream;

import io.zfp4j.internal.PieceStream;
import io.zfp4j.internal.codec.PatchRecord;
import io.zfp4j.internal.codec.Patches;
import io.zfp4j.internal.geometry.Blocks;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.LongPredicate;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** Unpacks a trailer's patches in order, and no further than the blocks being decoded. */
final class PatchReader {
  private static final long END = Long.MAX_VALUE;

  private final StreamHeader header;
  private final long trailerStart;
  private final @Nullable DataInputStream in;

  /** The block whose record comes next; -1 before the first is known. */
  private long next = -1;

  PatchReader(ByteSource source, StreamHeader header, Trailer trailer) {
    this.header = header;
    trailerStart = trailer.streamBytes();
    Trailer.Span span = trailer.patches();
    in =
        span == null
            ? null
            : new DataInputStream(
                new BufferedInputStream(new InflaterInputStream(new SpanStream(source, span))));
  }

  /** Reads the records of all blocks before this one, and returns those of the wanted blocks. */
  Patches before(long block, LongPredicate wanted) {
    Patches patches = new Patches();
    if (in == null) {
      return patches;
    }
    try {
      for (next = next < 0 ? following(in) : next; next < block; next = following(in)) {
        byte[] record = PatchRecord.read(header.format(), in);
        if (wanted.test(next)) {
          patches.put(next, record);
        }
      }
      return patches;
    } catch (IOException e) {
      throw TrailerFormat.damaged(
          "its patches cannot be read: "
              + Objects.requireNonNullElse(e.getMessage(), "they end early"),
          trailerStart);
    }
  }

  private long following(DataInputStream records) throws IOException {
    int part = records.read();
    if (part < 0) {
      records.close();
      return END;
    }
    long gap = part & 0x7F;
    for (int shift = 7; part >= 0x80; shift += 7) {
      if (shift > 49) {
        throw new IOException("a block number is too long");
      }
      part = records.readUnsignedByte();
      gap |= (long) (part & 0x7F) << shift;
    }
    if (next + 1 + gap >= Blocks.count(header.shape())) {
      throw new IOException("a record lies past the last block");
    }
    return next + 1 + gap;
  }

  /** The deflated patches, as the stream that an inflater needs. */
  private static final class SpanStream extends PieceStream {
    private final ByteSource source;
    private final long end;
    private long position;

    SpanStream(ByteSource source, Trailer.Span span) {
      this.source = source;
      position = span.start();
      end = span.start() + span.length();
    }

    @Override
    protected @Nullable ByteBuffer next() {
      ByteBuffer piece = source.bytes(position, (int) Math.min(PIECE_BYTES, end - position));
      position += piece.remaining();
      return piece.hasRemaining() ? piece : null;
    }
  }
}
