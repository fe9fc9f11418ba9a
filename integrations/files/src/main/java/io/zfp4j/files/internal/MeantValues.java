package io.zfp4j.files.internal;

import io.zfp4j.internal.ChannelIo;
import io.zfp4j.internal.PieceStream;
import io.zfp4j.internal.format.Element;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.zarr.internal.Meaning;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import org.jspecify.annotations.Nullable;

/**
 * Stored values as their owner means them: unpacked, or with one fill value for all that are
 * missing.
 */
final class MeantValues extends PieceStream {
  private static final int VALUES_AT_ONCE = 1 << 13;

  private final ReadableByteChannel from;
  private final Meaning meaning;
  private final boolean unpacks;
  private final ByteBuffer in;
  private final ByteBuffer out;
  private final Values values;

  /** Takes values of the type that holds a layout's. */
  MeantValues(ReadableByteChannel from, Layout stored, Meaning meaning, boolean unpacks) {
    this.from = from;
    this.meaning = meaning;
    this.unpacks = unpacks;
    values = Values.allocate(stored.type(), VALUES_AT_ONCE);
    in = ByteBuffer.allocate(VALUES_AT_ONCE * stored.type().bytes()).order(stored.byteOrder());
    out = ByteBuffer.allocate(VALUES_AT_ONCE * Long.BYTES).order(stored.byteOrder());
  }

  @Override
  protected @Nullable ByteBuffer next() throws IOException {
    ChannelIo.fill(from, in.clear());
    int width = values.type().bytes();
    int count = in.flip().remaining() / width;
    values.read(in, 0, count);
    out.clear();
    for (int i = 0; i < count; i++) {
      double value = values.toDouble(i);
      boolean missing = Double.isFinite(value) && meaning.mask().contains(value, values.type());
      if (unpacks) {
        double quantity =
            missing
                ? Double.NaN
                : (meaning.element() == Element.UINT64 && value < 0 ? value + 0x1p64 : value)
                        * meaning.scale()
                    + meaning.offset();
        if (meaning.unpacked() == Element.FLOAT) {
          out.putFloat((float) quantity);
        } else {
          out.putDouble(quantity);
        }
      } else if (missing && meaning.fill() != null) {
        Element.of(values.type()).put(in.position(i * width), meaning.fill());
      }
    }
    return count == 0 ? null : unpacks ? out.flip() : in.rewind();
  }
}
