package io.zfp4j.stencil.internal.remote;

import io.zfp4j.internal.geometry.Tiling;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A field that is cut into block-aligned tiles, which other processes hold. */
public interface RemoteTiles {
  Tiling tiling();

  /**
   * Runs a job on every tile of some fields, this among them, which are all cut alike. The written
   * fields take their new tiles together, and only if the reports are accepted.
   *
   * @param fields by their numbers in the job
   * @param accept gets each tile's report
   */
  void run(TileJob job, Map<Integer, RemoteTiles> fields, Predicate<List<byte[]>> accept)
      throws InterruptedException;
}
