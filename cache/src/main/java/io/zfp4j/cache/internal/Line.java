package io.zfp4j.cache.internal;

/**
 * A line of the cache. Its two keys double as its state, so that a hit is one comparison: it may be
 * read if {@link #readKey} is set, and is dirty if {@link #writeKey} is.
 */
public final class Line {
  static final long NO_KEY = -1;

  /** Fills the empty slots of the front table. */
  static final Line NONE = new Line(0);

  final double[] values;
  long readKey = NO_KEY;
  long writeKey = NO_KEY;

  /** The positions that were set since the line was last stored. */
  long written;

  Line(int length) {
    values = new double[length];
  }

  /** Returns whether a position holds a value that the store may not have. */
  public boolean isWritten(int position) {
    return values.length > Long.SIZE || (written >>> position & 1) != 0;
  }

  public double[] values() {
    return values;
  }

  public long key() {
    return writeKey == NO_KEY ? readKey : writeKey;
  }

  public long written() {
    return written;
  }

  public boolean isComplete() {
    return readKey != NO_KEY;
  }

  /** Makes the line nobody's. The front table may still point to it, but cannot match it. */
  Line cleared() {
    readKey = NO_KEY;
    writeKey = NO_KEY;
    written = 0;
    return this;
  }

  Line copy() {
    Line copy = new Line(values.length);
    System.arraycopy(values, 0, copy.values, 0, values.length);
    copy.readKey = readKey;
    copy.writeKey = writeKey;
    copy.written = written;
    return copy;
  }
}
