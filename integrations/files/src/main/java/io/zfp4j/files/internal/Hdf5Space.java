package io.zfp4j.files.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a dataspace message says.
 *
 * @param extents none for one value, and a single 0 if there is no value at all
 * @param limits how far each axis may grow; -1 for no limit
 */
record Hdf5Space(List<Long> extents, List<Long> limits) {
  static Hdf5Space of(Hdf5File file, ByteBuffer message) throws IOException {
    ByteBuffer in = message.slice().order(ByteOrder.LITTLE_ENDIAN);
    if (in.get(0) != 1 && in.get(3) == 2) {
      return new Hdf5Space(List.of(0L), List.of(0L));
    }
    in.position(in.get(0) == 1 ? 8 : 4);
    List<Long> extents = Stream.generate(() -> file.length(in)).limit(in.get(1) & 63).toList();
    Hdf5Space space =
        new Hdf5Space(
            extents,
            (in.get(2) & 1) == 0
                ? extents
                : Stream.generate(() -> file.length(in)).limit(extents.size()).toList());
    if (extents.stream().anyMatch(extent -> extent < 0)
        || extents.stream()
                .mapToDouble(extent -> (double) Math.max(1, extent))
                .reduce(1, (a, b) -> a * b)
            > 0x1p48) {
      throw new IOException("it claims the extents " + extents);
    }
    return space;
  }

  long size() {
    return extents.stream().reduce(1L, (a, b) -> a * b);
  }
}
