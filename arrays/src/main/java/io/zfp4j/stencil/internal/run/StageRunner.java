package io.zfp4j.stencil.internal.run;

/** Computes the rows of one stage, for one thread. */
interface StageRunner {
  /** Prepares for the rows of the cursor's operation and cells. */
  void beginCells();

  void computeRow();

  /** Returns the row of terms that the stage has just computed for a reduction. */
  Object terms(int reduction);
}
