package io.zfp4j.files.internal;

import io.zfp4j.ScalarType;
import io.zfp4j.internal.ChannelIo;
import io.zfp4j.internal.PieceStream;
import io.zfp4j.internal.codec.Mask;
import io.zfp4j.internal.format.Halves;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Raw values of a {@link io.zfp4j.SourceType}, to and from the type that holds them in the codec.
 */
public final class Conversions {
  private static final int VALUES_AT_ONCE = 1 << 13;

  private Conversions() {}

  /**
   * Returns a field's values in the type that holds them, and in the same byte order.
   *
   * @param lossless whether an unsigned long may stand as a negative one
   */
  static InputStream widened(ReadableByteChannel from, Layout layout, boolean lossless, Mask mask) {
    int width = layout.element().bytes();
    ByteBuffer in = ByteBuffer.allocate(VALUES_AT_ONCE * width).order(layout.byteOrder());
    ByteBuffer out = ByteBuffer.allocate(VALUES_AT_ONCE * Long.BYTES).order(layout.byteOrder());
    return new PieceStream() {
      private final long size = layout.shape().size();
      private long done;

      @Override
      protected @Nullable ByteBuffer next() throws IOException {
        ChannelIo.fill(from, in.clear().limit((int) Math.min(VALUES_AT_ONCE, size - done) * width));
        out.clear();
        for (in.flip(); in.remaining() >= width; done++) {
          switch (layout.element()) {
            case FLOAT16 -> out.putInt(Halves.toFloatBits(in.getShort()));
            case UINT32 -> out.putLong(Integer.toUnsignedLong(in.getInt()));
            default -> out.putLong(checked(in.getLong()));
          }
        }
        return out.position() == 0 ? null : out.flip();
      }

      private long checked(long unsigned) {
        if (!lossless
            && unsigned >>> 62 != 0
            && !mask.contains((double) unsigned, ScalarType.INT64)) {
          throw new IllegalArgumentException(
              "the value "
                  + Long.toUnsignedString(unsigned)
                  + " at "
                  + Arrays.toString(layout.shape().indexOf(done))
                  + " is 2^62 or more, which only reversible mode holds");
        }
        return unsigned;
      }
    };
  }

  /** Returns a channel that takes decoded values, and writes the nearest of a layout's type. */
  public static WritableByteChannel narrowing(
      WritableByteChannel to, Layout layout, boolean lossless, Mask mask) {
    if (layout.element().sourceType().isEmpty()) {
      return to;
    }
    ByteBuffer in = ByteBuffer.allocate(VALUES_AT_ONCE * Long.BYTES).order(layout.byteOrder());
    ByteBuffer out = ByteBuffer.allocate(in.capacity()).order(layout.byteOrder());
    return new WritableByteChannel() {
      @Override
      public int write(ByteBuffer from) throws IOException {
        int count = Math.min(from.remaining(), in.remaining());
        in.put(from.slice(from.position(), count)).flip();
        from.position(from.position() + count);
        for (out.clear(); in.remaining() >= layout.type().bytes(); ) {
          switch (layout.element()) {
            case FLOAT16 -> out.putShort(Halves.ofFloatBits(in.getInt()));
            case UINT32 -> out.putInt((int) Math.max(0, Math.min(0xFFFFFFFFL, in.getLong())));
            default -> {
              long value = in.getLong();
              out.putLong(
                  lossless || mask.contains((double) value, ScalarType.INT64)
                      ? value
                      : Math.max(0, value));
            }
          }
        }
        in.compact();
        ChannelIo.drain(out.flip(), to);
        return count;
      }

      @Override
      public boolean isOpen() {
        return to.isOpen();
      }

      @Override
      public void close() throws IOException {
        to.close();
      }
    };
  }
}
