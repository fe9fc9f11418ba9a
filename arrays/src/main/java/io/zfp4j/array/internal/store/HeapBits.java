package io.zfp4j.array.internal.store;

import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.internal.stream.BitReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A {@link BitString} in pages, which are small so that the collector can place and move them
 * freely.
 */
final class HeapBits implements BitString {
  static final int PAGE_BITS = 1 << 18;

  private final long[][] pages;

  private HeapBits(long[][] pages) {
    this.pages = pages;
  }

  static HeapBits zeros(long bits) {
    long count = (bits + PAGE_BITS - 1) / PAGE_BITS;
    if (count > Values.MAX_LENGTH) {
      throw new IllegalArgumentException(
          "the array would take " + Bits.bytes(bits) + " bytes, which no heap holds");
    }
    long[][] pages = new long[(int) count][];
    Arrays.setAll(pages, page -> newPage(bits - (long) page * PAGE_BITS));
    return new HeapBits(pages);
  }

  static HeapBits read(BitReader stream, long bits) {
    List<long[]> pages = new ArrayList<>();
    for (long left = bits; left > 0; left -= PAGE_BITS) {
      int count = (int) Math.min(left, PAGE_BITS);
      BitBuffer buffer = stream.fill(count);
      if (buffer.end() - buffer.position() < count) {
        throw stream.exhausted();
      }
      long[] page = newPage(count);
      Bits.copy(buffer.words(), buffer.position(), page, 0, count);
      buffer.position(buffer.position() + count);
      pages.add(page);
    }
    return new HeapBits(pages.toArray(long[][]::new));
  }

  private static long[] newPage(long bitsLeft) {
    return new long[(int) Bits.words(Math.min(bitsLeft, PAGE_BITS)) + 1];
  }

  @Override
  public void read(long bit, int count, BitBuffer into) {
    for (int done = 0; done < count; ) {
      int offset = (int) (bit + done) & (PAGE_BITS - 1);
      int length = Math.min(count - done, PAGE_BITS - offset);
      into.append(pageOf(bit + done), offset, length);
      done += length;
    }
  }

  @Override
  public void write(long bit, int count, long[] from, int fromBit) {
    for (int done = 0; done < count; ) {
      int offset = (int) (bit + done) & (PAGE_BITS - 1);
      int length = Math.min(count - done, PAGE_BITS - offset);
      long[] page = pageOf(bit + done);
      if (((offset | length) & 63) == 0) {
        Bits.copy(from, fromBit + done, page, offset, length);
      } else {
        // The first or last word also belongs to another block, which another thread may be
        // writing.
        synchronized (page) {
          Bits.copy(from, fromBit + done, page, offset, length);
        }
      }
      done += length;
    }
  }

  private long[] pageOf(long bit) {
    return pages[(int) (bit / PAGE_BITS)];
  }
}
