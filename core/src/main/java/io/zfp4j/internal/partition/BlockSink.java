package io.zfp4j.internal.partition;

import io.zfp4j.internal.block.BitBuffer;

/** Where compressed blocks go: a stream or an array's store. */
public interface BlockSink {
  /** Returns the buffer to which the next batch is appended. */
  BitBuffer buffer();

  /** Takes the batch that was just appended; {@code ends} has the end of each lane's block. */
  void accept(Batch batch, int[] ends);
}
