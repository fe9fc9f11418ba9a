/**
 * Keeps decoded blocks in plain memory while a user's code works on them: as planes, as lines, or
 * around many points. All of it reaches the array through {@code HeldBlocks}.
 *
 * <p>A {@code BlockBuffer} is a box of blocks that can be moved about the array, and a choice of
 * which of them to decode or encode. {@code LineWalk} and {@code PointGroups} move one over tiles.
 * {@code HeldPlanes} keeps a few, each a {@code Layer}, and {@code LayerJobs} has other threads
 * code the layer ahead and the one behind.
 */
package io.zfp4j.array.internal.held;
