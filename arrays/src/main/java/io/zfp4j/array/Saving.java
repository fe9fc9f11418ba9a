package io.zfp4j.array;

import io.zfp4j.array.internal.ArrayFiles;
import io.zfp4j.array.internal.Backing;
import io.zfp4j.internal.AtomicFile;
import io.zfp4j.internal.stream.ByteSink;
import io.zfp4j.internal.stream.StreamPlan;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * One save of an array. Whatever can be refused is refused on construction, before the array is
 * flushed.
 */
final class Saving {
  private final CompressedArray array;
  private final StreamPlan plan;

  Saving(CompressedArray array, SaveOption... options) {
    this.array = array;
    List<SaveOption> chosen = List.of(options);
    plan =
        ArrayFiles.plan(
            array.bulk(), chosen.contains(SaveOption.CHECKSUM), chosen.contains(SaveOption.INDEX));
    if (chosen.contains(SaveOption.CPP_COMPATIBLE)) {
      ArrayFiles.requireReadableByCpp(plan);
    }
  }

  long maxBytes() {
    return plan.maxBytes();
  }

  void to(Path file) throws IOException {
    Path mapped = array.backing().storage().file();
    if (mapped != null
        && Files.exists(file)
        && Files.exists(mapped)
        && Files.isSameFile(mapped, file)) {
      throw new IllegalArgumentException(
          "this array is mapped from "
              + file
              + "; replacing that file would lose later writes, so use force()");
    }
    try (AtomicFile replacement = new AtomicFile(file)) {
      to(replacement.channel());
      replacement.commit();
    }
  }

  void to(WritableByteChannel channel) throws IOException {
    try {
      write(ByteSink.of(channel));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  void to(ByteBuffer buffer) {
    buffer.position(buffer.position() + (int) write(ByteSink.of(buffer.duplicate())));
  }

  private long write(ByteSink sink) {
    Backing backing = array.backing();
    // A read-only view must not flush, but with nothing pending it needs no copy either.
    boolean asItIs =
        array.window().isEntire()
            && !(array.isReadOnly()
                && (backing.cache().hasDirtyLines() || backing.cache().isThreadSafe()));
    if (asItIs) {
      return ArrayFiles.write(backing, plan, sink);
    }
    array.flush();
    return ArrayFiles.write(array.copy().backing(), plan, sink);
  }
}
