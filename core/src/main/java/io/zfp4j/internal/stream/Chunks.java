package io.zfp4j.internal.stream;

/**
 * A run of a stream's blocks, cut where the stream's chunks begin. Starts and ends count from the
 * run's own first block.
 */
record Chunks(long first, long blocks, int chunkBlocks) {
  long count() {
    return (first + blocks - 1) / chunkBlocks - first / chunkBlocks + 1;
  }

  long start(long chunk) {
    return Math.max(0, chunk * chunkBlocks - first % chunkBlocks);
  }

  long end(long chunk) {
    return Math.min(blocks, start(chunk + 1));
  }
}
