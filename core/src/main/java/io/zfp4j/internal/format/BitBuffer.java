package io.zfp4j.internal.format;

import java.util.Arrays;

/** A growable stretch of a bit string: blocks are appended at its end and read at its position. */
public final class BitBuffer {
  /** The coders work a plane at a time, so they can touch this many words past a block's end. */
  private static final int SLACK_WORDS = 12;

  private long[] words = new long[SLACK_WORDS];
  private int position;
  private int end;

  public long[] words() {
    return words;
  }

  public int position() {
    return position;
  }

  public int end() {
    return end;
  }

  public void position(int bit) {
    position = bit;
  }

  /** Moves the end, dropping whatever its word holds beyond it. */
  public void end(int bit) {
    end = bit;
    Bits.cut(words, bit);
  }

  public void clear() {
    position = 0;
    end(0);
  }

  /** Makes room for this many bits past the end, and returns the words. */
  public long[] reserve(int bits) {
    int needed = (int) Bits.words((long) end + bits) + SLACK_WORDS;
    if (needed > words.length) {
      words = Arrays.copyOf(words, Math.max(needed, words.length + words.length / 2));
    }
    return words;
  }

  /** Appends the low {@code count} bits of a value, for a count of 0 to 64. */
  public void append(long value, int count) {
    Bits.put(reserve(count), end, value);
    end(end + count);
  }

  public void append(long[] from, int fromBit, int count) {
    Bits.copy(from, fromBit, reserve(count), end, count);
    end(end + count);
  }

  /** Reads {@code count} bits, 0 to 63, at the position. */
  public long read(int count) {
    long value = Bits.peek(words, position) & Bits.low(count);
    position += count;
    return value;
  }

  /** Drops the first {@code count} words and moves the rest to the front. */
  public void dropWords(int count) {
    System.arraycopy(words, count, words, 0, (end >>> 6) + 1 - count);
    position = Math.max(0, position - count * Long.SIZE);
    end -= count * Long.SIZE;
  }
}
