package io.zfp4j.array.internal.store;

import io.zfp4j.internal.codec.BlockCodec;
import io.zfp4j.internal.codec.Refinements;
import io.zfp4j.internal.format.BitBuffer;
import io.zfp4j.internal.format.Bits;
import io.zfp4j.internal.format.BlockFormat;
import io.zfp4j.internal.geometry.Values;
import io.zfp4j.internal.stream.BitReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Blocks of any size, in pages of 32. A page starts with its blocks' lengths, 16 bits each, which
 * is the whole index; the blocks follow without gaps. A write closes up its page, which keeps its
 * array while that fits to within an eighth, so room is reused and waste stays bounded with no
 * separate compaction. A page of zeros takes no memory.
 */
final class VariableRateStore implements BlockStore {
  private static final int PAGE_BLOCKS = 32;
  private static final int LENGTHS_BITS = PAGE_BLOCKS * Character.SIZE;
  private static final int LOCKS = 16;

  /** The lengths, the array's header and its spare word. */
  private static final int PAGE_INDEX_BYTES = LENGTHS_BITS / Byte.SIZE + 16 + Long.BYTES;

  private final long[] @Nullable [] pages;
  private final long[] zeroPage;
  private final Object[] locks = new Object[LOCKS];

  private VariableRateStore(long[] @Nullable [] pages, long[] zeroPage) {
    this.pages = pages;
    this.zeroPage = zeroPage;
    Arrays.setAll(locks, i -> new Object());
  }

  static VariableRateStore zeros(BlockFormat format, long blocks) {
    long count = (blocks + PAGE_BLOCKS - 1) / PAGE_BLOCKS;
    if (count > Values.MAX_LENGTH) {
      throw new IllegalArgumentException("a variable-rate array cannot have " + blocks + " blocks");
    }
    return new VariableRateStore(new long[(int) count][], zeroPage(format));
  }

  static long mostBytes(BlockFormat format, long blocks) {
    long words = wordsFor(LENGTHS_BITS + PAGE_BLOCKS * format.worstCaseBits());
    return (blocks + PAGE_BLOCKS - 1)
        / PAGE_BLOCKS
        * ((words + words / 8) * Long.BYTES + PAGE_INDEX_BYTES);
  }

  private static long[] zeroPage(BlockFormat format) {
    long[] page = new long[wordsFor(LENGTHS_BITS + PAGE_BLOCKS * format.minBits())];
    for (int i = 0; i < PAGE_BLOCKS; i++) {
      setLength(page, i, format.minBits());
    }
    return page;
  }

  static VariableRateStore read(BitReader stream, BlockFormat format, long blocks) {
    BlockCodec coder = new BlockCodec(format, Refinements.NONE, 1);
    List<long[]> pages = new ArrayList<>();
    long[] lengths = new long[LENGTHS_BITS / Long.SIZE];
    for (long left = blocks; left > 0; left -= PAGE_BLOCKS) {
      BitBuffer buffer = stream.fill(PAGE_BLOCKS * format.worstCaseBits());
      int start = buffer.position();
      Arrays.fill(lengths, 0);
      for (int i = 0; i < Math.min(left, PAGE_BLOCKS); i++) {
        int blockStart = buffer.position();
        if (!coder.skip(buffer)) {
          throw stream.exhausted();
        }
        setLength(lengths, i, buffer.position() - blockStart);
      }
      long[] page = Arrays.copyOf(lengths, wordsFor(LENGTHS_BITS + buffer.position() - start));
      Bits.copy(buffer.words(), start, page, LENGTHS_BITS, buffer.position() - start);
      pages.add(page);
    }
    return new VariableRateStore(pages.toArray(long[][]::new), zeroPage(format));
  }

  @Override
  public void read(long first, int count, BitBuffer into) {
    for (int done = 0; done < count; ) {
      int number = (int) ((first + done) / PAGE_BLOCKS);
      int from = (int) ((first + done) % PAGE_BLOCKS);
      int to = Math.min(PAGE_BLOCKS, from + count - done);
      synchronized (locks[number % LOCKS]) {
        long[] page = Objects.requireNonNullElse(pages[number], zeroPage);
        into.append(page, LENGTHS_BITS + lengths(page, 0, from), lengths(page, from, to));
      }
      done += to - from;
    }
  }

  @Override
  public void write(long first, int count, BitBuffer from, int[] ends, int lane) {
    for (int done = 0; done < count; ) {
      int number = (int) ((first + done) / PAGE_BLOCKS);
      int start = (int) ((first + done) % PAGE_BLOCKS);
      int end = Math.min(PAGE_BLOCKS, start + count - done);
      synchronized (locks[number % LOCKS]) {
        replace(number, start, end, from, ends, lane + done);
      }
      done += end - start;
    }
  }

  /** Changes nothing until all memory that it needs has been allocated. */
  private void replace(int number, int from, int to, BitBuffer bits, int[] ends, int lane) {
    long[] stored = pages[number];
    long[] old = stored == null ? zeroPage : stored;
    int before = LENGTHS_BITS + lengths(old, 0, from);
    int after = lengths(old, to, PAGE_BLOCKS);
    int start = lane == 0 ? 0 : ends[lane - 1];
    int length = ends[lane + to - from - 1] - start;
    if (before + length + after == LENGTHS_BITS + PAGE_BLOCKS) {
      pages[number] = null; // Only a block of zeros has a single bit.
      return;
    }
    int parked = bits.end();
    bits.append(old, before + lengths(old, from, to), after);
    int needed = wordsFor(before + length + after);
    boolean fits = stored != null && old.length >= needed && old.length <= needed + needed / 8;
    long[] page = fits ? old : Arrays.copyOf(old, needed + needed / 16);
    Bits.copy(bits.words(), start, page, before, length);
    Bits.copy(bits.words(), parked, page, before + length, after);
    bits.end(parked);
    for (int i = 0; i < to - from; i++) {
      setLength(page, from + i, ends[lane + i] - (i == 0 ? start : ends[lane + i - 1]));
    }
    pages[number] = page;
  }

  private static int wordsFor(int bits) {
    return (int) Bits.words(bits) + 1;
  }

  private static int lengths(long[] page, int from, int to) {
    int sum = 0;
    for (int i = from; i < to; i++) {
      sum += (int) (page[i >>> 2] >>> (i * Character.SIZE)) & 0xFFFF;
    }
    return sum;
  }

  private static void setLength(long[] page, int block, int length) {
    int shift = block * Character.SIZE;
    page[block >>> 2] = (page[block >>> 2] & ~(0xFFFFL << shift)) | (long) length << shift;
  }

  private Stream<long[]> allocatedPages() {
    return Arrays.stream(pages).filter(Objects::nonNull);
  }

  @Override
  public long payloadBytes() {
    return allocatedPages()
        .mapToLong(page -> (page.length - wordsFor(LENGTHS_BITS)) * (long) Long.BYTES)
        .sum();
  }

  @Override
  public long indexBytes() {
    return (long) pages.length * Integer.BYTES + allocatedPages().count() * PAGE_INDEX_BYTES;
  }

  @Override
  public BlockStore copy() {
    long[] @Nullable [] copies = new long[pages.length][];
    for (int i = 0; i < pages.length; i++) {
      synchronized (locks[i % LOCKS]) {
        long[] page = pages[i];
        copies[i] = page == null ? null : page.clone();
      }
    }
    return new VariableRateStore(copies, zeroPage);
  }
}
