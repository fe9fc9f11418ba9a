package io.zfp4j.internal.partition;

import io.zfp4j.internal.block.BitBuffer;

/** Where compressed blocks come from: a stream or an array's store. */
public interface BlockSource {
  /** Returns a buffer with the batch's blocks, one after another, from its position on. */
  BitBuffer fetch(Batch batch);

  /** Returns the exception for blocks that need more bits than were fetched. */
  RuntimeException exhausted();
}
