package io.zfp4j.stencil.internal.run;

import java.io.Serializable;

/**
 * The settings of a solver that travel with each pass.
 *
 * @param workspaceBytes the most for one thread, or 0 for the default
 */
public record RunSettings(long workspaceBytes, boolean trackErrors, boolean checkKernels)
    implements Serializable {
  /** Raises the limit on the workspace, if there is one and it is lower. */
  public RunSettings withAtLeast(long bytes) {
    return workspaceBytes == 0 || workspaceBytes >= bytes
        ? this
        : new RunSettings(bytes, trackErrors, checkKernels);
  }
}
