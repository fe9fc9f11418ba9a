package io.zfp4j.internal.stream;

import io.zfp4j.internal.codec.BlockRuns;
import io.zfp4j.internal.codec.BlockSource;
import io.zfp4j.internal.format.BitBuffer;

/** Fetches any blocks of a fixed-rate stream, and reads nothing between them. */
final class ScatteredBlocks implements BlockSource {
  private final BitReader reader;
  private final int headerBits;
  private final int blockBits;

  ScatteredBlocks(ByteSource source, StreamHeader header) {
    headerBits = header.bitLength();
    blockBits = header.format().maxBits();
    reader = new BitReader(source, blockBits);
  }

  @Override
  public BitBuffer fetch(BlockRuns batch, BitBuffer gathered) {
    for (int run = 0; run < batch.runs(); run++) {
      int length = batch.length(run) * blockBits;
      reader.seek(headerBits + batch.firstBlock(run) * blockBits, length);
      BitBuffer loaded = reader.fill(length);
      if (loaded.end() - loaded.position() < length) {
        throw exhausted();
      }
      gathered.append(loaded.words(), loaded.position(), length);
    }
    return gathered;
  }

  @Override
  public RuntimeException exhausted() {
    return reader.exhausted();
  }
}
